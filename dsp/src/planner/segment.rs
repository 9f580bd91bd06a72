//! One sound or rest of a part's line.

use std::ops::Range;

use super::OPEN;
use super::style::Style;
use crate::phonetics::Mouth;
use crate::{Diction, Phoneme};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Timing {
    /// Starts at this time if it can, and lasts until it must give way.
    At(f64),
    /// Held like `At`, but later in the same note.
    Sharing,
    /// Takes this many seconds from the segment before, if there is room.
    Short(f64),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    /// `None` is a rest.
    pub sound: Option<Phoneme>,
    pub start: f64,
    pub end: f64,
    /// The level of its note.
    pub db: f32,
    pub diction: Diction,
    /// It begins a note on the pitch of the note before.
    pub repeats_pitch: bool,
    /// It is a vowel that begins its syllable, and is unlike the sound before.
    pub opens_syllable: bool,
    /// It comes after its syllable's held sounds.
    pub is_tail: bool,
    /// It is the scrap of vowel between a tap and another consonant.
    pub is_scrap: bool,
    /// Another vowel that colours this one, and the share of the way to it.
    pub leaning: Option<(Phoneme, f32)>,
    /// For a rest, when the note that ends it became known.
    pub next_known: f64,
    pub style: Style,
    pub mouth: Mouth,
    pub(super) timing: Timing,
}

impl Segment {
    pub(super) fn rest(at: f64) -> Self {
        let (timing, diction) = (Timing::At(at), Diction::default());
        Self {
            sound: None,
            start: at,
            end: OPEN,
            db: 0.0,
            diction,
            repeats_pitch: false,
            opens_syllable: false,
            is_tail: false,
            is_scrap: false,
            leaning: None,
            next_known: 0.0,
            style: Style::PLAIN,
            mouth: Mouth::default(),
            timing,
        }
    }

    /// A sound or a rest whose times are already known.
    pub fn exact(sound: Option<Phoneme>, time: Range<f64>, db: f32, diction: Diction) -> Self {
        Self { sound, end: time.end, db, diction, ..Self::rest(time.start) }
    }

    pub fn seconds(&self) -> f64 {
        self.end - self.start
    }

    /// Whether it is the sound on its note's beat.
    pub fn is_on_beat(&self) -> bool {
        self.sound.is_some() && matches!(self.timing, Timing::At(_))
    }

    /// Whether the two are one sound, as they are sung.
    pub fn sounds_like(&self, other: &Self) -> bool {
        if self.mouth.share > 0.5 { self.mouth == other.mouth } else { self.sound == other.sound }
    }

    pub(super) fn is_short(&self) -> bool {
        matches!(self.timing, Timing::Short(_))
    }
}
