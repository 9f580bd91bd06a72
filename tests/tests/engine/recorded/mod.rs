//! Singing with a recorded voice. The voices here are made up, and unlike the built-in one in ways
//! that can be measured.

mod consonants;
mod file;
mod real_time;
mod vowels;

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use cantoria_dsp::{Diphone, NoiseSample, Period, PreparedVoice, Speaker, Voice, Vowel};

use super::*;
use Phoneme::*;

/// The made-up l whistles here, where the built-in one has little.
const WHISTLE_HZ: f64 = 4600.0;

/// A period at 125 Hz, with resonances at these frequencies.
fn period(resonances_hz: &[f64]) -> Period {
    let mut filter = vec![1.0];
    for hz in resonances_hz {
        let radius = (-PI * 200.0 / 16_000.0).exp();
        let section = [1.0, -2.0 * radius * (TAU * hz / 16_000.0).cos(), radius * radius];
        let term = |n: usize, k: usize| Some(section[k] * filter.get(n.checked_sub(k)?)?);
        filter = (0..filter.len() + 2).map(|n| (0..3).filter_map(|k| term(n, k)).sum()).collect();
    }
    let mut reflections = Vec::new();
    while let [_, .., k] = filter[..] {
        reflections.insert(0, (k * 32768.0) as i16);
        let lower =
            filter.iter().zip(filter.iter().rev()).map(|(a, b)| (a - k * b) / (1.0 - k * k));
        filter = lower.take(filter.len() - 1).collect();
    }
    Period { frames: 128, reflections, pulses: vec![(4, 1.0), (9, -0.3)] }
}

/// Into and out of `consonant`, between two of a.
fn diphones(consonant: Phoneme) -> [Diphone; 2] {
    let (vowel, inside) = (period(&[740.0, 1280.0, 2500.0]), period(&[300.0, WHISTLE_HZ]));
    let run = |first: &Period, second: &Period| {
        [vec![first.clone(); 4], vec![second.clone(); 4]].concat()
    };
    [
        Diphone { from: A, to: consonant, join: 4, periods: run(&vowel, &inside) },
        Diphone { from: consonant, to: A, join: 4, periods: run(&inside, &vowel) },
    ]
}

/// Noise in a narrow band.
fn noise(phoneme: Phoneme, hz: f64, frames: usize) -> NoiseSample {
    let mut random = fastrand::Rng::with_seed(1);
    let tones = [(); 60].map(|()| (hz * (0.93 + 0.14 * random.f64()), TAU * random.f64()));
    let sample = |n: usize| {
        let seconds = n as f64 / f64::from(NoiseSample::RATE_HZ);
        tones.iter().map(|(hz, phase)| 400.0 * (TAU * hz * seconds + phase).sin()).sum::<f64>()
            as i16
    };
    NoiseSample { phoneme, vowel: Some(A), db: None, samples: (0..frames).map(sample).collect() }
}

fn bank() -> Voice {
    Voice {
        name: "Made up".to_owned(),
        speaker: None,
        noises: vec![noise(S, 3000.0, 3200), noise(T, 7000.0, 640)],
        diphones: diphones(L).into(),
    }
}

fn speaker(spectrum_db: [f32; 7]) -> Speaker {
    Speaker {
        pitch_hz: 115.0,
        tract_scale: 1.0,
        upper_formants_hz: [3000.0, 3550.0],
        tilt_hz: 1250.0,
        spectrum_db,
        vowels: [I, E, A, O, U].map(|vowel| Vowel::built_in(vowel).unwrap()).into(),
    }
}

fn spoken(speaker: Speaker) -> Voice {
    Voice { speaker: Some(speaker), ..Voice::default() }
}

const MIDDLING_DB: [f32; 7] = [-3.0, -4.5, -11.0, -16.0, -21.0, -42.0, -45.0];

fn sing(voice: &Voice, song: &Song, rendering: &Rendering) -> Sound {
    let prepared = Arc::new(PreparedVoice::new(voice).unwrap());
    let mut performance = Performance::new(song, rendering).unwrap().with_voice(Some(prepared));
    let [mut left, mut right] = [(); 2].map(|()| vec![0.0; performance.frames() as usize]);
    performance.render(&mut left, &mut right);
    Sound::mono(rendering.sample_rate, &[left, right])
}

/// The consonant ends at half a second.
fn between_vowels(section: Section, key: u8, consonant: Phoneme) -> Song {
    song(section, &[note(0.0, 0.5, key, &[A]), note(0.5, 1.0, key, &[consonant, A])])
}

fn held(key: u8, sound: Phoneme) -> Song {
    song(Section::Tenor, &[Note { lyric: Lyric::Exact(sound), ..note(0.0, 1.5, key, &[A]) }])
}
