//! Turns the gains of the filter's bands into a short response of minimum phase.

use std::f32::consts::{LN_10, PI};

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::{FILTER_BANDS, FILTER_BANDS_HZ};

/// The length of the response, and of the cepstrum that it is made from, at the highest rate of the
/// singers. Both are shorter in proportion at a lower one, and so last about 4 and 2 ms.
pub(crate) const MOST_TAPS: usize = 176;
const MOST_TERMS: usize = 96;
const HIGHEST_RATE_HZ: f32 = 44_100.0;

pub(crate) type Taps = [f32; MOST_TAPS];

/// The cepstrum of one decibel in each band.
pub(crate) struct Cepstra {
    /// The number of taps at this rate.
    pub taps: usize,
    terms: usize,
    /// Each term but the first is multiplied by its number, as the recursion wants it.
    bands: Box<[[f32; MOST_TERMS]; FILTER_BANDS]>,
}

impl Cepstra {
    pub fn new(rate_hz: f32) -> Self {
        const POINTS: usize = 512;
        let share = rate_hz / HIGHEST_RATE_HZ;
        let taps = ((share * MOST_TAPS as f32) as usize).next_multiple_of(2);
        let terms = ((share * MOST_TERMS as f32) as usize).next_multiple_of(16);
        let mut bands = Box::new([[0.0; MOST_TERMS]; FILTER_BANDS]);
        for point in 0..POINTS {
            let angle = PI * (point as f32 + 0.5) / POINTS as f32;
            let (band, above) = band_at(0.5 * rate_hz * angle / PI);
            for n in 0..(share * MOST_TERMS as f32) as usize {
                let weight = if n == 0 { 1.0 } else { 2.0 * n as f32 };
                let term = weight * (n as f32 * angle).cos() * LN_10 / (20 * POINTS) as f32;
                bands[band][n] += (1.0 - above) * term;
                bands[band + 1][n] += above * term;
            }
        }
        Self { taps, terms, bands }
    }

    /// The response with these gains in its bands, times `gain`.
    #[inline(always)]
    pub fn response<S: Simd>(&self, simd: S, bands_db: &[f32; FILTER_BANDS], gain: f32) -> Taps {
        let mut cepstrum = [f32x16::splat(simd, 0.0); MOST_TERMS / 16];
        let cepstrum = &mut cepstrum[..self.terms / 16];
        for (&db, band) in bands_db.iter().zip(&*self.bands) {
            for (sum, terms) in cepstrum.iter_mut().zip(band.chunks_exact(16)) {
                *sum = f32x16::from_slice(simd, terms).mul_add(db, *sum);
            }
        }
        // The exponential of a power series: n h[n] is the sum of k c[k] h[n - k].
        let mut sums = [0.0; MOST_TAPS + MOST_TERMS];
        let mut taps = [0.0; MOST_TAPS];
        for (n, tap) in taps[..self.taps].iter_mut().enumerate() {
            *tap = if n == 0 { gain * cepstrum[0][0].exp() } else { sums[n] / n as f32 };
            for (sums, terms) in sums[n..].chunks_exact_mut(16).zip(&*cepstrum) {
                terms.mul_add(*tap, f32x16::from_slice(simd, sums)).store_slice(sums);
            }
        }
        taps
    }

    /// The gain at one frequency, in decibels.
    pub fn gain_db(bands_db: &[f32; FILTER_BANDS], hz: f32) -> f32 {
        let (band, above) = band_at(hz);
        bands_db[band] + above * (bands_db[band + 1] - bands_db[band])
    }
}

/// The band at or under a frequency, and the share of the way to the next.
fn band_at(hz: f32) -> (usize, f32) {
    let band = FILTER_BANDS_HZ[1..FILTER_BANDS - 1].partition_point(|&edge| edge <= hz);
    let (low, high) = (FILTER_BANDS_HZ[band], FILTER_BANDS_HZ[band + 1]);
    (band, ((hz - low) / (high - low)).min(1.0))
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use realfft::num_complex::Complex32;

    use super::*;

    #[test]
    fn the_taps_have_the_gains_of_the_bands_at_every_rate() {
        let bands_db = std::array::from_fn(|band| 8.0 * (0.7 * band as f32).sin());
        for rate_hz in [22_050.0, 24_000.0, 32_000.0, 44_099.0] {
            let cepstra = Cepstra::new(rate_hz);
            let taps = dispatch!(Level::new(), simd => cepstra.response(simd, &bands_db, 1.0));
            for hz in (2..100).map(|step| 100.0 * step as f32) {
                let turn = |n: usize| Complex32::cis(-2.0 * PI * hz * n as f32 / rate_hz);
                let sum: Complex32 = taps.iter().enumerate().map(|(n, tap)| tap * turn(n)).sum();
                let error = 20.0 * sum.norm().log10() - Cepstra::gain_db(&bands_db, hz);
                assert!(error.abs() < 0.6, "{error:.1} dB at {hz} Hz of {rate_hz}");
            }
        }
    }
}
