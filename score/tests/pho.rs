//! MBROLA's `.pho` files, read and written.

mod files;

use cantoria_dsp::{Lyric, Phoneme};
use cantoria_score::PhoFile;
use files::midi::{midi, track};
use files::*;

const SPEECH: &str =
    "; pero\n_ 100\np 80\ne 120 0 110 100 220 ; rising\nr 40\no 160 50 220\n_ 500\n";

#[test]
fn each_phoneme_keeps_its_own_length_and_the_pitch_its_curve() {
    let score = read(SPEECH);
    assert_eq!(times(&score), [(0.1, 0.18), (0.18, 0.3), (0.3, 0.34), (0.34, 0.5)]);
    let line = score.song().lines.remove(0);
    assert_eq!(line.notes[2].lyric, Lyric::Exact(Phoneme::Tap));
    let key = |seconds| (line.notes[1].key + line.bend.at(seconds)).round();
    assert_eq!([0.1, 0.24, 0.3, 0.5].map(key), [45.0, 51.0, 57.0, 57.0]);
}

#[test]
fn every_spanish_symbol_is_known() {
    let symbols = "p b t d k g tS jj w f T s x m n J l L r rr i e a o u";
    let score =
        read(symbols.split(' ').map(|symbol| format!("{symbol} 50 0 200\n")).collect::<String>());
    assert_eq!(score.parts[0].phonemes().collect::<String>(), "pbtdkɡtʃʝwfθsxmnɲlʎɾrieaou");
    assert_eq!((score.parts[0].notes.len(), score.warnings), (25, vec![]));
}

#[test]
fn line_endings_tabs_and_brackets_change_nothing() {
    let utf16: Vec<u8> =
        format!("\u{feff}{SPEECH}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read(utf16), read(SPEECH));
    for (plain, odd) in [
        ("\n", "\r\n"),
        ("\n", "\r"),
        (" ", "\t"),
        ("0 110 100 220", "(0,110) (100, 220)"),
        ("0 110 100 220", "0,110 100,220"),
        ("0 110 100 220", "0, 110, 100, 220"),
        (" ", ","),
        ("\n", "\n\n#\n"),
    ] {
        assert_eq!(read(SPEECH.replace(plain, odd)), read(SPEECH), "{odd:?}");
    }
}

#[test]
fn a_decimal_comma_is_read_as_a_point() {
    for text in ["a 120.5\n", "a 120 0 110.5 100 98.75\n", ";; T=1.5\na 120 12.5 110.25\n"] {
        assert_eq!(read(text.replace('.', ",")), read(text), "{text}");
    }
    assert_eq!(times(&read("a 130,0 50 110\n")), [(0.0, 0.13)]);
}

#[test]
fn an_unknown_phoneme_is_silent_and_named() {
    let score = read(SPEECH.replace("r 40", "q 40"));
    assert_eq!(starts(&score), [0.1, 0.18, 0.34]);
    assert_warns(&score, "line 5: \"q\" is not a SAMPA phoneme");
}

#[test]
fn the_flush_sign_may_be_renamed() {
    let renamed = read(format!(";; FLUSH !\n{}", SPEECH.replace("r 40", "!\nr 40")));
    assert_eq!(renamed, read(SPEECH));
}

#[test]
fn the_symbols_of_other_voices_are_known() {
    let score = read("r= 90 0 200\na~ 90\nO1 90\nng 90\nk_h 90\ni: 90\n");
    assert_eq!(score.parts[0].phonemes().collect::<String>(), "ɜɑ̃ɔŋki");
}

#[test]
fn a_written_part_has_its_vowels_on_the_beat() {
    let tune = track("Tenor").notes("r A3 A3 E4 r A3").lyrics("Pe|rros |.|ya ");
    let PhoFile { text, lead_in, .. } = read(midi(&[tune])).to_pho(0);
    let symbols: Vec<_> = text.lines().skip(1).filter_map(|line| line.split(' ').next()).collect();
    assert_eq!((symbols, lead_in), (vec!["_", "p", "e", "rr", "o", "s", "_", "jj", "a", "_"], 0.0));
    let again = read(&text);
    // As in the choir, the mouth opens just before the beat.
    assert_eq!([1, 3, 6].map(|vowel| starts(&again)[vowel]), [0.99, 1.99, 4.99]);
    let line = again.song().lines.remove(0);
    assert_eq!(
        [2.5, 3.5].map(|seconds| (line.notes[0].key + line.bend.at(seconds)).round()),
        [57.0, 64.0]
    );
}

#[test]
fn speech_is_written_back_as_it_was_read() {
    assert_eq!(times(&read(read(SPEECH).to_pho(0).text)), times(&read(SPEECH)));
}
