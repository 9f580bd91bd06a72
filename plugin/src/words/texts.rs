//! The typed words of all sections, in each language that they are wanted in.

use std::sync::{Arc, OnceLock};

use cantoria_dsp::Section;
use cantoria_lyrics::Language;

use super::verse::Verse;
use crate::state::Document;

/// Words of a song's length are read ahead in every language, so that automating Language takes
/// effect on the sample, and in a bounce too. Longer ones would make typing and loading slow.
const READ_AHEAD_BYTES: usize = 2048;

/// What each section sings.
pub type Verses = [Arc<Verse>; 4];

pub struct Texts {
    shared: String,
    own: [Option<String>; 4],
    /// By [`slot`].
    readings: [OnceLock<Verses>; Language::ALL.len() + 1],
    /// Sung in place of a reading that has yet to be made.
    first: Verses,
}

/// `None` is to detect the language.
fn slot(language: Option<Language>) -> usize {
    language.map_or(0, |language| language as usize + 1)
}

impl Texts {
    pub fn read(document: &Document, language: Option<Language>) -> Self {
        let mut texts = Self {
            shared: document.words.clone(),
            own: Section::ALL.map(|section| document.section_words.get(section.name()).cloned()),
            readings: Default::default(),
            first: Verses::default(),
        };
        texts.first = texts.read_in(language).clone();
        let own_bytes: usize = texts.own.iter().flatten().map(String::len).sum();
        if texts.shared.len() + own_bytes <= READ_AHEAD_BYTES {
            for language in Language::ALL.map(Some).into_iter().chain([None]) {
                texts.read_in(language);
            }
        }
        texts
    }

    /// Not for the audio thread.
    pub fn read_in(&self, language: Option<Language>) -> &Verses {
        self.readings[slot(language)].get_or_init(|| {
            let read = |text: &str| Arc::new(Verse::read(text, language));
            let shared = read(&self.shared);
            self.own.each_ref().map(|own| own.as_deref().map_or_else(|| shared.clone(), read))
        })
    }

    pub fn is_read_in(&self, language: Option<Language>) -> bool {
        self.readings[slot(language)].get().is_some()
    }

    /// It never waits.
    pub fn verses(&self, language: Option<Language>) -> &Verses {
        self.readings[slot(language)].get().unwrap_or(&self.first)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_words_are_read_only_in_the_languages_that_are_asked_for() {
        let document = Document { words: "tee ".repeat(READ_AHEAD_BYTES), ..Document::default() };
        let (english, spanish) = (Some(Language::English), Some(Language::Spanish));
        let texts = Texts::read(&document, english);
        let first = |language| texts.verses(language)[0].syllable(Default::default());
        assert!(!texts.is_read_in(spanish) && first(spanish) == first(english));
        texts.read_in(spanish);
        assert!(first(spanish) != first(english) && !texts.is_read_in(None));
    }
}
