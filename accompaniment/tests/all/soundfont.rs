use std::io::Cursor;
use std::path::Path;

use cantoria_accompaniment::{SoundFont, SoundFontError};
use cantoria_dsp::{EngineParam, EngineSettings};

use super::sf2::sine_soundfont;
use super::*;

/// Gives `None` if the SoundFont fails while it plays.
fn sampled(soundfont: &SoundFont, instruments: &[Instrument], seconds: f64) -> Option<Sound> {
    let arrangement = Arrangement::new(instruments, Registration::Programs, &Song::default());
    let mut accompanist = Accompanist::with_soundfont(soundfont, RATE);
    accompanist.start(0, 0.0);
    let sound = record(&mut accompanist, &arrangement, &OwnTime, RATE, 0.0..seconds);
    (!accompanist.has_failed()).then_some(sound)
}

#[test]
fn each_instrument_has_its_own_program_and_the_pedal_holds_it() {
    let soundfont = SoundFont::read(Cursor::new(sine_soundfont())).unwrap();
    let pedalled = Instrument { pedal: vec![0.0..0.8, 0.9..1.0], ..piano(&[(60, 0.0..0.1)]) };
    let violin = instrument(40, MEZZO_FORTE, &[(62, 0.0..0.4)]);
    let sound = sampled(&soundfont, &[pedalled, violin], 1.2).unwrap();
    let sounding =
        |from: f64| [60, 62, 69].map(|key| sound.db_at(hz(key), from..from + 0.2) > -55.0);
    assert_eq!([0.15, 0.55].map(sounding), [[true, false, true], [true, false, false]]);
    assert!(sound.db(0.9..1.1) < -100.0);
}

#[test]
fn every_instrument_follows_the_pitch_of_a() {
    let soundfont = SoundFont::read(Cursor::new(sine_soundfont())).unwrap();
    for pitch_hz in [390.0, 415.0, 442.0] {
        let players = [
            (Accompanist::new(RATE), Registration::Piano),
            (Accompanist::new(RATE), Registration::Organ),
            (Accompanist::with_soundfont(&soundfont, RATE), Registration::Programs),
        ];
        for (mut accompanist, registration) in players {
            let notes = [piano(&[(69, 0.0..1.0)])];
            let arrangement = Arrangement::new(&notes, registration, &Song::default());
            accompanist.tune(&EngineSettings::default().with(EngineParam::PitchOfA, pitch_hz));
            accompanist.start(0, 0.0);
            let sound = record(&mut accompanist, &arrangement, &OwnTime, RATE, 0.0..0.6);
            assert!(sound.cents_from(pitch_hz.into(), 0.2..0.6).abs() <= 2, "{pitch_hz} Hz");
        }
    }
}

#[test]
fn a_file_that_is_cut_off_compressed_or_something_else_is_named_as_such() {
    let whole = sine_soundfont();
    let read = |bytes: &[u8]| SoundFont::read(Cursor::new(bytes)).err();
    for length in 12..whole.len() {
        assert!(matches!(read(&whole[..length]), Some(SoundFontError::CutOff)), "{length}");
    }
    assert!(matches!(read(b""), Some(SoundFontError::Unrecognised)));
    assert!(matches!(read(b"RIFF\0\0\0\0WAVEfmt "), Some(SoundFontError::Unrecognised)));
    let (mut ogg, samples) =
        (whole.clone(), whole.windows(4).position(|id| id == b"smpl").unwrap());
    ogg[samples + 8..][..4].copy_from_slice(b"OggS");
    assert!(matches!(read(&ogg), Some(SoundFontError::Compressed)));
}

#[test]
fn with_any_byte_of_its_tables_damaged_it_is_refused_or_fails_or_sounds_within_bounds() {
    let whole = sine_soundfont();
    // `fuzz/run` starts from this file.
    if let Some(corpus) = std::env::var_os("FUZZ_CORPUS") {
        std::fs::write(Path::new(&corpus).join("soundfont/sine.sf2"), &whole).unwrap();
    }
    let tables = whole.windows(4).position(|id| id == b"pdta").unwrap() - 8;
    let mut refused = 0;
    for (place, byte) in (0..60).chain(tables..whole.len()).flat_map(|n| [(n, 0x7f), (n, 0xff)]) {
        let mut damaged = whole.clone();
        damaged[place] = byte;
        let soundfont = SoundFont::read(Cursor::new(damaged)).ok();
        match soundfont.and_then(|font| sampled(&font, &[piano(&[(72, 0.0..0.02)])], 0.02)) {
            Some(sound) => assert!(sound.samples.iter().all(|x| x.abs() < 100.0), "{place}"),
            None => refused += 1,
        }
    }
    assert!(refused > 100, "{refused}");
}
