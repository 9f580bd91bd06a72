//! Puts inputs and text into VST3's own forms.

use vst3::Steinberg::Vst::Event_::EventTypes_::*;
use vst3::Steinberg::Vst::*;

use crate::Input;

/// `texts` keeps what the event points to.
pub fn event(frame: u32, input: &Input, texts: &mut Vec<Vec<TChar>>) -> Option<Event> {
    let note = |channel: u8, key: u8, noteId: i32, velocity: Option<f64>| {
        let (channel, pitch) = (channel.into(), key.into());
        match velocity.map(|velocity| velocity as f32) {
            Some(velocity) => {
                let noteOn =
                    NoteOnEvent { channel, pitch, tuning: 0.0, velocity, length: 0, noteId };
                (kNoteOnEvent, Event__type0 { noteOn })
            }
            None => {
                let noteOff = NoteOffEvent { channel, pitch, tuning: 0.0, velocity: 0.0, noteId };
                (kNoteOffEvent, Event__type0 { noteOff })
            }
        }
    };
    let (kind, __field0) = match *input {
        Input::Midi([status @ 0x80..=0x9F, key, velocity]) => {
            note(status & 15, key, -1, (status >= 0x90).then_some(f64::from(velocity) / 127.0))
        }
        Input::Note { channel, key, id, velocity } => note(channel, key, id, velocity),
        Input::TunedNote { key, id, cents } => {
            let (kind, mut event) = note(0, key, id, Some(0.7));
            event.noteOn.tuning = cents;
            (kind, event)
        }
        Input::SysEx(ref bytes) => {
            let data = DataEvent { size: bytes.len() as u32, r#type: 0, bytes: bytes.as_ptr() };
            (kDataEvent, Event__type0 { data })
        }
        Input::Expression { id, kind, value } => {
            let noteExpressionValue =
                NoteExpressionValueEvent { typeId: kind as u32, noteId: id, value };
            (kNoteExpressionValueEvent, Event__type0 { noteExpressionValue })
        }
        Input::Text { id, is_phonemes, ref text } => {
            texts.push(utf16(text));
            let (text, typeId) = (texts.last()?, 6 + u32::from(is_phonemes));
            let noteExpressionText = NoteExpressionTextEvent {
                typeId,
                noteId: id,
                textLen: text.len() as u32 - 1,
                text: text.as_ptr(),
            };
            (kNoteExpressionTextEvent, Event__type0 { noteExpressionText })
        }
        Input::Midi(_) | Input::Param { .. } => return None,
    };
    Some(Event {
        busIndex: 0,
        sampleOffset: frame as i32,
        ppqPosition: 0.0,
        flags: 0,
        r#type: kind as u16,
        __field0,
    })
}

pub fn utf16(text: &str) -> Vec<TChar> {
    text.encode_utf16().chain([0]).map(|unit| unit as TChar).collect()
}

pub fn text(units: &String128) -> String {
    String::from_utf16_lossy(
        &units.iter().map(|&unit| unit as u16).take_while(|&unit| unit != 0).collect::<Vec<_>>(),
    )
}
