//! Places one part's sounds in time.
//!
//! Each note adds the segments of its [`syllable`] to a line that always ends in a rest, and [`layout`]
//! times again whatever has not been sung yet. So a score, a track and a keyboard differ only in
//! how early their notes arrive here. The note's level comes from [`expression`], and its pitch
//! goes to the [`melody`], and every [`segment`] carries its [`style`].

pub(crate) mod expression;
mod layout;
pub(crate) mod melody;
mod segment;
pub(crate) mod style;
mod syllable;
#[cfg(test)]
mod tests;
pub(crate) mod timeline;

use arrayvec::ArrayVec;

use crate::phonetics::Mouth;
use crate::{Delivery, EngineSettings, Join, Lyric, Note, Syllable};
pub(crate) use segment::Segment;
use segment::Timing;
use style::Style;

/// The end of a note whose key is still down, in seconds.
pub(crate) const OPEN: f64 = 1e12;

const CAPACITY: usize = 192;
/// Segments kept behind the current one, since a consonant takes its colour from earlier vowels.
const HISTORY: usize = 6;
/// A gap between two notes that is too short to be a rest.
const LEGATO_GAP_SECONDS: f64 = 0.05;
/// The same where every gap is meant.
const LEAST_GAP_SECONDS: f64 = 0.002;
/// The least silence at a breath mark.
const BREATH_SECONDS: f64 = 0.12;

/// What the planner needs to know of a note.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PlannedNote {
    pub start: f64,
    pub end: f64,
    pub lyric: Lyric,
    pub db: f32,
    pub repeats_pitch: bool,
    pub style: Style,
}

impl PlannedNote {
    /// The note at mezzo-forte.
    pub fn new(note: &Note, settings: &EngineSettings) -> Self {
        let (&Note { start, end, lyric, .. }, style) = (note, Style::new(note, settings));
        Self { start, end: end.clamp(start, OPEN), lyric, db: 0.0, repeats_pitch: false, style }
    }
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
        let before = self.line[changed].style;
        let mut gap = longest_gap(note.lyric, conditions.stretch);
        if note.style.articulation.join == Join::AfterBreath {
            let latest = (note.start - gap - BREATH_SECONDS).max(before.start.midpoint(note.start));
            self.rest_at(latest.min(self.silent_from()), conditions);
        }
        if note.style.articulation.join == Join::AfterBreath || before.articulation.staccato {
            gap = LEAST_GAP_SECONDS;
        }
        let rest = self.line.len() - 1;
        let joins = self.current < rest && note.start - self.line[rest].start <= gap;
        let mut style = note.style;
        style.is_entry = !joins || note.start - before.end > gap;
        let silent_from = style.end_at(note.end);
        self.line[rest].next_known = conditions.now;
        self.line.truncate(rest + usize::from(!joins));

        let diction = self.syllable.diction;
        let like = Segment { db: note.db, diction, style, ..Segment::rest(0.0) };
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
        self.line.push(Segment::rest(silent_from));
        layout::lay(&mut self.line, changed.max(self.current), self.current, conditions);
        if joins {
            Arrival::Legato
        } else {
            Arrival::AfterRest { from: self.line[rest].start, to: self.line[rest].end }
        }
    }

    /// Ends the latest note, unless its closing sounds have begun.
    pub fn end_at(&mut self, end: f64, conditions: Conditions) {
        let mut style = self.line[self.last_note()].style;
        let silent_from = style.end_at(end);
        if self.current + self.tail + 1 < self.line.len() {
            let sounds = self.line.iter_mut().rev().skip(1);
            let own =
                sounds.take_while(|one| one.sound.is_some() && one.style.start == style.start);
            own.for_each(|segment| segment.style = style);
        }
        self.rest_at(silent_from, conditions);
    }

    /// Gives each held sound the mouth that its kind of voice has now.
    pub fn shape_mouths(&mut self, mouth: impl Fn(Delivery) -> Mouth) {
        let is_vowel = |segment: &&mut Segment| segment.sound.is_some_and(|sound| sound.is_vowel());
        for segment in self.line.iter_mut().filter(is_vowel).filter(|one| !one.style.is_exact) {
            segment.mouth = mouth(segment.style.articulation.delivery);
        }
    }

    fn rest_at(&mut self, end: f64, conditions: Conditions) {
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
        self.line.iter_mut().for_each(|segment| segment.style.retime(&moved));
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
        Lyric::Exact(_) => LEAST_GAP_SECONDS,
        Lyric::Hold => LEGATO_GAP_SECONDS,
        Lyric::Sing(syllable) => {
            let seconds: f64 = syllable.onset().iter().map(|sound| sound.seconds()).sum();
            (stretch * seconds + 0.02).max(LEGATO_GAP_SECONDS)
        }
    }
}
