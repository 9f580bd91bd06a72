//! Written syllables to sounds, in the language that the parts have in common.

use std::collections::{BTreeMap, HashSet};

use cantoria_lyrics::{Language, NoteText, ReadOptions, Words, detect, read_accented};

use super::member::Member;
use crate::encoding::printable;
use crate::parsed::score::{ParsedScore, WrittenNote, WrittenSyllable};
use crate::score::Warning;
use crate::timeline::{Timeline, beats};

/// With this many words, the text is surer than a header that may be a default.
const SURE_WORDS: usize = 20;
/// Some programs mark every lyric as English, so that counts only for this few words.
const FEW_WORDS: usize = 3;
/// How many syllables show how varied a text is, and which language it has.
const SAMPLE: usize = 2000;

fn text(member: &Member) -> String {
    let syllables = member.melody.syllables().take(SAMPLE).map(|(_, written)| written);
    syllables.flat_map(WrittenSyllable::running).collect()
}

/// How many different words a member has. A descant on "Alleluia" says little of the language.
pub fn variety(member: &Member) -> usize {
    text(member).to_lowercase().split_whitespace().collect::<HashSet<_>>().len()
}

/// The language that the file states, unless it may be a program's default and the text is long
/// enough to tell. An accent that it states is kept, since no text shows one.
pub fn declared_language(members: &[Member], parsed: &ParsedScore) -> Option<Language> {
    let count = |member: &Member| member.melody.syllables().filter(|(_, w)| w.ends_word).count();
    let stated = parsed.language.or(parsed.language_hint)?;
    let longest = members.iter().max_by_key(|member| count(member))?;
    let is_sure = match (parsed.language.is_some(), stated.is_default_in_files()) {
        (true, false) => true,
        (false, true) => count(longest) <= FEW_WORDS,
        _ => count(longest) <= SURE_WORDS,
    };
    let is_accent = |found: Language| found != stated && found.code() == &stated.code()[..2];
    (is_sure || detect(&text(longest)).is_some_and(is_accent)).then_some(stated)
}

/// Pronounces the members one after another, beginning with the most varied text.
pub struct Pronouncer {
    reading: ReadOptions,
    /// The language of the first member, and whether it has passages in another.
    found: Option<(Language, bool)>,
}

impl Pronouncer {
    pub fn new(reading: ReadOptions) -> Self {
        Self { reading, found: None }
    }

    /// Gives an entry for each note.
    pub fn words(
        &mut self,
        member: &Member,
        timeline: &Timeline,
        warnings: &mut Vec<Warning>,
    ) -> Words {
        let notes = &member.melody.notes;
        let pieces: Vec<NoteText> = notes.iter().map(piece).collect();
        let accents = accents(notes, timeline);
        let read = |language: Option<Language>| {
            let language = self.reading.language.or(language);
            let words =
                read_accented(&pieces, &accents, &ReadOptions { language, ..self.reading.clone() });
            Words { language: main_language(&words), ..words }
        };
        let mut words = match self.found {
            None => read(None),
            Some((language, false)) => read(Some(language)),
            Some((language, true)) => Some(read(None))
                .filter(|own| own.language == language || variety(member) > SURE_WORDS)
                .unwrap_or_else(|| read(Some(language))),
        };
        let is_mixed = words.entries.iter().any(|entry| entry.language != words.language);
        self.found.get_or_insert((words.language, is_mixed));
        for warning in &words.warnings {
            let message = printable(&warning.message);
            if warnings.len() < 1000 && !warnings.iter().any(|known| known.message == message) {
                let at = notes.get(warning.entry).map(|note| note.start);
                warnings.push(Warning { at, message });
            }
        }
        for (note, entry) in notes.iter().zip(&mut words.entries) {
            let settled = note.written().and_then(|written| written.lyric.as_deref().copied());
            entry.lyric = settled.unwrap_or(entry.lyric);
            entry.ends_word = note.written().is_some_and(|written| written.ends_word);
        }
        words
    }
}

/// The language with the most different syllables, so that a long "la la la" does not decide.
pub fn main_language(words: &Words) -> Language {
    let mut syllables: BTreeMap<&str, (Language, HashSet<&str>)> = BTreeMap::new();
    for entry in words.entries.iter().filter(|entry| !entry.text.is_empty()) {
        let own =
            syllables.entry(entry.language.code()).or_insert((entry.language, HashSet::new()));
        own.1.insert(&entry.text);
    }
    let most =
        syllables.values().max_by_key(|(language, own)| (own.len(), *language == words.language));
    most.map_or(words.language, |&(language, _)| language)
}

/// How strongly the music accents each syllable, by its place in the bar and its length.
fn accents(notes: &[WrittenNote], timeline: &Timeline) -> Vec<f32> {
    let accent = |melisma: &[WrittenNote]| {
        let (start, bar) = (melisma[0].start, timeline.bar_at(melisma[0].start));
        let on_beat = (bar.start + bar.length - start) % bar.pulse() == 0;
        let place = timeline.beat_at(start).strength.max(0.5 * f32::from(on_beat));
        let length: f64 = melisma.iter().map(|note| beats(note.end - note.start)).sum();
        std::iter::repeat_n(place + length.ln() as f32, melisma.len())
    };
    notes.chunk_by(|_, next| next.written().is_none()).flat_map(accent).collect()
}

fn piece(note: &WrittenNote) -> NoteText<'_> {
    let written = note.written();
    NoteText {
        text: written.map_or("", |w| &w.text),
        ends_word: written.is_some_and(|w| w.ends_word),
    }
}
