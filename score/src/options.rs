//! What a user can say in place of the reader's guesses.

use std::ops::RangeInclusive;

use cantoria_dsp::Section;
use cantoria_lyrics::ReadOptions;

/// A part is named by its own name, its track's name or its voice type, in any case.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The language and the corrected words.
    pub reading: ReadOptions,
    /// Sing only these, be they singers or instruments. Empty finds the choir.
    pub parts: Vec<String>,
    /// Sing this verse, counted from 1, every time through.
    pub verse: Option<usize>,
    pub sections: Vec<(String, Section)>,
    /// Words in place of the file's own.
    pub words: Vec<TypedWords>,
    /// Percent of the written tempo, above zero.
    pub tempo_percent: Option<f64>,
    pub transpose_semitones: i32,
    pub bars: Option<RangeInclusive<u32>>,
}

#[derive(Clone, Debug)]
pub struct TypedWords {
    /// `None` is every part that has no typed words of its own.
    pub part: Option<String>,
    pub text: String,
}
