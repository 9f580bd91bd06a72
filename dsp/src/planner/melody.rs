//! The changes of pitch that some singer of a part has yet to make.

use arrayvec::ArrayVec;

use crate::Note;

/// No singer changes pitch further from the written time than this.
pub(crate) const MOST_APART_SECONDS: f64 = 0.085;
const STEP_SEMITONES: f32 = 2.0;
/// A step starts this long before the beat, so that it is all but over when the vowel begins.
const SLIDE_LEAD_SECONDS: f64 = 0.05;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Change {
    pub time: f64,
    /// When the note's vowel starts.
    pub beat: f64,
    pub key: f32,
    /// Singers move one by one within a phrase, but all begin a new one on its first pitch.
    pub together: bool,
    /// The key that it leaves.
    pub from: f32,
    /// The time of an even slide, or 0 for a singer's own.
    pub glide_seconds: f32,
}

impl Change {
    /// A change in which the singers begin a phrase.
    pub fn entry(time: f64, beat: f64, key: f32) -> Self {
        Self { time, beat, key, together: true, from: key, glide_seconds: 0.0 }
    }

    /// How much longer than a step the singer's own slide takes: twice as long for an octave.
    pub fn slowness(&self) -> f32 {
        let leap = ((self.key - self.from).abs() - STEP_SEMITONES).clamp(0.0, 17.0);
        if self.glide_seconds > 0.0 { 1.0 } else { 1.0 + leap / (12.0 - STEP_SEMITONES) }
    }

    /// The key at a time after the change began.
    fn key_at(&self, time: f64) -> f32 {
        if self.glide_seconds == 0.0 {
            return self.key;
        }
        let gone = ((time - self.time) as f32 / self.glide_seconds).clamp(0.0, 1.0);
        self.from + gone * (self.key - self.from)
    }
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
        let settled = Change::entry(0.0, 0.0, 60.0);
        Self { settled, phrase_start: 0.0, coming: ArrayVec::new() }
    }

    pub fn latest_key(&self) -> f32 {
        self.coming.last().unwrap_or(&self.settled).key
    }

    pub fn key_at(&self, time: f64) -> f32 {
        self.change_at(time).key_at(time)
    }

    /// The note that is sung or slid to at a time.
    pub fn change_at(&self, time: f64) -> &Change {
        self.coming.iter().rfind(|change| change.time <= time).unwrap_or(&self.settled)
    }

    /// Slides to a note within a phrase, starting no sooner than `now`. A note's own glide ends on
    /// its beat, and one of `glide_seconds` begins there.
    pub fn slide_to(&mut self, note: &Note, glide_seconds: f32, now: f64) {
        let own = note.articulation.glide_seconds;
        let last = *self.coming.last().unwrap_or(&self.settled);
        let mut change = Change {
            together: false,
            from: last.key,
            glide_seconds: if own > 0.0 { own } else { glide_seconds },
            ..Change::entry(note.start, note.start, note.key)
        };
        // In a quick run, a leap takes no more of the note before than a step would.
        let lead = (SLIDE_LEAD_SECONDS * f64::from(change.slowness()).sqrt())
            .min(SLIDE_LEAD_SECONDS.max(0.3 * (note.start - last.beat)));
        let early = if own > 0.0 { f64::from(own).min(note.start - last.beat) } else { lead };
        change.time = (note.start - early).max(now);
        change.from = self.key_at(change.time);
        self.add(change);
    }

    /// Stays at the pitch of the moment.
    pub fn stop(&mut self, now: f64) {
        let change = Change::entry(now, self.settled.beat, self.key_at(now));
        self.add(Change { together: false, ..change });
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
