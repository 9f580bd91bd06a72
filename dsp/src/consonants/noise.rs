//! Which sample a burst, a hiss or a breath is, and how it is played.

use super::fitted::CLARITY;
use super::spectra::{Kind, SPECTRA, VELAR_PEAKS_HZ};
use crate::Phoneme;
use crate::phonetics::Place;

/// A velar hiss against a velar burst.
const VELAR_HISS_DB: f32 = -5.0;

/// How a noise comes and goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Envelope {
    /// Strikes and dies away.
    Burst,
    /// Swells and holds.
    Hiss,
    /// Swells slowly and falls away, as a breath does.
    Breath,
    /// Strikes and holds, as an affricate does.
    Released,
    /// A recorded burst has its own shape, and is played from its start.
    AsRecorded,
}

/// An index into the built-in bank, or into a recorded voice's takes.
#[derive(Clone, Copy, Debug)]
pub(super) enum Sample {
    Generated(usize),
    Recorded(usize),
}

/// A sample, and how to play it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Noise {
    pub(super) sample: Sample,
    /// The tuning multiplies the sample's frequencies.
    pub(super) tuning: f32,
    /// The level against a vowel.
    pub(super) db: f32,
    pub(super) envelope: Envelope,
}

impl Noise {
    /// `f2_hz` is the second formant as the consonant ends.
    pub fn hiss(place: Place, f2_hz: f32, is_woman: bool) -> Self {
        let noise = match place {
            Place::Lips => Self::of(Kind::LipHiss as usize),
            Place::Teeth => Self::of(Kind::TeethHiss as usize),
            Place::Ridge if is_woman => Self::of(Kind::WomensRidgeHiss as usize),
            Place::Ridge => Self::of(Kind::MensRidgeHiss as usize),
            Place::BehindRidge => Self::of(Kind::BehindRidgeHiss as usize),
            Place::Palate => Self::of(Kind::PalateHiss as usize),
            Place::Velum | Place::Glottis => Self::velar(f2_hz, VELAR_HISS_DB),
        };
        Self { envelope: Envelope::Hiss, ..noise }
    }

    /// The breath that a singer takes in a rest.
    pub fn breath(is_woman: bool) -> Self {
        let kind = if is_woman { Kind::WomensBreath } else { Kind::MensBreath };
        Self { envelope: Envelope::Breath, ..Self::of(kind as usize) }
    }

    pub fn burst(place: Place, f2_hz: f32) -> Self {
        match place {
            Place::Lips => Self::of(Kind::LipBurst as usize),
            Place::Teeth => Self::of(Kind::TeethBurst as usize),
            Place::Ridge | Place::BehindRidge | Place::Palate => {
                Self::of(Kind::RidgeBurst as usize)
            }
            Place::Velum | Place::Glottis => Self::velar(f2_hz, 0.0),
        }
    }

    /// The same noise made with the tongue raised toward the palate.
    pub fn palatal(self) -> Self {
        Self { tuning: 1.12 * self.tuning, ..self }
    }

    pub fn released(self) -> Self {
        Self { envelope: Envelope::Released, ..self }
    }

    /// The same noise at the level at which this sound is clearest, in its place in the syllable.
    pub fn clear_as(self, sound: Phoneme, is_tail: bool) -> Self {
        Self { db: self.db + CLARITY.level_db(sound, is_tail), ..self }
    }

    /// Its place in the bank, and how much faster than there a tract of this scale plays it.
    pub fn in_bank(&self, tract_scale: f32) -> Option<(usize, f32)> {
        let Sample::Generated(index) = self.sample else { return None };
        Some((index, self.tuning * speed_for(tract_scale)))
    }

    fn of(index: usize) -> Self {
        let (spectrum, sample) = (&SPECTRA[index], Sample::Generated(index));
        Self { sample, tuning: spectrum.tuning, db: spectrum.db, envelope: Envelope::Burst }
    }

    fn velar(f2_hz: f32, more_db: f32) -> Self {
        let peak_hz = 1.1 * f2_hz;
        let nearest = VELAR_PEAKS_HZ[1..].iter().filter(|&&hz| peak_hz > 0.89 * hz).count();
        let noise = Self::of(Kind::Velar as usize + nearest);
        let tuning = (peak_hz / VELAR_PEAKS_HZ[nearest]).clamp(0.85, 1.15);
        Self { tuning, db: noise.db + more_db, ..noise }
    }
}

/// How much higher a tract of this scale makes its noises: less than its formants, since mouths
/// differ less than throats.
pub(super) fn speed_for(tract_scale: f32) -> f32 {
    tract_scale.powf(0.7)
}
