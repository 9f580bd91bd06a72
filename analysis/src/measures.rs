//! The pitch tracker and the multipulse coder, for any sound, so that they can be judged alone.

use crate::Audio;
use crate::signal::{VOICED_RATE_HZ, multipulse, pitch};

/// How long a period's ringing is followed, in samples.
const RINGING: usize = 400;

impl Audio {
    /// The pitch in hertz every 5 ms from the first sample, where there is voice.
    pub fn pitch_track(&self) -> Vec<Option<f32>> {
        pitch::track(&self.at(VOICED_RATE_HZ))
    }

    /// The sound coded with so many pulses a period, and decoded. A voice's diphones have eight.
    pub fn multipulse_copy(&self, pulses: usize) -> Self {
        let samples = self.at(VOICED_RATE_HZ);
        let polarity = multipulse::polarity([&samples[..]]);
        let upright: Vec<f32> = samples.iter().map(|x| x * polarity).collect();
        let mut copy = vec![0.0; samples.len()];
        for (start, period) in multipulse::code(&upright, &pitch::track(&samples), pulses) {
            let sound = period.response(usize::from(period.frames) + RINGING);
            copy[start..].iter_mut().zip(sound).for_each(|(sum, x)| *sum += x * polarity);
        }
        Self { samples: copy, rate_hz: VOICED_RATE_HZ }
    }
}
