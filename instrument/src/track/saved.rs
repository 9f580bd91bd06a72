//! Marks and pins as a project holds them. `docs/state.md` describes the format.

use serde::{Deserialize, Serialize};

use super::edit::deal;
use super::mark::{Mark, Pin};
use crate::words::{ChannelWords, Step};

/// A pin is on the note that has its beat, to within rounding.
const ROUNDING_BEATS: f64 = 1e-3;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedMark {
    pub beat: f64,
    pub beats: f64,
    pub step: Step,
    /// Formats 1 and 2 have no keys, and a note without any is fixed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub keys: Vec<u8>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub fixed: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedPin {
    pub beat: f64,
    pub row: u16,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub by_hand: bool,
}

/// Marks without pins, as in formats 1 and 2, are pinned where counting from the top puts them.
pub fn load(saved: &[SavedMark], pins: &[SavedPin], words: ChannelWords<'_>) -> Vec<Mark> {
    let mark = |saved: &SavedMark| Mark {
        beats: saved.beats,
        is_fixed: saved.fixed || saved.keys.is_empty(),
        ..Mark::new(saved.beat, saved.step, saved.keys.iter().copied().collect())
    };
    let mut marks: Vec<_> = saved.iter().map(mark).collect();
    marks.sort_by(|a, b| a.beat.total_cmp(&b.beat));
    for pin in pins {
        let from = marks.partition_point(|mark| mark.beat < pin.beat - ROUNDING_BEATS);
        if let Some(mark) = marks[from..].iter_mut().find(|mark| mark.step == Step::Next) {
            mark.pin = Some(Pin { row: pin.row, is_by_hand: pin.by_hand });
        }
    }
    if pins.is_empty() {
        deal(&mut marks, words);
    }
    marks
}

pub fn save(marks: &[Mark]) -> (Vec<SavedMark>, Vec<SavedPin>) {
    let mark = |&Mark { beat, beats, step, keys, is_fixed, .. }: &Mark| {
        let keys: Vec<_> = keys.iter().collect();
        SavedMark { beat, beats, step, fixed: is_fixed && !keys.is_empty(), keys }
    };
    let pin = |mark: &Mark| {
        mark.pin.map(|pin| SavedPin { beat: mark.beat, row: pin.row, by_hand: pin.is_by_hand })
    };
    (marks.iter().map(mark).collect(), marks.iter().filter_map(pin).collect())
}
