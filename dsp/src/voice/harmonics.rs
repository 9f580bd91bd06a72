//! The spectrum of a held vowel, by the formula that the singers sound.

use super::{BANDS, FORMANTS, Speaker, Timbre};
use crate::phonetics::Shape;

/// The bandwidth of the glottal resonance, in multiples of the pitch, on which it sits.
pub(crate) const GLOTTIS_WIDTH: f32 = 1.6;
/// Every formant widens with the pitch, or a high voice would fall between them.
pub(crate) const WIDTH_HZ_PER_KHZ: f32 = 150.0;
/// The lift, which stands in for the formants above the last, is
/// the sixth power of 1 + this * (frequency / last formant)².
pub(crate) const LIFT: f32 = 1.95;

/// The frequency of each harmonic of a vowel at the pitch of speech, and its share of the power.
pub(super) fn harmonics(timbre: &Timbre, shape: Shape, pitch_hz: f32) -> Vec<(f32, f32)> {
    let formants =
        shape.into_iter().chain(timbre.upper_formants_hz).map(|hz| hz * timbre.tract_scale);
    let widths = timbre.widths_hz.map(|hz| hz + 1e-3 * WIDTH_HZ_PER_KHZ * pitch_hz);
    let poles: Vec<_> =
        formants.zip(widths).chain([(pitch_hz, GLOTTIS_WIDTH * pitch_hz)]).collect();
    let power = |hz: f32| {
        let resonance = |&(centre, width): &(f32, f32)| {
            let norm = centre * centre + 0.25 * width * width;
            norm * norm / ((norm - hz * hz).powi(2) + (width * hz).powi(2))
        };
        let lift = (1.0 + LIFT * (hz / poles[FORMANTS - 1].0).powi(2)).powi(12);
        lift * poles.iter().map(resonance).product::<f32>() / (1.0 + (timbre.tilt_hz / hz).powi(2))
    };
    let count = (Speaker::BANDS_HZ[BANDS] / pitch_hz) as u16;
    let lines = (1..=count).map(|k| f32::from(k) * pitch_hz).map(|hz| (hz, power(hz)));
    let total: f32 = lines.clone().map(|line| line.1).sum();
    lines.map(|(hz, power)| (hz, power / total)).collect()
}
