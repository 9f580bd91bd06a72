//! A broad equaliser that gives the formant voice a speaker's long-term spectrum.
//!
//! Formants and tilt leave much of a voice unsaid: its glottis, its nose, and the microphone.

use realfft::num_complex::Complex32;

use super::{Speaker, Timbre};
use crate::singers::harmonics;
use crate::units::db_to_gain;

pub(crate) const BANDS: usize = Speaker::BANDS_HZ.len() - 1;
/// How far each band may be lowered and raised. The words are in the middle bands, and a speaker
/// has less there than a singer needs.
const LOWEST_DB: [f32; BANDS] = [-4.0, -4.0, -5.0, -8.0, -10.0, -12.0, -12.0];
const HIGHEST_DB: [f32; BANDS] = [4.0, 4.0, 6.0, 8.0, 9.0, 12.0, 12.0];
/// The bands overlap, so their gains are found by trial.
const TRIALS: usize = 24;

/// How much of each band-pass filter's output is added to the voice.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Colour(pub [f32; BANDS]);

impl Colour {
    pub const NONE: Self = Self([0.0; BANDS]);
    /// The centre of each filter, and its width as a share of that.
    pub const FILTERS: [(f32, f32); BANDS] = [
        (220.0, 1.3),
        (640.0, 0.6),
        (1270.0, 0.6),
        (2240.0, 0.4),
        (3350.0, 0.33),
        (4690.0, 0.3),
        (6550.0, 0.33),
    ];

    /// What brings `timbre`, saying the speaker's vowels at their pitch, to the speaker's spectrum.
    pub(super) fn between(timbre: &Timbre, speaker: &Speaker) -> Self {
        let shapes = speaker.vowels.iter().filter_map(|vowel| timbre.vowel(vowel.phoneme));
        let lines: Vec<_> =
            shapes.flat_map(|shape| harmonics(timbre, shape, speaker.pitch_hz)).collect();
        let plain = Self::NONE.band_powers(&lines);
        let total: f32 = plain.iter().sum();
        let mut wanted: [f32; BANDS] = std::array::from_fn(|band| {
            let [least, most] =
                [LOWEST_DB, HIGHEST_DB].map(|db| plain[band] * db_to_gain(2.0 * db[band]));
            (total * db_to_gain(2.0 * speaker.spectrum_db[band])).max(least).min(most)
        });
        let excess = wanted.iter().sum::<f32>() / total;
        wanted = wanted.map(|power| power / excess);

        let mut colour = Self::NONE;
        for _ in 0..TRIALS {
            let powers = colour.band_powers(&lines);
            for (band, gain) in colour.0.iter_mut().enumerate() {
                let ratio = wanted[band] / powers[band];
                if ratio.is_normal() {
                    *gain = ((1.0 + *gain) * ratio.powf(0.25) - 1.0).clamp(-0.85, 3.0);
                }
            }
        }
        colour
    }

    /// Of spectral lines, each a frequency and a power, after this colour.
    fn band_powers(&self, lines: &[(f32, f32)]) -> [f32; BANDS] {
        let mut powers = [0.0; BANDS];
        for &(hz, power) in lines {
            let band = Speaker::BANDS_HZ[1..BANDS].partition_point(|&edge| edge <= hz);
            let passed = Self::FILTERS.iter().zip(self.0).map(|(&(centre_hz, width), gain)| {
                gain / Complex32::new(1.0, (hz / centre_hz - centre_hz / hz) / width)
            });
            powers[band] += power * (1.0 + passed.sum::<Complex32>()).norm_sqr();
        }
        powers
    }
}
