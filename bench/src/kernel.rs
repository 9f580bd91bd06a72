//! The limit: eight formants for each singer at the output's rate, and nothing else. A formant is
//! a decaying phasor, and a pulse adds to it. Pitch and vowel never move.

use std::f32::consts::{PI, TAU};
use std::hint::black_box;
use std::time::Instant;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use crate::SAMPLE_RATE;

const FORMANTS_HZ: [f32; 8] = [220.0, 650.0, 1080.0, 2650.0, 2900.0, 3250.0, 4500.0, 5500.0];
const WIDTH_HZ: f32 = 100.0;
const BLOCK: usize = 64;

/// One vector of singers.
struct Group<S: Simd> {
    phase: S::f32s,
    step: S::f32s,
    /// For each formant, the real and imaginary parts of its grains' sum, and of a sample's turn.
    grains: [[S::f32s; 2]; 8],
    turns: [[S::f32s; 2]; 8],
}

pub fn lanes(level: Level) -> usize {
    fn of<S: Simd>(_: S) -> usize {
        S::f32s::LEN
    }
    dispatch!(level, simd => of(simd))
}

/// Gives the seconds that it took.
pub fn sing(level: Level, singers: usize, seconds: f64) -> f64 {
    let blocks = (seconds * f64::from(SAMPLE_RATE)) as usize / BLOCK;
    let start = Instant::now();
    dispatch!(level, simd => render(simd, singers, blocks, |block| _ = black_box(block)));
    start.elapsed().as_secs_f64()
}

#[inline(always)]
fn render<S: Simd>(simd: S, singers: usize, blocks: usize, mut hear: impl FnMut(&[f32; BLOCK])) {
    let (zero, one) = (S::f32s::splat(simd, 0.0), S::f32s::splat(simd, 1.0));
    let firsts = (0..singers).step_by(S::f32s::LEN);
    let mut groups: Vec<_> = firsts.map(|first| group(simd, first)).collect();
    for _ in 0..blocks {
        let mut sums = [zero; BLOCK];
        for group in &mut groups {
            let (mut phase, mut grains) = (group.phase, group.grains);
            for sum in &mut sums {
                phase += group.step;
                let pulse = phase.simd_ge(1.0).select(one, zero);
                phase -= pulse;
                for ([re, im], [cos, sin]) in grains.iter_mut().zip(group.turns) {
                    (*re, *im) =
                        (re.mul_sub(cos, im.mul_sub(sin, pulse)), re.mul_add(sin, *im * cos));
                    *sum += *im;
                }
            }
            (group.phase, group.grains) = (phase, grains);
        }
        let mut block = [0.0; BLOCK];
        for (sample, sum) in block.iter_mut().zip(sums) {
            *sample = sum.reduce_sum();
        }
        hear(&block);
    }
}

/// Singer n holds 200 + n hertz, with a tract a little shorter than the last one's.
fn group<S: Simd>(simd: S, first: usize) -> Group<S> {
    let each = |value: &dyn Fn(f32) -> f32| {
        let values: Vec<f32> = (first..first + S::f32s::LEN).map(|n| value(n as f32)).collect();
        S::f32s::from_slice(simd, &values)
    };
    let (rate_hz, zero) = (SAMPLE_RATE as f32, each(&|_| 0.0));
    let decay = (-PI * WIDTH_HZ / rate_hz).exp();
    let turn = |hz: f32| {
        [f32::cos, f32::sin].map(|part| each(&|n| decay * part(TAU * (hz + 0.1 * n) / rate_hz)))
    };
    let step = each(&|n| (200.0 + n) / rate_hz);
    Group { phase: zero, step, grains: [[zero; 2]; 8], turns: FORMANTS_HZ.map(turn) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bare_kernel_really_sings_its_formants() {
        let mut heard: Vec<f32> = Vec::new();
        dispatch!(Level::new(), simd => render(simd, 16, 300, |block| heard.extend(block)));
        let level = |hz: f32| {
            let angle = |n: usize| TAU * hz * n as f32 / SAMPLE_RATE as f32;
            let [re, im] = [f32::cos, f32::sin]
                .map(|part| heard.iter().enumerate().map(|(n, x)| x * part(angle(n))).sum::<f32>());
            re.hypot(im)
        };
        // The first singer's thirteenth harmonic lies on a formant, and the ninth between two.
        assert!(level(2600.0) > 3.0 * level(1800.0));
    }
}
