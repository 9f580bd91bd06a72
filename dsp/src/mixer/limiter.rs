//! Keeps the output within full scale, with no latency, and leaves quieter sound alone.

/// Nothing below this is touched, and peaks above it are rounded off toward full scale.
const KNEE: f32 = 0.8;
const ATTACK_SECONDS: f64 = 0.002;
const RELEASE_SECONDS: f64 = 0.25;

#[derive(Clone, Copy)]
pub(crate) struct Limiter {
    /// The gain that the latest peaks ask for, and the smoother one that is applied.
    wanted: f32,
    gain: f32,
    attack: f32,
    release: f32,
}

impl Limiter {
    pub fn new(rate_hz: f64) -> Self {
        let attack = crate::base::units::smoothing(rate_hz.recip(), ATTACK_SECONDS);
        Self { wanted: 1.0, gain: 1.0, attack, release: (RELEASE_SECONDS * rate_hz).recip() as f32 }
    }

    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let quiet = left.iter().chain(&*right).fold(true, |quiet, x| quiet & (x.abs() <= KNEE));
        if quiet && self.wanted == 1.0 && self.gain > 0.9999 {
            self.gain = 1.0;
            return;
        }
        for (left, right) in left.iter_mut().zip(right) {
            let pair = [*left, *right];
            let peak = pair[0].abs().max(pair[1].abs()).max(KNEE);
            self.wanted = (self.wanted * (1.0 + self.release)).min(KNEE / peak).max(1e-3);
            self.gain += self.attack * (self.wanted - self.gain);
            [*left, *right] = pair.map(|x| rounded(x * self.gain));
        }
    }
}

fn rounded(sample: f32) -> f32 {
    let excess = (sample.abs() - KNEE) / (1.0 - KNEE);
    if excess > 0.0 {
        (KNEE + (1.0 - KNEE) * excess / (1.0 + excess)).copysign(sample)
    } else {
        sample
    }
}
