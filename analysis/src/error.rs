//! Why there is no voice.

use std::path::{Path, PathBuf};

use cantoria_dsp::VoiceError;

use crate::audio::{MOST_MINUTES, RATES_HZ};

#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct Error {
    pub path: PathBuf,
    pub cause: Cause,
}

#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error("cannot be read: {0}")]
    Unreadable(#[from] std::io::Error),
    #[error(transparent)]
    Voice(#[from] VoiceError),
    #[error("it is not a {0} file")]
    NotAudio(&'static str),
    #[error("its samples are coded in a way that cannot be read; save it as a PCM WAV file")]
    Compressed,
    #[error("the file is damaged: {0}")]
    Damaged(String),
    #[error("its rate is {0} Hz, and must be from {low} to {high}", low = RATES_HZ.start(), high = RATES_HZ.end())]
    Rate(u32),
    #[error("it is over the limit of {MOST_MINUTES} minutes and 1 GiB")]
    TooLong,
    #[error("the folder has no {0} files")]
    EmptyFolder(&'static str),
    #[error(
        "no file in the folder gives a consonant{0}; a bank has files such as s.wav and t-2.wav, \
         and `cantoria voice build` makes a voice from a folder of prompts"
    )]
    EmptyBank(String),
    #[error("the recording is silent; check the microphone and record it again")]
    Silent,
    #[error("there is no speech in it, only noise, music or a steady sound; check the microphone")]
    NoSpeech,
    #[error(
        "it has no pauses, and sounds like music, running speech or loud noise; read the lines of \
         `cantoria voice script --language {0}` with a pause after each"
    )]
    NoPauses(&'static str),
    #[error(
        "it is not a reading of the script, but other words or music: {found} of {prompts} prompts \
         were recognised; read the lines of `cantoria voice script --language {language}` in order, \
         with a pause after each"
    )]
    WrongScript { language: &'static str, found: usize, prompts: usize },
    #[error("it is a reading of the script for {heard}, not {asked}; use --language {heard}")]
    OtherScript { asked: &'static str, heard: &'static str },
    #[error("fewer than two of its vowels can be used ({0}); record it again")]
    NoVowels(String),
}

impl Error {
    pub(crate) fn of(path: &Path, cause: impl Into<Cause>) -> Self {
        Self { path: path.to_owned(), cause: cause.into() }
    }
}
