//! The grid of absolute sample positions on which every control moves.

use std::ops::RangeInclusive;

pub const SAMPLE_RATES: RangeInclusive<u32> = 22_050..=192_000;

/// Samples of the singers in one tick.
pub(crate) const SINGER_BLOCK: usize = 32;

/// The gestures are sampled about this often.
const KEYFRAME_SECONDS: f64 = 0.0053;

/// The most output samples in one tick.
pub(crate) const MAX_BLOCK: usize =
    SINGER_BLOCK * (*SAMPLE_RATES.end() / *SAMPLE_RATES.start()) as usize;

/// One tick of output, left and right. Only the first [`Clock::block`] samples are used.
pub(crate) type StereoBlock = [[f32; MAX_BLOCK]; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot sing at {0} Hz; sample rates go from 22050 to 192000 Hz")]
pub struct RateError(pub u32);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    pub rate_hz: f64,
    /// Vowels have only air above 10 kHz, so the singers run this many times slower than the output.
    pub oversampling: usize,
    /// The ticks from one keyframe to the next.
    pub keyframe_ticks: i64,
    /// The next tick to be rendered.
    pub tick: i64,
}

impl Clock {
    pub fn new(rate_hz: u32) -> Result<Self, RateError> {
        if !SAMPLE_RATES.contains(&rate_hz) {
            return Err(RateError(rate_hz));
        }
        let oversampling = (rate_hz / SAMPLE_RATES.start()) as usize;
        let clock = Self { rate_hz: rate_hz.into(), oversampling, keyframe_ticks: 0, tick: 0 };
        Ok(Self { keyframe_ticks: clock.ticks_in(KEYFRAME_SECONDS), ..clock })
    }

    /// Output samples in one tick.
    pub fn block(&self) -> usize {
        SINGER_BLOCK * self.oversampling
    }

    pub fn singer_rate_hz(&self) -> f64 {
        self.rate_hz / self.oversampling as f64
    }

    /// A tick lasts from 0.7 to 1.5 ms.
    pub fn tick_seconds(&self) -> f64 {
        self.block() as f64 / self.rate_hz
    }

    pub fn seconds_at(&self, tick: i64) -> f64 {
        tick as f64 * self.tick_seconds()
    }

    pub fn seconds(&self) -> f64 {
        self.seconds_at(self.tick)
    }

    /// The keyframe that a tick moves toward, and the share of the way that is gone at its end.
    pub fn keyframe(&self, tick: i64) -> (i64, f32) {
        let gone = tick.rem_euclid(self.keyframe_ticks) + 1;
        (tick.div_euclid(self.keyframe_ticks), gone as f32 / self.keyframe_ticks as f32)
    }

    pub fn ticks_in(&self, seconds: f64) -> i64 {
        (seconds / self.tick_seconds()).round() as i64
    }
}
