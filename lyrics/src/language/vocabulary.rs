//! What a language's words look like, for detection and for finding word breaks.

use crate::word::lexicon::{Lexicon, Nats};
use crate::word::spelling::{Mark, Spelling};

/// The cost of a cut that printers do not make inside a word, between a consonant and a vowel.
const ODD_CUT: Nats = 4.0;
/// The cost of each syllable of an unknown word.
pub(crate) const EACH_SYLLABLE: Nats = 2.0;

#[derive(Clone, Copy)]
pub(crate) struct Vocabulary {
    pub lexicon: &'static Lexicon,
    /// The surprise of a word, if the language is known to have it.
    pub known: fn(&Lexicon, &Spelling) -> Option<Nats>,
    /// The surprise of a mark on a letter, if the language uses it there.
    pub mark: fn(u8, Mark) -> Option<Nats>,
    /// What counts against a word for having a form that only a close relative of the language has.
    pub foreign_form: fn(&Spelling) -> Nats,
    /// An apostrophe inside a word is usual.
    pub has_apostrophes: bool,
    /// The words that most often lose their vowel and run into the next, as in "l'amor".
    pub elided_words: &'static str,
    /// How unlikely it is that a word was divided into these written syllables.
    pub division_cost: fn(&Spelling, &[&str]) -> Nats,
    /// The further cost of an unknown word with this many written syllables.
    pub unknown_cost: fn(&Spelling, usize) -> Nats,
    /// Languages of one group are easily taken for each other, so a line of one is never sought
    /// in a text in another.
    pub group: &'static str,
    /// Texts in other languages quote it, as carols quote Latin. It also wins a tie.
    pub is_liturgical: bool,
    /// The only passages that are sought in its texts are those in a liturgical language.
    pub quotes_only_liturgy: bool,
    /// It is written in Cyrillic, and only by transliteration in Latin letters.
    pub is_cyrillic: bool,
}

impl Vocabulary {
    /// These values suit a language that inflects the ends of its words and has no marks.
    pub const fn usual(lexicon: &'static Lexicon, group: &'static str) -> Self {
        Self {
            lexicon,
            known: |lexicon, word| lexicon.inflected(word.letters()),
            mark: |_, _| None,
            foreign_form: |_| 0.0,
            has_apostrophes: false,
            elided_words: "",
            division_cost: odd_cuts,
            unknown_cost: |word, syllables| {
                EACH_SYLLABLE * syllables.saturating_sub(3) as f32 + 0.1 * word.len() as f32
            },
            group,
            is_liturgical: false,
            quotes_only_liturgy: false,
            is_cyrillic: false,
        }
    }
}

fn odd_cuts(word: &Spelling, _: &[&str]) -> Nats {
    let is_odd = |&cut: &usize| {
        cut > 0
            && !word.is_one_of(cut - 1, "aeiouyh")
            && word.is_vowel(cut)
            && !word.apostrophes.has(cut)
    };
    ODD_CUT * word.cuts.iter().filter(is_odd).count() as f32
}
