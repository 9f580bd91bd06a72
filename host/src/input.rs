//! Describes what a host sends to a plugin, apart from any format.

/// The note expressions are in the order in which both formats number them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expression {
    Volume,
    Pan,
    Tuning,
    Vibrato,
    Expression,
    Brightness,
    Pressure,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    Midi([u8; 3]),
    /// Any bytes can be sent, as CLAP SysEx or a VST3 data event.
    SysEx(Vec<u8>),
    /// This is the format's own note event. A velocity of `None` is the release.
    Note {
        channel: u8,
        key: u8,
        id: i32,
        velocity: Option<f64>,
    },
    /// Only VST3 has a note-on that is some cents from its key.
    TunedNote {
        key: u8,
        id: i32,
        cents: f32,
    },
    /// The value is in the format's own units.
    Expression {
        id: i32,
        kind: Expression,
        value: f64,
    },
    /// Only VST3 has these text and phoneme note expressions.
    Text {
        id: i32,
        is_phonemes: bool,
        text: String,
    },
    /// The value is in the format's own units, as `Session::param` gives it.
    Param {
        id: u32,
        value: f64,
    },
}

/// An input is paired with its time, in seconds from the start of `Session::play`.
pub type Timed = (f64, Input);
