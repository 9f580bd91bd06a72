//! One channel's place in the typed words, kept in step with the transport.
//!
//! While the host plays, each note leaves a mark on its beat, and a mark whose beat passes without
//! a note is forgotten. Starting anywhere, the marks before that point say where the words stand.

use std::sync::Arc;

use cantoria_dsp::{Section, Syllable};

use super::ledger::Page;
use super::verse::Place;
use super::{Mark, Step, Verses};

/// A note this close to a mark is the same note again.
const SAME_BEATS: f64 = 0.08;
/// A mark this little before the starting point is still to come.
const ROUNDING_BEATS: f64 = 0.003;

#[derive(Clone, Copy, Default)]
pub struct Bookmark {
    places: [Place; 4],
    /// The first mark that the transport has not passed.
    ahead: usize,
    /// The mark of the keys that are down.
    open: Option<usize>,
    /// Where the transport started, and when the note that it started within ends.
    started_within: Option<(f64, f64)>,
    /// No syllable has begun since the transport started, so some held keys may be missing.
    lacks_context: bool,
}

impl Bookmark {
    pub fn syllable(&self, verses: &Verses, section: Section) -> Syllable {
        verses[section as usize].syllable(self.places[section as usize])
    }

    pub fn place(&self, section: Section) -> Place {
        self.places[section as usize]
    }

    /// Puts a section before one of its syllables, and those with other words before the same row.
    pub fn start_from(&mut self, verses: &Verses, section: Section, syllable: usize) {
        let chosen = &verses[section as usize];
        for (place, verse) in self.places.iter_mut().zip(verses) {
            let same_row = verse.start_of_row(chosen.row_of(syllable));
            *place =
                verse.before(*place, if Arc::ptr_eq(verse, chosen) { syllable } else { same_row });
        }
    }

    /// Goes to where the words stand at `beat`.
    pub fn seek(&mut self, verses: &Verses, page: &Page, beat: f64) {
        *self = Self { lacks_context: true, ..Self::default() };
        while let Some(mark) = page.get(self.ahead).filter(|mark| mark.beat < beat - ROUNDING_BEATS)
        {
            self.turn(verses, mark.step);
            self.ahead += 1;
            if mark.step.is_note() {
                self.started_within = Some((beat, mark.beat + mark.beats));
            }
        }
    }

    /// Forgets the marks that `beat` has left behind.
    pub fn pass(&mut self, page: &Page, beat: f64) {
        while page.get(self.ahead).is_some_and(|mark| mark.beat < beat - SAME_BEATS) {
            page.remove(self.ahead);
        }
    }

    /// Takes a step, at `beat` if the host is playing. It gives the step that was taken, which is
    /// the one remembered if the transport's start has hidden why.
    pub fn step(
        &mut self,
        verses: &Verses,
        page: &Page,
        mut step: Step,
        beat: Option<f64>,
    ) -> Step {
        if let Some(beat) = beat {
            self.pass(page, beat);
            let near = (self.ahead..)
                .map_while(|index| page.get(index).filter(|m| m.beat < beat + SAME_BEATS));
            let same = near
                .enumerate()
                .find(|(_, mark)| mark.step == step || mark.step.is_note() && step.is_note());
            let is_chased = |(start, end): (f64, f64)| {
                beat < start + SAME_BEATS && end > start + ROUNDING_BEATS
            };
            let is_marked = match same {
                Some((skipped, mark)) => {
                    (0..skipped).for_each(|_| page.remove(self.ahead));
                    step = if self.lacks_context { mark.step } else { step };
                    page.set(self.ahead, Mark { beat, step, ..mark });
                    true
                }
                // A host that chases notes plays the one that it started within.
                None if step.is_note() && self.started_within.is_some_and(is_chased) => {
                    return Step::Next;
                }
                None => page.insert(self.ahead, Mark { beat, beats: 0.0, step }),
            };
            if step.is_note() {
                self.lift(page, beat);
                (self.open, self.started_within) = (is_marked.then_some(self.ahead), None);
            }
            self.lacks_context &= step != Step::Next;
            self.ahead += usize::from(is_marked);
        }
        self.turn(verses, step);
        step
    }

    /// The last key has come up.
    pub fn lift(&mut self, page: &Page, beat: f64) {
        self.close(page, |mark| beat - mark.beat);
    }

    /// The transport has left `beat`, perhaps in the middle of a note.
    pub fn interrupt(&mut self, page: &Page, beat: f64) {
        self.close(page, |mark| mark.beats.max(beat - mark.beat + 0.01));
    }

    fn close(&mut self, page: &Page, beats: impl FnOnce(Mark) -> f64) {
        if let Some(index) = self.open.take()
            && let Some(mark) = page.get(index)
        {
            page.set(index, Mark { beats: beats(mark), ..mark });
        }
    }

    fn turn(&mut self, verses: &Verses, step: Step) {
        for (place, verse) in self.places.iter_mut().zip(verses) {
            *place = verse.after(*place, step);
        }
    }
}
