//! One typed text as syllables, and the steps through it.

use cantoria_dsp::{Lyric, Syllable};
use cantoria_lyrics::{Language, Reading};

use super::Step;

/// One text. A held syllable is already spread over its notes, so singing can start on any of them.
#[derive(Default)]
pub struct Verse {
    syllables: Vec<Syllable>,
    /// The first syllable of each row that has any.
    rows: Vec<usize>,
}

/// A place in a [`Verse`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub sung: Option<usize>,
    pub next: usize,
    /// That of the last syllable sung, or the one last switched to.
    row: usize,
}

impl Verse {
    pub fn read(text: &str, language: Option<Language>) -> Self {
        let entries = cantoria_lyrics::read(text, &Reading::from(language)).entries;
        let melismas = entries.chunk_by(|_, next| next.lyric == Lyric::Hold);
        let syllables = melismas.flat_map(|melisma| {
            let syllable = match melisma[0].lyric {
                Lyric::Sing(syllable) => syllable,
                Lyric::Exact(sound) => Syllable::new(&[sound]),
                Lyric::Hold => Syllable::AH,
            };
            (0..melisma.len()).map(move |note| syllable.in_melisma(note, melisma.len()))
        });
        let starts_row =
            |&index: &usize| index == 0 || entries[index].row != entries[index - 1].row;
        Self {
            syllables: syllables.collect(),
            rows: (0..entries.len()).filter(starts_row).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.syllables.is_empty()
    }

    pub fn syllable(&self, place: Place) -> Syllable {
        self.syllables.get(place.sung.unwrap_or(place.next)).copied().unwrap_or(Syllable::AH)
    }

    pub fn row_of(&self, syllable: usize) -> usize {
        self.rows.partition_point(|&first| first <= syllable).saturating_sub(1)
    }

    /// The start of a row, or of the last if there are not so many.
    pub fn start_of_row(&self, row: usize) -> usize {
        self.rows.get(row).or(self.rows.last()).copied().unwrap_or(0)
    }

    /// With this syllable the next to be sung.
    pub fn before(&self, place: Place, next: usize) -> Place {
        Place { next, row: self.row_of(next), ..place }
    }

    /// The words go round at both ends.
    pub fn after(&self, place: Place, step: Step) -> Place {
        if self.is_empty() {
            return Place::default();
        }
        let start_of = |row: usize| {
            let row = row % self.rows.len();
            Place { next: self.rows[row], row, ..place }
        };
        match step {
            Step::Next => {
                let sung = place.next % self.syllables.len();
                Place { sung: Some(sung), next: sung + 1, row: self.row_of(sung) }
            }
            Step::Keep => place,
            Step::NextRow => start_of(place.row + 1),
            Step::PreviousRow => start_of(place.row + self.rows.len() - 1),
            Step::FirstRow => start_of(0),
        }
    }
}
