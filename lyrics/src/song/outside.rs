//! A language that has no rules here, and is pronounced by another program.

use std::collections::HashMap;
use std::fmt;

use unicode_normalization::char::is_combining_mark;

use crate::song::draft::Fragment;
use crate::syllables::nearest;
use crate::text::tokens::is_apostrophe;
use crate::word::sounds::Sounds;

/// Gives each word's IPA in the language with some code, with an underscore between its sounds.
pub type Transcribe = fn(code: &str, words: &[String]) -> Result<Vec<String>, String>;

#[derive(Clone)]
pub struct OutsideLanguage {
    pub code: String,
    pub transcribe: Transcribe,
}

impl OutsideLanguage {
    /// Our nearest sounds for each of some words, which are asked for all at once.
    pub(super) fn sounds(&self, mut words: Vec<String>) -> Result<HashMap<String, Sounds>, String> {
        words.sort();
        words.dedup();
        let ipa = (self.transcribe)(&self.code, &words)?;
        Ok(words.into_iter().zip(ipa.iter().map(|ipa| nearest::sounds(ipa))).collect())
    }
}

/// A word as the program is asked for it: whole, and without the punctuation around it.
pub(super) fn bare_word(fragments: &[&Fragment]) -> String {
    let signs = fragments.iter().flat_map(|fragment| fragment.text.chars());
    let is_kept = |&sign: &char| {
        sign.is_alphanumeric() || is_combining_mark(sign) || is_apostrophe(sign) || sign == '&'
    };
    signs.filter(is_kept).flat_map(char::to_lowercase).collect()
}

impl PartialEq for OutsideLanguage {
    fn eq(&self, other: &Self) -> bool {
        self.code == other.code
    }
}

impl Eq for OutsideLanguage {}

impl fmt::Debug for OutsideLanguage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.code)
    }
}
