//! MusicXML as text.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.iter().take(4).any(|&byte| byte == b'<') {
        cantoria_fuzz::read(bytes);
    }
});
