//! Voiced consonants, coded a glottal period at a time by multipulse linear prediction.

use serde::{Deserialize, Serialize};

use crate::Phoneme;

/// The way from inside one sound to inside the next. One is a vowel and the other a voiced
/// consonant, or both are the same consonant when it was recorded alone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Diphone {
    pub from: Phoneme,
    pub to: Phoneme,
    /// How many of the periods belong to `from`.
    pub join: usize,
    pub periods: Vec<Period>,
}

/// One cycle of the voice, from just before the glottis closes: a few pulses through an all-pole
/// filter. Speech is the sum of the periods' responses, each ringing on under those that follow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Period {
    /// Its length in samples at [`Self::RATE_HZ`].
    pub frames: u16,
    /// The filter's reflection coefficients, in units of 1/32768.
    pub reflections: Vec<i16>,
    /// The sample and the height of each pulse, where 1 is the RMS of the speaker's vowels.
    pub pulses: Vec<(u16, f32)>,
}

impl Period {
    pub const RATE_HZ: u32 = 16_000;
    /// The filter was fitted to `x[n] - EMPHASIS * x[n - 1]`, and the response undoes that.
    pub const EMPHASIS: f32 = 0.9;

    /// `a[1..]` of the filter `1 / (1 + a[1] z⁻¹ + a[2] z⁻² + …)`. The last is the last reflection.
    pub fn predictor(&self) -> Vec<f64> {
        self.reflections.iter().fold(Vec::new(), |lower: Vec<f64>, &reflection| {
            let k = f64::from(reflection) / 32768.0;
            lower.iter().zip(lower.iter().rev()).map(|(a, back)| a + k * back).chain([k]).collect()
        })
    }

    /// The first `frames` samples of this period's sound, starting from silence.
    pub fn response(&self, frames: usize) -> Vec<f32> {
        let predictor = self.predictor();
        let mut sound = vec![0.0; frames];
        for &(at, height) in self.pulses.iter().filter(|pulse| usize::from(pulse.0) < frames) {
            sound[usize::from(at)] += f64::from(height);
        }
        for n in 0..frames {
            let past = predictor.iter().zip(sound[..n].iter().rev());
            sound[n] -= past.map(|(a, earlier)| a * earlier).sum::<f64>();
        }
        let restore = |last: &mut f64, sample: &f64| {
            *last = sample + f64::from(Self::EMPHASIS) * *last;
            Some(*last as f32)
        };
        sound.iter().scan(0.0, restore).collect()
    }
}
