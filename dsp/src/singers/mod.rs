//! The singers of one part, each in a SIMD lane.
//!
//! Every tick, each singer reads the part's gestures a little early or late, finds a [`pitch`],
//! shapes a [`tract`], and sounds it in the [`kernel`]. The [`roster`], [`wander`] and
//! [`presence`] make them different people.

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
use crate::consonants::{MAX_MOUTHS, Mouth};
use crate::gestures::Frame;
use crate::melody::Melody;
use crate::random::Seed;
use crate::stance::Stance;
use crate::voice::Timbre;
use kernel::{Oscillators, Source};
use lanes::{Lanes, MAX_WIDTH, Row};
use pitch::Pitch;
use presence::Presence;
use roster::Roster;
use tract::Tract;
use wander::Wander;

pub(crate) const MAX_SINGERS: usize = 64;

/// The RMS of the time between singers' consonants at an Expression of 0 and of 100, and the most.
/// Twice this blurs the words.
const DICTION_SECONDS: (f32, f32) = (0.007, 0.014);
pub(crate) const MOST_EARLY_SECONDS: f64 = 0.03;
/// After this, a singer who has stopped no longer rings.
pub(crate) const RING_SECONDS: f64 = 0.16;
/// The breath that a singer takes while the others go on, against a vowel.
const INHALE_GAIN: f32 = 0.03;

/// A part's recent and coming frames, indexed by tick.
pub(crate) type Frames = [Frame; 128];

/// What the singers of a part are asked for during one tick.
pub(crate) struct Direction<'a> {
    pub clock: &'a Clock,
    pub frames: &'a Frames,
    /// Whether frames are drawn ahead, so that a singer may be early.
    pub can_be_early: bool,
    pub melody: &'a Melody,
    pub voice: &'a Timbre,
    pub count: usize,
    pub stance: &'a Stance,
}

struct Unsteadiness {
    diction: Wander,
    level: Wander,
    timing: Wander,
    vibrato_rate: Wander,
    vibrato_depth: Wander,
    drift: Wander,
    flutter: Wander,
}

impl Unsteadiness {
    fn at(seconds: f64) -> Self {
        Self {
            diction: Wander::new(seconds, 2.1, 0),
            level: Wander::new(seconds, 3.1, 1),
            timing: Wander::new(seconds, 2.0, 2),
            vibrato_rate: Wander::new(seconds, 1.9, 3),
            vibrato_depth: Wander::new(seconds, 2.6, 6),
            drift: Wander::new(seconds, 2.2, 4),
            flutter: Wander::new(seconds, 17.0, 5),
        }
    }
}

pub(crate) struct Singers {
    seed: Seed,
    roster: Roster,
    pitch: Pitch,
    oscillators: Oscillators,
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
            presence: Presence::default(),
            late_seconds: Row::default(),
            seated: 0,
            leaving_ticks: 0,
        }
    }

    /// Forgets the last phrase, so that the next depends only on the seed and its own time.
    pub fn dismiss(&mut self) {
        self.seated = 0;
    }

    /// Adds one tick to the left and right of `out`.
    pub fn render(
        &mut self,
        level: Level,
        direction: &Direction<'_>,
        out: &mut [[f32; VOICE_BLOCK]; 2],
    ) {
        self.seat(direction);
        dispatch!(level, simd => self.sing(simd, direction, out));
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
    fn sing<S: Simd>(
        &mut self,
        simd: S,
        direction: &Direction<'_>,
        out: &mut [[f32; VOICE_BLOCK]; 2],
    ) {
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
            let [f1, f2, f3, nasality, voicing, aspiration] = frames_at(lanes, direction, late);
            let (pitch_khz, note) =
                self.pitch.tick(lanes, roster, direction, &unsteadiness, voicing.simd_eq(0.0));
            let scale = lanes.get(&roster.tract_scale) * stance.tract_scale;
            let tilt_khz = lanes.get(&roster.brightness) * stance.tilt_khz;
            let tract = Tract::new(
                lanes,
                direction.voice,
                scale,
                [f1, f2, f3],
                nasality,
                pitch_khz,
                tilt_khz,
            );

            let gains = self.presence.tick(lanes, roster, direction, &unsteadiness, note);
            let level = voicing * gains.voice;
            let breath = level
                * (-nasality + 1.0)
                * lanes.get(&roster.breathiness)
                * (stance.breathiness / 100.0);
            let breath = breath
                .max(aspiration * stance.consonant_gain)
                .max(voicing * gains.inhaling * INHALE_GAIN);
            let gain = gains.share * stance.gain;
            let source = Source {
                pitch_khz,
                level: level * gain,
                breath: breath * gain,
                roughness: stance.roughness,
            };
            let rate_khz = clock.voice_rate_hz() as f32 / 1000.0;
            self.oscillators.tick(lanes, &tract, &source, rate_khz, &mut voices);

            let place = lanes.get(&roster.place).mul_add(stance.width, stance.place);
            let pan = lanes.cis(place.clamp(0.0, 1.0) * FRAC_PI_2);
            for (side, gain) in sides.iter_mut().zip([pan.re, pan.im]) {
                for (sum, voice) in side.iter_mut().zip(&voices) {
                    *sum = voice.mul_add(gain, *sum);
                }
            }
        }
        for (out, side) in out.iter_mut().zip(&sides) {
            for (out, sum) in out.iter_mut().zip(side) {
                *out += sum.reduce_sum();
            }
        }
    }
}

/// How many seconds behind the part's gestures each singer is.
#[inline(always)]
fn lateness<S: Simd>(
    lanes: Lanes<S>,
    roster: &Roster,
    direction: &Direction<'_>,
    unsteadiness: &Unsteadiness,
) -> S::f32s {
    let most = MOST_EARLY_SECONDS as f32 - 0.002;
    let seconds =
        DICTION_SECONDS.0 + direction.stance.expression * (DICTION_SECONDS.1 - DICTION_SECONDS.0);
    let wander = unsteadiness.diction.of::<S>(lanes.get_bits(&roster.identity));
    let late = (wander * lanes.get(&roster.looseness) * seconds).clamp(-most, most);
    if direction.can_be_early { late } else { late.abs() }
}

/// The frame at each singer's own time, as formants, nasality, voicing and aspiration.
#[inline(always)]
fn frames_at<S: Simd>(_: Lanes<S>, direction: &Direction<'_>, late: S::f32s) -> [S::f32s; 6] {
    let ticks = (late / direction.clock.tick_seconds() as f32).to_int::<S::i32s>();
    let mut rows = [late; 6];
    for lane in 0..Lanes::<S>::WIDTH {
        let tick = direction.clock.tick - i64::from(ticks[lane]);
        let frame = &direction.frames[tick as usize % direction.frames.len()];
        let [f1, f2, f3] = frame.shape;
        let values = [f1, f2, f3, frame.nasality, frame.voicing, frame.aspiration];
        for (row, value) in rows.iter_mut().zip(values) {
            row[lane] = value;
        }
    }
    rows
}
