//! Old prints of Latin and Italian, in which u and v are one letter.

use crate::word::lexicon::Lexicon;
use crate::word::spelling::{Mark, Spelling};

/// The word with v for the consonant and u for the vowel: "aue" is "ave", and "vt" is "ut".
/// A v is also a consonant before one of the letters `after_v`.
pub(super) fn with_modern_u_and_v(
    written: &Spelling,
    lexicon: &Lexicon,
    after_v: &str,
) -> Spelling {
    let mut word = *written;
    if lexicon.find(word.letters()).is_some() {
        return word;
    }
    for at in 0..word.len() {
        let opens = word.is_one_of(at + 1, "aeiouy") || word.apostrophes.has(at + 1);
        let may_open = word.is_one_of(at + 1, after_v) || word.unfinished && at + 1 == word.len();
        match word.at(at) {
            b'v' if word.before(at) == b'q' || !opens && !may_open => word.set_letter(at, b'u'),
            b'u' if word.is_vowel(at + 1) && is_consonant(&word, at, lexicon) => {
                word.set_letter(at, b'v')
            }
            _ => {}
        }
    }
    word
}

fn is_consonant(word: &Spelling, at: usize, lexicon: &Lexicon) -> bool {
    if word.mark(at) != Mark::None
        || word.cuts.has(at + 1)
        || word.is_one_of(at.wrapping_sub(1), "qg")
    {
        return false;
    }
    let mut with_v = *word;
    with_v.set_letter(at, b'v');
    let is_known = |word: &Spelling| lexicon.inflected(word.letters()).is_some();
    // After an i, and in Italian's uo, the u is most often a vowel: "iuuenis", "uomo", "figliuolo".
    let is_doubtful = match at {
        0 => ["uom", "uop", "uov"].iter().any(|start| word.has(0, start)),
        _ => word.before(at) == b'i' && (at == 1 || word.has(at, "uol") || word.has(at, "uoc")),
    };
    let starts_syllable = at == 0 || word.is_vowel(at - 1) || word.cuts.has(at);
    starts_syllable && !is_doubtful
        || lexicon.find(with_v.letters()).is_some()
        || word.is_one_of(at.wrapping_sub(1), "lr") && is_known(&with_v) && !is_known(word)
}
