//! Sound files as other programs write them.

use std::path::Path;
use std::process::Command;

use cantoria_analysis::Audio;

use super::*;

/// `format` describes `to`, and `effects` follow it.
fn sox(from: &Path, format: &str, to: &Path, effects: &str) {
    let mut sox = Command::new("sox");
    sox.arg("-R")
        .arg(from)
        .args(format.split_whitespace())
        .arg(to)
        .args(effects.split_whitespace());
    let done = sox.output().expect("these tests need SoX");
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
}

/// A folder that holds it as `plain.wav`.
fn folder_with(sound: &[f32]) -> TempDir {
    let folder = TempDir::new().unwrap();
    studio::write(&folder.path().join("plain.wav"), sound);
    folder
}

#[test]
fn every_common_depth_and_layout_reads_as_the_same_sound() {
    let word = studio::say("es", 160, "amimuma");
    let folder = folder_with(&word);
    let cases = [
        ("wav", "-b 8", "", 0.02),
        ("wav", "-b 24 -c 2", "", 1e-4),
        ("wav", "-b 32", "", 1e-4),
        ("wav", "-e float -b 32", "remix 0 1", 1e-4),
        ("wav", "-e float -b 64", "", 1e-4),
        ("wav", "-e a-law", "", 0.02),
        ("wav", "-e u-law", "", 0.02),
        ("wav", "", "remix 0 0 1 0 0 0", 1e-4),
        ("wav", "", "remix 1 1v-0.9", 1e-4),
        ("flac", "-b 8", "", 0.02),
        ("flac", "", "", 1e-4),
        ("flac", "-b 24", "remix 0 1", 1e-4),
    ];
    for (ending, format, effects, most) in cases {
        let path = folder.path().join("other").with_extension(ending);
        sox(&folder.path().join("plain.wav"), format, &path, effects);
        let audio = Audio::read(&path).unwrap();
        assert_eq!((audio.rate_hz, audio.samples.len()), (RATE as u32, word.len()));
        let is_same = audio.samples.iter().zip(&word).all(|(a, b)| (a - b).abs() < most);
        assert!(is_same, "{ending} {format} {effects}");
    }
}

#[test]
fn the_channel_with_clean_speech_is_preferred_to_a_louder_one_that_hums() {
    let speech = studio::joined(&takes("es", "es")[..4], 0.4);
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("stereo.wav");
    for (hum_hz, speech_in_hum, clean) in [(50.0, 0.0, 0), (60.0, 0.0, 1), (100.0, 0.5, 1)] {
        let (sample_rate, sample_format) = (RATE as u32, hound::SampleFormat::Float);
        let spec = hound::WavSpec { channels: 2, sample_rate, bits_per_sample: 32, sample_format };
        let mut file = hound::WavWriter::create(&path, spec).unwrap();
        for (index, &sample) in speech.iter().enumerate() {
            let hum = 0.4 * (std::f32::consts::TAU * hum_hz * index as f32 / RATE).sin();
            let mut frame = [hum + speech_in_hum * sample; 2];
            frame[clean] = 0.25 * sample;
            frame.into_iter().for_each(|sample| file.write_sample(sample).unwrap());
        }
        file.finalize().unwrap();
        let read = Audio::read(&path).unwrap().samples;
        assert!(read.iter().zip(&speech).all(|(a, b)| *a == 0.25 * b), "{hum_hz} Hz");
    }
}

#[test]
fn every_common_rate_gives_the_same_vowels() {
    let folder = folder_with(&studio::joined(&takes("la", "la"), 0.3));
    let (plain, latin) = (folder.path().join("plain.wav"), script("la"));
    let first = build(&plain, &latin).unwrap();
    for (name, format) in [
        ("a.wav", "-r 8k"),
        ("b.flac", "-r 16k"),
        ("c.WAV", "-r 44.1k -c 2"),
        ("d.flac", "-r 48k -b 24"),
        ("e.wav", "-r 192k -e float"),
    ] {
        let path = folder.path().join(name);
        sox(&plain, format, &path, "");
        let built = build(&path, &latin).unwrap();
        assert_eq!(faults(&built), [], "{format}");
        for vowel in [Phoneme::A, Phoneme::I, Phoneme::U] {
            let (found, wanted) = (formants_hz(&built, vowel), formants_hz(&first, vowel));
            assert!(is_near(found, wanted, 0.05), "{vowel} at {format}: {found:?} for {wanted:?}");
        }
        // A telephone's band has no room for hiss.
        assert_eq!(built.voice.noises.is_empty(), format == "-r 8k");
    }
}

#[test]
fn a_file_with_wrong_lengths_or_a_tag_gives_what_it_holds() {
    let word = studio::say("es", 160, "a");
    let folder = folder_with(&word);
    let path = folder.path().join("plain.wav");
    let wav = std::fs::read(&path).unwrap();
    let with_length = |length: u32| [&wav[..40], &length.to_le_bytes(), &wav[44..]].concat();
    let cases = [
        (with_length(0), word.len()),
        (with_length(u32::MAX), word.len()),
        (wav[..44 + 2001].to_vec(), 1000),
        ([b"ID3\x03\0\0\0\0\0\x02hi", &wav[..]].concat(), word.len()),
        (
            [&wav[..36], b"LIST\x03\0\0\0abc\0", &wav[36..], b"id3 \x02\0\0\0hi"].concat(),
            word.len(),
        ),
    ];
    for (bytes, length) in cases {
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(Audio::read(&path).unwrap().samples.len(), length);
    }
}

#[test]
fn a_file_that_cannot_be_read_is_named_with_the_cause() {
    let folder = folder_with(&studio::say("es", 160, "a"));
    let path = |name: &str| folder.path().join(name);
    sox(&path("plain.wav"), "-e ima-adpcm", &path("packed.wav"), "");
    sox(&path("plain.wav"), "-r 4k", &path("low.wav"), "");
    std::fs::write(path("text.wav"), "amimuma").unwrap();
    std::fs::write(path("torn.flac"), "fLaC\0\0").unwrap();
    std::fs::create_dir(path("empty")).unwrap();
    let cases = [
        ("packed.wav", "save it as a PCM WAV file"),
        ("low.wav", "its rate is 4000 Hz"),
        ("text.wav", "not a WAV or FLAC file"),
        ("torn.flac", "damaged"),
        ("empty", "no WAV or FLAC files"),
        ("absent.wav", "cannot be read"),
    ];
    for (name, cause) in cases {
        let error = build(&path(name), &script("es")).unwrap_err().to_string();
        assert!(error.contains(name) && error.contains(cause), "{error}");
    }
}

#[test]
fn no_damage_to_a_file_makes_building_or_loading_panic() {
    let folder = folder_with(&studio::joined(&takes("es", "es")[..2], 0.1));
    let (plain, bank) = (folder.path().join("plain.wav"), folder.path().join("bank"));
    std::fs::create_dir(&bank).unwrap();
    let (mut random, mut read) = (fastrand::Rng::with_seed(1), 0);
    for (name, format) in [("m.wav", ""), ("t.wav", "-e float"), ("z.flac", "")] {
        let path = bank.join(name);
        sox(&plain, format, &path, "");
        let whole = std::fs::read(&path).unwrap();
        for _ in 0..25 {
            let mut bytes = whole[..whole.len() >> random.u8(..10)].to_vec();
            for reach in [60, bytes.len(), bytes.len()] {
                let at = random.usize(..reach.min(bytes.len()));
                bytes[at] = random.u8(..);
            }
            std::fs::write(&path, bytes).unwrap();
            assert!(build(&path, &script("es")).is_err());
            read += usize::from(cantoria_analysis::load(&bank).is_ok());
        }
        std::fs::remove_file(path).unwrap();
    }
    assert!(read > 10, "only {read} were whole enough to be analysed");
}
