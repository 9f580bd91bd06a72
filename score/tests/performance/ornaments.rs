//! Ornaments and grace notes have the right notes at the right times.

use cantoria_score::{Limit, Options, Score};

use crate::files::xml::*;
use crate::files::*;

const TRILL: &str = "<trill-mark/>";

fn key(fifths: i32) -> String {
    format!("<attributes><key><fifths>{fifths}</fifths></key></attributes>")
}

/// The semitones on which the voice rests in turn, from the main note.
fn sung_steps(score: &Score, note: usize) -> Vec<f32> {
    let mut steps: Vec<f32> = score.parts[0].notes[note].bend.iter().map(|it| it.1).collect();
    steps.dedup();
    steps
}

/// The keys that a piano plays for these notes, and their starts.
fn played(notes: String) -> (Vec<u8>, Vec<f64>) {
    let score = read(score(&[("Soprano", &[sung("G4", &["la"])]), ("Piano", &[notes])]));
    score.accompaniment()[0].notes.iter().map(|note| (note.key, note.start)).unzip()
}

#[test]
fn a_trill_takes_its_upper_note_from_the_key_the_bar_or_its_own_accidental() {
    let sharp = format!("{TRILL}<accidental-mark>sharp</accidental-mark>");
    for (before, trill, upper) in [
        (key(0), ornamented("E4", TRILL), 1.0),
        (key(1), ornamented("E4", TRILL), 2.0),
        (key(-1), ornamented("A4", TRILL), 1.0),
        (key(-1), ornamented("D4", TRILL), 2.0),
        (key(0), ornamented("E4", &sharp), 2.0),
        (key(0) + &note("F#4", ""), ornamented("E4", TRILL), 2.0),
    ] {
        let score = read(solo(&[before + &trill]));
        let steps = sung_steps(&score, score.parts[0].notes.len() - 1);
        assert_eq!((&steps[..3], steps.len()), (&[0.0, upper, 0.0][..], 13), "{trill}");
    }
    assert_eq!(sung_steps(&read(solo(&[note("F#4", ""), ornamented("E4", TRILL)])), 1)[1], 1.0);
}

#[test]
fn mordents_and_turns_go_the_way_that_their_signs_say() {
    let flat_below = r#"<turn/><accidental-mark placement="below">flat</accidental-mark>"#;
    for (mark, steps) in [
        ("<mordent/>", &[0.0, -1.0, 0.0][..]),
        ("<inverted-mordent/>", &[0.0, 2.0, 0.0]),
        (r#"<mordent long="yes"/>"#, &[0.0, -1.0, 0.0, -1.0, 0.0]),
        ("<turn/>", &[2.0, 0.0, -1.0, 0.0]),
        (flat_below, &[2.0, 0.0, -2.0, 0.0]),
        ("<inverted-turn/>", &[-1.0, 0.0, 2.0, 0.0]),
        ("<delayed-turn/>", &[0.0, 2.0, 0.0, -1.0, 0.0]),
        ("<schleifer/>", &[-3.0, -1.0, 0.0]),
    ] {
        assert_eq!(sung_steps(&read(solo(&[ornamented("C5", mark)])), 0), steps, "{mark}");
    }
}

#[test]
fn a_trill_goes_on_under_its_wavy_line_and_over_a_tie() {
    let line = |kind| format!(r#"<wavy-line type="{kind}"/>"#);
    let first = ornamented("C5", &(TRILL.to_owned() + &line("start")));
    let first = first.replace("</note>", r#"<tie type="start"/></note>"#);
    let notes = first + &note("C5", "") + &ornamented("E5", &line("stop")) + &note("C5", "");
    let score = read(solo(&[notes]));
    assert_eq!([0, 1, 2].map(|note| sung_steps(&score, note).len()), [27, 13, 0]);
}

#[test]
fn an_instrument_strikes_each_note_of_an_ornament_or_a_tremolo() {
    assert_eq!(played(ornamented("C5", "<mordent/>")).0, [72, 71, 72]);
    let tremolo = |written, kind, value| {
        ornamented(written, &format!(r#"<tremolo type="{kind}">2</tremolo>"#))
            .replace("</note>", &format!("<type>{value}</type></note>"))
    };
    assert_eq!(
        played(tremolo("C5", "single", "quarter")),
        (vec![72; 4], vec![0.0, 0.25, 0.5, 0.75])
    );
    let pair = tremolo("C5", "start", "half") + &tremolo("E5", "stop", "half");
    assert_eq!(played(pair).0, [72, 76].repeat(5));
}

#[test]
fn a_singer_pulses_a_tremolo() {
    let repeated =
        ornamented("C5", "<tremolo>1</tremolo>").replace("</note>", "<type>quarter</type></note>");
    let swell = read(solo(&[repeated])).song().lines.remove(0).swell;
    assert!(swell.at(0.3) == 0.0 && swell.at(0.465) < -15.0 && swell.at(0.6) == 0.0);
}

fn grace(attributes: &str, inside: &str) -> String {
    note("A4:0", inside).replace("<note>", &format!("<note><grace {attributes}/>"))
}

#[test]
fn an_appoggiatura_takes_the_beat_and_the_syllable_but_a_slashed_note_does_not() {
    let eighth = "<type>eighth</type>";
    for (grace, starts_at, words) in [
        (grace("", eighth), [0.0, 1.0, 1.5], "my love _"),
        (grace(r#"slash="yes""#, eighth), [0.0, 0.75, 1.0], "my _ love"),
        (grace(r#"steal-time-following="10""#, ""), [0.0, 1.0, 1.2], "my love _"),
        (grace(r#"steal-time-previous="10""#, ""), [0.0, 0.9, 1.0], "my _ love"),
        (grace("", "<staff>2</staff>"), [0.0, 0.75, 1.0], "my _ love"),
    ] {
        let score = read(solo(&[sung("E4", &["my"]) + &grace + &sung("G4:2", &["love"])]));
        assert_eq!(
            (starts(&score), underlays(&score)),
            (starts_at.to_vec(), vec![words.to_owned()])
        );
    }
}

#[test]
fn ornaments_count_toward_the_limit_on_notes() {
    let chord = ornamented("C5:99", TRILL)
        + &ornamented("E5:99", TRILL).replace("<note>", "<note><chord/>").repeat(9);
    let refusal = Score::read(solo(&vec![chord; 110]).as_bytes(), &Options::default());
    assert_eq!(refusal.unwrap_err(), Limit::Notes.into());
}
