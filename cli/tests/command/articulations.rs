//! A score's marks and the choir's settings, measured in what `render` writes.

use crate::Folder;
use crate::files::midi::{midi, track};
use crate::files::xml::*;
use crate::listen::Sound;

const PLAIN: &str = "--singers 1 --reverb 0 --set vibrato=0 --set jitter=0 --depth float";

fn rendered(file: impl AsRef<[u8]>, flags: &str) -> Sound {
    let folder = Folder::new();
    folder.put("piece", file);
    folder.run(format!("render piece -o a.wav --language la {PLAIN} {flags}").trim());
    Sound::of(&folder.path("a.wav"))
}

/// The notes begin after one second, and each beat is a second.
fn sing(notes: &str, flags: &str) -> Sound {
    rendered(solo(&[note("r", "") + notes]), flags)
}

/// How far a note that begins at one second starts above the level that it holds.
fn attack_db(sound: &Sound) -> f64 {
    sound.db(1.04..1.14) - sound.db(2.0..2.4)
}

#[track_caller]
fn assert_key(sound: &Sound, seconds: f64, key: f64, within: f64) {
    let heard = sound.key(seconds);
    assert!((heard - key).abs() < within, "{heard:.2} at {seconds} s, and not {key}");
}

#[test]
fn an_accent_starts_above_a_plain_note_and_a_marcato_or_a_sforzando_above_that() {
    let [plain, accent, marcato, sforzando] = [
        note("G4:2", ""),
        articulated("G4:2", "accent"),
        articulated("G4:2", "strong-accent"),
        dynamic("sfz") + &note("G4:2", ""),
    ]
    .map(|notes| attack_db(&sing(&(dynamic("mp") + &notes), "")));
    assert!(plain + 1.0 < accent && accent + 1.0 < marcato, "{plain} {accent} {marcato}");
    assert!(marcato > 4.0 && sforzando > 4.0, "{marcato} {sforzando}");
}

#[test]
fn a_staccato_is_short_and_a_tenuto_is_full_and_weighted() {
    let [plain, staccato, tenuto] =
        [note("G4", ""), articulated("G4", "staccato"), articulated("G4", "tenuto")]
            .map(|first| sing(&(first + &note("A4", "")), ""));
    assert!(staccato.db(1.05..1.15) > plain.db(1.05..1.15) - 3.0);
    assert!(staccato.db(1.55..1.85) < plain.db(1.55..1.85) - 30.0);
    assert!(tenuto.db(1.2..1.9) > plain.db(1.2..1.9) + 0.5);
}

#[test]
fn a_slur_takes_the_attack_from_its_later_notes() {
    let second_attack = |marks: [&str; 2]| {
        let [first, second] =
            [("G4", marks[0]), ("A4:2", marks[1])].map(|(key, it)| marked(key, it));
        let sound = sing(&(under(&first, "a") + &under(&second, "a")), "--set attack=100");
        sound.db(2.04..2.14) - sound.db(3.0..3.4)
    };
    let slurred = second_attack([r#"<slur type="start"/>"#, r#"<slur type="stop"/>"#]);
    assert!(second_attack(["", ""]) > slurred + 3.0, "{slurred}");
}

#[test]
fn a_breath_mark_is_silent_even_at_speed_and_before_many_consonants() {
    for (tempo, word) in [(100, "a"), (100, "stra"), (250, "stra"), (250, "na")] {
        let notes = under(&articulated("G4", "breath-mark"), "a") + &under(&note("G4", ""), word);
        let (sound, beat) = (sing(&notes, &format!("--tempo {tempo}")), 100.0 / f64::from(tempo));
        let steps = (0..60).map(|step| beat * (1.5 + f64::from(step) / 120.0));
        let quietest = steps.map(|at| sound.key_db(67.0, at..at + 0.02)).fold(0.0, f64::min);
        let held = sound.key_db(67.0, 1.3 * beat..1.3 * beat + 0.02);
        assert!(quietest < held - 20.0, "{word} at {tempo}%: {quietest} and {held}");
    }
}

#[test]
fn a_glissando_passes_through_the_keys_between_and_arrives_on_the_beat() {
    let sound = sing(&(marked("C4:2", r#"<glissando type="start"/>"#) + &note("C5", "")), "");
    assert_key(&sound, 1.6, 60.0, 0.3);
    assert_key(&sound, 2.4, 66.0, 3.0);
    assert_key(&sound, 3.15, 72.0, 0.5);
}

#[test]
fn scoops_and_plops_lead_into_a_note_and_falls_and_doits_away_from_it() {
    for (mark, seconds, way) in
        [("scoop", 1.04, -1.0), ("plop", 1.04, 1.0), ("falloff", 2.8, -1.0), ("doit", 2.63, 1.0)]
    {
        let sound = sing(&articulated("G4:2", mark), "");
        assert_key(&sound, 2.0, 67.0, 0.2);
        assert!((sound.key(seconds) - 67.0) * way > 1.0, "{mark}: {}", sound.key(seconds));
    }
}

#[test]
fn a_trill_goes_six_times_a_second_to_the_next_note_of_the_key() {
    for (written, low, high) in [("E4:2", 64.0, 65.0), ("G4:2", 67.0, 69.0)] {
        let sound = sing(&ornamented(written, "<trill-mark/>"), "");
        // Twenty-five notes share the two seconds.
        for step in 4..20 {
            assert_key(&sound, 1.03 + 0.08 * f64::from(step), [low, high][step as usize % 2], 0.35);
        }
    }
}

#[test]
fn a_turn_a_grace_note_and_a_quarter_tone_are_sung_at_their_pitches() {
    let grace = note("B4:0", "").replace("<note>", "<note><grace/>");
    let raised = note("G4", "").replace("<alter>0", "<alter>0.5");
    let sound =
        sing(&(ornamented("G4", "<delayed-turn/>") + &note("G4", "") + &grace + &raised), "");
    for (seconds, key) in [(1.4, 67.0), (1.7, 69.0), (1.87, 65.0), (2.88, 71.0)] {
        assert_key(&sound, seconds, key, 0.5);
    }
    assert_key(&sound, 3.5, 67.5, 0.1);
}

#[test]
fn a_tremolo_pulses() {
    let repeated = ornamented("G4:2", "<tremolo>1</tremolo>");
    let sound = sing(&repeated.replace("</note>", "<type>half</type></note>"), "");
    assert!(sound.db(1.96..1.99) < sound.db(1.7..1.8).min(sound.db(2.2..2.3)) - 6.0);
}

#[test]
fn a_midi_files_bend_is_sung() {
    let sound = rendered(midi(&[track("Alto").tempo(0.0, 60).notes("G4:2").bend(1.0, 32)]), "");
    assert_key(&sound, 0.6, 67.0, 0.15);
    assert_key(&sound, 1.5, 68.0, 0.15);
}

#[test]
fn the_words_over_a_staff_hum_whisper_speak_and_shout() {
    let [plain, hummed, whispered, spoken, shouted] = ["", "hum", "whisper", "spoken", "shout"]
        .map(|remark| sing(&(words(remark) + &sung("C5", &["la"])), ""));
    assert_key(&hummed, 1.5, 72.0, 0.2);
    assert!(hummed.brightness_db(1.3..1.7) < plain.brightness_db(1.3..1.7) - 3.0);
    assert!(
        plain.pitch(1.5).1 > 0.95 && whispered.pitch(1.5).1 < 0.75,
        "{:?}",
        whispered.pitch(1.5)
    );
    assert!(whispered.db(1.3..1.7) > plain.db(1.3..1.7) - 25.0);
    assert!(spoken.key(1.3) < 66.0 && spoken.key(1.15) > spoken.key(1.85) + 1.0);
    assert!(shouted.key(1.3) > spoken.key(1.3) + 2.0);
    assert!(shouted.db(1.1..1.5) > spoken.db(1.1..1.5) + 3.0);
}

#[test]
fn each_setting_of_the_choirs_manner_is_heard() {
    let with = |setting: &str| sing(&sung("C4:2 C5", &[]), &format!("--set {setting}"));
    let plain = with("attack=0");
    assert!(attack_db(&with("attack=100")) > 4.0 && attack_db(&with("attack=-100")) < -8.0);
    assert!(with("release=-100").db(4.2..4.3) > plain.db(4.2..4.3) + 15.0);
    assert!(with("whisper=100").pitch(2.0).1 < 0.75);
    assert!(with("speech=100").key(3.5) < 67.0);
    assert!(with("glide=800").key(3.3) < plain.key(3.3) - 3.0);
    assert!(with("vowel=0").brightness_db(2.0..2.5) < plain.brightness_db(2.0..2.5) - 3.0);
    assert!(with("dynamics=-18").db(2.0..2.5) < plain.db(2.0..2.5) - 12.0);
    assert_key(&with("pitch_of_a=415"), 2.0, plain.key(2.0) - 1.013, 0.03);
}

#[test]
fn just_tuning_narrows_a_major_third() {
    let folder = Folder::new();
    let parts = [("Soprano", "E4:3"), ("Alto", "C4:3")].map(|(name, key)| (name, [note(key, "")]));
    folder.put("third.xml", score(&parts.each_ref().map(|(name, bars)| (*name, &bars[..]))));
    let [equal, just] = ["equal", "just"].map(|tuning| {
        let call = format!("render third.xml -o {tuning}.wav --stems {tuning} {PLAIN}");
        folder.run(&format!("{call} --set tuning={tuning}"));
        let [upper, lower] = ["Soprano", "Alto"].map(|part| {
            let stem = folder.list(tuning).into_iter().find(|name| name.contains(part)).unwrap();
            let sound = Sound::of(&folder.path(tuning).join(stem));
            (0..10).map(|step| sound.key(1.0 + 0.15 * f64::from(step))).sum::<f64>() * 10.0
        });
        upper - lower
    });
    assert!((equal - just - 13.7).abs() < 3.0, "{equal} and {just} cents");
}

#[test]
fn the_second_demo_goes_from_a_whisper_to_a_shout() {
    let folder = Folder::new();
    folder.put("demo.xml", include_bytes!("../../../assets/demo/daybreak.musicxml"));
    let said = folder.run("inspect demo.xml").out;
    assert!(
        said.contains("whispered in bars 1 to 2; hummed in bars 3 to 4; shouted in bars 9 to 10")
    );
    assert!(!said.contains("Warning"), "{said}");
    folder.run("render demo.xml -o a.wav --singers 1 --reverb 0 --part Alto");
    let sound = Sound::of(&folder.path("a.wav"));
    assert!(sound.db(23.6..23.9) > sound.db(0.1..0.6) + 12.0);
    assert!(folder.run("convert demo.xml -o a.mid").err.contains("bar 1: MIDI cannot whisper"));
}
