//! SoundFonts, which then play two notes.
#![no_main]

use std::io::Cursor;

use cantoria_accompaniment::{Accompanist, Arrangement, Registration, SoundFont};
use cantoria_dsp::{OwnTime, Song};
use cantoria_score::{Instrument, PlayedNote};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(soundfont) = SoundFont::read(Cursor::new(bytes)) else { return };
    let instruments = [(0, 60), (40, 96)].map(|(program, key)| Instrument {
        name: String::new(),
        program,
        is_percussion: false,
        volume: 0.8,
        notes: vec![PlayedNote { start: 0.0, end: 0.03, key, velocity: 0.6 }],
        pedal: Vec::new(),
    });
    let arrangement = Arrangement::new(&instruments, Registration::Programs, &Song::default());
    let mut accompanist = Accompanist::with_soundfont(&soundfont, 24_000);
    accompanist.start(0, 0.0);
    for tick in 0..32 {
        accompanist.play(&arrangement, &OwnTime, f64::from(tick) * 32.0 / 24_000.0, 32);
        let sound = accompanist.render(32);
        assert!(sound.into_iter().flatten().flatten().all(|sample| sample.is_finite()));
    }
});
