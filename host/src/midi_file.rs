//! Plays a MIDI file as most DAWs do: channel messages and SysEx, but no meta events.

use anyhow::{Result, bail};
use midly::live::LiveEvent;
use midly::{MetaMessage, Smf, Timing, TrackEventKind};

use crate::{Input, Timed};

pub fn read_midi(bytes: &[u8]) -> Result<Vec<Timed>> {
    let file = Smf::parse(bytes)?;
    let Timing::Metrical(ticks_a_beat) = file.header.timing else {
        bail!("its time is not in beats")
    };
    let mut events = Vec::new();
    for track in &file.tracks {
        let mut tick = 0;
        for event in track {
            tick += u64::from(event.delta.as_int());
            events.push((tick, event.kind));
        }
    }
    events.sort_by_key(|event| event.0);

    let (mut seconds, mut last_tick, mut beat_seconds) = (0.0, 0, 0.5);
    let mut inputs = Vec::new();
    for (tick, kind) in events {
        seconds += (tick - last_tick) as f64 * beat_seconds / f64::from(ticks_a_beat.as_int());
        last_tick = tick;
        match kind {
            TrackEventKind::Meta(MetaMessage::Tempo(micros)) => {
                beat_seconds = f64::from(micros.as_int()) / 1e6
            }
            TrackEventKind::SysEx(data) => {
                inputs.push((seconds, Input::SysEx([&[0xF0], data].concat())))
            }
            TrackEventKind::Midi { channel, message } => {
                let mut bytes = [0; 3];
                LiveEvent::Midi { channel, message }.write_std(&mut bytes[..])?;
                inputs.push((seconds, Input::Midi(bytes)));
            }
            _ => {}
        }
    }
    Ok(inputs)
}
