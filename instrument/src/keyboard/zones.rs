//! Knows which channels belong to an MPE keyboard, where each note has a channel to itself.

use crate::events::CHANNELS;

/// The channels of a zone's notes bend this far until they are told otherwise.
pub const MEMBER_BEND_SEMITONES: f32 = 48.0;
const UPPER_MASTER: u8 = CHANNELS as u8 - 1;
/// A keyboard sends a note's controllers within this time before the note.
const PRELUDE_SECONDS: f64 = 0.008;

/// An MPE keyboard sends the first three before each note. A file that sets a channel up, or a
/// host that chases its controllers, also sends others.
#[derive(Clone, Copy)]
pub enum Sign {
    Bend,
    Pressure,
    Timbre,
    Other,
}

#[derive(Clone, Copy)]
pub struct Zones {
    /// The zones have this many channels beside their masters, which are the first and the last.
    lower: u8,
    upper: u8,
    /// A keyboard has stated its zones, so there is no need to guess.
    is_stated: bool,
    /// Each channel last had each sign at this time.
    signs: [[f64; 4]; CHANNELS],
}

impl Zones {
    pub const NONE: Self =
        Self { lower: 0, upper: 0, is_stated: false, signs: [[f64::NEG_INFINITY; 4]; CHANNELS] };

    /// Gives the master of the channel's zone, or the channel itself.
    pub fn master_of(&self, channel: u8) -> u8 {
        if channel <= self.lower && self.upper < UPPER_MASTER {
            0
        } else if channel >= UPPER_MASTER - self.upper {
            UPPER_MASTER
        } else {
            channel
        }
    }

    /// Takes MPE's configuration message. A zone that grows takes channels from the other.
    pub fn state(&mut self, master: u8, members: u8) {
        let (members, rest) =
            (members.min(UPPER_MASTER), (UPPER_MASTER - 1).saturating_sub(members));
        match master {
            0 => (self.lower, self.upper) = (members, self.upper.min(rest)),
            UPPER_MASTER => (self.upper, self.lower) = (members, self.lower.min(rest)),
            _ => return,
        }
        self.is_stated = true;
    }

    pub fn note_sign(&mut self, channel: u8, sign: Sign, now: f64) {
        self.signs[usize::from(channel)][sign as usize] = now;
    }

    /// A keyboard states its zone when it is switched on, which is often before the plugin is
    /// there to hear. This says whether a note that begins now shows a zone that was unknown.
    pub fn guess(&mut self, channel: u8, now: f64) -> bool {
        let is_recent = |time: f64| (0.0..PRELUDE_SECONDS).contains(&(now - time));
        let is_mpe = self.signs[usize::from(channel)].map(is_recent) == [true, true, true, false];
        let is_new = is_mpe && channel > 0 && !self.is_stated && self.lower == 0;
        if is_new {
            self.lower = UPPER_MASTER;
        }
        is_new
    }
}
