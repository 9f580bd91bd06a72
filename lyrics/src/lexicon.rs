//! The common words of each language, from `data/`, and how likely any word is to belong to it.

use crate::{
    Language, english, german,
    spelling::{Mark, Spelling},
};

/// Surprise: minus the natural logarithm of a chance.
pub(crate) type Nats = f32;

/// What it costs to be a word that is in no list.
const UNLISTED: Nats = 2.8;
/// The lists are short, so real words surprise their letter counts more than they should.
const TRUST: f32 = 0.82;

/// The Italian words that most often lose their vowel to the next.
const ELIDED: &str = "l d ch s m t c n v un all dell nell sull dall quell quest gl com ov senz";

#[derive(Debug)]
pub(crate) struct Word {
    /// Its plain letters.
    pub key: &'static str,
    /// With the marks that its list gives it.
    pub written: &'static str,
    rarity: u8,
}

impl Word {
    pub fn surprise(&self) -> Nats {
        [4.0, 6.3, 7.8, 9.0][usize::from(self.rarity).min(3)]
    }

    /// Articles, prepositions and their like.
    pub fn is_commonest(&self) -> bool {
        self.rarity == 0
    }
}

pub(crate) struct Lexicon {
    words: &'static [Word],
    letter_costs: &'static [u8; 27 * 27 * 27],
}

macro_rules! lexicon {
    ($code:literal) => {
        Lexicon {
            words: include!(concat!(env!("OUT_DIR"), "/", $code, "-words.rs")),
            letter_costs: include_bytes!(concat!(env!("OUT_DIR"), "/", $code, "-letters.bin")),
        }
    };
}

static SPANISH: Lexicon = lexicon!("es");
pub(crate) static LATIN: Lexicon = lexicon!("la");
pub(crate) static ITALIAN: Lexicon = lexicon!("it");
static ENGLISH: Lexicon = lexicon!("en");
pub(crate) static GERMAN: Lexicon = lexicon!("de");

impl Lexicon {
    fn of(language: Language) -> &'static Self {
        match language {
            Language::Spanish | Language::AmericanSpanish => &SPANISH,
            Language::Latin => &LATIN,
            Language::Italian => &ITALIAN,
            Language::English => &ENGLISH,
            Language::German => &GERMAN,
        }
    }

    /// In order of their letters, and the commonest first where those are the same.
    pub fn starting_with(&self, letters: &[u8]) -> impl Iterator<Item = &'static Word> {
        let first = self.words.partition_point(|word| word.key.as_bytes() < letters);
        self.words[first..].iter().take_while(move |word| word.key.as_bytes().starts_with(letters))
    }

    pub fn all(&self, letters: &[u8]) -> impl Iterator<Item = &'static Word> {
        self.starting_with(letters).take_while(move |word| word.key.len() == letters.len())
    }

    pub fn find(&self, letters: &[u8]) -> Option<&'static Word> {
        self.all(letters).next()
    }

    /// The surprise of the letters from an index on, and of the word's end if it has one.
    fn spelling(&self, letters: &[u8], from: usize, ends: bool) -> Nats {
        let signs = letters.iter().map(|letter| usize::from(letter - b'a') + 1);
        let mut context = 0;
        let costs = signs.chain(ends.then_some(0)).map(|sign| {
            context = context % (27 * 27) * 27 + sign;
            f32::from(self.letter_costs[context]) / 16.0
        });
        costs.enumerate().filter(|&(index, _)| index >= from).map(|(_, cost)| cost).sum()
    }

    /// A listed word, or one that differs from a listed word only in its ending.
    fn inflected(&self, letters: &[u8]) -> Option<Nats> {
        let by_stem = |stem: usize| {
            let relatives = self.starting_with(&letters[..stem]);
            let nearest = relatives.filter(|word| word.key.len() <= stem + 2).map(Word::surprise);
            Some(nearest.reduce(f32::min)? + 2.5 + self.spelling(letters, stem, true))
        };
        let stems = letters.len().saturating_sub(3).max(4)..=letters.len();
        let exact = self.find(letters).map(Word::surprise);
        exact.or_else(|| stems.filter_map(by_stem).reduce(f32::min))
    }
}

/// The surprise of a word that the language is known to have.
pub(crate) fn known(word: &Spelling, language: Language) -> Option<Nats> {
    match language {
        Language::English => english::surprise(word),
        Language::German => german::surprise(word),
        _ => Lexicon::of(language).inflected(word.letters()),
    }
}

/// The surprise of meeting a word in a language.
pub(crate) fn surprise(word: &Spelling, language: Language) -> Nats {
    surprise_with(word, language, 0.0)
}

/// The same, with something more to pay if the word is not a known one.
pub(crate) fn surprise_with(word: &Spelling, language: Language, if_unknown: Nats) -> Nats {
    // Italian runs an article into the next word: "l'amor".
    let joint = word.apostrophes.iter().find(|&place| place > 0 && place < word.len());
    if let Some(joint) = joint.filter(|&at| language == Language::Italian && word.is_vowel(at)) {
        let elided = &word.letters()[..joint];
        let is_usual = ELIDED.split_ascii_whitespace().any(|usual| usual.as_bytes() == elided);
        let article = if is_usual { 4.5 } else { 5.0 + ITALIAN.spelling(elided, 0, false) };
        return article + surprise_with(&word.after(joint), language, if_unknown);
    }
    let spelt = if_unknown
        + UNLISTED
        + TRUST * Lexicon::of(language).spelling(word.letters(), 0, !word.unfinished);
    let listed = if word.unfinished { None } else { known(word, language) };
    let marks = (0..word.len()).map(|at| mark_surprise(word.at(at), word.mark(at), language));
    let elides = matches!(language, Language::English | Language::German | Language::Italian);
    let apostrophe = if joint.is_some() && !elides { 5.0 } else { 0.0 };
    listed.map_or(spelt, |listed| listed.min(spelt)) + marks.sum::<Nats>() + apostrophe
}

fn mark_surprise(letter: u8, mark: Mark, language: Language) -> Nats {
    use Language::*;
    match (mark, language) {
        (Mark::None, _) | (Mark::Diaeresis | Mark::Sharp, German) | (Mark::Grave, Italian) => 0.0,
        (Mark::Acute | Mark::Tilde, Spanish | AmericanSpanish) => 0.0,
        (Mark::Acute, Italian) | (Mark::Diaeresis, Latin) | (Mark::Grave, English)
            if letter == b'e' =>
        {
            1.0
        }
        (Mark::Acute, Latin) => 1.0,
        _ => 6.0,
    }
}
