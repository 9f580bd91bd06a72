//! A file of words, laid under the five vowels' notes. Its length picks the language, or none.
#![no_main]

use cantoria_lyrics::Language;
use cantoria_score::{Options, TypedWords, decode_text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let words = vec![TypedWords { part: None, text: decode_text(bytes) }];
    let reading = Language::ALL.get(bytes.len() % 16).copied().into();
    let piece = include_bytes!("../../assets/demo/vowels.mid");
    assert!(cantoria_fuzz::read_with(piece, &Options { words, reading, ..Options::default() }));
});
