//! Holds each channel's marks where the audio thread and the others can both reach them.
//!
//! The audio thread writes while a saving host or an editor reads, so the marks are atomics under a
//! sequence count: the writer never waits, and the reader tries again if it was disturbed.

use std::ops::Range;
use std::sync::atomic::Ordering::{Acquire, Release, SeqCst};
use std::sync::atomic::{AtomicU64, AtomicUsize};

use crossbeam_utils::atomic::AtomicCell;

use super::mark::{Mark, SAME_BEATS};
use super::merge::{Shifts, merge};
use crate::events::CHANNELS;

/// A channel has room for over an hour of two notes a second. Later notes are sung but not marked.
pub const CAPACITY: usize = 8192;

const _: () = assert!(AtomicCell::<f64>::is_lock_free());

/// The marks are in order of their beats.
pub struct MarkList {
    marks: Box<[[AtomicU64; 2]]>,
    len: AtomicUsize,
}

impl MarkList {
    fn new(marks: &[Mark]) -> Self {
        let bits = marks.iter().map(|mark| mark.pack()).chain(std::iter::repeat([0; 2]));
        Self {
            marks: bits.take(CAPACITY).map(|bits| bits.map(AtomicU64::new)).collect(),
            len: marks.len().min(CAPACITY).into(),
        }
    }

    pub fn len(&self) -> usize {
        self.len.load(Acquire)
    }

    /// The index must be below the length.
    pub fn at(&self, index: usize) -> Mark {
        Mark::unpack(self.marks[index].each_ref().map(|bits| bits.load(Acquire)))
    }

    pub fn range(&self, range: Range<usize>) -> impl DoubleEndedIterator<Item = Mark> + Clone {
        range.map(|index| self.at(index))
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Mark> + Clone {
        self.range(0..self.len())
    }

    /// Counts the marks before a beat.
    pub fn count_before(&self, beat: f64) -> usize {
        let beat_of = |bits: &[AtomicU64; 2]| Mark::unpack([bits[0].load(Acquire), 0]).beat;
        self.marks[..self.len()].partition_point(|bits| beat_of(bits) < beat)
    }

    /// Finds the nearest wanted mark that is on a beat.
    pub fn on_beat(&self, beat: f64, is_wanted: impl Fn(usize, &Mark) -> bool) -> Option<usize> {
        let distance = |&index: &usize| (self.at(index).beat - beat).abs();
        let near = (self.count_before(beat - SAME_BEATS)..self.len())
            .take_while(|index| distance(index) <= SAME_BEATS);
        let wanted = near.filter(|&index| is_wanted(index, &self.at(index)));
        wanted.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    pub fn set(&self, index: usize, mark: Mark) {
        self.marks[index]
            .iter()
            .zip(mark.pack())
            .for_each(|(cell, bits)| cell.store(bits, Release));
    }

    /// A mark for which there is no room is dropped.
    pub fn push(&self, mark: Mark) {
        let len = self.len();
        if len < CAPACITY {
            self.set(len, mark);
            self.len.store(len + 1, Release);
        }
    }

    pub fn truncate(&self, len: usize) {
        self.len.store(len.min(self.len()), Release);
    }
}

/// Only one thread may change a channel's marks, and only within [`Self::change`].
pub struct ChannelMarks {
    /// These marks are from earlier passes of the transport.
    pub pinned: MarkList,
    /// These marks are from the present pass.
    pub heard: MarkList,
    shifts: [AtomicCell<f64>; 2],
    /// The count is odd during a change.
    sequence: AtomicUsize,
}

impl ChannelMarks {
    fn new(marks: &[Mark]) -> Self {
        let (pinned, heard) = (MarkList::new(marks), MarkList::new(&[]));
        Self { pinned, heard, shifts: Default::default(), sequence: 0.into() }
    }

    pub fn change<T>(&self, change: impl FnOnce() -> T) -> T {
        /// Ends the change even after a panic, since a reader would wait for ever.
        struct Ending<'a>(&'a AtomicUsize);
        impl Drop for Ending<'_> {
            fn drop(&mut self) {
                self.0.fetch_add(1, SeqCst);
            }
        }
        self.sequence.fetch_add(1, SeqCst);
        let _ending = Ending(&self.sequence);
        change()
    }

    pub fn set_shifts(&self, shifts: Shifts) {
        self.shifts[0].store(shifts.latest_line);
        self.shifts[1].store(shifts.song);
    }

    fn shifts(&self) -> Shifts {
        Shifts { latest_line: self.shifts[0].load(), song: self.shifts[1].load() }
    }

    /// Ends a pass. It does not allocate if `scratch` has room for four times the [`CAPACITY`].
    pub fn commit(&self, scratch: &mut Vec<Mark>) {
        if self.heard.len() > 0 {
            scratch.clear();
            scratch.extend(self.pinned.iter().chain(self.heard.iter()));
            merge(scratch, self.pinned.len(), self.shifts());
            self.change(|| {
                self.pinned.truncate(0);
                self.heard.truncate(0);
                scratch.iter().for_each(|&mark| self.pinned.push(mark));
            });
        }
    }

    /// Gives the marks as they would be if the pass ended now. The audio thread must not call it.
    pub fn snapshot(&self) -> Vec<Mark> {
        loop {
            let before = self.sequence.load(SeqCst);
            let mut marks: Vec<_> = self.pinned.iter().collect();
            let (count, shifts) = (marks.len(), self.shifts());
            marks.extend(self.heard.iter());
            if before.is_multiple_of(2) && self.sequence.load(SeqCst) == before {
                merge(&mut marks, count, shifts);
                return marks;
            }
            std::thread::yield_now();
        }
    }
}

pub struct TrackMarks(pub [ChannelMarks; CHANNELS]);

impl TrackMarks {
    /// `marks` gives each channel's, in order of their beats.
    pub fn new(mut marks: impl FnMut(u8) -> Vec<Mark>) -> Self {
        Self(std::array::from_fn(|channel| ChannelMarks::new(&marks(channel as u8))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::track::mark::{Keys, Pin};
    use crate::words::Step;

    #[test]
    fn saving_during_changes_gives_whole_marks() {
        let mark = |beat: u16| Mark {
            pin: Some(Pin::automatic(beat.into())),
            ..Mark::new(beat.into(), Step::Next, Keys::from_iter([60]))
        };
        let expected: Vec<_> = (0..500).map(mark).collect();
        let (marks, mut scratch) = (ChannelMarks::new(&expected), Vec::new());
        std::thread::scope(|scope| {
            let writer = scope.spawn(|| {
                for beat in 0..200 {
                    marks.change(|| marks.heard.push(Mark { replaces: Some(beat), ..mark(beat) }));
                    marks.commit(&mut scratch);
                    std::thread::yield_now();
                }
            });
            while !writer.is_finished() {
                assert_eq!(marks.snapshot(), expected);
            }
        });
        assert_eq!(marks.snapshot(), expected);
    }
}
