//! Written syllables to sounds.

use cantoria_lyrics::{Language, NoteText, ReadOptions, Words, read_divided};

use super::member::Member;
use crate::encoding::printable;
use crate::parsed::score::{ParsedScore, WrittenNote};
use crate::score::Warning;

/// With this many words, the text is surer than a header that may be a default.
const SURE_WORDS: usize = 20;

/// The language of a header, unless it may be a program's default and the text is long.
pub fn declared_language(members: &[Member], parsed: &ParsedScore) -> Option<Language> {
    let words = |member: &Member| member.melody.syllables().filter(|(_, w)| w.ends_word).count();
    let is_long = members.iter().any(|member| words(member) > SURE_WORDS);
    parsed.language.filter(|&header| !header.is_default_in_files() || !is_long)
}

/// Gives an entry for each note.
pub fn words(notes: &[WrittenNote], reading: &ReadOptions, warnings: &mut Vec<Warning>) -> Words {
    let pieces: Vec<NoteText> = notes.iter().map(piece).collect();
    let mut words = read_divided(&pieces, reading);
    for warning in &words.warnings {
        let message = printable(&warning.message);
        if warnings.len() < 1000 && !warnings.iter().any(|known| known.message == message) {
            warnings.push(Warning { at: notes.get(warning.entry).map(|note| note.start), message });
        }
    }
    for (note, entry) in notes.iter().zip(&mut words.entries) {
        let settled = note.written().and_then(|written| written.lyric.as_deref().copied());
        entry.lyric = settled.unwrap_or(entry.lyric);
        entry.ends_word = piece(note).ends_word;
    }
    words
}

fn piece(note: &WrittenNote) -> NoteText<'_> {
    let written = note.written();
    NoteText {
        text: written.map_or("", |w| &w.text),
        ends_word: written.is_some_and(|w| w.ends_word),
    }
}
