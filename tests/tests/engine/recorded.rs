//! Singing with a recorded voice. The voices here are made up, and unlike the built-in one in ways
//! that can be measured.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use assert_no_alloc::assert_no_alloc;
use cantoria_dsp::{Choir, Diphone, Engine, NoiseSample, Period, Speaker, Voice, Vowel};
use cantoria_tests::cents;

use super::*;
use Phoneme::*;

/// The made-up l whistles here, where the built-in one has little.
const WHISTLE_HZ: f64 = 4600.0;

/// A period at 125 Hz, with resonances at these frequencies.
fn period(resonances_hz: &[f64]) -> Period {
    let mut filter = vec![1.0];
    for hz in resonances_hz {
        let radius = (-PI * 200.0 / 16_000.0).exp();
        let section = [1.0, -2.0 * radius * (TAU * hz / 16_000.0).cos(), radius * radius];
        let term = |n: usize, k: usize| Some(section[k] * filter.get(n.checked_sub(k)?)?);
        filter = (0..filter.len() + 2).map(|n| (0..3).filter_map(|k| term(n, k)).sum()).collect();
    }
    let mut reflections = Vec::new();
    while let [_, .., k] = filter[..] {
        reflections.insert(0, (k * 32768.0) as i16);
        let lower =
            filter.iter().zip(filter.iter().rev()).map(|(a, b)| (a - k * b) / (1.0 - k * k));
        filter = lower.take(filter.len() - 1).collect();
    }
    Period { frames: 128, reflections, pulses: vec![(4, 1.0), (9, -0.3)] }
}

/// Into and out of `consonant`, between two of a.
fn diphones(consonant: Phoneme) -> [Diphone; 2] {
    let (vowel, inside) = (period(&[740.0, 1280.0, 2500.0]), period(&[300.0, WHISTLE_HZ]));
    let run = |first: &Period, second: &Period| {
        [vec![first.clone(); 4], vec![second.clone(); 4]].concat()
    };
    [
        Diphone { from: A, to: consonant, join: 4, periods: run(&vowel, &inside) },
        Diphone { from: consonant, to: A, join: 4, periods: run(&inside, &vowel) },
    ]
}

/// Noise in a narrow band.
fn noise(phoneme: Phoneme, hz: f64, frames: usize) -> NoiseSample {
    let mut random = fastrand::Rng::with_seed(1);
    let tones = [(); 60].map(|()| (hz * (0.93 + 0.14 * random.f64()), TAU * random.f64()));
    let sample = |n: usize| {
        let seconds = n as f64 / f64::from(NoiseSample::RATE_HZ);
        tones.iter().map(|(hz, phase)| 400.0 * (TAU * hz * seconds + phase).sin()).sum::<f64>()
            as i16
    };
    NoiseSample { phoneme, vowel: Some(A), db: None, samples: (0..frames).map(sample).collect() }
}

fn bank() -> Voice {
    Voice {
        name: "Made up".to_owned(),
        speaker: None,
        noises: vec![noise(S, 3000.0, 3200), noise(T, 7000.0, 640)],
        diphones: diphones(L).into(),
    }
}

fn speaker(spectrum_db: [f32; 7]) -> Speaker {
    Speaker {
        pitch_hz: 115.0,
        tract_scale: 1.0,
        upper_formants_hz: [3000.0, 3550.0],
        tilt_hz: 1250.0,
        spectrum_db,
        vowels: [I, E, A, O, U].map(|vowel| Vowel::built_in(vowel).unwrap()).into(),
    }
}

fn spoken(speaker: Speaker) -> Voice {
    Voice { speaker: Some(speaker), ..Voice::default() }
}

const MIDDLING_DB: [f32; 7] = [-3.0, -4.5, -11.0, -16.0, -21.0, -42.0, -45.0];

fn sing(voice: &Voice, song: &Song, rendering: &Rendering) -> Sound {
    let choir = Arc::new(Choir::new(voice).unwrap());
    let mut performance = Performance::new(song, rendering).unwrap().with_choir(Some(choir));
    let [mut left, mut right] = [(); 2].map(|()| vec![0.0; performance.frames() as usize]);
    performance.render(&mut left, &mut right);
    Sound::mono(rendering.sample_rate, &[left, right])
}

/// The consonant ends at half a second.
fn between_vowels(section: Section, key: u8, consonant: Phoneme) -> Song {
    song(section, &[note(0.0, 0.5, key, &[A]), note(0.5, 1.0, key, &[consonant, A])])
}

fn held(key: u8, sound: Phoneme) -> Song {
    song(Section::Tenor, &[Note { lyric: Lyric::Exact(sound), ..note(0.0, 1.5, key, &[A]) }])
}

#[test]
fn a_recorded_consonant_is_sung_at_the_singers_pitch_for_as_long_as_it_is_held() {
    for key in [48, 57, 69] {
        let (own, built_in) =
            (sing(&bank(), &held(key, L), &solo()), render(&held(key, L), &solo()));
        for time in [0.2..0.5, 1.0..1.3] {
            let whistle = |sound: &Sound| sound.band_db(4150.0..4800.0, time.clone());
            assert!(whistle(&own) > whistle(&built_in) + 10.0, "key {key} at {time:?}");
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
    let quiet = with(solo(), Param::Breath, 0.0);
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
    let dark = [0.5, -1.0, -3.0, -5.0, -7.0, -6.0, -6.0];
    let bright = [-2.0, 0.0, 3.0, 2.0, 0.0, 8.0, 9.0];
    for sample_rate in [44_100, 96_000] {
        let rendering = Rendering { sample_rate, ..with(solo(), Param::Breath, 0.0) };
        let built_in = render(&song, &rendering);
        for changes in [dark, bright] {
            let wanted = std::array::from_fn(|k| shares(&built_in)[k] + changes[k]);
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

#[test]
fn a_voice_is_swapped_in_mid_note_without_allocating_or_clicking() {
    let voice =
        Voice { speaker: Some(speaker([-2.0, -5.0, -13.0, -22.0, -28.0, -50.0, -55.0])), ..bank() };
    let mut spare = Some(Arc::new(Choir::new(&voice).unwrap()));
    let mut engine = Engine::new(48_000, 1).unwrap();
    engine.set(&with(solo(), Param::Breath, 0.0).settings);
    engine.cast(0, Section::Tenor, false);
    engine.sing(0, &note(0.0, 2.0, 52, &[A]));
    let mut samples = Vec::with_capacity(72_000);
    assert_no_alloc(|| {
        for _ in 0..3 {
            engine.render(24_000, |_| {}, |_, output| samples.extend_from_slice(output.mix[0]));
            spare = engine.swap_choir(spare.take());
        }
    });
    let sound = Sound { rate: 48_000.0, samples };
    let [before, during, after] =
        [0.2, 0.7, 1.2].map(|t| sound.band_db(2800.0..4000.0, t..t + 0.25));
    assert!(during < before - 2.0 && (after - before).abs() < 0.5, "{before} {during} {after}");
    let treble = sound.loudest_moment_db(9500.0..24_000.0, 0.3..1.3);
    assert!(treble < -80.0, "{treble:.0} dB");
}

#[test]
fn any_voice_that_passes_the_checks_sings_in_bounds_without_allocating() {
    let mut random = fastrand::Rng::with_seed(3);
    let consonants: Vec<_> =
        Phoneme::ALL.iter().copied().filter(|sound| !sound.is_vowel()).collect();
    for round in 0..12 {
        let mut extreme =
            |low: f32, high: f32| [low, high, low + (high - low) * random.f32()][random.usize(..3)];
        let speaker = Speaker {
            pitch_hz: extreme(30.0, 1500.0),
            tract_scale: extreme(0.6, 1.8),
            upper_formants_hz: [(); 2].map(|()| extreme(1500.0, 8000.0)),
            tilt_hz: extreme(10.0, 20_000.0),
            spectrum_db: [(); 7].map(|()| extreme(-120.0, 0.0)),
            vowels: [A, I, U][..round % 4]
                .iter()
                .map(|&phoneme| Vowel {
                    phoneme,
                    formants_hz: [(); 3].map(|()| extreme(100.0, 6000.0)),
                    widths_hz: [(); 3].map(|()| extreme(1.0, 3000.0)),
                })
                .collect(),
        };
        let mut voice = spoken(speaker);
        for &phoneme in &consonants {
            let (frames, loudest) = (extreme(32.0, 4000.0) as usize, extreme(0.0, 32_767.0));
            let samples = (0..frames).map(|_| extreme(-loudest, loudest) as i16).collect();
            voice.noises.push(NoiseSample {
                phoneme,
                vowel: None,
                db: Some(extreme(-120.0, 40.0)),
                samples,
            });
            let periods: Vec<_> = (0..extreme(1.0, 6.0) as usize)
                .map(|_| Period {
                    frames: extreme(8.0, 640.0) as u16,
                    reflections: (0..extreme(0.0, 48.0) as usize)
                        .map(|_| extreme(-32_768.0, 32_767.0) as i16)
                        .collect(),
                    pulses: vec![(extreme(0.0, 300.0) as u16, extreme(-1e4, 1e4))],
                })
                .collect();
            let (from, to) = [(A, phoneme), (phoneme, I), (phoneme, phoneme)][round % 3];
            voice.diphones.push(Diphone {
                from,
                to,
                join: extreme(0.0, periods.len() as f32) as usize,
                periods,
            });
        }

        let rate = [22_050, 44_099, 192_000][round / 4];
        let mut engine = Engine::new(rate, 1).unwrap();
        engine.set(&solo().settings);
        engine.cast(0, Section::ALL[round % 4], false);
        assert!(engine.swap_choir(Some(Arc::new(Choir::new(&voice).unwrap()))).is_none());
        let mut peak = 0.0f32;
        assert_no_alloc(|| {
            for (n, &sound) in consonants.iter().enumerate() {
                let now = engine.seconds();
                engine.sing(0, &note(now, now + 0.15, 30 + 2 * n as u8, &[sound, A]));
                engine.render(
                    rate as usize / 6,
                    |_| {},
                    |_, output| {
                        let sizes =
                            output.mix[0].iter().map(|x| if x.is_nan() { 9.0 } else { x.abs() });
                        peak = sizes.fold(peak, f32::max);
                    },
                );
            }
        });
        assert!((0.02..=1.0).contains(&peak), "a peak of {peak} in round {round}");
    }
}

fn whole() -> Voice {
    Voice { speaker: Some(speaker(MIDDLING_DB)), ..bank() }
}

#[test]
fn a_voice_of_format_1_opens_whole() {
    let voice = Voice::from_bytes(include_bytes!("../../fixtures/voice-1.voice")).unwrap();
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
