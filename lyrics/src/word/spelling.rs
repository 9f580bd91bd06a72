//! One word's letters, without the case, punctuation and encoding that do not change its sound.

use unicode_normalization::char::{decompose_compatible, is_combining_mark};

use crate::text::tokens::is_apostrophe;

/// What stands on a letter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mark {
    #[default]
    None,
    Acute,
    Grave,
    Circumflex,
    Diaeresis,
    Tilde,
    Cedilla,
    /// A word list puts it on a letter that has its other sound, such as a voiced z.
    Dot,
    /// Both letters of the ss that stands for ß have it.
    Sharp,
}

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
    pub apostrophes: Boundaries,
    /// Where each written syllable starts; empty if the word is to be divided automatically.
    pub cuts: Boundaries,
    /// More of the word is still to come, as when a host sends it a syllable at a time.
    pub unfinished: bool,
    /// It follows a word such as "the" or "our".
    pub after_determiner: bool,
    /// Its marks come from a word list, so their absence means something too.
    pub listed: bool,
}

impl Default for Spelling {
    fn default() -> Self {
        Self {
            letters: [0; Self::CAPACITY],
            marks: [Mark::None; Self::CAPACITY],
            len: 0,
            apostrophes: Boundaries::default(),
            cuts: Boundaries::default(),
            unfinished: false,
            after_determiner: false,
            listed: false,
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
        fold(sign, |folded| match folded {
            Folded::Letter(letter) if self.len < Self::CAPACITY => {
                self.letters[self.len] = letter;
                self.len += 1;
            }
            Folded::Mark(mark) if self.len > 0 => self.marks[self.len - 1] = mark,
            _ => {}
        });
    }

    /// The letters are lower-case ASCII.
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
        (self.letters().to_vec(), self.marks[..self.len].iter().map(|&mark| mark as u8).collect())
    }
}

/// How many letters a text adds to a [`Spelling`].
pub(crate) fn letter_count(text: &str) -> usize {
    text.chars().map(letters_in).sum()
}

/// The byte offset in a text at which its letter `index` starts.
pub(crate) fn offset_of_letter(text: &str, index: usize) -> usize {
    let mut seen = 0;
    let starts_there = |&(_, sign): &(usize, char)| {
        let (before, count) = (seen, letters_in(sign));
        seen += count;
        count > 0 && before >= index
    };
    text.char_indices().find(starts_there).map_or(text.len(), |(offset, _)| offset)
}

fn letters_in(sign: char) -> usize {
    let mut count = 0;
    fold(sign, |folded| count += usize::from(matches!(folded, Folded::Letter(_))));
    count
}

enum Folded {
    Letter(u8),
    /// The mark belongs to the letter before.
    Mark(Mark),
}

/// Takes a character apart into plain letters and marks.
fn fold(sign: char, mut emit: impl FnMut(Folded)) {
    if !sign.is_alphabetic() && !is_combining_mark(sign) {
        return;
    }
    decompose_compatible(sign, |part| {
        let lower = part.to_lowercase().next().unwrap_or(part);
        let (letters, mark) = match lower {
            'a'..='z' => return emit(Folded::Letter(lower as u8)),
            'æ' => ("ae", Mark::None),
            'œ' => ("oe", Mark::None),
            'ß' => ("ss", Mark::Sharp),
            'ø' => ("o", Mark::Diaeresis),
            'þ' | 'ð' => ("th", Mark::None),
            'ł' => ("l", Mark::None),
            'đ' => ("d", Mark::None),
            'ħ' => ("h", Mark::None),
            'ı' => ("i", Mark::None),
            'ŋ' => ("ng", Mark::None),
            'ə' | 'ɛ' => ("e", Mark::None),
            'ɔ' => ("o", Mark::None),
            '\u{300}' => return emit(Folded::Mark(Mark::Grave)),
            '\u{301}' => return emit(Folded::Mark(Mark::Acute)),
            '\u{302}' => return emit(Folded::Mark(Mark::Circumflex)),
            '\u{303}' => return emit(Folded::Mark(Mark::Tilde)),
            '\u{308}' | '\u{30b}' | '\u{364}' => return emit(Folded::Mark(Mark::Diaeresis)),
            '\u{307}' => return emit(Folded::Mark(Mark::Dot)),
            '\u{327}' => return emit(Folded::Mark(Mark::Cedilla)),
            _ => return,
        };
        for letter in letters.bytes() {
            emit(Folded::Letter(letter));
            emit(Folded::Mark(mark));
        }
    });
}
