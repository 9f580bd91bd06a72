//! What is sung on one note.

use std::fmt;

use crate::{Diction, Phoneme};

/// The sounds of one note, of which at least one is held.
///
/// The sounds before the first held one are the onset, and come before the beat. Those after the
/// last are the tail (a diphthong's second vowel, then the coda), and come at the note's end.
/// Several held sounds share the note, as when two syllables fall on it. A consonant that ends one
/// syllable and begins the next is sung once, and long.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Syllable {
    sounds: [Phoneme; Self::CAPACITY],
    len: u8,
    /// One bit a sound.
    held: u32,
    pub stressed: bool,
    pub diction: Diction,
}

impl Syllable {
    /// The most sounds on one note.
    pub const CAPACITY: usize = 32;

    pub const AH: Self = Self::of(Phoneme::A);

    /// One held sound and nothing else.
    pub const fn of(sound: Phoneme) -> Self {
        let mut sounds = [Phoneme::A; Self::CAPACITY];
        sounds[0] = sound;
        Self { sounds, len: 1, held: 1, stressed: false, diction: Diction::ROMANCE }
    }

    /// Holds the first vowel of each run of vowels; with no vowel, the first sound that can be
    /// hummed; failing that, a schwa added at the end. Sounds past the capacity are dropped.
    pub fn new(sounds: &[Phoneme]) -> Self {
        let starts_run = |i: usize| sounds[i].is_vowel() && (i == 0 || !sounds[i - 1].is_vowel());
        Self::with_held((0..sounds.len()).map(|i| (sounds[i], starts_run(i))))
    }

    /// Takes each sound with whether it is held. If none is, one is chosen as in [`Self::new`].
    pub fn with_held(sounds: impl IntoIterator<Item = (Phoneme, bool)>) -> Self {
        let mut made = Self { len: 0, held: 0, ..Self::AH };
        for (index, (sound, held)) in sounds.into_iter().take(Self::CAPACITY).enumerate() {
            made.sounds[index] = sound;
            made.held |= u32::from(held && sound.can_be_held()) << index;
            made.len += 1;
        }
        if made.held == 0 {
            let vowel = made.sounds().iter().position(|sound| sound.is_vowel());
            let hum = made.sounds().iter().position(|sound| sound.can_be_held());
            let index = vowel.or(hum).unwrap_or_else(|| {
                let index = usize::from(made.len).min(Self::CAPACITY - 1);
                made.sounds[index] = Phoneme::Schwa;
                made.len = index as u8 + 1;
                index
            });
            made.held = 1 << index;
        }
        made
    }

    pub fn sounds(&self) -> &[Phoneme] {
        &self.sounds[..usize::from(self.len)]
    }

    /// Each sound, with whether it is held.
    pub fn marked(&self) -> impl Iterator<Item = (Phoneme, bool)> + '_ {
        self.sounds().iter().enumerate().map(|(i, &sound)| (sound, self.held >> i & 1 == 1))
    }

    pub fn onset(&self) -> &[Phoneme] {
        &self.sounds[..self.held.trailing_zeros() as usize]
    }

    /// The last held sound, which a melisma goes on with.
    pub fn nucleus(&self) -> Phoneme {
        self.sounds[self.held.ilog2() as usize]
    }

    pub fn tail(&self) -> &[Phoneme] {
        &self.sounds()[self.held.ilog2() as usize + 1..]
    }

    /// This syllable and the next on one note. A vowel that ends one and begins the other is
    /// sung once.
    pub fn joined(&self, next: &Self) -> Self {
        let same_vowel =
            self.tail().is_empty() && next.onset().is_empty() && self.nucleus() == next.sounds[0];
        let both = self.marked().chain(next.marked().skip(usize::from(same_vowel)));
        let stressed = self.stressed || next.stressed;
        Self { stressed, diction: self.diction, ..Self::with_held(both) }
    }
}

/// The sounds in IPA, with nothing between them.
impl fmt::Display for Syllable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sounds().iter().try_for_each(|sound| sound.fmt(f))
    }
}

impl fmt::Debug for Syllable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.marked()
            .try_for_each(|(sound, held)| write!(f, "{sound}{}", if held { "ː" } else { "" }))
    }
}

/// What a note does with the words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lyric {
    /// A new syllable.
    Sing(Syllable),
    /// The vowel of the note before goes on, and its tail waits for the end of this note. After a
    /// rest the tail has been sung already; [`Syllable::spread`] avoids that.
    Hold,
    /// Exactly this sound for exactly this note, as a `.pho` file gives it.
    Exact(Phoneme),
}

#[cfg(test)]
mod tests {
    use super::*;
    use Phoneme::*;

    fn shown(syllable: Syllable) -> String {
        format!("{syllable:?}")
    }

    #[test]
    fn a_diphthong_holds_its_first_vowel() {
        let night = Syllable::new(&[N, A, LaxI, T]);
        assert_eq!((night.onset(), night.nucleus(), night.tail()), (&[N][..], A, &[LaxI, T][..]));
    }

    #[test]
    fn there_is_always_something_to_hold() {
        assert_eq!(shown(Syllable::new(&[H, M])), "hmː");
        assert_eq!(shown(Syllable::new(&[P, S, T])), "pstəː");
        assert_eq!(shown(Syllable::new(&[])), "əː");
        assert_eq!(Syllable::new(&[S; 100]).nucleus(), Schwa);
    }

    #[test]
    fn two_syllables_on_a_note_share_a_common_vowel() {
        let da = Syllable::new(&[D, A]);
        assert_eq!(shown(da.joined(&Syllable::new(&[A, L]))), "daːl");
        assert_eq!(shown(da.joined(&Syllable::new(&[E, L]))), "daːeːl");
    }
}
