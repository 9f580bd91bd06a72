//! Puts inputs and the playhead into CLAP's own forms.

use clack_host::events::event_types::*;
use clack_host::events::{EventFlags, EventHeader, Match};
use clack_host::prelude::*;
use clack_host::utils::{BeatTime, SecondsTime};

use crate::{Input, Playhead};

pub fn events(inputs: &[(u32, &Input)]) -> EventBuffer {
    let mut events = EventBuffer::new();
    inputs.iter().for_each(|(frame, input)| push(&mut events, *frame, input));
    events
}

fn push(events: &mut EventBuffer, frame: u32, input: &Input) {
    match *input {
        Input::Midi(bytes) => events.push(&MidiEvent::new(frame, 0, bytes)),
        // SAFETY: the input, and so its bytes, outlives the block's events.
        #[allow(unsafe_code)]
        Input::SysEx(ref bytes) => events.push(&unsafe { MidiSysExEvent::new(frame, 0, bytes) }),
        Input::Note { channel, key, id, velocity } => {
            let note = Pckn::new(0u16, u16::from(channel), u16::from(key), id as u32);
            match velocity {
                Some(velocity) => events.push(&NoteOnEvent::new(frame, note, velocity)),
                None => events.push(&NoteOffEvent::new(frame, note, 0.0)),
            }
        }
        Input::Expression { id, kind, value } => {
            let note = Pckn::new(0u16, Match::All, Match::All, id as u32);
            use NoteExpressionType::*;
            let kind =
                [Volume, Pan, Tuning, Vibrato, Expression, Brightness, Pressure][kind as usize];
            events.push(&NoteExpressionEvent::new(frame, note, kind, value));
        }
        Input::Param { id, value } => {
            events.push(&ParamValueEvent::new(frame, ClapId::new(id), Pckn::match_all(), value));
        }
        Input::Text { .. } | Input::TunedNote { .. } => {}
    }
}

pub fn transport(playhead: &Playhead) -> TransportEvent {
    let mut flags = TransportFlags::HAS_TEMPO
        | TransportFlags::HAS_BEATS_TIMELINE
        | TransportFlags::HAS_SECONDS_TIMELINE;
    flags.set(TransportFlags::IS_PLAYING, playhead.is_playing);
    flags.set(TransportFlags::IS_LOOP_ACTIVE, playhead.cycle.is_some());
    let (start, end) = playhead.cycle.unwrap_or_default();
    let seconds =
        |beat: f64| SecondsTime::from_float(Playhead { beat, ..playhead.clone() }.seconds());
    TransportEvent {
        header: EventHeader::new_core(0, EventFlags::empty()),
        flags,
        song_pos_beats: BeatTime::from_float(playhead.beat),
        song_pos_seconds: seconds(playhead.beat),
        tempo: playhead.tempo(),
        tempo_inc: 0.0,
        loop_start_beats: BeatTime::from_float(start),
        loop_end_beats: BeatTime::from_float(end),
        loop_start_seconds: seconds(start),
        loop_end_seconds: seconds(end),
        bar_start: BeatTime::from_float((playhead.beat / 4.0).floor() * 4.0),
        bar_number: (playhead.beat / 4.0).floor() as i32,
        time_signature_numerator: 4,
        time_signature_denominator: 4,
    }
}

/// Gives the values of parameters among a plugin's events, each with its id.
pub fn param_values(sent: &EventBuffer) -> impl Iterator<Item = (u32, f64)> {
    let changes = sent.iter().filter_map(|event| event.as_event::<ParamValueEvent>());
    changes.filter_map(|change| Some((change.param_id()?.get(), change.value())))
}
