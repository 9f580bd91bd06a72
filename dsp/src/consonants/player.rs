//! Plays a part's bursts and hiss. A sample loops under an envelope of the wanted length, so
//! stretching it does not change its pitch.

use arrayvec::ArrayVec;

use super::Noise;
use super::bank::{BANK_RATE_HZ, Bank, LOOP_FRAMES};
use crate::clock::{Clock, StereoBlock};
use crate::random::Seed;
use crate::units::db_to_gain;

/// More streams of noise than this sound no different, so they stand for the whole part.
pub(crate) const MAX_MOUTHS: usize = 8;

/// Positions in a sample have this many bits after the point.
const FRACTION_BITS: u32 = 32 - LOOP_FRAMES.ilog2();

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cue {
    pub noise: Noise,
    pub start: f64,
    pub seconds: f64,
    pub db: f32,
}

/// One singer, as far as a noise is concerned.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mouth {
    pub late_seconds: f64,
    pub tract_scale: f32,
    /// Left and right.
    pub gains: [f32; 2],
    pub seed: Seed,
}

struct Stream {
    noise: Noise,
    /// Output samples since it began; negative while it waits.
    age: i64,
    frames: i64,
    position: u32,
    step: u32,
    gains: [f32; 2],
}

#[derive(Default)]
pub(crate) struct Player {
    streams: ArrayVec<Stream, { 4 * MAX_MOUTHS }>,
}

impl Player {
    pub fn is_silent(&self) -> bool {
        self.streams.is_empty()
    }

    /// When too many noises overlap, the new one is left out.
    pub fn start(&mut self, cue: &Cue, mouth: &Mouth, clock: &Clock) {
        let wait_seconds = (cue.start + mouth.late_seconds - clock.seconds()).max(0.0);
        let tuning = cue.noise.tuning * mouth.tract_scale.powf(0.7);
        let speed = f64::from(tuning * BANK_RATE_HZ) / clock.rate_hz;
        let gain = db_to_gain(cue.db + cue.noise.db);
        let _ = self.streams.try_push(Stream {
            noise: cue.noise,
            age: -(wait_seconds * clock.rate_hz) as i64,
            frames: (cue.seconds.clamp(0.002, 10.0) * clock.rate_hz) as i64,
            position: mouth.seed.bits(),
            step: (speed * f64::from(1u32 << FRACTION_BITS)) as u32,
            gains: mouth.gains.map(|side| side * gain),
        });
    }

    /// Adds one tick to `out`.
    pub fn render(&mut self, bank: &Bank, block: usize, [left, right]: &mut StereoBlock) {
        for stream in &mut self.streams {
            let sample = &bank.samples[stream.noise.sample][..LOOP_FRAMES];
            let first = (-stream.age).clamp(0, block as i64) as usize;
            let last = (stream.frames - stream.age).clamp(0, block as i64) as usize;
            let pace = (stream.frames as f32).recip();
            for n in first..last {
                let index = (stream.position >> FRACTION_BITS) as usize;
                let fraction = (stream.position << (32 - FRACTION_BITS)) as f32 / 2f32.powi(32);
                let (here, next) = (sample[index], sample[(index + 1) % LOOP_FRAMES]);
                let progress = (stream.age + n as i64) as f32 * pace;
                let value =
                    (here + fraction * (next - here)) * envelope(progress, stream.noise.is_burst);
                left[n] += value * stream.gains[0];
                right[n] += value * stream.gains[1];
                stream.position = stream.position.wrapping_add(stream.step);
            }
            stream.age += block as i64;
        }
        self.streams.retain(|stream| stream.age < stream.frames);
    }
}

/// A burst strikes and dies away; hiss swells and holds. `progress` goes from 0 to 1.
fn envelope(progress: f32, is_burst: bool) -> f32 {
    let body = if is_burst {
        let decay = (1.0 - 0.53 * progress).powi(4);
        2.0 * decay * (30.0 * progress).min(1.0)
    } else {
        let rise = (3.5 * progress).min(1.0);
        rise * (2.0 - rise)
    };
    body * ((1.0 - progress) * 5.0).min(1.0)
}
