//! Decides whether a note goes on with the line that is being sung, or opens another.

use super::mark::Mark;
use super::recognise::{Guess, Line, Progress};
use super::store::ChannelMarks;
use crate::words::{ChannelWords, Cursor, Step};

/// A rest of this length parts two phrases.
const REST_BEATS: f64 = 0.9;
/// No note comes this long before the rest of its line.
const UPBEAT_BEATS: f64 = 4.1;

/// The notes that have been heard since a line began, or since it ran out.
#[derive(Clone, Copy)]
pub struct Phrase {
    /// This is the index of its first mark among the heard ones.
    pub start: usize,
    pub line: Option<Line>,
    /// While further notes may show it to be another line, this is how things stood before it.
    pub before: Option<(Cursor, Progress)>,
}

/// Whether an earlier pass had the same switch. A new one overrules a pin.
#[derive(Clone, Copy, PartialEq)]
pub enum Switched {
    AsBefore,
    Anew,
}

/// What a note begins.
pub enum Opening {
    None,
    Pinned(Line),
    /// The row that comes next in the words is pinned to the note.
    NextRow,
    /// The note is one more than its line has syllables for, unless those after it show otherwise.
    Spare,
}

/// How things stand before a note.
pub struct Situation {
    pub cursor: Cursor,
    pub phrase: Option<Phrase>,
    pub progress: Progress,
    pub switched: Option<Switched>,
}

impl Situation {
    /// `guess` is the line that the note would most likely open.
    pub fn opening(
        &self,
        words: ChannelWords<'_>,
        marks: &ChannelMarks,
        mark: &Mark,
        guess: Option<Guess>,
    ) -> Opening {
        let pinned = &marks.pinned;
        let last = marks.heard.iter().rfind(|mark| mark.step.is_note());
        let rest = last.map_or(f64::INFINITY, |last| mark.beat - last.beat - last.beats);
        let in_place = guess.filter(|guess| guess.is_in_place);
        let moved = guess.filter(|guess| guess.opens_alike && rest > REST_BEATS);
        let likely = in_place.or(moved).map(|guess| Opening::Pinned(guess.line));
        let phrase = match (self.switched, self.phrase) {
            (Some(Switched::Anew), _) => return Opening::NextRow,
            (Some(Switched::AsBefore), _) => return likely.unwrap_or(Opening::NextRow),
            (None, None) => return guess.map_or(Opening::NextRow, |to| Opening::Pinned(to.line)),
            (None, Some(phrase)) => phrase,
        };
        if let Some(line) = phrase.line.filter(|line| line.reaches(pinned, mark.beat)) {
            let own = line.note_on(pinned, mark.beat);
            let is_own = own.is_some_and(|index| pinned.at(index).keys.suit(mark.keys));
            let other = in_place.filter(|guess| guess.opens_alike && !is_own);
            return other.map_or(Opening::None, |guess| Opening::Pinned(guess.line));
        }
        if !self.cursor.is_at_row_end(words) {
            return likely.unwrap_or(Opening::None);
        }
        let (row, next) = (self.cursor.next_row(words), Line::from(pinned, self.progress.next));
        let is_unpinned = match next {
            Some(_) => {
                pinned.iter().all(|old| old.pin.is_none_or(|pin| usize::from(pin.row) != row))
            }
            // A note that is added to the end of a song does not start it again.
            None if row == 0 && words.leading().row_count() > 1 => {
                rest > REST_BEATS || phrase.line.is_none() && phrase.before.is_none()
            }
            None => true,
        };
        // A note belongs to the next line if it is nearer to that, or just before one that lacks notes.
        let is_near = |next: &Line| {
            let (pin, notes) = (pinned.at(next.first), pinned.range(next.first..next.end));
            let syllables = pin.pin.map_or(0, |pin| words.leading().row(pin.row.into()).len());
            let lacks_notes = notes.filter(|old| old.step == Step::Next).count() < syllables;
            pin.beat + self.progress.shift - mark.beat
                < rest.max(UPBEAT_BEATS * f64::from(lacks_notes))
        };
        match (likely, next.filter(is_near)) {
            (Some(pinned), _) if in_place.is_some() || next.is_some() || !is_unpinned => pinned,
            _ if is_unpinned => Opening::NextRow,
            (_, Some(next)) => Opening::Pinned(next),
            _ if phrase.line.is_none() && phrase.before.is_some() => Opening::None,
            _ => Opening::Spare,
        }
    }
}
