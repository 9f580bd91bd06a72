//! Takes a file's samples as they are decoded, and finds the channel that has the speech.

use super::{MOST_MINUTES, RATES_HZ};
use crate::Cause;
use crate::signal::quantile;

/// A float file may hold anything. One that was scaled as 32-bit integers still lies within this.
const LARGEST_SAMPLE: f32 = 1e10;
/// Levels are taken over 50 ms, in which the power of a hum at 50 or 60 Hz is steady.
const LEVELS_A_SECOND: u32 = 20;
/// Speech rises to the first of these ranks of its levels, and its pauses fall to the second.
const RANKS: (f32, f32) = (0.95, 0.1);
/// Speech that is less than 20 dB over its channel's noise counts for less.
const CLEARANCE: f32 = 100.0;

/// It keeps the samples of one channel, and the levels of all.
pub struct Channels {
    kept: usize,
    pub(super) samples: Vec<f32>,
    pub(super) rate_hz: u32,
    meters: Vec<Meter>,
    /// The channel of the next sample.
    next: usize,
}

#[derive(Clone, Default)]
struct Meter {
    offset: f32,
    powers: Vec<f32>,
    count: u32,
}

impl Channels {
    pub(super) fn keeping(kept: usize) -> Self {
        Self { kept, samples: Vec::new(), rate_hz: 0, meters: Vec::new(), next: 0 }
    }

    /// A decoder calls this before its first sample, and may repeat it.
    pub fn set_layout(&mut self, rate_hz: u32, channels: usize) -> Result<(), Cause> {
        if !RATES_HZ.contains(&rate_hz) {
            Err(Cause::Rate(rate_hz))
        } else if channels == 0 {
            Err(Cause::Damaged("it has no channels".into()))
        } else if self.meters.is_empty() || (rate_hz, channels) == (self.rate_hz, self.meters.len())
        {
            self.rate_hz = rate_hz;
            self.meters.resize(channels, Meter::default());
            Ok(())
        } else {
            Err(Cause::Damaged("its rate or its channels change on the way".into()))
        }
    }

    /// Takes a sample of each channel in turn.
    pub fn push(&mut self, sample: f32) -> Result<(), Cause> {
        let sample = if sample.abs() <= LARGEST_SAMPLE { sample } else { 0.0 };
        self.meters[self.next].add(sample, self.rate_hz / LEVELS_A_SECOND);
        if self.next == self.kept {
            self.samples.push(sample);
        }
        self.next = (self.next + 1) % self.meters.len();
        match self.samples.len() > MOST_MINUTES * 60 * self.rate_hz as usize {
            true => Err(Cause::TooLong),
            false => Ok(()),
        }
    }

    /// The first of the channels that are most like speech.
    pub(super) fn best(&self) -> usize {
        let speech = self.meters.iter().map(Meter::speech).enumerate();
        speech.rev().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(channel, _)| channel)
    }
}

impl Meter {
    fn add(&mut self, sample: f32, window: u32) {
        if self.powers.is_empty() {
            self.offset = sample;
        }
        if self.count == 0 {
            self.powers.push(0.0);
        }
        self.offset += 0.002 * (sample - self.offset);
        if let Some(power) = self.powers.last_mut() {
            *power += (sample - self.offset).powi(2) / window as f32;
        }
        self.count = (self.count + 1) % window;
    }

    /// Speech comes and goes, and a hum stays, however loud it is.
    fn speech(&self) -> f32 {
        let at = |rank: f32| quantile(self.powers.iter().copied(), rank).unwrap_or(0.0);
        let (loud, quiet) = (at(RANKS.0), at(RANKS.1));
        let rise = loud - quiet;
        // A steady sound still wins over silence, and so does a short one in a long pause.
        rise * (rise / (rise + CLEARANCE * quiet).max(f32::MIN_POSITIVE)) + 1e-9 * at(1.0)
    }
}
