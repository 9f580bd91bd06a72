//! The changes of pitch that some singer of a part has yet to make.

use arrayvec::ArrayVec;

/// No singer changes pitch further from the written time than this.
pub(crate) const MOST_APART_SECONDS: f64 = 0.085;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Change {
    pub time: f64,
    /// When the note's vowel starts.
    pub beat: f64,
    pub key: f32,
    /// Singers move one by one within a phrase, but all begin a new one on its first pitch.
    pub together: bool,
}

pub(crate) struct Melody {
    /// The latest change that every singer has made.
    pub settled: Change,
    /// When the phrase of that change began.
    pub phrase_start: f64,
    coming: ArrayVec<Change, 128>,
}

impl Melody {
    pub fn new() -> Self {
        let settled = Change { time: 0.0, beat: 0.0, key: 60.0, together: true };
        Self { settled, phrase_start: 0.0, coming: ArrayVec::new() }
    }

    pub fn latest_key(&self) -> f32 {
        self.coming.last().unwrap_or(&self.settled).key
    }

    pub fn key_at(&self, time: f64) -> f32 {
        self.coming.iter().rfind(|change| change.time <= time).unwrap_or(&self.settled).key
    }

    /// Adds a change, in place of any that would have come after it.
    pub fn add(&mut self, change: Change) {
        let kept = self.coming.partition_point(|other| other.time < change.time);
        self.coming.truncate(kept.min(self.coming.capacity() - 1));
        self.coming.push(change);
    }

    pub fn retime(&mut self, moved: impl Fn(f64) -> f64) {
        self.coming.iter_mut().for_each(|change| {
            (change.time, change.beat) = (moved(change.time), moved(change.beat))
        });
    }

    /// Forgets the changes that every singer has made.
    pub fn advance(&mut self, now: f64) {
        let past = self.coming.partition_point(|change| change.time < now - MOST_APART_SECONDS);
        for change in self.coming.drain(..past) {
            self.phrase_start = if change.together { change.time } else { self.phrase_start };
            self.settled = change;
        }
    }

    /// The changes that some singers may have made by `now`, and others not.
    pub fn near(&self, now: f64) -> &[Change] {
        &self.coming[..self.coming.partition_point(|change| change.time < now + MOST_APART_SECONDS)]
    }
}
