//! A host's events, as the keyboard takes them.

use cantoria_lyrics::Message;
use nice_plug::prelude::{NoteEvent, PluginApi, SysExMessage};

/// Words in a SysEx message or a meta event.
#[derive(Clone, Debug, PartialEq)]
pub struct WordsMessage(Message);

impl SysExMessage for WordsMessage {
    /// The plugin sends none.
    type Buffer = [u8; 0];

    fn from_buffer(buffer: &[u8]) -> Option<Self> {
        Message::parse(buffer).map(Self)
    }

    fn as_buffer(&self) -> (Self::Buffer, usize) {
        ([], 0)
    }
}

/// Which notes are meant. `None` matches any.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Address {
    pub channel: Option<u8>,
    pub key: Option<u8>,
    pub id: Option<i32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    /// 0 to 15.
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
pub enum Touch {
    /// A factor from 0 to 4.
    Volume,
    /// -1 to 1.
    Pan,
    /// Semitones.
    Tuning,
    /// These go from 0 to 1.
    Vibrato,
    Expression,
    Brightness,
    Pressure,
}

/// Values go from 0 to 1, unless [`Touch`] says otherwise.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    Press { key: Key, velocity: f32 },
    Lift(Address),
    Choke(Address),
    Touch(Address, Touch, f32),
    Controller { channel: u8, number: u8, value: f32 },
    Bend { channel: u8, value: f32 },
    Pressure { channel: u8, value: f32 },
    Words(&'a Message),
}

/// `None` for what the plugin has no use for, and for what makes no sense.
pub fn translate(event: &NoteEvent<WordsMessage>, api: PluginApi) -> Option<Event<'_>> {
    let channel = event.channel().and_then(|channel| channel.number());
    if channel.is_some_and(|channel| channel > 15) {
        return None;
    }
    let id = event.voice_id().and_then(|id| id.id());
    let at = |key: nice_plug::midi::Key| Address { channel, key: key.number(), id };
    let touch =
        |key, touch, value: f32| value.is_finite().then(|| Event::Touch(at(key), touch, value));
    // The framework swaps these two in VST3.
    let [expression, brightness] = match api {
        PluginApi::Vst3 => [Touch::Brightness, Touch::Expression],
        _ => [Touch::Expression, Touch::Brightness],
    };
    // No 7-bit controller is exactly half way. Ardour sets them all there when it loads a VST3.
    let moved = |value: f32| (value != 0.5 && value.is_finite()).then(|| value.clamp(0.0, 1.0));
    match *event {
        // A VST3 host may pass on the MIDI note-off that is written as a silent note-on.
        NoteEvent::NoteOn { key, velocity: 0.0, .. } if api == PluginApi::Vst3 => {
            Some(Event::Lift(at(key)))
        }
        NoteEvent::NoteOn { key, velocity, .. } => {
            let key = Key {
                channel: channel.unwrap_or(0),
                number: key.number().filter(|&n| n < 128)?,
                id,
            };
            velocity.is_finite().then_some(Event::Press { key, velocity })
        }
        NoteEvent::NoteOff { key, .. } => Some(Event::Lift(at(key))),
        NoteEvent::Choke { key, .. } => Some(Event::Choke(at(key))),
        NoteEvent::PolyVolume { key, gain, .. } => touch(key, Touch::Volume, gain),
        NoteEvent::PolyPan { key, pan, .. } => touch(key, Touch::Pan, pan),
        NoteEvent::PolyTuning { key, tuning, .. } => touch(key, Touch::Tuning, tuning),
        NoteEvent::PolyVibrato { key, vibrato, .. } => touch(key, Touch::Vibrato, vibrato),
        NoteEvent::PolyExpression { key, expression: value, .. } => touch(key, expression, value),
        NoteEvent::PolyBrightness { key, brightness: value, .. } => touch(key, brightness, value),
        NoteEvent::PolyPressure { key, pressure, .. } => touch(key, Touch::Pressure, pressure),
        NoteEvent::MidiCC { channel, cc: number, value, .. } => {
            Some(Event::Controller { channel, number, value: moved(value)? })
        }
        NoteEvent::MidiChannelPressure { channel, pressure, .. } => {
            Some(Event::Pressure { channel, value: moved(pressure)? })
        }
        NoteEvent::MidiPitchBend { channel, value, .. } => {
            value.is_finite().then(|| Event::Bend { channel, value: value.clamp(0.0, 1.0) })
        }
        NoteEvent::MidiSysEx { message: WordsMessage(ref message), .. } => {
            Some(Event::Words(message))
        }
        _ => None,
    }
}
