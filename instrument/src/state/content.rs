//! Words, score and voice, read and made ready for the audio thread.

use std::sync::Arc;

use cantoria_dsp::PreparedVoice;
use cantoria_lyrics::Language;

use super::document::{Document, StateError};
use super::score::LoadedScore;
use super::voice::LoadedVoice;
use crate::params::{NamedChoices, Settings};
use crate::words::{PronouncedText, SyllableMarks};

/// The large fields are shared, so that the audio thread can tell which of them have changed.
#[derive(Clone)]
pub struct LoadedContent {
    pub(crate) words: Arc<PronouncedText>,
    pub(crate) marks: Arc<SyllableMarks>,
    pub score: Option<Arc<LoadedScore>>,
    pub(crate) voice: Option<Arc<LoadedVoice>>,
    pub(crate) seed: u64,
    pub(crate) choices: NamedChoices,
}

impl LoadedContent {
    /// `host` has the parameters as the host holds them, which say what language to read in.
    pub fn read(document: &Document, host: &Settings) -> Result<Self, StateError> {
        let choices = NamedChoices::read(&document.choices)?;
        let language = choices.apply(host).language();
        let score = document.score.as_ref().map(|saved| LoadedScore::read(saved, language));
        let voice = document.voice.as_ref().map(|saved| LoadedVoice::read(&saved.bytes));
        Ok(Self {
            score: score.transpose()?.map(Arc::new),
            voice: voice.transpose()?,
            words: Arc::new(document.typed_words(language)),
            marks: Arc::new(SyllableMarks::load(&document.marks)),
            seed: document.seed,
            choices,
        })
    }

    pub(crate) fn is_read_in(&self, language: Option<Language>) -> bool {
        self.words.is_read_in(language)
            && self.score.as_ref().is_none_or(|loaded| loaded.language == language)
    }

    pub(crate) fn prepared(&self) -> Option<&Arc<PreparedVoice>> {
        self.voice.as_ref().map(|voice| &voice.prepared)
    }
}
