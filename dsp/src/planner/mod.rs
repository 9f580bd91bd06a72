//! Places one part's sounds in time.
//!
//! Each note adds [`segments`] to a line that always ends in a rest, and [`layout`]
//! times again whatever has not been sung yet. So a score, a track and a keyboard differ only in
//! how early their notes arrive here. The note's level comes from [`expression`], and its pitch
//! goes to the [`melody`].

pub(crate) mod expression;
mod layout;
pub(crate) mod melody;
mod segments;
#[cfg(test)]
mod tests;
pub(crate) mod timeline;

use std::ops::Range;

use arrayvec::ArrayVec;

use crate::{Diction, Lyric, Phoneme, Syllable};

/// The end of a note whose key is still down, in seconds.
pub(crate) const OPEN: f64 = 1e12;

const CAPACITY: usize = 192;
/// Segments kept behind the current one, since a consonant takes its colour from earlier vowels.
const HISTORY: usize = 6;
/// A gap between two notes that is too short to be a rest.
const LEGATO_GAP_SECONDS: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Timing {
    /// Starts at this time if it can, and lasts until it must give way.
    At(f64),
    /// Held like `At`, but later in the same note.
    Sharing,
    /// Takes this many seconds from the segment before, if there is room.
    Short(f64),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    /// `None` is a rest.
    pub sound: Option<Phoneme>,
    pub start: f64,
    pub end: f64,
    /// The level of its note.
    pub db: f32,
    pub diction: Diction,
    /// It begins a note on the pitch of the note before.
    pub repeats_pitch: bool,
    /// It is a vowel that begins its syllable, and is unlike the sound before.
    pub opens_syllable: bool,
    /// It comes after its syllable's held sounds.
    pub is_tail: bool,
    /// It is the scrap of vowel between a tap and another consonant.
    pub is_scrap: bool,
    /// Another vowel that colours this one, and the share of the way to it.
    pub leaning: Option<(Phoneme, f32)>,
    /// For a rest, when the note that ends it became known.
    pub next_known: f64,
    timing: Timing,
}

impl Segment {
    fn rest(at: f64) -> Self {
        let (timing, diction) = (Timing::At(at), Diction::default());
        Self {
            sound: None,
            start: at,
            end: OPEN,
            db: 0.0,
            diction,
            repeats_pitch: false,
            opens_syllable: false,
            is_tail: false,
            is_scrap: false,
            leaning: None,
            next_known: 0.0,
            timing,
        }
    }

    /// A sound or a rest whose times are already known.
    pub fn exact(sound: Option<Phoneme>, time: Range<f64>, db: f32, diction: Diction) -> Self {
        Self { sound, end: time.end, db, diction, ..Self::rest(time.start) }
    }

    pub fn seconds(&self) -> f64 {
        self.end - self.start
    }

    fn is_short(&self) -> bool {
        matches!(self.timing, Timing::Short(_))
    }
}

/// What the planner needs to know of a note.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PlannedNote {
    pub start: f64,
    pub end: f64,
    pub lyric: Lyric,
    pub db: f32,
    pub repeats_pitch: bool,
}

/// The conditions under which a change is planned.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conditions {
    /// Everything before this has been sung.
    pub now: f64,
    /// Consonant Duration, where 1 is normal.
    pub stretch: f64,
}

/// How a note begins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Arrival {
    Legato,
    /// The rest before it lasts from `from` to `to`.
    AfterRest {
        from: f64,
        to: f64,
    },
}

pub(crate) struct Planner {
    line: ArrayVec<Segment, CAPACITY>,
    current: usize,
    /// The latest syllable, which a melisma goes on with.
    syllable: Syllable,
    /// How many segments before the final rest are that syllable's tail.
    tail: usize,
}

impl Planner {
    pub fn new() -> Self {
        let line = [Segment::rest(-OPEN)].into_iter().collect();
        Self { line, current: 0, syllable: Syllable::AH, tail: 0 }
    }

    /// The segments around the present, and the index of the one being sung.
    pub fn line(&self) -> (&[Segment], usize) {
        (&self.line, self.current)
    }

    /// Whether any note will fit: every sound may bring a scrap of vowel with it.
    pub fn has_room(&self) -> bool {
        self.line.remaining_capacity() > 2 * Syllable::CAPACITY
    }

    /// When the last planned sound ends.
    pub fn silent_from(&self) -> f64 {
        self.line[self.line.len() - 1].start
    }

    /// Moves on to the segment that holds `now`, and says by how many.
    pub fn advance(&mut self, now: f64) -> usize {
        let before = self.current;
        while self.current + 1 < self.line.len() && self.line[self.current].end <= now {
            self.current += 1;
        }
        let moved = self.current - before;
        if self.current > 2 * HISTORY {
            self.line.drain(..self.current - HISTORY);
            self.current = HISTORY;
        }
        moved
    }

    /// Adds a note, cutting short the one before. With no room left, the note before goes on in
    /// its place, and ends when this one would have.
    pub fn add(&mut self, note: &PlannedNote, conditions: Conditions) -> Arrival {
        if !self.has_room() {
            self.end_at(note.end, conditions);
            return Arrival::Legato;
        }
        let changed = self.last_note();
        let rest = self.line.len() - 1;
        let joins = self.current < rest
            && note.start - self.line[rest].start <= longest_gap(note.lyric, conditions.stretch);
        self.line[rest].next_known = conditions.now;
        self.line.truncate(rest + usize::from(!joins));

        let like = Segment { db: note.db, diction: self.syllable.diction, ..Segment::rest(0.0) };
        match note.lyric {
            Lyric::Sing(syllable) => self.add_segments(syllable, note, like),
            Lyric::Hold if joins && self.current + self.tail < rest => {
                self.line.truncate(rest - self.tail);
                self.add_segments(self.syllable.without_onset(), note, like);
            }
            Lyric::Hold => self.add_segments(self.syllable.vowel_only(), note, like),
            Lyric::Exact(sound) => {
                self.line.push(Segment {
                    sound: Some(sound),
                    timing: Timing::At(note.start),
                    ..like
                });
                self.tail = 0;
            }
        }
        self.line.push(Segment::rest(note.end));
        layout::lay(&mut self.line, changed.max(self.current), self.current, conditions);
        if joins {
            Arrival::Legato
        } else {
            Arrival::AfterRest { from: self.line[rest].start, to: self.line[rest].end }
        }
    }

    /// Ends the latest note, unless its closing sounds have begun.
    pub fn end_at(&mut self, end: f64, conditions: Conditions) {
        let rest = self.line.len() - 1;
        if self.current + self.tail < rest {
            self.line[rest].timing = Timing::At(end);
            let changed = self.last_note().max(self.current);
            layout::lay(&mut self.line, changed, self.current, conditions);
        }
    }

    /// Leaves the latest syllable's tail unsung, unless it has begun.
    pub fn drop_tail(&mut self) {
        let rest = self.line.len() - 1;
        if self.current + self.tail < rest {
            self.line.drain(rest - self.tail..rest);
            self.tail = 0;
        }
    }

    /// Moves every beat that has not come yet. `moved` must keep them in order.
    pub fn retime(&mut self, moved: impl Fn(f64) -> f64, conditions: Conditions) {
        for segment in &mut self.line[self.current + 1..] {
            if let Timing::At(at) = &mut segment.timing {
                *at = moved(*at).min(OPEN);
            }
        }
        layout::lay(&mut self.line, self.current, self.current, conditions);
    }

    /// Drops all that has not begun, and closes the sound being sung.
    pub fn stop(&mut self, conditions: Conditions) {
        self.line.truncate(self.current + 1);
        self.tail = 0;
        if self.line[self.current].sound.is_some() {
            self.line.push(Segment::rest(conditions.now));
        }
        layout::lay(&mut self.line, self.current, self.current, conditions);
    }

    /// The index of the segment on the latest note's beat.
    fn last_note(&self) -> usize {
        let notes = &self.line[..self.line.len() - 1];
        notes.iter().rposition(|segment| matches!(segment.timing, Timing::At(_))).unwrap_or(0)
    }
}

/// A gap that the next note's consonants would all but fill is sung through.
fn longest_gap(lyric: Lyric, stretch: f64) -> f64 {
    match lyric {
        Lyric::Exact(_) => 0.002,
        Lyric::Hold => LEGATO_GAP_SECONDS,
        Lyric::Sing(syllable) => {
            let seconds: f64 = syllable.onset().iter().map(|sound| sound.seconds()).sum();
            (stretch * seconds + 0.02).max(LEGATO_GAP_SECONDS)
        }
    }
}
