//! The sheet of a score's words, and other corrections.

use cantoria_score::{Options, Score, TypedWords};

use crate::files::xml::*;
use crate::files::*;
use crate::{case, verses, words_of};

fn with_sheet(file: &[u8], sheet: String, options: Options) -> Score {
    read_with(file, Options { words: vec![TypedWords { part: None, text: sheet }], ..options })
}

#[test]
fn given_back_whole_it_changes_no_sound_and_adds_no_warning() {
    let odd = ["The heaven and pow- er,- ful [m] _ de‿a Cho- rus to- day A 2nd _ l' a- mor"];
    let mut files = vec![solo(&[sung(&"G4 A4 r ".repeat(10), &odd)]).into_bytes()];
    files.push(include_bytes!("../../../assets/demo/demo.mid").to_vec());
    for folder in ["repertoire", "notation"] {
        let path = format!("{}/tests/cases/{folder}", env!("CARGO_MANIFEST_DIR"));
        let entries = std::fs::read_dir(path).unwrap();
        files.extend(entries.map(|entry| std::fs::read(entry.unwrap().path()).unwrap()));
    }
    for file in files {
        let before = read_with(&file, verses("all"));
        let after = with_sheet(&file, before.words_sheet(), verses("all"));
        assert_eq!(before.song(), after.song(), "{}", before.words_sheet());
        assert_eq!(before.warnings, after.warnings);
    }
}

#[test]
fn one_word_in_one_place_is_mended() {
    let file = case("repertoire/verse-only-on-top-staff");
    let sheet = read(&file).words_sheet();
    assert!(
        sheet.contains("# Part: Alto\n# bar 1\n[language=en] Praise the Lord of all"),
        "{sheet}"
    );
    let mended =
        words_of(&with_sheet(&file, sheet.replacen("Lord", "King", 1), Options::default()));
    assert!(mended[0].starts_with("Praise the King") && mended[1].starts_with("Praise the Lord"));
}

#[test]
fn a_sheet_of_some_verses_or_bars_leaves_the_others_their_words() {
    let file = case("repertoire/hymn-verses");
    let mended = |options| {
        let sheet = read_with(&file, options).words_sheet().replace("all things", "our days");
        with_sheet(&file, sheet, verses("all")).parts[0].words()
    };
    let whole = "Praise the Lord of our days Sing to God above us";
    assert_eq!(mended(Options::default()), whole);
    assert_eq!(mended(Options { bars: Some(2..=2), ..Options::default() }), whole);
}

#[test]
fn a_syllable_too_many_and_an_unknown_part_are_pointed_out() {
    let file = case("repertoire/divisi");
    let sheet = read(&file).words_sheet();
    let edited = |from, to| with_sheet(&file, sheet.replacen(from, to, 1), Options::default());
    assert_warns(&edited("Son", "Saviour"), "Soprano 1 has 21 notes for 22 syllables");
    assert_warns(&edited("Soprano 2", "Sopran"), "there is no part \"Sopran\"");
}

#[test]
fn a_correction_that_matches_no_word_is_warned_of() {
    let mut options = Options::default();
    options.reading.corrections = ["LORD=l a d", "lard=l a d"].map(|c| c.parse().unwrap()).into();
    let score = read_with(case("repertoire/cornet"), options);
    assert_eq!(score.warnings.len(), 1);
    assert_warns(&score, "--say changes nothing: \"lard\"");
}
