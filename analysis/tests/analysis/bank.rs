//! A folder of consonants, each file named by its phoneme.

use cantoria_analysis::{Loaded, load};

use super::*;
use Phoneme::*;

/// Each file has a name, and phonemes for espeak-ng to say.
fn bank(files: &[(&str, &str)]) -> Result<Loaded, String> {
    let folder = TempDir::new().unwrap();
    for (name, sounds) in files {
        let said = match *sounds {
            "" => vec![0.0; 4000],
            _ => studio::say("en-us", 120, &format!("[[{sounds}]]")),
        };
        studio::write(&folder.path().join(name), &studio::joined(&[said], 0.1));
    }
    load(folder.path()).map_err(|error| error.to_string())
}

#[test]
fn hiss_bursts_and_held_sounds_are_taken_by_their_names() {
    let files = [
        ("s.wav", "s"),
        ("sh-2.wav", "S'A:"),
        ("t-a.WAV", "t'A:"),
        ("m.wav", "m-m-m-"),
        ("θ.wav", "T"),
    ];
    let Loaded { voice, warnings } = bank(&files).unwrap();
    assert_eq!((warnings, voice.speaker), (vec![], None));
    let noises: Vec<_> = voice.noises.iter().map(|noise| (noise.phoneme, noise.vowel)).collect();
    assert_eq!(noises, [(S, None), (Sh, None), (T, Some(A)), (Theta, None)]);
    // The vowel of a syllable is left behind.
    for noise in &voice.noises {
        let crossings = noise.samples.windows(2).filter(|pair| (pair[0] < 0) != (pair[1] < 0));
        assert!(8 * crossings.count() > noise.samples.len(), "{}", noise.phoneme);
    }
    let [hum] = &voice.diphones[..] else { panic!("{} diphones", voice.diphones.len()) };
    assert!((hum.from, hum.to) == (M, M) && hum.periods.len() >= 4);
}

#[test]
fn a_capital_is_x_sampa_unless_every_name_is_shouted() {
    let sounds = |files: &[(&str, &str)]| -> Vec<Phoneme> {
        bank(files).unwrap().voice.noises.iter().map(|noise| noise.phoneme).collect()
    };
    assert_eq!(sounds(&[("f.wav", "f"), ("S.wav", "S")]), [F, Sh]);
    assert_eq!(sounds(&[("F.wav", "f"), ("S.wav", "s")]), [F, S]);
}

#[test]
fn a_file_that_gives_nothing_is_a_warning_and_a_folder_of_them_an_error() {
    let warnings = bank(&[("s.wav", "s"), ("f.wav", ""), ("intro.wav", "s")]).unwrap().warnings;
    assert!(warnings[0].ends_with("f.wav: it is silent"), "{warnings:?}");
    assert!(warnings[1].ends_with("intro.wav: its name is not a consonant's"), "{warnings:?}");
    let error = bank(&[("01.wav", "s")]).map(drop).unwrap_err();
    assert!(error.contains("no file in the folder gives a consonant"), "{error}");
}
