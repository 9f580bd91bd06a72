//! What makes the singers people.

use cantoria_tests::{cents, hertz, spread};

use super::*;
use Phoneme::*;

/// One dry singer, otherwise at the defaults.
fn person() -> Rendering {
    with(dry(), EngineParam::Singers, 1.0)
}

/// The mean of a measurement over several singers, which leaves what they all do.
fn on_average(song: &Song, rendering: Rendering, measure: impl Fn(&Sound) -> f64) -> f64 {
    (0..16).map(|seed| measure(&render(song, &Rendering { seed, ..rendering }))).sum::<f64>() / 16.0
}

#[test]
fn soft_is_dark_and_breathy_and_loud_is_bright() {
    let [soft, loud] = [0.25, 1.0].map(|velocity| {
        let sound = render(
            &song(Section::Tenor, &[Note { velocity, ..note(0.0, 1.5, 57, &[E]) }]),
            &solo(),
        );
        let gap = 10.0 * hertz(57.0) + 30.0..11.0 * hertz(57.0) - 30.0;
        [2000.0..4000.0, gap].map(|hz| sound.band_db(hz, 0.3..1.2) - sound.db(0.3..1.2))
    });
    assert!(loud[0] > soft[0] + 5.0 && soft[1] > loud[1] + 6.0, "{soft:?} {loud:?}");
}

#[test]
fn effort_changes_the_tone_of_every_section_on_open_and_closed_vowels() {
    for (section, key) in Section::ALL.into_iter().zip([72, 62, 55, 48]) {
        for vowel in [A, I, U] {
            let [soft, loud] = [0.25, 1.0].map(|velocity| {
                let notes = [Note { velocity, ..note(0.0, 1.5, key, &[vowel]) }];
                let sound = render(&song(section, &notes), &with(solo(), EngineParam::Breath, 0.0));
                let fundamental = sound.band_db(0.0..1.5 * hertz(key.into()), 0.3..1.2);
                sound.band_db(2000.0..5000.0, 0.3..1.2) - fundamental
            });
            assert!(loud > soft + 8.0, "{section:?} on {vowel}: {soft:.1} dB and {loud:.1} dB");
        }
    }
}

#[test]
fn consonants_keep_their_balance_at_every_dynamic_and_size() {
    let balance = |velocity: f32, singers: f32| {
        let song = song(Section::Alto, &[Note { velocity, ..note(0.5, 2.5, 62, &[S, A]) }]);
        on_average(&song, with(person(), EngineParam::Singers, singers), |sound| {
            sound.band_db(4000.0..12_000.0, 0.4..0.48) - sound.db(0.6..2.3)
        })
    };
    let expected = balance(0.7, 1.0);
    for (velocity, singers) in [(0.2, 1.0), (1.0, 4.0), (0.7, 64.0)] {
        assert!((balance(velocity, singers) - expected).abs() < 1.5, "{velocity}, {singers}");
    }
}

#[test]
fn two_parts_on_one_consonant_do_not_double_it_in_phase() {
    let one = song(Section::Alto, &[note(0.5, 1.0, 62, &[S, A])]);
    let two = Song { lines: [&one.lines[..]; 2].concat() };
    let [one, two] = [one, two].map(|song| render(&song, &solo()).db(0.4..0.48));
    assert!((two - one - 3.0).abs() < 0.7, "{}", two - one);
}

#[test]
fn a_note_is_scooped_into_swells_and_tapers_and_its_vibrato_comes_late() {
    let song = song(Section::Alto, &[note(1.0, 2.5, 64, &[A])]);
    let pitch = |time: f64| {
        on_average(&song, with(person(), EngineParam::Vibrato, 0.0), |sound| {
            cents(sound.pitch_near(64.0, time..time + 0.04), 64.0)
        })
    };
    assert!(pitch(1.0) < pitch(1.5) - 15.0);
    let level = |time: f64| on_average(&song, person(), |sound| sound.db(time..time + 0.04));
    assert!(level(1.05) < level(1.5) - 1.0 && level(2.4) < level(1.5) - 2.0);
    let steady = with(person(), EngineParam::Jitter, 0.0);
    let depth = |time: f64| {
        on_average(&song, steady, |sound| spread(&sound.pitch_track(64.0, time..time + 0.17)))
    };
    assert!(depth(1.03) < 0.75 * depth(1.6));
}

#[test]
fn a_breath_is_heard_before_a_phrase() {
    let sound = render(
        &song(Section::Alto, &[note(0.0, 1.0, 64, &[A]), note(2.0, 3.0, 64, &[A])]),
        &person(),
    );
    let under = sound.db(2.2..2.8) - sound.db(1.7..1.9);
    assert!((28.0..42.0).contains(&under) && sound.db(1.3..1.5) < -120.0, "{under}");
}

#[test]
fn in_a_long_phrase_singers_breathe_in_turn_and_the_note_goes_on() {
    let song = song(Section::Alto, &[note(0.0, 16.0, 64, &[A])]);
    let four = with(person(), EngineParam::Singers, 4.0);
    let loss = |time: std::ops::Range<f64>| {
        let level = |rendering| on_average(&song, rendering, |sound| sound.db(time.clone()));
        level(with(four, EngineParam::Expression, 0.0)) - level(four)
    };
    assert!(loss(5.5..15.5) > loss(0.5..5.0) + 0.1);
    let sound = render(&song, &four);
    assert!(
        (2..60)
            .map(|n| 0.25 * f64::from(n))
            .all(|t| sound.db(t..t + 0.25) > sound.db(1.0..15.0) - 7.0)
    );
}

#[test]
fn singers_drift_toward_each_other() {
    let starts = || (0..40).map(|n| 2.5 * f64::from(n));
    let notes: Vec<_> = starts().map(|start| note(start, start + 2.2, 69, &[A])).collect();
    let section = with(
        with(with(person(), EngineParam::Singers, 8.0), EngineParam::Vibrato, 0.0),
        EngineParam::Expression,
        0.0,
    );
    let sound = render(&song(Section::Alto, &notes), &section);
    // The share of the second harmonic that lies over 25 cents from its place.
    let astray = |age: f64| {
        let shares = starts().map(|start| start + age).map(|t| {
            let [near, all] = [0.25, 2.0]
                .map(|keys| sound.band_db(hertz(81.0 - keys)..hertz(81.0 + keys), t..t + 0.5));
            1.0 - 10f64.powf((near - all) / 10.0)
        });
        shares.sum::<f64>() / 40.0
    };
    assert!(astray(1.6) < 0.85 * astray(0.05), "{} {}", astray(1.6), astray(0.05));
}

#[test]
fn the_eight_voices_all_differ() {
    let song = song(Section::Alto, &[note(0.0, 1.0, 55, &[E])]);
    let spectra = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0].map(|voice| {
        let sound = render(
            &song,
            &with(with(solo(), EngineParam::Breath, 0.0), EngineParam::AltoVoice, voice),
        );
        (1..19)
            .map(|n| 196.0 * f64::from(n))
            .map(|hz| sound.band_db(hz - 50.0..hz + 50.0, 0.2..0.8))
            .collect::<Vec<_>>()
    });
    for (index, a) in spectra.iter().enumerate() {
        for (other, b) in spectra[..index].iter().enumerate() {
            assert!(distance(a, b) > 1.5, "types {index} and {other}: {:.1} dB", distance(a, b));
        }
    }
}

#[test]
fn a_solo_line_is_one_singer_whatever_the_size_of_the_choir() {
    let tutti = song(Section::Alto, &[note(0.2, 0.8, 64, &[S, A])]);
    let soloist = Song { lines: vec![Line { singers: Some(1), ..tutti.lines[0].clone() }] };
    assert_eq!(render(&soloist, &dry()).samples, render(&tutti, &person()).samples);
    assert_ne!(render(&soloist, &dry()).samples, render(&tutti, &dry()).samples);
}
