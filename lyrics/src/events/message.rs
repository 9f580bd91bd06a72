//! Lyrics as hosts pass them: our SysEx message, and lyric and text meta events.

use std::fmt;

use cantoria_dsp::Lyric;
use tinyvec::ArrayVec;

use super::markup::Markup;
use crate::syllables::notation;
use crate::text::tokens::is_letter;

/// The manufacturer id for non-commercial use, then "L".
const HEADER: [u8; 2] = [0x7D, 0x4C];
const ANY_CHANNEL: u8 = 0x7F;
/// What Windows-1252 has at 0x80 to 0x9F, where Latin-1 has control codes.
const WINDOWS_1252: &str = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Source {
    /// Our SysEx has the syntax of typed words.
    #[default]
    Typed,
    LyricEvent,
    /// Text events also carry headers and comments.
    TextEvent,
}

/// The text of one message, which is cut short if it is very long.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Message {
    text: ArrayVec<[u8; Self::MAX_BYTES]>,
    channel: Option<u8>,
    pub(crate) source: Source,
}

impl Message {
    /// No message from [`sysex`] is longer.
    pub const MAX_BYTES: usize = 256;

    /// Reads `7D 4C channel text`, `FF 05 length text` or `FF 01 length text`, with or without
    /// `F0` and `F7` around it. Other bytes give `None`.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        match bytes.strip_prefix(&[0xF0]).unwrap_or(bytes) {
            [0x7D, 0x4C, channel @ (0..=15 | ANY_CHANNEL), rest @ ..] => {
                let text = rest.split(|&byte| byte == 0xF7).next().unwrap_or_default();
                let channel = Some(*channel).filter(|&channel| channel != ANY_CHANNEL);
                Some(Self { channel, ..Self::decode(&unescape(text)) })
            }
            [0xFF, kind @ (0x01 | 0x05), rest @ ..] => {
                let digits = rest.iter().take(4).position(|byte| byte & 0x80 == 0)? + 1;
                let (length, text) = rest.split_at(digits);
                let length = length.iter().fold(0, |sum, byte| sum << 7 | usize::from(byte & 0x7F));
                let source = if *kind == 0x05 { Source::LyricEvent } else { Source::TextEvent };
                Some(Self {
                    source,
                    ..Self::decode(&text[..length.min(text.len()).min(Self::MAX_BYTES)])
                })
            }
            _ => None,
        }
    }

    /// The channel is from 0 to 15, or `None` for any.
    pub fn channel(&self) -> Option<u8> {
        self.channel
    }

    pub fn text(&self) -> &str {
        std::str::from_utf8(&self.text).unwrap_or_default()
    }

    /// Reads UTF-8 if it can, and otherwise Windows-1252, which takes in Latin-1.
    fn decode(bytes: &[u8]) -> Self {
        let cut_short = bytes.len() == Self::MAX_BYTES;
        let whole = match std::str::from_utf8(bytes) {
            Err(error) if cut_short && error.error_len().is_none() => &bytes[..error.valid_up_to()],
            _ => bytes,
        };
        let legacy = |&byte: &u8| match byte {
            0x80..=0x9F => WINDOWS_1252.chars().nth(usize::from(byte - 0x80)).unwrap_or(' '),
            _ => char::from(byte),
        };
        match std::str::from_utf8(whole) {
            Ok(text) => Self::of(text.chars()),
            Err(_) => Self::of(bytes.iter().map(legacy)),
        }
    }

    fn of(signs: impl Iterator<Item = char>) -> Self {
        let mut message = Self::default();
        for sign in signs.filter(|&sign| sign != '\0' && sign != '\u{feff}') {
            message.push(sign);
        }
        message
    }

    fn push(&mut self, sign: char) {
        if self.text.len() + sign.len_utf8() <= Self::MAX_BYTES {
            self.text.extend_from_slice(sign.encode_utf8(&mut [0; 4]).as_bytes());
        }
    }

    /// A lyric event without its markup, from which `markup` also learns.
    pub(crate) fn stripped(&self, markup: &mut Markup) -> Self {
        if self.source != Source::LyricEvent {
            return *self;
        }
        let mut plain = Self { text: ArrayVec::new(), ..*self };
        markup.learn(self.text());
        markup.strip(self.text(), |sign| plain.push(sign));
        plain
    }
}

impl fmt::Debug for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?} on {:?}", self.source, self.text(), self.channel)
    }
}

fn unescape(mut text: &[u8]) -> ArrayVec<[u8; Message::MAX_BYTES]> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let mut bytes = ArrayVec::new();
    while let [first, rest @ ..] = text {
        let escaped = match rest {
            [high, low, ..] if *first == b'%' => digit(high).zip(digit(low)),
            _ => None,
        };
        text = if escaped.is_some() { &rest[2..] } else { rest };
        if bytes.try_push(escaped.map_or(*first, |(high, low)| (high * 16 + low) as u8)).is_some() {
            break;
        }
    }
    bytes
}

/// The message, from `F0` to `F7`, that gives the next note on a channel (0 to 15, or any) exactly
/// this lyric. The letters of `text` go before the phonemes, for people to read.
pub fn sysex(channel: Option<u8>, text: &str, lyric: &Lyric) -> Vec<u8> {
    let channel = channel.map_or(ANY_CHANNEL, |channel| channel & 0x0F);
    let mut bytes = vec![0xF0, HEADER[0], HEADER[1], channel];
    let sounds = notation::write(lyric);
    for letter in text.chars().filter(|&sign| is_letter(sign) && *lyric != Lyric::Hold) {
        let escaped: String = match letter {
            _ if letter.is_ascii() => letter.into(),
            _ => letter.to_string().bytes().map(|byte| format!("%{byte:02X}")).collect(),
        };
        if bytes.len() + escaped.len() + sounds.len() >= Message::MAX_BYTES {
            break;
        }
        bytes.extend(escaped.bytes());
    }
    bytes.extend(sounds.bytes());
    bytes.push(0xF7);
    bytes
}
