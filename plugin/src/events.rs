//! Translates the framework's events into the instrument's.

use cantoria_instrument::{Address, Event, Key, NoteExpression};
use cantoria_lyrics::Message;
use nice_plug::prelude::{NoteEvent, PluginApi, SysExMessage};

use crate::controllers::{BEND, Change, ControllerValues, Instant, PRESSURE};

/// What reaches the plugin as bytes.
#[derive(Clone, Debug, PartialEq)]
// The audio thread cannot box the words.
#[allow(clippy::large_enum_variant)]
pub enum Data {
    /// Words come in a SysEx message or a meta event.
    Words(Message),
    /// The next note-on is this many cents from its key. The framework drops that from a VST3
    /// note-on, so the layer sends it ahead.
    Tuning(f32),
}

impl Data {
    /// No MIDI message begins with this. The cents follow, as a little-endian float.
    pub const TUNING_HEAD: &[u8] = b"\xF4cents";
}

impl SysExMessage for Data {
    /// The plugin sends none.
    type Buffer = [u8; 0];

    fn from_buffer(buffer: &[u8]) -> Option<Self> {
        match buffer.strip_prefix(Self::TUNING_HEAD) {
            Some(cents) => Some(f32::from_le_bytes(cents.try_into().ok()?))
                .filter(|cents| cents.is_finite())
                .map(Self::Tuning),
            None => Message::parse(buffer).map(Self::Words),
        }
    }

    fn as_buffer(&self) -> (Self::Buffer, usize) {
        ([], 0)
    }
}

pub struct Translator {
    instant: Instant,
    /// The next note-on has this tuning, in semitones.
    next_tuning: f32,
    /// Each key of each channel went down with this tuning, to which its expression is added.
    tunings: Box<[[f32; 128]; 16]>,
}

impl Translator {
    pub fn new() -> Self {
        Self { instant: Instant::new(), next_tuning: 0.0, tunings: Box::new([[0.0; 128]; 16]) }
    }

    pub fn reset(&mut self, shown: &ControllerValues) {
        self.instant.reset(shown);
    }

    /// VST3's controllers wait for another kind of event, or for [`Self::end_instant`].
    pub fn translate(
        &mut self,
        event: &NoteEvent<Data>,
        api: PluginApi,
        shown: &ControllerValues,
        mut take: impl FnMut(Event<'_>),
    ) {
        let change = controller(event);
        if change.is_none() || self.instant.is_full() {
            self.end_instant(shown, &mut take);
        }
        match (change, event) {
            (Some(change), _) if api == PluginApi::Vst3 => self.instant.add(change),
            (Some(change), _) => take(change.event()),
            (None, NoteEvent::MidiSysEx { message: Data::Tuning(cents), .. }) => {
                self.next_tuning = cents / 100.0
            }
            (None, _) => {
                let tuning = std::mem::take(&mut self.next_tuning);
                note(event, api).into_iter().for_each(|event| self.tune(event, tuning, &mut take));
            }
        }
    }

    /// This is called before time moves on.
    pub fn end_instant(&mut self, shown: &ControllerValues, take: impl FnMut(Event<'_>)) {
        self.instant.finish(shown, take);
    }

    fn tune(&mut self, event: Event<'_>, tuning: f32, mut take: impl FnMut(Event<'_>)) {
        let tuned = |at, semitones| Event::NoteExpression(at, NoteExpression::Tuning, semitones);
        match event {
            Event::Press { key: Key { channel, number, id }, .. } => {
                self.tunings[usize::from(channel)][usize::from(number)] = tuning;
                take(event);
                if tuning != 0.0 {
                    take(tuned(Address { channel: Some(channel), key: Some(number), id }, tuning));
                }
            }
            Event::NoteExpression(
                at @ Address { channel: Some(channel), key: Some(key @ ..128), .. },
                NoteExpression::Tuning,
                semitones,
            ) => take(tuned(at, semitones + self.tunings[usize::from(channel)][usize::from(key)])),
            _ => take(event),
        }
    }
}

fn controller(event: &NoteEvent<Data>) -> Option<Change> {
    let (channel, number, value) = match *event {
        NoteEvent::MidiCC { channel, cc: number @ ..128, value, .. } => (channel, number, value),
        NoteEvent::MidiChannelPressure { channel, pressure, .. } => (channel, PRESSURE, pressure),
        NoteEvent::MidiPitchBend { channel, value, .. } => (channel, BEND, value),
        _ => return None,
    };
    (channel < 16 && value.is_finite()).then(|| Change {
        channel,
        number,
        value: value.clamp(0.0, 1.0),
    })
}

/// Gives `None` for what the plugin has no use for, and for what makes no sense.
fn note(event: &NoteEvent<Data>, api: PluginApi) -> Option<Event<'_>> {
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
        NoteEvent::MidiSysEx { message: Data::Words(ref message), .. } => {
            Some(Event::Words(message))
        }
        _ => None,
    }
}
