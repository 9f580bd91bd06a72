//! The bytes of a Standard MIDI File, as tracks of notes and text.
//!
//! `midly` drops running status at a meta event, which real files rely on, and cannot say where a
//! damaged track stopped. So it only writes our files.

use std::collections::{HashMap, VecDeque};

use crate::error::{Error, Limit, MAX_MARKS, MAX_NOTES, MAX_STAVES};

/// A time in the file's own unit.
pub type Time = u64;

pub struct File<'a> {
    pub format: u16,
    pub division: [u8; 2],
    pub tracks: Vec<Track<'a>>,
    pub cut_off: bool,
}

#[derive(Default)]
pub struct Track<'a> {
    pub name: Option<&'a [u8]>,
    pub instrument: Option<&'a [u8]>,
    pub notes: Vec<Note>,
    pub texts: Vec<Text<'a>>,
    /// Microseconds a beat.
    pub tempos: Vec<(Time, u32)>,
    pub meters: Vec<(Time, (u8, u8))>,
    /// Controller 11: channel and value.
    pub expression: Vec<(Time, u8, u8)>,
    /// The first program on each channel.
    pub programs: [Option<u8>; 16],
    pub end: Time,
    /// It has its end-of-track event.
    pub complete: bool,
}

#[derive(Clone, Copy)]
pub struct Note {
    pub start: Time,
    pub end: Option<Time>,
    pub channel: u8,
    pub key: u8,
    pub velocity: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Lyric,
    Text,
    /// Our own SysEx.
    Syllable,
}

pub struct Text<'a> {
    pub time: Time,
    pub kind: Kind,
    pub bytes: &'a [u8],
    /// The channel of the note that starts directly after it.
    pub channel: Option<u8>,
}

/// The file from its header on, past a RIFF or MacBinary wrapper.
pub fn find(bytes: &[u8]) -> Option<&[u8]> {
    let start = match bytes {
        [b'M', b'T', b'h', b'd', ..] => 0,
        [b'R', b'I', b'F', b'F', _, _, _, _, b'R', b'M', b'I', b'D', ..] => {
            memchr::memmem::find(bytes, b"MThd")?
        }
        _ => bytes.get(128..)?.starts_with(b"MThd\0\0\0\x06").then_some(128)?,
    };
    Some(&bytes[start..])
}

pub fn parse(bytes: &[u8]) -> Result<File<'_>, Error> {
    let Some(&[.., f0, f1, n0, n1, d0, d1]) = bytes.first_chunk::<14>() else {
        return Err(Error::Damaged("it ends inside its MIDI header".into()));
    };
    let format = u16::from_be_bytes([f0, f1]);
    let mut file = File { format, division: [d0, d1], tracks: Vec::new(), cut_off: false };
    let mut room = Room { notes: MAX_NOTES, marks: MAX_MARKS };
    let mut rest = &bytes[14..];
    // Searching for each track passes over unknown chunks, padding and wrong lengths alike.
    while let Some(start) = next_track(rest) {
        let Some((&[.., a, b, c, d], body)) = rest[start..].split_first_chunk::<8>() else { break };
        let length = u32::from_be_bytes([a, b, c, d]) as usize;
        let follows = |at: &[u8]| at.len() < 4 || at[..4].iter().all(u8::is_ascii_graphic);
        let length = match body.get(length..) {
            Some(after) if length > 0 && follows(after) => length,
            _ => memchr::memmem::find(body, b"MTrk").unwrap_or(body.len()),
        };
        let mut reader = Reader { bytes: &body[..length], ..Reader::default() };
        file.cut_off |= reader.read(&mut room)?.is_none();
        file.tracks.push(reader.track);
        if file.tracks.len() > MAX_STAVES {
            return Err(Limit::Parts.into());
        }
        rest = &body[length..];
    }
    file.cut_off |= file.tracks.len() < usize::from(u16::from_be_bytes([n0, n1]));
    Ok(file)
}

fn next_track(bytes: &[u8]) -> Option<usize> {
    let mut at = 0;
    while let Some(&[t0, t1, t2, t3, a, b, c, d]) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        match &[t0, t1, t2, t3] {
            b"MTrk" => return Some(at),
            tag if tag.iter().all(u8::is_ascii_graphic) => {
                at = at.saturating_add(8).saturating_add(u32::from_be_bytes([a, b, c, d]) as usize);
            }
            _ => break,
        }
    }
    memchr::memmem::find(bytes, b"MTrk")
}

/// How many more notes and other events may be kept.
struct Room {
    notes: usize,
    marks: usize,
}

#[derive(Default)]
struct Reader<'a> {
    bytes: &'a [u8],
    track: Track<'a>,
    status: u8,
    /// The notes that are down on each channel and key, oldest first.
    down: HashMap<(u8, u8), VecDeque<usize>>,
    /// How many of the last texts have had no note after them.
    waiting: usize,
}

impl<'a> Reader<'a> {
    /// `None` if the track breaks off inside an event.
    fn read(&mut self, room: &mut Room) -> Result<Option<()>, Limit> {
        let mut whole = Some(());
        while !self.bytes.is_empty() && !self.track.complete && whole.is_some() {
            whole = self.event();
            if self.track.notes.len() > room.notes {
                return Err(Limit::Notes);
            } else if self.marks() > room.marks {
                return Err(Limit::Marks);
            }
        }
        room.notes -= self.track.notes.len();
        room.marks -= self.marks();
        Ok(whole)
    }

    fn marks(&self) -> usize {
        let Track { texts, tempos, meters, expression, .. } = &self.track;
        texts.len() + tempos.len() + meters.len() + expression.len()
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
                let length = self.number().or((kind == 0x2f).then_some(0))?;
                let data = self.take(length)?;
                self.meta(kind, data);
            }
            0xf0 | 0xf7 => {
                let length = self.number()?;
                let data = self.take(length)?;
                if data.starts_with(&[0x7d, 0x4c]) {
                    self.text(Kind::Syllable, data);
                }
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
        self.track.texts.push(Text { time: self.track.end, kind, bytes, channel: None });
        self.waiting += 1;
    }

    fn meta(&mut self, kind: u8, data: &'a [u8]) {
        let track = &mut self.track;
        match (kind, data) {
            (0x01, _) => self.text(Kind::Text, data),
            (0x05, _) => self.text(Kind::Lyric, data),
            (0x03, [_, ..]) => track.name = track.name.or(Some(data)),
            (0x04, [_, ..]) => track.instrument = track.instrument.or(Some(data)),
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
                self.down.entry((channel, key)).or_default().push_back(track.notes.len());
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
                let Some(down) = self.down.get_mut(&(channel, key)) else { return };
                // A key struck again long ago lost its first release, and this is not it.
                while down.get(1).is_some_and(|&next| {
                    let (first, next) = (track.notes[down[0]].start, track.notes[next].start);
                    first < next && (track.end - next) * 2 > next - first
                }) {
                    down.pop_front();
                }
                if let Some(note) = down.pop_front() {
                    track.notes[note].end = Some(track.end);
                }
            }
            0xb0 if key == 11 => track.expression.push((track.end, channel, value)),
            0xc0 => {
                track.programs[usize::from(channel)].get_or_insert(key);
            }
            _ => {}
        }
    }
}
