//! WAV files, as recorders and pipes leave them: the lengths in the header may be wrong.

use super::Channels;
use crate::Cause;

const PCM: u16 = 1;
const FLOAT: u16 = 3;
const A_LAW: u16 = 6;
const MU_LAW: u16 = 7;
const EXTENSIBLE: u16 = 0xFFFE;

pub(super) fn is_wav(bytes: &[u8]) -> bool {
    matches!(bytes.get(..4), Some(b"RIFF" | b"RF64" | b"BW64")) && bytes.get(8..12) == Some(b"WAVE")
}

pub(super) fn decode(bytes: &[u8], into: &mut Channels) -> Result<(), Cause> {
    let damaged = |what: &str| Cause::Damaged(what.to_owned());
    let format = chunk(bytes, b"fmt ").filter(|format| format.len() >= 16);
    let format = format.ok_or_else(|| damaged("it does not say how it is coded"))?;
    let data = chunk(bytes, b"data").ok_or_else(|| damaged("it has no samples"))?;
    let word = |at: usize| u16::from_le_bytes([format[at], format[at + 1]]);
    let coding = if word(0) == EXTENSIBLE && format.len() >= 26 { word(24) } else { word(0) };
    let (channels, rate_hz) = (usize::from(word(2)), u32::from(word(4)) | u32::from(word(6)) << 16);
    let width =
        usize::from(word(12)).checked_div(channels).ok_or_else(|| damaged("no channels"))?;
    let sample: fn(&[u8]) -> f32 = match (coding, width) {
        (PCM, 1) => |b| (f32::from(b[0]) - 128.0) / 128.0,
        (PCM, 2..=4) => |b| {
            let whole = b.iter().fold(0, |low: u32, &byte| low >> 8 | u32::from(byte) << 24);
            whole as i32 as f32 / -(i32::MIN as f32)
        },
        (FLOAT, 4) => |b| f32::from_le_bytes(std::array::from_fn(|n| b[n])),
        (FLOAT, 8) => |b| f64::from_le_bytes(std::array::from_fn(|n| b[n])) as f32,
        (A_LAW, 1) => |b| a_law(b[0]),
        (MU_LAW, 1) => |b| mu_law(b[0]),
        _ => return Err(Cause::Compressed),
    };
    into.set_layout(rate_hz, channels)?;
    let frames = data.chunks_exact(width * channels);
    frames
        .flat_map(|frame| frame.chunks_exact(width))
        .try_for_each(|bytes| into.push(sample(bytes)))
}

fn chunk<'a>(bytes: &'a [u8], name: &[u8; 4]) -> Option<&'a [u8]> {
    let mut rest = bytes.get(12..)?;
    loop {
        let (&[a, b, c, d, length @ ..], body) = rest.split_first_chunk::<8>()?;
        let length = u32::from_le_bytes(length) as usize;
        if [a, b, c, d] == *name {
            // A writer that could not seek back leaves nothing, or far too much.
            return Some(body.get(..length).filter(|_| length > 0).unwrap_or(body));
        }
        rest = body.get(length.checked_add(length % 2)?..)?;
    }
}

fn a_law(byte: u8) -> f32 {
    let code = byte ^ 0x55;
    let (exponent, step) = (code >> 4 & 7, i32::from(code & 15) * 16 + 8);
    let size = if exponent == 0 { step } else { (step + 256) << (exponent - 1) };
    size as f32 / if code < 128 { -32768.0 } else { 32768.0 }
}

fn mu_law(byte: u8) -> f32 {
    let code = !byte;
    let size = ((i32::from(code & 15) * 8 + 132) << (code >> 4 & 7)) - 132;
    size as f32 / if code < 128 { 32768.0 } else { -32768.0 }
}
