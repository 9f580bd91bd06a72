//! Translates the framework's events into the instrument's.

use cantoria_instrument::{Address, Event, Key, NoteExpression};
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

/// Gives `None` for what the plugin has no use for, and for what makes no sense.
pub fn translate(event: &NoteEvent<WordsMessage>, api: PluginApi) -> Option<Event<'_>> {
    let channel = event.channel().and_then(|channel| channel.number());
    if channel.is_some_and(|channel| channel > 15) {
        return None;
    }
    let id = event.voice_id().and_then(|id| id.id());
    let at = |key: nice_plug::midi::Key| Address { channel, key: key.number(), id };
    let express = |key, kind, value: f32| {
        value.is_finite().then(|| Event::NoteExpression(at(key), kind, value))
    };
    // The framework swaps these two in VST3.
    let [expression, brightness] = match api {
        PluginApi::Vst3 => [NoteExpression::Brightness, NoteExpression::Expression],
        _ => [NoteExpression::Expression, NoteExpression::Brightness],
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
        NoteEvent::PolyVolume { key, gain, .. } => express(key, NoteExpression::Volume, gain),
        NoteEvent::PolyPan { key, pan, .. } => express(key, NoteExpression::Pan, pan),
        NoteEvent::PolyTuning { key, tuning, .. } => express(key, NoteExpression::Tuning, tuning),
        NoteEvent::PolyVibrato { key, vibrato, .. } => {
            express(key, NoteExpression::Vibrato, vibrato)
        }
        NoteEvent::PolyExpression { key, expression: value, .. } => express(key, expression, value),
        NoteEvent::PolyBrightness { key, brightness: value, .. } => express(key, brightness, value),
        NoteEvent::PolyPressure { key, pressure, .. } => {
            express(key, NoteExpression::Pressure, pressure)
        }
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
