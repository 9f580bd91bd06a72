//! A word in today's Cyrillic letters, each tied to the letter of the spelling that it comes from.

use tinyvec::ArrayVec;

use crate::word::cyrillic::latin;
use crate::word::lexicon::{Lexicon, Word};
use crate::word::spelling::{Mark, Spelling};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Letter {
    pub sign: char,
    pub source: u8,
    pub stressed: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Letters(pub ArrayVec<[Letter; 64]>);

pub(crate) fn is_vowel(sign: char) -> bool {
    matches!(sign, 'а' | 'е' | 'ё' | 'и' | 'о' | 'у' | 'ы' | 'э' | 'ю' | 'я')
}

impl Letters {
    /// The letters of a word that is written in Cyrillic.
    pub fn of(word: &Spelling) -> Self {
        let (mut letters, mut done) = (Self::default(), 0);
        for (sign, at) in word.cyrillic().chain([('#', word.len())]) {
            // A stress mark is often typed with a Latin letter of the same shape.
            for at in done..at {
                let alike = "aаeеoоyуcсpрxхkкiиuи".chars();
                let sign = alike.skip_while(|&latin| latin != char::from(word.at(at))).nth(1);
                sign.into_iter().for_each(|sign| letters.push_marked(sign, word, at, at));
            }
            done = at + latin(sign).len();
            if sign != '#' {
                letters.push_marked(sign, word, at, done.wrapping_sub(1));
            }
        }
        // Church books write у as оу at the start of a word.
        if letters.at(0) == 'о' && letters.at(1) == 'у' && !word.cuts.has(1) {
            letters.0.remove(0);
        }
        letters
    }

    /// Adds a letter with the mark that stands at `marked` in the spelling.
    pub fn push_marked(&mut self, sign: char, word: &Spelling, source: usize, marked: usize) {
        let sign = match (sign, word.mark(marked)) {
            ('е', Mark::Diaeresis) => 'ё',
            ('и', Mark::Breve) => 'й',
            _ => sign,
        };
        let stressed = is_vowel(sign) && word.is_accented(marked);
        self.0.try_push(Letter { sign, source: source as u8, stressed });
    }

    pub fn signs(&self) -> impl DoubleEndedIterator<Item = char> + Clone + '_ {
        self.0.iter().map(|letter| letter.sign)
    }

    /// The letters as word lists are searched by: no ё, and no old hard sign at the end.
    pub fn plain(&self) -> impl Iterator<Item = char> + Clone + '_ {
        let end = self.0.len() - usize::from(self.signs().next_back() == Some('ъ'));
        self.signs().take(end).map(|sign| if sign == 'ё' { 'е' } else { sign })
    }

    /// The letter at an index, or `#` outside the word.
    pub fn at(&self, index: usize) -> char {
        self.0.get(index).map_or('#', |letter| letter.sign)
    }

    /// The indices of the vowels.
    pub fn vowels(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        (0..self.0.len()).filter(|&index| is_vowel(self.at(index)))
    }

    /// Whether these letters stand at an index. `#` matches the end of the word.
    pub fn has(&self, index: usize, signs: &str) -> bool {
        signs.chars().zip(0..).all(|(sign, step)| self.at(index.wrapping_add(step)) == sign)
    }

    /// Whether it is one of the words in a list. One that ends in a hyphen may go on.
    pub fn is_in(&self, list: &str) -> bool {
        list.split_ascii_whitespace().any(|entry| match entry.strip_suffix('-') {
            Some(start) => self.has(0, start),
            None => entry.chars().eq(self.plain()),
        })
    }

    /// The key of the word in a lexicon.
    pub fn key(&self) -> ArrayVec<[u8; 64]> {
        self.signs().flat_map(|sign| latin(sign).bytes()).take(64).collect()
    }

    pub fn listed_in(&self, lexicon: &Lexicon) -> Option<&'static Word> {
        let is_same = |listed: &&Word| {
            let signs = listed.written.chars().filter(|&sign| sign != '\'');
            signs.map(|sign| if sign == 'ё' { 'е' } else { sign }).eq(self.plain())
        };
        lexicon.all(&self.key()).find(is_same)
    }

    /// Puts other letters in the place of some. They take the sources of the old ones in turn.
    pub fn replace(&mut self, index: usize, count: usize, signs: &str) {
        let old = *self;
        self.0.drain(index..index + count);
        for (step, sign) in signs.chars().enumerate() {
            self.0.try_insert(index + step, Letter { sign, ..old.0[index + step.min(count - 1)] });
        }
    }
}
