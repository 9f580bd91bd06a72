//! Filters a short recording and raises its rate, in one pass through the frequency domain.

use realfft::RealFftPlanner;
use realfft::num_complex::Complex;

/// Both recorded rates are raised by this factor, so that a player can read between samples in
/// straight lines.
pub(super) const RAISED: usize = 3;

/// The bins of a recording that is taken to repeat without end.
#[derive(Clone)]
pub(super) struct Spectrum {
    pub bins: Vec<Complex<f32>>,
    pub bin_hz: f32,
    frames: usize,
}

impl Spectrum {
    pub fn of(mut samples: Vec<f32>, rate_hz: u32, planner: &mut RealFftPlanner<f32>) -> Self {
        let (frames, fft) = (samples.len(), planner.plan_fft_forward(samples.len()));
        let mut bins = fft.make_output_vec();
        fft.process(&mut samples, &mut bins).expect("the plan fits both buffers");
        Self { bins, bin_hz: rate_hz as f32 / frames as f32, frames }
    }

    pub fn filter(&mut self, response: impl Fn(f32) -> Complex<f32>) {
        for (index, bin) in self.bins.iter_mut().enumerate() {
            *bin *= response(index as f32 * self.bin_hz);
        }
    }

    /// The power at `hz`, or none beyond the last bin.
    pub fn power_at(&self, hz: f32) -> f32 {
        self.bins.get((hz / self.bin_hz).round() as usize).map_or(0.0, Complex::norm_sqr)
    }

    /// The samples at [`RAISED`] times the rate, fading out over the tenth below `top_hz`.
    pub fn raised(&self, top_hz: f32, planner: &mut RealFftPlanner<f32>) -> Vec<f32> {
        let fft = planner.plan_fft_inverse(RAISED * self.frames);
        let mut bins = fft.make_input_vec();
        for (index, (raised, bin)) in bins.iter_mut().zip(&self.bins).enumerate().skip(1) {
            let gain = (10.0 * (1.0 - index as f32 * self.bin_hz / top_hz)).clamp(0.0, 1.0);
            *raised = bin * (gain / self.frames as f32);
        }
        let mut samples = fft.make_output_vec();
        fft.process(&mut bins, &mut samples).expect("the first and last bins are empty");
        samples
    }
}
