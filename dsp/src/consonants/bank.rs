//! Generates the built-in samples: a seamless loop of noise for each spectrum.

use std::f32::consts::TAU;

use realfft::RealFftPlanner;
use realfft::num_complex::Complex;

use super::spectra;
use crate::base::random::Seed;

/// Well above the noises' own range, so that the player can read between samples in straight lines.
pub(super) const BANK_RATE_HZ: f32 = 96_000.0;
/// A third of a second: longer than any consonant.
pub(super) const LOOP_FRAMES: usize = 1 << 15;

const TOP_HZ: f32 = 24_000.0;
/// Short tracts play the samples faster, by up to about this much, which must not alias.
pub(super) const FASTEST: f32 = 1.2;

pub(crate) struct Bank {
    /// The last sample of each is its first again.
    pub(super) samples: Vec<Vec<f32>>,
}

impl Bank {
    /// Each sample has an RMS of 1, less whatever `output_rate_hz` cannot carry.
    pub fn generate(output_rate_hz: f64) -> Self {
        let top_hz = TOP_HZ.min(0.5 * output_rate_hz as f32 / FASTEST);
        let bin_hz = BANK_RATE_HZ / LOOP_FRAMES as f32;
        let fft = RealFftPlanner::new().plan_fft_inverse(LOOP_FRAMES);
        let samples = spectra::all().zip(0..).map(|(corners, index)| {
            let seed = Seed::new(index);
            let mut bins = fft.make_input_vec();
            let mut power = 0.0;
            for (bin, value) in bins.iter_mut().enumerate().take((TOP_HZ / bin_hz) as usize).skip(1)
            {
                let hz = bin as f32 * bin_hz;
                let gain = crate::base::units::db_to_gain(db_at(&corners, hz));
                power += 2.0 * gain * gain;
                if hz < top_hz {
                    *value = Complex::from_polar(gain, TAU * seed.branch(bin as u64).unit());
                }
            }
            let mut frames = fft.make_output_vec();
            fft.process(&mut bins, &mut frames).expect("the plan made both buffers");
            let scale = power.sqrt().recip();
            frames.iter().chain(&frames[..1]).map(|frame| frame * scale).collect()
        });
        Self { samples: samples.collect() }
    }
}

/// Level below the first corner, and falling by 30 dB from the last to [`TOP_HZ`].
fn db_at(corners: &[(f32, f32)], hz: f32) -> f32 {
    let next = corners.partition_point(|corner| corner.0 <= hz);
    let Some(&(low_hz, low_db)) = corners[..next].last() else { return corners[0].1 };
    let (high_hz, high_db) = corners.get(next).copied().unwrap_or((TOP_HZ, low_db - 30.0));
    low_db + (high_db - low_db) * (hz - low_hz) / (high_hz - low_hz)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sample_has_the_level_that_the_tables_assume() {
        for frames in Bank::generate(96_000.0).samples {
            let rms = (frames.iter().map(|x| x * x).sum::<f32>() / frames.len() as f32).sqrt();
            assert!((rms - 1.0).abs() < 0.01, "{rms}");
        }
    }
}
