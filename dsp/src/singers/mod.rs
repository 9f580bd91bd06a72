//! The singers of one part, each in a SIMD lane.
//!
//! Every tick, each singer follows the part's [`input`], finds a [`pitch`],
//! shapes a [`tract`], and sounds it in the [`kernel`], with pulses or as a [`whisper`]. The [`traits`], [`unsteadiness`],
//! [`levels`] and [`tone`] make them different people. Their sum passes the fitted [`filter`], and the
//! [`equaliser`] makes it like a recorded speaker.

mod equaliser;
mod filter;
mod input;
mod kernel;
mod lanes;
mod levels;
mod pitch;
#[cfg(test)]
mod tests;
mod tone;
mod tract;
mod traits;
mod unsteadiness;
mod whisper;

use std::f32::consts::FRAC_PI_2;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use crate::base::clock::{Clock, SINGER_BLOCK};
use crate::base::random::Seed;
use crate::consonants::{MAX_NOISE_SOURCES, NoiseSource, Psola, Pulse};
use equaliser::Equaliser;
use filter::Filter;
use input::{frames_at, lateness};
use kernel::{Oscillators, Source};
use lanes::{Lanes, MAX_WIDTH, Row};
use levels::Levels;
use pitch::Pitch;
use tract::Tract;
use traits::Traits;
use unsteadiness::Unsteadiness;

pub(crate) use input::{Input, MOST_EARLY_SECONDS};

pub(crate) const MAX_SINGERS: usize = 64;

/// After this, a singer who has stopped no longer rings.
pub(crate) const RING_SECONDS: f64 = 0.16;
/// The breath that a singer takes while the others go on, against a vowel.
const INHALE_GAIN: f32 = 0.03;
/// A dark vowel has weak upper formants, which breath would drown. So the breath falls with the product
/// of the first two, from an open vowel's, to this share at the least.
const OPEN_VOWEL_HZ2: f32 = 0.72e6;
const LEAST_BREATH: f32 = 0.35;
/// A whispered vowel against a sung one, and the share of that which a closed mouth takes away.
const WHISPER_GAIN: f32 = 0.28;
const WHISPER_MUFFLING: f32 = 0.65;

pub(crate) struct Singers {
    seed: Seed,
    traits: Traits,
    pitch: Pitch,
    oscillators: Oscillators,
    equaliser: Equaliser,
    filter: Filter,
    psola: Psola,
    levels: Levels,
    late_seconds: Row,
    /// How many are singing, with those who have just been told to leave.
    active: usize,
    leaving_ticks: i64,
}

impl Singers {
    pub fn new(seed: Seed) -> Self {
        Self {
            seed,
            traits: Traits::new(seed),
            pitch: Pitch::default(),
            oscillators: Oscillators::default(),
            equaliser: Equaliser::default(),
            filter: Filter::SILENT,
            psola: Psola::SILENT,
            levels: Levels::default(),
            late_seconds: Row::default(),
            active: 0,
            leaving_ticks: 0,
        }
    }

    /// Forgets the last phrase, so that the next depends only on the seed and its own time.
    pub fn reset(&mut self) {
        self.active = 0;
        self.filter = Filter::SILENT;
        self.equaliser = Equaliser::default();
    }

    /// Adds one tick to the left and right of `out`.
    pub fn render(&mut self, level: Level, input: &Input<'_>, out: &mut [[f32; SINGER_BLOCK]; 2]) {
        self.admit(input);
        let mut block = dispatch!(level, simd => self.sing(simd, input));
        let leader = (self.pitch.leading_key(input), self.seed.branch(u64::MAX - 2));
        self.filter.apply(level, input, leader, &mut block);
        self.equaliser.apply(level, input.timbre.band_gains, input.clock, &mut block);
        self.psola.drain(&mut block);
        for (out, sample) in out.as_flattened_mut().iter_mut().zip(block.as_flattened()) {
            *out += sample;
        }
    }

    /// The singers whose consonants stand for the part's.
    pub fn noise_sources(&self, input: &Input<'_>) -> impl Iterator<Item = NoiseSource> {
        let count = input.count.min(MAX_NOISE_SOURCES);
        let controls = input.controls;
        let gain = controls.gain * controls.consonant_gain / (count as f32).sqrt();
        let moment = self.moment(input.clock);
        (0..count).map(move |singer| {
            let place = controls.place + controls.width * self.traits.place[singer];
            let (right, left) = (FRAC_PI_2 * place.clamp(0.0, 1.0)).sin_cos();
            NoiseSource {
                late_seconds: self.late_seconds[singer].into(),
                tract_scale: controls.tract_scale * self.traits.tract_scale[singer],
                gains: [gain * left, gain * right],
                seed: moment.branch(singer as u64),
            }
        })
    }

    fn moment(&self, clock: &Clock) -> Seed {
        self.seed.branch(u64::MAX).branch(clock.tick as u64)
    }

    fn admit(&mut self, input: &Input<'_>) {
        let (clock, count) = (input.clock, input.count);
        if count > self.active {
            let key = input.melody.key_at(clock.seconds());
            let moment = self.moment(clock);
            // The unused lanes of the last vector are computed too, and must hold sane values.
            for singer in self.active..count.next_multiple_of(MAX_WIDTH) {
                let seed = moment.branch(singer as u64);
                let phase = if singer == 0 { 0.999 } else { seed.branch(0).unit() };
                self.oscillators.admit(singer, phase, seed.branch(1));
                self.pitch.admit(singer, key, seed.branch(2));
                self.levels.admit(singer, count, self.active > 0);
            }
            self.active = count;
        }
        self.leaving_ticks = if count < self.active { self.leaving_ticks + 1 } else { 0 };
        if self.leaving_ticks > clock.ticks_in(2.0 * RING_SECONDS) {
            self.active = count;
        }
    }

    #[inline(always)]
    fn sing<S: Simd>(&mut self, simd: S, input: &Input<'_>) -> [[f32; SINGER_BLOCK]; 2] {
        let clock = input.clock;
        let unsteadiness = Unsteadiness::at(clock.seconds());
        let (controls, traits) = (input.controls, &self.traits);
        let (number, share) = clock.keyframe(clock.tick);
        let [from, to] =
            [number - 1, number].map(|number| &input.frames.keyframe(number).resonances);
        let resonances = from.toward(to, share);
        let zero = S::f32s::splat(simd, 0.0);
        let mut voices = [zero; SINGER_BLOCK];
        let mut sides = [[zero; SINGER_BLOCK]; 2];
        for first in (0..self.active).step_by(Lanes::<S>::WIDTH) {
            let lanes = Lanes { simd, first };
            let late = lateness(lanes, traits, input, &unsteadiness);
            lanes.put(&mut self.late_seconds, late);
            let [f1, f2, f3, muffling, voicing, aspiration, bend, grain, recorded] =
                frames_at::<S>(input, late);
            let (pitch_khz, note) =
                self.pitch.tick(lanes, traits, input, &unsteadiness, bend, voicing.simd_eq(0.0));
            let gains = self.levels.tick(lanes, traits, input, &unsteadiness, note);
            let scale = lanes.get(&traits.tract_scale) * controls.tract_scale;
            let (shape, glottis) = tone::own(
                lanes,
                traits,
                input,
                &unsteadiness,
                [f1, f2, f3],
                pitch_khz,
                gains.effort_db,
            );
            let tract =
                Tract::new(lanes, (input.timbre, &resonances), scale, shape, muffling, glottis);

            let whispered =
                voicing * gains.voice * muffling.min(1.0).mul_add(-WHISPER_MUFFLING, 1.0);
            let level = voicing * gains.voice * (1.0 - controls.whisper);
            let breath = level
                * (-muffling + 1.0).max(0.0)
                * (f1 * f2 * OPEN_VOWEL_HZ2.recip()).clamp(LEAST_BREATH, 1.1)
                * lanes.get(&traits.breathiness)
                * (controls.breathiness / 100.0);
            let aspiration =
                (aspiration * controls.consonant_gain).max(voicing * gains.inhaling * INHALE_GAIN);
            let gain = gains.share * controls.gain;
            let source = Source {
                pitch_khz,
                level: level * gain * (-recorded + 1.0).sqrt(),
                breath: breath * gain,
                aspiration: aspiration * gain,
                whisper: (controls.whisper > 0.0).then_some(
                    whispered * gain * (WHISPER_GAIN * controls.whisper * (2.0 - controls.whisper)),
                ),
                roughness: controls.roughness,
            };
            let rate_khz = clock.singer_rate_hz() as f32 / 1000.0;
            let pulses = self.oscillators.tick(lanes, &tract, &source, rate_khz, &mut voices);

            let place = lanes.get(&traits.place).mul_add(controls.width, controls.place);
            let pan = lanes.cis(place.clamp(0.0, 1.0) * FRAC_PI_2);
            let level = level * gain * recorded.sqrt();
            if let Some(prepared) = input.prepared.filter(|_| level.simd_gt(0.0).any_true()) {
                for (times, lane) in pulses
                    .iter()
                    .flat_map(|times| (0..Lanes::<S>::WIDTH).map(move |lane| (times, lane)))
                {
                    if times[lane] > 0.0 && level[lane] > 0.0 {
                        let pulse = Pulse {
                            grain: grain[lane] as u32,
                            time: times[lane],
                            pitch_hz: 1000.0 * pitch_khz[lane],
                            speed: scale[lane] / prepared.tract_scale,
                            levels: [level[lane] * pan.re[lane], level[lane] * pan.im[lane]],
                        };
                        self.psola.add(&prepared.diphones, &pulse, 1000.0 * rate_khz);
                    }
                }
            }
            for (side, gain) in sides.iter_mut().zip([pan.re, pan.im]) {
                for (sum, voice) in side.iter_mut().zip(&voices) {
                    *sum = voice.mul_add(gain, *sum);
                }
            }
        }
        let mut block = [[0.0; SINGER_BLOCK]; 2];
        for (sample, sum) in block.as_flattened_mut().iter_mut().zip(sides.as_flattened()) {
            *sample = sum.reduce_sum();
        }
        block
    }
}
