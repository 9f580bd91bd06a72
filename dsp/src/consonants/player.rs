//! Plays a part's bursts and hiss. A sample loops under an envelope of the wanted length, so
//! stretching it does not change its pitch.

use arrayvec::ArrayVec;

use super::Takes;
use super::bank::{BANK_RATE_HZ, Bank};
use super::fitted::FITTED;
use super::noise::{Envelope, Noise, Sample, speed_for};
use crate::base::clock::{Clock, StereoBlock};
use crate::base::random::Seed;
use crate::base::units::{between, db_to_gain};

/// More streams of noise than this sound no different, so they stand for the whole part.
pub(crate) const MAX_NOISE_SOURCES: usize = 8;

/// Positions in a sample have this many bits after the point.
const FRACTION_BITS: u32 = 16;
/// Each source plays a recorded burst up to this much faster or slower, so that no two add in phase.
const BURST_DETUNING: f32 = 0.03;

#[derive(Clone, Copy, Debug)]
pub(crate) struct NoiseEvent {
    pub noise: Noise,
    pub start: f64,
    pub seconds: f64,
    pub db: f32,
}

/// One singer, as far as a noise is concerned.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NoiseSource {
    pub late_seconds: f64,
    pub tract_scale: f32,
    /// The gains for left and right.
    pub gains: [f32; 2],
    pub seed: Seed,
}

struct Stream {
    noise: Noise,
    /// Output samples since it began; negative while it waits.
    age: i64,
    frames: i64,
    take: u32,
    position: u32,
    step: u32,
    gains: [f32; 2],
}

#[derive(Default)]
pub(crate) struct Player {
    streams: ArrayVec<Stream, { 4 * MAX_NOISE_SOURCES }>,
}

impl Player {
    pub fn is_silent(&self) -> bool {
        self.streams.is_empty()
    }

    /// When too many noises overlap, the new one is left out.
    pub fn start(&mut self, event: &NoiseEvent, source: &NoiseSource, clock: &Clock) {
        let wait_seconds = (event.start + source.late_seconds - clock.seconds()).max(0.0);
        let from_start = event.noise.envelope == Envelope::AsRecorded;
        let detuning = f32::from(from_start) * source.seed.between(-BURST_DETUNING, BURST_DETUNING);
        let tuning = event.noise.tuning * speed_for(source.tract_scale) * (1.0 + detuning);
        let speed = f64::from(tuning * BANK_RATE_HZ) / clock.rate_hz;
        let gain = db_to_gain(event.db + event.noise.db);
        let _ = self.streams.try_push(Stream {
            noise: event.noise,
            age: -(wait_seconds * clock.rate_hz) as i64,
            frames: (event.seconds.clamp(0.002, 10.0) * clock.rate_hz) as i64,
            take: source.seed.branch(0).bits(),
            position: if from_start { 0 } else { source.seed.bits() },
            step: (speed * f64::from(1u32 << FRACTION_BITS)) as u32,
            gains: source.gains.map(|side| side * gain),
        });
    }

    /// Adds one tick to `out`. When a voice is swapped, a recorded noise goes on with whatever the
    /// new one has in its place.
    pub fn render(
        &mut self,
        bank: &Bank,
        takes: Option<&Takes>,
        clock: &Clock,
        out: &mut StereoBlock,
    ) {
        for stream in &mut self.streams {
            let sample = match stream.noise.sample {
                Sample::Generated(index) => Some(bank.take(index, stream.take)),
                Sample::Recorded(index) => {
                    takes.and_then(|takes| takes.samples(index, clock.rate_hz))
                }
            };
            if let Some(sample) = sample {
                stream.play(sample, clock.block() as i64, out);
            }
            stream.age += clock.block() as i64;
        }
        self.streams.retain(|stream| stream.age < stream.frames);
    }
}

impl Stream {
    fn play(&mut self, sample: &[f32], block: i64, [left, right]: &mut StereoBlock) {
        let end = (sample.len() as u32 - 1) << FRACTION_BITS;
        let first = (-self.age).clamp(0, block) as usize;
        let last = (self.frames - self.age).clamp(0, block) as usize;
        // The envelope moves slowly enough to be a straight line within a tick.
        let [from, to] = [first, last].map(|n| {
            let progress = (self.age + n as i64) as f32 / self.frames as f32;
            envelope(progress.clamp(0.0, 1.0), self.noise.envelope, &FITTED.swell)
        });
        let slope = (to - from) / last.saturating_sub(first).max(1) as f32;
        let mut position = self.position % end;
        for n in first..last {
            let index = (position >> FRACTION_BITS) as usize;
            let fraction = f32::from(position as u16) / (1 << FRACTION_BITS) as f32;
            let (here, next) = (sample[index], sample[index + 1]);
            let value = (here + fraction * (next - here)) * (from + slope * (n - first) as f32);
            left[n] += value * self.gains[0];
            right[n] += value * self.gains[1];
            position += self.step;
            position -= if position >= end { end } else { 0 };
        }
        self.position = position;
    }
}

/// `progress` goes from 0 to 1.
fn envelope(progress: f32, kind: Envelope, measured: &[f32; 14]) -> f32 {
    let swell = |speed: f32| {
        let rise = (speed * progress).min(1.0);
        rise * (2.0 - rise)
    };
    let swell_back = |speed: f32| (speed * (1.0 - progress)).min(1.0);
    let body = match kind {
        Envelope::Burst => 2.0 * (1.0 - 0.53 * progress).powi(4) * (12.0 * progress).min(1.0),
        Envelope::Hiss => {
            let place = progress * (measured.len() - 1) as f32;
            let point = (place as usize).min(measured.len() - 2);
            return between([measured[point]], [measured[point + 1]], place - point as f32)[0];
        }
        Envelope::Breath => return 1.3 * swell(2.2) * swell_back(3.0),
        Envelope::Released => swell(14.0),
        Envelope::AsRecorded => swell(40.0),
    };
    body * swell_back(5.0)
}
