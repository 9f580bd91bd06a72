//! Signal processing that knows nothing of scripts.

pub mod cleaning;
pub mod formants;
pub mod lpc;
pub mod marks;
pub mod multipulse;
pub mod pitch;
pub mod spectrum;

use std::ops::Range;

use cantoria_dsp::{NoiseSample, Period};
use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler};

/// The rate of whatever is voiced, and the rate that has room for hiss.
pub const VOICED_RATE_HZ: u32 = Period::RATE_HZ;
pub const WIDE_RATE_HZ: u32 = NoiseSample::RATE_HZ;

/// Every track has a frame each 5 ms, and frame 0 is centred on sample 0.
pub const FRAME_SECONDS: f32 = 0.005;
pub const VOICED_HOP: usize = VOICED_RATE_HZ as usize / 200;
pub const WIDE_HOP: usize = WIDE_RATE_HZ as usize / 200;

pub fn frames(seconds: f32) -> usize {
    (seconds / FRAME_SECONDS).round() as usize
}

pub fn resample(samples: &[f32], from_hz: u32, to_hz: u32) -> Vec<f32> {
    if from_hz == to_hz || samples.is_empty() {
        return samples.to_vec();
    }
    let (from, to) = (from_hz as usize, to_hz as usize);
    let input = InterleavedSlice::new(samples, 1, samples.len()).expect("it has that length");
    let mut resampler = Fft::new(from, to, 1024, 1, FixedSync::Both).expect("no rate is zero");
    let output = resampler.process_all(&input, samples.len(), None);
    output.expect("the resampler made its own buffer").take_data()
}

/// Of a power.
pub fn db(power: f32) -> f32 {
    10.0 * power.max(1e-20).log10()
}

pub fn power_of(db: f32) -> f32 {
    10f32.powf(0.1 * db)
}

/// 0 for no values.
pub fn mean(values: impl IntoIterator<Item = f32>) -> f32 {
    let add = |(sum, count), value| (sum + f64::from(value), count + 1);
    let (sum, count) = values.into_iter().fold((0.0, 0usize), add);
    (sum / count.max(1) as f64) as f32
}

pub fn mean_square(samples: &[f32]) -> f32 {
    mean(samples.iter().map(|x| x * x))
}

/// The value that `share` of them lie under.
pub fn quantile(values: impl IntoIterator<Item = f32>, share: f32) -> Option<f32> {
    let mut values: Vec<f32> = values.into_iter().collect();
    let rank = (values.len().checked_sub(1)? as f32 * share).round() as usize;
    let rank = rank.min(values.len() - 1);
    Some(*values.select_nth_unstable_by(rank, f32::total_cmp).1)
}

pub fn median(values: impl IntoIterator<Item = f32>) -> Option<f32> {
    quantile(values, 0.5)
}

/// The item with the lowest cost, and the first of equals.
pub fn cheapest<T>(items: impl IntoIterator<Item = T>, cost: impl Fn(&T) -> f32) -> Option<T> {
    let priced = items.into_iter().map(|item| (cost(&item), item));
    priced.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
}

/// The unbroken stretches of which something holds.
pub fn runs(within: Range<usize>, holds: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for frame in within.filter(|&frame| holds(frame)) {
        match runs.last_mut() {
            Some(run) if run.end == frame => run.end += 1,
            _ => runs.push(frame..frame + 1),
        }
    }
    runs
}

pub fn hann(length: usize) -> Vec<f32> {
    let angle = |n: usize| std::f32::consts::PI * (n as f32 + 0.5) / length as f32;
    (0..length).map(|n| angle(n).sin().powi(2)).collect()
}

/// `length` samples around `centre`, with silence beyond the ends.
pub fn around(samples: &[f32], centre: usize, length: usize) -> impl Iterator<Item = f32> {
    let first = centre.wrapping_sub(length / 2);
    (0..length).map(move |n| samples.get(first.wrapping_add(n)).copied().unwrap_or(0.0))
}

/// `x[n] - amount * x[n - 1]`
pub fn emphasised(samples: &[f32], amount: f32) -> Vec<f32> {
    let earlier = [0.0].iter().chain(samples);
    samples.iter().zip(earlier).map(|(x, earlier)| x - amount * earlier).collect()
}

/// A Butterworth filter of the second order.
pub fn high_pass(samples: &mut [f32], hz: f32, rate_hz: u32) {
    let k = (std::f64::consts::PI * f64::from(hz) / f64::from(rate_hz)).tan();
    let gain = (1.0 + std::f64::consts::SQRT_2 * k + k * k).recip();
    let a = [2.0 * (k * k - 1.0) * gain, (1.0 - std::f64::consts::SQRT_2 * k + k * k) * gain];
    // Starting from the first sample, an offset makes no step.
    let (mut x, mut y) = ([samples.first().map_or(0.0, |&first| f64::from(first)); 2], [0.0; 2]);
    for sample in samples {
        let input = f64::from(*sample);
        let output = gain * (input - 2.0 * x[0] + x[1]) - a[0] * y[0] - a[1] * y[1];
        let output = if output.abs() < 1e-15 { 0.0 } else { output };
        (x, y) = ([input, x[0]], [output, y[0]]);
        *sample = output as f32;
    }
}

/// Brings the first and the last so many samples smoothly to nothing.
pub fn fade(samples: &mut [f32], rise: usize, fall: usize) {
    let ramp = |length: usize| hann(2 * length).into_iter().take(length);
    samples.iter_mut().zip(ramp(rise)).for_each(|(sample, gain)| *sample *= gain);
    samples.iter_mut().rev().zip(ramp(fall)).for_each(|(sample, gain)| *sample *= gain);
}
