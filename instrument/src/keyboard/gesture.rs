//! Gathers the keys that a hand strikes together, and judges whether they ask for a new syllable.

use arrayvec::ArrayVec;
use cantoria_dsp::Section;

use crate::track::Keys;
use crate::words::{CHORD_SECONDS, Step};

/// A key joins a gesture this soon after its latest key, or a little later if it is a leap from
/// them all, as a roll or the other hand is and a run is not.
const GAP_SECONDS: f64 = 0.062;
const LEAP_GAP_SECONDS: f64 = 0.085;
const STEP_SEMITONES: u8 = 2;
const LONGEST_SECONDS: f64 = 0.18;
/// A key is brushed if it is a step from another, this near in time, and this much softer.
const BRUSH_SECONDS: f64 = 0.13;
const BRUSH_SOFTNESS: f32 = 0.6;
/// No tune falls further than this with both keys down.
const WIDEST_FALL_SEMITONES: u8 = 12;

#[derive(Clone, Copy)]
pub struct Strike {
    pub key: u8,
    pub velocity: f32,
    pub time: f64,
    pub is_down: bool,
}

impl Strike {
    pub fn is_brush_beside(&self, other: &Self) -> bool {
        (1..=STEP_SEMITONES).contains(&self.key.abs_diff(other.key)) && self.is_faint_beside(other)
    }

    fn is_faint_beside(&self, other: &Self) -> bool {
        self.velocity < BRUSH_SOFTNESS * other.velocity
            && (self.time - other.time).abs() < BRUSH_SECONDS
    }
}

/// The keys that sounded when a gesture began.
#[derive(Clone, Copy, Default)]
pub struct Surroundings {
    /// Each mask has a bit for each key. The lifted keys came up only a moment ago.
    pub down: u128,
    pub lifted: u128,
    /// This is the top key of the latest syllable, unless that was long ago.
    pub tune: Option<u8>,
    /// This section was singing a melody alone.
    pub melody: Option<Section>,
}

#[derive(Clone)]
pub struct Gesture {
    pub number: u32,
    pub start: f64,
    pub previous_start: f64,
    /// This is the host's beat at the start, while it plays.
    pub beat: Option<f64>,
    pub strikes: ArrayVec<Strike, 32>,
    pub around: Surroundings,
    /// The player asked for this step. It is `None` until a key takes the typed words.
    pub asked: Option<Step>,
    /// The words took this step, which on a track may be another.
    pub taken: Step,
}

impl Gesture {
    pub const NONE: Self = Self {
        number: 0,
        start: f64::NEG_INFINITY,
        previous_start: f64::NEG_INFINITY,
        beat: None,
        strikes: ArrayVec::new_const(),
        around: Surroundings { down: 0, lifted: 0, tune: None, melody: None },
        asked: None,
        taken: Step::Next,
    };

    pub fn next(&self, start: f64, beat: Option<f64>, around: Surroundings) -> Self {
        let (number, previous_start) = (self.number.wrapping_add(1), self.start);
        Self { number, start, previous_start, beat, around, ..Self::NONE }
    }

    pub fn takes(&self, new: &Strike) -> bool {
        let Some(latest) = self.strikes.last() else { return false };
        let is_leap = self.strikes.iter().all(|old| old.key.abs_diff(new.key) > STEP_SEMITONES);
        let gap = if is_leap { LEAP_GAP_SECONDS } else { GAP_SECONDS };
        let is_in_time = new.time - latest.time <= gap && new.time - self.start <= LONGEST_SECONDS;
        // In a chord, the key that a brushed one was meant for need not come first.
        let is_slip =
            |old: &Strike| old.is_brush_beside(new) || !old.is_down && old.is_faint_beside(new);
        new.time - self.start <= CHORD_SECONDS
            || is_in_time && self.strikes.iter().any(|old| old.is_down)
            || self.strikes.iter().all(is_slip)
    }

    pub fn add(&mut self, new: Strike) {
        self.strikes.retain(|old| old.key != new.key);
        let _ = self.strikes.try_push(new);
    }

    pub fn is_brush(&self, key: u8) -> bool {
        let strike = self.strikes.iter().find(|strike| strike.key == key);
        strike.is_some_and(|own| self.strikes.iter().any(|other| own.is_brush_beside(other)))
    }

    fn meant(&self) -> impl Iterator<Item = u8> {
        self.strikes.iter().map(|strike| strike.key).filter(|&key| !self.is_brush(key))
    }

    pub fn keys(&self) -> Keys {
        self.meant().collect()
    }

    pub fn is_single(&self) -> bool {
        self.meant().count() == 1
    }

    /// Only one key under a tune that is held keeps the syllable.
    pub fn judge(&self) -> Step {
        let Surroundings { down, lifted, tune, .. } = self.around;
        let key = self.keys().top();
        let Some(top) = down.checked_ilog2().map(|top| top as u8) else { return Step::Next };
        if !self.is_single() || key >= top {
            return Step::Next;
        }
        // The tune may have been lifted, and may lie among the keys that accompany it.
        let tune = tune.filter(|&tune| down >> tune & 1 == 0).unwrap_or(top);
        let from_tune = key.abs_diff(top).min(key.abs_diff(tune));
        let lower = (0..top).filter(|&other| other != tune && (down | lifted) >> other & 1 == 1);
        let from_lower = lower.map(|other| other.abs_diff(key)).min().unwrap_or(u8::MAX);
        if from_tune <= from_lower.min(WIDEST_FALL_SEMITONES) { Step::Next } else { Step::Keep }
    }
}
