//! Checks the vector code against the formula, written plainly in double precision.

use std::f64::consts::{PI, TAU};

use realfft::num_complex::Complex64;

use super::tract::Glottis;
use super::*;
use crate::Phoneme;
use crate::controls::PartControls;
use crate::gestures::{Frames, Keyframe};
use crate::model::{Cepstra, Resonances};
use crate::planner::melody::Melody;
use crate::voice::Timbre;

const RATE_HZ: f64 = 24_000.0;
const TICKS: usize = 60;

/// Every instruction set that this processor has.
fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![Level::baseline(), best];
    #[cfg(target_arch = "x86_64")]
    levels.extend(
        [best.as_sse4_2().map(Level::Sse4_2), best.as_avx2().map(Level::Avx2)].iter().flatten(),
    );
    levels
}

#[inline(always)]
fn vector_singer<S: Simd>(simd: S, timbre: &Timbre, vowel: Phoneme, pitch_hz: f64) -> Vec<f32> {
    let lanes = Lanes { simd, first: 0 };
    let mut oscillators = Oscillators::default();
    for singer in 0..MAX_WIDTH {
        oscillators.admit(singer, 0.5, Seed::new(0));
    }
    let pitch_khz = lanes.all(pitch_hz as f32 / 1000.0);
    let shape = timbre.vowel(vowel).unwrap().map(|hz| lanes.all(hz));
    let zero = lanes.all(0.0);
    let glottis = Glottis {
        pitch_khz,
        tilt_khz: lanes.all(timbre.tilt_hz / 1000.0),
        pressing: lanes.all(1.0),
    };
    let tract = Tract::new(
        lanes,
        (timbre, &Resonances::UNCHANGED),
        lanes.all(timbre.tract_scale),
        shape,
        zero,
        glottis,
    );
    let source = Source {
        pitch_khz,
        level: lanes.all(1.0),
        breath: zero,
        aspiration: zero,
        whisper: None,
        roughness: 0.0,
    };
    let mut samples = Vec::new();
    for _ in 0..TICKS {
        let mut out = [zero; SINGER_BLOCK];
        oscillators.tick(lanes, &tract, &source, RATE_HZ as f32 / 1000.0, &mut out);
        samples.extend(out.iter().map(|vector| vector[Lanes::<S>::WIDTH - 1]));
    }
    samples
}

/// Adds up every grain of every pulse, one at a time.
fn scalar_singer(timbre: &Timbre, vowel: Phoneme, pitch_hz: f64) -> Vec<f64> {
    let mut poles = vec![Complex64::new(-PI * 1.6 * pitch_hz, TAU * pitch_hz)];
    let mut lowest = 1.05 * pitch_hz;
    let formants = timbre.vowel(vowel).unwrap().into_iter().chain(timbre.upper_formants_hz);
    let openness = (f64::from(timbre.vowel(vowel).unwrap()[0] - 300.0) / 150.0).clamp(0.0, 1.0);
    let speech_hz = f64::from(140.0 + 550.0 * (timbre.tract_scale - 1.0));
    let mut opening_hz = 0.4 * openness * (pitch_hz - speech_hz).max(0.0);
    for (hz, width) in formants.zip(timbre.widths_hz) {
        let hz = (f64::from(hz * timbre.tract_scale) + std::mem::take(&mut opening_hz)).max(lowest);
        poles.push(Complex64::new(-PI * (f64::from(width) + 0.15 * pitch_hz), TAU * hz));
        lowest = hz + 200.0;
    }
    let above = |s: Complex64| s * (1.0 - 1.95 * (s / poles[8].im).powi(2)).powi(6);
    let mut all: Vec<_> = poles.iter().flat_map(|&p| [p, p.conj()]).collect();
    all.push(Complex64::from(-TAU * f64::from(timbre.tilt_hz)));
    let top_hz = 3000.0 + 2.5 * pitch_hz;
    let power: f64 = (1..)
        .map(|harmonic| f64::from(harmonic) * pitch_hz)
        .take_while(|&hz| hz < top_hz)
        .map(|hz| {
            let s = Complex64::new(0.0, TAU * hz);
            let line = 2.0 * pitch_hz * above(s) / all.iter().map(|p| s - p).product::<Complex64>();
            line.norm_sqr() / 2.0 * ((top_hz - hz) / 600.0).min(1.0)
        })
        .sum();

    let mut samples = vec![0.0; TICKS * SINGER_BLOCK];
    for &p in &all {
        let others = all.iter().filter(|&&other| other != p).map(|other| p - other);
        let residue = above(p) / others.product::<Complex64>() / power.sqrt();
        for (n, sample) in samples.iter_mut().enumerate() {
            let ages =
                (0..).map(|pulse| (n + 1) as f64 / RATE_HZ - (f64::from(pulse) + 0.5) / pitch_hz);
            *sample += ages
                .take_while(|&age| age >= 0.0)
                .map(|age| (residue * (p * age).exp()).re)
                .sum::<f64>();
        }
    }
    samples
}

#[test]
fn the_simd_kernel_agrees_with_a_scalar_one_at_every_width() {
    let [soprano, _, alto, _, _, _, bass, _] = Timbre::built_in();
    let cases =
        [(bass, Phoneme::A, 82.4), (alto, Phoneme::O, 311.1), (soprano, Phoneme::I, 1046.5)];
    for (timbre, vowel, pitch_hz) in cases {
        let expected = scalar_singer(&timbre, vowel, pitch_hz);
        let power: f64 = expected.iter().map(|x| x * x).sum();
        assert!(power / expected.len() as f64 > 0.1, "the reference is all but silent");
        for level in levels() {
            let got = dispatch!(level, simd => vector_singer(simd, &timbre, vowel, pitch_hz));
            let error: f64 =
                got.iter().zip(&expected).map(|(&a, b)| (f64::from(a) - b).powi(2)).sum();
            let db = 10.0 * (error / power).log10();
            assert!(db < -70.0, "{vowel} at {pitch_hz} Hz on {level:?} differs by {db:.1} dB");
        }
    }
}

#[test]
fn a_whole_section_sounds_the_same_at_every_width() {
    let timbre = Timbre::built_in()[4];
    let mut keyframe = Keyframe::SILENT;
    keyframe.frame.voicing = 1.0;
    keyframe.filter_db[6] = 9.0;
    let (frames, cepstra) = (Frames::all(keyframe), Cepstra::new(RATE_HZ as f32));
    let render = |level: Level| {
        let (mut singers, melody) = (Singers::new(Seed::new(1)), Melody::new());
        let mut clock = Clock::new(48_000).unwrap();
        let mut samples = Vec::new();
        for tick in 0..TICKS as i64 {
            clock.tick = tick;
            let input = Input {
                clock: &clock,
                frames: &frames,
                cepstra: &cepstra,
                can_be_early: true,
                melody: &melody,
                timbre: &timbre,
                prepared: None,
                count: 21,
                controls: &PartControls {
                    tract_scale: 1.0,
                    place: 0.5,
                    width: 1.0,
                    gain: 1.0,
                    vibrato_cents: 35.0,
                    jitter: 0.55,
                    roughness: 1.0,
                    life: 1.0,
                    tilt_khz: 1.1,
                    pressing: 1.0,
                    jaw: 1.0,
                    breathiness: 2.0,
                    ..PartControls::default()
                },
            };
            let mut out = [[0.0; SINGER_BLOCK]; 2];
            singers.render(level, &input, &mut out);
            samples.extend(out[0]);
        }
        samples
    };
    let expected = render(Level::baseline());
    assert!(expected.iter().any(|x| x.abs() > 0.5));
    for level in levels() {
        let worst =
            render(level).iter().zip(&expected).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        assert!(worst < 0.005, "{level:?} is off by {worst}");
    }
}
