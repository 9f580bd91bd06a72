//! Recordings, in each format that `voice build` takes.
#![no_main]

#[path = "../../cli/src/commands/voice/compressed.rs"]
mod compressed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(audio) = cantoria_analysis::Audio::decode(bytes, compressed::DECODER) {
        assert!(audio.rate_hz > 0 && audio.samples.iter().all(|sample| sample.is_finite()));
    }
});
