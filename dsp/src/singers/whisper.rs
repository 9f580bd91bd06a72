//! The voice without its pulses: noise through the same formants, less the glottis's resonance.

use std::f32::consts::TAU;

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Phasor};
use super::tract::{POLES, Tract, Weights};

/// What each sample of a noise with an RMS of 1 adds to the grains, for a whisper with an RMS of `level`.
#[inline(always)]
pub(super) fn weights<S: Simd>(
    lanes: Lanes<S>,
    tract: &Tract<S>,
    level: S::f32s,
    rate_khz: f32,
) -> Weights<S> {
    let zero = lanes.all(0.0);
    let mut weights = tract.residues(lanes.all(1.0));
    let glottis = tract.poles[0];
    let (slope, norm) =
        (glottis.re * -2.0, glottis.re.mul_add(glottis.re, glottis.im * glottis.im));
    for (weight, &p) in weights.grains.iter_mut().zip(&tract.poles) {
        let square = p * p;
        let re = slope.mul_add(p.re, square.re + norm);
        *weight = *weight * Phasor { re, im: slope.mul_add(p.im, square.im) };
    }
    weights.grains[0] = Phasor { re: zero, im: zero };
    weights.tilt *= (tract.tilt_khz - slope).mul_add(tract.tilt_khz, norm);

    // The energy of a sum of decaying sinusoids, from each pair of them.
    let mut energy = zero;
    for j in 1..POLES {
        for k in 1..=j {
            let (other, pole) = (weights.grains[k], tract.poles[k]);
            let product = weights.grains[j] * Phasor { re: other.re, im: -other.im };
            let sum =
                Phasor::<S> { re: tract.poles[j].re + pole.re, im: tract.poles[j].im - pole.im };
            energy -= (product * sum.recip()).re * if j == k { 0.5 } else { 1.0 };
        }
    }
    let gain = level / (energy * (rate_khz / TAU)).sqrt();
    for weight in &mut weights.grains {
        *weight = weight.scaled(gain);
    }
    weights.tilt *= gain;
    weights
}
