//! What the vowels tell of the speaker as a whole.

use cantoria_dsp::{Phoneme, Speaker, Vowel};

use super::{Measured, middle};
use crate::finding::Reading;
use crate::recording::Recording;
use crate::signal::formants::{self, Formant};
use crate::signal::spectrum::Spectrum;
use crate::signal::{VOICED_RATE_HZ, cheapest, db, frames, mean, median};

/// The fourth and fifth formants of a tract of scale 1, for where none was seen.
const UPPER: [Formant; 2] =
    [Formant { hz: 3400.0, width_hz: 250.0 }, Formant { hz: 4300.0, width_hz: 350.0 }];
/// The tilt is fitted to the power between these edges.
const TILT_BANDS_HZ: [f32; 5] = [150.0, 700.0, 1400.0, 2400.0, 3800.0];
const WINDOW_SECONDS: f32 = 0.04;
/// A vowel's power counts as at most so many times the usual, or one loud prompt would outweigh the rest.
const LOUDEST: f32 = 3.0;

/// `None` if there are no vowels.
pub fn speaker(
    recording: &Recording,
    readings: &[&Reading],
    vowels: &[&Measured],
) -> Option<Speaker> {
    let phones = readings.iter().flat_map(|reading| &reading.phones);
    let spoken = phones
        .filter(|phone| phone.phoneme.is_vowel() && phone.frames.len() >= frames(WINDOW_SECONDS));
    let pitches = spoken.clone().flat_map(|phone| &recording.pitch[phone.frames.clone()]);
    let pitch_hz = median(pitches.flatten().copied())?;

    // The first formant says more of the jaw than of the tract's length.
    let scales = vowels.iter().flat_map(|vowel| {
        let built_in = Vowel::built_in(vowel.phoneme).into_iter();
        built_in.flat_map(|built_in| {
            [0, 1, 1, 2, 2].map(|k| vowel.formants.lower[k].hz / built_in.formants_hz[k])
        })
    });
    let tract_scale = median(scales)?.clamp(0.7, 1.7);
    let upper = [0, 1].map(|k| {
        let seen = median(vowels.iter().filter_map(|vowel| Some(vowel.formants.upper[k]?.hz)));
        Formant { hz: seen.unwrap_or(UPPER[k].hz * tract_scale), ..UPPER[k] }
    });

    let said = spoken.map(|phone| (phone.phoneme, middle(&phone.frames, 0.8)));
    let said = said.map(|(vowel, frames)| (vowel, powers(recording.voice(frames))));
    let spectrum_db = spectrum_db(&said.collect::<Vec<_>>());

    let tilts = vowels.iter().filter_map(|vowel| tilt_hz(recording, vowel, upper, tract_scale));
    let vowels = vowels.iter().map(|vowel| Vowel {
        phoneme: vowel.phoneme,
        formants_hz: vowel.formants.lower.map(|formant| formant.hz.round()),
        widths_hz: vowel.formants.lower.map(|formant| formant.width_hz.round().max(10.0)),
    });
    Some(Speaker {
        pitch_hz,
        tract_scale,
        upper_formants_hz: upper.map(|formant| formant.hz.round()),
        tilt_hz: median(tilts)?.round(),
        spectrum_db,
        vowels: vowels.collect(),
    })
}

/// In each of the speaker's bands.
fn powers(sound: &[f32]) -> [f32; 7] {
    let (spectrum, edges) =
        (Spectrum::of(sound, VOICED_RATE_HZ, WINDOW_SECONDS), Speaker::BANDS_HZ);
    std::array::from_fn(|band| spectrum.power(edges[band], edges[band + 1]))
}

/// A script is mostly a, i and u, and song is not, so each vowel counts alike however often it was
/// said. Each keeps its own loudness, as in a long-term spectrum.
fn spectrum_db(said: &[(Phoneme, [f32; 7])]) -> [f32; 7] {
    let count = |vowel: Phoneme| said.iter().filter(|other| other.0 == vowel).count() as f32;
    let total = |powers: &[f32; 7]| powers.iter().sum::<f32>();
    let most = LOUDEST * median(said.iter().map(|(_, powers)| total(powers))).unwrap_or(0.0);
    let mut bands = [0.0; 7];
    for (vowel, powers) in said {
        let weight = (most / total(powers)).min(1.0) / count(*vowel);
        bands.iter_mut().zip(powers).for_each(|(band, power)| *band += weight * power);
    }
    let whole = total(&bands).max(f32::MIN_POSITIVE);
    bands.map(|power| (10.0 * db(power / whole).clamp(-90.0, 0.0)).round() / 10.0)
}

/// The corner that best explains the vowel's spectrum, given its formants and a source that falls
/// by 6 dB an octave below the corner.
fn tilt_hz(
    recording: &Recording,
    vowel: &Measured,
    upper: [Formant; 2],
    tract_scale: f32,
) -> Option<f32> {
    let pitch_hz = median(recording.pitch[vowel.frames.clone()].iter().flatten().copied())?;
    let spectrum =
        Spectrum::of(recording.voice(vowel.frames.clone()), VOICED_RATE_HZ, WINDOW_SECONDS);
    let upper = [0, 1].map(|k| vowel.formants.upper[k].unwrap_or(upper[k]));
    let tract: Vec<Formant> = vowel.formants.lower.into_iter().chain(upper).collect();
    let unevenness = |&tilt_hz: &f32| {
        let errors = TILT_BANDS_HZ.windows(2).filter_map(|edges| {
            let [low, high] =
                [edges[0], edges[1]].map(|hz| (hz * tract_scale / pitch_hz).round() as usize);
            let harmonics = (low + 1..=high).map(|k| k as f32 * pitch_hz);
            let powers = harmonics.map(|hz| {
                formants::gain(&tract, hz, 5000.0 * tract_scale)
                    / (hz * hz * (1.0 + (hz / tilt_hz).powi(2)))
            });
            let [from_hz, to_hz] = [low, high].map(|k| (k as f32 + 0.5) * pitch_hz);
            (high > low).then(|| db(spectrum.power(from_hz, to_hz)) - db(powers.sum()))
        });
        let errors: Vec<f32> = errors.collect();
        let level = mean(errors.iter().copied());
        mean(errors.iter().map(|error| (error - level).powi(2)))
    };
    cheapest((0..=24).map(|step| 125.0 * (step as f32 / 4.0).exp2()), unevenness)
}
