//! The singers of one part, each in a SIMD lane.
//!
//! Every tick, each singer follows the part's [`direction`], finds a [`pitch`],
//! shapes a [`tract`], and sounds it in the [`kernel`]. The [`roster`], [`wander`] and
//! [`presence`] make them different people, and [`colour`] makes them like a recorded one.

mod colour;
mod direction;
mod kernel;
mod lanes;
mod pitch;
mod presence;
mod roster;
#[cfg(test)]
mod tests;
mod tract;
mod wander;

use std::f32::consts::FRAC_PI_2;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use crate::clock::{Clock, VOICE_BLOCK};
use crate::consonants::{MAX_MOUTHS, Mouth, Psola, Pulse};
use crate::random::Seed;
use colour::Colouring;
use direction::{frames_at, lateness};
use kernel::{Oscillators, Source};
use lanes::{Lanes, MAX_WIDTH, Row};
use pitch::Pitch;
use presence::Presence;
use roster::Roster;
use tract::{Glottis, Tract};
use wander::Unsteadiness;

pub(crate) use direction::{Direction, Frames, MOST_EARLY_SECONDS};
pub(crate) use tract::harmonics;

pub(crate) const MAX_SINGERS: usize = 64;

/// After this, a singer who has stopped no longer rings.
pub(crate) const RING_SECONDS: f64 = 0.16;
/// The breath that a singer takes while the others go on, against a vowel.
const INHALE_GAIN: f32 = 0.03;

pub(crate) struct Singers {
    seed: Seed,
    roster: Roster,
    pitch: Pitch,
    oscillators: Oscillators,
    colouring: Colouring,
    psola: Psola,
    presence: Presence,
    late_seconds: Row,
    /// How many are singing, with those who have just been told to leave.
    seated: usize,
    leaving_ticks: i64,
}

impl Singers {
    pub fn new(seed: Seed) -> Self {
        Self {
            seed,
            roster: Roster::new(seed),
            pitch: Pitch::default(),
            oscillators: Oscillators::default(),
            colouring: Colouring::default(),
            psola: Psola::SILENT,
            presence: Presence::default(),
            late_seconds: Row::default(),
            seated: 0,
            leaving_ticks: 0,
        }
    }

    /// Forgets the last phrase, so that the next depends only on the seed and its own time.
    pub fn dismiss(&mut self) {
        self.seated = 0;
        self.colouring = Colouring::default();
    }

    /// Adds one tick to the left and right of `out`.
    pub fn render(
        &mut self,
        level: Level,
        direction: &Direction<'_>,
        out: &mut [[f32; VOICE_BLOCK]; 2],
    ) {
        self.seat(direction);
        let mut block = dispatch!(level, simd => self.sing(simd, direction));
        self.colouring.apply(level, direction.voice.colour, direction.clock, &mut block);
        self.psola.drain(&mut block);
        for (out, sample) in out.as_flattened_mut().iter_mut().zip(block.as_flattened()) {
            *out += sample;
        }
    }

    /// The singers whose consonants stand for the part's.
    pub fn mouths(&self, direction: &Direction<'_>) -> impl Iterator<Item = Mouth> {
        let count = direction.count.min(MAX_MOUTHS);
        let stance = direction.stance;
        let gain = stance.gain * stance.consonant_gain / (count as f32).sqrt();
        let moment = self.moment(direction.clock);
        (0..count).map(move |singer| {
            let place = stance.place + stance.width * self.roster.place[singer];
            let (right, left) = (FRAC_PI_2 * place.clamp(0.0, 1.0)).sin_cos();
            Mouth {
                late_seconds: self.late_seconds[singer].into(),
                tract_scale: stance.tract_scale * self.roster.tract_scale[singer],
                gains: [gain * left, gain * right],
                seed: moment.branch(singer as u64),
            }
        })
    }

    fn moment(&self, clock: &Clock) -> Seed {
        self.seed.branch(u64::MAX).branch(clock.tick as u64)
    }

    fn seat(&mut self, direction: &Direction<'_>) {
        let (clock, count) = (direction.clock, direction.count);
        if count > self.seated {
            let key = direction.melody.key_at(clock.seconds());
            let moment = self.moment(clock);
            // The unused lanes of the last vector are computed too, and must hold sane values.
            for singer in self.seated..count.next_multiple_of(MAX_WIDTH) {
                let seed = moment.branch(singer as u64);
                let phase = if singer == 0 { 0.999 } else { seed.branch(0).unit() };
                self.oscillators.seat(singer, phase, seed.branch(1));
                self.pitch.seat(singer, key, seed.branch(2));
                self.presence.seat(singer, count, self.seated > 0);
            }
            self.seated = count;
        }
        self.leaving_ticks = if count < self.seated { self.leaving_ticks + 1 } else { 0 };
        if self.leaving_ticks > clock.ticks_in(2.0 * RING_SECONDS) {
            self.seated = count;
        }
    }

    #[inline(always)]
    fn sing<S: Simd>(&mut self, simd: S, direction: &Direction<'_>) -> [[f32; VOICE_BLOCK]; 2] {
        let clock = direction.clock;
        let unsteadiness = Unsteadiness::at(clock.seconds());
        let (stance, roster) = (direction.stance, &self.roster);
        let zero = S::f32s::splat(simd, 0.0);
        let mut voices = [zero; VOICE_BLOCK];
        let mut sides = [[zero; VOICE_BLOCK]; 2];
        for first in (0..self.seated).step_by(Lanes::<S>::WIDTH) {
            let lanes = Lanes { simd, first };
            let late = lateness(lanes, roster, direction, &unsteadiness);
            lanes.put(&mut self.late_seconds, late);
            let [f1, f2, f3, muffling, voicing, aspiration, grain, recorded] =
                frames_at::<S>(direction, late);
            let (pitch_khz, note) =
                self.pitch.tick(lanes, roster, direction, &unsteadiness, voicing.simd_eq(0.0));
            let scale = lanes.get(&roster.tract_scale) * stance.tract_scale;
            let tilt_khz = lanes.get(&roster.brightness) * stance.tilt_khz;
            let glottis = Glottis { pitch_khz, tilt_khz, pressing: stance.pressing };
            let tract = Tract::new(lanes, direction.voice, scale, [f1, f2, f3], muffling, glottis);

            let gains = self.presence.tick(lanes, roster, direction, &unsteadiness, note);
            let level = voicing * gains.voice;
            let breath = level
                * (-muffling + 1.0).max(0.0)
                * lanes.get(&roster.breathiness)
                * (stance.breathiness / 100.0);
            let breath = breath
                .max(aspiration * stance.consonant_gain)
                .max(voicing * gains.inhaling * INHALE_GAIN);
            let gain = gains.share * stance.gain;
            let source = Source {
                pitch_khz,
                level: level * gain * (-recorded + 1.0).sqrt(),
                breath: breath * gain,
                roughness: stance.roughness,
            };
            let rate_khz = clock.voice_rate_hz() as f32 / 1000.0;
            let pulses = self.oscillators.tick(lanes, &tract, &source, rate_khz, &mut voices);

            let place = lanes.get(&roster.place).mul_add(stance.width, stance.place);
            let pan = lanes.cis(place.clamp(0.0, 1.0) * FRAC_PI_2);
            let level = level * gain * recorded.sqrt();
            if let Some(choir) = direction.choir.filter(|_| level.simd_gt(0.0).any_true()) {
                for (times, lane) in pulses
                    .iter()
                    .flat_map(|times| (0..Lanes::<S>::WIDTH).map(move |lane| (times, lane)))
                {
                    if times[lane] > 0.0 && level[lane] > 0.0 {
                        let pulse = Pulse {
                            grain: grain[lane] as u32,
                            time: times[lane],
                            pitch_hz: 1000.0 * pitch_khz[lane],
                            speed: scale[lane] / choir.tract_scale,
                            levels: [level[lane] * pan.re[lane], level[lane] * pan.im[lane]],
                        };
                        self.psola.add(&choir.diphones, &pulse, 1000.0 * rate_khz);
                    }
                }
            }
            for (side, gain) in sides.iter_mut().zip([pan.re, pan.im]) {
                for (sum, voice) in side.iter_mut().zip(&voices) {
                    *sum = voice.mul_add(gain, *sum);
                }
            }
        }
        let mut block = [[0.0; VOICE_BLOCK]; 2];
        for (sample, sum) in block.as_flattened_mut().iter_mut().zip(sides.as_flattened()) {
            *sample = sum.reduce_sum();
        }
        block
    }
}
