//! Words in scripts that cannot be read, which are sung as "ah".

use unicode_normalization::char::decompose_canonical;
use unicode_script::{Script, UnicodeScript};

use crate::text::tokens::is_letter;

const GREEK_VOWELS: &str = "αεηιουω";

/// The name of the script of most of a text's letters, unless that is Latin or Cyrillic.
pub(crate) fn foreign_script(text: &str) -> Option<&'static str> {
    if text.is_ascii() {
        return None;
    }
    let scripts = || text.chars().filter(|&sign| is_letter(sign)).map(|sign| sign.script());
    let is_foreign = |script: &Script| {
        !matches!(script, Script::Latin | Script::Cyrillic | Script::Common | Script::Inherited)
    };
    let latin = scripts().filter(|&script| script == Script::Latin).count();
    let first = scripts().find(is_foreign)?;
    (scripts().filter(is_foreign).count() >= latin).then(|| first.full_name())
}

/// The byte offsets at which the syllables of such a word roughly start, after the first.
pub(crate) fn syllable_starts(text: &str) -> Vec<usize> {
    let mut ends = Vec::new();
    let mut after_vowel = false;
    for (offset, sign) in text.char_indices().filter(|&(_, sign)| is_letter(sign)) {
        let mut vowel = false;
        decompose_canonical(sign, |part| {
            vowel |= part.to_lowercase().any(|lower| GREEK_VOWELS.contains(lower));
        });
        let script = sign.script();
        let syllabic =
            matches!(script, Script::Han | Script::Hiragana | Script::Katakana | Script::Hangul);
        if vowel && after_vowel {
            ends.pop();
        }
        if syllabic || vowel {
            ends.push(offset + sign.len_utf8());
        }
        after_vowel = vowel;
    }
    ends.pop();
    ends
}
