//! The audio files that `render` writes.

use std::f64::consts::TAU;

use cantoria_dsp::{Phoneme, Speaker, Voice, Vowel};
use hound::{SampleFormat, WavReader};

use crate::Folder;
use crate::files::midi::{midi, track};

const RATE: f64 = 48_000.0;
const PLAIN: &str = "--singers 1 --reverb 0 --set vibrato=0 --set jitter=0 --depth float";
const SOPRANO_HZ: f64 = 440.0;
const BASS_HZ: f64 = 146.83;

/// Both channels of a float file, added.
fn mono(folder: &Folder, name: &str) -> Vec<f64> {
    let samples: Vec<f32> =
        WavReader::open(folder.path(name)).unwrap().samples().map(Result::unwrap).collect();
    samples.chunks(2).map(|frame| f64::from(frame[0] + frame[1])).collect()
}

/// The amplitude at one frequency, through a Hann window from `seconds` on.
fn level(samples: &[f64], hertz: f64, seconds: f64, length: f64) -> f64 {
    let window = &samples[(seconds * RATE) as usize..][..(length * RATE) as usize];
    let count = window.len() as f64;
    let part = |wave: fn(f64) -> f64| -> f64 {
        let term = |(n, x): (usize, &f64)| {
            x * (1.0 - (TAU * n as f64 / count).cos()) * wave(TAU * hertz * n as f64 / RATE)
        };
        window.iter().enumerate().map(term).sum()
    };
    2.0 * part(f64::sin).hypot(part(f64::cos)) / count
}

#[test]
fn wav_and_flac_hold_the_same_samples_at_each_depth() {
    let folder = Folder::new();
    for (depth, rate) in [(16, 22_050), (24, 96_000), (16, 77_777)] {
        for output in ["a.wav", "a.FLAC"] {
            folder.run(&format!("render duet.mid -o {output} --depth {depth} --rate {rate} --singers 1 --reverb 0 --tempo 900"));
        }
        let mut wav = WavReader::open(folder.path("a.wav")).unwrap();
        let mut flac = claxon::FlacReader::open(folder.path("a.FLAC")).unwrap();
        let (spec, info) = (wav.spec(), flac.streaminfo());
        assert_eq!(
            (spec.channels, spec.sample_rate, spec.bits_per_sample, spec.sample_format),
            (2, rate, depth, SampleFormat::Int)
        );
        assert_eq!((info.sample_rate, info.samples), (rate, Some(wav.duration().into())));
        let samples: Vec<i32> = wav.samples().map(Result::unwrap).collect();
        assert!(samples.iter().any(|&sample| sample > 1 << (depth - 7)));
        assert!(flac.samples().map(Result::unwrap).eq(samples));
    }
}

#[test]
fn the_same_call_gives_the_same_file_and_each_setting_another() {
    let folder = Folder::new();
    let render = |flags: &str| {
        folder.run(format!("render duet.mid -o a.wav --tempo 400 {flags}").trim());
        folder.get("a.wav")
    };
    let plain = render("");
    assert!(plain == render("--seed 1 --singers 8 --set singers=8"));
    for flags in [
        "--seed 2",
        "--singers 2",
        "--reverb 0.9",
        "--live",
        "--set vibrato=80",
        "--set language=de",
    ] {
        assert!(plain != render(flags), "{flags}");
    }
}

#[test]
fn a_lead_in_is_made_only_for_opening_consonants_and_is_announced() {
    let folder = Folder::new();
    assert_eq!(folder.run("render duet.mid -o a.wav --language es").err, "");
    folder.put("sol.mid", midi(&[track("Alto").notes("E4").lyrics("sol")]));
    assert!(folder.run("render sol.mid -o a.wav").err.contains("lead-in of 0."));
}

#[test]
fn each_stem_is_one_part_and_together_they_are_the_mix() {
    let folder = Folder::new();
    folder.run(&format!("render duet.mid -o mix.wav --stems out/stems {PLAIN}"));
    assert_eq!(folder.list("out/stems"), ["1-Soprano.wav", "2-Bass.wav"]);
    let [mix, soprano, bass] = ["mix.wav", "out/stems/1-Soprano.wav", "out/stems/2-Bass.wav"]
        .map(|name| mono(&folder, name));
    assert!(level(&bass, BASS_HZ, 0.2, 0.4) > 100.0 * level(&soprano, BASS_HZ, 0.2, 0.4));
    assert!(mix.len() == soprano.len() && mix.len() == bass.len());
    assert!((0..mix.len()).all(|n| (mix[n] - soprano[n] - bass[n]).abs() < 1e-3));
}

#[test]
fn a_practice_track_gives_the_note_counts_a_bar_and_has_its_part_in_front() {
    let folder = Folder::new();
    folder.run(&format!("render duet.mid -o mix.wav --practice out --language es {PLAIN}"));
    let [mix, soprano, bass] = ["mix.wav", "out/1-Soprano-practice.wav", "out/2-Bass-practice.wav"]
        .map(|name| mono(&folder, name));
    assert!(level(&soprano, SOPRANO_HZ, 0.2, 1.0) > 0.2 && level(&bass, BASS_HZ, 0.2, 1.0) > 0.2);
    let clicks = [(1760.0, 1.9), (1760.0, 2.0), (1320.0, 2.5), (1320.0, 3.0)];
    assert_eq!(
        clicks.map(|(hertz, seconds)| level(&bass, hertz, seconds, 0.02) > 0.05),
        [false, true, false, true]
    );
    assert_eq!(bass.len(), mix.len() + 4 * RATE as usize);
    let gain = |track: &[f64]| {
        (level(track, BASS_HZ, 4.2, 0.4) / level(&mix, BASS_HZ, 0.2, 0.4) * 10.0).round()
    };
    assert_eq!([gain(&bass), gain(&soprano)], [10.0, 5.0]);
}

#[test]
fn a_pickup_comes_in_on_its_own_beat_of_the_count() {
    let folder = Folder::new();
    folder.put("up.mid", midi(&[track("Alto").meter(0.0, 1, 4).meter(1.0, 3, 4).notes("E4 A4")]));
    folder.run(&format!("render up.mid --practice out {PLAIN}"));
    let track = mono(&folder, "out/1-Alto-practice.wav");
    let is_downbeat = |seconds| level(&track, 1760.0, seconds, 0.02) > 0.05;
    assert_eq!([2.0, 3.0, 4.0, 5.0, 6.0].map(is_downbeat), [true, false, false, true, false]);
    assert!(level(&track, 329.6, 7.2, 0.4) > 100.0 * level(&track, 329.6, 6.3, 0.4));
}

#[test]
fn a_pho_file_is_spoken_along_its_pitch_curve() {
    let folder = Folder::new();
    folder.put("a.pho", "_ 200\na 600 0 110 100 110\nm 80\no 600 0 150 100 150\n");
    folder.run(&format!("render a.pho -o a.wav {PLAIN}"));
    let speech = mono(&folder, "a.wav");
    assert!(level(&speech, 110.0, 0.3, 0.4) > 20.0 * level(&speech, 150.0, 0.3, 0.4));
    assert!(level(&speech, 150.0, 1.0, 0.4) > 20.0 * level(&speech, 110.0, 1.0, 0.4));
}

#[test]
fn a_voice_file_changes_the_vowels_and_is_never_overwritten() {
    let folder = Folder::new();
    let vowel =
        Vowel { formants_hz: [300.0, 2200.0, 2900.0], ..Vowel::built_in(Phoneme::A).unwrap() };
    let speaker = Speaker {
        pitch_hz: 120.0,
        tract_scale: 1.0,
        upper_formants_hz: [3400.0, 4200.0],
        tilt_hz: 800.0,
        vowels: vec![vowel],
        spectrum_db: Default::default(),
    };
    let file = |speaker| Voice { speaker: Some(speaker), ..Voice::default() }.to_bytes();
    let vowels = vec![Vowel::built_in(Phoneme::A).unwrap()];
    folder.put("plain.voice", file(Speaker { vowels, ..speaker.clone() }));
    let voice = file(speaker);
    folder.put("thin.wav", &voice);
    let first_formant = |flags: &str| {
        folder.run(&format!("render duet.mid -o a.wav --part Bass --set sing=ah {flags}{PLAIN}"));
        level(&mono(&folder, "a.wav"), 5.0 * BASS_HZ, 0.2, 0.4)
    };
    assert!(first_formant("--voice plain.voice ") > 2.0 * first_formant("--voice thin.wav "));

    let refusal = folder.call("render duet.mid -o thin.wav --voice thin.wav");
    assert!(refusal.err.contains("this is an input") && folder.get("thin.wav") == voice);
    let refusal = folder.call("render duet.mid -o b.wav --voice duet.mid");
    assert!(refusal.code == Some(1) && refusal.err.contains("duet.mid: it is not a voice"));
}
