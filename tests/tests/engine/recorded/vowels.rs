//! A speaker's vowels and spectrum.

use super::*;

#[test]
fn a_speakers_vowel_moves_the_sung_one_and_those_near_it() {
    let mut fronted = speaker(MIDDLING_DB);
    fronted.vowels[2].formants_hz[1] *= 1.14;
    for (vowel, hz) in [(A, 1280.0), (LowSchwa, 1350.0)] {
        let rise = |speaker: &Speaker| {
            let sound = sing(&spoken(speaker.clone()), &held(43, vowel), &solo());
            sound.band_db(1.09 * hz..1.3 * hz, 0.3..1.0)
                - sound.band_db(0.88 * hz..1.09 * hz, 0.3..1.0)
        };
        let (moved, plain) = (rise(&fronted), rise(&speaker(MIDDLING_DB)));
        assert!(moved > plain + 3.0, "{vowel}: {moved:.1} dB against {plain:.1} dB");
    }
}

#[test]
fn the_choir_takes_on_the_speakers_spectrum_and_keeps_its_loudness() {
    let notes = (0..)
        .zip([I, E, A, O, U])
        .map(|(n, vowel)| note(f64::from(n), f64::from(n + 1), 46, &[vowel]));
    let song = song(Section::Bass, &notes.collect::<Vec<_>>());
    let level = |sound: &Sound, hz: &[f32]| {
        let band = |t: f64| sound.band_db(hz[0].into()..hz[1].into(), t + 0.3..t + 0.8);
        10.0 * (0..5).map(|n| 10f64.powf(band(n.into()) / 10.0)).sum::<f64>().log10() as f32
    };
    let shares = |sound: &Sound| -> [f32; 7] {
        std::array::from_fn(|k| {
            level(sound, &Speaker::BANDS_HZ[k..]) - level(sound, &[60.0, 7800.0])
        })
    };
    let plain = [-2.2, -4.7, -15.0, -14.5, -17.5, -60.5, -64.5];
    let dark = [0.5, -1.0, -3.0, -5.0, -7.0, -6.0, -3.0];
    let bright = [-2.0, 0.0, 3.0, 2.0, 0.0, 8.0, 3.0];
    for sample_rate in [44_100, 96_000] {
        let rendering = Rendering { sample_rate, ..with(solo(), EngineParam::Breath, 0.0) };
        let built_in = render(&song, &rendering);
        for changes in [dark, bright] {
            let wanted = std::array::from_fn(|k| plain[k] + changes[k]);
            let sound =
                sing(&spoken(Speaker { tract_scale: 0.98, ..speaker(wanted) }), &song, &rendering);
            assert!(
                (level(&sound, &[60.0, 7800.0]) - level(&built_in, &[60.0, 7800.0])).abs() < 1.0
            );
            let got = shares(&sound);
            let is_near = got.iter().zip(wanted).all(|(got, wanted)| (got - wanted).abs() < 2.5);
            assert!(is_near, "{got:.1?} for {wanted:.1?} at {sample_rate} Hz");
        }
    }
}

#[test]
fn every_section_is_within_4_db_of_the_speakers_spectrum() {
    let wanted = [-3.0, -4.5, -10.5, -14.0, -20.0, -29.0, -29.0];
    for (section, key) in Section::ALL.into_iter().zip([69, 63, 57, 50]) {
        let vowels =
            [I, E, A, O, U].into_iter().flat_map(|vowel| [(vowel, key - 2), (vowel, key + 2)]);
        let notes = (0..)
            .zip(vowels)
            .map(|(n, (vowel, key))| note(f64::from(n), f64::from(n + 1), key, &[vowel]));
        let sound =
            sing(&spoken(speaker(wanted)), &song(section, &notes.collect::<Vec<_>>()), &solo());
        let power = |low: f32, high: f32| -> f64 {
            let band = |t: f64| sound.band_db(low.into()..high.into(), t + 0.3..t + 0.8);
            (0..10).map(|n| 10f64.powf(band(n.into()) / 10.0)).sum()
        };
        for (edges, wanted) in Speaker::BANDS_HZ.windows(2).zip(wanted).take(5) {
            let db = 10.0 * (power(edges[0], edges[1]) / power(60.0, 7800.0)).log10() as f32;
            assert!((db - wanted).abs() < 4.0, "{section:?} has {db:.1} dB from {} Hz", edges[0]);
        }
    }
}
