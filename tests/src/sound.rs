//! Measures audio. Times are in seconds.

use std::f64::consts::TAU;
use std::ops::Range;

use cantoria_host::Recording;
use realfft::RealFftPlanner;

pub fn hertz(key: f64) -> f64 {
    440.0 * ((key - 69.0) / 12.0).exp2()
}

/// Says how far a pitch lies above a MIDI key.
pub fn cents(hz: f64, key: f64) -> f64 {
    1200.0 * (hz / hertz(key)).log2()
}

/// Gives the standard deviation.
pub fn spread(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64).sqrt()
}

fn decibels(power: f64) -> f64 {
    10.0 * (power + 1e-30).log10()
}

/// A sound has one channel.
#[derive(Clone)]
pub struct Sound {
    pub rate: f64,
    pub samples: Vec<f32>,
}

impl Sound {
    pub fn mono(rate: u32, [left, right]: &[Vec<f32>; 2]) -> Self {
        Self {
            rate: rate.into(),
            samples: left.iter().zip(right).map(|(left, right)| 0.5 * (left + right)).collect(),
        }
    }

    pub fn mix(recording: &Recording) -> Self {
        Self::mono(recording.sample_rate, &recording.outputs[0])
    }

    pub fn seconds(&self) -> f64 {
        self.samples.len() as f64 / self.rate
    }

    fn slice(&self, time: &Range<f64>) -> &[f32] {
        let first = (time.start * self.rate) as usize;
        &self.samples[first..first + ((time.end - time.start) * self.rate).round() as usize]
    }

    /// Gives the RMS level, against full scale.
    pub fn db(&self, time: Range<f64>) -> f64 {
        let samples = self.slice(&time);
        decibels(samples.iter().map(|&x| f64::from(x).powi(2)).sum::<f64>() / samples.len() as f64)
    }

    /// Gives the width of a bin in hertz, and each bin's power, under a Blackman window.
    fn spectrum(&self, time: &Range<f64>) -> (f64, Vec<f64>) {
        thread_local!(static PLANNER: std::cell::RefCell<RealFftPlanner<f64>> = RealFftPlanner::new().into());
        let samples = self.slice(time);
        let (count, size) = (samples.len() as f64, 4 * samples.len().next_power_of_two());
        let fft = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(size));
        let (mut input, mut bins) = (fft.make_input_vec(), fft.make_output_vec());
        for (n, (input, &sample)) in input.iter_mut().zip(samples).enumerate() {
            let angle = TAU * (n as f64 + 0.5) / count;
            *input = f64::from(sample) * (0.42 - 0.5 * angle.cos() + 0.08 * (2.0 * angle).cos());
        }
        fft.process(&mut input, &mut bins).unwrap();
        let scale = 2.0 / (0.3046 * count * size as f64);
        (self.rate / size as f64, bins.iter().map(|bin| bin.norm_sqr() * scale).collect())
    }

    pub fn band_db(&self, hz: Range<f64>, time: Range<f64>) -> f64 {
        let (bin_hz, power) = self.spectrum(&time);
        decibels(
            power.iter().take((hz.end / bin_hz) as usize).skip((hz.start / bin_hz) as usize).sum(),
        )
    }

    /// Finds the strongest frequency within three semitones of `key`.
    pub fn pitch_near(&self, key: f64, time: Range<f64>) -> f64 {
        let (bin_hz, power) = self.spectrum(&time);
        let near = (hertz(key - 3.0) / bin_hz) as usize..(hertz(key + 3.0) / bin_hz) as usize + 2;
        let peak = near.max_by(|&a, &b| power[a].total_cmp(&power[b])).unwrap();
        let [below, at, above] = [peak - 1, peak, peak + 1].map(|bin| decibels(power[bin]));
        (peak as f64 + 0.5 * (below - above) / (below - 2.0 * at + above)) * bin_hz
    }

    /// Gives the pitch in cents from `key`, every 10 ms.
    pub fn pitch_track(&self, key: f64, time: Range<f64>) -> Vec<f64> {
        steps(time, 0.01).map(|t| cents(self.pitch_near(key, t - 0.015..t + 0.015), key)).collect()
    }

    /// Says whether the fundamental of `key` stands out. The stretch should last 0.2 s or more.
    pub fn has_key(&self, key: u8, time: Range<f64>) -> bool {
        let key = f64::from(key);
        let line = self.band_db(hertz(key - 0.5)..hertz(key + 0.5), time.clone());
        line > -70.0 && line > self.db(time) - 28.0
    }

    /// Gives 'a', 'i' or 'u' by where the formants lie, or '-' for silence, on keys from 45 to 65.
    pub fn vowel(&self, time: Range<f64>) -> char {
        let [low, middle, high] =
            [100.0..520.0, 600.0..1600.0, 1900.0..3300.0].map(|hz| self.band_db(hz, time.clone()));
        match () {
            () if self.db(time) < -70.0 => '-',
            () if middle > low - 7.0 => 'a',
            () if high > middle + 2.0 => 'i',
            () => 'u',
        }
    }

    /// Gives the vowel of each note of a [`crate::notes::melody`].
    pub fn vowels(&self, start: f64, count: usize) -> String {
        (0..count)
            .map(|note| start + 0.5 * note as f64)
            .map(|t| self.vowel(t + 0.15..t + 0.28))
            .collect()
    }

    /// Gives the time of the first sample after `from` that is louder than -66 dB.
    pub fn onset(&self, from: f64) -> f64 {
        let first = (from * self.rate) as usize;
        from + self.samples[first..].iter().position(|x| x.abs() > 5e-4).expect("silence") as f64
            / self.rate
    }

    /// Says when the first formant of an "a" comes for good within 6 dB of its level in `steady`.
    pub fn vowel_onset(&self, from: f64, steady: Range<f64>) -> f64 {
        let level = |t: f64| self.band_db(550.0..1600.0, t - 0.012..t + 0.012);
        let least = self.band_db(550.0..1600.0, steady.clone()) - 6.0;
        let is_weak = |&t: &f64| level(t) < least && level(t - 0.006) < least - 3.0;
        steps(from..steady.start, 0.001).filter(is_weak).last().unwrap_or(from)
    }

    /// Each "a" must begin within 20 ms of its time, and last for `steady` after it.
    pub fn assert_vowels_start_at(&self, times: &[f64], steady: Range<f64>) {
        for &time in times {
            let late = self.vowel_onset(time - 0.08, time + steady.start..time + steady.end) - time;
            println!("the vowel at {time} s is {:.0} ms late", 1000.0 * late);
            assert!(late.abs() < 0.02);
        }
    }

    /// Says for how long the hiss of an "s" is heard.
    pub fn hiss_seconds(&self, time: Range<f64>) -> f64 {
        let hisses = |&t: &f64| {
            let hiss = self.band_db(5000.0..11_000.0, t..t + 0.004);
            hiss > -60.0 && hiss > self.band_db(0.0..4000.0, t..t + 0.004) - 15.0
        };
        0.002 * steps(time, 0.002).filter(hisses).count() as f64
    }

    /// Gives the level of the loudest 5 ms within a band. Above 13 kHz, that tells a click from a
    /// vowel.
    pub fn loudest_moment_db(&self, hz: Range<f64>, time: Range<f64>) -> f64 {
        steps(time, 0.002).map(|t| self.band_db(hz.clone(), t..t + 0.005)).fold(f64::MIN, f64::max)
    }
}

fn steps(time: Range<f64>, step: f64) -> impl Iterator<Item = f64> {
    (0..((time.end - time.start) / step) as u32).map(move |n| time.start + step * f64::from(n))
}
