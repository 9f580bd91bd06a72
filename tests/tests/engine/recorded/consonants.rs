//! Recorded bursts, hiss and diphones.

use cantoria_tests::cents;

use super::*;

#[test]
fn a_recorded_consonant_is_sung_at_the_singers_pitch_for_as_long_as_it_is_held() {
    for key in [48, 57, 69] {
        let (own, built_in) =
            (sing(&bank(), &held(key, L), &solo()), render(&held(key, L), &solo()));
        for time in [0.2..0.5, 1.0..1.3] {
            // The built-in l has formants near the whistle, but most of its treble lies below.
            let whistle = |sound: &Sound| {
                sound.band_db(4150.0..4800.0, time.clone())
                    - sound.band_db(2300.0..3600.0, time.clone())
            };
            let over = whistle(&own) - whistle(&built_in);
            assert!(over > 10.0, "key {key} at {time:?}: {over:.1} dB");
            assert!(cents(own.pitch_near(key.into(), time.clone()), key.into()).abs() < 3.0);
            assert!((own.db(time.clone()) - built_in.db(time.clone())).abs() < 2.0, "key {key}");

            // The recording's own part lies on the note's harmonics, and not between them.
            let hz = cantoria_tests::hertz(key.into());
            let line = (4400.0 / hz).round() * hz;
            let [on, off] =
                [line, line + 0.5 * hz].map(|hz| own.band_db(hz - 20.0..hz + 20.0, time.clone()));
            assert!(on > off + 25.0, "key {key}: {on:.0} dB and {off:.0} dB");
        }
    }
}

#[test]
fn a_recorded_consonant_joins_its_vowels_without_a_click_or_a_hole() {
    let voiced = Phoneme::ALL.iter().filter(|sound| !sound.is_vowel() && sound.can_be_held());
    let quiet = with(solo(), EngineParam::Breath, 0.0);
    for &consonant in voiced {
        let voice = Voice { diphones: diphones(consonant).into(), ..Voice::default() };
        for (section, key) in [(Section::Bass, 48), (Section::Soprano, 72)] {
            let song = between_vowels(section, key, consonant);
            let (own, built_in) = (sing(&voice, &song, &quiet), render(&song, &quiet));
            let treble = own.loudest_moment_db(12_000.0..24_000.0, 0.3..0.6);
            assert!(treble < -70.0, "{consonant} on key {key}: {treble:.0} dB");
            for time in (0..30).map(|step| 0.3 + 0.01 * f64::from(step)) {
                let gap = own.db(time..time + 0.023) - built_in.db(time..time + 0.023);
                assert!(gap.abs() < 4.0, "{consonant} on key {key} at {time:.2} s: {gap:.1} dB");
            }
        }
    }
}

#[test]
fn recorded_noises_replace_their_own_and_their_twins_at_the_built_in_level() {
    for (consonant, hz, time) in
        [(S, 3000.0, 0.41..0.47), (Z, 3000.0, 0.44..0.48), (T, 7000.0, 0.465..0.495)]
    {
        let song = between_vowels(Section::Tenor, 55, consonant);
        let (own, built_in) = (sing(&bank(), &song, &solo()), render(&song, &solo()));
        let all = own.band_db(2000.0..16_000.0, time.clone());
        assert!(own.band_db(0.83 * hz..1.1 * hz, time.clone()) > all - 1.5, "{consonant}");
        let gap = all - built_in.band_db(2000.0..16_000.0, time);
        assert!(gap.abs() < 5.0, "{consonant}: {gap:.1} dB");
    }
}

#[test]
fn what_a_bank_lacks_is_sung_by_the_built_in_voice() {
    for consonant in [F, K, M] {
        let song = between_vowels(Section::Alto, 62, consonant);
        assert!(
            sing(&bank(), &song, &solo()).samples == render(&song, &solo()).samples,
            "{consonant}"
        );
    }
}

#[test]
fn each_section_plays_a_recording_at_the_size_of_its_own_tract() {
    let centre_hz = |section: Section| {
        let sound = sing(&bank(), &between_vowels(section, 60, S), &solo());
        let level = |hz: f64| sound.band_db(hz - 200.0..hz + 200.0, 0.41..0.47);
        (50..75)
            .map(|step| 50.0 * f64::from(step))
            .max_by(|&a, &b| level(a).total_cmp(&level(b)))
            .unwrap()
    };
    let ratio = centre_hz(Section::Soprano) / centre_hz(Section::Bass);
    assert!((1.08..1.25).contains(&ratio), "{ratio}");
}

#[test]
fn an_s_is_as_loud_as_it_was_said_within_a_limit() {
    let [soft, loud, absurd] = [-12.0, -2.0, 30.0].map(|db| {
        let noises = vec![NoiseSample { db: Some(db), ..noise(S, 6000.0, 3200) }];
        let song = between_vowels(Section::Tenor, 55, S);
        sing(&Voice { noises, ..Voice::default() }, &song, &solo())
            .band_db(4000.0..8000.0, 0.41..0.47)
    });
    assert!(
        (loud - soft - 10.0).abs() < 1.0 && (absurd - loud - 6.0).abs() < 1.0,
        "{soft} {loud} {absurd}"
    );
}
