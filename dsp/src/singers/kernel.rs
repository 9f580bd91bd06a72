//! The FOF oscillators. Every glottal pulse starts a decaying sinusoid, a grain, at each formant.
//!
//! The overlapping grains of one formant add up to a single rotating phasor. So a formant costs
//! one complex multiplication a sample however long it rings, and a pulse only adds to it, at its
//! exact time between two samples.

use std::f32::consts::TAU;

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Phasor, Row};
use super::tract::{POLES, Tract, Weights};
use super::unsteadiness::triangular;
use super::whisper;
use crate::base::clock::SINGER_BLOCK;
use crate::base::random::Seed;

/// The RMS change from one glottal cycle to the next, in length and in strength.
const CYCLE_JITTER: f32 = 0.005;
const CYCLE_SHIMMER: f32 = 0.05;
/// The noise in the glottis and in each formant: of a vowel, and of an h or a breath.
const BREATH: [f32; POLES] = [0.0, 0.0, 1.0, 0.75, 0.56, 0.42, 0.11, 0.06, 0.015];
const ASPIRATION: [f32; POLES] = [0.0, 0.0, 1.0, 0.75, 0.56, 0.42, 0.32, 0.24, 0.18];
/// Brings random 32-bit integers to an RMS of 1.
const EVEN_NOISE: f32 = 1.732_050_8 / (1u32 << 31) as f32;
/// A grain below this is set to nothing, before it can become a slow, denormal number.
const INAUDIBLE: f32 = 1e-12;

/// When each singer's glottis pulsed in each span of a tick, in samples from the tick's start, or
/// 0 where it did not.
pub(super) type Pulses<S> = [<S as Simd>::f32s; 4];

/// What drives the tract during one tick.
pub(super) struct Source<S: Simd> {
    pub pitch_khz: S::f32s,
    /// The RMS of the voice, of the breath in it, and of breath without it.
    pub level: S::f32s,
    pub breath: S::f32s,
    pub aspiration: S::f32s,
    /// The RMS of the whisper, if there is one.
    pub whisper: Option<S::f32s>,
    /// Scales the differences between glottal cycles; 1 is natural.
    pub roughness: f32,
}

#[derive(Default)]
pub(super) struct Oscillators {
    grains: [[Row; 2]; POLES],
    tilt: Row,
    /// How far the glottis is through its cycle, from 0 to 1.
    phase: Row,
    /// This cycle's speed against the mean.
    cycle_speed: Row,
    noise: Row<u32>,
}

impl Oscillators {
    /// Silences a singer, whose first pulse will come when `phase` reaches 1.
    pub fn admit(&mut self, singer: usize, phase: f32, seed: Seed) {
        for row in self.grains.as_flattened_mut() {
            row[singer] = 0.0;
        }
        self.tilt[singer] = 0.0;
        self.phase[singer] = phase;
        self.cycle_speed[singer] = 1.0;
        self.noise[singer] = seed.bits() | 1;
    }

    #[inline(always)]
    pub fn tick<S: Simd>(
        &mut self,
        lanes: Lanes<S>,
        tract: &Tract<S>,
        source: &Source<S>,
        rate_khz: f32,
        out: &mut [S::f32s; SINGER_BLOCK],
    ) -> Pulses<S> {
        let zero = lanes.all(0.0);
        let mut grains = [Phasor::<S> { re: zero, im: zero }; POLES];
        let sample = lanes.all(TAU / rate_khz);
        let turn = decayed(lanes, tract, sample);
        let mut air = [zero; POLES];
        for k in 0..POLES {
            grains[k] =
                Phasor { re: lanes.get(&self.grains[k][0]), im: lanes.get(&self.grains[k][1]) };
            // Breath excites the formants with alternating signs.
            let noise = (source.breath * BREATH[k]).max(source.aspiration * ASPIRATION[k]);
            air[k] = (tract.poles[k].re * (-24.0 / rate_khz)).sqrt()
                * if k % 2 == 0 { noise } else { -noise };
        }
        let mut whispered = None;
        if let Some(level) = source.whisper {
            whispered = Some(whisper::weights(lanes, tract, level, rate_khz));
        }
        let mut tilt = lanes.get(&self.tilt);
        let (mut phase, mut cycle_speed) = (lanes.get(&self.phase), lanes.get(&self.cycle_speed));
        let mut noise = lanes.get_bits(&self.noise);

        // Each span is short enough to hold at most one pulse of any singer.
        let cycles = 1.02 * source.pitch_khz.reduce_max() / rate_khz * SINGER_BLOCK as f32;
        let span = SINGER_BLOCK / (cycles as usize + 1).next_power_of_two().min(4);
        let mut weights = None;
        let mut times = [zero; 4];
        for (index, (out, time)) in out.chunks_exact_mut(span).zip(&mut times).enumerate() {
            let step = source.pitch_khz * cycle_speed * rate_khz.recip();
            let wait = ((-phase + 1.0) / step).clamp(1e-3, span as f32);
            let breath_cycle = phase.mul_add(-0.6, 1.3) * EVEN_NOISE;
            phase = step.mul_add(span as f32, phase);
            let pulses = phase.simd_ge(1.0);
            phase = pulses.select(phase - 1.0, phase);
            *time = pulses.select(wait + (index * span) as f32, zero);
            cycle_speed = pulses.select(
                triangular::<S>(noise).mul_add(CYCLE_JITTER * source.roughness, 1.0),
                cycle_speed,
            );

            let mut pulse = None;
            if (pulses & source.level.simd_gt(0.0)).any_true() {
                let weights = match &weights {
                    Some(weights) => weights,
                    None => weights.insert(tract.weights(lanes, source.pitch_khz, source.level)),
                };
                let strength =
                    triangular::<S>(!noise).mul_add(CYCLE_SHIMMER * source.roughness, 1.0);
                let aged = pulse.insert(decayed(lanes, tract, (wait.ceil() - wait) * sample));
                for k in 0..POLES {
                    aged.grains[k] = (weights.grains[k] * aged.grains[k]).scaled(strength);
                }
                aged.tilt *= weights.tilt * strength;
            }

            let mut countdown = pulses.select(wait.ceil(), zero);
            for out in out {
                noise ^= noise << 13;
                noise ^= noise >> 17;
                noise ^= noise << 5;
                let hiss = noise.bitcast::<S::i32s>().to_float::<S::f32s>() * breath_cycle;

                tilt *= turn.tilt;
                for k in 0..POLES {
                    grains[k] = grains[k] * turn.grains[k];
                    if k >= 2 {
                        grains[k].re = hiss.mul_add(air[k], grains[k].re);
                    }
                }

                if let Some(weights) = &whispered {
                    let even = noise.bitcast::<S::i32s>().to_float::<S::f32s>() * EVEN_NOISE;
                    tilt = even.mul_add(weights.tilt, tilt);
                    for (grain, weight) in grains.iter_mut().zip(&weights.grains) {
                        grain.re = even.mul_add(weight.re, grain.re);
                        grain.im = even.mul_add(weight.im, grain.im);
                    }
                }

                // In most samples no singer pulses.
                countdown -= 1.0;
                let struck = countdown.simd_eq(0.0);
                if struck.any_true()
                    && let Some(pulse) = &pulse
                {
                    tilt += struck.select(pulse.tilt, zero);
                    for (grain, new) in grains.iter_mut().zip(&pulse.grains) {
                        grain.re += struck.select(new.re, zero);
                        grain.im += struck.select(new.im, zero);
                    }
                }
                let mut sum = tilt;
                for grain in &grains {
                    sum += grain.re;
                }
                *out = sum;
            }
        }

        for (rows, grain) in self.grains.iter_mut().zip(grains) {
            lanes.put(&mut rows[0], flushed(lanes, grain.re));
            lanes.put(&mut rows[1], flushed(lanes, grain.im));
        }
        lanes.put(&mut self.tilt, flushed(lanes, tilt));
        lanes.put(&mut self.phase, phase);
        lanes.put(&mut self.cycle_speed, cycle_speed);
        lanes.put_bits(&mut self.noise, noise);
        times
    }
}

/// What unit grains have become after `age`, in radians of 1 kHz and at most one sample.
#[inline(always)]
fn decayed<S: Simd>(lanes: Lanes<S>, tract: &Tract<S>, age: S::f32s) -> Weights<S> {
    let mut grains = tract.poles;
    for grain in &mut grains {
        *grain = lanes.cis(grain.im * age).scaled(lanes.exp_small(grain.re * age));
    }
    let half_way = lanes.exp_small(tract.tilt_khz * age * -0.5);
    Weights { grains, tilt: half_way * half_way }
}

/// Also clears what is not a number, so that nothing bad can stay in an oscillator.
#[inline(always)]
fn flushed<S: Simd>(lanes: Lanes<S>, value: S::f32s) -> S::f32s {
    value.abs().simd_gt(INAUDIBLE).select(value, lanes.all(0.0))
}
