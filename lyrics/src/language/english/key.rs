//! A spelling to look up, whose every sign knows the written letter that it stands for.

use std::ops::Range;

use tinyvec::ArrayVec;

use crate::word::spelling::Spelling;

/// Lower-case letters and apostrophes. Signs past its capacity are dropped.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Key {
    signs: ArrayVec<[u8; 72]>,
    letters: ArrayVec<[u8; 72]>,
}

impl Key {
    pub fn of(word: &Spelling) -> Self {
        let mut key = Self::default();
        for at in 0..=word.len() {
            if word.apostrophes.has(at) {
                key.push(b'\'', at);
            }
            if at < word.len() {
                key.push(word.at(at), at);
            }
        }
        key
    }

    fn push(&mut self, sign: u8, letter: usize) {
        self.signs.try_push(sign);
        self.letters.try_push(letter as u8);
    }

    pub fn signs(&self) -> &[u8] {
        &self.signs
    }

    pub fn len(&self) -> usize {
        self.signs.len()
    }

    /// The written letter for a sign, or the last one for a sign past the end.
    pub fn letter(&self, index: usize) -> usize {
        self.letters.get(index).or(self.letters.last()).map_or(0, |&letter| letter.into())
    }

    /// The same key with other signs in place of some.
    pub fn replaced(&self, range: Range<usize>, signs: &str) -> Self {
        let mut key = Self::default();
        (0..range.start).for_each(|index| key.push(self.signs[index], self.letter(index)));
        signs.bytes().for_each(|sign| key.push(sign, self.letter(range.start)));
        (range.end..self.len()).for_each(|index| key.push(self.signs[index], self.letter(index)));
        key
    }

    /// Without the signs for some written letters.
    pub fn without(&self, is_dropped: impl Fn(usize) -> bool) -> Self {
        let mut key = Self::default();
        for index in (0..self.len()).filter(|&index| !is_dropped(self.letter(index))) {
            key.push(self.signs[index], self.letter(index));
        }
        key
    }

    pub fn with(&self, ending: &str) -> Self {
        self.replaced(self.len()..self.len(), ending)
    }

    pub fn split_at(&self, index: usize) -> (Self, Self) {
        (self.replaced(index..self.len(), ""), self.replaced(0..index, ""))
    }

    pub fn position(&self, signs: &str) -> Option<usize> {
        self.signs.windows(signs.len()).position(|window| window == signs.as_bytes())
    }
}
