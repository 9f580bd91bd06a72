use cantoria_lyrics::{Language, word_ends};

use crate::SONGS;

fn rebuilt(syllables: &str, language: Option<Language>) -> String {
    let syllables: Vec<&str> = syllables.split('|').collect();
    let ends = word_ends(&syllables, language);
    let joined =
        syllables.iter().zip(ends).map(|(text, end)| text.to_string() + if end { " " } else { "" });
    joined.collect::<String>().trim().to_owned()
}

#[test]
fn most_breaks_in_well_known_pieces_are_found() {
    for (language, song) in SONGS {
        let parts: Vec<&str> = song.split_inclusive(['-', ' ', '\n']).collect();
        let syllables: Vec<&str> =
            parts.iter().map(|part| part.trim_end_matches(['-', ' ', '\n', '\r'])).collect();
        let ends = word_ends(&syllables, None);
        let right =
            ends.iter().zip(&parts).filter(|(end, part)| **end != part.ends_with('-')).count();
        let percent = 100.0 * right as f64 / parts.len() as f64;
        println!("{language}: {percent:.1}% of {} joints", parts.len());
        assert!(percent > if language == Language::English { 99.0 } else { 90.0 }, "{language}");
    }
}

#[test]
fn english_syllables_do_not_run_into_shorter_words() {
    assert_eq!(
        rebuilt("come|to|me|a|gain|bless|ed|one", Some(Language::English)),
        "come to me again blessed one"
    );
}

#[test]
fn capitals_count_unless_all_letters_are_capitals() {
    assert_eq!(rebuilt("A|DES|TE|FI|DE|LES", None), "ADESTE FIDELES");
    assert_eq!(rebuilt("A|Men|to|day", Some(Language::English)), "A Men today");
}

#[test]
fn two_words_may_share_a_syllable() {
    assert_eq!(rebuilt("lin|da a|mi|ga", Some(Language::Spanish)), "linda amiga");
}
