//! Each singer's unsteadiness: smooth noise that depends only on the singer and the time.

use fearless_simd::prelude::*;

/// One kind of unsteadiness at one instant. It passes through a random value at each of a row of
/// evenly spaced knots.
#[derive(Clone, Copy, Debug)]
pub(super) struct SmoothNoise {
    knot: u32,
    fraction: f32,
    salt: u32,
}

impl SmoothNoise {
    /// `salt` tells one kind from another.
    pub fn new(seconds: f64, knots_hz: f64, salt: u32) -> Self {
        let position = seconds * knots_hz;
        let knot = position.floor();
        let salt = (salt + 1).wrapping_mul(0x9E37_79B9);
        Self { knot: knot as i64 as u32, fraction: (position - knot) as f32, salt }
    }

    /// The noise has a mean of 0 and an RMS of 1; never beyond 3.
    #[inline(always)]
    pub fn of<S: Simd>(self, singers: S::u32s) -> S::f32s {
        /// Makes up for the power lost between the knots.
        const BETWEEN_KNOTS: f32 = 1.16;
        let own = (singers ^ self.salt) * 0x2C1B_3C6D;
        // Each singer's knots fall at different times.
        let position = (own >> 8) + (self.fraction * (1 << 24) as f32) as u32;
        let knot = own + (position >> 24) + self.knot;
        let t =
            (position & 0xFF_FFFF).bitcast::<S::i32s>().to_float::<S::f32s>() / (1 << 24) as f32;
        let (from, to) = (triangular::<S>(knot), triangular::<S>(knot + 1));
        (to - from).mul_add(t * t * t.mul_add(-2.0, 3.0), from) * BETWEEN_KNOTS
    }
}

/// A random value for each distinct input, with a triangular spread and an RMS of 1.
#[inline(always)]
pub(super) fn triangular<S: Simd>(input: S::u32s) -> S::f32s {
    let mut x = (input ^ input >> 16) * 0x7FEB_352D;
    x = (x ^ x >> 15) * 0x846C_A68B;
    x ^= x >> 16;
    let sum = ((x >> 16) + (x & 0xFFFF)).bitcast::<S::i32s>().to_float::<S::f32s>();
    sum.mul_sub(6f32.sqrt() / 65535.0, 6f32.sqrt())
}

/// Every way in which a singer wanders, at one instant.
pub(super) struct Unsteadiness {
    pub diction: SmoothNoise,
    pub level: SmoothNoise,
    pub timing: SmoothNoise,
    pub vibrato_rate: SmoothNoise,
    pub vibrato_depth: SmoothNoise,
    pub drift: SmoothNoise,
    pub flutter: SmoothNoise,
    pub tremor: SmoothNoise,
    pub jaw: SmoothNoise,
    pub tongue: SmoothNoise,
    pub brightness: SmoothNoise,
}

impl Unsteadiness {
    pub fn at(seconds: f64) -> Self {
        Self {
            diction: SmoothNoise::new(seconds, 2.1, 0),
            level: SmoothNoise::new(seconds, 3.1, 1),
            timing: SmoothNoise::new(seconds, 2.0, 2),
            vibrato_rate: SmoothNoise::new(seconds, 4.1, 3),
            vibrato_depth: SmoothNoise::new(seconds, 3.7, 6),
            drift: SmoothNoise::new(seconds, 2.2, 4),
            flutter: SmoothNoise::new(seconds, 17.0, 5),
            tremor: SmoothNoise::new(seconds, 11.0, 10),
            jaw: SmoothNoise::new(seconds, 2.7, 7),
            tongue: SmoothNoise::new(seconds, 3.4, 8),
            brightness: SmoothNoise::new(seconds, 5.3, 9),
        }
    }
}
