//! Words, score and voice, read and made ready for the audio thread.

use std::collections::BTreeMap;
use std::sync::Arc;

use cantoria_dsp::PreparedVoice;
use cantoria_lyrics::Language;

use super::document::{Document, StateError};
use super::score::LoadedScore;
use super::voice::LoadedVoice;
use crate::keyboard::{Routing, StyleKeys, Switch};
use crate::params::{Mappings, NamedChoices, Settings};
use crate::track::{self, Mark, TrackMarks};
use crate::words::{ChannelWords, PronouncedText, WantedParts};

/// The large fields are shared, so that the audio thread can tell which of them have changed.
#[derive(Clone)]
pub struct LoadedContent {
    pub(crate) words: Arc<PronouncedText>,
    pub(crate) marks: Arc<TrackMarks>,
    pub(crate) pedals: BTreeMap<u8, Switch>,
    pub(crate) style_keys: Option<StyleKeys>,
    pub(crate) mappings: Mappings,
    pub score: Option<Arc<LoadedScore>>,
    /// The store fills this in when it hands the content over.
    pub(crate) wanted_parts: WantedParts,
    pub(crate) voice: Option<Arc<LoadedVoice>>,
    pub(crate) seed: u64,
    pub(crate) choices: NamedChoices,
}

impl LoadedContent {
    /// `host` has the parameters as the host holds them, which say what language to read in.
    pub fn read(document: &Document, host: &Settings) -> Result<Self, StateError> {
        let choices = NamedChoices::read(&document.choices)?;
        let settings = choices.apply(host);
        let (language, typed) = (settings.language(), document.words_for_score());
        let score = document.score.as_ref().map(|saved| LoadedScore::read(saved, &typed, language));
        let words = Arc::new(document.typed_words(language));
        let marks = TrackMarks::new(|channel| {
            let marks = document.marks.get(&channel).map_or(&[][..], Vec::as_slice);
            let pins = document.pins.get(&channel).map_or(&[][..], Vec::as_slice);
            track::load(marks, pins, words_of(&words, channel, &settings))
        });
        let voice = document.voice.as_ref().map(|saved| LoadedVoice::read(&saved.bytes));
        Ok(Self {
            score: score.transpose()?.map(Arc::new),
            voice: voice.transpose()?,
            words,
            marks: Arc::new(marks),
            pedals: document.pedals.clone(),
            style_keys: document.style_keys,
            mappings: document.controllers.clone(),
            wanted_parts: WantedParts::default(),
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

    /// Replaces the words, and keeps each pin on its own line of them.
    pub(super) fn replace_words(&mut self, words: Arc<PronouncedText>, host: &Settings) {
        let (old, settings) =
            (std::mem::replace(&mut self.words, words.clone()), self.choices.apply(host));
        self.change_marks(|channel, marks| {
            let new = words_of(&words, channel, &settings);
            let old = &old.syllables(settings.language())[new.leader as usize];
            track::follow_text(marks, old, new);
        });
    }

    /// The audio thread goes on writing to the old marks until it has taken the new.
    pub(super) fn change_marks(&mut self, mut change: impl FnMut(u8, &mut Vec<Mark>)) {
        let old = self.marks.0.each_ref().map(|marks| marks.snapshot());
        let mut new = old.clone();
        (0..).zip(&mut new).for_each(|(channel, marks)| change(channel, marks));
        if new != old {
            let take = |channel: u8| std::mem::take(&mut new[usize::from(channel)]);
            self.marks = Arc::new(TrackMarks::new(take));
        }
    }
}

pub(super) fn words_of<'a>(
    words: &'a PronouncedText,
    channel: u8,
    settings: &Settings,
) -> ChannelWords<'a> {
    ChannelWords::new(words.syllables(settings.language()), Routing::of(settings).section(channel))
}
