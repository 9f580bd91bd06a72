//! Makes recordings.

use std::path::Path;
use std::process::Command;

pub type Sound = Vec<f32>;

/// espeak-ng's.
pub const RATE: f32 = 22_050.0;

/// From its first sound to its last, at half the usual level.
pub fn say(voice: &str, words_a_minute: u32, text: &str) -> Sound {
    let speed = words_a_minute.to_string();
    let mut espeak = Command::new("espeak-ng");
    espeak.args(["-v", voice, "-s", &speed, "-a", "50", "--stdout", text]);
    let wav = espeak.output().expect("these tests need espeak-ng").stdout;
    let samples = wav[44..].as_chunks().0.iter().map(|&pair| i16::from_le_bytes(pair));
    let sound: Sound = samples.map(|sample| f32::from(sample) / 32_768.0).collect();
    let is_heard = |x: &f32| x.abs() > 1e-3;
    sound[sound.iter().position(is_heard).unwrap()..sound.iter().rposition(is_heard).unwrap()]
        .into()
}

pub fn joined(takes: &[Sound], pause_seconds: f32) -> Sound {
    let pause = vec![0.0; (pause_seconds * RATE) as usize];
    [pause.clone(), takes.join(&pause[..]), pause].concat()
}

pub fn write(path: &Path, sound: &[f32]) {
    let (sample_rate, sample_format) = (RATE as u32, hound::SampleFormat::Int);
    let spec = hound::WavSpec { channels: 1, sample_rate, bits_per_sample: 16, sample_format };
    let mut file = hound::WavWriter::create(path, spec).unwrap();
    sound.iter().for_each(|x| file.write_sample((x * 32_767.0) as i16).unwrap());
    file.finalize().unwrap();
}

/// Driven so many times over full scale.
pub fn clipped(sound: &[f32], drive: f32) -> Sound {
    let peak = sound.iter().fold(0.0, |peak: f32, x| peak.max(x.abs()));
    sound.iter().map(|x| (drive * x / peak).clamp(-1.0, 1.0)).collect()
}
