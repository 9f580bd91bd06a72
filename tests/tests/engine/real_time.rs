use assert_no_alloc::{AllocDisabler, assert_no_alloc};
use cantoria_dsp::{Engine, Modulation, Output, PARTS};
use cantoria_tests::cents;

use super::*;

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

#[test]
fn block_size_does_not_change_the_output() {
    for live in [false, true] {
        let rendering = Rendering { live, sample_rate: 44_100, ..Rendering::default() };
        let expected = stereo(&hymn(), &rendering, 8192);
        assert!(expected[0].iter().any(|x| x.abs() > 0.1));
        for block in [1, 7, 64, 333] {
            assert!(stereo(&hymn(), &rendering, block) == expected, "blocks of {block}");
        }
    }
}

#[test]
fn the_seed_alone_decides_the_randomness() {
    let take = |seed: u64| stereo(&hymn(), &Rendering { seed, ..Rendering::default() }, 4096);
    assert!(take(7) == take(7) && take(7) != take(8));
}

#[test]
fn the_loudest_choir_stays_within_full_scale() {
    let loud = |line: &Line| {
        Line::new(
            line.section,
            line.notes.iter().map(|&note| Note { velocity: 1.0, ..note }).collect(),
        )
    };
    let song = Song { lines: hymn().lines.iter().cycle().take(64).map(loud).collect() };
    let [left, right] = stereo(&song, &with(solo(), EngineParam::Gain, 12.0), 4096);
    let peak = left
        .iter()
        .chain(&right)
        .fold(0.0, |peak: f32, x| if x.is_nan() { 9.0 } else { peak.max(x.abs()) });
    assert!((0.7..=1.0).contains(&peak), "{peak}");
}

#[test]
fn whatever_it_is_told_the_engine_neither_allocates_nor_breaks_and_ends_in_silence() {
    let mut random = fastrand::Rng::with_seed(2);
    for rate in [22_050, 44_099, 192_000] {
        let (mut engine, mut settings) = (Engine::new(rate, 1).unwrap(), EngineSettings::default());
        let mut peak = 0.0f32;
        let mut render = |engine: &mut Engine, frames: usize| {
            engine.render(
                frames,
                |_| {},
                |_, output| {
                    let all =
                        output.sections.iter().chain([&output.mix]).flatten().copied().flatten();
                    peak =
                        all.fold(
                            peak,
                            |peak, x| if x.is_nan() { f32::INFINITY } else { peak.max(x.abs()) },
                        );
                },
            );
        };
        assert_no_alloc(|| {
            for _ in 0..4000 {
                let part = [0, 1, PARTS - 1][random.usize(..3)];
                let odd = [f64::NAN, f64::INFINITY, -1e300, 0.0, 1e-9, -1.0];
                let mut number = |most: f64| {
                    if random.u8(..20) == 0 { odd[random.usize(..6)] } else { most * random.f64() }
                };
                let (start, seconds, key, other) = (
                    engine.seconds() + number(0.3),
                    number(0.5),
                    number(130.0),
                    number(1.0) as f32,
                );
                let sounds = [(); 40].map(|()| Phoneme::ALL[random.usize(..Phoneme::ALL.len())]);
                let count = [1, 3, 6, 40][random.usize(..4)];
                let lyric = [
                    Lyric::Sing(Syllable::new(&sounds[..count])),
                    Lyric::Hold,
                    Lyric::Exact(sounds[0]),
                ][random.usize(..5) % 3];
                match random.u8(..12) {
                    0..5 => engine.sing(
                        part,
                        &Note {
                            start,
                            end: start + seconds,
                            key: key as f32,
                            velocity: other,
                            lyric,
                            beat: Beat { strength: other, seconds: seconds as f32 },
                            articulation: Articulation::PLAIN,
                        },
                    ),
                    5 => engine.release(part, start),
                    6 => engine.hand_over(part, start),
                    7 => engine.stop(part),
                    8 => engine.assign(part, Section::ALL[random.usize(..4)], random.bool()),
                    9 => engine.modulate(
                        part,
                        Modulation {
                            bend_semitones: 40.0 * other - 20.0,
                            swell_db: 9.0 * other,
                            volume_db: -other,
                            vibrato_cents: 99.0 * other,
                            brightness: other,
                            pan: -other,
                            vowel: other - 0.5,
                            whisper: other,
                        },
                    ),
                    _ => {
                        settings.set(
                            EngineParam::ALL[random.usize(..EngineParam::ALL.len())],
                            200.0 * other.powi(4),
                        );
                        engine.set(&settings);
                    }
                }
                render(&mut engine, random.usize(..rate as usize / 100));
            }
            (0..PARTS).for_each(|part| engine.stop(part));
            render(&mut engine, 16 * rate as usize);
        });
        assert!((0.1..=1.0).contains(&peak), "a peak of {peak} at {rate} Hz");
        assert!(engine.is_silent(), "still sounding at {rate} Hz");
        for part in [0, 1, PARTS - 1] {
            assert_sings_as_new(&mut engine, rate, part);
        }
    }
}

#[test]
fn after_a_thousand_hours_a_note_has_its_time_pitch_and_level() {
    let mut engine = Engine::new(44_100, 1).unwrap();
    engine.restart(3.6e6, 1);
    assert_sings_as_new(&mut engine, 44_100, 0);
}

#[track_caller]
fn assert_sings_as_new(engine: &mut Engine, rate: u32, part: usize) {
    let [old, new] = [engine, &mut Engine::new(rate, 1).unwrap()].map(|engine| {
        engine.set(&solo().settings);
        engine.assign(part, Section::Alto, true);
        engine.modulate(part, Modulation::default());
        let now = engine.seconds();
        engine.sing(part, &note(now + 0.4, now + 1.0, 62, &[Phoneme::A]));
        let mut sides = [Vec::new(), Vec::new()];
        let hear = |_, output: &Output<'_>| {
            sides.iter_mut().zip(output.mix).for_each(|(side, piece)| side.extend(piece));
        };
        engine.render(3 * rate as usize / 2, |_| {}, hear);
        let sound = Sound::mono(rate, &sides);
        [sound.onset(0.3), cents(sound.pitch_near(62.0, 0.6..0.9), 62.0), sound.db(0.6..0.9)]
    });
    let is_near = (0..3).all(|n| (old[n] - new[n]).abs() < [0.006, 1.0, 1.5][n]);
    assert!(is_near, "seconds, cents and decibels: {old:?} against {new:?}");
}

/// Whether this thread has computed with a denormal number since it last asked.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
fn met_a_denormal() -> bool {
    const DENORMAL_OPERAND: u32 = 1 << 1;
    let mut status = 0u32;
    // SAFETY: these read the processor's status word, and write it back less one sticky flag.
    unsafe {
        std::arch::asm!("stmxcsr [{}]", in(reg) &raw mut status);
        std::arch::asm!("ldmxcsr [{}]", in(reg) &(status & !DENORMAL_OPERAND));
    }
    status & DENORMAL_OPERAND != 0
}

#[test]
#[cfg(target_arch = "x86_64")]
fn no_denormal_number_is_computed_with_while_the_sound_dies_away() {
    use std::hint::black_box;
    black_box(black_box(1e-40f32) * 3.0);
    assert!(met_a_denormal() && !met_a_denormal());

    // The last note keeps the performance going through a long rest.
    let mut song = hymn();
    song.lines[0].notes.push(note(20.0, 20.5, 72, &[Phoneme::A]));
    for (hall_seconds, gain_db, is_muted) in [(0.3, -48.0, 0.0), (8.0, 0.0, 0.0), (1.6, 0.0, 1.0)] {
        let settings = (EngineSettings::default().with(EngineParam::Distance, 20.0))
            .with(EngineParam::HallSize, hall_seconds)
            .with(EngineParam::Gain, gain_db)
            .with(EngineParam::SopranoMute, is_muted);
        let rendering = Rendering { settings, ..Rendering::default() };
        let mut performance = Performance::new(&song, &rendering).unwrap();
        let ([mut left, mut right], mut slow_seconds) = ([[0.0; 64]; 2], Vec::new());
        met_a_denormal();
        for block in 0..performance.frames() / 64 {
            performance.render(&mut left, &mut right);
            slow_seconds.extend(met_a_denormal().then_some(block as f64 / 750.0));
        }
        // A passing one costs a microsecond. Only those that stay are a burden.
        assert!(slow_seconds.len() < 20, "in a hall of {hall_seconds} s, at {slow_seconds:.2?}");
    }
}
