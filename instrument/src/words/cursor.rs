//! One channel's place in the typed words, kept in step with the transport.
//!
//! While the host plays, each note leaves a mark on its beat, and a mark whose beat passes without
//! a note is forgotten. Starting anywhere, the marks before that point say where the words stand.

use std::sync::Arc;

use cantoria_dsp::{Section, Syllable};

use super::marks::{ChannelMarks, Mark, Step};
use super::syllables::TextPosition;
use super::typed::SectionSyllables;

/// A note this close to a mark is the same note again.
const SAME_BEATS: f64 = 0.08;
/// A mark this little before the starting point is still to come.
const ROUNDING_BEATS: f64 = 0.003;

#[derive(Clone, Copy, Default)]
pub struct Cursor {
    positions: [TextPosition; 4],
    /// The first mark that the transport has not passed.
    ahead: usize,
    /// The mark of the keys that are down.
    open: Option<usize>,
    /// Where the transport started, and when the note that it started within ends.
    started_within: Option<(f64, f64)>,
    /// No syllable has begun since the transport started, so some held keys may be missing.
    lacks_context: bool,
}

impl Cursor {
    pub fn syllable(&self, syllables: &SectionSyllables, section: Section) -> Syllable {
        syllables[section as usize].syllable(self.positions[section as usize])
    }

    pub fn position(&self, section: Section) -> TextPosition {
        self.positions[section as usize]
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

    /// Goes to where the words stand at `beat`.
    pub fn seek(&mut self, syllables: &SectionSyllables, marks: &ChannelMarks, beat: f64) {
        *self = Self { lacks_context: true, ..Self::default() };
        while let Some(mark) =
            marks.get(self.ahead).filter(|mark| mark.beat < beat - ROUNDING_BEATS)
        {
            self.turn(syllables, mark.step);
            self.ahead += 1;
            if mark.step.is_note() {
                self.started_within = Some((beat, mark.beat + mark.beats));
            }
        }
    }

    /// Forgets the marks that `beat` has left behind.
    pub fn pass(&mut self, marks: &ChannelMarks, beat: f64) {
        while marks.get(self.ahead).is_some_and(|mark| mark.beat < beat - SAME_BEATS) {
            marks.remove(self.ahead);
        }
    }

    /// Takes a step, at `beat` if the host is playing. It gives the step that was taken, which is
    /// the one remembered if the transport's start has hidden why.
    pub fn step(
        &mut self,
        syllables: &SectionSyllables,
        marks: &ChannelMarks,
        mut step: Step,
        beat: Option<f64>,
    ) -> Step {
        if let Some(beat) = beat {
            self.pass(marks, beat);
            let near = (self.ahead..)
                .map_while(|index| marks.get(index).filter(|m| m.beat < beat + SAME_BEATS));
            let same = near
                .enumerate()
                .find(|(_, mark)| mark.step == step || mark.step.is_note() && step.is_note());
            let is_chased = |(start, end): (f64, f64)| {
                beat < start + SAME_BEATS && end > start + ROUNDING_BEATS
            };
            let is_marked = match same {
                Some((skipped, mark)) => {
                    (0..skipped).for_each(|_| marks.remove(self.ahead));
                    step = if self.lacks_context { mark.step } else { step };
                    marks.set(self.ahead, Mark { beat, step, ..mark });
                    true
                }
                // A host that chases notes plays the one that it started within.
                None if step.is_note() && self.started_within.is_some_and(is_chased) => {
                    return Step::Next;
                }
                None => marks.insert(self.ahead, Mark { beat, beats: 0.0, step }),
            };
            if step.is_note() {
                self.lift(marks, beat);
                (self.open, self.started_within) = (is_marked.then_some(self.ahead), None);
            }
            self.lacks_context &= step != Step::Next;
            self.ahead += usize::from(is_marked);
        }
        self.turn(syllables, step);
        step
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
        if let Some(index) = self.open.take()
            && let Some(mark) = marks.get(index)
        {
            marks.set(index, Mark { beats: beats(mark), ..mark });
        }
    }

    fn turn(&mut self, syllables: &SectionSyllables, step: Step) {
        for (position, own) in self.positions.iter_mut().zip(syllables) {
            *position = own.after(*position, step);
        }
    }
}
