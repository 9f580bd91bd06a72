//! What the MusicXML specification says of repeats, times through, tempo and pitch.

use cantoria_dsp::Delivery::{Spoken, Sung};
use cantoria_lyrics::Language;
use cantoria_score::{BEAT, Error, Limit, Options, Score};

use crate::files::xml::*;
use crate::files::*;
use crate::{case, words_of};

fn notation(name: &str) -> Score {
    read(case(&format!("notation/{name}")))
}

#[test]
fn signs_are_followed_wherever_they_stand() {
    for (name, sung) in [
        ("second-ending-opens-repeat", "do re do mi fa mi fa sol"),
        ("after-jump", "do do re mi do do re"),
        ("two-segnos", "do re mi do re mi fa"),
        ("fine-mid-bar", "do re mi fa sol la sol la do re mi"),
        ("segno-mid-bar", "do re mi fa sol la sol la fa sol la sol la"),
        ("repeat-mid-bar", "do re mi do re mi fa sol la sol la"),
        ("dal-segno-at-barline", "do re mi re mi"),
        ("forward-on-right", "do re mi re mi"),
    ] {
        let score = notation(name);
        assert_eq!(words_of(&score), [sung], "{name}");
        assert_eq!(score.end(), BEAT * sung.split(' ').count() as i64, "{name}");
    }
}

#[test]
fn a_jump_is_taken_as_often_as_its_endings_ask() {
    let score = notation("endings-by-jump");
    let bars = (0..8).map(|bar| score.timeline.bar_at(bar * 4 * BEAT).number);
    assert_eq!(bars.collect::<Vec<_>>(), [1, 2, 4, 1, 2, 4, 1, 3]);
    assert_eq!(words_of(&score), ["Gloria Deo Laudate Gloria Deo Cantate Gloria Amen"]);
    assert_eq!(score.song().seconds(), 32.0);
}

#[test]
fn notes_lyrics_ties_and_sounds_may_hold_on_some_times_only() {
    assert_eq!(words_of(&notation("lyric-time-only")), ["one one two"]);
    assert_eq!(words_of(&notation("note-time-only")), ["do mi do re mi"]);
    assert_eq!(times(&notation("tie-time-only")), [(0.0, 2.0), (2.0, 3.0), (3.0, 4.0)]);
    assert_eq!(starts(&notation("sound-time-only")), [0.0, 1.0, 2.0, 2.5]);
    assert_eq!(starts(&notation("second-time-only")), [4.0, 6.0]);
}

#[test]
fn a_jump_may_be_for_a_later_time_through() {
    let measures = [
        note("C4", "") + r#"<sound tocoda="c" time-only="3"/>"#,
        note("D4", "") + r#"<sound dacapo="yes" time-only="1,2"/>"#,
        r#"<sound coda="c"/>"#.to_owned() + &note("E4", ""),
    ];
    assert_eq!(keys(&read(solo(&measures)).parts[0]), [60, 62, 60, 62, 60, 64]);
}

#[test]
fn a_dynamic_for_the_second_time_leaves_the_first_alone() {
    let quiet = r#"<sound dynamics="40" time-only="2"/>"#.to_owned();
    let notes = read(solo(&[quiet + &note("C4", "") + BACKWARD])).parts.remove(0).notes;
    assert!(notes[1].velocity < notes[0].velocity / 2.0);
}

#[test]
fn swing_lengthens_the_first_of_two_eighths_and_leaves_triplets() {
    assert_eq!(starts(&notation("swing")), [0.0, 0.67, 1.0, 1.67, 2.0, 3.0]);
    let triplet = note("A4", "").replace(">12<", ">4<").repeat(3);
    let pair = sung("G4:.5 G4:.5", &[]);
    let measures = [words("Medium swing") + &pair + &triplet, words("Straight") + &pair];
    assert_eq!(starts(&read(solo(&measures))), [0.0, 0.67, 1.0, 1.33, 1.67, 2.0, 2.5]);
    assert_eq!(starts(&read(solo(&[words("Swing low") + &pair]))), [0.0, 0.5]);
}

#[test]
fn metronome_marks_may_equate_or_tie_their_units() {
    assert_eq!(times(&notation("metric-modulation"))[4], (5.0, 6.0));
    assert_eq!(starts(&notation("metronome-tied")), [0.0, 0.67]);
}

#[test]
fn an_offset_moves_a_sound_only_if_it_says_so() {
    assert_eq!(starts(&notation("tempo-offset2"))[4..], [4.0, 4.5, 5.0, 5.5]);
    let file = String::from_utf8(case("notation/tempo-offset2")).unwrap();
    let heard = read(file.replace("<offset>", r#"<offset sound="yes">"#));
    assert_eq!(starts(&heard)[4..], [4.0, 5.0, 6.0, 6.5]);
}

#[test]
fn a_caesura_pauses_every_part() {
    for line in notation("caesura").song().lines {
        assert!(line.notes[1].end <= 4.0 && line.notes[2].start > 4.9, "{:?}", line.notes);
    }
}

#[test]
fn a_quarter_tone_is_sung_between_its_keys() {
    let notes = notation("quarter-tone").song().lines.remove(0).notes;
    assert_eq!([notes[1].key, notes[2].key], [60.5, 61.5]);
}

#[test]
fn a_microtone_with_only_an_accidental_holds_through_its_bar_and_its_tie() {
    let lowered = note("G4", "<accidental>koron</accidental>");
    let tied = |kind| note("G4", &format!(r#"<tie type="{kind}"/>"#));
    let score =
        read(solo(&[lowered + &tied("start"), tied("stop") + &note("A4", ""), note("G4", "")]));
    let notes = score.song().lines.remove(0).notes;
    assert_eq!(notes.iter().map(|note| note.key).collect::<Vec<_>>(), [66.5, 66.5, 69.0, 67.0]);
    assert_warns(&score, "bar 1: a microtone has only its accidental");
}

#[test]
fn a_meter_of_several_fractions_is_their_sum() {
    let fraction = |upper, lower| format!("<beats>{upper}</beats><beat-type>{lower}</beat-type>");
    let time =
        format!("<attributes><time>{}{}</time></attributes>", fraction("3+2", 8), fraction("3", 4));
    let score = read(solo(&[time, note("G4", "")]));
    assert_eq!((score.timeline.bar_at(0).meter, starts(&score)), ((11, 8), vec![5.5]));
}

#[test]
fn spoken_notes_keep_their_words_and_silent_ones_are_not_heard() {
    let spoken = notation("spoken");
    assert_eq!(words_of(&spoken), ["do hey now mi"]);
    let deliveries = spoken.parts[0].notes.iter().map(|note| note.articulation.delivery);
    assert_eq!(deliveries.collect::<Vec<_>>(), [Sung, Spoken, Spoken, Sung]);
    assert_eq!(words_of(&notation("all-spoken")), ["hey now"]);
    assert_eq!(starts(&notation("silent-note")), [0.0, 2.0]);
}

#[test]
fn a_lyrics_language_decides_a_short_text() {
    assert_eq!(notation("xml-lang-it").parts[0].language, Language::Italian);
}

#[test]
fn what_is_not_performed_is_named_with_its_bar() {
    let drum = "<note><unpitched/><duration>12</duration></note>".to_owned();
    for (measure, warning) in [
        (marked("G4", "<ornaments><other-ornament/></ornaments>"), "bar 2: an ornament"),
        (marked("G4", "<technical><bend/></technical>"), "bar 2: a string's bend"),
        (drum, "bar 2: an unpitched note"),
        (FORWARD.to_owned() + &note("G4", ""), "bar 2: a repeat is opened and never closed"),
        (note("G4", "") + &words("D.S."), "bar 2: a dal segno has no sign"),
        (ending("2", &note("G4", "")), "no repeat or jump leads to bar 2"),
        (note("C8", ""), "bar 2: Soprano: a note is too high"),
    ] {
        assert_warns(&read(solo(&[note("G4", ""), measure])), warning);
    }
}

#[test]
fn endless_repeats_and_huge_scores_are_refused_by_the_right_limit() {
    let refusal = |file: String| Score::read(file.as_bytes(), &Options::default()).unwrap_err();
    let (open, close) = (FORWARD.to_owned() + &note("G4", ""), note("G4", "") + BACKWARD);
    let nested = [vec![open; 40], vec![close; 40]].concat();
    assert_eq!(refusal(solo(&nested)), Error::Limit(Limit::Length));
    assert_eq!(refusal(score(&vec![("Oboe", &[note("E4", "")][..]); 513])), Limit::Staves.into());
    assert_eq!(refusal(solo(&["<a/>".repeat(1_000_001)])), Limit::Elements.into());
}
