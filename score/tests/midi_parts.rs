//! Which tracks of a MIDI file are the choir, and whose words are whose.

mod files;

use cantoria_dsp::{Lyric, Section, Syllable};
use cantoria_score::Options;
use files::midi::{Track, midi, track};
use files::*;

const TUNE: &str = "G4 A4:.5 B4:.5 C5:2 B4 A4:.5 G4:.5 A4:2";
const EVENTS: &str = "La |lu|na |bri|lla |de |no|che ";
const SUNG: &str = "La lu- na bri- lla de no- che";

fn piano() -> Track {
    track("Piano").channel(5).notes(&"C3+E3+G3:.5 ".repeat(16))
}

fn drums() -> Track {
    track("").channel(9).notes(&"D2 ".repeat(8))
}

/// The tune's rhythm on one key.
fn on(key: &str) -> String {
    TUNE.split(' ').map(|note| format!("{key}{} ", &note[2..])).collect()
}

#[test]
fn words_on_a_track_with_no_notes_go_to_the_notes_that_match() {
    let words = track("").rhythm(TUNE).lyrics(EVENTS);
    let other = track("").channel(1).notes(&"C4:.25 ".repeat(32));
    let score = read(midi(&[words, piano(), other, track("").notes(TUNE)]));
    assert_eq!(underlays(&score), [SUNG]);
    assert_eq!(keys(&score.parts[0])[..3], [67, 69, 71]);
}

#[test]
fn words_that_suit_several_tracks_go_to_the_one_above_them() {
    let florid = track("").notes(&TUNE.replace("C5:2", "C5 D5"));
    let words = track("").rhythm(TUNE).lyrics(EVENTS);
    let score = read(midi(&[florid, words, track("").channel(1).notes(&on("C3"))]));
    assert!(score.parts[1].guesses.contains(&"words from Soprano".to_owned()));
}

#[test]
fn each_voice_finds_its_own_track_of_words() {
    let late = "r:1.5 C3 D3:1.5 E3:3";
    let words =
        [track("").rhythm(late).lyrics("El |sol |va "), track("").rhythm(TUNE).lyrics(EVENTS)];
    let score = read(midi(
        &[&[track("").notes(TUNE), track("").channel(1).notes(late)], &words[..]].concat(),
    ));
    assert_eq!(underlays(&score), [SUNG, "El sol va"]);
}

#[test]
fn words_that_lie_off_their_notes_are_aligned_in_order() {
    let onsets = [1.0, 2.0, 2.5, 3.0, 5.0, 6.0, 6.5, 7.0];
    let swing = [0.0, 0.0, 0.17, 0.0, 0.0, 0.0, 0.17, 0.0];
    for offsets in
        [swing, [-0.4; 8], [-0.5; 8], [0.3; 8], [-0.2, 0.2, 0.1, 0.3, -0.45, -0.1, 0.2, 0.4]]
    {
        let events = onsets.iter().zip(offsets).zip(EVENTS.split('|'));
        let words = events
            .fold(track(""), |words, ((beat, offset), text)| words.meta(beat + offset, 5, text));
        let score = read(midi(&[words, track("Melody").notes("r").notes(TUNE)]));
        assert_eq!(underlays(&score), [SUNG], "{offsets:?}");
    }
}

#[test]
fn parts_without_words_take_them_by_onset() {
    let alto = track("Alto").channel(1).notes("E4:.5 D4:.5 C4:.5 D4:.5 E4 F4 G4 F4:.5 E4:.5 F4:2");
    let suspension = track("Tenor").channel(2).notes("C4 C4:.5 B3:1.5 A3 G3 A3:.5 C4:.5 C4:2");
    let slower = track("Bass").channel(3).notes("C3 F3 C3:2 G2 C3:.5 C3:.5 F2:2");
    let score =
        read(midi(&[track("Soprano").notes(TUNE).lyrics(EVENTS), alto, suspension, slower]));
    let wanted = [SUNG, "La _ lu- na bri- _ lla de no- che", SUNG, "La luna bri- lla de no- che"];
    assert_eq!(underlays(&score), wanted);
    assert_eq!(score.parts[1].guesses, ["words from Soprano"]);
}

#[test]
fn a_part_that_imitates_takes_the_words_of_the_entry_it_imitates() {
    let bass = track("Bass").channel(3).notes("r:5.5").notes(&on("C3"));
    let score = read(midi(&[track("Soprano").notes(TUNE).lyrics(EVENTS), bass]));
    assert_eq!(underlays(&score), [SUNG; 2]);
    assert_warns(&score, "bar 2: Bass: a phrase comes in alone");
}

#[test]
fn a_long_melisma_does_not_take_another_parts_words() {
    let bass = track("Bass").channel(3).notes(&"C3:.25 D3:.25 ".repeat(16)).lyrics("Sol ");
    let score = read(midi(&[track("Soprano").notes(TUNE).lyrics(EVENTS), bass]));
    assert_eq!(score.parts[1].words(), "Sol");
}

#[test]
fn two_voices_on_a_track_are_two_parts() {
    let women = track("")
        .notes("G4+E4 G4 A4+F4 r B4+G4")
        .note(3.0, 1.0, 72)
        .note(3.0, 0.5, 64)
        .note(3.5, 0.5, 65);
    let men = track("").channel(1).notes("C4+C3 B3+G2 C4+F3 G3+C3 D4+G2");
    let score = read(midi(&[women.rhythm("C4 C4 C4 C4 C4").lyrics("La |lu|na |se |va "), men]));
    assert_eq!(voices(&score), ["soprano", "alto", "tenor", "bass"]);
    let wanted: [&[u8]; 4] = [
        &[67, 67, 69, 72, 71],
        &[64, 67, 65, 64, 65, 67],
        &[60, 59, 60, 55, 62],
        &[48, 43, 53, 48, 43],
    ];
    assert_eq!(score.parts.iter().map(keys).collect::<Vec<_>>(), wanted);
    assert!(score.parts.iter().all(|part| part.words() == "La luna se va"));
}

#[test]
fn a_divided_chord_gives_a_second_whole_line() {
    let score =
        read(midi(&[track("Soprano").notes(&TUNE.replace("A4:2", "A4+F4:2")).lyrics(EVENTS)]));
    assert_eq!(underlays(&score), [SUNG; 2]);
    assert_eq!((&*score.parts[1].name, keys(&score.parts[1]).pop()), ("Soprano 2", Some(65)));
}

#[test]
fn instruments_are_not_sung_even_in_the_rhythm_of_the_words() {
    let doubling =
        |name, channel, program| track(name).channel(channel).program(program).notes(&on("C3"));
    let tune = track("Soprano").program(52).notes(TUNE).lyrics(EVENTS);
    let score = read(midi(&[
        tune,
        piano(),
        doubling("Bassoon", 1, 70),
        doubling("", 2, 42),
        doubling("Bass", 3, 52),
    ]));
    assert_eq!(voices(&score), ["soprano", "bass"]);
    assert_eq!(score.unsung, ["Piano", "Bassoon", "Track 4"]);
}

#[test]
fn with_no_words_the_pitched_parts_sing_ah() {
    let score = read(midi(&[
        track("Flute").notes(TUNE),
        track("Cello").channel(1).notes(&on("C3")),
        drums(),
    ]));
    assert_eq!(voices(&score), ["soprano", "bass"]);
    assert!(
        score
            .parts
            .iter()
            .flat_map(|part| &part.notes)
            .all(|note| note.lyric == Lyric::Sing(Syllable::AH))
    );
}

#[test]
fn a_voice_type_comes_from_a_clear_name_or_else_from_the_range() {
    let cast = |names: [&str; 4]| {
        let lines = names.iter().zip(["C3", "A4", "A3", "E4"]).zip(0..);
        let score = read(midi(
            &lines
                .map(|((name, key), n)| track(name).channel(n).notes(&on(key)))
                .collect::<Vec<_>>(),
        ));
        score.parts.iter().map(|part| (part.section.name(), part.notes[0].key)).collect::<Vec<_>>()
    };
    for names in [
        ["Bajo", "Tiple", "Tenore", "Contralto"],
        ["", "", "", ""],
        ["x", "Staff 9", "Gruppe", "声"],
    ] {
        assert_eq!(cast(names), [("soprano", 69), ("alto", 64), ("tenor", 57), ("bass", 48)]);
    }
    assert_eq!(
        cast(["B", "Alto", "Baritone", "T1"]),
        [("alto", 69), ("tenor", 64), ("bass", 57), ("bass", 48)]
    );
}

fn karaoke() -> Vec<u8> {
    let high = "G6+G5 A6+A5:.5 B6+B5:.5 C7+C6:2 B6+B5 A6+A5:.5 G6+G5:.5 A6+A5:2";
    let words = track("")
        .meta(0.0, 1, "@KMIDI KARAOKE FILE")
        .rhythm(&format!("r:4 {TUNE}"))
        .texts(1, EVENTS);
    let bass = track("Bass").channel(2).program(33).notes("r:4").notes(&on("C2"));
    let pad = track("").channel(3).program(52).notes("E4:4 E4:4 F4:4");
    midi(&[
        words,
        drums(),
        bass,
        pad,
        piano(),
        track("").program(73).notes("C6 D6 E6 F6").notes(high),
    ])
}

#[test]
fn a_karaoke_tune_is_found_and_folded_into_a_voices_range() {
    let score = read(karaoke());
    assert_eq!(underlays(&score), [SUNG]);
    assert_eq!(keys(&score.parts[0]), [67, 69, 71, 72, 71, 69, 67, 69]);
    assert_warns(&score, "moved by octaves");
}

#[test]
fn a_hymn_with_karaoke_headers_and_remarks_is_still_a_choir() {
    let remark = |track: Track| {
        track.meta(0.0, 1, "note track").meta(0.0, 1, " key signature").meta(
            0.002,
            0x58,
            [4, 2, 24, 8],
        )
    };
    let tune =
        remark(track("")).meta(0.0, 1, "@KMIDI KARAOKE FILE").meta(2.0, 1, " time signature");
    let score = read(midi(&[
        tune.notes(TUNE).texts(1, EVENTS),
        remark(track("").channel(1)).notes(&on("C3")),
    ]));
    assert_eq!((underlays(&score), score.warnings), (vec![SUNG.to_owned(); 2], vec![]));
    assert_eq!(score.timeline.bar_at(score.parts[0].notes[1].start).number, 1);
}

#[test]
fn an_unnamed_keyboard_that_plays_the_hymn_is_not_sung() {
    let (right, left) =
        (track("").channel(2).notes(&on("C4+E4+G4")), track("").channel(3).notes(&on("C3")));
    let score = read(midi(&[
        track(":a").notes(TUNE).lyrics(EVENTS),
        track(":b").channel(1).notes(&on("E4")),
        right,
        left,
    ]));
    assert_eq!(voices(&score), ["soprano", "alto"]);
}

#[test]
fn a_chosen_voice_type_takes_the_karaoke_tune_into_its_own_range() {
    let sections = vec![("soprano".into(), Section::Bass)];
    let score = read_with(karaoke(), Options { sections, ..Options::default() });
    assert_eq!((voices(&score), score.parts[0].notes[0].key), (vec!["bass"], 43));
}

#[test]
fn a_part_may_be_picked_even_if_it_is_an_instrument() {
    let cello = track("Cello").channel(2).notes(&on("C3"));
    let file = midi(&[
        track("S").notes(TUNE).lyrics(EVENTS),
        track("A").channel(1).notes(&on("E4")),
        cello,
    ]);
    let only =
        |name: &str| try_read(&file, &Options { parts: vec![name.into()], ..Options::default() });
    for (name, key) in [("a", 64), ("Alto", 64), ("CELLO", 48)] {
        let score = only(name).unwrap();
        assert_eq!((underlays(&score), score.parts[0].notes[0].key), (vec![SUNG.to_owned()], key));
    }
    assert_eq!(
        only("Tenor").unwrap_err().to_string(),
        "there is no part \"Tenor\"; the parts are S, A, Cello"
    );
}
