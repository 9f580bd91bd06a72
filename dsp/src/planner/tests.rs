use super::*;
use crate::Phoneme::{self, *};

fn at(now: f64) -> Conditions {
    Conditions { now, stretch: 1.0 }
}

fn sing(start: f64, end: f64, sounds: &[Phoneme]) -> PlannedNote {
    let lyric = if sounds.is_empty() { Lyric::Hold } else { Lyric::Sing(Syllable::new(sounds)) };
    PlannedNote::new(&Note::new(start, end, 60.0, 0.7, lyric), &EngineSettings::default())
}

fn planned(entries: &[PlannedNote]) -> Planner {
    let mut planner = Planner::new();
    for note in entries {
        planner.add(note, at(0.0));
    }
    planner
}

/// Each sound and its start in milliseconds.
fn shown(planner: &Planner) -> String {
    let each = planner.line[1..].iter().map(|segment| {
        format!("{}{:.0}", segment.sound.map_or("_", Phoneme::ipa), 1000.0 * segment.start)
    });
    each.collect::<Vec<_>>().join(" ")
}

#[test]
fn consonants_take_their_time_from_the_note_before() {
    let planner = planned(&[sing(1.0, 1.5, &[L, U]), sing(1.5, 2.0, &[N, A, S])]);
    assert_eq!(shown(&planner), "l917 u992 n1407 a1492 s1885 _2000");
}

#[test]
fn consonants_leave_a_short_note_its_vowel() {
    let planner = planned(&[sing(1.0, 1.1, &[A, N, S]), sing(1.1, 2.0, &[T, E])]);
    assert!(shown(&planner).starts_with("a1000 n1036 "), "{}", shown(&planner));
    assert!(shown(&planner).ends_with("e1094 _2000"));
}

#[test]
fn a_melisma_sings_its_coda_last() {
    let planner = planned(&[sing(1.0, 1.5, &[O, L]), sing(1.5, 2.0, &[]), sing(2.0, 2.5, &[])]);
    assert_eq!(shown(&planner), "o1000 o1500 o2000 l2410 _2500");
}

#[test]
fn a_double_consonant_is_one_long_one() {
    let planner = planned(&[sing(1.0, 1.5, &[O, T]), sing(1.5, 2.0, &[T, E])]);
    assert_eq!(shown(&planner), "o1000 t1312 e1492 _2000");
}

#[test]
fn a_tap_beside_a_consonant_gets_a_scrap_of_vowel() {
    assert_eq!(shown(&planned(&[sing(1.0, 2.0, &[B, Tap, A])])), "b883 ə931 ɾ973 a992 _2000");
}

#[test]
fn two_vowels_share_a_note() {
    let mut note = sing(1.0, 2.0, &[O]);
    note.lyric = Lyric::Sing(Syllable::of(O).joined(&Syllable::of(A)));
    assert_eq!(shown(&planned(&[note])), "o1000 a1150 _2000");
}

#[test]
fn played_live_the_vowel_waits_and_the_coda_follows_the_release() {
    let mut planner = Planner::new();
    planner.add(&sing(1.0, OPEN, &[S, O, L]), at(1.0));
    planner.advance(2.0);
    planner.end_at(2.0, at(2.0));
    assert_eq!(shown(&planner), "s1000 o1086 l2040 _2130");
}

#[test]
fn fast_live_playing_never_falls_behind() {
    let mut planner = Planner::new();
    for note in 0..200 {
        let now = f64::from(note) * 0.09;
        planner.advance(now);
        planner.add(&sing(now, OPEN, &[S, T, Tap, A, N, S]), at(now));
        let vowel = planner.line[planner.last_note()].start;
        assert!(vowel - now < 0.1, "note {note} is {} s late", vowel - now);
    }
}

#[test]
fn a_full_line_still_ends() {
    let notes: Vec<_> = (0..500).map(|i| sing(f64::from(i), f64::from(i + 1), &[L, A])).collect();
    assert_eq!(planned(&notes).silent_from().round(), 500.0);
}
