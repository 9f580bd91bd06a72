//! A text that has been read: one entry a note.

use std::{
    fmt::{self, Write},
    ops::Range,
};

use cantoria_dsp::Lyric;

use crate::language::Language;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Words {
    pub entries: Vec<Entry>,
    pub warnings: Vec<Warning>,
    /// The bytes of a typed text that are not sung: labels, chords and remarks, in order.
    pub unsung: Vec<Range<usize>>,
    /// The language of the piece, or of most of the notes if it has tags.
    pub language: Language,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// The syllable as written, with its punctuation and without brackets. It is empty on a hold,
    /// and `‿` joins two words on one note.
    pub text: String,
    pub lyric: Lyric,
    /// A hold repeats this from the syllable that it holds.
    pub ends_word: bool,
    pub language: Language,
    /// Its bytes in the typed text, or in its own piece of a score's words. All the syllables of
    /// a number or an abbreviation have the bytes of the whole.
    pub span: Range<usize>,
    /// Its line of the typed text, from 0.
    pub row: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub message: String,
    /// The index of the entry at or after it, which may be one past the last.
    pub entry: usize,
    pub span: Range<usize>,
    pub row: usize,
    /// It only names what was taken for a label or a chord, and need not be a fault.
    pub is_notice: bool,
}

impl Words {
    /// One line of IPA, with a space between words and a full stop between syllables.
    pub fn ipa(&self) -> String {
        let mut line = String::new();
        for entry in &self.entries {
            let _ = match entry.lyric {
                Lyric::Sing(syllable) => write!(line, "{syllable}"),
                Lyric::Exact(sound) => write!(line, "{sound}"),
                Lyric::Hold => continue,
            };
            line.push(if entry.ends_word { ' ' } else { '.' });
        }
        line.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
