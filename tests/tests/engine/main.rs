//! The engine, through its public interface, judged by its audio.

mod articulation;
mod diction;
mod expression;
mod fitted;
mod life;
mod real_time;
mod recorded;
mod stage;
mod timing;
mod tone;

use cantoria_dsp::{
    Articulation, Beat, EngineParam, EngineSettings, Line, Lyric, Note, Performance, Phoneme,
    Rendering, Section, Song, Syllable,
};
use cantoria_tests::Sound;

fn note(start: f64, end: f64, key: u8, sounds: &[Phoneme]) -> Note {
    Note {
        start,
        end,
        key: key.into(),
        velocity: 90.0 / 127.0,
        lyric: Lyric::Sing(Syllable::new(sounds)),
        beat: Beat::UNKNOWN,
        articulation: Articulation::PLAIN,
    }
}

fn song(section: Section, notes: &[Note]) -> Song {
    Song { lines: vec![Line::new(section, notes.to_vec())] }
}

/// Four parts, with every manner of consonant.
fn hymn() -> Song {
    use Phoneme::*;
    let syllables: [&[Phoneme]; 5] =
        [&[K, Tap, E], &[S, O, L], &[Tsh, A, N], &[Trill, I], &[B, W, A, I]];
    let line = |(section, key): (Section, u8)| {
        let notes = (1..)
            .zip(syllables)
            .map(|(n, sounds)| note(0.4 * f64::from(n), 0.4 * f64::from(n + 1), key + n, sounds));
        Line::new(section, notes.collect())
    };
    Song { lines: Section::ALL.into_iter().zip([67, 62, 55, 43]).map(line).collect() }
}

fn dry() -> Rendering {
    with(Rendering::default(), EngineParam::Reverb, 0.0)
}

/// One steady, dry singer a part.
fn solo() -> Rendering {
    let still =
        [EngineParam::Vibrato, EngineParam::Jitter, EngineParam::Expression, EngineParam::Reverb]
            .into_iter();
    let settings =
        still.fold(EngineSettings::default(), |settings, param| settings.with(param, 0.0));
    Rendering { settings: settings.with(EngineParam::Singers, 1.0), ..Rendering::default() }
}

fn with(rendering: Rendering, param: EngineParam, value: f32) -> Rendering {
    Rendering { settings: rendering.settings.with(param, value), ..rendering }
}

fn stereo(song: &Song, rendering: &Rendering, block: usize) -> [Vec<f32>; 2] {
    let mut performance = Performance::new(song, rendering).unwrap();
    let [mut left, mut right] = [(); 2].map(|()| vec![f32::NAN; performance.frames() as usize]);
    for (left, right) in left.chunks_mut(block).zip(right.chunks_mut(block)) {
        assert_eq!(performance.render(left, right), left.len());
    }
    [left, right]
}

fn render(song: &Song, rendering: &Rendering) -> Sound {
    Sound::mono(rendering.sample_rate, &stereo(song, rendering, 4096))
}

/// The RMS of the differences between two lists of levels.
fn distance(a: &[f64], b: &[f64]) -> f64 {
    (a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / a.len() as f64).sqrt()
}
