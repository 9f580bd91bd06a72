//! What the keyboard is given with each call.

use std::collections::BTreeMap;

use cantoria_dsp::{Beat, Engine};
use cantoria_lyrics::Language;

use super::routing::Routing;
use super::styles::StyleKeys;
use super::switches::Switch;
use crate::track::{Track, TrackMarks};
use crate::words::{ChannelWords, ScoreWords, SectionSyllables};

/// All that the keyboard needs from outside at one instant.
pub struct KeyboardContext<'a> {
    pub engine: &'a mut Engine,
    pub syllables: &'a SectionSyllables,
    pub marks: &'a TrackMarks,
    /// A loaded score has words for the keys only while the host plays.
    pub score: Option<ScoreWords<'a>>,
    pub pedals: &'a BTreeMap<u8, Switch>,
    pub style_keys: Option<StyleKeys>,
    pub language: Option<Language>,
    pub routing: Routing,
    /// This is false while the Sing parameter puts one sound in place of the words.
    pub sings_words: bool,
    /// This is the engine's time, or for an event that has had to wait, the time at which it came.
    pub now: f64,
    /// How long after its key a note is due.
    pub latency: f64,
    /// This is the host's beat, while it plays.
    pub beat: Option<f64>,
    pub in_bar: Beat,
}

impl<'a> KeyboardContext<'a> {
    pub(super) fn track(&self, group: u8) -> Track<'a> {
        let words = ChannelWords::new(self.syllables, self.routing.section(group));
        Track { words, marks: &self.marks.0[usize::from(group)] }
    }
}
