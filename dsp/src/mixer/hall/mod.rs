//! The hall: the sound is darkened and diffused, and then feeds early reflections and a feedback delay
//! network whose lines are modulated and damped. Its response has unit energy in the low range.

mod delay;
#[cfg(test)]
mod tests;

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8};

use crate::base::clock::{Clock, MAX_BLOCK, StereoBlock};
use crate::base::units::smoothing;
use delay::Delay;

/// The air takes 60 dB a second from the sound well above this frequency, and half as much at it,
/// whatever the size of the hall. Measured halls lose 12 dB a second more at 4 kHz than at 1 kHz, and
/// 30 dB more at 8 kHz.
const DAMPING_HZ: f64 = 8000.0;
const AIR_DECAY_SECONDS: f32 = 1.0;
/// Their answer is also darker than the sound: above this frequency it falls toward this gain.
const DARKENING_HZ: f64 = 1100.0;
const TREBLE_GAIN: f32 = 0.43;
/// This makes up for what the darkening takes from the low range.
const BASS_GAIN: f32 = 1.07;

const LINES: usize = 16;
/// Spread evenly in ratio and sharing no simple fractions, so that their echoes do not pile up.
const LINE_MS: [f64; LINES] = [
    23.9, 26.3, 29.3, 31.7, 35.3, 38.9, 42.1, 46.7, 50.9, 56.3, 61.3, 67.7, 73.9, 81.1, 88.3, 97.1,
];
/// Each line's length swings this far either way, which keeps the tail from ringing.
const SWING_MS: f64 = 0.08;
const SWING_HZ: (f64, f64) = (0.31, 0.93);

/// For each side, reflections as (milliseconds, the side they come from, gain). Their squares add
/// up to 1.
const REFLECTIONS: [[(f64, usize, f32); 6]; 2] = [
    [
        (13.1, 0, 0.50),
        (19.7, 1, -0.46),
        (26.9, 0, 0.42),
        (33.1, 1, 0.38),
        (41.3, 0, -0.35),
        (49.9, 1, 0.30),
    ],
    [
        (14.9, 1, 0.50),
        (21.1, 0, -0.46),
        (25.3, 1, -0.42),
        (35.9, 0, 0.38),
        (43.7, 1, 0.35),
        (47.3, 0, -0.30),
    ],
];
/// They have half of the hall's energy when its decay is this long, and less when it is longer.
const HALF_EARLY_SECONDS: f32 = 0.7;

const DIFFUSER_MS: [[f64; 3]; 2] = [[2.3, 4.7, 8.9], [2.9, 5.3, 7.9]];
const DIFFUSION: f32 = 0.6;
/// Added to the input, so that nothing decays into slow, denormal numbers.
const FLOOR: f32 = 1e-18;

pub(crate) struct Hall {
    block: usize,
    samples_per_ms: f64,
    inputs: [Delay; 2],
    diffusers: [[Delay; 3]; 2],
    lines: [Delay; LINES],
    /// Each line's gain for high frequencies, and what low ones get on top.
    high_gains: [f32; LINES],
    low_extras: [f32; LINES],
    lows: [f32; LINES],
    damping: f32,
    /// What lies under [`DARKENING_HZ`] in each side of the input, and the speed of that filter.
    input_lows: [f32; 2],
    darkening: f32,
    decay_seconds: f32,
    early_gain: f32,
    /// The lines hold the same energy at every size, so that a change of size makes no burst.
    feed_gain: f32,
    late_gain: f32,
    scratch: Box<[[f32; MAX_BLOCK]; LINES]>,
}

impl Hall {
    pub fn new(clock: &Clock) -> Self {
        let (block, samples_per_ms) = (clock.block(), clock.rate_hz / 1000.0);
        let delay = |ms: f64| Delay::new(((ms + 1.0) * samples_per_ms) as usize, block);
        let warped = (std::f64::consts::PI * DAMPING_HZ / clock.rate_hz).tan();
        Self {
            block,
            samples_per_ms,
            inputs: [50.0; 2].map(delay),
            diffusers: DIFFUSER_MS.map(|side| side.map(delay)),
            lines: LINE_MS.map(delay),
            high_gains: [0.0; LINES],
            low_extras: [0.0; LINES],
            lows: [0.0; LINES],
            damping: (warped / (1.0 + warped)) as f32,
            input_lows: [0.0; 2],
            darkening: smoothing(
                clock.rate_hz.recip(),
                (std::f64::consts::TAU * DARKENING_HZ).recip(),
            ),
            decay_seconds: 0.0,
            early_gain: 0.0,
            feed_gain: 0.0,
            late_gain: 0.0,
            scratch: Box::new([[0.0; MAX_BLOCK]; LINES]),
        }
    }

    /// Sets the time that low and middle frequencies take to fall by 60 dB.
    pub fn resize(&mut self, decay_seconds: f32) {
        if std::mem::replace(&mut self.decay_seconds, decay_seconds) == decay_seconds {
            return;
        }
        let gains = |decay: f32| LINE_MS.map(|ms| 1e-3f32.powf(ms as f32 / 1000.0 / decay));
        let high_seconds = (decay_seconds.recip() + AIR_DECAY_SECONDS.recip()).recip();
        let low_gains = gains(decay_seconds);
        self.high_gains = gains(high_seconds);
        self.low_extras = std::array::from_fn(|line| low_gains[line] - self.high_gains[line]);
        let kept = low_gains.iter().map(|gain| gain * gain).sum::<f32>() / LINES as f32;
        let early_share = HALF_EARLY_SECONDS / (HALF_EARLY_SECONDS + decay_seconds);
        self.early_gain = early_share.sqrt();
        self.feed_gain = (1.0 - kept).sqrt();
        // Each side enters half of the lines, and leaves as the sum of them all.
        self.late_gain = ((1.0 - early_share) / kept / LINES as f32).sqrt();
    }

    pub fn clear(&mut self) {
        let diffusers = self.diffusers.as_flattened_mut();
        self.inputs.iter_mut().chain(diffusers).chain(&mut self.lines).for_each(Delay::clear);
        (self.lows, self.input_lows) = ([0.0; LINES], [0.0; 2]);
    }

    /// Writes the hall's answer to one tick of `dry` into `wet`.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        clock: &Clock,
        dry: &StereoBlock,
        wet: &mut StereoBlock,
    ) {
        let block = self.block;
        self.read_lines(clock);
        self.damp(simd);
        self.mix(simd);
        for side in 0..2 {
            // Two rows of the mix: each is every line, with signs unlike the other's.
            for (wet, late) in wet[side][..block].iter_mut().zip(&self.scratch[5 + 6 * side]) {
                *wet = late * self.late_gain;
            }
            for (ms, from, gain) in REFLECTIONS[side] {
                let echo = self.inputs[from].read((ms * self.samples_per_ms) as usize, block);
                for (wet, echo) in wet[side].iter_mut().zip(echo) {
                    *wet += echo * (gain * self.early_gain);
                }
            }
        }
        let mut darkened = [[0.0; MAX_BLOCK]; 2];
        self.darken(dry, &mut darkened);
        for (side, diffused) in darkened.iter_mut().enumerate() {
            self.diffuse(side, &mut diffused[..block]);
            self.inputs[side].write(&diffused[..block]);
            for line in (side..LINES).step_by(2) {
                let feed = if line % 3 == 0 { -self.feed_gain } else { self.feed_gain };
                let mixed = &mut self.scratch[line][..block];
                for (mixed, input) in mixed.iter_mut().zip(&*diffused) {
                    *mixed = *mixed * (LINES as f32).sqrt().recip() + feed * input;
                }
                self.lines[line].write(mixed);
            }
        }
    }

    /// A one-pole shelf. The two sides go together, since each must wait for itself.
    #[inline(always)]
    fn darken(&mut self, dry: &StereoBlock, out: &mut StereoBlock) {
        let (mut lows, kept) = (self.input_lows, 1.0 - self.darkening);
        for n in 0..self.block.min(MAX_BLOCK) {
            for (side, low) in lows.iter_mut().enumerate() {
                *low = kept * *low + (self.darkening * dry[side][n] + FLOOR);
                out[side][n] = BASS_GAIN * *low + TREBLE_GAIN * (dry[side][n] - *low);
            }
        }
        self.input_lows = lows;
    }

    #[inline(always)]
    fn read_lines(&mut self, clock: &Clock) {
        let (now, next) = (clock.seconds(), clock.seconds_at(clock.tick + 1));
        for (line, out) in self.scratch.iter_mut().enumerate() {
            let [from, to] = [now, next].map(|time| line_ms(line, time) * self.samples_per_ms);
            let whole = from as usize;
            let (fraction, slope) =
                ((from - whole as f64) as f32, (to - from) as f32 / self.block as f32);
            let past = self.lines[line].read(whole + 1, self.block + 1);
            for (n, ((out, older), newer)) in out.iter_mut().zip(past).zip(&past[1..]).enumerate() {
                *out = newer + (fraction + slope * n as i32 as f32) * (older - newer);
            }
        }
    }

    /// A one-pole shelf in each line. A filter must wait for itself, so the lanes are four lines.
    #[inline(always)]
    fn damp<S: Simd>(&mut self, simd: S) {
        for n in (0..self.block.min(MAX_BLOCK)).step_by(4) {
            for first in (0..LINES).step_by(4) {
                let four = |values: &[f32]| f32x4::from_slice(simd, &values[..4]);
                let lines = &mut self.scratch[first..][..4];
                let mut samples = transposed([
                    four(&lines[0][n..]),
                    four(&lines[1][n..]),
                    four(&lines[2][n..]),
                    four(&lines[3][n..]),
                ]);
                let mut state = four(&self.lows[first..]);
                for sample in &mut samples {
                    let step = (*sample - state) * self.damping;
                    let low = state + step;
                    state = low + step;
                    *sample = four(&self.high_gains[first..]) * *sample
                        + four(&self.low_extras[first..]) * low;
                }
                state.store_slice(&mut self.lows[first..][..4]);
                for (line, samples) in lines.iter_mut().zip(transposed(samples)) {
                    samples.store_slice(&mut line[n..][..4]);
                }
            }
        }
    }

    /// A Hadamard transform across the lines, which multiplies their energy by [`LINES`].
    #[inline(always)]
    fn mix<S: Simd>(&mut self, simd: S) {
        for n in (0..self.block.min(MAX_BLOCK)).step_by(8) {
            let mut lines = [f32x8::splat(simd, 0.0); LINES];
            for (line, row) in lines.iter_mut().zip(&*self.scratch) {
                *line = f32x8::from_slice(simd, &row[n..][..8]);
            }
            butterflies::<S, 1>(&mut lines);
            butterflies::<S, 2>(&mut lines);
            butterflies::<S, 4>(&mut lines);
            butterflies::<S, 8>(&mut lines);
            for (line, row) in lines.iter().zip(&mut *self.scratch) {
                line.store_slice(&mut row[n..][..8]);
            }
        }
    }

    /// A chain of all-pass filters, each longer than a block.
    #[inline(always)]
    fn diffuse(&mut self, side: usize, signal: &mut [f32]) {
        let mut fed = [0.0; MAX_BLOCK];
        for (delay, ms) in self.diffusers[side].iter_mut().zip(DIFFUSER_MS[side]) {
            let past = delay.read((ms * self.samples_per_ms) as usize, signal.len());
            for ((sample, fed), past) in signal.iter_mut().zip(&mut fed).zip(past) {
                *fed = *sample + DIFFUSION * past + FLOOR;
                *sample = past - DIFFUSION * *fed;
            }
            delay.write(&fed[..signal.len()]);
        }
    }
}

#[inline(always)]
fn butterflies<S: Simd, const STRIDE: usize>(lines: &mut [f32x8<S>; LINES]) {
    for pair in 0..LINES / 2 {
        let first = pair / STRIDE * 2 * STRIDE + pair % STRIDE;
        let (a, b) = (lines[first], lines[first + STRIDE]);
        (lines[first], lines[first + STRIDE]) = (a + b, a - b);
    }
}

#[inline(always)]
fn transposed<S: Simd>([a, b, c, d]: [f32x4<S>; 4]) -> [f32x4<S>; 4] {
    let ((ac_low, ac_high), (bd_low, bd_high)) = (a.interleave(c), b.interleave(d));
    let (low, high) = (ac_low.interleave(bd_low), ac_high.interleave(bd_high));
    [low.0, low.1, high.0, high.1]
}

/// A line's length at a time in the song: a rounded triangle wave, at a rate of its own.
#[inline(always)]
fn line_ms(line: usize, seconds: f64) -> f64 {
    let share = (line * 7 % LINES) as f64 / LINES as f64;
    let cycles = seconds * (SWING_HZ.0 + share * (SWING_HZ.1 - SWING_HZ.0)) + line as f64 * 0.382;
    let triangle = 4.0 * (cycles - cycles.floor() - 0.5).abs() - 1.0;
    LINE_MS[line] + SWING_MS * triangle * (1.5 - 0.5 * triangle * triangle)
}
