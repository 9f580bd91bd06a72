//! A vowel's formants and their bandwidths, from the poles of linear prediction.

use std::f64::consts::{PI, TAU};

use super::{
    VOICED_RATE_HZ, around, cheapest, emphasised, hann, lpc, marks, mean_square, median, resample,
};

/// The band that holds five formants of a tract of scale 1, and the predictors fitted to it. No one
/// order suits every voice and every microphone, so they vote.
const BAND_HZ: f32 = 5000.0;
const ORDERS: [usize; 3] = [11, 13, 15];
const WINDOW_SECONDS: f32 = 0.04;
const MOST_WINDOWS: usize = 12;
const EMPHASIS: f32 = 0.94;
const REFITS: usize = 3;
/// The glottis is taken to stay shut for this share of a period. Only then does the tract ring
/// freely, so the rest counts for this little.
const SHUT: f32 = 0.4;
const OPEN_WEIGHT: f64 = 0.1;
/// A pole that is wider than this only shapes the slope.
const WIDEST_HZ: f32 = 900.0;
/// How far speakers' formants lie from a table's, as natural logarithms.
const SPREADS: [f32; 3] = [0.25, 0.25, 0.16];
/// For a tract of scale 1.
const UPPER_HZ: [f32; 2] = [3400.0, 4300.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Formant {
    pub hz: f32,
    pub width_hz: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct Formants {
    pub lower: [Formant; 3],
    /// The fourth and the fifth, where they showed.
    pub upper: [Option<Formant>; 2],
}

/// `samples` are a steady vowel at 16 kHz, with its `pitch` track. `expected_hz` and `tract_scale`
/// only tell which of the poles are which formants, and move none of them.
pub fn measure(
    samples: &[f32],
    pitch: &[Option<f32>],
    expected_hz: [f32; 3],
    tract_scale: f32,
) -> Option<Formants> {
    let rate_hz = ((2.0 * BAND_HZ * tract_scale / 500.0).round() as u32 * 500).min(VOICED_RATE_HZ);
    let narrow = emphasised(&halved(&resample(samples, VOICED_RATE_HZ, 2 * rate_hz)), EMPHASIS);
    let weights = shut_weights(&narrow, rate_hz, pitch);
    // The resampler rings at the cuts.
    let kept = Some(16..narrow.len().saturating_sub(16)).filter(|kept| kept.len() > 100)?;
    let length = ((WINDOW_SECONDS * rate_hz as f32) as usize).min(kept.len());
    let step = ((kept.len() - length) / MOST_WINDOWS).max(length / 8);
    let windows = narrow[kept.clone()].windows(length).zip(weights[kept].windows(length));
    let fits = windows.step_by(step).flat_map(|(window, weights)| {
        let fit = move |order| resonances(window, weights, order, rate_hz);
        ORDERS.map(fit).into_iter().filter_map(|poles| number(&poles, expected_hz, tract_scale))
    });
    let fits: Vec<Formants> = fits.collect();
    let typical = |pick: &dyn Fn(&Formants) -> Option<Formant>| {
        let found = || fits.iter().filter_map(pick);
        let hz = median(found().map(|formant| formant.hz))?;
        Some(Formant { hz, width_hz: median(found().map(|formant| formant.width_hz))? })
    };
    let [first, second, third] = [0, 1, 2].map(|k| typical(&|fit| Some(fit.lower[k])));
    let upper = [0, 1].map(|k| typical(&|fit| fit.upper[k]));
    Some(Formants { lower: [first?, second?, third?], upper })
}

/// At half the rate, by a gentle filter. A steep one would ring through the shut part of each
/// period, and leave an empty band for the poles to be wasted on.
fn halved(samples: &[f32]) -> Vec<f32> {
    let tap = |(window, n): (f32, i8)| {
        let angle = std::f32::consts::FRAC_PI_2 * f32::from(n);
        window * if n == 0 { 0.5 } else { 0.5 * angle.sin() / angle }
    };
    let taps: Vec<f32> = hann(23).into_iter().zip(-11..).map(tap).collect();
    let sample = |n| around(samples, n, taps.len()).zip(&taps).map(|(x, tap)| x * tap).sum();
    (0..samples.len()).step_by(2).map(sample).collect()
}

/// One for each sample. The glottis closes where prediction fails worst.
fn shut_weights(samples: &[f32], rate_hz: u32, pitch: &[Option<f32>]) -> Vec<f64> {
    let predictor = lpc::predictor(&lpc::burg(samples, ORDERS[1]));
    let errors = (0..samples.len()).map(|n| lpc::error_at(samples, n, &predictor) as f32);
    let errors = resample(&errors.collect::<Vec<_>>(), rate_hz, VOICED_RATE_HZ);
    let rms = mean_square(errors.get(64..).unwrap_or(&errors)).sqrt().max(1e-12);
    let sizes: Vec<f32> = errors.iter().map(|error| error.abs() / rms).collect();

    let mut weights = vec![OPEN_WEIGHT; samples.len()];
    let place = |sample: f32| (sample * rate_hz as f32 / VOICED_RATE_HZ as f32).round() as usize;
    for pair in marks::closures(&sizes, pitch).windows(2) {
        let [closes, next] = [pair[0] as f32, pair[1] as f32];
        let shut = weights.iter_mut().take(place(closes + SHUT * (next - closes)) + 1);
        shut.skip(place(closes) + 3).for_each(|weight| *weight = 1.0);
    }
    weights
}

/// From the lowest up.
fn resonances(samples: &[f32], weights: &[f64], order: usize, rate_hz: u32) -> Vec<Formant> {
    let mut predictor = lpc::predictor(&lpc::burg(samples, order));
    for _ in 0..REFITS {
        predictor = lpc::between_pulses(samples, weights, &predictor).unwrap_or(predictor);
    }
    let rate_hz = f64::from(rate_hz);
    let poles = lpc::poles(&predictor).into_iter().map(|pole| Formant {
        hz: (pole.arg() / TAU * rate_hz) as f32,
        width_hz: (pole.norm().ln().abs() / PI * rate_hz) as f32,
    });
    let band = 150.0..0.48 * rate_hz as f32;
    let is_resonance = |pole: &Formant| band.contains(&pole.hz) && pole.width_hz < WIDEST_HZ;
    let mut poles: Vec<Formant> = poles.filter(is_resonance).collect();
    poles.sort_by(|a, b| a.hz.total_cmp(&b.hz));
    poles
}

/// Picks poles that are sharp and near where they are expected, and passes over no sharp one lightly.
fn number(poles: &[Formant], expected_hz: [f32; 3], tract_scale: f32) -> Option<Formants> {
    let bluntness = |pole: &Formant| pole.width_hz / (150.0 + 0.08 * pole.hz);
    let cost = |picks: &[usize; 3]| -> f32 {
        let each = poles[..=picks[2]].iter().enumerate().map(|(index, pole)| {
            match picks.iter().position(|&pick| pick == index) {
                Some(k) => {
                    0.5 * ((pole.hz / expected_hz[k]).ln() / SPREADS[k]).powi(2) + bluntness(pole)
                }
                None => (2.5 - 2.0 * bluntness(pole)).max(0.0),
            }
        });
        each.sum()
    };
    let triples =
        (0..poles.len()).flat_map(|c| (0..c).flat_map(move |b| (0..b).map(move |a| [a, b, c])));
    let picks = cheapest(triples, cost)?;
    let mut above = &poles[picks[2] + 1..];
    let upper = UPPER_HZ.map(|hz| {
        let off = |index: &usize| (above[*index].hz / (hz * tract_scale)).ln().abs();
        let near = (0..above.len()).filter(|index| off(index) < 0.2);
        let index = cheapest(near, |index| 8.0 * off(index) + bluntness(&above[*index]))?;
        let found = above[index];
        above = &above[index + 1..];
        Some(found)
    });
    Some(Formants { lower: picks.map(|pick| poles[pick]), upper })
}

/// The power gain at `hz` of a tract with these formants, and no others below `top_hz`. As in any
/// digital filter, the images of the poles stand in for the formants above.
pub fn gain(formants: &[Formant], hz: f32, top_hz: f32) -> f32 {
    let angle = |hz: f32| std::f32::consts::PI * hz / top_hz;
    let each = formants.iter().map(|formant| {
        let radius = (-0.5 * angle(formant.width_hz)).exp();
        let distance = |hz: f32| 1.0 + radius * radius - 2.0 * radius * angle(hz).cos();
        distance(formant.hz).powi(2) / (distance(hz - formant.hz) * distance(hz + formant.hz))
    });
    each.product()
}
