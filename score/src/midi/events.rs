//! What a MIDI file holds: tracks of notes and text.

/// A time in the file's own unit.
pub type Time = u64;

pub struct File<'a> {
    pub format: u16,
    pub division: [u8; 2],
    pub tracks: Vec<Track<'a>>,
    pub cut_off: bool,
}

#[derive(Default)]
pub struct Track<'a> {
    pub name: Option<&'a [u8]>,
    pub instrument: Option<&'a [u8]>,
    pub notes: Vec<Note>,
    pub texts: Vec<RawText<'a>>,
    /// Each tempo is in microseconds a beat.
    pub tempos: Vec<(Time, u32)>,
    pub meters: Vec<(Time, (u8, u8))>,
    /// The channel and the value of each change of controller 11.
    pub expression: Vec<(Time, u8, u8)>,
    /// The first program on each channel.
    pub programs: [Option<u8>; 16],
    pub end: Time,
    /// It has its end-of-track event.
    pub complete: bool,
}

#[derive(Clone, Copy)]
pub struct Note {
    pub start: Time,
    pub end: Option<Time>,
    pub channel: u8,
    pub key: u8,
    pub velocity: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Lyric,
    Text,
    /// Our own SysEx.
    Syllable,
}

pub struct RawText<'a> {
    pub time: Time,
    pub kind: Kind,
    pub bytes: &'a [u8],
    /// The channel of the note that starts directly after it.
    pub channel: Option<u8>,
}
