//! Bytes to text, in whichever encoding they were saved.

use std::borrow::Cow;

use cantoria_lyrics::{Language, detect};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    CoderResult, Encoding, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1251,
    WINDOWS_1252,
};
use unicode_normalization::UnicodeNormalization;

use crate::error::{Limit, MAX_UNZIPPED_BYTES};

/// How much text is weighed to choose an encoding.
const SAMPLE_BYTES: usize = 8192;
const LONGEST_NAME: usize = 200;
/// The letters beyond ASCII of Polish, Czech, Slovak, Hungarian, Croatian and Romanian.
const CENTRAL_ALPHABETS: [&str; 6] =
    ["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"];

/// A text file in any common encoding, with its accents composed and its lines ending in LF.
pub fn decode_text(bytes: &[u8]) -> String {
    let text = decode(bytes, None).unwrap_or_default().replace("\r\n", "\n").replace('\r', "\n");
    let text = without_colours(text.trim_end_matches(['\0', '\u{1a}']));
    text.filter(|&c| c != '\u{feff}').nfc().collect()
}

/// Text saved from a terminal has codes such as `ESC [ 32 m`, whose letters would be sung.
fn without_colours(text: &str) -> impl Iterator<Item = char> {
    text.split("\u{1b}[").enumerate().flat_map(|(index, piece)| {
        let after_numbers = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        let rest = after_numbers.strip_prefix(|c: char| c.is_ascii_alphabetic());
        rest.filter(|_| index > 0).unwrap_or(piece).chars()
    })
}

/// A byte-order mark and valid UTF-8 are surer signs than a declared encoding.
pub fn decode<'a>(
    bytes: &'a [u8],
    declared: Option<&'static Encoding>,
) -> Result<Cow<'a, str>, Limit> {
    let encoding = unicode_form(bytes)
        .or_else(|| str::from_utf8(bytes).is_ok().then_some(UTF_8))
        .or(declared.filter(|&declared| declared.output_encoding() != UTF_8))
        .unwrap_or_else(|| guess(bytes));
    if let (true, Ok(text)) = (encoding == UTF_8, str::from_utf8(bytes)) {
        return Ok(text.trim_start_matches('\u{feff}').into());
    }
    // A byte may become three, so the text is held to the limit as well.
    let mut decoder = encoding.new_decoder();
    let room = decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(usize::MAX);
    let mut text = String::with_capacity(room.min(MAX_UNZIPPED_BYTES));
    match decoder.decode_to_string(bytes, &mut text, true).0 {
        CoderResult::InputEmpty => Ok(text.into()),
        CoderResult::OutputFull => Err(Limit::UnzippedSize),
    }
}

/// The encoding that a byte-order mark shows, or the zeros of UTF-16.
fn unicode_form(bytes: &[u8]) -> Option<&'static Encoding> {
    Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or(match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    })
}

/// The likeliest encoding of some text.
pub fn guess(bytes: &[u8]) -> &'static Encoding {
    let first_odd = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
    let sample = &bytes[first_odd.saturating_sub(SAMPLE_BYTES / 2)..];
    let sample = &sample[..sample.len().min(SAMPLE_BYTES)];
    let (mut valid, mut invalid) = (0, 0);
    for chunk in sample.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    if invalid == 0 || valid > 2 * invalid {
        return UTF_8;
    }
    let detected = |region: Option<&[u8]>| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(sample, true);
        detector.guess(region, Utf8Detection::Deny)
    };
    // Accents stand among plain letters, and the words of another script have none.
    let high = sample.iter().filter(|byte| !byte.is_ascii()).count();
    let in_runs: usize = sample.split(u8::is_ascii).map(<[u8]>::len).filter(|&run| run > 2).sum();
    let plain = sample.iter().filter(|byte| byte.is_ascii_alphabetic()).count();
    if high > 8 && high > plain || in_runs > 4 && 2 * in_runs > high && has_cyrillic_word(sample) {
        // A few words look like any alphabet, and Cyrillic is the one that can be sung.
        return detected((high < 64 && has_cyrillic_word(sample)).then_some(b"ru"));
    }
    // chardetng does not know Mac Roman, whose accents are Windows-1252's punctuation.
    let western = [MACINTOSH, WINDOWS_1252].map(|encoding| {
        let text = encoding.decode_without_bom_handling(sample).0;
        (plausibility(&text, detect(&text).map_or("", Language::letters)), encoding)
    });
    let (likeness, western) = western[usize::from(western[1].0 >= western[0].0)];
    // Czech read as Western has Italian's accents, so chardetng decides unless there are odd signs.
    let text = WINDOWS_1250.decode_without_bom_handling(sample).0;
    let is_central = |alphabet: &&str| {
        let is_foreign = |c: char| c.is_alphabetic() && !c.is_ascii() && !alphabet.contains(c);
        !text.to_lowercase().contains(is_foreign) && plausibility(&text, alphabet) > likeness
    };
    // Hungarian's ő and ű read as õ and û, which no Western language has beside á or ö.
    let is_hungarian = text.contains(['ő', 'ű']) && text.contains(['á', 'ö']);
    let is_odd = likeness < high as i32 || is_hungarian;
    if CENTRAL_ALPHABETS.iter().any(is_central) && (is_odd || detected(None) != WINDOWS_1252) {
        WINDOWS_1250
    } else {
        western
    }
}

/// Whether three bytes in a row are Russian letters in Windows-1251, with a vowel among them.
fn has_cyrillic_word(bytes: &[u8]) -> bool {
    let text = WINDOWS_1251.decode_without_bom_handling(bytes).0.to_lowercase();
    let mut words = text.split(|c| !matches!(c, 'а'..='я' | 'ё'));
    words.any(|word| word.chars().count() > 2 && word.contains(|c| "аеёиоуыэюя".contains(c)))
}

/// How much the characters beyond ASCII look like those of a song with these `native` letters.
fn plausibility(text: &str, native: &str) -> i32 {
    let mut before = ' ';
    let mut weigh = |c: char| {
        let lower = c.to_lowercase().next().unwrap_or(c);
        let misplaced = c.is_uppercase() && before.is_lowercase();
        before = c;
        match c {
            _ if c.is_ascii() => 0,
            _ if misplaced => -2,
            _ if native.contains(lower) => 3,
            '‘' | '’' | '“' | '”' | '–' | '—' | '…' | '«' | '»' | '\u{a0}' | '\u{ad}' => {
                2
            }
            _ if "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ¿¡©".contains(lower) => {
                1
            }
            _ => -2,
        }
    };
    text.chars().map(&mut weigh).sum()
}

/// Whether a character could steer a terminal, or hide or reorder the text around it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
        || c == '\u{feff}'
}

/// A title or a name as one short, printable line.
pub fn printable(text: &str) -> String {
    let shown =
        text.chars().take(4 * LONGEST_NAME).map(|c| if is_unprintable(c) { ' ' } else { c });
    let spaced: String = shown.nfc().collect();
    spaced.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(LONGEST_NAME).collect()
}
