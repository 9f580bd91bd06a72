//! One word's letters, without the case, punctuation and encoding that do not change its sound.

use std::ops::Range;

use tinyvec::ArrayVec;

use crate::text::tokens::is_apostrophe;
use crate::word::cyrillic::latin;
use crate::word::folding::{Folded, fold, is_church_sign};
pub(crate) use crate::word::folding::{Mark, letter_count, offset_of_letter};

/// A set of the boundaries around a word's letters. Boundary `n` is just before letter `n`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Boundaries(u64);

impl Boundaries {
    pub fn insert(&mut self, at: usize) {
        self.0 |= 1 << at.min(63);
    }

    pub fn has(self, at: usize) -> bool {
        at < 64 && self.0 >> at & 1 == 1
    }

    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn iter(self) -> impl Iterator<Item = usize> {
        (0..64 - self.0.leading_zeros() as usize).filter(move |&at| self.has(at))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spelling {
    letters: [u8; Self::CAPACITY],
    marks: [Mark; Self::CAPACITY],
    len: usize,
    /// Each Cyrillic letter, counted from а, with the index of the letters that transliterate it.
    cyrillic: ArrayVec<[(u8, u8); Self::CAPACITY]>,
    pub apostrophes: Boundaries,
    /// Where each written syllable starts; empty if the word is to be divided automatically.
    pub cuts: Boundaries,
    /// More of the word is still to come, as when a host sends it a syllable at a time.
    pub unfinished: bool,
    /// It follows a word such as "the" or "our".
    pub after_determiner: bool,
    /// Its marks come from a word list, so their absence means something too.
    pub listed: bool,
    /// Its first letter is a capital.
    pub capital: bool,
    /// It has a letter or a mark that only church books use.
    pub has_church_sign: bool,
    /// The first letter of the written syllable that the music clearly accents.
    pub strong_syllable: Option<u8>,
}

impl Default for Spelling {
    fn default() -> Self {
        Self {
            letters: [0; Self::CAPACITY],
            marks: [Mark::None; Self::CAPACITY],
            len: 0,
            cyrillic: ArrayVec::new(),
            apostrophes: Boundaries::default(),
            cuts: Boundaries::default(),
            unfinished: false,
            after_determiner: false,
            listed: false,
            capital: false,
            has_church_sign: false,
            strong_syllable: None,
        }
    }
}

impl Spelling {
    /// The most letters in a word. Further ones are dropped.
    pub const CAPACITY: usize = 60;

    pub fn of(text: &str) -> Self {
        let mut word = Self::default();
        text.chars().for_each(|sign| word.push(sign));
        word
    }

    /// Adds a written syllable.
    pub fn push_syllable(&mut self, text: &str) {
        self.cuts.insert(self.len);
        text.chars().for_each(|sign| self.push(sign));
    }

    fn push(&mut self, sign: char) {
        if is_apostrophe(sign) {
            self.apostrophes.insert(self.len);
            return;
        }
        self.capital |= self.len == 0 && sign.is_uppercase();
        self.has_church_sign |= is_church_sign(sign);
        fold(sign, |folded| match folded {
            Folded::Letter(letter) => self.push_letter(letter),
            Folded::Cyrillic(letter) if self.len + latin(letter).len() <= Self::CAPACITY => {
                self.cyrillic.try_push(((letter as u32 - 'а' as u32) as u8, self.len as u8));
                latin(letter).bytes().for_each(|letter| self.push_letter(letter));
            }
            Folded::Mark(mark) if self.len > 0 => self.marks[self.len - 1] = mark,
            _ => {}
        });
    }

    fn push_letter(&mut self, letter: u8) {
        if self.len < Self::CAPACITY {
            self.letters[self.len] = letter;
            self.len += 1;
        }
    }

    pub fn is_cyrillic(&self) -> bool {
        !self.cyrillic.is_empty()
    }

    /// Each Cyrillic letter, with the index at which its transliteration starts.
    pub fn cyrillic(&self) -> impl Iterator<Item = (char, usize)> + '_ {
        let sign = |letter: u8| char::from_u32('а' as u32 + u32::from(letter));
        self.cyrillic.iter().filter_map(move |&(letter, at)| Some((sign(letter)?, at.into())))
    }

    pub fn set_letter(&mut self, index: usize, letter: u8) {
        self.letters[index] = letter;
    }

    /// The word without some letters, which must lie inside one written syllable.
    pub fn without(&self, gap: Range<usize>) -> Self {
        let moved = |at: usize| if at >= gap.end { at - gap.len() } else { at.min(gap.start) };
        let moved_all =
            |set: Boundaries| Boundaries(set.iter().fold(0, |all, at| all | 1 << moved(at)));
        let (cuts, apostrophes) = (moved_all(self.cuts), moved_all(self.apostrophes));
        let mut rest = Self { len: self.len - gap.len(), cuts, apostrophes, ..*self };
        rest.letters.copy_within(gap.end.., gap.start);
        rest.marks.copy_within(gap.end.., gap.start);
        rest.cyrillic.retain(|letter| !gap.contains(&letter.1.into()));
        rest.cyrillic.iter_mut().for_each(|letter| letter.1 = moved(letter.1.into()) as u8);
        rest
    }

    /// The letters are lower-case ASCII. Cyrillic ones are transliterated.
    pub fn letters(&self) -> &[u8] {
        &self.letters[..self.len]
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The letter at an index, or 0 outside the word.
    pub fn at(&self, index: usize) -> u8 {
        self.letters().get(index).copied().unwrap_or(0)
    }

    /// The letter before an index, or 0 at the start.
    pub fn before(&self, index: usize) -> u8 {
        self.at(index.wrapping_sub(1))
    }

    pub fn mark(&self, index: usize) -> Mark {
        self.marks.get(index).copied().unwrap_or_default()
    }

    pub fn set_mark(&mut self, index: usize, mark: Mark) {
        self.marks.get_mut(index).into_iter().for_each(|at| *at = mark);
    }

    /// The letters from an index on, as a word of their own.
    pub fn after(&self, index: usize) -> Self {
        let mut rest =
            Self { len: self.len - index, unfinished: self.unfinished, ..Self::default() };
        rest.letters[..rest.len].copy_from_slice(&self.letters[index..self.len]);
        rest.marks[..rest.len].copy_from_slice(&self.marks[index..self.len]);
        rest
    }

    pub fn is_accented(&self, index: usize) -> bool {
        matches!(self.mark(index), Mark::Acute | Mark::Grave | Mark::Circumflex)
    }

    pub fn is_one_of(&self, index: usize, letters: &str) -> bool {
        letters.as_bytes().contains(&self.at(index))
    }

    pub fn is_vowel(&self, index: usize) -> bool {
        self.is_one_of(index, "aeiou")
    }

    /// Whether a written syllable starts here with the vowel that ended the one before.
    pub fn repeats_vowel(&self, index: usize) -> bool {
        self.cuts.has(index) && self.is_vowel(index) && self.at(index) == self.before(index)
    }

    /// Whether these letters stand at an index.
    pub fn has(&self, index: usize, letters: &str) -> bool {
        self.letters().get(index..).is_some_and(|rest| rest.starts_with(letters.as_bytes()))
    }

    /// Whether it is one of the words in a list with spaces between them.
    pub fn is_in(&self, list: &str) -> bool {
        list.split_ascii_whitespace().any(|word| word.as_bytes() == self.letters())
    }

    /// The letters and marks alone, to compare words by.
    pub fn key(&self) -> (Vec<u8>, Vec<u8>) {
        let marks = self.marks[..self.len].iter().map(|&mark| mark as u8);
        (self.letters().to_vec(), marks.chain(self.cyrillic.iter().map(|it| it.0)).collect())
    }
}
