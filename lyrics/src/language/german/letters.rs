//! A German word's letters in today's spelling, with what the word list says of each.

use std::ops::Range;

use tinyvec::ArrayVec;

use crate::word::lexicon::{Lexicon, Nats, Word, lexicon};
use crate::word::spelling::{Mark, Spelling};

pub(super) static LEXICON: Lexicon = lexicon!("german");

/// Letters within which ae, oe or ue is two vowels.
const PARTED: [&str; 15] = [
    "israel", "michael", "raphael", "poe", "soeb", "oboe", "zuer", "zuein", "zuent", "nuel",
    "muel", "duett", "tuell", "duell", "statue",
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Length {
    #[default]
    Usual,
    Long,
    Short,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Letter {
    /// Lower-case ASCII, or 0 outside the word.
    pub plain: u8,
    /// Its index in the word as it was written.
    pub source: u8,
    pub umlaut: bool,
    /// It is half of an ß that shows a long vowel.
    pub sharp: bool,
    pub length: Length,
    pub stressed: bool,
    /// It has its other sound, as v has in "Advent".
    pub other: bool,
}

#[derive(Default)]
pub(super) struct Letters {
    letters: ArrayVec<[Letter; Spelling::CAPACITY]>,
    plain: ArrayVec<[u8; Spelling::CAPACITY]>,
}

impl Letters {
    pub fn of(word: &Spelling) -> Self {
        let mut made = Self::default();
        for at in (0..word.len()).filter(|&at| at == 0 || !is_typed_umlaut(word, at - 1)) {
            let plain = match word.at(at) {
                b'y' if word.is_one_of(at.wrapping_sub(1), "ae") => b'i',
                letter => letter,
            };
            let umlaut = word.mark(at) == Mark::Diaeresis && b"aou".contains(&plain);
            made.plain.push(plain);
            made.letters.push(Letter {
                plain,
                source: at as u8,
                umlaut: umlaut || is_typed_umlaut(word, at),
                sharp: word.mark(at) == Mark::Sharp,
                ..Letter::default()
            });
        }
        // "Nation", "Passion" and their like.
        if let Some(i) =
            (2..made.len()).find(|&at| made.has(at, "ion") && b"st".contains(&made.plain[at - 1]))
        {
            made.mark(i - 1..i + 3, if made.plain[i - 1] == b't' { "t*i*'o:n" } else { "si*'o:n" });
        }
        made
    }

    pub fn plain(&self) -> &[u8] {
        &self.plain
    }

    pub fn len(&self) -> usize {
        self.plain.len()
    }

    pub fn get(&self, index: usize) -> Letter {
        self.letters.get(index).copied().unwrap_or_default()
    }

    pub fn has(&self, index: usize, letters: &str) -> bool {
        self.plain.get(index..).is_some_and(|rest| rest.starts_with(letters.as_bytes()))
    }

    pub fn is_vowel(&self, index: usize) -> bool {
        match self.get(index).plain {
            b'y' => !b"aeiou".contains(&self.get(index + 1).plain),
            b'u' => self.get(index.wrapping_sub(1)).plain != b'q',
            letter => b"aeio".contains(&letter),
        }
    }

    /// An unlisted stem of several syllables is most often a loan, stressed on its last full vowel:
    /// "Prozent", "Kritik", "Sevilla".
    pub fn mark_loan(&mut self, range: Range<usize>) {
        let starts =
            |at: &usize| self.is_vowel(*at) && (*at == range.start || !self.is_vowel(at - 1));
        let is_weak = |at: &usize| {
            let rest = &self.plain[*at..range.end];
            matches!(
                rest,
                [b'e']
                    | [b'e', b'l' | b'n' | b'r']
                    | b"a"
                    | b"o"
                    | b"i"
                    | b"us"
                    | b"um"
                    | b"as"
                    | b"is"
            )
        };
        let mut vowels = range.clone().filter(starts);
        let first = vowels.next();
        let last = vowels.rev().enumerate().find(|(back, at)| *back > 0 || !is_weak(at));
        let marked = range.clone().any(|at| self.get(at).stressed);
        if let Some((_, at)) = last.filter(|_| first.is_some() && !marked) {
            self.letters[at].stressed = true;
        }
    }

    /// Shortens the vowel of an unfinished word's last syllable if a commoner stem than it closes
    /// it further: "Her-" and "las-" are more often "Herzen" and "lassen" than "her" and "las".
    pub fn expect_more(&mut self, start: usize) {
        let (syllable, vowel) = (&self.plain[start..], self.len().wrapping_sub(2));
        let own = LEXICON.find(syllable).map_or(Nats::INFINITY, Word::surprise);
        let closes = |word: &Word| {
            let next = word.key.as_bytes().get(syllable.len());
            next.is_some_and(|next| !b"aeiou".contains(next))
                && !word.written.contains([':', '\'', 'ß'])
        };
        let single = self.is_vowel(vowel)
            && !self.is_vowel(vowel.wrapping_sub(1))
            && !self.is_vowel(vowel + 1)
            && !self.has(vowel + 1, "h");
        if single
            && LEXICON.starting_with(syllable).any(|word| closes(word) && word.surprise() <= own)
        {
            self.letters[vowel].length = Length::Short;
        }
    }

    /// Takes over the marks of a listed morpheme, which `words.txt` explains.
    pub fn mark(&mut self, range: Range<usize>, written: &str) {
        let letters = &mut self.letters[range];
        let (mut next, mut stressed) = (0, false);
        for sign in written.chars() {
            let last = letters[..next].last_mut();
            match (sign, last) {
                ('\'', _) => stressed = true,
                (':', Some(last)) => last.length = Length::Long,
                ('!', Some(last)) => last.length = Length::Short,
                ('*', Some(last)) => last.other = true,
                ('.', _) => {}
                _ => {
                    // The h of an old "Thal" is not in the list.
                    let is_extra = |letter: &Letter| letter.plain == b'h' && sign != 'h';
                    next += usize::from(letters.get(next).is_some_and(is_extra));
                    for letter in letters.iter_mut().skip(next).take(1 + usize::from(sign == 'ß'))
                    {
                        letter.sharp = sign == 'ß';
                        letter.stressed = std::mem::take(&mut stressed);
                        next += 1;
                    }
                }
            }
        }
    }
}

/// Whether ae, oe or ue starts here and stands for an umlaut.
fn is_typed_umlaut(word: &Spelling, at: usize) -> bool {
    let within =
        |name: &&str| (0..=at).any(|from| word.has(from, name) && at + 1 < from + name.len());
    let ends_diphthong = word.at(at) == b'u' && word.is_one_of(at.wrapping_sub(1), "aeq");
    word.is_one_of(at, "aou")
        && word.at(at + 1) == b'e'
        && word.mark(at) == Mark::None
        && word.mark(at + 1) == Mark::None
        && !word.cuts.has(at + 1)
        && !ends_diphthong
        && !word.is_in("tue tuen tuest tuet")
        && !PARTED.iter().any(within)
}
