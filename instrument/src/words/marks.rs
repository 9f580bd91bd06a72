//! Remembers on which beats each channel has moved through the words.
//!
//! The audio thread writes it and a saving host reads it at the same time, so it is made of atomics
//! under a sequence count: the writer never waits, and the reader tries again if it was disturbed.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicU64, AtomicUsize};

use serde::{Deserialize, Serialize};

use crate::events::CHANNELS;

/// A channel has room for over an hour of two notes a second. Later notes are sung but not marked.
const CAPACITY: usize = 8192;
const TICKS_PER_BEAT: f64 = 1920.0;

/// What a note or a switch does to the place in the words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    Next,
    Keep,
    NextRow,
    PreviousRow,
    FirstRow,
}

impl Step {
    const ALL: [Self; 5] =
        [Self::Next, Self::Keep, Self::NextRow, Self::PreviousRow, Self::FirstRow];

    pub fn is_note(self) -> bool {
        matches!(self, Self::Next | Self::Keep)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    pub beat: f64,
    /// How long the keys stayed down.
    pub beats: f64,
    pub step: Step,
}

impl Mark {
    fn pack(self) -> u64 {
        let start = (self.beat * TICKS_PER_BEAT).round() as i32 as u32;
        let length = ((self.beats * TICKS_PER_BEAT).round() as u32).min(0xFF_FFFF);
        u64::from(start) << 32 | u64::from(length) << 8 | self.step as u64
    }

    fn unpack(bits: u64) -> Self {
        Self {
            beat: f64::from((bits >> 32) as i32) / TICKS_PER_BEAT,
            beats: f64::from(bits as u32 >> 8) / TICKS_PER_BEAT,
            step: Step::ALL[usize::from(bits as u8)],
        }
    }
}

/// One channel's marks, in order of their beats. Only one thread may change it.
pub struct ChannelMarks {
    marks: Box<[AtomicU64]>,
    len: AtomicUsize,
    /// The count is odd during a change.
    sequence: AtomicUsize,
}

impl ChannelMarks {
    fn new(marks: &[Mark]) -> Self {
        let mut sorted = marks.to_vec();
        sorted.sort_by(|a, b| a.beat.total_cmp(&b.beat));
        let bits = sorted.iter().map(|mark| mark.pack()).chain(std::iter::repeat(0));
        Self {
            marks: bits.take(CAPACITY.max(marks.len())).map(AtomicU64::new).collect(),
            len: marks.len().into(),
            sequence: 0.into(),
        }
    }

    pub fn get(&self, index: usize) -> Option<Mark> {
        (index < self.len.load(SeqCst)).then(|| Mark::unpack(self.marks[index].load(SeqCst)))
    }

    pub fn set(&self, index: usize, mark: Mark) {
        self.marks[index].store(mark.pack(), SeqCst);
    }

    /// Says whether there was room.
    pub fn insert(&self, index: usize, mark: Mark) -> bool {
        let len = self.len.load(SeqCst);
        let has_room = len < self.marks.len();
        if has_room {
            self.change(len + 1, || {
                (index..len).rev().for_each(|from| self.copy(from, from + 1));
                self.set(index, mark);
            });
        }
        has_room
    }

    pub fn remove(&self, index: usize) {
        let len = self.len.load(SeqCst);
        self.change(len - 1, || (index + 1..len).for_each(|from| self.copy(from, from - 1)));
    }

    fn copy(&self, from: usize, to: usize) {
        use std::sync::atomic::Ordering::{Acquire, Release};
        self.marks[to].store(self.marks[from].load(Acquire), Release);
    }

    fn change(&self, len: usize, shift: impl FnOnce()) {
        self.sequence.fetch_add(1, SeqCst);
        shift();
        self.len.store(len, SeqCst);
        self.sequence.fetch_add(1, SeqCst);
    }

    fn save(&self) -> Vec<Mark> {
        loop {
            let before = self.sequence.load(SeqCst);
            let marks = (0..).map_while(|index| self.get(index)).collect();
            if before.is_multiple_of(2) && self.sequence.load(SeqCst) == before {
                return marks;
            }
            std::thread::yield_now();
        }
    }
}

pub struct SyllableMarks(pub [ChannelMarks; CHANNELS]);

impl SyllableMarks {
    pub fn load(marks: &BTreeMap<u8, Vec<Mark>>) -> Self {
        Self(std::array::from_fn(|channel| {
            ChannelMarks::new(marks.get(&(channel as u8)).map_or(&[], Vec::as_slice))
        }))
    }

    pub fn save(&self) -> BTreeMap<u8, Vec<Mark>> {
        (0..)
            .zip(self.0.iter().map(ChannelMarks::save))
            .filter(|(_, marks)| !marks.is_empty())
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn saving_during_changes_gives_whole_marks() {
        let saved = (1..500).map(|beat| Mark { beat: beat.into(), beats: 0.5, step: Step::Next });
        let marks = SyllableMarks::load(&BTreeMap::from([(0, saved.collect())]));
        std::thread::scope(|scope| {
            let writer = scope.spawn(|| {
                for _ in 0..500 {
                    marks.0[0].insert(0, Mark { beat: -0.25, beats: 0.0, step: Step::FirstRow });
                    std::thread::yield_now();
                    marks.0[0].remove(0);
                }
            });
            while !writer.is_finished() {
                let saved = &marks.save()[&0];
                assert!(saved.len() >= 499 && saved.is_sorted_by(|a, b| a.beat < b.beat));
            }
        });
        assert_eq!(marks.save()[&0].len(), 499);
    }
}
