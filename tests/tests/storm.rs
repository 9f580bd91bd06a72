//! Plays the checked build, which aborts if the audio thread allocates. A panic there allocates
//! its message, so that aborts too.

use cantoria_host::{Input, Playhead, Session};
use cantoria_tests::notes::*;
use cantoria_tests::{
    ACCOMPANIED, FRONTED, built, play, score_document, voice_document, with_document,
};
use fastrand::Rng;
use serde_json::json;

const TEXTS: [&str; 10] = [
    "la",
    "_",
    "Glo-",
    "ri-a in ex",
    "[s t r a n s]",
    "de~a",
    "strengths ",
    "%FF%",
    "[language=de]Herz",
    "日本",
];

fn input(random: &mut Rng, params: &[u32]) -> Input {
    let (channel, key) = (
        [0, 0, 1, 3, 15][random.usize(..5)],
        [random.u8(55..70), random.u8(..128), random.u8(24..27)][random.usize(..7) / 3],
    );
    let (id, text) = (random.i32(0..6), TEXTS[random.usize(..TEXTS.len())]);
    let value = [random.f64(), random.f64(), 0.0, 1.0, -3.0, 1e30, f64::NAN][random.usize(..7)];
    match random.u8(..16) {
        0..4 => Input::Midi([0x90 | channel, key, random.u8(..128)]),
        4..7 => Input::Midi([0x80 | channel, key, 0]),
        7 => Input::Note { channel, key, id, velocity: random.bool().then_some(value) },
        8 => Input::Midi([
            0xB0 | channel,
            [1, 2, 5, 6, 7, 11, 64, 64, 65, 72, 73, 100, 101, 120, 121, 123][random.usize(..16)],
            random.u8(..128),
        ]),
        9 => Input::Midi([random.u8(0x80..), random.u8(..128), random.u8(..128)]),
        10 => sysex(0.0, [channel, 0x7F][random.usize(..2)], text).remove(0).1,
        11 => meta(0.0, [1, 5][random.usize(..2)], text).remove(0).1,
        12 => {
            let head: &[u8] = [&[0xF0, 0x7D, 0x4C][..], &[0xFF, 0x05], &[0x7D, 0x4C, 0, b'['], &[]]
                [random.usize(..4)];
            Input::SysEx(
                head.iter()
                    .copied()
                    .chain((0..random.usize(..400)).map(|_| random.u8(..)))
                    .collect(),
            )
        }
        13 => {
            use cantoria_host::Expression::*;
            Input::Expression {
                id,
                kind: [Volume, Pan, Tuning, Vibrato, Expression, Brightness, Pressure]
                    [random.usize(..7)],
                value,
            }
        }
        14 => Input::Text { id, is_phonemes: random.bool(), text: text.repeat(random.usize(..60)) },
        _ => Input::Param { id: params[random.usize(..params.len())], value: random.f64().powi(2) },
    }
}

fn storm(mut session: Session, seed: u64) {
    let mut random = Rng::with_seed(seed);
    let params = session.params().into_iter().filter(|param| !param.name.starts_with("MIDI"));
    let params: Vec<_> = params.map(|param| param.id).collect();
    let fresh = session.save().unwrap();
    let documents = [
        json!({"words": "Ky-ri-e _ e-lei-son\nChriste", "section_words": {"bass": "[m]"}, "seed": 3}),
        score_document(&std::fs::read(built::demo()).unwrap()),
        score_document(ACCOMPANIED),
        voice_document(FRONTED),
        voice_document(String::from_utf8_lossy(FRONTED).replace("1850.0", "900.0").as_bytes()),
        json!({"version": 99}),
        json!({}),
    ];
    let mut loudest = 0.0f32;
    for _ in 0..250 {
        let size = |_| {
            let most = 1usize << random.usize(..14);
            random.usize(most.div_ceil(2)..=most)
        };
        session.blocks = (0..4).map(size).collect();
        session.outputs = random.usize(1..=6);
        match random.u8(..12) {
            0 => session
                .activate([8000, 22_050, 44_100, 48_000, 192_000, 384_000][random.usize(..6)])
                .unwrap(),
            1 | 2 | 8 => {
                session.load(&with_document(&fresh, random.choice(&documents).unwrap()));
            }
            3 => {
                let state = session.save().unwrap();
                assert!(session.load(&state));
            }
            4 => session.reset(),
            9 => {
                let inputs: Vec<_> = (0..30).map(|_| input(&mut random, &params)).collect();
                session.flush(&inputs).unwrap();
            }
            5..8 => {
                let beat = 40.0 * random.f64() - 2.0;
                let cycle = random.bool().then(|| (beat - random.f64(), beat + 0.5 * random.f64()));
                let tempos = vec![
                    (0.0, 30.0 + 300.0 * random.f64()),
                    (beat.max(0.0) + 0.2, 30.0 + 300.0 * random.f64()),
                ];
                session.playhead = Playhead { is_playing: random.u8(..4) > 0, beat, tempos, cycle };
            }
            _ => {}
        }
        let seconds = 0.02 + 0.2 * random.f64();
        let count = [3, 30, 400][random.usize(..3)];
        let inputs: Vec<_> = (0..count)
            .map(|_| {
                (
                    0.01 * (100.0 * seconds * random.f64() - 1.0).max(0.0).floor(),
                    input(&mut random, &params),
                )
            })
            .collect();
        for &sample in session.play(&inputs, seconds).unwrap().outputs.iter().flatten().flatten() {
            assert!(sample.abs() <= 1.0, "a sample of {sample}");
            loudest = loudest.max(sample.abs());
        }
    }
    assert!(loudest > 0.1);

    // The storm lifts keys at random, so many are still down.
    session.playhead = Playhead::default();
    let mut ending: Vec<_> =
        (0..16).flat_map(|channel| midi(0.0, [0xB0 | channel, 123, 0])).collect();
    ending.push((0.0, session.param("Score Playback", "Off").unwrap()));
    ending.push((0.0, session.param("Hall Size", "1").unwrap()));
    session.blocks = vec![4096];
    assert!(play(&mut session, &ending, 5.0).db(4.5..5.0) < -200.0, "a note is stuck");
}

#[test]
fn a_storm_of_clap_events_breaks_nothing() {
    storm(Session::clap(&built::CHECKED_LIBRARY, 48_000).unwrap(), 1);
}

#[test]
fn a_storm_of_vst3_events_breaks_nothing() {
    storm(Session::vst3(&built::CHECKED_LIBRARY, 48_000).unwrap(), 2);
}

/// Each voice is new, so that the audio thread is the last to use the one before. Freeing memory
/// there aborts, as allocating does.
#[test]
fn voices_change_under_consonants_with_nothing_allocated_or_freed() {
    for open in [Session::clap, Session::vst3] {
        let mut session = open(&built::CHECKED_LIBRARY, 48_000).unwrap();
        let fresh = session.save().unwrap();
        session.blocks = vec![64];
        for round in 0..40 {
            let voice = String::from_utf8_lossy(FRONTED).replace("Fronted", &round.to_string());
            let mut document =
                if round % 5 == 4 { json!({}) } else { voice_document(voice.as_bytes()) };
            document["words"] = ["[m a m]", "[t a t]", "[s a]"][round % 3].into();
            assert!(session.load(&with_document(&fresh, &document)));
            // The next voice comes anywhere from the first consonant to the last.
            let seconds = 0.01 * round as f64 + 0.01;
            let lifts = [48, 64].map(|key| midi(0.0, [0x80, key, 0])).concat();
            let sound =
                play(&mut session, &[lifts, chord(&[48, 64], 0.005, 0.3)].concat(), seconds);
            assert!(seconds < 0.2 || sound.db(0.1..0.2) > -50.0, "round {round} is silent");
        }
    }
}

#[test]
fn however_keys_overlap_their_own_note_offs_end_them_all() {
    let mut random = Rng::with_seed(3);
    for look_ahead in ["Off", "On"] {
        let mut session = Session::clap(&built::CHECKED_LIBRARY, 48_000).unwrap();
        session
            .configure(&[("Singers", "1"), ("Reverb", "0"), ("Look-ahead", look_ahead)])
            .unwrap();
        for round in 0..40 {
            let mut inputs = Vec::new();
            for _ in 0..random.usize(1..[6, 20, 150][round % 3]) {
                let (channel, start) = (random.u8(..2), 0.02 * f64::from(random.u8(..30)));
                let end = start + 0.02 * f64::from(random.u8(..15));
                match random.u8(..8) {
                    0 => inputs.extend(
                        [
                            midi(start, [0xB0 | channel, 64, 127]),
                            midi(end, [0xB0 | channel, 64, 0]),
                        ]
                        .concat(),
                    ),
                    1 => inputs.extend(sysex(start, channel, TEXTS[random.usize(..TEXTS.len())])),
                    _ => inputs.extend(note(channel, random.u8(58..64), start, end)),
                }
            }
            assert!(
                play(&mut session, &inputs, 2.2).db(2.0..2.2) < -100.0,
                "round {round}: {inputs:?}"
            );
        }
    }
}
