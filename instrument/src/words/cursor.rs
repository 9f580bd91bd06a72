//! One channel's place in the typed words of all four sections.

use std::sync::Arc;

use cantoria_dsp::{Lyric, Section};

use super::syllables::{Step, Syllables, TextPosition};
use super::typed::SectionSyllables;

/// The words as one channel sings them. Its lines are the rows of the leading section's words.
#[derive(Clone, Copy)]
pub struct ChannelWords<'a> {
    pub all: &'a SectionSyllables,
    pub leader: Section,
}

impl<'a> ChannelWords<'a> {
    /// `section` sings the whole channel, if any one does. Else the highest with words leads.
    pub fn new(all: &'a SectionSyllables, section: Option<Section>) -> Self {
        let highest = || Section::ALL.into_iter().find(|&one| !all[one as usize].is_empty());
        Self { all, leader: section.or_else(highest).unwrap_or(Section::Soprano) }
    }

    pub fn leading(&self) -> &'a Syllables {
        &self.all[self.leader as usize]
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Cursor {
    positions: [TextPosition; 4],
}

impl Cursor {
    pub fn syllable(&self, syllables: &SectionSyllables, section: Section) -> Lyric {
        syllables[section as usize].syllable(self.position(section))
    }

    pub fn position(&self, section: Section) -> TextPosition {
        self.positions[section as usize]
    }

    pub fn is_at_row_end(&self, words: ChannelWords<'_>) -> bool {
        words.leading().is_at_row_end(self.position(words.leader))
    }

    /// Gives the row of the syllable that comes next.
    pub fn next_row(&self, words: ChannelWords<'_>) -> usize {
        let leading = words.leading();
        leading.row_of(self.position(words.leader).next % leading.len().max(1))
    }

    /// Puts a section before one of its syllables, and those with other words before the same row.
    pub fn start_from(&mut self, syllables: &SectionSyllables, section: Section, syllable: usize) {
        let chosen = &syllables[section as usize];
        for (position, own) in self.positions.iter_mut().zip(syllables) {
            let same_row = own.start_of_row(chosen.row_of(syllable));
            *position =
                own.before(*position, if Arc::ptr_eq(own, chosen) { syllable } else { same_row });
        }
    }

    /// Puts the leading section before a row. The others move by as many syllables, since their
    /// rows may have other lengths and they must stay with the notes that they had.
    pub fn skip_to_row(&mut self, words: ChannelWords<'_>, row: usize) {
        let (leading, from) = (words.leading(), self.position(words.leader).next);
        let count = leading.len().max(1) as isize;
        let forward = (leading.start_of_row(row) as isize - from as isize).rem_euclid(count);
        let by = if 2 * forward > count { forward - count } else { forward };
        for (position, own) in self.positions.iter_mut().zip(words.all) {
            let next = (position.next as isize + by).rem_euclid(own.len().max(1) as isize);
            *position = own.before(*position, next as usize);
        }
    }

    pub fn take_step(&mut self, syllables: &SectionSyllables, step: Step) {
        for (position, own) in self.positions.iter_mut().zip(syllables) {
            *position = own.after(*position, step);
        }
    }
}
