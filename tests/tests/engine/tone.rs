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
fn a_top_c_has_nothing_but_breath_between_its_harmonics() {
    let sound = render(&song(Section::Soprano, &[note(0.0, 1.5, 84, &[A])]), &solo());
    let loudest_line = (100..1000).map(|bin| 20.0 * f64::from(bin)).filter_map(|hz| {
        let harmonic = (hz + 10.0) / hertz(84.0);
        ((harmonic - harmonic.round()).abs() > 0.04).then(|| sound.band_db(hz..hz + 20.0, 0.3..0.6))
    });
    let below = sound.db(0.3..0.6) - loudest_line.fold(f64::MIN, f64::max);
    assert!(below > 40.0, "a stray line is only {below:.0} dB down");
    assert!(sound.band_db(13_000.0..24_000.0, 0.3..1.3) < sound.db(0.3..1.3) - 60.0);
}
