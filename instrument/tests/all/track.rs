//! Four lines of five notes on a track, and the edits that people make to them.

use std::collections::BTreeMap;

use cantoria_instrument::{Document, Param, PinEdit};

use crate::harness::{Harness, SECONDS_PER_BEAT};
use crate::takes::{Stroke, Take, stroke, syllables, words_of};

type Line = Vec<Stroke>;

const TUNES: [[u8; 5]; 4] =
    [[48, 55, 57, 52, 53], [61, 59, 54, 54, 58], [51, 52, 56, 59, 55], [64, 57, 53, 58, 52]];

fn text(line: usize) -> String {
    syllables(5 * line..5 * line + 5)
}

/// The lines start this many seconds apart. At 2.5 there is no rest between them.
fn lines_apart(seconds: f64) -> [Line; 4] {
    std::array::from_fn(|line| {
        let starts = (0..).map(|note| 1.0 + seconds * line as f64 + 0.5 * f64::from(note));
        TUNES[line].into_iter().zip(starts).map(|(key, at)| stroke(key, at, at + 0.45)).collect()
    })
}

fn moved(line: &[Stroke], seconds: f64, semitones: u8) -> Line {
    let moved = |&old: &Stroke| stroke(old.key + semitones, old.down + seconds, old.up + seconds);
    line.iter().map(moved).collect()
}

/// Plays the track from a time to its end, and gives each line's words.
fn pass(choir: &mut Harness, lines: &[Line], from: f64) -> Vec<String> {
    choir.beat = Some(from / SECONDS_PER_BEAT);
    let is_played = |note: &&Stroke| note.down >= from;
    let moments: Vec<_> =
        lines.iter().flatten().filter(is_played).map(|note| note.down + 0.2).collect();
    let mut heard = Take::of(lines.concat()).play(choir, from, &moments).into_iter();
    choir.beat = None;
    choir.wait(0.01);
    let words = |line: &Line| {
        words_of(&heard.by_ref().take(line.iter().filter(is_played).count()).collect::<Vec<_>>())
    };
    lines.iter().map(words).collect()
}

fn sung(lines: &[Line]) -> Harness {
    let mut choir = Harness::with_words(&[0, 1, 2, 3].map(text).join("\n"));
    assert_eq!(pass(&mut choir, lines, 0.0), [0, 1, 2, 3].map(text));
    choir.reopen()
}

/// The `kept` lines must have their words twice over, and from the middle. Then the edit is undone.
fn keeps(apart: &[f64], kept: &[usize], edit: impl Fn(&mut [Line; 4])) {
    for &seconds in apart {
        let (lines, mut edited) = (lines_apart(seconds), lines_apart(seconds));
        let mut choir = sung(&lines);
        edit(&mut edited);
        for round in 0..2 {
            let heard = pass(&mut choir, &edited, 0.0);
            assert!(
                kept.iter().all(|&line| heard[line] == text(line)),
                "{seconds} {round}: {heard:?}"
            );
        }
        assert_eq!(pass(&mut choir.reopen(), &edited, edited[3][2].down)[3], syllables(17..20));
        assert_eq!(pass(&mut choir, &lines, 0.0), [0, 1, 2, 3].map(text), "{seconds}, undone");
    }
}

macro_rules! edits {
    ($($name:ident: $apart:expr, $kept:expr, $edit:expr;)*) => {
        $(#[test]
        fn $name() {
            keeps(&$apart, &$kept, $edit);
        })*
    };
}

const ANY: [f64; 2] = [4.0, 2.5];
const ALL: [usize; 4] = [0, 1, 2, 3];

edits! {
    nothing_changed: ANY, ALL, |_| {};
    a_line_transposed: ANY, ALL, |lines| lines[1] = moved(&lines[1], 0.0, 2);
    all_transposed: ANY, ALL, |lines| *lines = lines.each_ref().map(|line| moved(line, 0.0, 5));
    a_line_a_beat_later: [4.0], ALL, |lines| lines[1] = moved(&lines[1], 0.5, 0);
    a_line_a_beat_earlier: [4.0], ALL, |lines| lines[2] = moved(&lines[2], -0.5, 0);
    all_two_bars_later: ANY, ALL, |lines| *lines = lines.each_ref().map(|line| moved(line, 4.0, 0));
    all_a_beat_later: ANY, ALL, |lines| *lines = lines.each_ref().map(|line| moved(line, 0.5, 0));
    a_bar_put_in: [4.0], ALL, |lines| (2..4).for_each(|n| lines[n] = moved(&lines[n], 2.0, 0));
    a_note_split_in_two: ANY, [1, 2, 3], |lines| {
        lines[0][1].up = 1.72;
        lines[0].insert(2, stroke(57, 1.75, 1.95));
    };
    a_note_added_at_a_lines_end: [4.0], [0, 2, 3], |lines| lines[1].push(stroke(51, 7.5, 7.9));
    an_upbeat_added: [4.0], [0, 2, 3], |lines| lines[1].insert(0, stroke(60, 4.5, 4.9));
    a_note_deleted: ANY, [1, 2, 3], |lines| _ = lines[0].remove(2);
    a_lines_first_note_deleted: ANY, [0, 2, 3], |lines| _ = lines[1].remove(0);
    a_lines_last_note_deleted: ANY, [0, 2, 3], |lines| _ = lines[1].pop();
    the_first_line_muted: ANY, [1, 2, 3], |lines| lines[0].clear();
    a_middle_line_muted: ANY, [0, 2, 3], |lines| lines[1].clear();
    a_line_with_a_new_tune: ANY, ALL, |lines| lines[2].iter_mut().for_each(|note| note.key = 62);
}

#[test]
fn a_spare_note_holds_the_last_syllable_and_a_missing_one_drops_it() {
    let mut lines = lines_apart(4.0);
    let mut choir = sung(&lines);
    lines[0].push(stroke(55, 3.5, 3.9));
    lines[1].remove(2);
    lines[3].push(stroke(55, 15.5, 15.9));
    let heard = pass(&mut choir, &lines, 0.0);
    assert_eq!(heard, ["la le li lo lu lu", "ma me mi mo", &text(2), "pa pe pi po pu pu"]);
    let view = &choir.store.tracks(&choir.settings)[0];
    let misfits: Vec<_> =
        view.lines.iter().map(|line| (line.spare_notes, line.unsung.len())).collect();
    assert_eq!(misfits, [(1, 0), (0, 1), (0, 0), (1, 0)]);
}

#[test]
fn a_song_that_has_moved_by_a_line_is_known_by_its_tunes_though_they_open_alike() {
    let mut lines = lines_apart(4.0);
    lines.iter_mut().for_each(|line| line[0].key = 60);
    let mut choir = sung(&lines);
    let later = lines.map(|line| moved(&line, 4.0, 0));
    assert_eq!(pass(&mut choir, &later, 0.0)[1..], [1, 2, 3].map(text));
    assert_eq!(pass(&mut choir, &later, 0.0), ALL.map(text));
}

#[test]
fn a_copy_sings_its_line_only_where_the_user_pins_it() {
    let [a, b, c, d] = lines_apart(8.0);
    let mut choir = sung(&[a.clone(), b.clone(), c.clone(), d.clone()]);
    let lines = [a.clone(), b, moved(&a, 12.0, 0), c, d];
    let heard = pass(&mut choir, &lines, 0.0);
    assert_eq!(heard[2..], ["u u u u u".into(), text(2), text(3)]);
    choir.store.edit_pins(0, PinEdit::Pin { beat: 26.0, row: 0 }, &choir.settings);
    assert_eq!(pass(&mut choir.reopen(), &lines, 0.0), [0, 1, 0, 2, 3].map(text));
}

#[test]
fn with_the_pins_cleared_the_words_are_counted_from_the_top() {
    let mut lines = lines_apart(4.0);
    let mut choir = sung(&lines);
    lines[0].clear();
    choir.store.edit_pins(0, PinEdit::Clear, &choir.settings);
    assert_eq!(pass(&mut choir, &lines, 0.0)[1..], [0, 1, 2].map(text));
}

fn retype(choir: &Harness, rows: &[String]) {
    choir.store.set_words(rows.join("\n"), &BTreeMap::new(), &choir.settings);
}

#[test]
fn lines_keep_their_notes_when_the_words_gain_a_line_or_a_melisma() {
    let lines = lines_apart(4.0);
    let mut choir = sung(&lines);
    retype(&choir, &["sol".into(), text(0), text(1), text(2), text(3)]);
    assert_eq!(pass(&mut choir, &lines, 0.0), ALL.map(text));
    retype(&choir, &["sol".into(), text(0), "ma _ me mi mo mu".into(), text(2), text(3)]);
    assert_eq!(pass(&mut choir, &lines, 0.0)[1..], ["ma a me mi mo".into(), text(2), text(3)]);
    choir.store.edit_pins(0, PinEdit::Reflow { beat: 10.0 }, &choir.settings);
    assert_eq!(pass(&mut choir, &lines, 0.0)[2], "mu na ne ni no");
}

#[test]
fn words_that_are_typed_while_the_track_loops_spread_over_its_notes() {
    let (lines, mut choir) = (lines_apart(4.0), Harness::with_words(""));
    let whole = ALL.map(text).join("\n");
    for length in [0, 2, 8, 20, 40, whole.len()] {
        retype(&choir, &[whole[..length].into()]);
        pass(&mut choir, &lines, 0.0);
    }
    assert_eq!(pass(&mut choir, &lines, 0.0), ALL.map(text));
}

/// The released rule kept the syllable for a tune over held keys.
#[test]
fn marked_notes_of_format_2_keep_their_syllables_and_gain_pins() {
    let steps = [(0.0, "next"), (1.0, "keep"), (2.0, "next"), (3.0, "next"), (4.0, "next")];
    let marks =
        steps.map(|(beat, step)| serde_json::json!({"beat": beat, "beats": 0.9, "step": step}));
    let old = serde_json::json!({"version": 2, "words": "la le\nli lo", "marks": {"0": marks}});
    let mut choir = Harness::open(Document::from_json(&old.to_string()).unwrap());
    choir.set(Param::Language, "es");
    let tune =
        (0..5).map(|note| stroke(67 + note, 0.5 * f64::from(note), 0.5 * f64::from(note) + 0.5));
    let take = Take::of(tune.chain([stroke(48, 0.0, 0.95), stroke(55, 0.0, 0.95)]));
    for _ in 0..2 {
        choir.beat = Some(0.0);
        assert_eq!(
            words_of(&take.play(&mut choir, 0.0, &[0.3, 0.8, 1.3, 1.8, 2.3])),
            "la la le li lo"
        );
        choir = choir.reopen();
    }
    let document = choir.store.document();
    assert!(
        document.pins[&0].iter().map(|pin| (pin.beat.round(), pin.row)).eq([(0.0, 0), (3.0, 1)])
    );
    assert!(document.pedals.is_empty());
}
