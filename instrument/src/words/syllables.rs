//! One typed text as syllables, and the steps through it.

use std::ops::Range;

use cantoria_dsp::{Lyric, Syllable};
use cantoria_lyrics::{Entry, Language, ReadOptions};
use serde::{Deserialize, Serialize};

const AH: Lyric = Lyric::Sing(Syllable::AH);

/// What a note or a switch does to the place in the words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    Next,
    Keep,
    NextRow,
    PreviousRow,
    FirstRow,
    SameRow,
    Back,
    /// Rows count from 0.
    Row(u8),
}

impl Step {
    pub fn is_note(self) -> bool {
        matches!(self, Self::Next | Self::Keep)
    }

    pub fn starts_row(self) -> bool {
        !self.is_note() && self != Self::Back
    }
}

/// A held syllable is already spread over its notes, so singing can start on any of them.
#[derive(Default)]
pub struct Syllables {
    /// None of these is a hold.
    syllables: Vec<Lyric>,
    /// The first syllable of each row that has any.
    rows: Vec<usize>,
    /// The letters of each of those rows, by which it is known again after an edit.
    row_texts: Vec<String>,
}

/// A place in a [`Syllables`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TextPosition {
    pub sung: Option<usize>,
    pub next: usize,
    /// This is the row of the last syllable sung, or the one last switched to.
    row: usize,
}

impl Syllables {
    pub fn read(text: &str, language: Option<Language>) -> Self {
        let entries = cantoria_lyrics::read(text, &ReadOptions::from(language)).entries;
        let lyrics: Vec<_> = entries.iter().map(|entry| entry.lyric).collect();
        let syllables = Lyric::spread_melismas(&lyrics)
            .map(|lyric| if lyric == Lyric::Hold { AH } else { lyric });
        let starts_row =
            |&index: &usize| index == 0 || entries[index].row != entries[index - 1].row;
        let letters = |row: &[Entry]| row.iter().map(|entry| entry.text.as_str()).collect();
        Self {
            row_texts: entries.chunk_by(|a, b| a.row == b.row).map(letters).collect(),
            syllables: syllables.collect(),
            rows: (0..entries.len()).filter(starts_row).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.syllables.is_empty()
    }

    pub fn len(&self) -> usize {
        self.syllables.len()
    }

    pub fn row_texts(&self) -> &[String] {
        &self.row_texts
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// Gives the syllables of a row, or of the last if there are not so many.
    pub fn row(&self, row: usize) -> Range<usize> {
        self.start_of_row(row)..self.rows.get(row + 1).copied().unwrap_or(self.len())
    }

    /// Says whether the row that was being sung has no syllable left.
    pub fn is_at_row_end(&self, position: TextPosition) -> bool {
        !self.is_empty() && position.next >= self.row(position.row).end
    }

    pub fn syllable(&self, position: TextPosition) -> Lyric {
        self.syllables.get(position.sung.unwrap_or(position.next)).copied().unwrap_or(AH)
    }

    pub fn row_of(&self, syllable: usize) -> usize {
        self.rows.partition_point(|&first| first <= syllable).saturating_sub(1)
    }

    /// Gives the start of a row, or of the last if there are not so many.
    pub fn start_of_row(&self, row: usize) -> usize {
        self.rows.get(row).or(self.rows.last()).copied().unwrap_or(0)
    }

    /// Gives the position from which this syllable is the next to be sung.
    pub fn before(&self, position: TextPosition, next: usize) -> TextPosition {
        TextPosition { next, row: self.row_of(next), ..position }
    }

    /// The words go round at both ends.
    pub fn after(&self, position: TextPosition, step: Step) -> TextPosition {
        if self.is_empty() {
            return TextPosition::default();
        }
        let start_of = |row: usize| {
            let row = row % self.rows.len();
            TextPosition { next: self.rows[row], row, ..position }
        };
        match step {
            Step::Next => {
                let sung = position.next % self.syllables.len();
                TextPosition { sung: Some(sung), next: sung + 1, row: self.row_of(sung) }
            }
            Step::Keep => position,
            Step::NextRow => start_of(position.row + 1),
            Step::PreviousRow => start_of(position.row + self.rows.len() - 1),
            Step::FirstRow => start_of(0),
            Step::SameRow => start_of(position.row),
            Step::Back => self.before(position, (position.next + self.len() - 1) % self.len()),
            Step::Row(row) => self.before(position, self.start_of_row(row.into())),
        }
    }
}
