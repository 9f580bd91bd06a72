//! A vowel's formants and their bandwidths, from the poles of linear prediction.

use std::f64::consts::{PI, TAU};

use super::{VOICE_HZ, cheapest, emphasised, lpc, median, resample};

/// The band that holds five formants of a tract of scale 1, and the predictors fitted to it. No one
/// order suits every voice and every microphone, so they vote.
const BAND_HZ: f32 = 5000.0;
const ORDERS: [usize; 3] = [11, 13, 15];
const WINDOW_SECONDS: f32 = 0.04;
const MOST_WINDOWS: usize = 12;
const EMPHASIS: f32 = 0.94;
const REFITS: usize = 3;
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

/// `samples` are a steady vowel at 16 kHz. `expected_hz` and `tract_scale` only tell which of the
/// poles are which formants, and move none of them.
pub fn measure(samples: &[f32], expected_hz: [f32; 3], tract_scale: f32) -> Option<Formants> {
    let rate_hz = ((2.0 * BAND_HZ * tract_scale / 500.0).round() as u32 * 500).min(VOICE_HZ);
    let samples = emphasised(&resample(samples, VOICE_HZ, rate_hz), EMPHASIS);
    // The resampler rings at the cuts.
    let samples =
        samples.get(16..samples.len().checked_sub(16)?).filter(|rest| rest.len() > 100)?;
    let length = ((WINDOW_SECONDS * rate_hz as f32) as usize).min(samples.len());
    let step = ((samples.len() - length) / MOST_WINDOWS).max(length / 8);
    let fits = samples.windows(length).step_by(step).flat_map(|window| {
        let fit = move |order| resonances(window, order, rate_hz);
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

/// From the lowest up.
fn resonances(samples: &[f32], order: usize, rate_hz: u32) -> Vec<Formant> {
    let mut predictor = lpc::predictor(&lpc::burg(samples, order));
    for _ in 0..REFITS {
        predictor = lpc::between_pulses(samples, &predictor).unwrap_or(predictor);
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
