//! A chamber organ: flue pipes that take a moment to speak, and more stops for louder music.

use cantoria_dsp::Note;

use super::partial::{Partial, Partials, irregularity};
use crate::note::Key;

/// The amplitude of an 8-foot flute at mezzo-forte, which sets the organ a little under the choir.
const AMPLITUDE: f32 = 0.014;
const MEZZO_FORTE: f32 = 80.0 / 127.0;
/// A swell box and a few stops give this share of a singer's range of decibels.
const DYNAMIC_SHARE: f32 = 0.7;
/// The case takes the edge off what lies above this.
const CASE_HZ: f32 = 3500.0;
/// The 16-foot stop fades in over the octave under this key, where the pedals would play.
const PEDAL_KEY: f32 = 55.0;

/// A stopped flute has mostly odd harmonics, and a principal has them all.
const FLUTE: &[f32] = &[1.0, 0.06, 0.2, 0.02, 0.05, 0.0, 0.015];
const PRINCIPAL: &[f32] = &[1.0, 0.55, 0.3, 0.16, 0.1, 0.06, 0.04, 0.025, 0.015, 0.01];

struct Stop {
    /// The pitch against the key's: 1 for 8 feet, and 2 for 4 feet.
    pitch: f32,
    harmonics: &'static [f32],
    /// The level in quiet music, and at full velocity.
    levels: (f32, f32),
}

const STOPS: [Stop; 5] = [
    Stop { pitch: 0.5, harmonics: FLUTE, levels: (0.6, 0.8) },
    Stop { pitch: 1.0, harmonics: FLUTE, levels: (1.0, 1.0) },
    Stop { pitch: 1.0, harmonics: PRINCIPAL, levels: (0.15, 0.5) },
    Stop { pitch: 2.0, harmonics: PRINCIPAL, levels: (0.3, 0.75) },
    Stop { pitch: 4.0, harmonics: PRINCIPAL, levels: (0.0, 0.35) },
];

pub fn pipes(key: Key, velocity: f32, partials: &mut Partials) {
    let level_db = DYNAMIC_SHARE * (Note::level_db(velocity) - Note::level_db(MEZZO_FORTE));
    let amplitude = AMPLITUDE * 10f32.powf(level_db / 20.0);
    let fullness = ((velocity - 0.35) / 0.65).clamp(0.0, 1.0);
    // Neighbouring pipes stand on opposite sides of the chest.
    let side = if key.number.is_multiple_of(2) { -0.25 } else { 0.25 };
    for (rank, stop) in STOPS.iter().enumerate() {
        let odd = |n: usize, quality| irregularity(key.number, 16 * rank + n, quality);
        let mut level = stop.levels.0 + fullness * (stop.levels.1 - stop.levels.0);
        if stop.pitch < 1.0 {
            level *= ((PEDAL_KEY - f32::from(key.number)) / 12.0).clamp(0.0, 1.0);
        }
        // No two ranks are quite in tune, and their slow beats keep a held chord alive.
        let pipe_hz = key.hz() * stop.pitch * (1.5 * odd(0, 0) / 1200.0).exp2();
        let pan = side + 0.3 * odd(0, 1);
        for (n, harmonic) in stop.harmonics.iter().enumerate() {
            let hz = pipe_hz * (n + 1) as f32;
            let size =
                level * harmonic * (0.25 * odd(n, 2)).exp2() / (1.0 + (hz / CASE_HZ).powi(2));
            let steady = Partial { hz, amplitude: amplitude * size, decay: 0.0, pan };
            // The same wave upside down, dying quickly, makes the tone swell in. Harmonics speak
            // before the fundamental.
            let decay = speech(pipe_hz) * if n == 0 { 1.0 } else { 1.6 };
            partials.extend([steady, Partial { amplitude: -steady.amplitude, decay, ..steady }]);
        }
        // The chiff is a pipe's upper mode, which sounds for a moment before the tone settles.
        let chiff = Partial {
            hz: pipe_hz * (5.3 + 0.2 * odd(0, 3)),
            amplitude: 0.12 * amplitude * level / (1.0 + (5.3 * pipe_hz / CASE_HZ).powi(2)),
            decay: speech(pipe_hz),
            pan,
        };
        partials.extend([chiff, Partial { amplitude: -chiff.amplitude, decay: 400.0, ..chiff }]);
    }
}

/// The decay of a pipe whose wind is cut off.
pub fn damping(_key: Key, hz: f32) -> f32 {
    (18.0 + hz / 25.0).min(90.0)
}

/// A pipe takes about four of its periods to reach two thirds of its tone. This is the inverse.
fn speech(pipe_hz: f32) -> f32 {
    (0.008 + (4.0 / pipe_hz).min(0.04)).recip()
}
