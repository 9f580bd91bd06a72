//! Raises the singers' signal to the output's rate, by a windowed sinc in polyphase form.

use std::f32::consts::{PI, TAU};

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use crate::base::clock::{MAX_BLOCK, SINGER_BLOCK};

/// Input samples under the filter. It passes 0.42 of the input rate and stops 0.58, and delays
/// by half its length: two thirds of a millisecond.
const TAPS: usize = 32;

/// One row of taps for each output sample that lies between two of the input's.
pub(crate) struct Sinc(Vec<[f32; TAPS]>);

impl Sinc {
    pub fn new(factor: usize) -> Self {
        let row = |phase: usize| {
            let taps: [f32; TAPS] = std::array::from_fn(|tap| {
                let x = tap as f32 - (TAPS / 2 - 1) as f32 - phase as f32 / factor as f32;
                let angle = TAU * x / TAPS as f32;
                let blackman = 0.42 + 0.5 * angle.cos() + 0.08 * (2.0 * angle).cos();
                blackman * (PI * x).sin() / (PI * x)
            });
            let sum: f32 = taps.iter().sum();
            taps.map(|tap| tap / sum)
        };
        Self((1..factor).map(row).collect())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Upsampler {
    recent: [f32; TAPS + SINGER_BLOCK],
}

impl Upsampler {
    pub const SILENT: Self = Self { recent: [0.0; TAPS + SINGER_BLOCK] };

    /// Adds one tick to `out`.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        sinc: &Sinc,
        input: &[f32; SINGER_BLOCK],
        out: &mut [f32; MAX_BLOCK],
    ) {
        self.recent.copy_within(SINGER_BLOCK.., 0);
        self.recent[TAPS..].copy_from_slice(input);
        let delayed = &self.recent[TAPS / 2..][..SINGER_BLOCK];
        if let [taps] = &sinc.0[..] {
            // This is the usual case, of 44.1 and 48 kHz, and its samples go in pairs.
            let pairs = out.chunks_exact_mut(32).zip(delayed.chunks_exact(16));
            for ((out, delayed), between) in pairs.zip(self.between(simd, taps)) {
                let (low, high) = f32x16::from_slice(simd, delayed).interleave(between);
                for (out, new) in out.chunks_exact_mut(16).zip([low, high]) {
                    (f32x16::from_slice(simd, out) + new).store_slice(out);
                }
            }
            return;
        }
        let factor = sinc.0.len() + 1;
        out.iter_mut().step_by(factor).zip(delayed).for_each(|(out, sample)| *out += sample);
        for (phase, taps) in (1..).zip(&sinc.0) {
            let sums = self.between(simd, taps);
            let samples = sums.iter().flat_map(|sum| sum.as_slice());
            out[phase..].iter_mut().step_by(factor).zip(samples).for_each(|(out, new)| *out += new);
        }
    }

    /// The samples at one place between the input's.
    #[inline(always)]
    fn between<S: Simd>(&self, simd: S, taps: &[f32; TAPS]) -> [f32x16<S>; SINGER_BLOCK / 16] {
        // Two sums for each, so that neither waits for the last addition.
        let mut sums = [[f32x16::splat(simd, 0.0); SINGER_BLOCK / 16]; 2];
        for (pair, taps) in taps.chunks_exact(2).enumerate() {
            for (odd, sums) in sums.iter_mut().enumerate() {
                let samples = self.recent[2 * pair + odd + 1..].chunks_exact(16);
                for (sum, samples) in sums.iter_mut().zip(samples) {
                    *sum = f32x16::from_slice(simd, samples).mul_add(taps[odd], *sum);
                }
            }
        }
        [sums[0][0] + sums[1][0], sums[0][1] + sums[1][1]]
    }
}
