//! Pitch and voicing, by Boersma's method: the peaks of each frame's autocorrelation, corrected for
//! the window, are candidates, and the track is the path through them that jumps least.

use realfft::RealFftPlanner;
use realfft::num_complex::Complex;

use super::{VOICED_HOP, VOICED_RATE_HZ, around, cheapest, hann, mean, quantile};

const RANGE_HZ: (f32, f32) = (60.0, 1100.0);
/// 40 ms.
const WINDOW: usize = 640;
const FFT_SIZE: usize = 1024;
/// The autocorrelation is read between samples, or a bright voice's peaks would be missed.
const FINER: usize = 2;
const MOST_CANDIDATES: usize = 8;
/// The correlation that a voice needs, and the share of the sound's peak below which it needs more.
const VOICED: f32 = 0.45;
const QUIET: f32 = 0.02;
/// Every multiple of a period is a period too, so each octave down costs a little.
const OCTAVE_COST: f32 = 0.01;
/// For a jump of an octave, and for starting or stopping.
const JUMP_COST: f32 = 0.7;
const SWITCH_COST: f32 = 0.28;

#[derive(Clone, Copy)]
struct Candidate {
    /// In octaves above 1 Hz; `None` is no voice.
    pitch: Option<f32>,
    cost: f32,
}

/// The pitch in hertz of each frame that is voiced. `samples` are at 16 kHz.
pub fn track(samples: &[f32]) -> Vec<Option<f32>> {
    let mut planner = RealFftPlanner::new();
    let forward = planner.plan_fft_forward(FFT_SIZE);
    let inverse = planner.plan_fft_inverse(FINER * FFT_SIZE);
    let correlation = |mut frame: Vec<f32>| {
        let (mut bins, mut lags) = (forward.make_output_vec(), inverse.make_output_vec());
        frame.resize(FFT_SIZE, 0.0);
        forward.process(&mut frame, &mut bins).expect("both have the plan's length");
        bins.iter_mut().for_each(|bin| *bin = bin.norm_sqr().into());
        bins.resize(inverse.complex_len(), Complex::ZERO);
        inverse.process(&mut bins, &mut lags).expect("both have the plan's length");
        lags.truncate((FINER as f32 * VOICED_RATE_HZ as f32 / RANGE_HZ.0) as usize + 2);
        lags.iter().map(|lag| lag / lags[0]).collect::<Vec<f32>>()
    };
    let window = hann(WINDOW);
    let of_window = correlation(window.clone());
    let peak = |samples: &[f32]| samples.iter().fold(0.0, |peak: f32, x| peak.max(x.abs()));
    // One shout or knock must not make all the rest count as quiet.
    let usual = quantile(samples.chunks(8 * WINDOW).map(peak), 0.85).unwrap_or(0.0);
    let loudest = usual.max(0.05 * peak(samples)).max(f32::MIN_POSITIVE);

    let frames = (0..samples.len().div_ceil(VOICED_HOP)).map(|frame| {
        let raw = || around(samples, frame * VOICED_HOP, WINDOW);
        let offset = mean(raw());
        let frame: Vec<f32> = raw().zip(&window).map(|(x, w)| (x - offset) * w / loudest).collect();
        let height = peak(&frame[WINDOW / 3..2 * WINDOW / 3]);
        let quietness = (2.0 - height * (1.0 + VOICED) / QUIET).max(0.0);
        let mut found = Vec::new();
        if quietness < 1.5 {
            let lags = correlation(frame).into_iter().zip(&of_window).map(|(lag, w)| lag / w);
            found = candidates(&lags.collect::<Vec<_>>());
        }
        found.push(Candidate { pitch: None, cost: -VOICED - quietness });
        found
    });
    smoothest_path(&frames.collect::<Vec<_>>())
}

fn candidates(correlation: &[f32]) -> Vec<Candidate> {
    let peaks = correlation.windows(3).enumerate().filter_map(|(lag, r)| {
        let is_peak = r[1] > r[0] && r[1] >= r[2] && r[1] > 0.5 * VOICED;
        let shift = 0.5 * (r[2] - r[0]) / (2.0 * r[1] - r[0] - r[2]);
        let hz = FINER as f32 * VOICED_RATE_HZ as f32 / (lag as f32 + 1.0 + shift);
        (is_peak && hz <= RANGE_HZ.1).then(|| {
            let height = r[1] + 0.25 * (r[2] - r[0]) * shift;
            let cost = OCTAVE_COST * (RANGE_HZ.1 / hz).log2() - height.min(height.recip());
            Candidate { pitch: Some(hz.log2()), cost }
        })
    });
    let mut peaks: Vec<Candidate> = peaks.collect();
    peaks.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    peaks.truncate(MOST_CANDIDATES);
    peaks
}

fn smoothest_path(frames: &[Vec<Candidate>]) -> Vec<Option<f32>> {
    let step = |from: &Candidate, to: &Candidate| match (from.pitch, to.pitch) {
        (Some(from), Some(to)) => JUMP_COST * (from - to).abs(),
        (None, None) => 0.0,
        _ => SWITCH_COST,
    };
    // Each candidate, with the cost of the best way to it over that of the best way to any.
    let mut reached: Vec<Vec<Candidate>> = Vec::with_capacity(frames.len());
    for frame in frames {
        let before = reached.last().map_or(&[][..], Vec::as_slice);
        let least = before.iter().map(|from| from.cost).fold(f32::INFINITY, f32::min);
        let reach = |to: &Candidate| {
            let ways = before.iter().map(|from| from.cost - least + step(from, to));
            Candidate { cost: to.cost + ways.reduce(f32::min).unwrap_or(0.0), ..*to }
        };
        reached.push(frame.iter().map(reach).collect());
    }
    let mut next: Option<&Candidate> = None;
    let backward = reached.iter().rev().map(|frame| {
        next = cheapest(frame, |from| from.cost + next.map_or(0.0, |to| step(from, to)));
        next?.pitch.map(f32::exp2)
    });
    let mut path: Vec<_> = backward.collect();
    path.reverse();
    path
}
