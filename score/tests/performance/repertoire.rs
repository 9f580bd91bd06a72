//! Habits of real choirs' scores, each in a small file.

use cantoria_lyrics::Language;
use cantoria_score::{Options, Score, TypedWords};

use crate::files::*;
use crate::{case, names, verses, words_of};

fn piece(name: &str, options: Options) -> Score {
    read_with(case(&format!("repertoire/{name}")), options)
}

fn plain(name: &str) -> Score {
    piece(name, Options::default())
}

#[test]
fn all_parts_sing_one_verse_wherever_it_is_printed() {
    let both = "Praise the Lord of all things Sing to God above us";
    assert_eq!(words_of(&plain("verse-only-on-top-staff")), [both; 2]);
    let score = plain("verse-per-staff");
    assert_eq!(score.parts.len(), 3);
    for words in words_of(&score) {
        let places = ["Praise the Lord", "Sing to God", "Bless his name"].map(|v| words.find(v));
        assert!(places[0] == Some(0) && places.is_sorted(), "{words}");
    }
}

#[test]
fn an_echo_refrain_is_the_same_in_every_verse() {
    let alto = piece("echo-refrain", Options { parts: vec!["Alto".into()], ..verses("2") });
    assert!(words_of(&alto)[0].ends_with("most high It is well with my soul Amen"), "{alto:?}");
}

#[test]
fn a_verse_in_bar_form_has_two_lines() {
    let [first, second] =
        ["Praise the Lord Sing to God all ye lands", "Thank him now Bless his name for ever"];
    assert_eq!(words_of(&plain("bar-form-verse")), [first]);
    assert_eq!(words_of(&piece("bar-form-verse", verses("2"))), [second]);
    assert_eq!(words_of(&piece("bar-form-verse", verses("all"))), [format!("{first} {second}")]);
}

#[test]
fn a_divided_section_has_two_whole_lines_and_answers_to_its_old_names() {
    let score = plain("divisi");
    assert_eq!(names(&score), ["Soprano 1", "Soprano 2"]);
    assert_eq!(underlay(&score.parts[0]), underlay(&score.parts[1]));
    let pairs = keys(&score.parts[0]).into_iter().zip(keys(&score.parts[1]));
    assert_eq!(pairs.filter(|(a, b)| a != b).collect::<Vec<_>>(), [(76, 72), (72, 69)]);
    assert_eq!(score.parts[1].former_name(), "Soprano divisi");
    let only =
        |name: &str| piece("divisi", Options { parts: vec![name.into()], ..Options::default() });
    assert_eq!(names(&only("Soprano divisi")), ["Soprano 2"]);
    assert_eq!(names(&only("Soprano")), ["Soprano 1", "Soprano 2"]);
}

#[test]
fn a_doubled_voice_is_sung_and_a_cornet_is_not() {
    assert_eq!(voices(&plain("colla-parte")), ["soprano", "alto", "tenor", "bass"]);
    let score = plain("cornet");
    assert_eq!((names(&score), &score.unsung[..]), (vec!["Soprano"], &["Cornet 1".to_owned()][..]));
    assert_eq!(score.accompaniment()[0].program, 56);
}

#[test]
fn typed_words_follow_the_slurs() {
    let words = vec![TypedWords { part: None, text: "Praise the Lord our God".into() }];
    let score = piece("slurs", Options { words, ..Options::default() });
    assert_eq!(
        (underlays(&score), score.warnings),
        (vec!["Praise _ the Lord our _ God".into()], vec![])
    );
}

#[test]
fn neither_a_burden_nor_a_descant_decides_the_language() {
    assert_eq!(plain("la-la").parts[0].language, Language::German);
    for score in [plain("descant-verse"), piece("descant-verse", verses("2"))] {
        assert_eq!(score.parts.last().unwrap().language, Language::English);
    }
}

#[test]
fn a_descant_waits_for_its_verse() {
    let first = plain("descant-verse");
    assert_eq!(names(&first), ["Soprano"]);
    assert_warns(&first, "Descant is silent in this verse");
    let all = piece("descant-verse", verses("all"));
    assert_eq!(words_of(&all)[0], "Alleluia amen");
    assert_eq!(all.parts[0].notes[0].start, all.parts[1].notes[6].start);
}

#[test]
fn a_hymn_is_sung_through_with_a_breath_between_its_verses() {
    let score = piece("hymn-verses", verses("all"));
    assert_eq!(words_of(&score), ["Praise the Lord of all things Sing to God above us"]);
    let notes = times(&score);
    assert!((0.5..1.0).contains(&(notes[6].0 - notes[5].1)), "{notes:?}");
    assert_eq!(score.warnings, []);
}

#[test]
fn a_solo_has_one_singer_and_the_piano_plays_through_the_rests() {
    let singers = |score: Score| score.song().lines.iter().map(|l| l.singers).collect::<Vec<_>>();
    assert_eq!(singers(plain("piano-solo")), [Some(1), None]);
    let options = Options { soloists: vec!["alto".into()], ..Options::default() };
    assert_eq!(singers(piece("piano-solo", options)), [Some(1); 2]);
    let piano = plain("piano-solo").accompaniment().remove(0);
    assert_eq!((&*piano.name, piano.notes.len()), ("Piano", 44));
}

#[test]
fn long_notes_with_no_tempo_do_not_crawl_except_in_an_old_project() {
    let seconds = |options| (piece("alla-breve", options).song().seconds() * 10.0).round() / 10.0;
    assert_eq!(seconds(Options::default()), 6.0);
    assert_eq!(seconds(Options { fixed_default_tempo: true, ..Options::default() }), 14.4);
    assert_eq!(seconds(Options { bpm: Some(40.0), ..Options::default() }), 9.0);
}

#[test]
fn a_translation_is_sung_when_its_number_or_its_language_is_asked_for() {
    assert!(words_of(&piece("translation", verses("all")))[0].ends_with("himmlischer Ruh"));
    for options in
        [verses("2"), Options { reading: Language::English.into(), ..Options::default() }]
    {
        let part = piece("translation", options).parts.remove(0);
        assert!(part.words().starts_with("Silent night") && part.language == Language::English);
    }
}

#[test]
fn a_part_that_comes_in_during_a_word_borrows_all_of_it() {
    let score = plain("bass-echo");
    assert_eq!(words_of(&score)[1], "Let earth rejoice and nature sing");
    assert_warns(&score, "bar 3: Bass: a borrowed word");
}
