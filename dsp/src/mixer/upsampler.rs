//! Raises the singers' signal to the output's rate, by a windowed sinc in polyphase form.

use std::f32::consts::{PI, TAU};

use crate::base::clock::{MAX_BLOCK, SINGER_BLOCK};

/// Input samples under the filter. It passes 0.42 of the input rate and stops 0.58, and delays
/// by half its length: two thirds of a millisecond.
const TAPS: usize = 32;

/// One row of taps for each output sample within an input sample.
pub(crate) struct Sinc(Vec<[f32; TAPS]>);

impl Sinc {
    pub fn new(factor: usize) -> Self {
        let row = |phase: usize| {
            let taps: [f32; TAPS] = std::array::from_fn(|tap| {
                let x = tap as f32 - (TAPS / 2 - 1) as f32 - phase as f32 / factor as f32;
                let angle = TAU * x / TAPS as f32;
                let blackman = 0.42 + 0.5 * angle.cos() + 0.08 * (2.0 * angle).cos();
                if x == 0.0 { 1.0 } else { blackman * (PI * x).sin() / (PI * x) }
            });
            let sum: f32 = taps.iter().sum();
            taps.map(|tap| tap / sum)
        };
        Self((0..factor).map(row).collect())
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
    pub fn process(
        &mut self,
        sinc: &Sinc,
        input: &[f32; SINGER_BLOCK],
        out: &mut [f32; MAX_BLOCK],
    ) {
        self.recent.copy_within(SINGER_BLOCK.., 0);
        self.recent[TAPS..].copy_from_slice(input);
        for (phase, taps) in sinc.0.iter().enumerate() {
            let mut sums = [0.0; SINGER_BLOCK];
            for (offset, tap) in taps.iter().enumerate() {
                for (sum, sample) in sums.iter_mut().zip(&self.recent[offset + 1..][..SINGER_BLOCK])
                {
                    *sum += tap * sample;
                }
            }
            for (n, sum) in sums.iter().enumerate() {
                out[n * sinc.0.len() + phase] += sum;
            }
        }
    }
}
