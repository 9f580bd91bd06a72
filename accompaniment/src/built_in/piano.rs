//! A grand piano: stiff strings in unisons, a felt hammer, the soundboard's knock, and dampers.

use std::f32::consts::PI;

use cantoria_dsp::Note;

use super::partial::{Partial, Partials, irregularity};
use crate::note::Key;

/// The amplitude of middle C at mezzo-forte, which sets the piano a little under the choir.
const AMPLITUDE: f32 = 0.055;
const MEZZO_FORTE: f32 = 80.0 / 127.0;
const MOST_PARTIALS: usize = 96;
const HIGHEST_HZ: f32 = 10_000.0;
/// The hammer strikes at this share of the string, which weakens every eighth partial or so.
const STRIKE_POINT: f32 = 0.122;
/// The soundboard is too small to give out much below this.
const SOUNDBOARD_HZ: f32 = 110.0;
/// The strings of a unison soon fall out of step, and then hold their energy for longer. This
/// aftersound has this share of a partial's amplitude, and this share of its decay.
const AFTERSOUND_SHARE: f32 = 0.24;
const AFTERSOUND_DECAY: f32 = 0.22;
/// The strings of a unison are about this far apart, which makes the tone beat slowly.
const UNISON_CENTS: f32 = 0.9;
/// A partial that is this strong against its note is heard from a third string as well.
const STRONG: f32 = 0.05;
/// The keys above this have no dampers.
const LAST_DAMPER: u8 = 89;
/// A hammer stops what its string was still sounding, with this decay.
pub const HAMMER_DAMPING: f32 = 30.0;

/// Every blow sets off this many of the soundboard's own modes, spread evenly in pitch between
/// these frequencies. The low ones are its thump, and the high ones the hammer's click.
const KNOCK_MODES: usize = 48;
const KNOCK_HZ: (f32, f32) = (65.0, 5500.0);

pub fn strike(key: Key, velocity: f32, partials: &mut Partials) {
    let octaves = (f32::from(key.number) - 60.0) / 12.0;
    let level_db = Note::level_db(velocity) - Note::level_db(MEZZO_FORTE) - 0.5 * octaves * octaves;
    let amplitude = AMPLITUDE * 10f32.powf(level_db / 20.0);
    // From the keyboard, the bass is on the left.
    let pan = 0.12 * octaves;
    // Felt grows harder the faster it hits, so a loud note is brighter too.
    let hammer_hz = 1150.0 * (0.05 * octaves + 1.9 * (velocity - MEZZO_FORTE)).exp2();
    strings(key, amplitude, hammer_hz, pan, partials);

    // The shorter the string, the more of the sound is knock.
    let knock = 0.022 * amplitude * (0.35 * octaves).exp2();
    partials.extend((0..KNOCK_MODES).map(|n| {
        let odd = |quality| irregularity(key.number, n, quality);
        let place = (n as f32 + 0.5 * odd(5)) / KNOCK_MODES as f32;
        let hz = KNOCK_HZ.0 * (KNOCK_HZ.1 / KNOCK_HZ.0).powf(place);
        let amplitude = (knock * felt(hz, 2.0 * hammer_hz)).copysign(odd(6));
        Partial { hz, amplitude, decay: 14.0 + hz / 120.0, pan: pan + 0.4 * odd(7) }
    }));
}

fn strings(key: Key, amplitude: f32, hammer_hz: f32, pan: f32, partials: &mut Partials) {
    let (first_hz, stiffness) = (key.hz() * cents(stretch_cents(key)), stiffness(key));
    // A long string is rich in partials, by which a telephone can still play the bass.
    let slope = (0.4 + f32::from(key.number) / 110.0).min(1.0);
    let mut spectrum = [(0.0, 0.0); MOST_PARTIALS];
    for (index, (hz, size)) in spectrum.iter_mut().enumerate() {
        let n = (index + 1) as f32;
        *hz = first_hz * n * ((1.0 + stiffness * n * n) / (1.0 + stiffness)).sqrt();
        if index > 0 && *hz > HIGHEST_HZ {
            break;
        }
        let struck = (PI * n * STRIKE_POINT).sin().abs().max(0.2) / n.powf(slope);
        let radiated = 1.0 / (1.0 + (SOUNDBOARD_HZ / *hz).powi(4)).sqrt();
        let ripple = (0.5 * irregularity(key.number, index, 0)).exp2();
        *size = struck * felt(*hz, hammer_hz) * radiated * ripple;
    }
    let whole = spectrum.iter().map(|(_, size)| size * size).sum::<f32>().sqrt();

    for (index, &(hz, size)) in spectrum.iter().enumerate().filter(|(_, (_, size))| *size > 0.0) {
        let odd = |quality| irregularity(key.number, index, quality);
        let prompt = Partial {
            hz,
            // Partials that all set out the same way would click like a plucked string.
            amplitude: (amplitude * size / whole).copysign(odd(1)),
            decay: prompt_decay(first_hz, hz) * (0.4 * odd(2)).exp2(),
            pan: pan + 0.35 * odd(3),
        };
        let aftersound = |share: f32, detune: f32| Partial {
            hz: hz * cents(UNISON_CENTS * detune * (1.0 + 0.5 * odd(4))),
            amplitude: prompt.amplitude * AFTERSOUND_SHARE * share,
            decay: AFTERSOUND_DECAY * prompt.decay + string_loss(hz),
            pan: pan - 0.5 * detune * odd(3),
        };
        partials.push(Partial {
            amplitude: prompt.amplitude * (1.0 - AFTERSOUND_SHARE),
            decay: prompt.decay + string_loss(hz),
            ..prompt
        });
        if size > STRONG * whole {
            partials.extend([aftersound(0.72, 0.5), aftersound(0.28, -1.0)]);
        } else {
            partials.push(aftersound(1.0, 0.5));
        }
    }
}

/// The decay that a damper adds. Heavy strings take longer to stop.
pub fn damping(key: Key, hz: f32) -> f32 {
    if key.number > LAST_DAMPER { 0.0 } else { 7.0 + 0.14 * f32::from(key.number) + hz / 250.0 }
}

/// The share of a frequency that the hammer's felt lets through.
fn felt(hz: f32, hammer_hz: f32) -> f32 {
    1.0 / (1.0 + (hz / hammer_hz).powi(2))
}

/// The coefficient of inharmonicity. It is least among the wound strings, and grows both ways.
fn stiffness(key: Key) -> f32 {
    let number = f32::from(key.number);
    3e-4 * ((number - 60.0) / 8.0).exp2() + 2.2e-4 * ((21.0 - number) / 14.0).exp2()
}

/// A tuner widens the outer octaves to match the sharp partials. Where a choir sings, the piano
/// keeps to equal temperament.
fn stretch_cents(key: Key) -> f32 {
    let number = f32::from(key.number.clamp(21, 108));
    0.025 * ((number - 81.0).max(0.0).powi(2) - (40.0 - number).max(0.0).powi(2))
}

/// The decay by which the bridge takes a partial's energy, while the strings move together.
fn prompt_decay(first_hz: f32, hz: f32) -> f32 {
    1.7 * (first_hz / 262.0).powf(0.45) * (hz / first_hz).powf(0.15)
}

/// The decay by which a string loses a partial to the air and to its own stiffness.
fn string_loss(hz: f32) -> f32 {
    0.04 + (hz / 3800.0).powi(2)
}

fn cents(cents: f32) -> f32 {
    (cents / 1200.0).exp2()
}
