//! Recordings made by espeak-ng, SoX and a formant synthesiser, through the public interface.

mod bank;
mod files;
mod measures;
mod readings;
mod studio;

use cantoria_analysis::{Built, Fault, Script, build};
use cantoria_dsp::Phoneme;
use studio::{RATE, Sound};
use tempfile::TempDir;

fn script(language: &str) -> Script {
    Script::of(language).unwrap()
}

/// Each line of a script, as an espeak-ng voice says it.
fn takes(language: &str, voice: &str) -> Vec<Sound> {
    // Without a stress mark, espeak-ng says this letter as the conjunction, in 40 ms.
    let say = |text| studio::say(voice, 160, if text == "и" { "и́" } else { text });
    script(language).prompts.iter().map(|prompt| say(prompt.text)).collect()
}

/// An error is its message.
fn try_build(sound: &[f32], language: &str) -> Result<Built, String> {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("me.wav");
    studio::write(&path, sound);
    build(&path, &script(language)).map_err(|error| error.to_string())
}

fn faults(built: &Built) -> Vec<(usize, Fault)> {
    let faults = built.report.prompts.iter().map(|outcome| outcome.fault);
    faults.enumerate().filter_map(|(prompt, fault)| Some((prompt, fault?))).collect()
}

fn formants_hz(built: &Built, phoneme: Phoneme) -> [f32; 3] {
    let vowels = &built.voice.speaker.as_ref().unwrap().vowels;
    vowels.iter().find(|vowel| vowel.phoneme == phoneme).expect("it was measured").formants_hz
}

/// Whether the first two formants are within a share of those wanted.
fn is_near(found_hz: [f32; 3], wanted_hz: [f32; 3], share: f32) -> bool {
    (0..2).all(|k| (found_hz[k] / wanted_hz[k] - 1.0).abs() <= share)
}
