//! MIDI and karaoke files.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.starts_with(b"MThd") || bytes.starts_with(b"RIFF") {
        cantoria_fuzz::read(bytes);
    }
});
