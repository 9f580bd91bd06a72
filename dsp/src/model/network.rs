//! Two small networks, with the weights that `analysis/fit` writes.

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
    hidden: Vec<Layer<HIDDEN>>,
    last: Layer<OUTPUTS>,
}

static SINGERS: LazyLock<Network> =
    LazyLock::new(|| Network::built_in(include_bytes!("../../../assets/voice/network.bin")));
static CLARITY: LazyLock<Network> =
    LazyLock::new(|| Network::built_in(include_bytes!("../../../assets/voice/clarity.bin")));

impl Network {
    /// The one that was fitted to recordings of singers. The first call allocates.
    pub fn singers() -> &'static Self {
        &SINGERS
    }

    /// The one that was fitted to make the words clear. The first call allocates.
    pub fn clarity() -> &'static Self {
        &CLARITY
    }

    fn built_in(bytes: &[u8]) -> Self {
        Self::read(bytes).expect("the file is compiled in, and every test of the engine reads it")
    }

    /// The length tells how many hidden layers there are. It gives `None` if none fits.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let mut numbers = bytes.as_chunks().0.iter().map(|&four| f32::from_le_bytes(four));
        let mut hidden = vec![Layer::read(FEATURES, &mut numbers)?];
        while numbers.len() > (HIDDEN + 1) * OUTPUTS {
            hidden.push(Layer::read(HIDDEN, &mut numbers)?);
        }
        Some(Self { hidden, last: Layer::read(HIDDEN, &mut numbers)? })
    }

    pub fn outputs(&self, level: Level, features: &Features) -> [f32; OUTPUTS] {
        dispatch!(level, simd => {
            let mut values = rectified(self.hidden[0].apply(simd, features));
            for layer in &self.hidden[1..] {
                values = rectified(layer.apply(simd, &values));
            }
            self.last.apply(simd, &values)
        })
    }
}

impl<const N: usize> Layer<N> {
    fn read(inputs: usize, numbers: &mut impl ExactSizeIterator<Item = f32>) -> Option<Self> {
        (numbers.len() >= (inputs + 1) * N).then(|| {
            let mut next = || numbers.next().unwrap_or_default();
            Self((0..=inputs).map(|_| Weights(std::array::from_fn(|_| next()))).collect())
        })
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
