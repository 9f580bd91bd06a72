//! Rebuilds words from syllables that a file has left unmarked.

use crate::{Language, tokens::ends_in_punctuation};

/// For each syllable, whether a word ends with it.
pub fn word_ends(syllables: &[&str], _language: Option<Language>) -> Vec<bool> {
    let starts_word = |next: &&str| next.starts_with(char::is_uppercase);
    let ends = |i: usize| {
        ends_in_punctuation(syllables[i]) || syllables.get(i + 1).is_none_or(starts_word)
    };
    (0..syllables.len()).map(ends).collect()
}
