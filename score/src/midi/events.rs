//! What a MIDI file holds: tracks of notes, controls and text.

/// A time in the file's own unit.
pub type Time = u64;

pub const ALL_CHANNELS: u16 = u16::MAX;

pub struct File<'a> {
    pub format: u16,
    pub division: [u8; 2],
    pub tracks: Vec<Track<'a>>,
    pub cut_off: bool,
}

impl File<'_> {
    /// One of the fields of XF's header, if the file has one.
    pub fn xf_field(&self, index: usize) -> Option<&str> {
        let header = self.tracks.iter().find_map(|track| track.xf_header)?;
        Some(str::from_utf8(header).unwrap_or_default().split(':').nth(index).unwrap_or_default())
    }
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
    pub controls: Vec<Control>,
    /// Tracks on different ports share no channel.
    pub port: Option<u8>,
    /// What follows `$Lyrc:` in XF's header: the tune's channels, an offset and an encoding.
    pub xf_header: Option<&'a [u8]>,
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

#[derive(Clone, Copy)]
pub struct Control {
    pub time: Time,
    /// It has a bit for each channel that it is for.
    pub channels: u16,
    pub change: Change,
}

/// Every tuning and shift is in semitones.
#[derive(Clone, Copy)]
pub enum Change {
    /// A controller's number and its value.
    Controller(u8, u8),
    Program(u8),
    /// The wheel goes from -1 to 1.
    Bend(f32),
    Reset {
        is_gs: bool,
    },
    Drums(bool),
    MasterTuning(f32),
    MasterShift(f32),
    Shift(f32),
    /// It tunes one of the twelve steps from C, in every octave.
    StepTuning(u8, f32),
    KeyTuning(u8, f32),
}

/// The numbers of the controllers that are read.
pub mod controller {
    pub const BANK: u8 = 0;
    pub const MODULATION: u8 = 1;
    pub const PORTAMENTO_TIME: u8 = 5;
    pub const DATA: u8 = 6;
    pub const VOLUME: u8 = 7;
    pub const EXPRESSION: u8 = 11;
    pub const DATA_FINE: u8 = 38;
    pub const PEDAL: u8 = 64;
    pub const PORTAMENTO: u8 = 65;
    pub const PORTAMENTO_FROM: u8 = 84;
    pub const UNREGISTERED_FINE: u8 = 98;
    pub const UNREGISTERED: u8 = 99;
    pub const REGISTERED_FINE: u8 = 100;
    pub const REGISTERED: u8 = 101;
    pub const RESET: u8 = 121;

    /// No standard gives portamento a unit. The plugin's goes evenly up to a second.
    pub fn portamento_seconds(time: u8) -> f32 {
        f32::from(time) / 127.0
    }

    pub fn portamento_time(seconds: f32) -> u8 {
        (seconds.min(1.0) * 127.0).round() as u8
    }

    pub fn sets_parameter(number: u8) -> bool {
        matches!(number, DATA | DATA_FINE | UNREGISTERED_FINE..=REGISTERED)
    }

    /// All Sound Off, All Notes Off, and the changes of mode, which imply it.
    pub fn ends_notes(number: u8) -> bool {
        matches!(number, 120 | 123..)
    }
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
