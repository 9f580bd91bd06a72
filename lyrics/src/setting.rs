//! Pronounces a draft word by word, and sets its syllables to notes.

mod word;

use std::collections::{HashMap, HashSet};

use cantoria_dsp::{Lyric, Phoneme};

use self::word::Sung;
use crate::{
    Correction, Entry, Language, Piece, Warning, Words,
    division::elide,
    draft::{Draft, Fragment},
    english,
    plan::Plan,
    sounds::Sounds,
    spelling::{Spelling, is_apostrophe},
};

/// The choices that hold for a whole text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reading {
    /// The language up to the first tag. With none, it is detected.
    pub language: Option<Language>,
    /// These outrank corrections in the text.
    pub corrections: Vec<Correction>,
}

impl From<Option<Language>> for Reading {
    fn from(language: Option<Language>) -> Self {
        Self { language, corrections: Vec::new() }
    }
}

impl From<Language> for Reading {
    fn from(language: Language) -> Self {
        Some(language).into()
    }
}

/// Reads typed words. A text with no words has no entries.
pub fn read(text: &str, reading: &Reading) -> Words {
    set(&Draft::typed(text), reading)
}

/// Reads the words of a score, and gives exactly one entry for each piece.
pub fn read_divided(pieces: &[Piece], reading: &Reading) -> Words {
    set(&Draft::divided(pieces), reading)
}

/// A word's written syllables, which together make up the word. There is always at least one.
pub fn split_word(word: &str, language: Language) -> Vec<&str> {
    let entries = read(word, &language.into()).entries;
    let mut cuts: Vec<usize> = entries.iter().skip(1).map(|entry| entry.span.start).collect();
    cuts.insert(0, 0);
    cuts.push(word.len());
    cuts.dedup();
    let parts: Vec<&str> = cuts.windows(2).map(|pair| &word[pair[0]..pair[1]]).collect();
    if parts.is_empty() { vec![word] } else { parts }
}

struct Setter<'a> {
    corrections: HashMap<(Vec<u8>, Vec<u8>), &'a Correction>,
    words: Words,
    /// The sounds on the last entry's note.
    note: Sounds,
    /// The last word had no vowel of its own and waits for the next, as in "l' amor".
    leaning: bool,
    after_determiner: bool,
    /// The entry of an English "the" that waits to see whether a vowel follows.
    article: Option<usize>,
    said: HashSet<String>,
}

fn set(draft: &Draft, reading: &Reading) -> Words {
    let corrections = draft.corrections.iter().chain(&reading.corrections);
    let mut setter = Setter {
        corrections: corrections.map(|correction| (correction.word().key(), correction)).collect(),
        words: Words::default(),
        note: Sounds::default(),
        leaning: false,
        after_determiner: false,
        article: None,
        said: HashSet::new(),
    };
    let plan = Plan::of(&draft.fragments, reading.language);
    let mut entry_of_fragment = Vec::with_capacity(draft.fragments.len());
    for &(word, language) in &plan.words {
        setter.word(word, language, &mut entry_of_fragment);
    }
    let mut words = setter.words;
    for warning in draft.warnings.iter().chain(&plan.warning) {
        let entry = entry_of_fragment.get(warning.entry).copied().unwrap_or(words.entries.len());
        words.warnings.push(Warning { entry, ..warning.clone() });
    }
    words.warnings.sort_by_key(|warning| warning.entry);
    let notes = |one: Language| words.entries.iter().filter(|entry| entry.language == one).count();
    let most = Language::ALL.into_iter().chain([plan.main]).max_by_key(|&one| notes(one));
    words.language = most.unwrap_or(plan.main);
    words
}

impl Setter<'_> {
    fn word(&mut self, word: &[Fragment], language: Language, entry_of: &mut Vec<usize>) {
        let parts: Vec<&Fragment> = word.iter().filter(|part| !part.is_hold()).collect();
        let typed = parts.iter().all(|part| !part.scored && part.given.is_none());
        if typed
            && language == Language::English
            && english::is_compound(parts.iter().map(|part| part.text))
        {
            for part in word {
                self.word(
                    &[Fragment { divided: false, continues: false, ..part.clone() }],
                    language,
                    entry_of,
                );
            }
            return;
        }
        let mut sung = self.pronounce(&parts, language).into_iter();
        for fragment in word {
            entry_of.push(self.words.entries.len());
            if fragment.is_hold() {
                self.hold(fragment, language);
                continue;
            }
            let own = sung.next().unwrap_or_default();
            for (index, syllable) in own.iter().enumerate() {
                let ends_word = sung.len() == 0 && index + 1 == own.len();
                self.sing(fragment, syllable, index == 0, ends_word, language);
            }
        }
    }

    fn sing(
        &mut self,
        part: &Fragment,
        sung: &Sung,
        first: bool,
        ends_word: bool,
        language: Language,
    ) {
        let text = &part.text[sung.text.clone()];
        let end = if sung.text.end == part.text.len() {
            part.span.end
        } else {
            part.span.start + sung.text.end
        };
        let mut span = part.span.start + sung.text.start..end;
        let mut text = text.to_owned();

        let mute =
            !part.divided && part.given.is_none() && sung.sounds.sounds.syllable_count() == 0;
        let leans_back = mute && text.starts_with(is_apostrophe);
        let leant_on = std::mem::replace(&mut self.leaning, mute && text.ends_with(is_apostrophe));
        let shares = first && (part.tied || leant_on || leans_back);
        let mut sounds = sung.sounds;
        if let Some(article) = self.article.take().filter(|_| sounds.sounds.is_vowel(0)) {
            self.words.entries[article].lyric = Lyric::Sing(english::linked_article());
            self.note.last_mut().into_iter().for_each(|sound| sound.phoneme = Phoneme::I);
        }
        let spelling = Spelling::of(&text);
        let is_article = language == Language::English
            && spelling.is_in("the")
            && !shares
            && !part.continues
            && ends_word
            && part.given.is_none()
            && !self.corrections.contains_key(&spelling.key());
        self.article = is_article.then_some(self.words.entries.len());
        if let Some(last) = self.words.entries.pop_if(|last| shares && last.lyric != Lyric::Hold) {
            elide(&mut self.note, &sung.sounds.sounds);
            (sounds.sounds, sounds.exact) = (self.note, false);
            text = if text.len() + last.text.len() < 256 {
                format!("{}‿{text}", last.text)
            } else {
                last.text
            };
            span.start = last.span.start;
        }
        self.note = sounds.sounds;
        let lyric = sounds.lyric(language);
        self.words.entries.push(Entry { text, lyric, ends_word, language, span, row: part.row });
    }

    fn hold(&mut self, part: &Fragment, language: Language) {
        self.words.entries.push(Entry {
            text: String::new(),
            lyric: Lyric::Hold,
            ends_word: self.words.entries.last().is_none_or(|last| last.ends_word),
            language,
            span: part.span.clone(),
            row: part.row,
        });
    }

    /// Says each thing once.
    fn warn(&mut self, message: String, part: &Fragment) {
        if self.said.insert(message.clone()) {
            let (entry, span) = (self.words.entries.len(), part.span.clone());
            self.words.warnings.push(Warning { message, entry, span, row: part.row });
        }
    }
}
