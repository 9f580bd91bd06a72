//! The events that a player or a host gives the instrument.

use cantoria_lyrics::Message;

/// MIDI has this many channels.
pub const CHANNELS: usize = 16;

/// An address says which notes are meant. A field that is `None` matches any.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Address {
    pub channel: Option<u8>,
    pub key: Option<u8>,
    pub id: Option<i32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    /// Channels go from 0 to 15, here and in every event.
    pub channel: u8,
    pub number: u8,
    pub id: Option<i32>,
}

impl Address {
    pub fn matches(&self, key: &Key) -> bool {
        self.channel.is_none_or(|channel| channel == key.channel)
            && self.key.is_none_or(|number| number == key.number)
            && self.id.zip(key.id).is_none_or(|(wanted, id)| wanted == id)
    }
}

/// What a note expression sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoteExpression {
    /// Volume is a factor from 0 to 4.
    Volume,
    /// Pan goes from -1 to 1.
    Pan,
    /// Tuning is in semitones.
    Tuning,
    /// This and the rest go from 0 to 1.
    Vibrato,
    Expression,
    Brightness,
    Pressure,
}

/// Values go from 0 to 1, unless [`NoteExpression`] says otherwise.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    Press { key: Key, velocity: f32 },
    Lift(Address),
    Choke(Address),
    NoteExpression(Address, NoteExpression, f32),
    Controller { channel: u8, number: u8, value: f32 },
    Bend { channel: u8, value: f32 },
    Pressure { channel: u8, value: f32 },
    Words(&'a Message),
}

impl Event<'_> {
    /// Gives the event unless it is a message of words, which borrows its text.
    pub(crate) fn without_words(self) -> Option<Event<'static>> {
        Some(match self {
            Self::Press { key, velocity } => Event::Press { key, velocity },
            Self::Lift(address) => Event::Lift(address),
            Self::Choke(address) => Event::Choke(address),
            Self::NoteExpression(address, kind, value) => {
                Event::NoteExpression(address, kind, value)
            }
            Self::Controller { channel, number, value } => {
                Event::Controller { channel, number, value }
            }
            Self::Bend { channel, value } => Event::Bend { channel, value },
            Self::Pressure { channel, value } => Event::Pressure { channel, value },
            Self::Words(_) => return None,
        })
    }
}
