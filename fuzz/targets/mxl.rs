//! Zipped MusicXML, and MuseScore's zipped files, which are only recognised.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.starts_with(b"PK") {
        cantoria_fuzz::read(bytes);
    }
});
