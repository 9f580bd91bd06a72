//! How a language divides its words, in sound and in print.

use cantoria_dsp::Phoneme::{self, *};

use crate::word::{sounds::Sound, spelling::Spelling};

#[derive(Clone, Copy)]
pub(crate) struct SyllableRules {
    /// Whether two consonants can start a syllable together.
    pub is_cluster: fn(Phoneme, Phoneme) -> bool,
    /// The letter at which a syllable starts in print.
    pub first_letter: fn(&Joint) -> usize,
    /// The sound of an e that is silent in speech but has been given a note.
    pub restored_e: Phoneme,
    /// The letters before which that e starts an ending and is sung as ɪ, as in "bless-ed".
    pub restored_endings: &'static str,
    /// A weak vowel is dropped when notes are short ("heav'n"), and a note that has no vowel
    /// letter gets a schwa.
    pub has_weak_vowels: bool,
    /// A vowel letter repeated after a hyphen goes on with the same sound, as in "lo-ove".
    pub draws_out_vowels: bool,
    /// At the end of a host's syllable these letters wait for the next one, which decides their
    /// sound: "ec-ce", "ag-nus".
    pub waiting_letters: &'static str,
}

impl SyllableRules {
    pub const USUAL: Self = Self {
        is_cluster: is_usual_cluster,
        first_letter: |joint| joint.usual_letter(),
        restored_e: E,
        restored_endings: "",
        has_weak_vowels: false,
        draws_out_vowels: false,
        waiting_letters: "",
    };
}

/// The clusters of [`is_basic_cluster`], and any other consonant before a glide.
pub(crate) fn is_usual_cluster(first: Phoneme, second: Phoneme) -> bool {
    is_basic_cluster(first, second)
        || matches!(second, J | W) && !matches!(first, J | W | Ng) && !first.is_vowel()
}

pub(crate) fn is_basic_cluster(first: Phoneme, second: Phoneme) -> bool {
    is_s_and_stop(first, second)
        || matches!(
            (first, second),
            (P | B | T | D | K | G | F | Theta, Tap | EnglishR)
                | (P | B | K | G | F, L)
                | (K, V)
                | (P | B | D | K | G | F | V | M | H, J)
                | (T | K | G | S, W)
        )
}

pub(crate) fn is_s_and_stop(first: Phoneme, second: Phoneme) -> bool {
    matches!((first, second), (S, P | T | K))
}

/// Where two syllables of a word meet.
pub(crate) struct Joint<'a> {
    pub word: &'a Spelling,
    /// The last sound of the earlier syllable.
    pub before: Sound,
    /// The sounds of the later syllable, of which there is at least one.
    pub after: &'a [Sound],
}

impl Joint<'_> {
    /// The letter of the later syllable's first sound.
    pub fn at(&self) -> usize {
        self.after[0].at()
    }

    pub fn is_double_letter(&self) -> bool {
        self.word.at(self.at()) == self.word.at(self.at() + 1) && !self.word.is_vowel(self.at())
    }

    /// Whether the joint falls inside a double letter, as in "Him-mel".
    pub fn parts_double_letter(&self) -> bool {
        self.is_double_letter()
            && (self.before.phoneme != self.after[0].phoneme || self.before.at() == self.at())
    }

    /// Parts a double letter, and leaves an x with the syllable that has its first sound.
    pub fn usual_letter(&self) -> usize {
        let parts_x = self.word.at(self.at()) == b'x' && self.before.at() == self.at();
        if self.parts_double_letter() || parts_x { self.at() + 1 } else { self.sounded_letter() }
    }

    /// The letter of the first sound, or a silent h between two vowels.
    pub fn sounded_letter(&self) -> usize {
        let at = self.at();
        let between_vowels = self.after[0].held && self.before.held;
        let silent_h = self.word.before(at) == b'h' && at > self.before.at() + 1;
        at - usize::from(between_vowels && silent_h)
    }
}
