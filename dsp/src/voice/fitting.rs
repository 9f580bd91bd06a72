//! Fits the built-in voice types to a speaker.

use super::{BandGains, Speaker, Timbre, VOICE_TYPES, Vowel};
use crate::phonetics::{Phoneme, Shape, vowel_distance};

/// The tract scale that usually goes with a pitch of speech is 1 up to this pitch, and rises by so
/// much an octave. A speaker's tract moves the sections' by how far it lies from that, within limits.
const LOW_SPEECH_HZ: f32 = 115.0;
const SCALE_PER_OCTAVE: f32 = 0.17;
const OWN_SCALE: (f32, f32) = (0.95, 1.05);
/// How far a sung vowel's formants may lie from the built-in ones, as ratios. Speech glides over
/// its vowels, and one that is held has to be nearer its mark to be understood.
const FURTHEST: Shape = [1.15, 1.15, 1.1];
/// A vowel that was not recorded takes after recorded ones within about this distance.
const KINSHIP: f32 = 0.25;
/// The fourth and fifth formants, against the built-in ones.
const UPPER: (f32, f32) = (0.92, 1.2);
const WIDTHS: (f32, f32) = (0.85, 1.3);
const TILT_HZ: (f32, f32) = (600.0, 2000.0);

/// The middle of each voice type's range.
const USUAL_HZ: [f32; VOICE_TYPES.len()] = [440.0, 370.0, 310.0, 310.0, 220.0, 175.0, 145.0, 400.0];

impl Timbre {
    /// One timbre for each of [`VOICE_TYPES`], with the speaker's vowels and spectrum.
    pub fn all_fitted_to(speaker: &Speaker) -> [Self; VOICE_TYPES.len()] {
        std::array::from_fn(|index| {
            let fitted = Self::built_in()[index].fitted_to(speaker);
            Self { band_gains: BandGains::between(&fitted, USUAL_HZ[index], speaker), ..fitted }
        })
    }

    fn fitted_to(self, speaker: &Speaker) -> Self {
        let plain = Self::plain();
        let usual =
            1.0 + SCALE_PER_OCTAVE * (speaker.pitch_hz / LOW_SPEECH_HZ).log2().clamp(0.0, 1.7);
        let own = (speaker.tract_scale / usual).clamp(OWN_SCALE.0, OWN_SCALE.1);
        let tilt = speaker.tilt_hz.clamp(TILT_HZ.0, TILT_HZ.1) / plain.tilt_hz;
        let mut fitted = Self {
            tract_scale: self.tract_scale * own,
            tilt_hz: self.tilt_hz * tilt.sqrt(),
            vowels: std::array::from_fn(|index| fitted_vowel(Phoneme::VOWELS[index], speaker)),
            // These make up for faults of the singers' recordings, which a speaker's does not share.
            treble_db: 0.0,
            correction: self.correction.min(1.0),
            ..self
        };
        for (hz, spoken) in fitted.upper_formants_hz.iter_mut().zip(speaker.upper_formants_hz) {
            *hz *= (spoken / speaker.tract_scale / *hz).clamp(UPPER.0, UPPER.1);
        }
        for (k, width_hz) in fitted.widths_hz.iter_mut().enumerate().take(3) {
            let ratio = |vowel: &Vowel| (vowel.widths_hz[k] / plain.widths_hz[k]).ln();
            let mean =
                speaker.vowels.iter().map(ratio).sum::<f32>() / speaker.vowels.len().max(1) as f32;
            *width_hz *= mean.exp().clamp(WIDTHS.0, WIDTHS.1);
        }
        fitted
    }
}

/// The speaker's vowel for a tract of scale 1.
fn fitted_vowel(phoneme: Phoneme, speaker: &Speaker) -> Shape {
    let plain = Timbre::plain();
    let built_in = |phoneme: Phoneme| plain.vowels[phoneme as usize];
    let target = built_in(phoneme);
    let is_recorded = speaker.vowels.iter().any(|vowel| vowel.phoneme == phoneme);
    let weight = |vowel: &Vowel| match is_recorded {
        true => f32::from(vowel.phoneme == phoneme),
        false => (-(vowel_distance(built_in(vowel.phoneme), target) / KINSHIP).powi(2)).exp(),
    };
    let weights = speaker.vowels.iter().map(weight).sum::<f32>().max(1.0);
    std::array::from_fn(|k| {
        let furthest = FURTHEST[k].ln();
        let lean = |vowel: &Vowel| {
            let ratio = vowel.formants_hz[k] / speaker.tract_scale / built_in(vowel.phoneme)[k];
            weight(vowel) * ratio.ln().clamp(-furthest, furthest)
        };
        target[k] * (speaker.vowels.iter().map(lean).sum::<f32>() / weights).exp()
    })
}
