//! The words that a host sends: each line is the text of one SysEx message.
#![no_main]

use cantoria_lyrics::{EventReader, Language, Message};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut reader = EventReader::new(Language::ALL.get(bytes.len() % 16).copied());
    for line in bytes.split(|&byte| byte == b'\n') {
        for sent in [line, &[b"\xF0\x7D\x4C\x00", line, b"\xF7"].concat()] {
            if let Some(message) = Message::parse(sent) {
                reader.read(&message);
            }
        }
    }
});
