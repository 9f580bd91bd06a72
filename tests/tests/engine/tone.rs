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
        let sound = render(&song(section, &notes), &with(solo(), Param::Singers, singers));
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
    let trace = |sounds: &[Phoneme]| {
        let notes = [note(0.0, 0.5, 50, &[A]), note(0.5, 1.0, 50, sounds)];
        let sound = render(&song(Section::Tenor, &notes), &solo());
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
    let consonants = Phoneme::ALL.iter().filter(|sound| !sound.is_vowel());
    let mut traces: Vec<_> = consonants.map(|&sound| (sound, trace(&[sound, A]))).collect();
    traces.push((A, trace(&[A])));
    for (index, (first, a)) in traces.iter().enumerate() {
        for (second, b) in &traces[..index] {
            let most = a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
            assert!(most > 4.0, "{first} and {second} never differ by more than {most:.1} dB");
        }
    }
}

#[test]
fn stretching_a_consonant_does_not_change_its_pitch() {
    let song = song(Section::Tenor, &[note(0.5, 1.0, 55, &[Sh, A])]);
    let [short, long] = [100.0, 200.0].map(|percent| {
        let sound = render(&song, &with(solo(), Param::ConsonantDuration, percent));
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
            let rendering = Rendering { sample_rate, ..with(solo(), Param::Breath, 0.0) };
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
    let quiet = with(with(solo(), Param::Breath, 0.0), Param::ConsonantLevel, -24.0);
    let is_noisy =
        |sound: Phoneme| !sound.can_be_held() && ![Tap, Trill, GlottalStop].contains(&sound);
    let sharpness = |pair: [Phoneme; 2], rendering: &Rendering| {
        let exact = |start: f64, sound| Note {
            lyric: Lyric::Exact(sound),
            ..note(start, start + 0.1, 52, &[A])
        };
        let sound =
            render(&song(Section::Tenor, &[exact(0.05, pair[0]), exact(0.15, pair[1])]), rendering);
        sound.loudest_moment_db(9500.0..24_000.0, 0.135..0.165)
    };
    let alone: Vec<_> = Phoneme::ALL.iter().map(|&sound| sharpness([sound; 2], &quiet)).collect();
    for &first in Phoneme::ALL {
        for &second in Phoneme::ALL {
            // A vowel is at -27 dB. A noise has its own treble, which the join must not add to.
            let own = alone[first as usize].max(alone[second as usize]) + 6.0;
            let most = if is_noisy(first) || is_noisy(second) { own.max(-72.0) } else { -80.0 };
            let db = sharpness([first, second], &quiet);
            assert!(db < most, "{first} to {second}: {db:.0} dB");
        }
    }
}
