//! The mean power spectrum of a stretch of sound.

use realfft::RealFftPlanner;

use super::{around, hann};

pub struct Spectrum {
    /// They add up to the mean square.
    powers: Vec<f32>,
    bin_hz: f32,
}

impl Spectrum {
    /// By windows of `seconds`, or by one if the sound is shorter.
    pub fn of(samples: &[f32], rate_hz: u32, seconds: f32) -> Self {
        let length = ((seconds * rate_hz as f32) as usize).min(samples.len()).max(2);
        let (window, size) = (hann(length), (2 * length).next_power_of_two().max(512));
        let fft = RealFftPlanner::new().plan_fft_forward(size);
        let (mut bins, mut powers) = (fft.make_output_vec(), vec![0.0; size / 2 + 1]);
        let last = samples.len().saturating_sub(length.div_ceil(2)).max(length / 2);
        let centres = (length / 2..=last).step_by(length.div_ceil(4));
        let weight: f32 = window.iter().map(|w| w * w).sum();
        let scale = 2.0 / (weight * (size * centres.clone().count()) as f32);
        for centre in centres {
            let windowed = around(samples, centre, length).zip(&window).map(|(x, w)| x * w);
            let mut frame: Vec<f32> = windowed.collect();
            frame.resize(size, 0.0);
            fft.process(&mut frame, &mut bins).expect("both have the plan's length");
            powers.iter_mut().zip(&bins).for_each(|(power, bin)| *power += scale * bin.norm_sqr());
        }
        Self { powers, bin_hz: rate_hz as f32 / size as f32 }
    }

    fn bins(&self, low_hz: f32, high_hz: f32) -> impl Iterator<Item = (f32, f32)> {
        let bins =
            self.powers.iter().enumerate().map(|(n, &power)| (n as f32 * self.bin_hz, power));
        bins.filter(move |(hz, _)| (low_hz..high_hz).contains(hz))
    }

    pub fn power(&self, low_hz: f32, high_hz: f32) -> f32 {
        self.bins(low_hz, high_hz).map(|(_, power)| power).sum()
    }

    /// The frequency that halves the power of a band.
    pub fn middle_hz(&self, low_hz: f32, high_hz: f32) -> f32 {
        let mut left = 0.5 * self.power(low_hz, high_hz);
        let middle = self.bins(low_hz, high_hz).find(|(_, power)| {
            left -= power;
            left <= 0.0
        });
        middle.map_or(low_hz, |(hz, _)| hz)
    }
}
