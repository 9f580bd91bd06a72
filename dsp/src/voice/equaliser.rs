//! A broad equaliser that gives the formant voice a speaker's long-term spectrum.
//!
//! Formants and tilt leave much of a voice unsaid: its glottis, its nose, and the microphone.

use realfft::num_complex::Complex32;

use super::harmonics::harmonics;
use super::{Speaker, Timbre};
use crate::Phoneme;
use crate::base::units::db_to_gain;

pub(crate) const BANDS: usize = Speaker::BANDS_HZ.len() - 1;
/// How far each band may be lowered and raised. The words are in the middle bands, and a speaker
/// has less there than a singer needs.
const LOWEST_DB: [f32; BANDS] = [-4.0, -4.0, -5.0, -8.0, -10.0, -12.0, -12.0];
const HIGHEST_DB: [f32; BANDS] = [4.0, 4.0, 6.0, 8.0, 9.0, 12.0, 12.0];
/// The highest bands are faint in any vowel, and must not be reached at the cost of those below.
const WEIGHTS: [f32; BANDS] = [4.0, 4.0, 2.0, 1.5, 1.5, 0.2, 0.02];
const GAINS: (f32, f32) = (-0.85, 3.0);
const ROUNDS: i32 = 20;
const LINE_SPACING_HZ: f32 = 50.0;

/// How much of each band-pass filter's output is added to the voice.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct BandGains(pub [f32; BANDS]);

impl BandGains {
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

    /// What brings `timbre`, singing the speaker's vowels around `pitch_hz`, to the speaker's spectrum.
    pub(super) fn between(timbre: &Timbre, pitch_hz: f32, speaker: &Speaker) -> Self {
        let lines = sung_lines(timbre, pitch_hz, speaker);
        let plain = Self::NONE.band_powers(&lines);
        let total: f32 = plain.iter().sum();
        let wanted: [f32; BANDS] = std::array::from_fn(|band| {
            let [least, most] =
                [LOWEST_DB, HIGHEST_DB].map(|db| plain[band] * db_to_gain(2.0 * db[band]));
            (total * db_to_gain(2.0 * speaker.spectrum_db[band])).max(least).min(most)
        });
        let excess = wanted.iter().sum::<f32>() / total;
        let misfit = |gains: &Self| -> f32 {
            let ratios = gains.band_powers(&lines).into_iter().zip(wanted).zip(WEIGHTS);
            let errors = ratios
                .map(|((power, wanted), weight)| weight * (excess * power / wanted).ln().powi(2));
            errors.filter(|error| error.is_finite()).sum()
        };

        // The filters overlap, so each gain in turn takes a step if that helps.
        let (mut best, mut least) = (Self::NONE, misfit(&Self::NONE));
        for step in (0..ROUNDS).map(|round| 0.4 * 0.85f32.powi(round)) {
            for (band, way) in (0..BANDS).flat_map(|band| [(band, step), (band, -step)]) {
                let mut tried = best;
                tried.0[band] = (best.0[band] + way).clamp(GAINS.0, GAINS.1);
                let misfit = misfit(&tried);
                if misfit < least {
                    (best, least) = (tried, misfit);
                }
            }
        }
        best
    }

    /// Of spectral lines, each a frequency and a power, after these gains.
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

/// The power of the speaker's vowels on some notes, gathered into evenly spaced lines.
fn sung_lines(timbre: &Timbre, pitch_hz: f32, speaker: &Speaker) -> Vec<(f32, f32)> {
    let count = (Speaker::BANDS_HZ[BANDS] / LINE_SPACING_HZ) as u16;
    let mut lines: Vec<_> =
        (0..=count).map(|n| ((f32::from(n) + 0.5) * LINE_SPACING_HZ, 0.0)).collect();
    let is_recorded =
        |phoneme: &&Phoneme| speaker.vowels.iter().any(|vowel| vowel.phoneme == **phoneme);
    for shape in Phoneme::VOWELS.iter().filter(is_recorded).filter_map(|&vowel| timbre.vowel(vowel))
    {
        for (hz, power) in
            [0.84, 1.0, 1.19].into_iter().flat_map(|by| harmonics(timbre, shape, by * pitch_hz))
        {
            lines[(hz / LINE_SPACING_HZ) as usize].1 += power;
        }
    }
    lines
}
