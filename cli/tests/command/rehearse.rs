//! A season's practice tracks.

use crate::Folder;
use crate::files::midi::{midi, track};
use crate::files::xml::{score, sung};
use crate::listen::{Sound, loudness_and_peak, tags};

const PLAIN: &str = "--singers 1 --set vibrato=0 --set jitter=0 --reverb 0";
const SOPRANO: f64 = 73.0;
const ALTO: f64 = 62.0;
const PIANO: f64 = 48.0;
/// The note and the pause take two seconds, and the count of a bar two more.
const COUNT_IN: f64 = 4.0;

/// A beat is a second. All three sound in the first bar, and after eight beats of piano the alto
/// comes in again on a new note.
fn with_anthem(velocity: u8) -> Folder {
    let folder = Folder::new();
    let named = |name| track(name).velocity(velocity);
    let soprano = named("Soprano").meter(0.0, 2, 4).notes("C#5:2").lyrics("a ");
    let alto = named("Alto").channel(1).notes("D4:2 r:8 F4:2").lyrics("a |a ");
    let piano = named("Piano").channel(2).program(0).notes("C3:2 C3:2 C3:2 C3:2 C3:2 C3:2");
    folder.put("Anthem.mid", midi(&[soprano, alto, piano]));
    folder
}

fn titled(title: &str, measure: String) -> String {
    let work = format!("<work><work-title>{title}</work-title></work><part-list>");
    score(&[("Tenor", &[measure])]).replacen("<part-list>", &work, 1)
}

#[test]
fn every_track_is_named_tagged_and_equally_loud_without_clipping_however_soft_the_score() {
    for (velocity, flags) in [(20, " --alone --without --side"), (127, "")] {
        let folder = with_anthem(velocity);
        let said = folder.run(&format!("rehearse Anthem.mid -o out{flags}")).out;
        let names = folder.list("out/Anthem");
        assert!(said.trim_end().ends_with(&format!("Anthem: {} tracks", names.len())), "{said}");
        assert_eq!(names.len(), if flags.is_empty() { 3 } else { 9 });
        for name in &names {
            let path = folder.path(&format!("out/Anthem/{name}"));
            let [loudness, peak] = loudness_and_peak(&path);
            assert!((loudness + 16.0).abs() < 1.0 && peak < -0.5, "{name}: {loudness} {peak}");
            assert!(Sound::of(&path).longest_silence() < 4.0, "{name}");
            let title = format!("title={}", name.strip_suffix(".mp3").unwrap());
            assert!([title, "album=Anthem".into()].iter().all(|tag| tags(&path).contains(tag)));
        }
        let usual = ["Alto", "Full choir", "Soprano"].map(|part| format!("Anthem - {part}.mp3"));
        assert!(usual.iter().all(|name| names.contains(name)), "{names:?}");
    }
}

#[test]
fn a_part_is_in_front_alone_left_out_or_on_the_left() {
    let folder = with_anthem(80);
    folder.run(&format!("rehearse Anthem.mid -o out --alone --without --side {PLAIN}"));
    let path = |name: &str| folder.path(&format!("out/Anthem/Anthem - {name}.mp3"));
    let levels = |sound: &Sound, from: f64| {
        [ALTO, SOPRANO, PIANO].map(|key| sound.key_db(key, from + 0.4..from + 0.9))
    };
    let [alto, soprano, piano] = levels(&Sound::of(&path("Full choir")), 0.0);
    let front = levels(&Sound::of(&path("Alto")), COUNT_IN);
    assert!((4.0..9.0).contains(&(front[0] - front[1] - (alto - soprano))), "{front:?}");
    assert!((3.0..9.0).contains(&(front[0] - front[2] - (alto - piano))), "{front:?}");
    let heard = |sound: &Sound| levels(sound, COUNT_IN).map(|level| level > -52.0);
    assert_eq!(heard(&Sound::of(&path("Alto alone"))), [true, false, false]);
    assert_eq!(heard(&Sound::of(&path("Alto left out"))), [false, true, true]);
    let sides = Sound::sides(&path("Alto on the left"));
    assert_eq!(sides.each_ref().map(heard), [[true, false, false], [false, true, true]]);
}

#[test]
fn a_part_gets_its_note_and_a_count_and_its_note_again_after_an_interlude() {
    let folder = with_anthem(80);
    folder.run(&format!("rehearse Anthem.mid -o out --slow 50 {PLAIN}"));
    for (name, beat) in [("Alto", 1.0), ("Alto, slow 50", 2.0)] {
        let sound = Sound::of(&folder.path(&format!("out/Anthem/Anthem - {name}.mp3")));
        let sounds = |key: f64, from: f64| sound.key_db(key, from..from + 0.3) > -40.0;
        assert!(sounds(ALTO, 0.5));
        let click = |key: f64, at: f64| sound.key_db(key, at - 0.02..at + 0.04) > -35.0;
        assert!(click(93.0, 2.0) && click(88.0, 2.0 + beat) && !click(88.0, 2.0 + 0.5 * beat));
        let entry = 2.0 + 12.0 * beat;
        assert!(sounds(PIANO, entry - 4.0 * beat) && !sounds(65.0, entry - 2.5), "{name}");
        assert!(sounds(65.0, entry - 1.5) && !sounds(65.0, entry - 0.5), "{name}");
        assert!(sounds(65.0, entry + 0.3), "{name}");
    }
}

#[test]
fn every_verse_is_sung_unless_one_is_asked_for() {
    let folder = Folder::new();
    folder.put("hymn.xml", titled("Hymn", sung("C4:2 D4:2", &["Praise him", "Bless him"])));
    let seconds = |flags: &str| {
        folder.run(&format!("rehearse hymn.xml -o out {PLAIN}{flags}"));
        Sound::of(&folder.path("out/Hymn/Hymn - Full choir.mp3")).seconds()
    };
    assert!((4.0..8.0).contains(&(seconds("") - seconds(" --verse 2"))));
}

#[test]
fn a_bad_score_is_named_with_its_cause_and_the_others_are_still_made() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("season")).unwrap();
    folder.put("season/a.mid", "");
    folder.put("season/b.MID", folder.get("duet.mid"));
    folder.put("season/._b.mid", "");
    folder.put("season/notes.txt", "");
    let outcome =
        folder.call(&format!("rehearse season gone.xml duet.mid ./duet.mid -o out {PLAIN}"));
    assert_eq!((outcome.code, folder.list("out")), (Some(1), vec!["b".into(), "duet".into()]));
    for said in ["a.mid: the file is empty", "gone.xml: there is no such file", "2 of the 4 scores"]
    {
        assert!(outcome.err.contains(said), "{}", outcome.err);
    }
}

#[test]
fn pieces_with_one_title_keep_their_own_folders_in_one_run_and_in_later_ones() {
    let folder = Folder::new();
    for (name, title, note) in
        [("a", "Ave/María?", "C4"), ("b", "AVE MARÍA", "E4"), ("c", "Ave María", "G4")]
    {
        folder.put(&format!("{name}.xml"), titled(title, sung(note, &["la"])));
    }
    folder.run(&format!("rehearse a.xml b.xml -o out {PLAIN}"));
    let first = "out/Ave María/Ave María - Tenor.mp3";
    let before = folder.get(first);
    folder.run(&format!("rehearse c.xml b.xml -o out {PLAIN}"));
    folder.run(&format!("rehearse a.xml -o out --bars 1 --part Tenor {PLAIN}"));
    let expected = ["AVE MARÍA (2)", "Ave María", "Ave María (3)", "Ave María, bar 1, Tenor only"];
    assert_eq!(folder.list("out"), expected);
    assert!(folder.get(first) == before);
    folder.run(&format!("rehearse a.xml -o out --transpose 2 {PLAIN}"));
    assert!(folder.list("out") == expected && folder.get(first) != before);
}
