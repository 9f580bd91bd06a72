//! Each singer's pitch: the slide to the written note, vibrato, and unsteadiness.

use std::f32::consts::TAU;

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Row};
use super::traits::Traits;
use super::{Input, Unsteadiness};
use crate::base::random::Seed;
use crate::planner::melody::Change;

/// The RMS of the time between singers' changes of pitch.
const TIMING_SECONDS: f32 = 0.028;
/// Under 1, so that a slide overshoots by about a tenth, as a singer's does.
const SLIDE_DAMPING: f32 = 0.6;
/// An octave is damped this much more, and overshoots by little more than a step does.
const LEAP_DAMPING: f32 = 0.13;
/// In speech, the RMS in semitones by which singers lie apart, and by which each wanders.
const SPOKEN_SCATTER: (f32, f32) = (2.2, 1.0);
/// Vibrato starts each note at this share of its depth, and grows to the whole between these times.
const FIRST_VIBRATO: f32 = 0.4;
const VIBRATO_ARRIVES_SECONDS: (f32, f32) = (0.06, 0.32);
/// A soloist lets it open further between these times, by this much of its depth and up to so many
/// cents. Singers in a section hold it back, the more so the more they are.
const BLOOM_SECONDS: (f32, f32) = (0.1, 0.45);
const BLOOM: f32 = 1.6;
const MOST_BLOOM_CENTS: f32 = 35.0;
/// The RMS of its wavering in rate and in depth, as shares.
const VIBRATO_WAVER: (f32, f32) = (0.23, 0.33);
/// A phrase is approached from this many semitones below, and reached this long after its beat.
const SCOOP: f32 = 0.45;
const SCOOP_SECONDS: f32 = 0.13;
/// Singers hear each other: their scatter shrinks to this share of what it was, in this time.
const AGREEMENT: f32 = 0.55;
const AGREEMENT_SECONDS: f32 = 1.5;
/// At a Jitter of 100, in semitones RMS: how far singers' mean pitches lie apart, their slow
/// drift, and their flutter. The last two together make 30 cents.
const SCATTER: f32 = 0.24;
const DRIFT: f32 = 0.245;
const FLUTTER: f32 = 0.175;
/// From about 16 to 2,800 Hz; the kernel allows one pulse in eight samples.
pub(super) const KEYS: (f32, f32) = (12.0, 100.0);

#[derive(Default)]
pub(super) struct Pitch {
    key: Row,
    /// The speed of the slide, in semitones a second.
    speed: Row,
    /// The phase of the vibrato, in cycles.
    vibrato_phase: Row,
    /// How long the note has lasted, smoothed where a new one begins.
    age: Row,
}

impl Pitch {
    pub fn admit(&mut self, singer: usize, key: f32, seed: Seed) {
        self.key[singer] = key;
        self.speed[singer] = 0.0;
        self.vibrato_phase[singer] = seed.unit();
        self.age[singer] = 0.0;
    }

    /// The first singer's key, without vibrato or unsteadiness.
    pub fn leading_key(&self, input: &Input<'_>) -> f32 {
        let controls = input.controls;
        let sung = self.key[0] + controls.tuning;
        (sung + controls.speech * (controls.spoken_key - sung) + controls.bend)
            .clamp(KEYS.0, KEYS.1)
    }

    /// Moves on one tick, and gives the pitch in kilohertz, and bits that tell the note from others.
    /// A singer who is `silent` needs no slide.
    #[inline(always)]
    pub fn tick<S: Simd>(
        &mut self,
        lanes: Lanes<S>,
        traits: &Traits,
        input: &Input<'_>,
        unsteadiness: &Unsteadiness,
        bend: S::f32s,
        silent: S::mask32s,
    ) -> (S::f32s, S::u32s) {
        let controls = input.controls;
        let (now, step) = (input.clock.seconds(), input.clock.tick_seconds() as f32);
        let identity = lanes.get_bits(&traits.identity);

        let early =
            unsteadiness.timing.of::<S>(identity) * lanes.get(&traits.looseness) * TIMING_SECONDS;
        let settled = input.melody.settled;
        let mut written = glided(lanes, &settled, early + (now - settled.time) as f32);
        let mut slowness = lanes.all(settled.slowness());
        let mut age = lanes.all((now - settled.beat) as f32);
        let mut scoops = lanes.all(f32::from(settled.together));
        let mut note = lanes.all(settled.beat as f32);
        for change in input.melody.near(now) {
            let since = early.mul_add(f32::from(!change.together), (now - change.time) as f32);
            let made = since.simd_ge(0.0);
            written = made.select(glided(lanes, change, since), written);
            slowness = made.select(lanes.all(change.slowness()), slowness);
            age = made.select(lanes.all((now - change.beat) as f32), age);
            scoops = made.select(lanes.all(f32::from(change.together)), scoops);
            note = made.select(lanes.all(change.beat as f32), note);
        }
        let below = (age * -SCOOP_SECONDS.recip() + 1.0).clamp(0.0, 1.0);
        let written = written - below * below * scoops * (SCOOP * controls.life);
        let smooth_age = lanes.get(&self.age);
        let age =
            (age.clamp(1e-3, AGREEMENT_SECONDS) - smooth_age).mul_add(step / 0.015, smooth_age);
        lanes.put(&mut self.age, age);

        let (key, speed) = (lanes.get(&self.key), lanes.get(&self.speed));
        let agility = lanes.get(&traits.agility) / slowness;
        let pull = (written - key) * agility
            - speed * (slowness - 1.0).mul_add(2.0 * LEAP_DAMPING, 2.0 * SLIDE_DAMPING);
        let speed = pull.mul_add(agility * step, speed);
        let arrived = silent | ((written - key).abs() + speed.abs() * 0.02).simd_lt(1e-3);
        let speed = arrived.select(lanes.all(0.0), speed);
        let key = arrived.select(written, speed.mul_add(step, key));
        lanes.put(&mut self.key, key);
        lanes.put(&mut self.speed, speed);

        let pace = unsteadiness
            .vibrato_rate
            .of::<S>(identity)
            .mul_add(VIBRATO_WAVER.0 * controls.roughness, 1.0);
        let phase =
            (lanes.get(&traits.vibrato_hz) * pace).mul_add(step, lanes.get(&self.vibrato_phase));
        let phase = phase.simd_ge(1.0).select(phase - 1.0, phase);
        lanes.put(&mut self.vibrato_phase, phase);
        let (from, to) = VIBRATO_ARRIVES_SECONDS;
        let grown = ((age - from) * (to - from).recip())
            .clamp(0.0, 1.0)
            .mul_add(1.0 - FIRST_VIBRATO, FIRST_VIBRATO);
        let waver = unsteadiness
            .vibrato_depth
            .of::<S>(identity)
            .mul_add(VIBRATO_WAVER.1 * controls.roughness, 1.0);
        let bloom =
            ((age - BLOOM_SECONDS.0) * (BLOOM_SECONDS.1 - BLOOM_SECONDS.0).recip()).clamp(0.0, 1.0);
        let more_cents = (BLOOM * controls.vibrato_cents).min(MOST_BLOOM_CENTS) * controls.life
            / input.count as f32;
        let cents = bloom.mul_add(more_cents, grown * controls.vibrato_cents);
        let depth = cents * waver * lanes.get(&traits.vibrato_depth) * 0.01;
        let vibrato = lanes.cis((phase - 0.5) * TAU).im * depth;

        let error = lanes.get(&traits.mistuning)
            * age.mul_add((AGREEMENT - 1.0) / AGREEMENT_SECONDS, 1.0)
            * SCATTER
            + unsteadiness.drift.of::<S>(identity) * DRIFT
            + unsteadiness.flutter.of::<S>(identity) * FLUTTER;
        let mut sung = error.mul_add(controls.jitter, key + vibrato + controls.tuning);
        if controls.speech > 0.0 {
            let spoken = lanes.get(&traits.mistuning) * SPOKEN_SCATTER.0
                + unsteadiness.vibrato_rate.of::<S>(identity) * SPOKEN_SCATTER.1
                + controls.spoken_key;
            sung = (spoken - sung).mul_add(controls.speech, sung);
        }
        let sung = sung + bend + controls.bend;
        (lanes.exp2((sung.clamp(KEYS.0, KEYS.1) - 69.0) * (1.0 / 12.0)) * 0.44, note.to_bits())
    }
}

/// The key that a change has reached `since` seconds after it began.
#[inline(always)]
fn glided<S: Simd>(lanes: Lanes<S>, change: &Change, since: S::f32s) -> S::f32s {
    if change.glide_seconds == 0.0 {
        return lanes.all(change.key);
    }
    (since / change.glide_seconds).clamp(0.0, 1.0).mul_add(change.key - change.from, change.from)
}
