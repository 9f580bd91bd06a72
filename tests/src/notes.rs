//! Writes briefly what a host sends. Channels count from 0, and times are in seconds.

use cantoria_host::{Input, Timed};

pub fn note(channel: u8, key: u8, start: f64, end: f64) -> Vec<Timed> {
    struck(channel, key, 90, start, end)
}

pub fn struck(channel: u8, key: u8, velocity: u8, start: f64, end: f64) -> Vec<Timed> {
    vec![
        (start, Input::Midi([0x90 | channel, key, velocity])),
        (end, Input::Midi([0x80 | channel, key, 0])),
    ]
}

pub fn chord(keys: &[u8], start: f64, end: f64) -> Vec<Timed> {
    keys.iter().flat_map(|&key| note(0, key, start, end)).collect()
}

/// The notes last 0.4 seconds, and one comes every half second from `start`.
pub fn melody(channel: u8, keys: &[u8], start: f64) -> Vec<Timed> {
    let starts = (0..).map(|index| start + 0.5 * f64::from(index));
    keys.iter()
        .zip(starts)
        .flat_map(|(&key, start)| note(channel, key, start, start + 0.4))
        .collect()
}

pub fn midi(time: f64, bytes: [u8; 3]) -> Vec<Timed> {
    vec![(time, Input::Midi(bytes))]
}

pub fn sysex(time: f64, channel: u8, text: &str) -> Vec<Timed> {
    let escaped = text.bytes().flat_map(|byte| match byte {
        0x80.. => format!("%{byte:02X}").into_bytes(),
        _ => vec![byte],
    });
    vec![(
        time,
        Input::SysEx(
            [0xF0, 0x7D, 0x4C, channel].into_iter().chain(escaped).chain([0xF7]).collect(),
        ),
    )]
}

/// `kind` is 5 for a lyric event and 1 for a text event.
pub fn meta(time: f64, kind: u8, text: &str) -> Vec<Timed> {
    vec![(time, Input::SysEx([&[0xFF, kind, text.len() as u8], text.as_bytes()].concat()))]
}
