//! A note of the accompaniment, and the key that plays it.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sound {
    Piano,
    Organ,
    /// A General MIDI program, counted from 0.
    Program(u8),
}

impl Sound {
    /// Whether it is struck or plucked, and so fades while its key is down.
    pub fn dies_away(self) -> bool {
        // These are the keyboards, tuned percussion, guitars, basses, pizzicato, harp, timpani,
        // and the plucked and struck instruments of other traditions.
        matches!(self, Self::Piano | Self::Program(0..=15 | 24..=39 | 45..=47 | 104..=108 | 112..))
    }
}

/// A key of one instrument. It plays one note at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    pub sound: Sound,
    /// The MIDI key.
    pub number: u8,
}

impl Key {
    pub fn hz(self) -> f32 {
        440.0 * ((f32::from(self.number) - 69.0) / 12.0).exp2()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Note {
    pub start: f64,
    /// The damper falls at this time, which the pedal may have put off.
    pub end: f64,
    pub key: Key,
    pub velocity: f32,
}
