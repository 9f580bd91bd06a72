//! The VST3 in a real DAW. `cargo xtask accept ardour` installs Ardour and runs this.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use base64::prelude::{BASE64_STANDARD, Engine as _};
use cantoria_host::Recording;
use cantoria_tests::{Sound, built, midi_file, score_document, spread, with_document};
use serde_json::{Value, json};
use tempfile::TempDir;

const NOTES: &str = "interchange/choir/midifiles/notes.mid";
const SESSION_START: &str = r#"name="session" start="b0""#;

/// Syllables, with their starts and lengths in beats at 120 a minute.
const TENOR: [(&str, u32, u32); 8] = [
    ("sa ", 2, 1),
    ("ti ", 3, 1),
    ("mu ", 4, 1),
    ("sa ", 8, 1),
    ("lu ", 9, 1),
    ("ta ", 10, 1),
    ("ma ", 12, 4),
    ("ta ", 17, 7),
];

/// Ardour's Lua cannot import a file without the editor window, so the region, and the range to
/// export, are written here: 28 beats of 1,920 ticks.
fn place_on_track(project: &Path, midi: &[u8]) {
    fs::create_dir_all(project.join(NOTES).parent().unwrap()).unwrap();
    fs::write(project.join(NOTES), midi).unwrap();
    let file = project.join("choir.ardour");
    let source = r#"<Sources><Source name="notes.mid" type="midi" flags="" id="90001" origin=""/></Sources>"#;
    let region = r#"combine-ops="0"><Region name="notes" id="90002" type="midi" start="b0" length="b53760@b0"
        opaque="1" source-0="90001" master-source-0="90001"/></Playlist>"#;
    let range = r#"<Locations><Location id="90003" name="session" start="b0" end="b53760"
        flags="IsSessionRange" locked="0"/></Locations>"#;
    let text = fs::read_to_string(&file).unwrap().replace("<Locations/>", range);
    fs::write(file, text.replace("<Sources/>", source).replace(r#"combine-ops="0"/>"#, region))
        .unwrap();
}

/// Puts a document's fields into the plugin's saved state, where its editor would.
fn edit_document(project: &Path, fields: &Value) {
    let file = project.join("choir.ardour");
    let text = fs::read_to_string(&file).unwrap();
    let chunk = text.split_once("<chunk>").unwrap().1.split_once("</chunk>").unwrap().0;
    let mut bytes = BASE64_STANDARD.decode(chunk).unwrap();
    // Ardour wraps the state as a preset: a header, the state, and a list that gives its length.
    let list = bytes.windows(4).rposition(|four| four == b"List").unwrap();
    let length = |at: usize| u64::from_le_bytes(bytes[at..at + 8].try_into().unwrap()) as usize;
    let (start, old_length) = (length(list + 12), length(list + 20));
    let state = with_document(&bytes[start..start + old_length], fields);
    let end = (start + state.len()) as u64;
    bytes.truncate(start);
    bytes[40..48].copy_from_slice(&end.to_le_bytes());
    let entry = [start as u64, state.len() as u64].map(u64::to_le_bytes).concat();
    bytes.extend([&state[..], b"List\x01\0\0\0Comp", &entry].concat());
    fs::write(file, text.replace(chunk, &BASE64_STANDARD.encode(bytes))).unwrap();
}

/// A project with the plugin on one track, in a home folder of its own.
struct Project(TempDir);

impl Project {
    fn new(track: &[u8], document: &Value) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        let bundle = project.path(".vst3/Cantoria.vst3");
        fs::create_dir(project.path(".vst3")).unwrap();
        project.run(Command::new("cp").arg("-rp").arg(&built::BUNDLES.vst3).arg(&bundle));
        // Ardour takes a scan for stale unless it is a second younger than the plugin.
        std::thread::sleep(std::time::Duration::from_millis(1100));
        let mut scanner = Command::new("/usr/lib/ardour7/ardour-vst3-scanner");
        project.run(scanner.arg("-f").arg(&bundle).env("LD_LIBRARY_PATH", "/usr/lib/ardour7"));
        project.play_and_save(0);
        place_on_track(&project.path("choir"), track);
        edit_document(&project.path("choir"), document);
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Ardour without its window crashes or hangs now and then, whatever the plugin.
    fn run(&self, command: &mut Command) {
        command.env("HOME", self.0.path()).env("PROJECT", self.path("choir"));
        command.env_remove("XDG_CONFIG_HOME").env_remove("XDG_CACHE_HOME");
        for _ in 0..3 {
            let done = command.output().expect("Ardour 7 is not installed");
            if done.status.success() {
                return;
            }
            eprintln!("{command:?} failed: {done:?}");
        }
        panic!("{command:?} failed three times");
    }

    fn play_and_save(&self, seconds: u32) {
        let script = cantoria_bundler::root().join("tests/hosts/ardour.lua");
        self.run(patient("ardour7-lua").arg(script).env("PLAY_SECONDS", seconds.to_string()));
    }

    fn export_from(&self, beat: u32) -> Sound {
        let file = self.path("choir/choir.ardour");
        let range = format!(r#"name="session" start="b{}""#, 1920 * beat);
        let text = fs::read_to_string(&file).unwrap();
        assert!(text.contains(SESSION_START));
        fs::write(file, text.replace(SESSION_START, &range)).unwrap();
        let (mut export, wav) = (patient("ardour7-export"), self.path("export.wav"));
        self.run(export.args(["-b", "float", "-o"]).arg(&wav).arg(self.path("choir")).arg("choir"));
        Sound::mix(&Recording::load(&wav).unwrap())
    }
}

fn patient(program: &str) -> Command {
    let mut command = Command::new("timeout");
    command.args(["60", program]);
    command
}

#[test]
fn a_converted_file_takes_its_words_from_the_score_in_four_parts() {
    let parts = [("Soprano", "F", 4), ("Alto", "D", 4), ("Tenor", "A", 3), ("Bass", "C", 3)];
    let names = parts.map(|(name, ..)| {
        format!("<score-part id='{name}'><part-name>{name}</part-name></score-part>")
    });
    let music = parts.map(|(name, step, octave)| {
        let notes = ["li", "lu", "la", "li", "la", "lu"].map(|text| {
            format!(
                "<note><pitch><step>{step}</step><octave>{octave}</octave></pitch>\
                 <duration>1</duration><lyric><text>{text}</text></lyric></note>"
            )
        });
        let rest = "<note><rest/><duration>2</duration></note>";
        format!("<part id='{name}'><measure>{rest}{}</measure></part>", notes.concat())
    });
    let score = format!(
        "<score-partwise><part-list>{}</part-list>{}</score-partwise>",
        names.concat(),
        music.concat()
    );
    let folder = tempfile::tempdir().unwrap();
    let [written, converted] = ["piece.musicxml", "piece.mid"].map(|name| folder.path().join(name));
    fs::write(&written, &score).unwrap();
    built::command("convert", &written, &converted, &[]);

    let mut document = score_document(score.as_bytes());
    document["choices"] = json!({"playback": "words"});
    let sound = Project::new(&fs::read(converted).unwrap(), &document).export_from(0);
    assert_eq!(sound.vowels(1.0, 6), "iuaiau");
    assert!([65, 62, 57, 48].iter().all(|&key| sound.has_key(key, 2.1..2.35)));
}

#[test]
fn playing_from_the_middle_after_an_edit_gives_the_right_line() {
    let track = |beats: &[u32]| {
        midi_file(&beats.iter().map(|&beat| ("", beat, 1)).collect::<Vec<_>>(), None)
    };
    let project =
        Project::new(&track(&[1, 2, 3, 6, 7, 8, 9]), &json!({"words": "la la la\nli lu li la"}));
    project.play_and_save(6);
    fs::write(project.path("choir").join(NOTES), track(&[1, 2, 3, 4, 6, 7, 8, 9])).unwrap();
    assert_eq!(project.export_from(3).vowels(0.5, 6), "a-iuia");
}

#[test]
fn a_saved_and_reopened_project_sings_its_words_in_time_with_its_automation() {
    let words = json!({"words": TENOR.map(|note| note.0).concat()});
    let project = Project::new(&midi_file(&TENOR, None), &words);
    project.play_and_save(0);
    let sound = project.export_from(0);
    assert_eq!(sound.vowels(1.0, 9), "aiu---aua");
    sound.assert_vowels_start_at(&[1.0, 4.0, 5.0, 6.0, 8.5], 0.1..0.25);
    let hiss = [sound.hiss_seconds(0.6..1.1), sound.hiss_seconds(3.6..4.1)];
    let unsteadiness =
        [4.15..4.35, 6.6..7.7, 8.9..10.4].map(|time| spread(&sound.pitch_track(55.0, time)));
    let tails = [(2.1, 2.85), (11.4, 12.35)]
        .map(|(note, after)| sound.db(after..after + 0.3) - sound.db(note..note + 0.3));
    println!(
        "s lasts {hiss:.3?} s; pitch varies by {unsteadiness:.0?} cents; tails are at {tails:.0?} dB"
    );
    assert!(hiss[1] > 2.0 * hiss[0], "Consonant Duration");
    assert!(unsteadiness[0] < 3.0 && unsteadiness[1] > 45.0, "Vibrato");
    assert!((15.0..45.0).contains(&unsteadiness[2]), "Jitter");
    assert!(tails[0] < -60.0 && tails[1] > -30.0, "Reverb");
}
