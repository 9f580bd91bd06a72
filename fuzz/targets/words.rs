//! A file of words, laid under the five vowels' notes.
#![no_main]

use cantoria_score::{Options, TypedWords, decode_text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let words = vec![TypedWords { part: None, text: decode_text(bytes) }];
    let piece = include_bytes!("../../assets/demo/vowels.mid");
    assert!(cantoria_fuzz::read_with(piece, &Options { words, ..Options::default() }));
});
