//! The voice file.

use super::*;

fn whole() -> Voice {
    Voice { speaker: Some(speaker(MIDDLING_DB)), ..bank() }
}

#[test]
fn a_voice_of_format_1_opens_whole() {
    let voice = Voice::from_bytes(include_bytes!("../../../fixtures/voice-1.voice")).unwrap();
    assert_eq!(voice.name, "Made up");
    let speaker = voice.speaker.as_ref().unwrap();
    assert_eq!(
        (speaker.spectrum_db, speaker.vowels[2].formants_hz),
        (MIDDLING_DB, [740.0, 1280.0, 2500.0])
    );
    let noises: Vec<_> =
        voice.noises.iter().map(|noise| (noise.phoneme, noise.samples.len())).collect();
    assert_eq!((noises, voice.diphones.len()), (vec![(S, 3200), (T, 640)], 2));
    assert_eq!(Voice::from_bytes(&voice.to_bytes()).as_ref(), Ok(&voice));

    let whistle = sing(&voice, &held(48, L), &solo());
    assert!(
        whistle.band_db(4300.0..5100.0, 0.3..0.6) > whistle.band_db(2000.0..4000.0, 0.3..0.6) + 6.0
    );
    let hiss = sing(&voice, &between_vowels(Section::Tenor, 55, S), &solo());
    assert!(hiss.band_db(2600.0..3500.0, 0.41..0.47) > hiss.db(0.41..0.47) - 2.0);
}

#[test]
fn a_file_that_is_no_sound_voice_is_refused_with_the_cause() {
    let good = String::from_utf8(whole().to_bytes()).unwrap();
    let cases = [
        ("RIFF".to_owned(), "not a voice"),
        (good.replace("\"version\":1", "\"version\":2"), "format 2"),
        (good[..good.len() / 2].to_owned(), "damaged"),
        (good.replace("\"tract_scale\":1.0", "\"tract_scale\":9"), "tract_scale is 9"),
        (good.replace("\"phoneme\":\"s\"", "\"phoneme\":\"ss\""), "\"ss\" is not a phoneme"),
        (good.replace("\"join\":4", "\"join\":40"), "the join of a-l is 40"),
        (good.replace("pitch_hz", "pitch"), "unknown field `pitch`"),
    ];
    for (text, cause) in cases {
        let error = Voice::from_bytes(text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
