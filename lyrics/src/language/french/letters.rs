//! A French word's letters with their accents, and the patterns that rules match them with.

use std::ops::Range;

use tinyvec::ArrayVec;

use crate::word::spelling::{Mark, Spelling};

/// One word, or the part of one before an apostrophe or a pronoun.
#[derive(Clone, Copy, Default)]
pub(super) struct Letters {
    signs: ArrayVec<[char; 64]>,
    /// How many are written. The rest only stand for what comes next.
    pub written: usize,
}

impl Letters {
    pub fn of(word: &Spelling, range: Range<usize>) -> Self {
        let signs = range.clone().map(|at| accented(word.at(at), word.mark(at))).collect();
        Self { signs, written: range.len() }
    }

    /// Adds letters that are not sung, so that the last written ones are not read as final.
    pub fn followed_by(mut self, unsung: &str) -> Self {
        self.signs.extend(unsung.chars());
        self
    }

    pub fn drop_last(&mut self, count: usize) {
        self.written -= count;
        self.signs.truncate(self.written);
    }

    /// The letter at an index, or `#` outside the word.
    pub fn at(&self, index: usize) -> char {
        self.signs.get(index).copied().unwrap_or('#')
    }

    /// Whether it is one of the words in a list. A word of the list that starts or ends with a
    /// hyphen may have more letters there.
    pub fn is_in(&self, list: &str) -> bool {
        is_listed(&self.signs, list)
    }

    /// The same, with or without a plural's s.
    pub fn is_form_in(&self, list: &str) -> bool {
        self.is_in(list) || self.signs.strip_suffix(&['s']).is_some_and(|one| is_listed(one, list))
    }

    /// Whether the letters before an index end as one of some patterns with `|` between them.
    pub fn follows(&self, index: usize, patterns: &str) -> bool {
        patterns.split('|').any(|pattern| {
            let mut back = pattern.chars().rev().zip(1..);
            back.all(|(class, step)| is_of(self.at(index.wrapping_sub(step)), class))
        })
    }

    /// Whether the letters from an index on start as one of some patterns. `$` is the end, with
    /// or without an s. `K` is what can start a syllable, with its vowel.
    pub fn has(&self, index: usize, patterns: &str) -> bool {
        patterns.split('|').any(|pattern| {
            pattern.chars().zip(index..).all(|(class, at)| match class {
                '$' => self.at(at + usize::from(self.at(at) == 's')) == '#',
                'K' => self.has(at, "CV|chV|phV|thV|gnV|OrV|blV|clV|flV|glV|plV"),
                _ => is_of(self.at(at), class),
            })
        })
    }
}

fn is_listed(signs: &[char], list: &str) -> bool {
    list.split_ascii_whitespace().any(|entry| {
        let mut forward = signs.iter().copied();
        match (entry.strip_prefix('-'), entry.strip_suffix('-')) {
            (Some(end), _) => end.chars().rev().all(|sign| forward.next_back() == Some(sign)),
            (_, Some(start)) => start.chars().all(|sign| forward.next() == Some(sign)),
            _ => entry.chars().eq(forward),
        }
    })
}

/// `V` is a vowel, `F` one that softens c and g, `C` a consonant, `O` a stop, f or v, `L` any
/// letter, and `N` what leaves an n or m before it nasal.
fn is_of(sign: char, class: char) -> bool {
    match class {
        'V' => is_vowel(sign),
        'F' => matches!(sign, 'e' | 'é' | 'è' | 'ê' | 'ë' | 'i' | 'î' | 'ï' | 'y'),
        'C' => sign != '#' && !is_vowel(sign),
        'O' => matches!(sign, 'b' | 'c' | 'd' | 'f' | 'g' | 'p' | 't' | 'v'),
        'L' => sign != '#',
        'N' => !is_vowel(sign) && !matches!(sign, 'n' | 'm' | 'h'),
        _ => sign == class,
    }
}

fn is_vowel(sign: char) -> bool {
    matches!(sign, 'a' | 'e' | 'i' | 'o' | 'u' | 'y') || !sign.is_ascii() && sign != 'ç'
}

pub(super) fn accented(letter: u8, mark: Mark) -> char {
    match (letter, mark) {
        (b'a', Mark::Grave) => 'à',
        (b'a', Mark::Circumflex) => 'â',
        (b'c', Mark::Cedilla) => 'ç',
        (b'e', Mark::Acute) => 'é',
        (b'e', Mark::Grave) => 'è',
        (b'e', Mark::Circumflex) => 'ê',
        (b'e', Mark::Diaeresis) => 'ë',
        (b'i', Mark::Circumflex) => 'î',
        (b'i' | b'y', Mark::Diaeresis) => 'ï',
        (b'o', Mark::Circumflex) => 'ô',
        (b'u', Mark::Grave) => 'ù',
        (b'u', Mark::Circumflex) => 'û',
        (b'u', Mark::Diaeresis) => 'ü',
        _ => letter.into(),
    }
}
