//! The mouth of a note without words, which moves from a hum through oo, oh, ah and eh to ee.

use super::{Phoneme, Shape};
use crate::base::units::between;

const SOUNDS: [Phoneme; 6] =
    [Phoneme::M, Phoneme::U, Phoneme::O, Phoneme::A, Phoneme::OpenE, Phoneme::I];

/// What takes the place of a note's own vowel. The default leaves the vowel alone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Mouth {
    /// From 0 for a hum to 1 for ee.
    pub position: f32,
    /// How far it has taken over, from 0 to 1.
    pub share: f32,
}

impl Mouth {
    pub const HUM: f32 = 0.0;
    pub const OOH: f32 = 0.2;

    /// The two sounds that it lies between, and the share of the way to the second.
    pub fn sounds(self) -> ([Phoneme; 2], f32) {
        let place = self.position.clamp(0.0, 1.0) * (SOUNDS.len() - 1) as f32;
        let first = (place as usize).min(SOUNDS.len() - 2);
        ([SOUNDS[first], SOUNDS[first + 1]], place - first as f32)
    }

    /// From 0 with the lips open to 1 in a hum.
    pub fn closure(self) -> f32 {
        self.share * (1.0 - self.position / Self::OOH).max(0.0)
    }

    /// The level against a vowel.
    pub fn db(self) -> f32 {
        self.closure() * Phoneme::M.murmur().map_or(0.0, |(_, db)| db)
    }

    /// The formants in place of `own`, by a timbre that has these vowels.
    pub fn shape(self, own: Shape, vowel: impl Fn(Phoneme) -> Option<Shape>) -> Shape {
        let (sounds, share) = self.sounds();
        let [from, to] = sounds
            .map(|sound| vowel(sound).or(sound.murmur().map(|(shape, _)| shape)).unwrap_or(own));
        between(own, between(from, to, share), self.share)
    }
}
