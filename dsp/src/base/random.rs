//! Randomness as a pure function of a seed and a position, so that a bounce can be repeated.

/// A point in a tree of random streams: the piece's seed, then a part, a singer, a trait.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seed(u64);

impl Seed {
    pub fn new(seed: u64) -> Self {
        Self(0).branch(seed)
    }

    /// An unrelated seed for each `index`, by the SplitMix64 finaliser.
    pub fn branch(self, index: u64) -> Self {
        let mut x = self.0.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
        x = (x ^ x >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        x = (x ^ x >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        Self(x ^ x >> 31)
    }

    pub fn bits(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// Evenly spread from 0 up to 1.
    pub fn unit(self) -> f32 {
        (self.0 >> 40) as f32 / (1 << 24) as f32
    }

    /// Noise with an RMS of about 1, which passes smoothly through a random value at each whole position.
    pub fn smooth(self, position: f64) -> f32 {
        let (knot, share) = (position.floor() as i64, (position - position.floor()) as f32);
        let [from, to] = [knot, knot + 1].map(|knot| self.branch(knot as u64).between(-2.0, 2.0));
        from + share * share * (3.0 - 2.0 * share) * (to - from)
    }

    pub fn between(self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.unit()
    }
}
