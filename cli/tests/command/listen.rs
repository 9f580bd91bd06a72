//! Measures audio files through ffmpeg, which shares no code with what wrote them.

use std::f64::consts::TAU;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

const RATE: f64 = 48_000.0;

/// Gives what the program prints on both outputs. It must find nothing wrong with the file.
fn ffmpeg(path: &Path, arguments: &str) -> (Vec<u8>, String) {
    let mut command = Command::new("ffmpeg");
    command.args(["-nostdin", "-xerror", "-i"]).arg(path).args(arguments.split(' '));
    let done = command.output().expect("ffmpeg is installed");
    let said = String::from_utf8_lossy(&done.stderr).into_owned();
    assert!(done.status.success(), "{said}");
    (done.stdout, said)
}

/// Gives the integrated loudness in LUFS, and the true peak in decibels.
pub fn loudness_and_peak(path: &Path) -> [f64; 2] {
    let said = ffmpeg(path, "-af ebur128=peak=true -f null -").1;
    ["I:", "Peak:"].map(|label| {
        said.rsplit_once(label).unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
    })
}

/// Gives the tags, as lines such as `title=Gloria`.
pub fn tags(path: &Path) -> Vec<String> {
    let printed = String::from_utf8(ffmpeg(path, "-f ffmetadata -").0).unwrap();
    printed.lines().map(str::to_owned).collect()
}

pub struct Sound(pub Vec<f32>);

impl Sound {
    pub fn sides(path: &Path) -> [Self; 2] {
        let bytes = ffmpeg(path, "-ar 48000 -f f32le -").0;
        let samples = bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes));
        [0, 1].map(|side| Self(samples.clone().skip(side).step_by(2).collect()))
    }

    pub fn of(path: &Path) -> Self {
        let [left, right] = Self::sides(path);
        Self(left.0.iter().zip(&right.0).map(|(left, right)| 0.5 * (left + right)).collect())
    }

    pub fn seconds(&self) -> f64 {
        self.0.len() as f64 / RATE
    }

    /// The level of a MIDI key's fundamental, through a Hann window.
    pub fn key_db(&self, key: f64, seconds: Range<f64>) -> f64 {
        let samples = self.during(seconds);
        let (hz, count) = (440.0 * ((key - 69.0) / 12.0).exp2(), samples.len() as f64);
        let (mut real, mut imaginary) = (0.0, 0.0);
        for (n, &sample) in samples.iter().enumerate() {
            let windowed = f64::from(sample) * (1.0 - (TAU * n as f64 / count).cos());
            let (sin, cos) = (TAU * hz * n as f64 / RATE).sin_cos();
            (real, imaginary) = (real + windowed * cos, imaginary + windowed * sin);
        }
        20.0 * (2.0 * f64::hypot(real, imaginary) / count + 1e-12).log10()
    }

    /// The longest time for which it stays 50 dB under full scale.
    pub fn longest_silence(&self) -> f64 {
        let silences = self.0.split(|sample| sample.abs() > 0.003);
        silences.map(<[f32]>::len).max().unwrap_or(0) as f64 / RATE
    }

    fn during(&self, seconds: Range<f64>) -> &[f32] {
        &self.0[(seconds.start * RATE) as usize..(seconds.end * RATE) as usize]
    }

    pub fn db(&self, seconds: Range<f64>) -> f64 {
        let samples = self.during(seconds);
        10.0 * (product(samples, samples) / samples.len() as f64 + 1e-14).log10()
    }

    /// How much louder the slope of the sound is than the sound, which grows with its brightness.
    pub fn brightness_db(&self, seconds: Range<f64>) -> f64 {
        let samples = self.during(seconds);
        let slope: Vec<f32> = samples.windows(2).map(|pair| pair[1] - pair[0]).collect();
        10.0 * (product(&slope, &slope) / product(samples, samples)).log10()
    }

    /// The MIDI key at a moment, from 80 Hz up, and how nearly the sound repeats at it, up to 1.
    pub fn pitch(&self, seconds: f64) -> (f64, f64) {
        let samples = self.during(seconds - 0.015..seconds + 0.03);
        let (own, longest) = (&samples[..1440], 600);
        let likeness = |lag: usize| {
            let later = &samples[lag..][..own.len()];
            product(own, later) / (product(own, own) * product(later, later)).sqrt()
        };
        let all: Vec<f64> = (0..=longest).map(likeness).collect();
        let peaks = || (40..longest).filter(|&lag| all[lag] >= all[lag - 1].max(all[lag + 1]));
        let best = peaks().map(|lag| all[lag]).fold(0.0, f64::max);
        let Some(lag) = peaks().find(|&lag| all[lag] > 0.95 * best) else { return (0.0, 0.0) };
        let (before, at, after) = (all[lag - 1], all[lag], all[lag + 1]);
        let period = lag as f64 + 0.5 * (before - after) / (before - 2.0 * at + after);
        (69.0 + 12.0 * (RATE / period / 440.0).log2(), at)
    }

    pub fn key(&self, seconds: f64) -> f64 {
        self.pitch(seconds).0
    }
}

fn product(a: &[f32], b: &[f32]) -> f64 {
    a.iter().zip(b).map(|(&a, &b)| f64::from(a) * f64::from(b)).sum()
}
