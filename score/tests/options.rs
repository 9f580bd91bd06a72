//! Typed words, tempo, transposition and ranges of bars.

mod files;

use cantoria_dsp::Lyric;
use cantoria_score::{Error, Options, TypedWords, decode_text};
use encoding_rs::{MACINTOSH, WINDOWS_1252};
use files::midi::{midi, track};
use files::*;

fn duet() -> Vec<u8> {
    let piano = track("Piano").channel(2).notes(&"C3+E3+G3:.5 ".repeat(10));
    midi(&[
        track("Soprano").notes("G4 A4 B4 C5 D5"),
        track("Bass").channel(1).notes("C3 F3 G3:.5 G2:.5 C3 G2"),
        piano,
    ])
}

fn typed(words: &[(Option<&str>, &str)]) -> Options {
    let words = words
        .iter()
        .map(|(part, text)| TypedWords { part: part.map(String::from), text: text.to_string() });
    Options { words: words.collect(), ..Options::default() }
}

#[test]
fn words_for_all_follow_the_part_that_they_fit() {
    let score = read_with(duet(), typed(&[(None, "La luna brilla")]));
    assert_eq!(underlays(&score), ["La lu- na bri- lla", "La lu- na _ bri- lla"]);
    assert_eq!(score.warnings, []);
}

#[test]
fn a_part_may_have_words_of_its_own() {
    let score = read_with(
        duet(),
        typed(&[(None, "La lu _ _ -na"), (Some("bass"), "El sol de~a-yer se va")]),
    );
    assert_eq!(underlays(&score), ["La lu- _ _ na", "El sol de‿a- yer se va"]);
}

#[test]
fn too_many_or_too_few_syllables_are_pointed_out() {
    let warns = |text, warning| {
        assert_warns(&read_with(duet(), typed(&[(Some("Soprano"), text)])), warning)
    };
    warns(
        "La luna\nbrilla de noche",
        "bar 2: Soprano has 5 notes for 8 syllables: the words from \"de\" in line 2",
    );
    warns("La luna", "bar 1: Soprano has 5 notes for 3 syllables: the words run out");
}

#[test]
fn a_file_of_words_may_have_any_common_encoding_and_line_ending() {
    let text = "El niño cantó\nla canción de María\n";
    for ending in ["\n", "\r\n", "\r"] {
        let saved = text.replace('\n', ending);
        let marked = format!("\u{feff}{saved}");
        let utf16 =
            |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        let legacy =
            [WINDOWS_1252, MACINTOSH].map(|encoding| encoding.encode(&saved).0.into_owned());
        for bytes in [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), marked.clone().into()]
            .iter()
            .chain(&legacy)
        {
            assert_eq!(decode_text(bytes), text);
        }
    }
}

#[test]
fn a_terminals_colours_are_not_words() {
    assert_eq!(decode_text(b"a \x1b[1;32mma\x1b[0m\x1b[K[r E d]"), "a ma[r E d]");
}

#[test]
fn tempo_and_transposition_move_every_note() {
    let score = read_with(
        duet(),
        Options { tempo_percent: Some(50.0), transpose_semitones: -2, ..Options::default() },
    );
    assert_eq!(
        (starts(&score), keys(&score.parts[0])),
        (vec![0.0, 2.0, 4.0, 6.0, 8.0], vec![65, 67, 69, 70, 72])
    );
    let too_high = Options { transpose_semitones: 60, ..Options::default() };
    assert_eq!(try_read(duet(), &too_high), Err(Error::Transposition(60)));
}

#[test]
fn a_range_of_bars_starts_at_zero_with_its_own_words_and_tempo() {
    let tune = track("Alto")
        .meter(0.0, 2, 4)
        .tempo(1.0, 120)
        .notes("E4 F4 G4 A4:2 G4")
        .lyrics("El |sol |.|se |va ");
    let bars = |bars| {
        try_read(
            midi(std::slice::from_ref(&tune)),
            &Options { bars: Some(bars), ..Options::default() },
        )
    };
    let score = bars(2..=2).unwrap();
    assert_eq!((times(&score), score.timeline.bar_at(0).number), (vec![(0.0, 0.5), (0.5, 1.0)], 2));
    assert!(
        matches!(score.parts[0].notes[0].lyric, Lyric::Sing(syllable) if syllable.to_string() == "ol")
    );
    assert_eq!(
        bars(7..=9).unwrap_err().to_string(),
        "nothing is sung in bars 7 to 9; the last bar is 3"
    );
}
