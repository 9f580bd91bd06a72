//! Readings of the script: good ones, spoilt ones, and what is no reading at all.

use std::f32::consts::TAU;

use cantoria_dsp::{Manner, Voice};

use super::*;
use Phoneme::*;

fn noise(length: usize, rms: f32) -> Sound {
    let mut random = fastrand::Rng::with_seed(length as u64);
    (0..length).map(|_| rms * 12f32.sqrt() * (random.f32() - 0.5)).collect()
}

/// With white noise this far under the speech.
fn noisy(sound: &[f32], db: f32) -> Sound {
    let speech: Vec<f32> = sound.iter().filter(|x| x.abs() > 1e-3).map(|x| x * x).collect();
    let rms = (speech.iter().sum::<f32>() / speech.len() as f32).sqrt() * 10f32.powf(-db / 20.0);
    sound.iter().zip(noise(sound.len(), rms)).map(|(x, noise)| x + noise).collect()
}

/// With echoes 6 dB down that die away in 0.3 s, and noise 30 dB down.
pub fn in_a_room(sound: &[f32]) -> Sound {
    let (mut heard, mut random) = (sound.to_vec(), fastrand::Rng::with_seed(1));
    for _ in 0..400 {
        let seconds = 0.003 + 0.2 * random.f32();
        let gain = if random.bool() { 0.08 } else { -0.08 } * 0.001f32.powf(seconds / 0.3);
        let late = &mut heard[(seconds * RATE) as usize..];
        late.iter_mut().zip(sound).for_each(|(heard, x)| *heard += gain * x);
    }
    noisy(&heard, 30.0)
}

fn has(voice: &Voice, phoneme: Phoneme) -> bool {
    voice.noises.iter().any(|noise| noise.phoneme == phoneme)
        || voice.diphones.iter().any(|diphone| diphone.from == phoneme)
}

fn build_folder(takes: &[Sound], language: &str) -> Built {
    let folder = TempDir::new().unwrap();
    for (number, take) in (1..).zip(takes) {
        studio::write(&folder.path().join(format!("take {number}.wav")), take);
    }
    std::fs::write(folder.path().join("notes.txt"), "Tuesday").unwrap();
    build(folder.path(), &script(language)).unwrap()
}

#[test]
fn every_prompt_of_every_language_is_found_where_it_was_said() {
    let voices = [
        ("es", "es+f3"),
        ("es-419", "es-419"),
        ("la", "la"),
        ("it", "it"),
        ("en", "en-us"),
        ("de", "de"),
        ("fr", "fr"),
        ("ru", "ru"),
        ("cu", "ru"),
        ("en-GB", "en-gb"),
        ("la-DE", "la"),
    ];
    assert_eq!(voices.len(), Script::all().count());
    for ((language, voice), pause) in
        voices.into_iter().zip([0.25, 2.0, 0.4, 0.7, 0.5, 1.0].into_iter().cycle())
    {
        let takes = takes(language, voice);
        let built = try_build(&studio::joined(&takes, pause), language).unwrap();
        assert_eq!((faults(&built), built.report.extras.len()), (vec![], 0), "{language}");
        let mut start = pause;
        for (take, outcome) in takes.iter().zip(&built.report.prompts) {
            assert!((outcome.place.unwrap().seconds - start).abs() < 0.15, "{language} at {start}");
            start += take.len() as f32 / RATE + pause;
        }
        let vowels = script(language).prompts.into_iter().flat_map(|prompt| prompt.targets);
        let vowels = vowels.filter(|sound| sound.is_vowel()).count();
        assert!(built.voice.speaker.as_ref().unwrap().vowels.len() + 1 >= vowels, "{language}");
        assert!([S, T, K, M, N, L].iter().all(|&sound| has(&built.voice, sound)), "{language}");
    }
}

#[test]
fn the_pieces_are_cut_from_the_right_sounds() {
    let voice = try_build(&studio::joined(&takes("es", "es"), 0.5), "es").unwrap().voice;
    let crossings_hz = |phoneme| {
        let noise = voice.noises.iter().find(|noise| noise.phoneme == phoneme).unwrap();
        let crossings = noise.samples.windows(2).filter(|pair| (pair[0] < 0) != (pair[1] < 0));
        16_000.0 * crossings.count() as f32 / noise.samples.len() as f32
    };
    assert!(
        crossings_hz(S) > 4500.0 && crossings_hz(X) < 3500.0 && crossings_hz(P) < crossings_hz(T)
    );
    for noise in &voice.noises {
        let is_burst = noise.phoneme.consonant().unwrap().manner == Manner::Stop;
        let milliseconds = if is_burst { 10..=45 } else { 35..=200 };
        assert!(milliseconds.contains(&(noise.samples.len() / 32)), "{}", noise.phoneme);
        assert!((-42.0..0.0).contains(&noise.db.unwrap()), "{}", noise.phoneme);
    }

    // From m to a the sound opens, and every period is as long as the speaker's.
    let opening = voice.diphones.iter().find(|pair| (pair.from, pair.to) == (M, A)).unwrap();
    let [first, last] = [0, opening.periods.len() - 1].map(|index| {
        let sound = opening.periods[index].response(160);
        sound.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum::<f32>()
    });
    assert!(last > 5.0 * first, "{first} and {last}");
    let pitch_hz = voice.speaker.as_ref().unwrap().pitch_hz;
    for period in &opening.periods {
        assert!((0.7..1.4).contains(&(f32::from(period.frames) * pitch_hz / 16_000.0)));
        assert_eq!(period.pulses.len(), 8);
    }
    assert!(voice.to_bytes().len() < 400_000);
}

#[test]
fn noise_echo_hum_and_a_low_level_leave_the_same_speaker() {
    let reading = studio::joined(&takes("es", "es"), 0.6);
    let clean = try_build(&reading, "es").unwrap();
    let hum = |(n, x): (usize, &f32)| x + 0.05 + 0.003 * (TAU * 60.0 * n as f32 / RATE).sin();
    let humming = reading.iter().enumerate().map(hum).collect();
    let faint = reading.iter().map(|x| -0.02 * x).collect();
    for (name, sound) in [("room", in_a_room(&reading)), ("hum", humming), ("faint", faint)] {
        let built = try_build(&sound, "es").unwrap();
        assert_eq!(faults(&built), [], "{name}");
        for vowel in [A, E, I, O, U] {
            let (found, wanted) = (formants_hz(&built, vowel), formants_hz(&clean, vowel));
            assert!(is_near(found, wanted, 0.12), "{vowel} with {name}: {found:?} for {wanted:?}");
        }
        let [found, wanted] =
            [&built, &clean].map(|it| it.voice.speaker.as_ref().unwrap().spectrum_db);
        assert!((0..5).all(|band| (found[band] - wanted[band]).abs() < 2.5), "{name}: {found:?}");
        assert!([S, M, L].iter().all(|&sound| has(&built.voice, sound)), "{name}");
        assert_eq!(built.report.echo_db.is_some_and(|db| db > -20.0), name == "room");
    }
}

#[test]
fn quiet_consonants_are_not_taken_for_noise_when_the_pauses_are_trimmed_or_silent() {
    let takes = takes("es", "es");
    let count = |built: Built| built.voice.diphones.len();
    let floor = count(try_build(&noisy(&studio::joined(&takes, 0.5), 70.0), "es").unwrap());
    assert!(count(build_folder(&takes, "es")) + 6 >= floor);
    assert!(count(try_build(&studio::joined(&takes[2..], 0.5), "es").unwrap()) + 12 >= floor);
}

#[test]
fn a_slow_reader_may_pause_between_syllables() {
    let line = |text: &str| {
        let words = text.split('-').map(|word| studio::say("en-us", 90, word));
        words.collect::<Vec<_>>().join(&[0.0; 3300][..])
    };
    let takes: Vec<_> = script("en").prompts.iter().map(|prompt| line(prompt.text)).collect();
    let built = try_build(&studio::joined(&takes, 1.0), "en").unwrap();
    assert!(faults(&built).len() <= 2 && built.report.extras.is_empty(), "{:?}", faults(&built));
}

#[test]
fn each_spoilt_prompt_is_named_with_its_fault_and_the_rest_are_kept() {
    let mut takes = takes("es", "es");
    takes[0] = studio::clipped(&takes[0], 3.0);
    takes[2] = noisy(&takes[2], 5.0);
    takes[4] = takes[4][..takes[4].len() / 3].into();
    takes[6].truncate((0.05 * RATE) as usize);
    takes[10].fill(0.0);
    takes[13] = noise(takes[13].len(), 0.05);
    takes[17] = studio::say("es", 160, "perdón, otra vez");
    for built in
        [try_build(&studio::joined(&takes, 0.6), "es").unwrap(), build_folder(&takes, "es")]
    {
        let faults = faults(&built);
        let are_right = matches!(
            faults[..],
            [
                (0, Fault::Clipped),
                (2, Fault::Noisy { .. }),
                (4, Fault::TooShort),
                (6, Fault::TooShort),
                (10, Fault::Missing),
                (13, Fault::Drowned),
                (17, Fault::Misread | Fault::Missing),
            ]
        );
        assert!(are_right, "{faults:?} from {} files", built.report.files.len());
        assert!(![M, S, T, K, Tsh, N].iter().any(|&sound| has(&built.voice, sound)));
        assert!([B, L, F, P, X].iter().all(|&sound| has(&built.voice, sound)));
        assert_eq!(built.voice.speaker.unwrap().vowels.len(), 4);
    }
}

#[test]
fn skipped_and_repeated_prompts_do_not_shift_the_others() {
    let all = takes("en", "en-us");
    let (skipped, repeated) = ([0, 10, 20, 21, 35], [4, 14, 22]);
    let said = (0..all.len()).filter(|prompt| !skipped.contains(prompt));
    let takes = said
        .flat_map(|prompt| vec![all[prompt].clone(); 1 + usize::from(repeated.contains(&prompt))]);
    let takes: Vec<_> = takes.collect();
    for built in
        [try_build(&studio::joined(&takes, 0.5), "en").unwrap(), build_folder(&takes, "en")]
    {
        assert_eq!(faults(&built), skipped.map(|prompt| (prompt, Fault::Missing)));
        assert_eq!(built.report.extras.len(), repeated.len());
    }
}

#[test]
fn a_script_may_be_read_twice() {
    let once = takes("es", "es");
    let built = try_build(&studio::joined(&[&once[..], &once].concat(), 0.4), "es").unwrap();
    assert_eq!((faults(&built), built.report.extras.len()), (vec![], once.len()));
}

#[test]
fn a_prompt_said_again_at_the_end_replaces_a_bad_or_missing_one() {
    let mut takes = takes("es", "es");
    let (hum, hiss) = (takes[0].clone(), takes.remove(2));
    takes[0] = studio::clipped(&hum, 4.0);
    takes.extend([hiss, hum]);
    let built = try_build(&studio::joined(&takes, 0.6), "es").unwrap();
    assert_eq!(faults(&built), []);
    assert!(built.report.prompts[0].place.unwrap().seconds > built.report.seconds - 2.0);
}

#[test]
fn a_recording_that_is_clipped_throughout_still_gives_a_voice() {
    let takes: Vec<_> = takes("la", "la").iter().map(|take| studio::clipped(take, 2.5)).collect();
    let built = try_build(&studio::joined(&takes, 0.6), "la").unwrap();
    assert!(faults(&built).iter().filter(|fault| fault.1 == Fault::Clipped).count() >= 15);
    assert!(has(&built.voice, S) && built.voice.speaker.unwrap().vowels.len() >= 4);
}

#[test]
fn what_is_no_reading_of_the_script_is_refused_with_the_cause() {
    let note = |hz: f32, seconds: f32| -> Sound {
        let partial = |n: usize, k: f32| 0.1 / k * (TAU * k * hz * n as f32 / RATE).sin();
        let sample = |n| [1.0, 2.0, 3.0, 4.0, 5.0, 6.0].map(|k| partial(n, k)).iter().sum();
        (0..(seconds * RATE) as usize).map(sample).collect()
    };
    let tune = |seconds: f32| -> Vec<Sound> {
        (0..25u8).map(|n| note(196.0 * (f32::from(n * 5 % 12) / 12.0).exp2(), seconds)).collect()
    };
    let words = "casa perro ventana amarillo mesa sol luna camino montaña río libro manzana tomate \
        ordenador rojo azul verde silla patata paraguas elefante lápiz agua fuego";
    let list: Vec<_> = words.split(' ').map(|word| studio::say("es", 160, word)).collect();
    let cases = [
        (vec![0.0; 100_000], "silent"),
        (Vec::new(), "silent"),
        (noise(200_000, 0.1), "no speech"),
        (tune(0.5).concat(), "music"),
        (tune(0.5).concat().iter().zip(list.concat()).map(|(a, b)| a + b).collect(), "music"),
        (studio::joined(&tune(0.4), 0.5), "not a reading of the script"),
        (studio::joined(&list, 0.5), "not a reading of the script"),
        (in_a_room(&studio::joined(&list, 0.5)), "not a reading of the script"),
        (list.concat(), "script"),
        (studio::joined(&takes("en", "en-us"), 0.5), "use --language en"),
        (studio::joined(&takes("it", "it"), 0.5), "use --language it"),
    ];
    for (number, (sound, cause)) in cases.into_iter().enumerate() {
        let error = try_build(&sound, "es").map(drop).expect_err(&format!("case {number}"));
        assert!(error.contains("me.wav") && error.contains(cause), "case {number}: {error}");
    }
}
