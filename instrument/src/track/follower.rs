//! One channel's place in the typed words, kept on the pinned lines while the host plays.

use arrayvec::ArrayVec;

use super::mark::{Keys, Mark, Pin, SAME_BEATS};
use super::merge::Shifts;
use super::opening::{Opening, Phrase, Situation, Switched};
use super::recognise::{CONVINCING, Line, Progress, recognise};
use super::store::{CAPACITY, ChannelMarks};
use crate::words::{ChannelWords, Cursor, Step};

/// A mark this little before the starting point is still to come.
const ROUNDING_BEATS: f64 = 0.003;
/// A line may be taken for another until it has this many notes.
const OPENING_NOTES: usize = 6;

/// One channel's words and marks.
#[derive(Clone, Copy)]
pub struct Track<'a> {
    pub words: ChannelWords<'a>,
    pub marks: &'a ChannelMarks,
}

#[derive(Clone, Copy, Default)]
pub struct Follower {
    pub cursor: Cursor,
    phrase: Option<Phrase>,
    progress: Progress,
    /// A switch has gone to a row since the last note.
    switched: Option<Switched>,
    /// This heard mark is of the keys that are down.
    open: Option<usize>,
    /// The latest chord left this heard mark, if any.
    latest: Option<usize>,
    /// Where the transport started, and when the note that it started within ends.
    started_within: Option<(f64, f64)>,
    /// No syllable has begun since the transport started, so some held keys may be missing.
    lacks_context: bool,
}

impl Follower {
    /// Begins a pass at `beat`, and says whether any note lies before it. The last pass must have
    /// been committed.
    pub fn seek(&mut self, track: Track<'_>, beat: f64) -> bool {
        let (marks, pinned) = (track.marks, &track.marks.pinned);
        let count = pinned.count_before(beat - ROUNDING_BEATS);
        let progress = Progress { start: count, next: count, shift: 0.0 };
        *self = Self { progress, lacks_context: true, ..Self::default() };
        for mark in pinned.range(0..count) {
            mark.apply(&mut self.cursor, track.words);
            if mark.step.is_note() {
                (self.started_within, self.switched) = (Some((beat, mark.beat + mark.beats)), None);
            } else if mark.step.starts_row() {
                self.switched = Some(Switched::AsBefore);
            }
        }
        let line = count.checked_sub(1).and_then(|last| Line::around(pinned, last));
        marks.change(|| {
            marks.set_shifts(Shifts::default());
            // The start of the line counts as heard, so that the rest of it can replace the old.
            let Some(Line { first, .. }) = line else { return };
            marks.heard.push(Mark { replaces: Some(first as u16), ..pinned.at(first) });
            pinned.range(first + 1..count).for_each(|mark| marks.heard.push(mark));
            self.phrase = Some(Phrase { start: 0, line, before: None });
        });
        line.is_some()
    }

    /// Goes to a row. If it `overrules`, the next note sings that whatever is pinned there.
    pub fn steer(&mut self, words: ChannelWords<'_>, row: u8, overrules: bool) {
        self.cursor.take_step(words.all, Step::Row(row));
        self.switched = Some(if overrules { Switched::Anew } else { Switched::AsBefore });
    }

    /// Takes a switch, at `beat` if the host is playing.
    pub fn switch(&mut self, track: Track<'_>, step: Step, beat: Option<f64>) {
        self.cursor.take_step(track.words.all, step);
        let Some(beat) = beat else { return };
        let marks = track.marks;
        if step.starts_row() {
            let known = marks.pinned.on_beat(beat - self.progress.shift, |_, old| old.step == step);
            let is_relative = !matches!(step, Step::FirstRow | Step::Row(_));
            let is_as_before = known.is_some() && is_relative;
            self.switched = Some(if is_as_before { Switched::AsBefore } else { Switched::Anew });
        }
        marks.change(|| marks.heard.push(Mark::new(beat, step, Keys::default())));
    }

    /// Finds the earlier mark of a note on this beat, unless the last note heard is nearer to it.
    pub fn earlier_mark(&self, marks: &ChannelMarks, beat: f64) -> Option<Mark> {
        let last = marks.heard.iter().rfind(|mark| mark.step.is_note());
        let index = marks.pinned.on_beat(beat - self.progress.shift, |_, old| {
            let at = old.beat + self.progress.shift;
            old.step.is_note() && last.is_none_or(|last| (at - beat).abs() < (at - last.beat).abs())
        });
        index.map(|index| marks.pinned.at(index))
    }

    /// Takes a chord, at `beat` if the host is playing, and gives the step that it really takes.
    pub fn hear(&mut self, track: Track<'_>, step: Step, keys: Keys, beat: Option<f64>) -> Step {
        let marks = track.marks;
        self.latest = None;
        let Some(beat) = beat.filter(|_| marks.heard.len() < CAPACITY) else {
            self.cursor.take_step(track.words.all, step);
            return step;
        };
        self.lift(marks, beat);
        let old = self.earlier_mark(marks, beat);
        // A host that chases notes plays the one that it started within.
        let is_chased = |(start, end)| beat < start + SAME_BEATS && end > start + ROUNDING_BEATS;
        if self.started_within.take().is_some_and(is_chased) && old.is_none() {
            return Step::Next;
        }
        let step =
            old.filter(|old| old.is_fixed || self.lacks_context).map_or(step, |old| old.step);
        let mark = Mark {
            beats: old.map_or(0.0, |old| old.beats),
            is_fixed: old.is_some_and(|old| old.is_fixed),
            ..Mark::new(beat, step, keys)
        };
        self.open = Some(marks.heard.len());
        self.latest = self.open;
        marks.change(|| {
            if step == Step::Keep {
                marks.heard.push(mark);
                return step;
            }
            let taken = self.place(track, mark);
            (self.lacks_context, self.switched) = (false, None);
            taken
        })
    }

    /// Goes back to how things stood `before` the latest chord, so that it can be heard again.
    pub fn take_back(&mut self, marks: &ChannelMarks, before: Self) {
        self.latest.inspect(|&index| marks.change(|| marks.heard.truncate(index)));
        // The mark before has been given its length already.
        *self = Self { open: None, ..before };
    }

    /// Ends the open mark, because the last key has come up.
    pub fn lift(&mut self, marks: &ChannelMarks, beat: f64) {
        self.close(marks, |mark| beat - mark.beat);
    }

    /// Ends the open mark, because the transport has left `beat`, perhaps in the middle of a note.
    pub fn interrupt(&mut self, marks: &ChannelMarks, beat: f64) {
        self.close(marks, |mark| mark.beats.max(beat - mark.beat + 0.01));
    }

    fn close(&mut self, marks: &ChannelMarks, beats: impl FnOnce(Mark) -> f64) {
        if let Some(index) = self.open.take().filter(|&index| index < marks.heard.len()) {
            let mark = marks.heard.at(index);
            marks.change(|| marks.heard.set(index, Mark { beats: beats(mark), ..mark }));
        }
    }

    /// Writes down a note that asks for a syllable, in the phrase that it belongs to.
    fn place(&mut self, track: Track<'_>, mut mark: Mark) -> Step {
        let (marks, start) = (track.marks, track.marks.heard.len());
        let guess = recognise(marks, start, &[mark], self.progress);
        let before = Some((self.cursor, self.progress));
        let Self { cursor, phrase, progress, switched, .. } = *self;
        let situation = Situation { cursor, phrase, progress, switched };
        match situation.opening(track.words, marks, &mark, guess) {
            Opening::None => {}
            Opening::Pinned(line) => self.phrase = Some(Phrase { start, line: Some(line), before }),
            Opening::Spare => self.phrase = Some(Phrase { start, line: None, before }),
            Opening::NextRow => {
                let line = guess.filter(|guess| guess.is_in_place).map(|guess| guess.line);
                mark.pin = Some(Pin::automatic(self.cursor.next_row(track.words)));
                mark.replaces = line.map(|line| line.first as u16);
                line.inspect(|&line| self.enter(marks, line));
                self.phrase = Some(Phrase { start, line, before: None });
            }
        }
        marks.heard.push(mark);
        self.identify(track).unwrap_or_else(|| mark.apply(&mut self.cursor, track.words))
    }

    /// Decides anew which line a phrase is, while it is short, and gives its last note's step.
    fn identify(&mut self, track: Track<'_>) -> Option<Step> {
        let (marks, heard) = (track.marks, &track.marks.heard);
        let phrase = self.phrase?;
        let (cursor, progress) = phrase.before?;
        let all = heard.range(phrase.start..heard.len());
        let notes = all.clone().filter(|mark| mark.step == Step::Next).take(OPENING_NOTES + 1);
        let notes: ArrayVec<Mark, { OPENING_NOTES + 1 }> = notes.collect();
        if notes.len() > OPENING_NOTES {
            return None;
        }
        let guess = recognise(marks, phrase.start, &notes, progress)
            .filter(|guess| notes.len() > 1 && (phrase.line.is_some() || guess.score > CONVINCING));
        let line = guess.map(|guess| guess.line).or(phrase.line)?;
        let (pin, replaces) = (marks.pinned.at(line.first).pin, Some(line.first as u16));
        heard.set(phrase.start, Mark { pin, replaces, ..heard.at(phrase.start) });
        (self.cursor, self.progress) = (cursor, progress);
        self.phrase = Some(Phrase { line: Some(line), ..phrase });
        self.enter(marks, line);
        all.fold(None, |_, mark| Some(mark.apply(&mut self.cursor, track.words)))
    }

    fn enter(&mut self, marks: &ChannelMarks, line: Line) {
        let is_alike = (line.shift - self.progress.shift).abs() < SAME_BEATS;
        marks
            .set_shifts(Shifts { latest_line: line.shift, song: f64::from(is_alike) * line.shift });
        self.progress = Progress { next: line.end, shift: line.shift, ..self.progress };
    }
}
