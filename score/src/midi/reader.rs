//! Reads the events of one track.

use std::collections::{HashMap, VecDeque};

use super::events::{Change, Control, Kind, Note, RawText, Time, Track};
use super::sysex;
use crate::error::Limit;

enum Stroke {
    /// The index of its note.
    Press(usize),
    Release(Time),
}

/// How many more notes and other events may be kept.
pub struct Room {
    pub notes: usize,
    pub marks: usize,
}

#[derive(Default)]
pub struct Reader<'a> {
    bytes: &'a [u8],
    pub track: Track<'a>,
    status: u8,
    /// What each channel's keys do, in order.
    strokes: HashMap<(u8, u8), Vec<Stroke>>,
    /// How many notes are down on each.
    down: HashMap<(u8, u8), usize>,
    /// How many of the last texts have had no note after them.
    waiting: usize,
    /// The first text after XF's cue for a message that nobody sings.
    message_from: Option<usize>,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, ..Self::default() }
    }

    /// `None` if the track breaks off inside an event.
    pub fn read(&mut self, room: &mut Room) -> Result<Option<()>, Limit> {
        let mut whole = Some(());
        while !self.bytes.is_empty() && !self.track.complete && whole.is_some() {
            whole = self.event();
            if self.track.notes.len() > room.notes {
                return Err(Limit::Notes);
            } else if self.marks() > room.marks {
                return Err(Limit::Marks);
            }
        }
        self.end_notes();
        room.notes -= self.track.notes.len();
        room.marks -= self.marks();
        Ok(whole)
    }

    /// A release ends the oldest note on its key, unless releases are missing: then the newest.
    fn end_notes(&mut self) {
        for (key, strokes) in self.strokes.drain() {
            let mut down = VecDeque::new();
            for stroke in strokes {
                match stroke {
                    Stroke::Press(note) => down.push_back(note),
                    Stroke::Release(time) => {
                        let note =
                            if self.down[&key] == 0 { down.pop_front() } else { down.pop_back() };
                        note.into_iter().for_each(|note| self.track.notes[note].end = Some(time));
                    }
                }
            }
        }
    }

    fn marks(&self) -> usize {
        let Track { texts, tempos, meters, controls, .. } = &self.track;
        texts.len() + tempos.len() + meters.len() + controls.len()
    }

    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.bytes.split_off(..count)
    }

    fn number(&mut self) -> Option<usize> {
        let length = self.bytes.iter().take(4).position(|&byte| byte < 0x80)? + 1;
        Some(self.take(length)?.iter().fold(0, |sum, byte| sum << 7 | usize::from(byte & 0x7f)))
    }

    fn event(&mut self) -> Option<()> {
        let delta = self.number()?;
        let status = match *self.bytes.first()? {
            0x80.. => self.take(1)?[0],
            _ => self.status,
        };
        self.track.end += delta as Time;
        if delta > 0 {
            self.waiting = 0;
        }
        match status {
            0xff => {
                let kind = self.take(1)?[0];
                let length = self.number()?;
                let data = self.take(length)?;
                self.meta(kind, data);
            }
            0xf0 | 0xf7 => {
                let length = self.number()?;
                let data = self.take(length)?;
                if data.starts_with(&[0x7d, 0x4c]) {
                    self.text(Kind::Syllable, data);
                }
                sysex::read(data, |channels, change| self.control(channels, change));
            }
            0xf1..=0xf3 => drop(self.take(if status == 0xf2 { 2 } else { 1 })?),
            0xf4.. => {}
            0x80.. => {
                self.status = status;
                let data = self.take(if (0xc0..0xe0).contains(&status) { 1 } else { 2 })?;
                self.message(status, data[0].min(127), data[data.len() - 1].min(127));
            }
            _ => return None,
        }
        Some(())
    }

    fn text(&mut self, kind: Kind, bytes: &'a [u8]) {
        self.track.texts.push(RawText { time: self.track.end, kind, bytes, channel: None });
        self.waiting += 1;
    }

    fn control(&mut self, channels: u16, change: Change) {
        self.track.controls.push(Control { time: self.track.end, channels, change });
    }

    /// XF cues who sings the coming lyrics. Those from `&x` to the next cue are only shown.
    fn cue_singer(&mut self, singer: u8) {
        let texts = &mut self.track.texts;
        if let Some(from) = self.message_from.take() {
            texts.extract_if(from.., |text| text.kind == Kind::Lyric).for_each(drop);
            self.waiting = 0;
        }
        self.message_from = (singer == b'x').then_some(texts.len());
    }

    fn meta(&mut self, kind: u8, data: &'a [u8]) {
        let track = &mut self.track;
        match (kind, data) {
            (0x01, _) => self.text(Kind::Text, data),
            (0x05, _) => self.text(Kind::Lyric, data),
            (0x03, [_, ..]) => track.name = track.name.or(Some(data)),
            (0x04, [_, ..]) => track.instrument = track.instrument.or(Some(data)),
            (0x07, [b'$', b'L', b'y', b'r', b'c', b':', header @ ..]) => {
                track.xf_header = Some(header)
            }
            (0x07, &[b'&', singer]) => self.cue_singer(singer),
            (0x21, &[port]) => track.port = track.port.or(Some(port)),
            (0x2f, _) => track.complete = true,
            (0x51, &[a, b, c]) if [a, b, c] != [0; 3] => {
                track.tempos.push((track.end, u32::from_be_bytes([0, a, b, c])));
            }
            (0x58, &[beats @ 1..=255, power @ 0..=7, ..]) => {
                track.meters.push((track.end, (beats, 1 << power)));
            }
            _ => {}
        }
    }

    fn message(&mut self, status: u8, key: u8, value: u8) {
        let (track, channel) = (&mut self.track, status & 0x0f);
        match status & 0xf0 {
            0x90 if value > 0 => {
                self.strokes
                    .entry((channel, key))
                    .or_default()
                    .push(Stroke::Press(track.notes.len()));
                *self.down.entry((channel, key)).or_default() += 1;
                track.notes.push(Note {
                    start: track.end,
                    end: None,
                    channel,
                    key,
                    velocity: value,
                });
                for text in track.texts.iter_mut().rev().take(std::mem::take(&mut self.waiting)) {
                    text.channel = Some(channel);
                }
            }
            0x80 | 0x90 => {
                if let Some(down @ 1..) = self.down.get_mut(&(channel, key)) {
                    *down -= 1;
                    self.strokes
                        .entry((channel, key))
                        .or_default()
                        .push(Stroke::Release(track.end));
                }
            }
            0xb0 => self.control(1 << channel, Change::Controller(key, value)),
            0xc0 => self.control(1 << channel, Change::Program(key)),
            0xe0 => self.control(1 << channel, Change::Bend(sysex::centred(value, key))),
            _ => {}
        }
    }
}
