use cantoria_tests::{cents, hertz};

use super::*;
use Phoneme::*;

#[test]
fn pitch_is_within_three_cents_with_no_vibrato_or_jitter() {
    for (section, singers) in Section::ALL.into_iter().zip([1.0, 8.0, 1.0, 64.0]) {
        let range = section.range();
        let keys = [*range.start() - 4, *range.start() + 7, *range.end(), *range.end() + 5];
        let notes =
            [0, 1, 2, 3].map(|n| note(f64::from(n), f64::from(n + 1), keys[n as usize], &[A]));
        let sound = render(&song(section, &notes), &with(solo(), EngineParam::Singers, singers));
        for note in notes {
            let error = cents(
                sound.pitch_near(note.key.into(), note.start + 0.3..note.end - 0.15),
                note.key.into(),
            );
            assert!(error.abs() < 3.0, "{section:?} on key {} is {error:.1} cents off", note.key);
        }
    }
}

#[test]
fn every_section_tells_its_vowels_apart() {
    for (section, key) in Section::ALL.into_iter().zip([62, 58, 53, 46]) {
        let notes = [(0.5, A), (1.0, I), (1.5, U)]
            .map(|(start, vowel)| note(start, start + 0.4, key, &[vowel]));
        assert_eq!(render(&song(section, &notes), &solo()).vowels(0.5, 3), "aiu", "{section:?}");
    }
}

#[test]
fn vowels_are_equally_loud_at_every_pitch() {
    let mut levels = Vec::new();
    for (section, key) in
        [(Section::Bass, 40), (Section::Tenor, 55), (Section::Alto, 67), (Section::Soprano, 79)]
    {
        for vowel in [I, E, A, O, U] {
            levels.push(
                render(&song(section, &[note(0.0, 0.5, key, &[vowel])]), &solo()).db(0.15..0.4),
            );
        }
    }
    levels.sort_by(f64::total_cmp);
    assert!(levels[levels.len() - 1] - levels[0] < 4.0, "{levels:?}");
}

#[test]
fn every_consonant_is_heard_and_no_two_are_alike() {
    let trace = |sounds: &[Phoneme], seed: u64| {
        let notes = [note(0.0, 0.5, 50, &[A]), note(0.5, 1.0, 50, sounds)];
        let sound = render(&song(Section::Tenor, &notes), &Rendering { seed, ..solo() });
        let bands = [
            100.0..500.0,
            500.0..1000.0,
            1000.0..1700.0,
            1700.0..2600.0,
            2600.0..4500.0,
            4500.0..9000.0,
        ];
        let times = (0..12).map(|step| 0.35 + 0.015 * f64::from(step));
        let levels =
            times.flat_map(|t| bands.clone().map(|hz| sound.band_db(hz, t..t + 0.03).max(-75.0)));
        levels.collect::<Vec<_>>()
    };
    // Noise differs from take to take, so each sound is a mean, and is measured twice.
    let means = |sounds: &[Phoneme]| {
        [0..3, 3..6].map(|seeds| {
            let takes: Vec<_> = seeds.map(|seed| trace(sounds, seed)).collect();
            let mean = |cell: usize| takes.iter().map(|take| take[cell]).sum::<f64>() / 3.0;
            (0..takes[0].len()).map(mean).collect::<Vec<_>>()
        })
    };
    let consonants = Phoneme::ALL.iter().filter(|sound| !sound.is_vowel());
    let mut traces: Vec<_> = consonants.map(|&sound| (sound, means(&[sound, A]))).collect();
    traces.push((A, means(&[A])));
    for (index, (first, [a, again])) in traces.iter().enumerate() {
        let least = (1.5 * distance(a, again)).max(1.5);
        for (second, [b, _]) in &traces[..index] {
            let db = distance(a, b);
            assert!(db > least, "{first} and {second} are {db:.1} dB apart, under {least:.1}");
        }
    }
}

#[test]
fn stretching_a_consonant_does_not_change_its_pitch() {
    let song = song(Section::Tenor, &[note(0.5, 1.0, 55, &[Sh, A])]);
    let [short, long] = [100.0, 200.0].map(|percent| {
        let sound = render(
            &song,
            &with(with(solo(), EngineParam::Singers, 8.0), EngineParam::ConsonantDuration, percent),
        );
        let middle = 0.5 - 0.00055 * f64::from(percent);
        [1000.0..2200.0, 2200.0..5000.0, 5000.0..10_000.0]
            .map(|hz| sound.band_db(hz, middle - 0.04..middle + 0.04))
    });
    assert!(short.iter().zip(long).all(|(a, b)| (a - b).abs() < 2.0), "{short:?} {long:?}");
}

#[test]
fn aliasing_is_sixty_decibels_down_on_a_sopranos_top_c() {
    for sample_rate in [44_100, 48_000] {
        for vowel in [A, I, U] {
            let loud = Note { velocity: 1.0, ..note(0.0, 1.5, 84, &[vowel]) };
            let rendering = Rendering { sample_rate, ..with(solo(), EngineParam::Breath, 0.0) };
            let sound = render(&song(Section::Soprano, &[loud]), &rendering);
            let gaps = (0..20)
                .map(|n| f64::from(n) * hertz(84.0))
                .map(|hz| hz + 20.0..hz + hertz(84.0) - 20.0);
            let between: f64 = gaps.map(|hz| 10f64.powf(sound.band_db(hz, 0.4..1.2) / 10.0)).sum();
            let below = sound.db(0.4..1.2) - 10.0 * between.log10();
            assert!(below > 60.0, "{vowel} at {sample_rate} Hz: only {below:.0} dB down");
        }
    }
}

/// With breath and noises turned down, whatever is sharp comes from a join.
#[test]
fn no_join_of_two_phonemes_clicks() {
    let quiet = with(with(solo(), EngineParam::Breath, 0.0), EngineParam::ConsonantLevel, -24.0);
    let is_noisy =
        |sound: Phoneme| !sound.can_be_held() && ![Tap, Trill, GlottalStop].contains(&sound);
    // One song holds every join that begins with `first`, with silence between them.
    let sharpness = |first: Phoneme| -> Vec<f64> {
        let join = |second: Phoneme| 0.15 + 0.45 * f64::from(second as u8);
        let exact = |start: f64, sound| Note {
            lyric: Lyric::Exact(sound),
            ..note(start, start + 0.1, 52, &[A])
        };
        let pair =
            |&second: &Phoneme| [exact(join(second) - 0.1, first), exact(join(second), second)];
        let notes: Vec<_> = Phoneme::ALL.iter().flat_map(pair).collect();
        let sound = render(&song(Section::Tenor, &notes), &quiet);
        let joins = Phoneme::ALL.iter().map(|&second| join(second));
        joins.map(|at| sound.loudest_moment_db(9500.0..24_000.0, at - 0.015..at + 0.015)).collect()
    };
    let joins: Vec<_> = Phoneme::ALL.iter().map(|&first| sharpness(first)).collect();
    let alone = |sound: Phoneme| joins[sound as usize][sound as usize];
    for &first in Phoneme::ALL {
        for &second in Phoneme::ALL {
            // A vowel is at -27 dB. A noise has its own treble, which the join must not add to.
            let own = alone(first).max(alone(second)) + 6.0;
            let most = if is_noisy(first) || is_noisy(second) { own.max(-72.0) } else { -80.0 };
            let db = joins[first as usize][second as usize];
            assert!(db < most, "{first} to {second}: {db:.0} dB");
        }
    }
}
