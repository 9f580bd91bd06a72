//! Voice files.
#![no_main]

use cantoria_dsp::{PreparedVoice, Voice};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(voice) = Voice::from_bytes(bytes) {
        let _ = PreparedVoice::new(&voice);
        assert!(Voice::from_bytes(&voice.to_bytes()).is_ok());
    }
});
