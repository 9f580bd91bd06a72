use cantoria_tests::cents;

use super::*;
use Phoneme::*;

#[test]
fn vowel_starts_on_the_beat() {
    let onsets: [&[Phoneme]; 9] =
        [&[], &[T], &[S], &[B], &[M], &[Tsh], &[K, Tap], &[F], &[S, T, Trill]];
    // A section's level flutters, which can mislead any one measurement.
    for (singers, rendering, seeds) in [(1, solo(), 5), (8, dry(), 15)] {
        for onset in onsets {
            // After a rest, and then straight after another note.
            let sounds = [onset, &[A]].concat();
            let notes = [
                note(0.5, 0.9, 55, &sounds),
                note(1.5, 2.0, 57, &[I]),
                note(2.0, 2.5, 55, &sounds),
            ];
            let take =
                |seed| render(&song(Section::Tenor, &notes), &Rendering { seed, ..rendering });
            let takes: Vec<_> = (1..=seeds).map(take).collect();
            for beat in [0.5, 2.0] {
                let onset = |take: &Sound| take.vowel_onset(beat - 0.1, beat + 0.1..beat + 0.3);
                let mut onsets: Vec<_> = takes.iter().map(onset).collect();
                onsets.sort_by(f64::total_cmp);
                let late = onsets[onsets.len() / 2] - beat;
                assert!(
                    late.abs() <= 0.02,
                    "{singers} singing {sounds:?} at {beat} are {late:.3} s late"
                );
            }
        }
    }
}

#[test]
fn sample_rates_agree_in_pitch_timing_and_tone() {
    let song = song(Section::Alto, &[note(0.5, 1.0, 62, &[S, A]), note(1.0, 1.6, 64, &[T, A])]);
    let measure = |sample_rate: u32| {
        let sound = render(&song, &Rendering { sample_rate, ..solo() });
        let bands =
            [200.0..1000.0, 1000.0..2500.0, 2500.0..5000.0].map(|hz| sound.band_db(hz, 1.1..1.5));
        let hiss = sound.band_db(4000.0..8500.0, 0.40..0.48);
        (
            cents(sound.pitch_near(64.0, 1.2..1.5), 64.0),
            sound.vowel_onset(0.9, 1.1..1.4),
            [bands[0], bands[1], bands[2], hiss],
        )
    };
    let expected = measure(48_000);
    for rate in [22_050, 32_000, 44_100, 88_200, 96_000, 192_000] {
        let (pitch, onset, bands) = measure(rate);
        assert!((pitch - expected.0).abs() < 0.5, "{pitch} cents at {rate} Hz");
        assert!((onset - expected.1).abs() < 0.005, "{onset} s at {rate} Hz");
        assert!(
            bands.iter().zip(expected.2).all(|(a, b)| (a - b).abs() < 1.0),
            "{bands:?} at {rate} Hz"
        );
    }
}

#[test]
fn rates_out_of_range_are_refused() {
    let error =
        Performance::new(&hymn(), &Rendering { sample_rate: 8000, ..solo() }).err().unwrap();
    assert!(error.to_string().contains("8000 Hz"));
}

#[test]
fn only_first_consonants_get_a_lead_in() {
    let lead_in = |start: f64, sounds: &[Phoneme]| {
        let song = song(Section::Tenor, &[note(start, 1.0, 55, sounds)]);
        Performance::new(&song, &solo()).unwrap().lead_in_seconds()
    };
    assert_eq!((lead_in(0.0, &[A]), lead_in(0.3, &[S, A])), (0.0, 0.0));
    let seconds = lead_in(0.0, &[S, A]);
    let sound = render(&song(Section::Tenor, &[note(0.0, 1.0, 55, &[S, A])]), &solo());
    assert!(sound.hiss_seconds(0.0..seconds) > 0.09);
    assert!((sound.vowel_onset(0.05, 0.3..0.6) - seconds).abs() < 0.02);
}

#[test]
fn played_live_nothing_comes_before_the_key() {
    let song = song(Section::Tenor, &[note(0.5, 1.0, 55, &[S, A, S])]);
    let sound = render(&song, &Rendering { live: true, ..solo() });
    assert!((0.5..0.51).contains(&sound.onset(0.0)));
    assert!(sound.vowel_onset(0.5, 0.7..0.9) < 0.6);
    assert!(sound.hiss_seconds(0.7..1.0) == 0.0 && sound.hiss_seconds(1.0..1.3) > 0.07);
}

#[test]
fn a_melisma_holds_its_vowel_and_closes_last() {
    let hold =
        |start: f64, key: u8| Note { lyric: Lyric::Hold, ..note(start, start + 0.5, key, &[A]) };
    let sound = render(
        &song(Section::Tenor, &[note(0.5, 1.0, 55, &[I, S]), hold(1.0, 57), hold(1.5, 59)]),
        &solo(),
    );
    assert_eq!(sound.vowels(0.5, 3), "iii");
    assert!(sound.has_key(59, 1.6..1.85));
    assert!(sound.hiss_seconds(0.4..1.8) == 0.0 && sound.hiss_seconds(1.8..2.1) > 0.07);
}

#[test]
fn a_repeated_note_is_heard_again() {
    let sound = render(
        &song(Section::Tenor, &[note(0.5, 1.0, 55, &[A]), note(1.0, 1.5, 55, &[A])]),
        &solo(),
    );
    assert!(sound.db(0.995..1.015) < sound.db(1.1..1.3) - 4.0);
}
