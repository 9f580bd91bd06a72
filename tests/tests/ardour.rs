//! The VST3 in a real DAW. `cargo xtask accept ardour` installs Ardour and runs this.

use std::fs;
use std::path::Path;
use std::process::Command;

use base64::prelude::{BASE64_STANDARD, Engine as _};
use cantoria_host::Recording;
use cantoria_tests::{Sound, built, midi_file, spread, with_document};
use serde_json::json;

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
fn place_on_track(project: &Path, midi: &Path) {
    let folder = project.join("interchange/choir/midifiles");
    fs::create_dir_all(&folder).unwrap();
    fs::copy(midi, folder.join("notes.mid")).unwrap();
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

/// Puts words into the plugin's saved state, where its editor would.
fn type_words(project: &Path, words: &str) {
    let file = project.join("choir.ardour");
    let text = fs::read_to_string(&file).unwrap();
    let chunk = text.split_once("<chunk>").unwrap().1.split_once("</chunk>").unwrap().0;
    let mut bytes = BASE64_STANDARD.decode(chunk).unwrap();
    // Ardour wraps the state as a preset: a header, the state, and a list that gives its length.
    let list = bytes.windows(4).rposition(|four| four == b"List").unwrap();
    let length = |at: usize| u64::from_le_bytes(bytes[at..at + 8].try_into().unwrap()) as usize;
    let (start, old_length) = (length(list + 12), length(list + 20));
    let state = with_document(&bytes[start..start + old_length], &json!({"words": words}));
    let end = (start + state.len()) as u64;
    bytes.truncate(start);
    bytes[40..48].copy_from_slice(&end.to_le_bytes());
    let entry = [start as u64, state.len() as u64].map(u64::to_le_bytes).concat();
    bytes.extend([&state[..], b"List\x01\0\0\0Comp", &entry].concat());
    fs::write(file, text.replace(chunk, &BASE64_STANDARD.encode(bytes))).unwrap();
}

/// Ardour without its window has been seen to hang.
fn patient(program: &str) -> Command {
    let mut command = Command::new("timeout");
    command.args(["60", program]);
    command
}

#[test]
fn a_saved_and_reopened_project_sings_its_words_in_time_with_its_automation() {
    let home = tempfile::tempdir().unwrap();
    let path = |name: &str| home.path().join(name);
    let run = |command: &mut Command| {
        command.env("HOME", home.path()).env_remove("XDG_CONFIG_HOME").env_remove("XDG_CACHE_HOME");
        let done =
            command.env("PROJECT", path("choir")).output().expect("Ardour 7 is not installed");
        assert!(done.status.success(), "{command:?}: {done:?}");
    };
    fs::write(path("track.mid"), midi_file(&TENOR, None)).unwrap();

    let bundle = path(".vst3/Cantoria.vst3");
    fs::create_dir(path(".vst3")).unwrap();
    run(Command::new("cp").arg("-rp").arg(&built::BUNDLES.vst3).arg(&bundle));
    // Ardour takes a scan for stale unless it is a second younger than the plugin.
    std::thread::sleep(std::time::Duration::from_millis(1100));
    run(Command::new("/usr/lib/ardour7/ardour-vst3-scanner")
        .arg("-f")
        .arg(&bundle)
        .env("LD_LIBRARY_PATH", "/usr/lib/ardour7"));
    let script = cantoria_bundler::root().join("tests/hosts/ardour.lua");
    run(patient("ardour7-lua").arg(&script));
    place_on_track(&path("choir"), &path("track.mid"));
    type_words(&path("choir"), &TENOR.map(|note| note.0).concat());
    run(patient("ardour7-lua").arg(&script));
    run(patient("ardour7-export")
        .args(["-b", "float", "-o"])
        .arg(path("export.wav"))
        .arg(path("choir"))
        .arg("choir"));

    let sound = Sound::mix(&Recording::load(&path("export.wav")).unwrap());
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
