//! Pitch, formants and multipulse coding, on sounds whose truth is known.

use std::f32::consts::PI;

use cantoria_analysis::Audio;

use super::*;
use crate::readings::in_a_room;

const VOWELS: [Phoneme; 5] = [Phoneme::A, Phoneme::E, Phoneme::I, Phoneme::O, Phoneme::U];

struct Tract {
    vowels_hz: [[f32; 3]; 5],
    upper_hz: &'static [f32],
}

const MAN: Tract = Tract {
    vowels_hz: [
        [730.0, 1090.0, 2440.0],
        [530.0, 1840.0, 2480.0],
        [270.0, 2290.0, 3010.0],
        [570.0, 840.0, 2410.0],
        [300.0, 870.0, 2240.0],
    ],
    upper_hz: &[3400.0, 4400.0],
};
const WOMAN: Tract = Tract {
    vowels_hz: [
        [850.0, 1220.0, 2810.0],
        [610.0, 2330.0, 2990.0],
        [310.0, 2790.0, 3310.0],
        [590.0, 920.0, 2710.0],
        [370.0, 950.0, 2670.0],
    ],
    upper_hz: &[4000.0, 4900.0],
};
/// Like a real tract, it has formants all the way up, which lift those below.
const WHOLE_MAN: Tract =
    Tract { upper_hz: &[3400.0, 4400.0, 5500.0, 6500.0, 7500.0, 8500.0, 9500.0, 10_500.0], ..MAN };
const WIDTHS_HZ: [f32; 5] = [80.0, 90.0, 120.0, 150.0, 200.0];

#[derive(Clone, Copy, Debug)]
enum Source {
    /// They fall by 6 dB an octave, and by 12 above a corner.
    Clicks { tilt_hz: f32 },
    /// A flow that is open for over half of each period, and has a strong fundamental.
    Glottis,
}

impl Tract {
    /// 0.6 s of it. `pitch_hz` is given the time.
    fn vowel(&self, index: usize, source: Source, pitch_hz: impl Fn(f32) -> f32) -> Sound {
        let flow = |phase: f32| match phase {
            ..0.4 => 0.5 - 0.5 * (PI * phase / 0.4).cos(),
            ..0.56 => (PI * (phase - 0.4) / 0.32).cos(),
            _ => 0.0,
        };
        let decay = |hz: f32| (-2.0 * PI * hz / RATE).exp();
        let (mut phase, mut sloped, mut last) = (0.0, 0.0, 0.0);
        let pulses = (0..(0.6 * RATE) as usize).map(|n| {
            let before = phase;
            phase = (phase + pitch_hz(n as f32 / RATE) / RATE) % 1.0;
            last = match source {
                Source::Glottis => flow(phase) - flow(before),
                Source::Clicks { tilt_hz } => {
                    let click = f32::from(phase < before) - pitch_hz(0.3) / RATE;
                    sloped = click + decay(120.0) * sloped;
                    sloped + decay(tilt_hz) * last
                }
            };
            last
        });
        let mut sound: Sound = pulses.collect();
        let formants_hz = self.vowels_hz[index].iter().chain(self.upper_hz);
        for (hz, width_hz) in formants_hz.zip(WIDTHS_HZ.into_iter().chain([500.0; 6])) {
            let (radius, mut past) = ((-PI * width_hz / RATE).exp(), [0.0; 2]);
            for x in &mut sound {
                *x += 2.0 * radius * (2.0 * PI * hz / RATE).cos() * past[0]
                    - radius * radius * past[1];
                past = [*x, past[0]];
            }
        }
        let (peak, length) =
            (sound.iter().fold(0.0, |peak: f32, x| peak.max(x.abs())), sound.len());
        let swell = |n: usize| (n.min(length - n) as f32 / (0.03 * RATE)).min(1.0);
        sound.iter().enumerate().map(|(n, x)| 0.4 * swell(n) * x / peak).collect()
    }

    /// A recording of the five vowels and nothing else.
    fn reading(&self, source: Source, pitch_hz: impl Fn(f32) -> f32) -> Sound {
        studio::joined(&[0, 1, 2, 3, 4].map(|index| self.vowel(index, source, &pitch_hz)), 0.5)
    }
}

#[test]
fn the_first_two_formants_are_found_within_7_percent() {
    let speakers = [(&MAN, 85.0), (&MAN, 130.0), (&MAN, 180.0), (&WOMAN, 180.0), (&WOMAN, 230.0)];
    let sources = [(Source::Clicks { tilt_hz: 20_000.0 }, 0.0), (Source::Glottis, 0.15)];
    for ((tract, hz), (source, fall)) in speakers.into_iter().flat_map(|a| sources.map(|b| (a, b)))
    {
        let reading = tract.reading(source, |seconds| hz * (1.0 + fall * (0.3 - seconds)));
        let built = try_build(&reading, "es").unwrap();
        for (vowel, wanted) in VOWELS.into_iter().zip(tract.vowels_hz) {
            let found = formants_hz(&built, vowel);
            assert!(is_near(found, wanted, 0.07), "{vowel} at {hz} Hz, {source:?}: {found:?}");
        }
    }
}

#[test]
fn a_room_moves_the_formants_of_a_low_voice_by_at_most_12_percent() {
    let reading = MAN.reading(Source::Glottis, |seconds| 105.0 - 20.0 * seconds);
    let built = try_build(&in_a_room(&reading), "es").unwrap();
    for (vowel, wanted) in VOWELS.into_iter().zip(MAN.vowels_hz) {
        let found = formants_hz(&built, vowel);
        assert!(is_near(found, wanted, 0.12), "{vowel}: {found:?}");
    }
}

#[test]
fn a_speakers_pitch_bandwidths_and_tilt_are_measured() {
    let speaker = |tilt_hz| {
        let reading = WHOLE_MAN.reading(Source::Clicks { tilt_hz }, |_| 110.0);
        try_build(&reading, "es").unwrap().voice.speaker.unwrap()
    };
    let (dull, bright) = (speaker(600.0), speaker(2500.0));
    assert!((dull.pitch_hz - 110.0).abs() < 1.0, "{}", dull.pitch_hz);
    assert!(bright.spectrum_db[3] > dull.spectrum_db[3] + 3.0);
    for (found, wanted) in [(dull.tilt_hz, 600.0), (bright.tilt_hz, 2500.0)] {
        assert!((found / wanted).log2().abs() < 1.0, "a tilt of {found} Hz for {wanted}");
    }
    for vowel in &dull.vowels {
        assert!(is_near(vowel.widths_hz, [80.0, 90.0, 120.0], 0.3), "{vowel:?}");
    }
    let [fourth, fifth] = dull.upper_formants_hz;
    assert!(is_near([fourth, fifth, 0.0], [3400.0, 4400.0, 0.0], 0.05), "{fourth} {fifth}");
}

#[test]
fn a_vowel_counts_in_the_spectrum_by_its_loudness_up_to_a_limit() {
    // Of the five, only a has much between 900 and 1800 Hz.
    let [soft, even, loud, shouted] = [0.5, 1.0, 4.0, 8.0].map(|gain| {
        let vowels = [0, 1, 2, 3, 4].map(|index| {
            let vowel = MAN.vowel(index, Source::Glottis, |_| 110.0);
            vowel.iter().map(|x| 0.25 * x * if index == 0 { gain } else { 1.0 }).collect()
        });
        let built = try_build(&studio::joined(&vowels, 0.5), "es").unwrap();
        built.voice.speaker.unwrap().spectrum_db[2]
    });
    assert!(soft < even - 1.5 && even < loud - 1.5, "{soft} {even} {loud}");
    assert!((shouted - loud).abs() < 0.5, "{loud} {shouted}");
}

#[test]
fn pitch_is_tracked_through_vibrato_from_a_low_bass_to_a_high_soprano() {
    for (hz, vowel) in [65.0, 110.0, 196.0, 330.0, 587.0, 988.0].into_iter().zip([0, 2, 4, 1, 0, 0])
    {
        let pitch_hz = |seconds: f32| hz * (1.0 + 0.03 * (2.0 * PI * 5.5 * seconds).sin());
        let samples = studio::joined(&[WOMAN.vowel(vowel, Source::Glottis, pitch_hz)], 0.2);
        let track = Audio { samples, rate_hz: RATE as u32 }.pitch_track();
        assert!(track[..30].iter().chain(&track[170..]).all(Option::is_none));
        for (frame, found) in track.iter().enumerate().take(150).skip(50) {
            let cents = 1200.0 * (found.unwrap() / pitch_hz(0.005 * frame as f32 - 0.2)).log2();
            assert!(cents.abs() < 25.0, "{hz} Hz: {cents:.0} cents at frame {frame}");
        }
    }
}

#[test]
fn a_multipulse_copy_of_a_sentence_is_closer_than_a_single_pulse_copy() {
    for voice in ["es", "es+f3"] {
        let samples = studio::say(voice, 160, "La luna llena brilla sobre el mar dormido.");
        let sentence = Audio { samples, rate_hz: RATE as u32 };
        let [one, three, eight] = [1, 3, 8].map(|pulses| {
            let copy = sentence.multipulse_copy(pulses);
            let original = sentence.at(copy.rate_hz);
            let errors = original.iter().zip(&copy.samples).map(|(x, y)| (x - y).powi(2));
            10.0 * (original.iter().map(|x| x * x).sum::<f32>() / errors.sum::<f32>()).log10()
        });
        assert!(one + 1.0 < three && three + 1.0 < eight, "{one:.1} {three:.1} {eight:.1} dB");
        assert!(eight > one + 4.0, "{one:.1} and {eight:.1} dB");
    }
}
