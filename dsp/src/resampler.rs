//! Takes the engine's sound to a rate outside [`SAMPLE_RATES`]. The engine runs a whole number of
//! times faster or slower, and a windowed sinc in polyphase form makes up the difference.

use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

use crate::{Output, SAMPLE_RATES};

/// Samples of the lower rate under the filter, which delays by half as many: 2 ms at 8 kHz.
const TAPS: usize = 32;
/// As a share of the lower rate. The filter passes 0.37 of it, and stops 0.54.
const CUTOFF: f64 = 0.45;
/// The mix, the four sections and the accompaniment have two each.
const CHANNELS: usize = 12;

type Frame = [f32; CHANNELS];

/// For each piece of output, a caller has the engine render [`Self::engine_frames`], gives them to
/// [`Self::push`], and calls [`Self::pull`]. Only [`Self::new`] allocates.
pub struct Resampler {
    engine_rate: u32,
    /// The output's rate is the engine's times `up` and divided by `down`. One of them is 1.
    up: usize,
    down: usize,
    /// One row of taps for each output frame within a frame of the engine.
    rows: Vec<Vec<f32>>,
    /// One row's length of old frames, and then the new ones. It never grows.
    recent: Vec<Frame>,
    /// Where in `recent` the next output's window ends, in frames of the higher rate.
    next: usize,
    piece: Box<[[f32; Self::PIECE]; CHANNELS]>,
}

impl Resampler {
    /// With a resampler or without, the choir sings at these rates.
    pub const RATES_HZ: RangeInclusive<f64> = 1000.0..=1_536_000.0;
    /// The most frames in one piece.
    pub const PIECE: usize = 128;

    /// Gives `None` for a rate that the engine has itself, or that is outside [`Self::RATES_HZ`].
    pub fn new(rate_hz: f64) -> Option<Self> {
        if SAMPLE_RATES.contains(&(rate_hz.round() as u32)) || !Self::RATES_HZ.contains(&rate_hz) {
            return None;
        }
        let up = (rate_hz / f64::from(*SAMPLE_RATES.end())).ceil();
        let down = (f64::from(*SAMPLE_RATES.start()) / rate_hz).ceil();
        let length = TAPS * down as usize;
        let row = |phase: usize| {
            let tap = |index: usize| {
                let x = (index + 1) as f64 - (length / 2) as f64 - phase as f64 / up;
                let (angle, turn) = (TAU * x / length as f64, 2.0 * PI * CUTOFF * x / down);
                let blackman = 0.42 + 0.5 * angle.cos() + 0.08 * (2.0 * angle).cos();
                if x == 0.0 { 1.0 } else { blackman * turn.sin() / turn }
            };
            let sum: f64 = (0..length).map(tap).sum();
            (0..length).map(|index| (tap(index) / sum) as f32).collect()
        };
        let mut resampler = Self {
            engine_rate: (rate_hz * down / up).round() as u32,
            up: up as usize,
            down: down as usize,
            rows: (0..up as usize).map(row).collect(),
            recent: Vec::with_capacity(length + Self::PIECE * down as usize),
            next: 0,
            piece: Box::new([[0.0; Self::PIECE]; CHANNELS]),
        };
        resampler.clear();
        Some(resampler)
    }

    pub fn engine_rate(&self) -> u32 {
        self.engine_rate
    }

    pub fn clear(&mut self) {
        self.recent.clear();
        self.recent.resize(self.rows[0].len(), [0.0; CHANNELS]);
        self.next = self.first_window();
    }

    /// Where the window ends when the engine and the output stand at the same time.
    fn first_window(&self) -> usize {
        self.rows[0].len() * self.up + self.down - 1
    }

    /// How far the engine is ahead of the output: less than one of its frames.
    pub fn lead_seconds(&self) -> f64 {
        (self.first_window() - self.next) as f64 / (self.up as f64 * f64::from(self.engine_rate))
    }

    /// How many more of the engine's frames this many of the output's need.
    pub fn engine_frames(&self, frames: usize) -> usize {
        (self.next + frames * self.down - self.down) / self.up + 1 - self.recent.len()
    }

    pub fn is_silent(&self) -> bool {
        self.recent.as_flattened().iter().all(|&sample| sample == 0.0)
    }

    /// Lets any number of frames go by, while it is silent and the engine is too.
    pub fn skip(&mut self, frames: usize) {
        self.next = self.next + frames * self.down - self.engine_frames(frames) * self.up;
    }

    pub fn push(&mut self, &Output { mix, sections: [a, b, c, d], accompaniment }: &Output<'_>) {
        let outputs = [mix, a, b, c, d, accompaniment];
        let frame = |n: usize| std::array::from_fn(|channel| outputs[channel / 2][channel % 2][n]);
        self.recent.extend((0..mix[0].len()).map(frame));
    }

    pub fn pull(&mut self, frames: usize) -> Output<'_> {
        let length = self.rows[0].len();
        for n in 0..frames {
            let window = &self.recent[self.next / self.up + 1 - length..];
            let mut sums = [0.0; CHANNELS];
            for (tap, frame) in self.rows[self.next % self.up].iter().zip(window) {
                sums.iter_mut().zip(frame).for_each(|(sum, sample)| *sum += tap * sample);
            }
            // The filter may overshoot the limiter's peaks.
            self.piece.iter_mut().zip(sums).for_each(|(side, sum)| side[n] = sum.clamp(-1.0, 1.0));
            self.next += self.down;
        }
        self.next -= self.recent.drain(..self.recent.len() - length).len() * self.up;
        let output = |index: usize| [0, 1].map(|side| &self.piece[2 * index + side][..frames]);
        Output { mix: output(0), sections: [1, 2, 3, 4].map(output), accompaniment: output(5) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives a quarter of a second of a sine wave at half scale, resampled in pieces of this size.
    fn resampled(rate_hz: f64, hz: f64, piece: usize) -> Vec<f32> {
        let mut resampler = Resampler::new(rate_hz).unwrap();
        let step = TAU * hz / f64::from(resampler.engine_rate());
        let mut sine = (0..).map(|n| 0.5 * (step * f64::from(n)).sin() as f32);
        let mut sound = Vec::new();
        while sound.len() < rate_hz as usize / 4 {
            let side: Vec<_> = sine.by_ref().take(resampler.engine_frames(piece)).collect();
            let sides = [&side[..]; 2];
            resampler.push(&Output { mix: sides, sections: [sides; 4], accompaniment: sides });
            sound.extend(resampler.pull(piece).accompaniment[1]);
        }
        sound[..rate_hz as usize / 4].to_vec()
    }

    #[test]
    fn a_tone_keeps_its_level_pitch_and_time_in_pieces_of_any_size() {
        for (rate_hz, delay) in [(8000.0, 16.0 - 2.0 / 3.0), (384_000.0, 32.0)] {
            let sound = resampled(rate_hz, 2500.0, Resampler::PIECE);
            for (n, &sample) in sound.iter().enumerate().skip(100) {
                let expected = 0.5 * (TAU * 2500.0 * (n as f64 - delay) / rate_hz).sin();
                assert!((f64::from(sample) - expected).abs() < 1e-3, "{n} at {rate_hz} Hz");
            }
            assert!([1, 37].iter().all(|&piece| resampled(rate_hz, 2500.0, piece) == sound));
        }
    }

    #[test]
    fn what_a_low_rate_cannot_hold_is_not_folded_into_it() {
        for hz in [4400.0, 7000.0, 11_000.0] {
            assert!(resampled(8000.0, hz, 64)[100..].iter().all(|x| x.abs() < 3e-4), "{hz} Hz");
        }
    }
}
