use assert_no_alloc::{AllocDisabler, assert_no_alloc};

use super::*;

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

#[test]
fn a_note_starts_within_a_millisecond_of_its_time() {
    for start in [0.0, 0.1234, 0.5007] {
        let sound = play(&[piano(&[(60, start..1.0)])], 0.6);
        let first = sound.samples.iter().position(|&sample| sample != 0.0).unwrap();
        assert!((first as f64 / sound.rate - start).abs() < 1e-3, "{start}");
    }
}

#[test]
fn a_start_in_the_middle_plays_what_is_held_there_and_nothing_before() {
    let notes = [(50, 0.0..9.0), (64, 1.0..2.0), (67, 2.0..3.01), (71, 3.5..4.0)];
    let arrangement = Arrangement::new(&[organ(&notes)], Registration::Auto, &Song::default());
    let mut accompanist = Accompanist::new(RATE);
    accompanist.start(0, 3.0);
    let sound = record(&mut accompanist, &arrangement, &OwnTime, RATE, 2.8..4.0);
    assert!(sound.db(0.0..0.19) < -200.0);
    let sounds = |key: u8, from: f64| sound.db_at(hz(key), from..from + 0.25) > -55.0;
    assert_eq!([50, 64, 67, 71].map(|key| sounds(key, 0.2)), [true, false, false, false]);
    assert!(sounds(71, 0.8));
}

/// The song's second second goes round and round.
struct Loop;

impl TimeMap for Loop {
    fn engine_seconds(&self, lap: u32, song_seconds: f64) -> f64 {
        f64::from(lap) + song_seconds
    }

    fn song_seconds(&self, engine_seconds: f64) -> (u32, f64) {
        let lap = (engine_seconds - 1.0).floor().max(0.0);
        (lap as u32, engine_seconds - lap)
    }

    fn repeat(&self) -> Option<Range<f64>> {
        Some(1.0..2.0)
    }
}

#[test]
fn a_loop_lets_go_at_its_end_and_plays_its_first_note_again() {
    let notes = [(60, 1.0..1.4), (66, 1.5..3.0), (71, 2.0..3.0)];
    let arrangement = Arrangement::new(&[organ(&notes)], Registration::Auto, &Song::default());
    let mut accompanist = Accompanist::new(RATE);
    accompanist.start(0, 0.0);
    let sound = record(&mut accompanist, &arrangement, &Loop, RATE, 0.0..4.0);
    let sounding =
        |from: f64| [60, 66, 71].map(|key| sound.db_at(hz(key), from..from + 0.2) > -55.0);
    for lap in [1.0, 2.0, 3.0] {
        assert_eq!(sounding(lap + 0.2), [true, false, false]);
        assert_eq!(sounding(lap + 0.7), [false, true, false]);
    }
}

#[test]
fn every_key_at_once_again_and_again_allocates_nothing_stays_finite_and_dies_away() {
    let beats = (0..8).map(|beat| 0.05 * f64::from(beat));
    let notes: Vec<_> = beats.flat_map(|at| (0..128).map(move |key| (key, at..0.5))).collect();
    let instruments = [0, 19].map(|program| instrument(program, 1.0, &notes));
    let arrangement = Arrangement::new(&instruments, Registration::Auto, &Song::default());
    let mut accompanist = Accompanist::new(22_050);
    let (peak, is_silent) = assert_no_alloc(|| {
        accompanist.start(0, 0.0);
        let mut peak = 0.0f32;
        for tick in 0..15 * 22_050 / 32 {
            accompanist.play(&arrangement, &OwnTime, f64::from(tick) * 32.0 / 22_050.0, 32);
            for sample in accompanist.render(32).into_iter().flatten().flatten() {
                assert!(sample.is_finite() && !sample.is_subnormal());
                peak = peak.max(sample.abs());
            }
        }
        let is_silent = accompanist.render(32).is_none();
        accompanist.reset();
        (peak, is_silent)
    });
    assert!((0.05..4.0).contains(&peak) && is_silent, "{peak}");
}
