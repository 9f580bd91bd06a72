//! Takes steady noise and a room's echo out of speech, by subtracting their power in each frame.
//!
//! The noise is the mean of the quietest frames. The echo is a fading memory of the speech, at the
//! level that the deepest falls of the speech leave room for.

use std::ops::Range;

use realfft::RealFftPlanner;

use super::{
    FRAME_SECONDS, WIDE_HOP, WIDE_RATE_HZ, around, db, frames, hann, mean, power_of, quantile, runs,
};

const WINDOW: usize = 4 * WIDE_HOP;
const BINS: usize = WINDOW / 2 + 1;
const BIN_HZ: f32 = WIDE_RATE_HZ as f32 / WINDOW as f32;

/// The middles of the bands in which sounds are told apart.
pub const BANDS_HZ: [f32; BANDS] = [
    200.0, 400.0, 600.0, 800.0, 1000.0, 1250.0, 1500.0, 1800.0, 2150.0, 2550.0, 3000.0, 3550.0,
    4200.0, 5000.0, 6000.0, 7100.0,
];
pub const BANDS: usize = 16;
/// Power a kilohertz, or its decibels.
pub type Bands = [f32; BANDS];

/// Levels are taken over so many frames. Noise is heard alone for longer than any quiet consonant.
const NOISE_FRAMES: usize = 8;
const LULL_SECONDS: f32 = 0.1;
/// A small room's echo falls by 60 dB in about this time, and is told from its source after so many
/// frames.
const ECHO_SECONDS: f32 = 0.35;
const ECHO_DELAY: usize = 4;
/// Most of a voice's power, and so of its echo.
const ECHO_BINS: Range<usize> = 4..50;
/// The deepest falls are this share of all, and lie this far under the echo's mean.
const DEEPEST: (f32, f32) = (0.06, 2.5);
/// Speech falls no faster than this even in the open air.
const DRY: f32 = 0.012;
const MOST_ECHO: f32 = 0.6;
const OVERSUBTRACTION: f32 = 1.6;
const LEAST_GAIN: f32 = 0.12;

pub struct Cleaned {
    pub samples: Vec<f32>,
    pub frames: Vec<Frame>,
    /// The echo's share of the power of a held sound.
    pub echo: f32,
}

#[derive(Clone, Copy)]
pub struct Frame {
    /// Before cleaning and after.
    pub raw: Bands,
    pub clean: Bands,
    /// The noise and the echo that were there.
    pub masking: Bands,
}

type Powers = [f32; BINS];

/// `samples` are at 32 kHz.
pub fn clean(samples: &[f32]) -> Cleaned {
    let mut planner = RealFftPlanner::new();
    let (forward, inverse) = (planner.plan_fft_forward(WINDOW), planner.plan_fft_inverse(WINDOW));
    let window = hann(WINDOW);
    let weight: f32 = window.iter().map(|w| w * w).sum();
    let transform = |frame: usize| {
        let windowed = around(samples, frame * WIDE_HOP, WINDOW).zip(&window).map(|(x, w)| x * w);
        let (mut sound, mut bins) = (windowed.collect::<Vec<_>>(), forward.make_output_vec());
        forward.process(&mut sound, &mut bins).expect("both have the plan's length");
        bins
    };
    let powers = (0..samples.len().div_ceil(WIDE_HOP)).map(|frame| {
        let bins = transform(frame);
        std::array::from_fn(|k| bins[k].norm_sqr() * 2000.0 / (weight * WIDE_RATE_HZ as f32))
    });
    let powers: Vec<Powers> = powers.collect();
    let noise = noise(&powers);
    let echo = echo_share(&powers, &noise);

    let (mut out, mut frames) = (vec![0.0; samples.len() + WINDOW], Vec::new());
    let (mut memory, mut sound) = ([0.0; BINS], inverse.make_output_vec());
    for (frame, power) in powers.iter().enumerate() {
        if let Some(earlier) = frame.checked_sub(ECHO_DELAY) {
            for (k, memory) in memory.iter_mut().enumerate() {
                remember(memory, powers[earlier][k] - noise[k]);
            }
        }
        let masking: Powers = std::array::from_fn(|k| noise[k] + echo * memory[k]);
        let near = &powers[frame.saturating_sub(1)..powers.len().min(frame + 2)];
        let heard: Powers = std::array::from_fn(|k| mean(near.iter().map(|power| power[k])));
        let gains: Powers = std::array::from_fn(|k| {
            // Gains that followed each bin's chance ups and downs would twitter.
            let bins = k.saturating_sub(1 + k / 24)..BINS.min(k + 2 + k / 24);
            let [masking, heard] =
                [&masking, &heard].map(|all| all[bins.clone()].iter().sum::<f32>());
            (1.0 - OVERSUBTRACTION * masking / heard.max(1e-30)).max(LEAST_GAIN.powi(2)).sqrt()
        });
        let clean: Powers = std::array::from_fn(|k| power[k] * gains[k] * gains[k]);
        let [raw, clean, masking] = [power, &clean, &masking].map(|all| banded(|k| all[k]));
        frames.push(Frame { raw, clean, masking });

        let mut bins = transform(frame);
        bins.iter_mut().zip(gains).for_each(|(bin, gain)| *bin *= gain);
        inverse.process(&mut bins, &mut sound).expect("real gains leave the ends real");
        let scale = WIDE_HOP as f32 / (weight * WINDOW as f32);
        for ((out, x), w) in out[frame * WIDE_HOP..].iter_mut().zip(&sound).zip(&window) {
            *out += x * w * scale;
        }
    }
    out.drain(..WINDOW / 2);
    out.truncate(samples.len());
    Cleaned { samples: out, frames, echo }
}

/// The bands of a spectrum that is given for each frequency.
pub fn bands_of(density: impl Fn(f32) -> f32) -> Bands {
    banded(|bin| density(bin as f32 * BIN_HZ))
}

fn band_edges_hz(band: usize) -> [f32; 2] {
    let below = band.checked_sub(1).map_or(0.0, |below| BANDS_HZ[below]);
    [below, BANDS_HZ.get(band + 1).copied().unwrap_or(8000.0)]
}

fn banded(density: impl Fn(usize) -> f32) -> Bands {
    std::array::from_fn(|band| {
        let ([low, high], middle) = (band_edges_hz(band), BANDS_HZ[band]);
        let each = ((low / BIN_HZ) as usize + 1..(high / BIN_HZ) as usize).map(|bin| {
            let hz = bin as f32 * BIN_HZ;
            density(bin) * ((hz - low) / (middle - low)).min((high - hz) / (high - middle))
        });
        each.sum::<f32>() * 2.0 * BIN_HZ / (high - low)
    })
}

/// The power in the bands whose middles lie in a range.
pub fn power_within(bands: &Bands, hz: Range<f32>) -> f32 {
    let each = (0..BANDS).filter(|&band| hz.contains(&BANDS_HZ[band])).map(|band| {
        let [low, high] = band_edges_hz(band);
        bands[band] * (high - low) / 2000.0
    });
    each.sum()
}

pub fn power(bands: &Bands) -> f32 {
    power_within(bands, 0.0..f32::INFINITY)
}

fn remember(memory: &mut f32, power: f32) {
    *memory +=
        (1.0 - power_of(-60.0 * FRAME_SECONDS / ECHO_SECONDS)) * (power.max(1e-20) - *memory);
}

/// Nothing, unless the quietest sound is faint and lasts. Where the pauses are digital silence or
/// have been trimmed off, the quietest sound is speech.
fn noise(powers: &[Powers]) -> Powers {
    let totals: Vec<f32> = powers.iter().map(|power| power.iter().sum()).collect();
    let silence = 1e-9 * totals.iter().copied().fold(0.0, f32::max);
    let level_db = |totals: &[f32]| {
        totals.iter().all(|&total| total > silence).then(|| db(totals.iter().sum()))
    };
    let levels: Vec<Option<f32>> = totals.windows(NOISE_FRAMES).map(level_db).collect();
    let at = |share: f32| quantile(levels.iter().flatten().copied(), share).unwrap_or(0.0);
    let (limit_db, has_silence) =
        (at(0.025) + 2.5, levels.iter().flatten().count() < levels.len() * 9 / 10);
    let is_under = |first: usize, db: f32| levels[first].is_some_and(|level| level <= db);
    let quiet: Vec<usize> = (0..levels.len()).filter(|&first| is_under(first, limit_db)).collect();

    let lulls = runs(0..levels.len(), |first| is_under(first, limit_db + 3.0));
    let lasting = lulls.iter().filter(|lull| lull.len() >= frames(LULL_SECONDS));
    let lasts = 2 * lasting.map(Range::len).sum::<usize>() > lulls.iter().map(Range::len).sum();
    if !lasts || has_silence && at(0.95) < limit_db + 12.0 {
        return [0.0; BINS];
    }
    std::array::from_fn(|k| mean(quiet.iter().map(|first| powers[first + NOISE_FRAMES / 2][k])))
}

fn echo_share(powers: &[Powers], noise: &Powers) -> f32 {
    let total = |power: &Powers| power[ECHO_BINS].iter().sum::<f32>();
    let (noise, totals) = (total(noise), powers.iter().map(total).collect::<Vec<_>>());
    let least = (0.03 * quantile(totals.iter().copied(), 0.9).unwrap_or(0.0)).max(30.0 * noise);
    let mut memory = 0.0;
    let shares = totals.windows(ECHO_DELAY + 1).filter_map(|totals| {
        remember(&mut memory, totals[0] - noise);
        (memory > least).then(|| (totals[ECHO_DELAY] - noise) / memory)
    });
    let deepest = quantile(shares, DEEPEST.0).unwrap_or(0.0);
    ((deepest - DRY) * DEEPEST.1).clamp(0.0, MOST_ECHO)
}
