//! A file, or a folder's files end to end, as the tracks that the rest reads.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::audio::{Audio, Decoder, MOST_MINUTES, sound_files};
use crate::signal::cleaning::{self, Frame};
use crate::signal::{
    FRAME_SECONDS, VOICED_HOP, VOICED_RATE_HZ, WIDE_HOP, WIDE_RATE_HZ, high_pass, pitch, resample,
};
use crate::{Cause, Error};

/// Below any voice, and above most rumble.
const LOWEST_HZ: f32 = 55.0;
/// 70 dB under full scale.
const SILENCE: f32 = 3e-4;

pub struct Recording {
    pub files: Vec<File>,
    pub is_folder: bool,
    /// The cleaned sound at 32 kHz and at 16 kHz.
    wide: Vec<f32>,
    voice: Vec<f32>,
    pub frames: Vec<Frame>,
    pub pitch: Vec<Option<f32>>,
    /// The echo's share of the power of a held sound.
    pub echo: f32,
    /// One for each file of a folder that could not be read.
    pub warnings: Vec<String>,
}

pub struct File {
    pub path: PathBuf,
    /// As it was read.
    pub audio: Audio,
    pub frames: Range<usize>,
}

impl Recording {
    pub fn read(path: &Path, decoder: Decoder) -> Result<Self, Error> {
        let is_folder = path.is_dir();
        let paths = if is_folder { sound_files(path, decoder)? } else { vec![path.to_owned()] };
        let (mut files, mut errors, mut sound) = (Vec::new(), Vec::new(), Vec::new());
        for file in paths {
            let audio = Audio::read_with(&file, decoder).unwrap_or_else(|error| {
                errors.push(error);
                Audio { samples: Vec::new(), rate_hz: WIDE_RATE_HZ }
            });
            let first = sound.len() / WIDE_HOP;
            let mut level = audio.clone();
            high_pass(&mut level.samples, LOWEST_HZ, audio.rate_hz);
            sound.extend(level.at(WIDE_RATE_HZ));
            sound.resize(sound.len().next_multiple_of(WIDE_HOP), 0.0);
            files.push(File { path: file, audio, frames: first..sound.len() / WIDE_HOP });
            if sound.len() > MOST_MINUTES * 60 * WIDE_RATE_HZ as usize {
                return Err(Error::of(path, Cause::TooLong));
            }
        }
        if errors.len() == files.len() {
            return Err(errors.swap_remove(0));
        }
        let peak = sound.iter().fold(0.0, |peak: f32, x| peak.max(x.abs()));
        if peak < SILENCE {
            return Err(Error::of(path, Cause::Silent));
        }
        sound.iter_mut().for_each(|sample| *sample /= peak);

        let cleaning::Cleaned { samples: wide, frames, echo } = cleaning::clean(&sound);
        let mut voice = resample(&wide, WIDE_RATE_HZ, VOICED_RATE_HZ);
        voice.resize(frames.len() * VOICED_HOP, 0.0);
        let warnings = errors.iter().map(Error::to_string).collect();
        Ok(Self {
            files,
            is_folder,
            pitch: pitch::track(&voice),
            wide,
            voice,
            frames,
            echo,
            warnings,
        })
    }

    pub fn seconds(&self) -> f32 {
        self.frames.len() as f32 * FRAME_SECONDS
    }

    /// Some frames of the cleaned sound, at 16 kHz.
    pub fn voice(&self, frames: Range<usize>) -> &[f32] {
        cut(&self.voice, frames, VOICED_HOP)
    }

    /// The same at 32 kHz.
    pub fn wide(&self, frames: Range<usize>) -> &[f32] {
        cut(&self.wide, frames, WIDE_HOP)
    }

    /// The share of some frames that is voiced.
    pub fn voicing(&self, frames: Range<usize>) -> f32 {
        self.pitch[frames.clone()].iter().flatten().count() as f32 / frames.len().max(1) as f32
    }
}

impl File {
    /// Some of the recording's frames, as they are in this file.
    pub fn untouched(&self, frames: &Range<usize>) -> &[f32] {
        let samples = &self.audio.samples;
        let sample = |frame| {
            ((self.seconds_at(frame) * self.audio.rate_hz as f32) as usize).min(samples.len())
        };
        &samples[sample(frames.start)..sample(frames.end)]
    }

    pub fn seconds_at(&self, frame: usize) -> f32 {
        frame.saturating_sub(self.frames.start) as f32 * FRAME_SECONDS
    }
}

fn cut(samples: &[f32], frames: Range<usize>, hop: usize) -> &[f32] {
    let end = (frames.end * hop).min(samples.len());
    &samples[(frames.start * hop).min(end)..end]
}
