//! A channel's notes with the words under them, for an editor.

use std::ops::Range;

use cantoria_dsp::Section;

use super::mark::Mark;
use crate::words::{ChannelWords, Cursor, Step};

#[derive(Clone, Debug, PartialEq)]
pub struct TrackView {
    /// Channels count from 0.
    pub channel: u8,
    /// The entries and rows are those of this section's words.
    pub section: Section,
    pub notes: Vec<TrackNote>,
    pub lines: Vec<TrackLine>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TrackNote {
    pub beat: f64,
    pub beats: f64,
    /// A note from a project of format 1 or 2 has no keys until it is played again.
    pub keys: Vec<u8>,
    /// This is the entry of the words that it begins. A passing or spare note begins none.
    pub entry: Option<usize>,
    /// Its line had no syllable left for it.
    pub is_spare: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TrackLine {
    pub row: usize,
    pub is_by_hand: bool,
    pub notes: Range<usize>,
    pub spare_notes: usize,
    /// These entries at the row's end have no note.
    pub unsung: Range<usize>,
}

impl TrackView {
    pub(crate) fn new(channel: u8, marks: &[Mark], words: ChannelWords<'_>) -> Self {
        let (mut notes, mut lines) = (Vec::new(), Vec::<TrackLine>::new());
        let (mut cursor, leading) = (Cursor::default(), words.leading());
        for mark in marks {
            let step = mark.apply(&mut cursor, words);
            if !step.is_note() {
                continue;
            }
            let (position, index) = (cursor.position(words.leader), notes.len());
            let entry = position.sung.filter(|_| step == Step::Next);
            let is_spare = step != mark.step;
            if let Some(pin) = mark.pin {
                let (row, is_by_hand) = (leading.row_of(entry.unwrap_or(0)), pin.is_by_hand);
                let (notes, unsung) = (index..index, leading.row(row));
                lines.push(TrackLine { row, is_by_hand, notes, spare_notes: 0, unsung });
            }
            if let Some(line) = lines.last_mut() {
                line.notes.end = index + 1;
                line.spare_notes += usize::from(is_spare);
                line.unsung.start = position.next.clamp(line.unsung.start, line.unsung.end);
            }
            let keys = mark.keys.iter().collect();
            notes.push(TrackNote { beat: mark.beat, beats: mark.beats, keys, entry, is_spare });
        }
        Self { channel, section: words.leader, notes, lines }
    }
}

impl TrackLine {
    pub fn matches(&self) -> bool {
        self.spare_notes == 0 && self.unsung.is_empty()
    }
}
