//! Generates the built-in samples: a seamless loop of noise for each spectrum.

use std::f32::consts::TAU;
use std::sync::{Arc, Mutex, PoisonError};

use realfft::num_complex::Complex;
use realfft::{ComplexToReal, RealFftPlanner};

use super::fitted::{CLARITY, FITTED};
use super::spectra::SPECTRA;
use crate::base::clock::MAX_BLOCK;
use crate::base::random::Seed;
use crate::base::units::db_to_gain;

/// Well above the noises' own range, so that the player can read between samples in straight lines.
pub(super) const BANK_RATE_HZ: f32 = 96_000.0;
/// A third of a second: longer than any consonant.
pub(super) const LOOP_FRAMES: usize = 1 << 15;

const TOP_HZ: f32 = 24_000.0;
/// Short tracts play the samples faster, by up to about this much, which must not alias.
pub(super) const FASTEST: f32 = 1.2;

/// No singer makes a noise twice alike, so the bank has several takes of each. They differ in ripples
/// of this RMS, about this far apart.
const TAKES: usize = 3;
const RIPPLE_DB: f32 = 2.0;
const RIPPLE_HZ: f32 = 450.0;
pub(super) const AIR_FRAMES: usize = 1 << 15;

pub(crate) struct Bank {
    output_rate_hz: f64,
    /// The takes of each noise in turn. The last sample of each is its first again.
    samples: Vec<Vec<f32>>,
    /// A loop of the air above a vowel's harmonics, at the output's rate and at its level against the
    /// vowel. Its start is repeated after its end, so that no read has to wrap.
    pub(super) air: Vec<f32>,
}

impl Bank {
    /// Engines of one rate that are made one after another share a bank.
    pub fn shared(output_rate_hz: f64) -> Arc<Self> {
        static LATEST: Mutex<Option<Arc<Bank>>> = Mutex::new(None);
        let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
        latest.take_if(|bank| bank.output_rate_hz != output_rate_hz);
        latest.get_or_insert_with(|| Arc::new(Self::generate(output_rate_hz))).clone()
    }

    /// Each sample has an RMS of 1, less whatever `output_rate_hz` cannot carry.
    fn generate(output_rate_hz: f64) -> Self {
        let (rate_hz, mut planner) = (output_rate_hz as f32, RealFftPlanner::new());
        let fft = planner.plan_fft_inverse(LOOP_FRAMES);
        let samples = (0..SPECTRA.len() * TAKES).map(|index| {
            let (seed, corners) = (Seed::new(index as u64), &SPECTRA[index / TAKES].corners);
            let clearer = CLARITY.corners(index / TAKES);
            let ripple =
                |hz: f32| RIPPLE_DB * seed.branch(u64::MAX).smooth((hz / RIPPLE_HZ).into());
            let db = |hz: f32| db_at(corners, hz) + db_at(&clearer, hz) + ripple(hz);
            let mut frames = noise(&*fft, BANK_RATE_HZ, 0.5 * rate_hz / FASTEST, seed, db);
            frames.push(frames[0]);
            frames
        });
        let samples = samples.collect();

        let (corners, fft) = (FITTED.corners("air", 1.0), planner.plan_fft_inverse(AIR_FRAMES));
        let mut air =
            noise(&*fft, rate_hz, 0.5 * rate_hz, Seed::new(u64::MAX), |hz| db_at(&corners, hz));
        let gain = db_to_gain(FITTED.db("air"));
        air.iter_mut().for_each(|sample| *sample *= gain);
        air.extend_from_within(..MAX_BLOCK);
        Self { output_rate_hz, samples, air }
    }

    /// The take of a noise that `choice` happens to pick.
    pub(super) fn take(&self, noise: usize, choice: u32) -> &[f32] {
        &self.samples[noise * TAKES + choice as usize % TAKES]
    }
}

/// A loop with this spectrum. It has an RMS of 1 before what lies above `top_hz` is left out.
fn noise(
    fft: &dyn ComplexToReal<f32>,
    rate_hz: f32,
    top_hz: f32,
    seed: Seed,
    db: impl Fn(f32) -> f32,
) -> Vec<f32> {
    let bin_hz = rate_hz / fft.len() as f32;
    let (mut bins, mut power) = (fft.make_input_vec(), 0.0);
    for bin in 1..(TOP_HZ / bin_hz) as usize {
        let gain = db_to_gain(db(bin as f32 * bin_hz));
        power += 2.0 * gain * gain;
        if let Some(value) = bins.get_mut(bin).filter(|_| (bin + 1) as f32 * bin_hz < top_hz) {
            *value = Complex::from_polar(gain, TAU * seed.branch(bin as u64).unit());
        }
    }
    let mut frames = fft.make_output_vec();
    fft.process(&mut bins, &mut frames).expect("the plan made both buffers");
    let scale = power.sqrt().recip();
    frames.iter().map(|frame| frame * scale).collect()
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
