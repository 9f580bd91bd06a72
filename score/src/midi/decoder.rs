//! One encoding for all the text of a MIDI file.

use encoding_rs::{Encoding, SHIFT_JIS, UTF_8};

use super::events::{File, Kind};
use crate::encoding::{guess, printable};

/// Enough of the words to know their encoding.
const SAMPLE_BYTES: usize = 1 << 20;

pub struct Decoder {
    /// The encoding of whatever is not UTF-8.
    legacy: &'static Encoding,
    /// The words are in `legacy`, even a syllable that happens to be valid UTF-8.
    words_are_legacy: bool,
}

impl Decoder {
    pub fn new(file: &File) -> Self {
        let texts = || file.tracks.iter().flat_map(|track| &track.texts);
        let words = texts().filter(|text| text.kind != Kind::Syllable).map(|text| text.bytes);
        let (mut valid, mut invalid) = (0, 0);
        let mut sample = Vec::new();
        for bytes in words {
            if !bytes.is_ascii() {
                *if str::from_utf8(bytes).is_ok() { &mut valid } else { &mut invalid } += 1;
            }
            if sample.len() < SAMPLE_BYTES {
                append_syllable(&mut sample, bytes);
            }
        }
        if invalid <= valid {
            sample.retain(u8::is_ascii);
        }
        let names = file.tracks.iter().filter_map(|track| track.name);
        for name in names.filter(|name| str::from_utf8(name).is_err()) {
            sample.push(b' ');
            sample.extend(name);
        }
        // RP-026 names the encoding in a tag.
        let japanese = texts().any(|text| text.bytes.to_ascii_uppercase().starts_with(b"{@JP}"));
        let legacy = if japanese { SHIFT_JIS } else { guess(&sample) };
        Self { legacy, words_are_legacy: invalid > valid }
    }

    pub fn words(&self, bytes: &[u8]) -> String {
        let is_utf8 = !self.words_are_legacy && str::from_utf8(bytes).is_ok();
        if is_utf8 { UTF_8 } else { self.legacy }.decode(bytes).0.into_owned()
    }

    pub fn name(&self, bytes: &[u8]) -> String {
        printable(&if str::from_utf8(bytes).is_ok() { UTF_8 } else { self.legacy }.decode(bytes).0)
    }
}

/// Builds running text, which shows its language better than loose syllables do.
fn append_syllable(sample: &mut Vec<u8>, bytes: &[u8]) {
    let bytes = bytes.strip_suffix(b"\0").unwrap_or(bytes);
    if sample.pop_if(|last| *last == b'-').is_none()
        && bytes.first().is_some_and(u8::is_ascii_uppercase)
    {
        sample.push(b' ');
    }
    sample.extend(bytes);
}
