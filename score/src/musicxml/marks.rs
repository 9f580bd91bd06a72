//! What is printed between the notes, and where.

use super::times::Times;
use crate::timeline::Tick;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub measure: usize,
    pub offset: Tick,
}

#[derive(Clone, Copy)]
pub struct Mark<T> {
    pub at: Position,
    pub times: Times,
    pub what: T,
}

/// A name ties a jump to its target, and is empty where the file gives none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sign {
    Forward,
    Backward {
        times: u32,
        after_jump: bool,
    },
    Ending(Times),
    EndingStop,
    Segno(Box<str>),
    Coda(Box<str>),
    ToCoda(Box<str>),
    Fine,
    DaCapo,
    DalSegno(Box<str>),
    /// The words of a jump say where its passage is left.
    AlFine,
    AlCoda,
    /// A bar line in the middle of a measure.
    Line,
}

pub struct PrintedSign {
    pub mark: Mark<Sign>,
    /// It has only words or a symbol, which are placed by eye, and no playback mark.
    pub is_loose: bool,
}

impl Sign {
    /// Whether it belongs to the music after it, and not to the music before.
    pub fn opens(&self) -> bool {
        matches!(self, Self::Forward | Self::Ending(_) | Self::Segno(_) | Self::Coda(_))
    }
}

/// A mark of tempo. Speeds are in quarter notes a minute.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TempoMark {
    Exact(f64),
    Named(f64),
    /// A share of the tempo so far, reached at once or little by little.
    Suddenly(f64),
    Gradually(f64),
    /// A metric modulation: the steady tempo is multiplied by this.
    Ratio(f64),
    Resume,
    First,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dynamic {
    /// A MIDI velocity.
    Level(f32),
    Sforzando,
    /// The note begins loud, and drops at once to the level that is set with it.
    LoudStart,
    /// A hairpin, or a word with no end marked, that rises (1) or falls (-1).
    Hairpin(f32),
    HairpinEnd,
}

/// Each `pair` of even notes gives this share of its time to the first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Swing {
    pub pair: Tick,
    pub first_share: f64,
}
