//! What the framework would drop of a VST3 note: its tuning, and its text and phoneme expressions.
//! They are shown to the framework as data events, placed before the note that they belong to.

use std::cell::UnsafeCell;

use arrayvec::ArrayVec;
use cantoria_lyrics::Message;
use vst3::Steinberg::Vst::Event_::EventTypes_::{
    kDataEvent, kNoteExpressionTextEvent, kNoteOnEvent,
};
use vst3::Steinberg::Vst::NoteExpressionTypeIDs_::{kPhonemeTypeID, kTextTypeID};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{int32, kInvalidArgument, kResultFalse, kResultOk, tresult};
use vst3::{Class, ComRef};

use crate::events::Data;

/// The expressions that this module adds, with their titles.
pub const EXPRESSIONS: [(u32, &str); 2] =
    [(kTextTypeID as u32, "Text"), (kPhonemeTypeID as u32, "Phonemes")];

/// One block has room for this many insertions. Further ones are left out; the host's own events
/// never are.
const MOST_INSERTIONS: usize = 512;

struct Insertion {
    /// The index of its note-on among the host's events.
    before: int32,
    bytes: ArrayVec<u8, { Message::MAX_BYTES }>,
}

struct Block {
    host: *mut IEventList,
    count: int32,
    /// These are in order of `before`. The list never grows.
    insertions: Vec<Insertion>,
}

/// The host's events with the insertions among them. It is used only within `process`.
pub struct EventsWithData(UnsafeCell<Block>);

impl Class for EventsWithData {
    type Interfaces = (IEventList,);
}

impl EventsWithData {
    pub fn new() -> Self {
        let insertions = Vec::with_capacity(MOST_INSERTIONS);
        Self(UnsafeCell::new(Block { host: std::ptr::null_mut(), count: 0, insertions }))
    }

    /// Takes a block's events.
    ///
    /// # Safety
    ///
    /// `host` must be null or stay valid for as long as this list is read, on this thread alone.
    pub unsafe fn fill(&self, host: *mut IEventList) {
        let block = unsafe { &mut *self.0.get() };
        let count =
            unsafe { ComRef::from_raw(host) }.map_or(0, |host| unsafe { host.getEventCount() });
        (block.host, block.count) = (host, count.max(0));
        block.insertions.clear();
        let events =
            || (0..count).filter_map(|index| Some((index, unsafe { event_at(host, index) }?)));
        let texts = || {
            let texts =
                events().filter(|(_, event)| event.r#type == kNoteExpressionTextEvent as u16);
            texts
                .map(|(_, event)| unsafe { event.__field0.noteExpressionText })
                .filter(|text| !text.text.is_null())
        };
        let has_texts = texts().next().is_some();
        let notes = events().filter(|(_, event)| event.r#type == kNoteOnEvent as u16);
        for (before, event) in notes {
            let note = unsafe { event.__field0.noteOn };
            let of_type = |id: u32| {
                let text = texts().find(|text| {
                    text.noteId == note.noteId && text.typeId == id && text.textLen > 0
                })?;
                Some(unsafe { std::slice::from_raw_parts(text.text, text.textLen as usize) })
            };
            // Phonemes say more exactly what the text says.
            let words = || match of_type(kPhonemeTypeID as u32) {
                Some(phonemes) => Some(sysex(note.channel, phonemes, true)),
                None => Some(sysex(note.channel, of_type(kTextTypeID as u32)?, false)),
            };
            let cents = Data::TUNING_HEAD.iter().copied().chain(note.tuning.to_le_bytes());
            let tuning = (note.tuning != 0.0).then(|| cents.collect());
            let room = MOST_INSERTIONS - block.insertions.len();
            let data = has_texts.then(words).flatten().into_iter().chain(tuning).take(room);
            block.insertions.extend(data.map(|bytes| Insertion { before, bytes }));
        }
    }
}

/// # Safety
///
/// `list` must be null or valid.
unsafe fn event_at(list: *mut IEventList, index: int32) -> Option<Event> {
    let mut event = unsafe { std::mem::zeroed() };
    (unsafe { ComRef::from_raw(list)?.getEvent(index, &mut event) } == kResultOk).then_some(event)
}

fn sysex(channel: i16, utf16: &[TChar], is_phonemes: bool) -> ArrayVec<u8, { Message::MAX_BYTES }> {
    let mut bytes: ArrayVec<_, _> =
        [0xF0, 0x7D, 0x4C, channel.clamp(0, 15) as u8].into_iter().collect();
    let units = utf16.iter().map(|&unit| unit as u16).take_while(|&unit| unit != 0);
    let signs =
        char::decode_utf16(units).flatten().filter(|sign| !is_phonemes || !"[]/".contains(*sign));
    bytes.extend(is_phonemes.then_some(b'['));
    for sign in signs {
        // This leaves room for the longest sign, escaped, and for the ending.
        if bytes.remaining_capacity() < 14 {
            break;
        }
        for byte in sign.encode_utf8(&mut [0; 4]).bytes() {
            let digit = |nibble: u8| b"0123456789ABCDEF"[usize::from(nibble)];
            match byte {
                b'%' | 0x80.. => bytes.extend([b'%', digit(byte >> 4), digit(byte & 15)]),
                _ => bytes.push(byte),
            }
        }
    }
    bytes.extend(is_phonemes.then_some(b']').into_iter().chain([0xF7]));
    bytes
}

impl IEventListTrait for EventsWithData {
    unsafe fn getEventCount(&self) -> int32 {
        let block = unsafe { &*self.0.get() };
        block.count + block.insertions.len() as int32
    }

    unsafe fn getEvent(&self, index: int32, out: *mut Event) -> tresult {
        let block = unsafe { &*self.0.get() };
        let Some(out) = (unsafe { out.as_mut() }) else { return kInvalidArgument };
        let inserted =
            (0..).zip(&block.insertions).take_while(|(n, each)| each.before + n < index).count();
        let host_index = index - inserted as int32;
        // The framework reads the event whatever we answer, and asserts that data is not null.
        let ignored = Event { r#type: u16::MAX, ..unsafe { std::mem::zeroed() } };
        let is_sound = |event: &Event| {
            event.r#type != kDataEvent as u16 || !unsafe { event.__field0.data.bytes }.is_null()
        };
        *out = unsafe { event_at(block.host, host_index) }.filter(is_sound).unwrap_or(ignored);
        if let Some(Insertion { bytes, .. }) =
            block.insertions.get(inserted).filter(|next| next.before == host_index)
        {
            out.r#type = kDataEvent as u16;
            out.__field0.data =
                DataEvent { size: bytes.len() as u32, r#type: 0, bytes: bytes.as_ptr() };
        }
        kResultOk
    }

    unsafe fn addEvent(&self, _event: *mut Event) -> tresult {
        kResultFalse
    }
}
