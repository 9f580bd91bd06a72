//! The typed words of all sections, in each language that they are wanted in.

use std::sync::{Arc, OnceLock};

use cantoria_lyrics::Language;

use super::syllables::Syllables;

/// Words of a song's length are read ahead in every language, so that automating Language takes
/// effect on the sample, and in a bounce too. Longer ones would make typing and loading slow.
const READ_AHEAD_BYTES: usize = 2048;

/// What each section sings.
pub type SectionSyllables = [Arc<Syllables>; 4];

pub struct PronouncedText {
    shared: String,
    own: [Option<String>; 4],
    /// [`index_of`] gives a language's place here.
    readings: [OnceLock<SectionSyllables>; Language::ALL.len() + 1],
    /// These are sung in place of a reading that has yet to be made.
    first: SectionSyllables,
}

/// `None` stands for the language that is detected.
fn index_of(language: Option<Language>) -> usize {
    Language::ALL.iter().position(|&known| Some(known) == language).unwrap_or(Language::ALL.len())
}

impl PronouncedText {
    /// A section sings its `own` words if it has any, and otherwise the `shared` ones.
    pub fn read(shared: String, own: [Option<String>; 4], language: Option<Language>) -> Self {
        let mut words = Self {
            shared,
            own,
            readings: std::array::from_fn(|_| OnceLock::new()),
            first: SectionSyllables::default(),
        };
        words.first = words.read_in(language).clone();
        let own_bytes: usize = words.own.iter().flatten().map(String::len).sum();
        if words.shared.len() + own_bytes <= READ_AHEAD_BYTES {
            for language in Language::ALL.map(Some).into_iter().chain([None]) {
                words.read_in(language);
            }
        }
        words
    }

    /// This allocates, so the audio thread must not call it.
    pub fn read_in(&self, language: Option<Language>) -> &SectionSyllables {
        self.readings[index_of(language)].get_or_init(|| {
            let read = |text: &str| Arc::new(Syllables::read(text, language));
            let shared = read(&self.shared);
            self.own.each_ref().map(|own| own.as_deref().map_or_else(|| shared.clone(), read))
        })
    }

    pub fn is_read_in(&self, language: Option<Language>) -> bool {
        self.readings[index_of(language)].get().is_some()
    }

    /// This never waits, so the audio thread may call it.
    pub fn syllables(&self, language: Option<Language>) -> &SectionSyllables {
        self.readings[index_of(language)].get().unwrap_or(&self.first)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_words_are_read_only_in_the_languages_that_are_asked_for() {
        let (english, spanish) = (Some(Language::English), Some(Language::Spanish));
        let words =
            PronouncedText::read("tee ".repeat(READ_AHEAD_BYTES), Default::default(), english);
        let first = |language| words.syllables(language)[0].syllable(Default::default());
        assert!(!words.is_read_in(spanish) && first(spanish) == first(english));
        words.read_in(spanish);
        assert!(first(spanish) != first(english) && !words.is_read_in(None));
    }
}
