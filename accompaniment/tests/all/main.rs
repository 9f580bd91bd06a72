//! The accompaniment, judged by its audio.

mod balance;
mod organ;
mod piano;
mod sf2;
mod soundfont;
mod timing;

use std::f64::consts::TAU;
use std::ops::Range;

use cantoria_accompaniment::{Accompanist, Arrangement, Registration};
use cantoria_dsp::{OwnTime, Song, TimeMap};
use cantoria_score::{Instrument, PlayedNote};

const RATE: u32 = 48_000;
const TICK_FRAMES: usize = 64;
const MEZZO_FORTE: f32 = 0.63;

/// Each note is a key, and the time for which it is down.
fn instrument(program: u8, velocity: f32, notes: &[(u8, Range<f64>)]) -> Instrument {
    let note = |(key, down): &(u8, Range<f64>)| PlayedNote {
        start: down.start,
        end: down.end,
        key: *key,
        velocity,
    };
    Instrument {
        name: String::new(),
        program,
        is_percussion: false,
        volume: 100.0 / 127.0,
        notes: notes.iter().map(note).collect(),
        pedal: Vec::new(),
    }
}

fn piano(notes: &[(u8, Range<f64>)]) -> Instrument {
    instrument(0, MEZZO_FORTE, notes)
}

fn organ(notes: &[(u8, Range<f64>)]) -> Instrument {
    instrument(19, MEZZO_FORTE, notes)
}

fn hz(key: u8) -> f64 {
    440.0 * ((f64::from(key) - 69.0) / 12.0).exp2()
}

/// The mean of both sides.
struct Sound {
    rate: f64,
    samples: Vec<f32>,
}

fn play(instruments: &[Instrument], seconds: f64) -> Sound {
    let arrangement = Arrangement::new(instruments, Registration::Auto, &Song::default());
    let mut accompanist = Accompanist::new(RATE);
    accompanist.start(0, 0.0);
    record(&mut accompanist, &arrangement, &OwnTime, RATE, 0.0..seconds)
}

fn record(
    accompanist: &mut Accompanist,
    arrangement: &Arrangement,
    time_map: &impl TimeMap,
    rate: u32,
    seconds: Range<f64>,
) -> Sound {
    let rate = f64::from(rate);
    let frames = ((seconds.end - seconds.start) * rate) as usize;
    let mut samples = vec![0.0; frames.next_multiple_of(TICK_FRAMES)];
    for (tick, samples) in samples.chunks_mut(TICK_FRAMES).enumerate() {
        let now = seconds.start + (tick * TICK_FRAMES) as f64 / rate;
        accompanist.play(arrangement, time_map, now, TICK_FRAMES);
        if let Some([left, right]) = accompanist.render(TICK_FRAMES) {
            (0..TICK_FRAMES).for_each(|n| samples[n] = 0.5 * (left[n] + right[n]));
        }
    }
    Sound { rate, samples }
}

impl Sound {
    fn within(&self, seconds: Range<f64>) -> &[f32] {
        &self.samples[(seconds.start * self.rate) as usize..(seconds.end * self.rate) as usize]
    }

    fn db(&self, seconds: Range<f64>) -> f64 {
        let samples = self.within(seconds);
        let energy: f64 = samples.iter().map(|&x| f64::from(x).powi(2)).sum();
        10.0 * (energy / samples.len() as f64 + 1e-30).log10()
    }

    /// The level of one frequency, through a Hann window.
    fn db_at(&self, hz: f64, seconds: Range<f64>) -> f64 {
        let samples = self.within(seconds);
        let count = samples.len() as f64;
        let (mut real, mut imaginary) = (0.0, 0.0);
        for (n, &sample) in samples.iter().enumerate() {
            let windowed = f64::from(sample) * (1.0 - (TAU * n as f64 / count).cos());
            let (sin, cos) = (TAU * hz * n as f64 / self.rate).sin_cos();
            (real, imaginary) = (real + windowed * cos, imaginary + windowed * sin);
        }
        20.0 * (2.0 * f64::hypot(real, imaginary) / count + 1e-15).log10()
    }

    /// How far from `hz` the strongest frequency near it lies, to the nearest two cents.
    fn cents_from(&self, hz: f64, seconds: Range<f64>) -> i32 {
        let level =
            |cents: i32| self.db_at(hz * (f64::from(cents) / 1200.0).exp2(), seconds.clone());
        let levels = (-20..=50).step_by(2).map(|cents| (level(cents), cents));
        levels.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1
    }
}
