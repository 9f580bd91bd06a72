//! The singers of one part, each in a SIMD lane.
//!
//! Every tick, each singer reads the part's gestures a little early or late, finds a [`pitch`],
//! shapes a [`tract`], and sounds it in the [`kernel`]. The [`roster`] and [`wander`] make them
//! different people.

mod kernel;
mod lanes;
mod pitch;
mod roster;
#[cfg(test)]
mod tests;
mod tract;
mod wander;

use std::f32::consts::{FRAC_PI_2, LOG2_10};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use crate::clock::{Clock, VOICE_BLOCK};
use crate::consonants::{MAX_MOUTHS, Mouth};
use crate::gestures::Frame;
use crate::melody::Melody;
use crate::random::Seed;
use crate::voice::Voice;
use kernel::{Oscillators, Source};
use lanes::{Lanes, MAX_WIDTH, Row};
use pitch::Pitch;
use roster::Roster;
use tract::Tract;
use wander::Wander;

pub(crate) const MAX_SINGERS: usize = 64;

/// The RMS of the time between singers' consonants, and the most. Twice this blurs the words.
const DICTION_SECONDS: f32 = 0.012;
pub(crate) const MOST_EARLY_SECONDS: f64 = 0.03;
/// How long singers take to join or leave, as a time constant.
const JOIN_SECONDS: f32 = 0.02;
/// After this, a singer who has stopped no longer rings.
pub(crate) const RING_SECONDS: f64 = 0.16;
/// The Jitter at which level and glottal cycles are as uneven as a real singer's.
const NATURAL_JITTER: f32 = 0.55;

/// A part's recent and coming frames, indexed by tick.
pub(crate) type Frames = [Frame; 128];

/// What the singers of a part are asked for during one tick.
pub(crate) struct Direction<'a> {
    pub clock: &'a Clock,
    pub frames: &'a Frames,
    /// Whether frames are drawn ahead, so that a singer may be early.
    pub can_be_early: bool,
    pub melody: &'a Melody,
    pub voice: &'a Voice,
    pub count: usize,
    pub tract_scale: f32,
    /// From 0 at the left of the stage to 1 at the right.
    pub place: f32,
    pub gain: f32,
    /// Breath in a vowel, against its level.
    pub breathiness: f32,
    pub consonant_gain: f32,
    /// Semitones.
    pub bend: f32,
    pub vibrato_cents: f32,
    /// 0 to 1.
    pub jitter: f32,
}

struct Unsteadiness {
    diction: Wander,
    level: Wander,
    timing: Wander,
    vibrato_rate: Wander,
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
    /// Each singer's share of the part's level.
    presence: Row,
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
            presence: Row::default(),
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
        let gain = direction.gain * direction.consonant_gain / (count as f32).sqrt();
        let moment = self.moment(direction.clock);
        (0..count).map(move |singer| {
            let (right, left) =
                (FRAC_PI_2 * (direction.place + self.roster.place[singer])).sin_cos();
            Mouth {
                late_seconds: self.late_seconds[singer].into(),
                tract_scale: direction.tract_scale * self.roster.tract_scale[singer],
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
                self.presence[singer] = if self.seated == 0 { share(singer, count) } else { 0.0 };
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
        let roughness = (direction.jitter / NATURAL_JITTER).min(1.0);
        let zero = S::f32s::splat(simd, 0.0);
        let mut voices = [zero; VOICE_BLOCK];
        let mut sides = [[zero; VOICE_BLOCK]; 2];
        for first in (0..self.seated).step_by(Lanes::<S>::WIDTH) {
            let lanes = Lanes { simd, first };
            let [f1, f2, f3, nasality, voicing, aspiration] =
                self.follow(lanes, direction, &unsteadiness);
            let pitch_khz = self.pitch.tick(
                lanes,
                &self.roster,
                direction,
                &unsteadiness,
                voicing.simd_eq(0.0),
            );
            let scale = lanes.get(&self.roster.tract_scale) * direction.tract_scale;
            let tract =
                Tract::new(lanes, direction.voice, scale, [f1, f2, f3], nasality, pitch_khz);

            let gain = self.join(lanes, direction) * direction.gain;
            let swell_db =
                unsteadiness.level.of::<S>(lanes.get_bits(&self.roster.identity)) * roughness;
            let level = voicing * lanes.exp2(swell_db * (LOG2_10 / 20.0));
            let breath = level * (-nasality + 1.0) * direction.breathiness;
            let breath = breath.max(aspiration * direction.consonant_gain);
            let source =
                Source { pitch_khz, level: level * gain, breath: breath * gain, roughness };
            let rate_khz = clock.voice_rate_hz() as f32 / 1000.0;
            self.oscillators.tick(lanes, &tract, &source, rate_khz, &mut voices);

            let pan = lanes.cis((lanes.get(&self.roster.place) + direction.place) * FRAC_PI_2);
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

    /// The frame at each singer's own time, as formants, nasality, voicing and aspiration.
    #[inline(always)]
    fn follow<S: Simd>(
        &mut self,
        lanes: Lanes<S>,
        direction: &Direction<'_>,
        unsteadiness: &Unsteadiness,
    ) -> [S::f32s; 6] {
        let most = MOST_EARLY_SECONDS as f32 - 0.002;
        let wander = unsteadiness.diction.of::<S>(lanes.get_bits(&self.roster.identity));
        let late =
            (wander * lanes.get(&self.roster.looseness) * DICTION_SECONDS).clamp(-most, most);
        let late = if direction.can_be_early { late } else { late.abs() };
        lanes.put(&mut self.late_seconds, late);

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

    /// Moves each singer toward their share of the level, and gives where they are.
    #[inline(always)]
    fn join<S: Simd>(&mut self, lanes: Lanes<S>, direction: &Direction<'_>) -> S::f32s {
        let mut wanted = lanes.all(0.0);
        for lane in 0..Lanes::<S>::WIDTH {
            wanted[lane] = share(lanes.first + lane, direction.count);
        }
        let gap = wanted - lanes.get(&self.presence);
        let left = 1.0 - direction.clock.tick_seconds() as f32 / JOIN_SECONDS;
        let presence = gap.abs().simd_lt(1e-5).select(wanted, wanted - gap * left);
        lanes.put(&mut self.presence, presence);
        presence
    }
}

/// Separate singers add in power, so this keeps a part's loudness at any size.
#[inline(always)]
fn share(singer: usize, count: usize) -> f32 {
    if singer < count { (count as f32).sqrt().recip() } else { 0.0 }
}
