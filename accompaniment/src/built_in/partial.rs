//! A sine wave that dies away, of which every built-in sound is made.

use std::f32::consts::{FRAC_PI_4, SQRT_2};

use arrayvec::ArrayVec;

/// This holds three strings for each of the piano's partials, and its knock.
pub type Partials = ArrayVec<Partial, 336>;

/// It starts at a zero crossing.
#[derive(Clone, Copy)]
pub struct Partial {
    pub hz: f32,
    /// A negative amplitude starts downwards.
    pub amplitude: f32,
    /// The amplitude falls by a factor of e this many times a second, which is 8.7 dB each.
    pub decay: f32,
    /// From -1 at the left to 1 at the right.
    pub pan: f32,
}

impl Partial {
    /// Gives the amplitude on each side. Their power does not depend on the pan.
    pub fn sides(&self) -> [f32; 2] {
        let (right, left) = ((self.pan.clamp(-1.0, 1.0) + 1.0) * FRAC_PI_4).sin_cos();
        [left, right].map(|share| SQRT_2 * share * self.amplitude)
    }
}

/// Gives a number from -1 to 1 that looks random, and is always the same for the same arguments.
/// No two strings or pipes of a real instrument are alike, but each is the same every time.
pub fn irregularity(key: u8, partial: usize, quality: u32) -> f32 {
    let mut bits = (u32::from(key) << 20 | (partial as u32) << 8 | quality).wrapping_add(1);
    for _ in 0..3 {
        bits = (bits ^ bits >> 15).wrapping_mul(0x9e37_79b1);
    }
    (bits >> 8) as f32 / (1 << 23) as f32 - 1.0
}
