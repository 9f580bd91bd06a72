//! How each singer's tone moves: it brightens as they swell, and the mouth never quite stands still.

use fearless_simd::prelude::*;

use super::lanes::Lanes;
use super::tract::Glottis;
use super::traits::Traits;
use super::{Input, Unsteadiness};

/// The RMS of the wandering of each formant, as a share, and of the tilt.
const FORMANT_WANDER: [f32; 3] = [0.016, 0.012, 0.006];
const BRIGHTNESS_OCTAVES: f32 = 0.2;
/// How far the tilt rises as a singer happens to swell.
const OCTAVES_A_DECIBEL: f32 = 0.08;

/// The open glottis of a whisper raises the first two formants by these shares. The mouth is shaped as
/// for this pitch, whatever the key.
const WHISPER_RISE: [f32; 2] = [0.22, 0.06];
const WHISPER_KHZ: f32 = 0.2;

/// A singer's formants, from the part's, and their glottis. `effort_db` is how much louder than the
/// part they happen to be.
#[inline(always)]
pub(super) fn own<S: Simd>(
    lanes: Lanes<S>,
    traits: &Traits,
    input: &Input<'_>,
    unsteadiness: &Unsteadiness,
    [f1, f2, f3]: [S::f32s; 3],
    pitch_khz: S::f32s,
    effort_db: S::f32s,
) -> ([S::f32s; 3], Glottis<S>) {
    let (controls, identity) = (input.controls, lanes.get_bits(&traits.identity));
    let jaw = unsteadiness.jaw.of::<S>(identity) * controls.roughness;
    let tongue = unsteadiness.tongue.of::<S>(identity) * controls.roughness;
    let octaves = (unsteadiness.brightness.of::<S>(identity) * controls.roughness)
        .mul_add(BRIGHTNESS_OCTAVES, effort_db * OCTAVES_A_DECIBEL);
    let shape = [
        f1 * jaw.mul_add(FORMANT_WANDER[0], controls.jaw + WHISPER_RISE[0] * controls.whisper),
        f2 * tongue.mul_add(FORMANT_WANDER[1], 1.0 + WHISPER_RISE[1] * controls.whisper),
        f3 * (tongue - jaw).mul_add(FORMANT_WANDER[2], 1.0),
    ];
    let brighter = lanes.exp2(octaves);
    let glottis = Glottis {
        pitch_khz: (-pitch_khz + WHISPER_KHZ).mul_add(controls.whisper.powi(3), pitch_khz),
        tilt_khz: lanes.get(&traits.brightness) * controls.tilt_khz * brighter,
        pressing: brighter * controls.pressing,
    };
    (shape, glottis)
}
