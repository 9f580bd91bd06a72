//! How likely a word is to belong to a language.

use crate::language::Language;
use crate::word::lexicon::Nats;
use crate::word::spelling::{Mark, Spelling};

/// The cost of a word that is in no list.
const UNLISTED: Nats = 2.8;
/// The lists are short, so real words surprise their letter counts more than they should.
const TRUST: f32 = 0.82;
/// The costs of a mark and of an apostrophe that the language does not use.
const FOREIGN_MARK: Nats = 6.0;
const FOREIGN_APOSTROPHE: Nats = 5.0;
/// The cost of each letter of an alphabet that the language lacks, and of a transliterated word.
const FOREIGN_ALPHABET: Nats = 20.0;
const TRANSLITERATED: Nats = 1.0;
/// The costs of a listed word and of another one that has run into the next.
const USUAL_ELISION: Nats = 4.5;
const OTHER_ELISION: Nats = 5.0;

/// The surprise of a word that the language is known to have.
pub(crate) fn known(word: &Spelling, language: Language) -> Option<Nats> {
    let vocabulary = &language.record().vocabulary;
    (vocabulary.known)(vocabulary.lexicon, word)
}

/// The surprise of meeting a word in a language.
pub(crate) fn surprise(word: &Spelling, language: Language) -> Nats {
    surprise_with(word, language, 0.0)
}

/// The surprise of a word, with something more to pay if it is not a known one.
pub(crate) fn surprise_with(word: &Spelling, language: Language, if_unknown: Nats) -> Nats {
    let vocabulary = &language.record().vocabulary;
    match (word.is_cyrillic(), vocabulary.is_cyrillic) {
        (true, false) => FOREIGN_ALPHABET * (1 + word.len()) as f32,
        (false, true) => TRANSLITERATED + of_letters(word, language, if_unknown),
        _ => (vocabulary.foreign_form)(word) + of_letters(word, language, if_unknown),
    }
}

fn of_letters(word: &Spelling, language: Language, if_unknown: Nats) -> Nats {
    let vocabulary = &language.record().vocabulary;
    let (lexicon, elided_words) = (vocabulary.lexicon, vocabulary.elided_words);
    let joint = word.apostrophes.iter().find(|&at| at > 0 && at < word.len());
    if let Some(joint) = joint.filter(|&at| !elided_words.is_empty() && word.is_vowel(at)) {
        let elided = &word.letters()[..joint];
        let first = match elided_words.split(' ').any(|usual| usual.as_bytes() == elided) {
            true => USUAL_ELISION,
            false => OTHER_ELISION + lexicon.spelling(elided, 0, false),
        };
        return first + surprise_with(&word.after(joint), language, if_unknown);
    }
    let spelt =
        if_unknown + UNLISTED + TRUST * lexicon.spelling(word.letters(), 0, !word.unfinished);
    let listed = if word.unfinished { None } else { known(word, language) };
    let marks = (0..word.len()).map(|at| match word.mark(at) {
        Mark::None => 0.0,
        mark => (vocabulary.mark)(word.at(at), mark).unwrap_or(FOREIGN_MARK),
    });
    let is_foreign = joint.is_some() && !vocabulary.has_apostrophes;
    let apostrophe = if is_foreign { FOREIGN_APOSTROPHE } else { 0.0 };
    listed.map_or(spelt, |listed| listed.min(spelt)) + marks.sum::<Nats>() + apostrophe
}
