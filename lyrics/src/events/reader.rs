//! Reads lyrics as they arrive, on the audio thread: it never allocates, locks or panics.

use std::ops::Deref;

use cantoria_dsp::{Lyric, Phoneme, Syllable};

use crate::detection::choice::Evidence;
use crate::events::convention::{Chunk, Convention, Step};
use crate::events::markup::Markup;
use crate::events::message::Message;
use crate::language::{Language, is_determiner};
use crate::syllables::division::{divide, elide, fit, syllables};
use crate::syllables::notation::Pronunciation;
use crate::text::alphabets::foreign_script;
use crate::word::sounds::{Sound, Sounds};
use crate::word::spelling::{Spelling, letter_count};

/// The share of the evidence for a language that outlasts each word.
const MEMORY: f32 = 0.9;

/// These two bound the time that one message can take. Both count letters.
const MOST_LETTERS: usize = 96;
const LONGEST_WORD: usize = 28;

/// What one message gives the coming notes, in order. A header or a comment gives nothing.
#[derive(Clone, Copy, Debug)]
pub struct MessageLyrics {
    lyrics: [Lyric; Self::CAPACITY],
    len: usize,
    /// So many letters were pronounced for it, which is a measure of the time that it took. A
    /// word's earlier syllables are pronounced again with each new one.
    pub letters_read: usize,
}

impl MessageLyrics {
    /// Syllables past this many in one message are dropped.
    pub const CAPACITY: usize = 16;

    fn push(&mut self, lyric: Lyric) {
        if let Some(slot) = self.lyrics.get_mut(self.len) {
            *slot = lyric;
            self.len += 1;
        }
    }
}

impl Default for MessageLyrics {
    fn default() -> Self {
        Self { lyrics: [Lyric::Hold; Self::CAPACITY], len: 0, letters_read: 0 }
    }
}

impl Deref for MessageLyrics {
    type Target = [Lyric];

    fn deref(&self) -> &[Lyric] {
        &self.lyrics[..self.len]
    }
}

/// Reads one part's messages, and remembers the word so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct EventReader {
    chosen: Option<Language>,
    /// The language that a tag or a karaoke header has named.
    tagged: Option<Language>,
    /// What the finished words so far say of the language.
    evidence: Evidence,
    markup: Markup,
    convention: Convention,
    word: Spelling,
    /// The first letter of the word whose sound has not been sung.
    unsung: usize,
    /// The sounds on the last note.
    note: Sounds,
}

impl EventReader {
    /// With no language, it detects one from the words as they come.
    pub fn new(language: Option<Language>) -> Self {
        Self { chosen: language, ..Self::default() }
    }

    /// A change of language also ends the effect of any tag.
    pub fn set_language(&mut self, language: Option<Language>) {
        if language != self.chosen {
            (self.chosen, self.tagged) = (language, None);
        }
    }

    /// Forgets the word so far, as after a jump of the transport.
    pub fn reset(&mut self) {
        self.end_word();
    }

    pub fn read(&mut self, message: &Message) -> MessageLyrics {
        let mut lyrics = MessageLyrics::default();
        let (mut convention, mut letters) = (self.convention, 0);
        let message = message.stripped(&mut self.markup);
        convention.read(&message, |step| match step {
            Step::Tag(language) => self.tagged = Some(language),
            Step::Header(language) => self.tagged = self.chosen.or(Some(language)),
            Step::Hold => lyrics.push(Lyric::Hold),
            Step::EndWord => self.end_word(),
            Step::Sing(_) if lyrics.len == MessageLyrics::CAPACITY || letters > MOST_LETTERS => {}
            Step::Sing(chunk) => {
                letters += chunk.text.len();
                self.sing(&chunk, &mut lyrics)
            }
        });
        self.convention = convention;
        lyrics
    }

    fn language(&self) -> Language {
        let detected = || self.evidence.then(Evidence::of(&self.word), 1.0).best();
        self.tagged.or(self.chosen).unwrap_or_else(detected)
    }

    fn end_word(&mut self) {
        if self.word.len() == 0 {
            return self.word = Spelling::default();
        }
        if self.tagged.or(self.chosen).is_none() {
            self.word.unfinished = false;
            self.evidence = self.evidence.then(Evidence::of(&self.word), MEMORY);
        }
        let is_determiner = is_determiner(&self.word);
        (self.word, self.unsung) = (Spelling::default(), 0);
        self.word.after_determiner = is_determiner;
    }

    fn sing(&mut self, chunk: &Chunk, lyrics: &mut MessageLyrics) {
        if self.word.len() + letter_count(chunk.text) > LONGEST_WORD {
            self.end_word();
        }

        let start = self.word.len();
        self.word.push_syllable(chunk.text);
        self.word.unfinished = chunk.unfinished;
        lyrics.letters_read += self.word.len();
        let language = self.language();
        let given = chunk.given.and_then(|text| Pronunciation::parse(text, language));
        let whole_word = start == 0 && !chunk.divided;

        let mut sounds = match given {
            Some(given) if given.is_one_note() && !chunk.tied => {
                (self.note, self.unsung) = (given.sounds, self.word.len());
                return lyrics.push(given.lyric(language));
            }
            Some(given) => given.sounds,
            None if self.word.len() == start || foreign_script(chunk.text).is_some() => {
                return lyrics.push(Lyric::Sing(Syllable::AH));
            }
            None if whole_word && !chunk.unfinished => {
                self.unsung = self.word.len();
                let mut undivided = self.word;
                undivided.cuts = Default::default();
                language.pronounce(&undivided)
            }
            None => self.new_sounds(start, chunk.divided, language),
        };
        if given.is_some() || !chunk.divided {
            divide(&mut sounds, &Spelling::default(), language);
        } else {
            sounds.iter_mut().for_each(|sound| sound.opens = false);
        }
        for (index, syllable) in syllables(&sounds).enumerate() {
            if index == 0 && chunk.tied && lyrics.last().is_some_and(|last| *last != Lyric::Hold) {
                elide(&mut self.note, syllable);
                lyrics.len -= 1;
            } else {
                self.note = syllable.into();
            }
            lyrics.push(Lyric::Sing(self.note.syllable(language.diction())));
        }
        if sounds.is_empty() {
            lyrics.push(Lyric::Hold);
        }
    }

    /// The sounds that the letters from `start` add to the word so far.
    fn new_sounds(&mut self, start: usize, one_note: bool, language: Language) -> Sounds {
        let word = self.word;
        let mut all = language.pronounce(&word);
        let has_nucleus = all.iter().any(|sound| sound.held && sound.at() >= start);
        let is_hum = start == 0 && !has_nucleus;
        if !is_hum && (one_note || !has_nucleus) {
            fit(&mut all, &word, start..Spelling::CAPACITY, language);
        }
        let waiting = language.record().syllables.waiting_letters;
        let waits = word.unfinished && word.is_one_of(word.len() - 1, waiting);
        let (from, to) = (self.unsung, word.len() - usize::from(waits));
        self.unsung = to;

        let mut sounds = Sounds::default();
        // A sound spelt across the cut, as in "per-ro", may not be the one that was sung.
        let straddles = !word.is_vowel(from) && all.iter().all(|sound| sound.at() != from);
        let sung: Option<Phoneme> = self.note.last().map(|sound| sound.phoneme);
        let missed = |sound: &&Sound| !sound.phoneme.is_vowel() && Some(sound.phoneme) != sung;
        let across = all.iter().rfind(|sound| sound.at() < from).filter(missed);
        across.filter(|_| straddles).into_iter().for_each(|&sound| sounds.push(sound));
        all.iter().filter(|sound| (from..to).contains(&sound.at())).for_each(|&s| sounds.push(s));
        sounds
    }
}
