//! Pronounces a draft word by word, and sets its syllables to notes.

use std::{
    collections::{HashMap, HashSet},
    ops::Range,
};

use cantoria_dsp::{Lyric, Phoneme};

use crate::{
    Correction, Entry, Language, Piece, Warning, Words,
    correction::lay_over,
    division::{divide, elide, syllables},
    draft::{Draft, Fragment},
    english,
    hyphenation::hyphenate,
    notation::Pronunciation,
    plan::Plan,
    script::{foreign_script, syllable_starts},
    sounds::{Sound, Sounds},
    spelling::{Spelling, is_apostrophe, letter_count},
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

/// A syllable on its way to a note.
struct Sung {
    /// Its bytes in its fragment's text.
    text: Range<usize>,
    sounds: Pronunciation,
}

impl Sung {
    fn new(text: Range<usize>, sounds: &[Sound]) -> Self {
        Self { text, sounds: Pronunciation { sounds: sounds.into(), ..Pronunciation::default() } }
    }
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

    /// The syllables of each fragment: one, unless it is a whole word with no hyphens.
    fn pronounce(&mut self, parts: &[&Fragment], language: Language) -> Vec<Vec<Sung>> {
        let Some(last) = parts.last() else { return Vec::new() };
        let undivided = parts.len() == 1 && !last.divided;
        let mut word = if undivided { Spelling::of(last.text) } else { Spelling::default() };
        let is_readable =
            |part: &Fragment| letter_count(part.text) > 0 && foreign_script(part.text).is_none();
        for part in parts.iter().filter(|part| !undivided && is_readable(part)) {
            word.push_syllable(part.text);
        }
        let is_determiner = english::is_determiner(&word);
        word.after_determiner = std::mem::replace(&mut self.after_determiner, is_determiner);
        if letter_count(last.text) > Spelling::CAPACITY {
            let most = Spelling::CAPACITY;
            self.warn(format!("only the first {most} letters of a word are sung"), last);
        }

        // Phonemes for several syllables after a word's end are for the whole word.
        let alone = parts.iter().filter(|part| part.given.is_some()).count() == 1;
        let whole = last.given.and_then(Pronunciation::parse).filter(|given| {
            !given.is_one_note() && (undivided || alone && parts.len() > 1 && is_readable(last))
        });
        let corrected = || self.corrections.get(&word.key()).map(|found| found.sounds(language));
        let mut sounds = match whole.map(|given| given.sounds).or_else(corrected) {
            Some(given) => lay_over(given, &word, language),
            None => language.pronounce(&word),
        };
        divide(&mut sounds, &word, language);

        if undivided && (whole.is_some() || last.given.is_none() && is_readable(last)) {
            let written = hyphenate(last.text, &word, &sounds, language).into_iter();
            return vec![
                written
                    .zip(syllables(&sounds).chain([&[][..]]))
                    .map(|(text, sounds)| Sung::new(text, sounds))
                    .collect(),
            ];
        }
        let mut divided = syllables(&sounds);
        let mut sung = Vec::new();
        for part in parts {
            let all = 0..part.text.len();
            let usual = is_readable(part).then(|| divided.next().unwrap_or_default());
            let given = part.given.and_then(Pronunciation::parse).filter(|_| whole.is_none());
            sung.push(match (given, usual) {
                (Some(sounds), _) => vec![Sung { text: all, sounds }],
                (None, Some(usual)) => vec![Sung::new(all, usual)],
                (None, None) => self.ah(part, undivided),
            });
        }
        sung
    }

    fn ah(&mut self, part: &Fragment, undivided: bool) -> Vec<Sung> {
        let what = foreign_script(part.text).map_or("these letters".to_owned(), |name| {
            format!("the {} script", name.replace('_', " "))
        });
        self.warn(format!("words in {what} are sung as \"ah\"; write them in Latin letters"), part);
        let mut cuts = if undivided { syllable_starts(part.text) } else { Vec::new() };
        cuts.insert(0, 0);
        cuts.push(part.text.len());
        cuts.windows(2)
            .map(|pair| Sung::new(pair[0]..pair[1], &[Sound::new(Phoneme::A, 0)]))
            .collect()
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
