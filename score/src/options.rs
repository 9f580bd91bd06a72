//! What a user can say in place of the reader's guesses.

use std::ops::RangeInclusive;
use std::str::FromStr;

use cantoria_dsp::Section;
use cantoria_lyrics::ReadOptions;

/// The most verses that a list may name.
const MOST_LISTED: usize = 99;

/// A part is named by its own name, its track's name or its voice type, in any case.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The language and the corrected words.
    pub reading: ReadOptions,
    /// Sing only these, be they singers or instruments. Empty finds the choir.
    pub parts: Vec<String>,
    /// These parts have one singer each, as have those that the score calls solos.
    pub soloists: Vec<String>,
    pub verses: Verses,
    pub sections: Vec<(String, Section)>,
    /// Words in place of the file's own.
    pub words: Vec<TypedWords>,
    /// The opening tempo, above zero, in the beats of the opening meter.
    pub bpm: Option<f64>,
    /// Percent of the written tempo or of `bpm`, above zero.
    pub tempo_percent: Option<f64>,
    /// A score with no tempo has 100 quarter notes a minute whatever its meter, as it had in the
    /// projects of state formats 1 and 2.
    pub fixed_default_tempo: bool,
    pub transpose_semitones: i32,
    pub bars: Option<RangeInclusive<u32>>,
}

#[derive(Clone, Debug)]
pub struct TypedWords {
    /// `None` is every part that has no typed words of its own.
    pub part: Option<String>,
    pub text: String,
}

/// Which verses are sung. They are counted from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Verses {
    /// The piece is sung once, with the next verse each time through a repeat.
    #[default]
    AsWritten,
    /// The piece is sung as often as its verses need.
    All,
    /// The piece is sung once, with this verse every time through.
    One(usize),
    /// These verses are sung in this order.
    Listed(Vec<usize>),
}

impl Verses {
    /// The verse, if just one is asked for.
    pub fn only(&self) -> Option<usize> {
        if let Self::One(verse) = *self { Some(verse) } else { None }
    }

    /// The highest verse that is asked for by number.
    pub fn highest(&self) -> Option<usize> {
        if let Self::Listed(list) = self { list.iter().copied().max() } else { self.only() }
    }
}

impl From<Option<usize>> for Verses {
    fn from(verse: Option<usize>) -> Self {
        verse.map_or(Self::AsWritten, Self::One)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("write a verse from 1, all, or up to {MOST_LISTED} verses as in 1,3 or 2-4")]
pub struct VersesError;

impl FromStr for Verses {
    type Err = VersesError;

    fn from_str(text: &str) -> Result<Self, VersesError> {
        if text.trim().eq_ignore_ascii_case("all") {
            return Ok(Self::All);
        }
        let number = |text: &str| text.trim().parse::<u16>().ok().filter(|&verse| verse > 0);
        let mut list = Vec::new();
        for range in text.split(',') {
            let (first, last) = range.split_once(['-', '–']).unwrap_or((range, range));
            let (first, last) = number(first).zip(number(last)).ok_or(VersesError)?;
            list.extend((first..=last).map(usize::from));
            if last < first || list.len() > MOST_LISTED {
                return Err(VersesError);
            }
        }
        Ok(if let [only] = list[..] { Self::One(only) } else { Self::Listed(list) })
    }
}
