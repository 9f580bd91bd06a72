//! Applies a recorded voice's [`BandGains`] to a part: one state-variable filter in each lane.

use std::f32::consts::PI;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8};

use crate::base::clock::{Clock, SINGER_BLOCK};
use crate::base::units::approach;
use crate::voice::{BANDS, BandGains};

/// The share of the way to a new voice's gains that is gone in a tick.
const SMOOTHING: f32 = 0.05;
/// A filter's state below this is set to nothing, before it can become a denormal number.
const INAUDIBLE: f32 = 1e-12;

#[derive(Default)]
pub(super) struct Equaliser {
    /// `None` at the start of a phrase.
    band_gains: Option<BandGains>,
    /// Each filter's frequency at the singers' rate, warped, and its width.
    tuning: Option<[[f32; 8]; 2]>,
    /// Two integrators, left and right.
    states: [[[f32; 8]; 2]; 2],
}

impl Equaliser {
    pub fn apply(
        &mut self,
        level: Level,
        wanted: BandGains,
        clock: &Clock,
        block: &mut [[f32; SINGER_BLOCK]; 2],
    ) {
        let current = self.band_gains.get_or_insert(wanted);
        for (gain, wanted) in current.0.iter_mut().zip(wanted.0) {
            *gain = approach(*gain, wanted, SMOOTHING);
        }
        if *current == BandGains::NONE {
            return;
        }
        let mut gains = [0.0; 8];
        gains[..BANDS].copy_from_slice(&current.0);
        let tuning = *self.tuning.get_or_insert_with(|| tuning(clock.singer_rate_hz() as f32));
        dispatch!(level, simd => self.filter(simd, tuning, gains, block));
    }

    #[inline(always)]
    fn filter<S: Simd>(
        &mut self,
        simd: S,
        [speeds, widths]: [[f32; 8]; 2],
        gains: [f32; 8],
        block: &mut [[f32; SINGER_BLOCK]; 2],
    ) {
        let (speed, width) = (f32x8::from_slice(simd, &speeds), f32x8::from_slice(simd, &widths));
        let gain = f32x8::from_slice(simd, &gains) * width;
        let scale = speed.mul_add(speed + width, 1.0).recip();
        for (side, states) in block.iter_mut().zip(&mut self.states) {
            let (mut band, mut low) =
                (f32x8::from_slice(simd, &states[0]), f32x8::from_slice(simd, &states[1]));
            for sample in side {
                let passed = speed.mul_add(-low + *sample, band) * scale;
                band = passed.mul_sub(2.0, band);
                low = passed.mul_add(speed * 2.0, low);
                *sample += (passed * gain).reduce_sum();
            }
            for (state, value) in states.iter_mut().zip([band, low]) {
                // This also clears what is not a number.
                *state = std::array::from_fn(|lane| {
                    if value[lane].abs() > INAUDIBLE { value[lane] } else { 0.0 }
                });
            }
        }
    }
}

fn tuning(rate_hz: f32) -> [[f32; 8]; 2] {
    let mut tuning = [[0.0; 8]; 2];
    for (lane, (centre_hz, width)) in BandGains::FILTERS.into_iter().enumerate() {
        // Warping narrows a filter near the top of the band, and this gives it its width back.
        let angle = PI * centre_hz / rate_hz;
        (tuning[0][lane], tuning[1][lane]) =
            (angle.tan(), width * 2.0 * angle / (2.0 * angle).sin());
    }
    tuning
}
