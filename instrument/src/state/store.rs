//! Holds the saved state off the audio thread, and hands that thread what it needs of it.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use cantoria_dsp::{Section, VoiceError};
use cantoria_score::Error;
use crossbeam_utils::atomic::AtomicCell;
use parking_lot::Mutex;
use rtrb::{Consumer, Producer, RingBuffer};

use super::content::LoadedContent;
use super::document::{Document, SavedScore, SavedVoice};
use super::score::LoadedScore;
use super::voice::LoadedVoice;
use crate::keyboard::{StyleKeys, Switch};
use crate::params::{Mappings, Param, Settings};
use crate::track;
use crate::words::WantedParts;

/// The mailbox holds only the newest content, so that it cannot fill up while the host is not
/// processing.
type Mailbox = AtomicCell<Option<Box<LoadedContent>>>;
const _: () = assert!(Mailbox::is_lock_free());

/// Wherever a method takes `host`, that is the parameters as the host holds them.
pub struct StateStore {
    stored: Mutex<Stored>,
    mailbox: Arc<Mailbox>,
    has_score: AtomicBool,
}

struct Stored {
    /// The document lacks its marks and pins, which the audio thread changes in the content.
    document: Document,
    content: LoadedContent,
    /// The host gives this name to the plugin's track. It is not saved.
    track_name: String,
    returned: Option<Consumer<Box<LoadedContent>>>,
}

impl Stored {
    fn for_audio(&self) -> Box<LoadedContent> {
        let chosen = self.document.score.as_ref().and_then(|saved| saved.words_part.as_deref());
        let wanted =
            |loaded: &LoadedScore| WantedParts::new(&loaded.score, chosen, &self.track_name);
        let wanted_parts = self.content.score.as_deref().map(wanted).unwrap_or_default();
        Box::new(LoadedContent { wanted_parts, ..self.content.clone() })
    }
}

/// This is the audio thread's end of the store. It never locks, and never drops content.
pub struct AudioHandle {
    pub content: Box<LoadedContent>,
    mailbox: Arc<Mailbox>,
    returns: Producer<Box<LoadedContent>>,
}

impl Default for StateStore {
    fn default() -> Self {
        let document = Document::default();
        let content = LoadedContent::read(&document, &Settings::default())
            .expect("it has no score and no voice");
        Self {
            stored: Mutex::new(Stored {
                document,
                content,
                track_name: String::new(),
                returned: None,
            }),
            mailbox: Arc::default(),
            has_score: false.into(),
        }
    }
}

impl StateStore {
    pub fn document(&self) -> Document {
        let stored = self.stored.lock();
        let mut document = stored.document.clone();
        for (channel, marks) in (0..).zip(&stored.content.marks.0) {
            let (marks, pins) = track::save(&marks.snapshot());
            document.marks.extend((!marks.is_empty()).then_some((channel, marks)));
            document.pins.extend((!pins.is_empty()).then_some((channel, pins)));
        }
        document
    }

    pub fn open(&self, mut document: Document, content: LoadedContent) {
        document.marks.clear();
        document.pins.clear();
        let mut stored = self.stored.lock();
        (stored.document, stored.content) = (document, content);
        self.send(&mut stored);
    }

    pub fn read<T>(&self, read: impl FnOnce(&Document, &LoadedContent) -> T) -> T {
        let stored = self.stored.lock();
        read(&stored.document, &stored.content)
    }

    /// Changes the document and the content together, and hands the content over.
    pub(super) fn change(&self, change: impl FnOnce(&mut Document, &mut LoadedContent)) {
        let stored = &mut *self.stored.lock();
        change(&mut stored.document, &mut stored.content);
        self.send(stored);
    }

    pub fn set_track_name(&self, name: &str) {
        let mut stored = self.stored.lock();
        name.clone_into(&mut stored.track_name);
        self.send(&mut stored);
    }

    pub fn set_pedals(&self, pedals: BTreeMap<u8, Switch>) {
        self.change(|document, content| {
            (document.pedals, content.pedals) = (pedals.clone(), pedals)
        });
    }

    pub fn set_style_keys(&self, keys: Option<StyleKeys>) {
        self.change(|document, content| (document.style_keys, content.style_keys) = (keys, keys));
    }

    pub fn set_mappings(&self, mappings: Mappings) {
        self.change(|document, content| {
            (document.controllers, content.mappings) = (mappings.clone(), mappings)
        });
    }

    /// Gives the settings that are sung: the host's, with the choices that are saved by name.
    pub fn settings(&self, host: &Settings) -> Settings {
        self.read(|_, content| content.choices.apply(host))
    }

    /// Takes a value that the user has picked, and gives the one to set the host's parameter to.
    pub fn choose(&self, param: Param, value: f32) -> f32 {
        let mut stored = self.stored.lock();
        let before = stored.content.choices;
        let for_host = stored.content.choices.choose(param, value);
        if stored.content.choices != before {
            stored.document.choices = stored.content.choices.names();
            self.send(&mut stored);
        }
        for_host
    }

    /// Replaces the words, and keeps the marks and the score. A wordless score takes them.
    pub fn set_words(&self, words: String, own: &BTreeMap<Section, String>, host: &Settings) {
        let section_words =
            own.iter().map(|(section, text)| (section.name().to_owned(), text.clone())).collect();
        let written = Document { words, section_words, ..Document::default() };
        let words = Arc::new(written.typed_words(self.settings(host).language()));
        self.change(|document, content| {
            (document.words, document.section_words) = (written.words, written.section_words);
            content.replace_words(words, host);
        });
        self.reread_score(host, |loaded| loaded.is_wordless);
    }

    /// Replaces only the score, and on failure nothing. It reads without the lock.
    pub fn set_score(&self, saved: Option<SavedScore>, host: &Settings) -> Result<(), Error> {
        let language = self.settings(host).language();
        let typed = self.read(|document, _| document.words_for_score());
        let loaded =
            saved.as_ref().map(|saved| LoadedScore::read(saved, &typed, language)).transpose()?;
        let mut stored = self.stored.lock();
        (stored.document.score, stored.content.score) = (saved, loaded.map(Arc::new));
        self.send(&mut stored);
        Ok(())
    }

    /// Replaces only the voice, and on failure nothing. It reads without the lock.
    pub fn set_voice(&self, saved: Option<SavedVoice>) -> Result<(), VoiceError> {
        let voice = saved.as_ref().map(|saved| LoadedVoice::read(&saved.bytes)).transpose()?;
        let mut stored = self.stored.lock();
        (stored.document.voice, stored.content.voice) = (saved, voice);
        self.send(&mut stored);
        Ok(())
    }

    /// Reads the words and the score in the language that is set, if they have not been. It says
    /// whether the score is new.
    pub fn follow_language(&self, host: &Settings) -> bool {
        let language = self.settings(host).language();
        self.read(|_, content| content.words.clone()).read_in(language);
        self.reread_score(host, |loaded| loaded.language != language)
    }

    /// Reads the score again if it is stale, and says whether it did.
    fn reread_score(&self, host: &Settings, is_stale: impl Fn(&LoadedScore) -> bool) -> bool {
        let language = self.settings(host).language();
        let (stale, typed) = self.read(|document, content| {
            let is_stale = content.score.as_deref().is_some_and(is_stale);
            (document.score.clone().filter(|_| is_stale), document.words_for_score())
        });
        let Some(Ok(mut loaded)) =
            stale.as_ref().map(|saved| LoadedScore::read(saved, &typed, language))
        else {
            return false;
        };
        let mut stored = self.stored.lock();
        // Another score may have been opened meanwhile.
        let is_same = stored.document.score == stale;
        if is_same {
            // Naming the language that was detected anyway must not interrupt the singing.
            if let Some(old) = stored.content.score.as_ref().filter(|old| old.song == loaded.song) {
                loaded.song = old.song.clone();
            }
            stored.content.score = Some(Arc::new(loaded));
            self.send(&mut stored);
        }
        is_same
    }

    /// This takes no lock.
    pub(crate) fn has_score(&self) -> bool {
        self.has_score.load(Relaxed)
    }

    /// Gives the audio thread its end, which takes the place of any earlier one.
    pub(crate) fn connect(&self) -> AudioHandle {
        // Each sending empties the queue and causes at most one return, so it cannot fill.
        let (returns, returned) = RingBuffer::new(4);
        let mut stored = self.stored.lock();
        stored.returned = Some(returned);
        self.mailbox.store(None);
        AudioHandle { content: stored.for_audio(), mailbox: self.mailbox.clone(), returns }
    }

    fn send(&self, stored: &mut Stored) {
        while stored.returned.as_mut().is_some_and(|returned| returned.pop().is_ok()) {}
        self.has_score.store(stored.content.score.is_some(), Relaxed);
        self.mailbox.store(Some(stored.for_audio()));
    }
}

impl AudioHandle {
    /// Takes newer content if there is any, and shows `changed` the old and the new.
    pub fn renew(&mut self, changed: impl FnOnce(&LoadedContent, &LoadedContent)) {
        if !self.returns.is_full()
            && let Some(new) = self.mailbox.take()
        {
            changed(&self.content, &new);
            let _ = self.returns.push(std::mem::replace(&mut self.content, new));
        }
    }
}
