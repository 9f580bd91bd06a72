//! A group is the keys that share one place in the words: a channel's, or an MPE zone's.

use arrayvec::ArrayVec;
use cantoria_dsp::{Section, Syllable};

use super::controllers::NoteExpressions;
use super::gesture::Gesture;
use super::slots::{SLOTS, Slot};
use super::styles::StyleChoice;
use crate::events::Key;
use crate::track::{Follower, Track};
use crate::words::{PartFinder, Step};

/// A key that is down, but whose slot has gone on legato to a later key.
#[derive(Clone, Copy)]
pub struct Passed {
    pub key: Key,
    pub slot: usize,
    pub velocity: f32,
    pub expressions: NoteExpressions,
    /// If it is still down then, it sounds again on a slot of its own.
    pub returns_at: f64,
}

impl Passed {
    pub fn of(index: usize, slot: &Slot, returns_at: f64) -> Self {
        let &Slot { key, velocity, expressions, .. } = slot;
        Self { key, slot: index, velocity, expressions, returns_at }
    }
}

#[derive(Clone)]
pub struct Group {
    pub gesture: Gesture,
    /// The place in the words and a count of new syllables, now and before the gesture.
    pub follower: Follower,
    pub before: Follower,
    pub syllable: u32,
    pub syllable_before: u32,
    /// The key and the pedals that hold the syllable have a bit each.
    pub holds: u128,
    pub passed: ArrayVec<Passed, SLOTS>,
    pub style: StyleChoice,
    /// This is the top key of the latest new syllable.
    pub tune: Option<u8>,
    /// This section sang the latest key, if that was alone.
    pub melody: Option<Section>,
    /// An earlier key has come up since the last tick, and so has changed the gesture's chord.
    pub has_lost_key: bool,
    /// This is the latest syllable from the host.
    pub sent: Syllable,
    /// Whether the latest note took its syllable from the cursor.
    pub sings_typed_words: bool,
    pub parts: PartFinder,
}

impl Group {
    pub fn new() -> Self {
        Self {
            gesture: Gesture::NONE,
            follower: Follower::default(),
            before: Follower::default(),
            syllable: 0,
            syllable_before: 0,
            holds: 0,
            passed: ArrayVec::new(),
            style: StyleChoice::PLAIN,
            tune: None,
            melody: None,
            has_lost_key: false,
            sent: Syllable::AH,
            sings_typed_words: false,
            parts: PartFinder::NEW,
        }
    }

    /// No later key joins the gesture, since the place in the words has been moved under it.
    pub fn end_gesture(&mut self) {
        self.gesture.strikes.clear();
        self.gesture.asked = None;
    }

    /// Says whether the gesture is a note that moves under a held tune.
    pub fn is_passing(&self) -> bool {
        self.gesture.asked == Some(Step::Keep) && self.holds == 0
    }

    /// Says whether a project of format 1 or 2 has settled what a note on this beat sings.
    pub fn has_fixed_mark(&self, track: Track<'_>, beat: Option<f64>) -> bool {
        let mark = beat.and_then(|beat| self.follower.earlier_mark(track.marks, beat));
        mark.is_some_and(|mark| mark.is_fixed)
    }
}
