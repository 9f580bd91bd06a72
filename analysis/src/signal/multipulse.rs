//! Pitch-synchronous multipulse coding. Each period gets a Burg filter, and then pulses one at a
//! time, each where it takes most from what is left of the error. The error is weighted, to count
//! for less under the formants, where it is masked.

use cantoria_dsp::Period;

use super::{around, cheapest, emphasised, lpc, marks};

/// The pulses of a period in a voice.
pub const PULSES: usize = 8;
const ORDER: usize = 18;
/// A period starts this many samples before the glottis closes.
const LEAD: usize = 10;
/// The filter is fitted to so many periods, within these numbers of samples.
const FITTED_PERIODS: f32 = 2.5;
const FITTED: (usize, usize) = (256, 480);
/// Widens every pole by 40 Hz. One that sat on a harmonic would whistle at another pitch.
const DAMPING: f64 = 0.992;
const MASKING: f64 = 0.85;
/// How long a period's ringing is followed, and how long the weighting takes to settle.
const RINGING: usize = 400;
const SETTLING: usize = 64;
/// Keeps pulses from growing large only to cancel each other.
const RIDGE: f64 = 0.02;

/// 1 or -1: what makes the glottal pulses of some voiced sounds point up. Microphones are wired
/// either way.
pub fn polarity<'a>(sounds: impl IntoIterator<Item = &'a [f32]>) -> f32 {
    sounds.into_iter().flat_map(marks::excitation).map(|x| x.powi(3)).sum::<f32>().signum()
}

/// The periods of speech at 16 kHz whose pulses point up, each with the sample at which it starts.
pub fn code(samples: &[f32], pitch: &[Option<f32>], pulses: usize) -> Vec<(usize, Period)> {
    let closures = marks::closures(&marks::excitation(samples), pitch);
    let speech = emphasised(samples, Period::EMPHASIS);
    let mut left = speech.clone();
    let spans = closures.windows(2).filter(|pair| pair[0] >= LEAD && pair[1] < samples.len());
    let periods = spans.map(|pair| {
        let (start, frames) = (pair[0] - LEAD, pair[1] - pair[0]);
        let fitted = ((FITTED_PERIODS * frames as f32) as usize).clamp(FITTED.0, FITTED.1);
        let window: Vec<f32> = around(&speech, pair[0] + frames / 4, fitted).collect();
        let mut period =
            Period { frames: frames as u16, reflections: filter(&window), pulses: Vec::new() };
        let predictor = period.predictor();
        let settled = start.min(SETTLING);
        let target = weighted(&left[start - settled..pair[1]], &predictor);
        period.pulses = place(&target[settled..], &widened(&predictor, MASKING), frames, pulses);

        let mut sound = vec![0.0; frames + RINGING];
        period.pulses.iter().for_each(|&(at, height)| sound[usize::from(at)] = height.into());
        lpc::resonate(&mut sound, &predictor);
        left[start..].iter_mut().zip(sound).for_each(|(left, made)| *left -= made as f32);
        (start, period)
    });
    periods.collect()
}

fn filter(window: &[f32]) -> Vec<i16> {
    let mut predictor = widened(&lpc::predictor(&lpc::burg(window, ORDER)), DAMPING);
    let mut reflections = Vec::with_capacity(ORDER);
    while let Some(k) = predictor.pop() {
        let pairs = predictor.iter().zip(predictor.iter().rev());
        predictor = pairs.map(|(a, back)| (a - k * back) / (1.0 - k * k)).collect();
        reflections.insert(0, (k * 32768.0).round().clamp(-32767.0, 32767.0) as i16);
    }
    reflections
}

fn widened(predictor: &[f64], by: f64) -> Vec<f64> {
    predictor.iter().zip(1..).map(|(a, lag)| a * by.powi(lag)).collect()
}

fn weighted(samples: &[f32], predictor: &[f64]) -> Vec<f64> {
    let errors = (0..samples.len()).map(|n| lpc::error_at(samples, n, predictor));
    let mut errors: Vec<f64> = errors.collect();
    lpc::resonate(&mut errors, &widened(predictor, MASKING));
    errors
}

/// The pulses among the first `frames` samples whose sound through `predictor` is most like `target`.
fn place(target: &[f64], predictor: &[f64], frames: usize, count: usize) -> Vec<(u16, f32)> {
    let mut response = vec![0.0; target.len()];
    response[0] = 1.0;
    lpc::resonate(&mut response, predictor);
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let overlap =
        |a: usize, b: usize| dot(&response[..target.len() - a.max(b)], &response[a.abs_diff(b)..]);
    let energy = overlap(0, 0);
    let (mut places, mut heights, mut left) = (Vec::new(), Vec::new(), target.to_vec());
    for _ in 0..count {
        let free = (0..frames).filter(|at| !places.contains(at));
        let Some(at) = cheapest(free, |&at| -dot(&left[at..], &response).abs() as f32) else {
            break;
        };
        places.push(at);
        // With each new pulse, all the heights are found afresh.
        let cell = |a: usize, b: usize| overlap(a, b) + if a == b { RIDGE * energy } else { 0.0 };
        let matrix = places.iter().map(|&a| places.iter().map(|&b| cell(a, b)).collect());
        let likeness = places.iter().map(|&at| dot(&target[at..], &response));
        let Some(solved) = lpc::solve(matrix.collect(), likeness.collect()) else { break };
        heights = solved;
        left.copy_from_slice(target);
        for (&at, height) in places.iter().zip(&heights) {
            left[at..].iter_mut().zip(&response).for_each(|(left, r)| *left -= height * r);
        }
    }
    let pulses = places.into_iter().zip(heights).map(|(at, height)| (at as u16, rounded(height)));
    let mut pulses: Vec<_> = pulses.filter(|pulse| pulse.1 != 0.0).collect();
    pulses.sort_by_key(|pulse| pulse.0);
    pulses
}

/// To three figures, which keeps the file small.
fn rounded(height: f64) -> f32 {
    let unit = 10f64.powf(height.abs().max(1e-6).log10().floor() - 2.0);
    ((height / unit).round() * unit) as f32
}
