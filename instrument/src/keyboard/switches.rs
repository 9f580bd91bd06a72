//! The keys and the pedals that move through the words without singing.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::words::Step;

/// What a key or a pedal does to the place in the words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Switch {
    /// While it is down, new notes keep the syllable.
    Hold,
    Back,
    LineAgain,
    NextLine,
    PreviousLine,
    FirstLine,
}

/// The controllers of a piano's middle and left pedals.
pub const MIDDLE_PEDAL: u8 = 66;
pub const LEFT_PEDAL: u8 = 67;
/// Each of these keys goes to a line, and the lowest to the first.
const LINE_KEYS: RangeInclusive<u8> = 0..=20;

impl Switch {
    /// They are in the order of their keys, which are the lowest six of a piano.
    pub const ALL: [Self; 6] = [
        Self::Hold,
        Self::Back,
        Self::LineAgain,
        Self::NextLine,
        Self::PreviousLine,
        Self::FirstLine,
    ];

    pub const fn key(self) -> u8 {
        *LINE_KEYS.end() + 1 + self as u8
    }

    /// A new project has these switches, by the numbers of their controllers.
    pub fn usual_pedals() -> BTreeMap<u8, Self> {
        [(MIDDLE_PEDAL, Self::Hold), (LEFT_PEDAL, Self::Back)].into()
    }

    pub(super) fn step(self) -> Step {
        match self {
            Self::Hold => Step::Keep,
            Self::Back => Step::Back,
            Self::LineAgain => Step::SameRow,
            Self::NextLine => Step::NextRow,
            Self::PreviousLine => Step::PreviousRow,
            Self::FirstLine => Step::FirstRow,
        }
    }
}

/// Gives `None` for a key that sings.
pub fn step_of_key(key: u8) -> Option<Step> {
    let switch = Switch::ALL.into_iter().find(|switch| switch.key() == key);
    switch.map(Switch::step).or(LINE_KEYS.contains(&key).then_some(Step::Row(key)))
}
