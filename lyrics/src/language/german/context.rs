//! A morpheme with the word around it, as the rules for its letters see it.

use super::letters::{Letter, Letters};
use super::morphemes::Morpheme;

pub(super) struct Context<'a> {
    pub letters: &'a Letters,
    pub morpheme: Morpheme,
    pub next: Option<Morpheme>,
    pub unfinished: bool,
}

impl Context<'_> {
    /// The letter at an index, or a blank outside the morpheme.
    pub fn letter(&self, index: usize) -> Letter {
        if self.morpheme.range().contains(&index) {
            self.letters.get(index)
        } else {
            Letter::default()
        }
    }

    pub fn at(&self, index: usize) -> u8 {
        self.letter(index).plain
    }

    pub fn has(&self, index: usize, letters: &str) -> bool {
        letters.bytes().enumerate().all(|(step, letter)| self.at(index + step) == letter)
    }

    pub fn is_vowel(&self, index: usize) -> bool {
        self.at(index) != 0 && self.letters.is_vowel(index)
    }

    /// Whether the syllable that a consonant before this index would open has a vowel here.
    pub fn leads_to_vowel(&self, index: usize) -> bool {
        let joined = self.next.is_some_and(|next| !next.stands_apart());
        self.letters.is_vowel(index) && (index < self.morpheme.end || joined)
    }
}
