//! Marks the glottal periods: the chain of peaks in the prediction error that best keeps step with
//! the pitch. It carries on through unvoiced sound at the nearest pitch.

use super::{VOICED_HOP, VOICED_RATE_HZ, around, cheapest, emphasised, lpc, mean_square};

const ORDER: usize = 18;
const WINDOW: usize = 400;
/// A period may differ from the pitch track's by this share, at this cost for the squared share.
const LEEWAY: f32 = 0.25;
const UNEVENNESS_COST: f32 = 120.0;
const UNVOICED_HZ: f32 = 160.0;

/// The prediction error at 16 kHz, each frame at an RMS of about 1.
pub fn excitation(samples: &[f32]) -> Vec<f32> {
    let samples = emphasised(samples, 0.9);
    let mut errors = Vec::with_capacity(samples.len());
    for first in (0..samples.len()).step_by(VOICED_HOP) {
        let window: Vec<f32> = around(&samples, first + VOICED_HOP / 2, WINDOW).collect();
        let predictor = lpc::predictor(&lpc::burg(&window, ORDER));
        let error = |n| lpc::error_at(&samples, n, &predictor) as f32;
        errors.extend((first..samples.len().min(first + VOICED_HOP)).map(error));
    }
    let levelled = errors.chunks(VOICED_HOP).enumerate().flat_map(|(frame, chunk)| {
        let near: Vec<f32> = around(&errors, frame * VOICED_HOP + VOICED_HOP / 2, WINDOW).collect();
        let rms = mean_square(&near).sqrt().max(1e-12);
        chunk.iter().map(move |error| error / rms)
    });
    levelled.collect()
}

/// The samples at which the glottis closes, for pulses that point up.
pub fn closures(excitation: &[f32], pitch: &[Option<f32>]) -> Vec<usize> {
    let periods = periods(pitch);
    let period_at = |n: usize| {
        let period = periods.get((n + VOICED_HOP / 2) / VOICED_HOP).or(periods.last());
        period.copied().unwrap_or(VOICED_RATE_HZ as f32 / UNVOICED_HZ)
    };
    // The cost of the best chain that ends at each sample, and the mark before.
    let mut chains: Vec<(f32, Option<usize>)> = Vec::with_capacity(excitation.len());
    for n in 0..excitation.len() {
        let period = period_at(n.saturating_sub(period_at(n) as usize / 2));
        let [shortest, longest] = [1.0 - LEEWAY, 1.0 + LEEWAY].map(|by| (by * period) as usize);
        let links = (shortest..=longest.min(n)).map(|gap| {
            let unevenness = (gap as f32 / period - 1.0).powi(2);
            (chains[n - gap].0 + UNEVENNESS_COST * unevenness, Some(n - gap))
        });
        let start = (n as f32 <= period).then_some((0.0, None));
        let (cost, before) = cheapest(links.chain(start), |link| link.0).unwrap_or((0.0, None));
        let height: f32 = around(excitation, n, 3).zip([0.5, 1.0, 0.5]).map(|(x, w)| x * w).sum();
        chains.push((cost - 0.5 * height, before));
    }
    let ends = chains.len().saturating_sub(period_at(chains.len()) as usize)..chains.len();
    let last = cheapest(ends, |&n| chains[n].0);
    let mut marks: Vec<usize> = std::iter::successors(last, |&n| chains[n].1).collect();
    marks.reverse();
    marks
}

/// In samples, for each frame.
fn periods(pitch: &[Option<f32>]) -> Vec<f32> {
    let voiced: Vec<(usize, f32)> =
        pitch.iter().enumerate().filter_map(|(frame, hz)| Some((frame, (*hz)?))).collect();
    let period = |frame: usize| {
        let next = voiced.partition_point(|voiced| voiced.0 < frame);
        let near = &voiced[next.saturating_sub(1)..voiced.len().min(next + 1)];
        let nearest = near.iter().min_by_key(|voiced| voiced.0.abs_diff(frame));
        VOICED_RATE_HZ as f32 / nearest.map_or(UNVOICED_HZ, |voiced| voiced.1)
    };
    (0..pitch.len()).map(period).collect()
}
