//! A word's sounds, each tied to the letter that it comes from.

use std::ops::{Deref, DerefMut};

use cantoria_dsp::{Diction, Phoneme, Syllable};
use tinyvec::ArrayVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sound {
    pub phoneme: Phoneme,
    /// The index of its first letter.
    pub letter: u8,
    /// It is the nucleus of a syllable. A diphthong's second vowel is not.
    pub held: bool,
    pub stressed: bool,
    /// A syllable starts here, whatever the consonants around it would allow.
    pub opens: bool,
    /// It is a mute e, which a vowel on the same note takes the place of.
    pub mute: bool,
}

impl Sound {
    /// A vowel is held, and a consonant is not.
    pub fn new(phoneme: Phoneme, letter: usize) -> Self {
        let (letter, held) = (letter as u8, phoneme.is_vowel());
        Self { phoneme, letter, held, stressed: false, opens: false, mute: false }
    }

    pub fn at(&self) -> usize {
        self.letter.into()
    }

    /// Turns an i or a u into the glide that leads to the next vowel.
    pub fn make_glide(&mut self) {
        let back = matches!(self.phoneme, Phoneme::U | Phoneme::LaxU);
        self.phoneme = if back { Phoneme::W } else { Phoneme::J };
        self.held = false;
    }

    /// Whether it is an unstressed i or u, which gives way to a vowel beside it.
    pub fn is_weak(&self) -> bool {
        use Phoneme::*;
        self.held && !self.stressed && matches!(self.phoneme, I | U | LaxI | LaxU)
    }
}

impl Default for Sound {
    fn default() -> Self {
        Self::new(Phoneme::A, 0)
    }
}

/// A list of sounds that never allocates. Sounds past its capacity are dropped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sounds(ArrayVec<[Sound; 128]>);

impl Sounds {
    pub fn push(&mut self, sound: Sound) {
        self.0.try_push(sound);
    }

    /// Adds the sounds of the letter at an index. Of two vowels, the first is held.
    pub fn add(&mut self, phonemes: &[Phoneme], letter: usize) {
        let mut after_vowel = false;
        for &phoneme in phonemes {
            let held = phoneme.is_vowel() && !after_vowel;
            self.push(Sound { held, ..Sound::new(phoneme, letter) });
            after_vowel = phoneme.is_vowel();
        }
    }

    pub fn insert(&mut self, index: usize, sound: Sound) {
        self.0.try_insert(index.min(self.len()), sound);
    }

    pub fn remove(&mut self, index: usize) {
        if index < self.len() {
            self.0.remove(index);
        }
    }

    /// The indices of the held sounds.
    pub fn nuclei(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        (0..self.len()).filter(|&index| self[index].held)
    }

    pub fn syllable_count(&self) -> usize {
        self.nuclei().count()
    }

    pub fn phoneme(&self, index: usize) -> Option<Phoneme> {
        self.get(index).map(|sound| sound.phoneme)
    }

    pub fn is_vowel(&self, index: usize) -> bool {
        self.phoneme(index).is_some_and(Phoneme::is_vowel)
    }

    pub fn has_stress(&self) -> bool {
        self.iter().any(|sound| sound.stressed)
    }

    /// Stresses the syllable that is `back` before the last, or the first if there are too few.
    pub fn stress_from_end(&mut self, back: usize) {
        if let Some(index) = self.nuclei().rev().take(back + 1).last() {
            self[index].stressed = true;
        }
    }

    /// Makes the first of a double affricate the stop that closes for the second: "ec-ce".
    pub fn close_double_affricates(&mut self) {
        for index in 1..self.len() {
            self[index - 1].phoneme = match (self[index - 1].phoneme, self[index].phoneme) {
                (Phoneme::Ts, Phoneme::Ts) | (Phoneme::Tsh, Phoneme::Tsh) => Phoneme::T,
                (Phoneme::Dz, Phoneme::Dz) | (Phoneme::Dzh, Phoneme::Dzh) => Phoneme::D,
                (first, _) => first,
            };
        }
    }

    pub fn unstress(&mut self) {
        self.iter_mut().for_each(|sound| sound.stressed = false);
    }

    /// Puts all the sounds on one note.
    pub fn syllable(&self, diction: Diction) -> Syllable {
        let mut syllable = Syllable::with_held(self.iter().map(|s| (s.phoneme, s.held)));
        syllable.stressed = self.has_stress();
        syllable.diction = diction;
        syllable
    }
}

impl From<&[Sound]> for Sounds {
    fn from(some: &[Sound]) -> Self {
        let mut sounds = Self::default();
        some.iter().for_each(|&sound| sounds.push(sound));
        sounds
    }
}

impl Deref for Sounds {
    type Target = [Sound];

    fn deref(&self) -> &[Sound] {
        &self.0
    }
}

impl DerefMut for Sounds {
    fn deref_mut(&mut self) -> &mut [Sound] {
        &mut self.0
    }
}
