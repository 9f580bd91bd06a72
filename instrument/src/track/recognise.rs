//! Knows a pinned line by its beat and by its tune, from the first few notes that are heard of it.

use super::mark::{Mark, SAME_BEATS};
use super::store::{ChannelMarks, MarkList};
use crate::words::Step;

/// Each note scores for being on one of the line's beats, and then for having its keys, or at
/// least its interval from the first note.
const BEAT: f32 = 1.0;
const KEYS: f32 = 1.5;
const INTERVAL: f32 = 1.2;
/// A line scores for being where it is expected, and for being the next in order. One that is
/// neither, or that lacks its first note, needs more evidence.
const IN_PLACE: f32 = 1.0;
const NEXT: f32 = 0.3;
const OUT_OF_ORDER: f32 = -2.0;
const LACKS_OPENING: f32 = -0.4;
/// Only three notes with the tune and the rhythm of a line reach this score.
pub const CONVINCING: f32 = 6.0;
/// A line that has moved is looked for this many lines either way.
const NEIGHBOURS: usize = 6;
/// Only this many of the latest marks are searched for the lines that have been heard.
const RECENT_MARKS: usize = 512;

/// A pinned line is a range of marks. The shift is from their beats to those that are heard.
#[derive(Clone, Copy)]
pub struct Line {
    pub first: usize,
    pub end: usize,
    pub shift: f64,
}

impl Line {
    /// Gives the line that has this mark.
    pub fn around(pinned: &MarkList, index: usize) -> Option<Self> {
        let is_pin = |&index: &usize| pinned.at(index).pin.is_some();
        let first = (0..pinned.len().min(index + 1)).rfind(is_pin)?;
        let end = (first + 1..pinned.len()).find(is_pin).unwrap_or(pinned.len());
        Some(Self { first, end, shift: 0.0 })
    }

    /// Gives the first line that starts at this mark or later.
    pub fn from(pinned: &MarkList, index: usize) -> Option<Self> {
        Self::around(pinned, (index..pinned.len()).find(|&index| pinned.at(index).pin.is_some())?)
    }

    /// Finds the line's note on a beat that is heard.
    pub fn note_on(self, pinned: &MarkList, beat: f64) -> Option<usize> {
        let is_own = |index: usize, mark: &Mark| {
            (self.first..self.end).contains(&index) && mark.step == Step::Next
        };
        pinned.on_beat(beat - self.shift, is_own)
    }

    /// Says whether a beat that is heard comes before the line's last note is over.
    pub fn reaches(self, pinned: &MarkList, beat: f64) -> bool {
        let last = pinned.range(self.first..self.end).rfind(|mark| mark.step.is_note());
        last.is_some_and(|last| beat - self.shift < last.beat + SAME_BEATS)
    }
}

#[derive(Clone, Copy)]
pub struct Guess {
    pub line: Line,
    pub score: f32,
    /// The first note is where the line's first is expected, or is exactly one of its others.
    pub is_in_place: bool,
    /// The first note has the keys of the line's first.
    pub opens_alike: bool,
}

/// How far a pass has come through the pinned lines.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    /// The pass began before this mark. Like notes are a copy of an earlier line, and not a move.
    pub start: usize,
    /// The line that is next in order starts at this mark or later.
    pub next: usize,
    /// The latest line had moved by this many beats.
    pub shift: f64,
}

/// Gives the line that these notes most likely open. They follow `heard_count` heard marks.
pub fn recognise(
    marks: &ChannelMarks,
    heard_count: usize,
    notes: &[Mark],
    progress: Progress,
) -> Option<Guess> {
    let (pinned, opening) = (&marks.pinned, notes.first()?);
    let next = Line::from(pinned, progress.next);
    let later = std::iter::successors(next, |line| Line::from(pinned, line.end));
    let before = |index: usize| Line::around(pinned, index.checked_sub(1)?);
    let earlier = std::iter::successors(before(progress.next), |line| before(line.first));
    let here = [0.0, progress.shift]
        .map(|shift| before(pinned.count_before(opening.beat - shift + SAME_BEATS)));
    let lines =
        later.take(NEIGHBOURS).chain(earlier.take(NEIGHBOURS)).chain(here.into_iter().flatten());

    let recent = marks.heard.range(heard_count.saturating_sub(RECENT_MARKS)..heard_count);
    let mut best: Option<Guess> = None;
    for line in lines.filter(|line| line.first >= progress.start) {
        let pin = pinned.at(line.first);
        let is_next = next.is_some_and(|next| next.first == line.first);
        let heard = recent.clone().rfind(|mark| mark.replaces == Some(line.first as u16));
        let moved = if is_next { 0.0 } else { OUT_OF_ORDER };
        let shifts =
            [(0.0, IN_PLACE), (progress.shift, IN_PLACE), (opening.beat - pin.beat, moved)];
        for (shift, prior) in shifts {
            let line = Line { shift, ..line };
            let on = line.note_on(pinned, opening.beat);
            let is_first = on == Some(line.first);
            let is_alike = on.is_some_and(|index| pinned.at(index).keys.suit(opening.keys));
            // What was taken for a line that had moved earlier may turn out to have been a copy.
            let is_original =
                |heard: Mark| heard.beat < pin.beat - SAME_BEATS && shift == 0.0 && is_first;
            if heard.is_some_and(|heard| !(is_original(heard) && is_alike)) {
                continue;
            }
            let score = prior
                + NEXT * f32::from(is_next)
                + LACKS_OPENING * f32::from(on.is_some() && !is_first)
                + likeness(pinned, line, notes);
            if best.is_none_or(|best| score > best.score) {
                let is_in_place = prior == IN_PLACE && (is_first || is_alike);
                best = Some(Guess { line, score, is_in_place, opens_alike: is_first && is_alike });
            }
        }
    }
    best
}

fn likeness(pinned: &MarkList, line: Line, notes: &[Mark]) -> f32 {
    let pairs = notes
        .iter()
        .filter_map(|note| Some((pinned.at(line.note_on(pinned, note.beat)?).keys, note.keys)));
    let mut transposition = None;
    let scores = pairs.map(|(old, new)| {
        let by = i16::from(new.top()) - i16::from(old.top());
        let keeps_interval = transposition.replace(by) == Some(by);
        BEAT + if old.suit(new) { KEYS } else { INTERVAL * f32::from(keeps_interval) }
    });
    scores.sum()
}
