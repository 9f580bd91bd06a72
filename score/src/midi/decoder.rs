//! One encoding for all the text of a MIDI file.

use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, WINDOWS_1250, WINDOWS_1251};

use super::events::{File, Kind, RawText};
use crate::encoding::{guess, printable};

/// Enough of the words to know their encoding.
const SAMPLE_BYTES: usize = 1 << 20;

pub struct Decoder {
    /// The encoding of whatever is not UTF-8.
    legacy: &'static Encoding,
    /// The words are in `legacy`, even a syllable that happens to be valid UTF-8.
    words_are_legacy: bool,
    /// The UTF-16 that a byte-order mark has chosen for the lyric events, as RP-026 allows.
    wide: Option<&'static Encoding>,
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
            // A karaoke file's headers are in English, whatever its words are in.
            if sample.len() < SAMPLE_BYTES && !(bytes.starts_with(b"@") && bytes.is_ascii()) {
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
        let named = texts().find_map(|text| named_encoding(text.bytes));
        let is_japanese = file.xf_field(2) == Some("JP");
        let legacy = match (named, guess(&sample)) {
            _ if is_japanese => SHIFT_JIS,
            // A language does not say which of its encodings is used.
            (Some(named), guessed) if named != WINDOWS_1251 || !is_cyrillic(guessed) => named,
            (_, guessed) => guessed,
        };
        let lyrics = texts().filter(|text| text.kind == Kind::Lyric);
        let mut marks = lyrics.filter_map(|text| Encoding::for_bom(text.bytes));
        let wide = marks.find(|&(marked, _)| marked != UTF_8).map(|(marked, _)| marked);
        Self { legacy, words_are_legacy: invalid > valid, wide }
    }

    pub fn words(&self, text: &RawText) -> String {
        let bytes = text.bytes;
        let may_be_wide =
            text.kind == Kind::Lyric && bytes.len().is_multiple_of(2) && !bytes.starts_with(b"{@");
        let is_utf8 = !self.words_are_legacy && str::from_utf8(bytes).is_ok();
        let narrow = if is_utf8 { UTF_8 } else { self.legacy };
        self.wide.filter(|_| may_be_wide).unwrap_or(narrow).decode(bytes).0.into_owned()
    }

    pub fn name(&self, bytes: &[u8]) -> String {
        printable(&if str::from_utf8(bytes).is_ok() { UTF_8 } else { self.legacy }.decode(bytes).0)
    }
}

/// The encoding that RP-026's tag names, or the usual one for a karaoke header's language.
fn named_encoding(event: &[u8]) -> Option<&'static Encoding> {
    match &event.first_chunk::<5>()?.map(|byte| byte.to_ascii_uppercase()) {
        b"{@JP}" => Some(SHIFT_JIS),
        b"@LRUS" | b"@LUKR" | b"@LBUL" => Some(WINDOWS_1251),
        b"@LPOL" | b"@LCZE" | b"@LHUN" | b"@LSLO" | b"@LCRO" => Some(WINDOWS_1250),
        _ => None,
    }
}

fn is_cyrillic(encoding: &'static Encoding) -> bool {
    ["KOI8-U", "IBM866", "ISO-8859-5"].contains(&encoding.name())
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
