//! Two small layers and an output, with the weights that `analysis/fit` writes.

use std::sync::LazyLock;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};

use super::correction::OUTPUTS;
use super::{FEATURES, Features};

const HIDDEN: usize = 96;

/// For each input and then for the bias, a weight to each output.
struct Layer<const N: usize>(Vec<Weights<N>>);

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Weights<const N: usize>([f32; N]);

pub(crate) struct Network {
    first: Layer<HIDDEN>,
    second: Layer<HIDDEN>,
    last: Layer<OUTPUTS>,
}

static FITTED: LazyLock<Network> = LazyLock::new(|| {
    let bytes = include_bytes!("../../../assets/voice/network.bin");
    let mut numbers = bytes.as_chunks().0.iter().map(|&four| f32::from_le_bytes(four));
    let network = Network {
        first: Layer::read(FEATURES, &mut numbers),
        second: Layer::read(HIDDEN, &mut numbers),
        last: Layer::read(HIDDEN, &mut numbers),
    };
    assert!(numbers.next().is_none(), "the weights were fitted to other features");
    network
});

impl Network {
    /// The first call allocates.
    pub fn fitted() -> &'static Self {
        &FITTED
    }

    pub fn outputs(&self, level: Level, features: &Features) -> [f32; OUTPUTS] {
        dispatch!(level, simd => {
            let hidden = rectified(self.first.apply(simd, features));
            let hidden = rectified(self.second.apply(simd, &hidden));
            self.last.apply(simd, &hidden)
        })
    }
}

impl<const N: usize> Layer<N> {
    fn read(inputs: usize, numbers: &mut impl Iterator<Item = f32>) -> Self {
        let mut next = || numbers.next().expect("the file is compiled in, and every test reads it");
        Self((0..=inputs).map(|_| Weights(std::array::from_fn(|_| next()))).collect())
    }

    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, inputs: &[f32]) -> [f32; N] {
        let mut sums = [f32x16::splat(simd, 0.0); HIDDEN / 16];
        // In a held vowel most qualities are absent.
        for (&input, weights) in inputs.iter().chain(&[1.0]).zip(&self.0) {
            if input != 0.0 {
                for (sum, weights) in sums.iter_mut().zip(weights.0.chunks_exact(16)) {
                    *sum = f32x16::from_slice(simd, weights).mul_add(input, *sum);
                }
            }
        }
        let mut outputs = [0.0; N];
        for (outputs, sum) in outputs.chunks_exact_mut(16).zip(sums) {
            sum.store_slice(outputs);
        }
        outputs
    }
}

/// A rectifier with a rounded corner, so that the outputs move smoothly.
#[inline(always)]
fn rectified(mut values: [f32; HIDDEN]) -> [f32; HIDDEN] {
    for value in &mut values {
        *value = 0.5 * (*value + (*value * *value + 0.25).sqrt());
    }
    values
}
