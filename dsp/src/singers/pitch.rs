//! Each singer's pitch: the slide to the written note, vibrato, and unsteadiness.

use std::f32::consts::TAU;

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Row};
use super::roster::Roster;
use super::{Direction, Unsteadiness};
use crate::random::Seed;

/// The RMS of the time between singers' changes of pitch.
const TIMING_SECONDS: f32 = 0.028;
/// Under 1, so that a slide overshoots by about a tenth, as a singer's does.
const SLIDE_DAMPING: f32 = 0.6;
/// Vibrato starts each note at this share of its depth, and grows to the whole.
const FIRST_VIBRATO: f32 = 0.4;
const VIBRATO_GROWTH_SECONDS: f32 = 0.3;
/// At a Jitter of 100, in semitones RMS: how far singers' mean pitches lie apart, their slow
/// drift, and their flutter. The last two together make 30 cents.
const SCATTER: f32 = 0.20;
const DRIFT: f32 = 0.245;
const FLUTTER: f32 = 0.175;
/// From about 16 to 2,800 Hz; the kernel allows one pulse in eight samples.
pub(super) const KEYS: (f32, f32) = (12.0, 100.0);

#[derive(Default)]
pub(super) struct Pitch {
    key: Row,
    /// Semitones a second.
    speed: Row,
    /// In cycles.
    vibrato_phase: Row,
    vibrato_share: Row,
}

impl Pitch {
    pub fn seat(&mut self, singer: usize, key: f32, seed: Seed) {
        self.key[singer] = key;
        self.speed[singer] = 0.0;
        self.vibrato_phase[singer] = seed.unit();
        self.vibrato_share[singer] = FIRST_VIBRATO;
    }

    /// Moves on one tick, and gives the pitch in kilohertz. A singer who is `silent` needs no slide.
    #[inline(always)]
    pub fn tick<S: Simd>(
        &mut self,
        lanes: Lanes<S>,
        roster: &Roster,
        direction: &Direction<'_>,
        unsteadiness: &Unsteadiness,
        silent: S::mask32s,
    ) -> S::f32s {
        let (now, step) = (direction.clock.seconds(), direction.clock.tick_seconds() as f32);
        let identity = lanes.get_bits(&roster.identity);

        let early =
            unsteadiness.timing.of::<S>(identity) * lanes.get(&roster.looseness) * TIMING_SECONDS;
        let settled = direction.melody.settled;
        let mut written = lanes.all(settled.key);
        let mut age = lanes.all((now - settled.time) as f32);
        for change in direction.melody.near(now) {
            let since = early.mul_add(f32::from(!change.together), (now - change.time) as f32);
            let made = since.simd_ge(0.0);
            written = made.select(lanes.all(change.key), written);
            age = made.select(since, age);
        }

        let (key, speed) = (lanes.get(&self.key), lanes.get(&self.speed));
        let agility = lanes.get(&roster.agility);
        let pull = (written - key) * agility - speed * (2.0 * SLIDE_DAMPING);
        let speed = pull.mul_add(agility * step, speed);
        let arrived = silent | ((written - key).abs() + speed.abs() * 0.02).simd_lt(1e-3);
        let speed = arrived.select(lanes.all(0.0), speed);
        let key = arrived.select(written, speed.mul_add(step, key));
        lanes.put(&mut self.key, key);
        lanes.put(&mut self.speed, speed);

        let pace = unsteadiness.vibrato_rate.of::<S>(identity).mul_add(0.05, 1.0);
        let phase =
            (lanes.get(&roster.vibrato_hz) * pace).mul_add(step, lanes.get(&self.vibrato_phase));
        let phase = phase.simd_ge(1.0).select(phase - 1.0, phase);
        let grown = (age * VIBRATO_GROWTH_SECONDS.recip()).clamp(FIRST_VIBRATO, 1.0);
        let share = lanes.get(&self.vibrato_share);
        let share = (grown - share).mul_add(step / 0.02, share);
        lanes.put(&mut self.vibrato_phase, phase);
        lanes.put(&mut self.vibrato_share, share);
        let depth = share * lanes.get(&roster.vibrato_depth) * (direction.vibrato_cents / 100.0);
        let vibrato = lanes.cis((phase - 0.5) * TAU).im * depth;

        let error = lanes.get(&roster.mistuning) * SCATTER
            + unsteadiness.drift.of::<S>(identity) * DRIFT
            + unsteadiness.flutter.of::<S>(identity) * FLUTTER;
        let sung = error.mul_add(direction.jitter, key + vibrato + direction.bend);
        lanes.exp2((sung.clamp(KEYS.0, KEYS.1) - 69.0) * (1.0 / 12.0)) * 0.44
    }
}
