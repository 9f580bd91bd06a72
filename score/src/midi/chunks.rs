//! The bytes of a Standard MIDI File, as tracks of notes and text.
//!
//! `midly` drops running status at a meta event, which real files rely on, and cannot say where a
//! damaged track stopped. So it only writes our files.

use super::events::{File, Kind};
use super::reader::{Reader, Room};
use crate::error::{Error, Limit, MAX_MARKS, MAX_NOTES, MAX_STAVES};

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
        let mut reader = Reader::new(&body[..length]);
        file.cut_off |= reader.read(&mut room)?.is_none();
        file.tracks.push(reader.track);
        if file.tracks.len() > MAX_STAVES {
            return Err(Limit::Staves.into());
        }
        rest = &body[length..];
    }
    file.cut_off |= file.tracks.len() < usize::from(u16::from_be_bytes([n0, n1]));
    read_xf_words(bytes, &mut file, &mut room)?;
    Ok(file)
}

/// Yamaha's XF keeps its words in a chunk after the tracks. Any lyrics in the tracks are a copy for
/// other players.
fn read_xf_words<'a>(bytes: &'a [u8], file: &mut File<'a>, room: &mut Room) -> Result<(), Limit> {
    let chunk = memchr::memmem::rfind(bytes, b"XFKM\0").map(|start| &bytes[start..]);
    let Some((&[.., a, b, c, d], body)) = chunk.and_then(<[u8]>::split_first_chunk::<8>) else {
        return Ok(());
    };
    let length = u32::from_be_bytes([a, b, c, d]) as usize;
    let mut reader = Reader::new(&body[..length.min(body.len())]);
    file.cut_off |= reader.read(room)?.is_none();
    let mut words = reader.track;
    words.texts.retain(|text| text.kind == Kind::Lyric);
    if words.texts.is_empty() {
        return Ok(());
    }
    for track in &mut file.tracks {
        track.texts.retain(|text| text.kind != Kind::Lyric);
    }
    if let Some(first) = file.tracks.first_mut() {
        first.xf_header = words.xf_header.or(first.xf_header).or(Some(b""));
        first.texts.append(&mut words.texts);
        first.texts.sort_by_key(|text| text.time);
    }
    Ok(())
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
