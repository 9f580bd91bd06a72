//! What a recording tells of one speaker. Frequencies are as spoken, not scaled.

use serde::{Deserialize, Serialize};

use super::Diphone;
use crate::Phoneme;

/// Whatever is left out is sung by the built-in voice.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Voice {
    pub name: String,
    /// `None` for a bank of consonants.
    pub speaker: Option<Speaker>,
    pub noises: Vec<NoiseSample>,
    pub diphones: Vec<Diphone>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Speaker {
    /// The median pitch, over the vowels.
    pub pitch_hz: f32,
    /// The formants against those of [`Vowel::built_in`]: about 1 for a man and 1.17 for a woman.
    pub tract_scale: f32,
    /// The fourth and the fifth formant.
    pub upper_formants_hz: [f32; 2],
    /// Above this the voice falls by another 6 dB an octave.
    pub tilt_hz: f32,
    /// The vowels' mean share of power in each of [`Self::BANDS_HZ`].
    pub spectrum_db: [f32; 7],
    pub vowels: Vec<Vowel>,
}

impl Speaker {
    /// The edges of the bands of `spectrum_db`.
    pub const BANDS_HZ: [f32; 8] = [60.0, 450.0, 900.0, 1800.0, 2800.0, 4000.0, 5500.0, 7800.0];
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Vowel {
    pub phoneme: Phoneme,
    pub formants_hz: [f32; 3],
    pub widths_hz: [f32; 3],
}

/// The burst of a stop, from its first instant, or the hiss of a fricative or affricate.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NoiseSample {
    pub phoneme: Phoneme,
    /// The vowel that followed it.
    pub vowel: Option<Phoneme>,
    /// Its RMS against the speaker's vowels, if that is known.
    pub db: Option<f32>,
    /// At [`Self::RATE_HZ`], and at any level.
    #[serde(with = "super::file::samples")]
    pub samples: Vec<i16>,
}

impl NoiseSample {
    pub const RATE_HZ: u32 = 32_000;
}

impl Vowel {
    /// The built-in vowel for a tract of scale 1, or `None` for a consonant.
    pub fn built_in(phoneme: Phoneme) -> Option<Self> {
        let plain = super::Timbre::plain();
        let [first, second, third, ..] = plain.widths_hz;
        let formants_hz = plain.vowel(phoneme)?;
        Some(Self { phoneme, formants_hz, widths_hz: [first, second, third] })
    }
}
