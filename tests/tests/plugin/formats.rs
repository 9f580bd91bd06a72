//! What both formats' specifications ask of a plugin.

use cantoria_tests::{ACCOMPANIED, params_of, score_document, with_params};
use serde_json::json;

use super::*;

#[test]
fn a_mono_output_has_the_mean_of_both_sides() {
    let take = Take::choir(0.5).with_sections().play([chord(&[72, 48], 0.0, 0.4)]);
    for host in Host::OWN {
        let mut session = host.open(&take);
        session.choose_mono().unwrap();
        assert!(session.describe().outputs.iter().all(|output| output.channels == 1));
        let (mono, stereo) = (session.play(&take.inputs, 0.5).unwrap(), host.bounce(&take));
        assert!(stereo.section(0).db(0.2..0.4) > -45.0);
        for ([mono, _], [left, right]) in mono.outputs.iter().zip(&stereo.recording.outputs) {
            assert!(left.iter().zip(right).map(|(l, r)| 0.5 * (l + r)).eq(mono.iter().copied()));
        }
    }
}

#[test]
fn the_tail_is_known_before_the_first_block_and_outlasts_the_sound() {
    for host in Host::OWN {
        let mut session = host.fresh(48_000);
        let first = session.tail();
        session.reset();
        assert!(first > 48_000 && session.tail() == first);
        session
            .configure(&[("Hall Size", "4"), ("Look-ahead", "On"), ("Release", "-100")])
            .unwrap();
        let end = 0.5 + f64::from(session.tail()) / 48_000.0;
        let sound = play(&mut session, &chord(&[48, 64], 0.0, 0.5), end + 0.1);
        assert!(end < 7.0 && sound.db(end..end + 0.1) < sound.db(0.5..0.7) - 60.0);
    }
}

#[test]
fn the_tail_has_no_end_while_a_score_may_play() {
    for host in Host::OWN {
        let mut session =
            host.open(&Take { document: score_document(ACCOMPANIED), ..Take::solo(1.0) });
        assert_eq!(session.tail(), u32::MAX);
        session.configure(&[("Score Playback", "Off")]).unwrap();
        assert!(session.tail() < 4 * 48_000);
    }
}

#[test]
fn events_in_a_flush_count_as_if_they_opened_the_next_block() {
    let opening = [note(0, 57, 0.0, 9.0), note(1, 64, 0.0, 9.0)].concat();
    let events = [[0xB1, 7, 50], [0xE1, 0, 0], [0x80, 57, 0], [0x92, 50, 90]].map(Input::Midi);
    for host in Host::OWN {
        let [flushed, sent] = [true, false].map(|is_flushed| {
            let mut session = host.open(&Take { tempo: Some(120.0), ..Take::solo(1.0) });
            session.play(&opening, 0.3).unwrap();
            let mut events = events.to_vec();
            events.push(session.param("Gain", "-3").unwrap());
            if is_flushed {
                session.flush(&std::mem::take(&mut events)).unwrap();
            }
            let timed: Vec<_> = events.into_iter().map(|event| (0.0, event)).collect();
            play(&mut session, &timed, 0.8)
        });
        assert!(flushed.samples == sent.samples);
        assert_eq!([50, 57, 64].map(|key| flushed.has_key(key, 0.4..0.8)), [true, false, false]);
    }
}

#[test]
fn volume_and_the_range_of_bend_outlast_a_suspension() {
    let settings = [[0xB0, 7, 50], [0xB0, 101, 0], [0xB0, 100, 0], [0xB0, 6, 12]];
    let bent = [note(0, 52, 0.0, 0.6), midi(0.0, [0xE0, 127, 127])].concat();
    for host in Host::OWN {
        let mut session = host.open(&Take::solo(1.0));
        session.flush(&settings.map(Input::Midi)).unwrap();
        let before = play(&mut session, &bent, 0.7).db(0.3..0.5);
        for rate in [None, Some(48_000), Some(44_100)] {
            match rate {
                Some(rate) => session.activate(rate).unwrap(),
                None => session.reset(),
            }
            let sound = play(&mut session, &bent, 0.7);
            assert!((sound.db(0.3..0.5) - before).abs() < 1.0, "{host:?} at {rate:?}");
            assert!(cents(sound.pitch_near(64.0, 0.3..0.55), 64.0).abs() < 5.0);
        }
    }
}

/// The CLAP host fails if it is told of a latency at any other time, or is not told.
#[test]
fn a_new_latency_is_announced_only_within_activation() {
    let mut session = Host::Clap.fresh(48_000);
    for (look_ahead, latency) in [("On", 9600), ("Off", 0)] {
        let change = [(0.005, session.param("Look-ahead", look_ahead).unwrap())];
        session.play_while_loading(&change, 0.02, &[]).unwrap();
        session.activate(48_000).unwrap();
        assert_eq!(session.latency(), latency);
    }
}

#[test]
fn saved_values_out_of_range_are_brought_within_it() {
    let wild = json!({
        "gain": {"f32": 1e39}, "reverb": {"f32": -4.0}, "singers": {"i32": 999}, "sing": {"i32": -1}
    });
    for host in Host::OWN {
        let mut session = host.fresh(48_000);
        let state = with_params(&session.save().unwrap(), &wild);
        assert!(session.load(&state));
        let saved = params_of(&session.save().unwrap());
        assert_eq!(
            json!(["gain", "reverb", "singers", "sing"].map(|id| &saved[id])),
            json!([{"f32": 12.0}, {"f32": 0.0}, {"i32": 64}, {"i32": 0}])
        );
    }
}

#[test]
fn two_note_ons_and_one_note_off_leave_no_key_stuck() {
    for sound in mixes(Take::solo(1.2).play([midi(0.0, [0x90, 60, 90]), note(0, 60, 0.3, 0.6)])) {
        assert!(sound.db(0.4..0.6) > -40.0 && sound.db(1.0..1.2) < -90.0);
    }
}

#[test]
fn a_typed_sound_with_an_exclamation_mark_fills_its_note() {
    for sound in mixes(Take::solo(1.5).words("[! s] _ a").play([melody(0, &[57; 3], 0.0)])) {
        for hiss in [0.1..0.35, 0.6..0.85] {
            assert!(
                sound.band_db(4000.0..9000.0, hiss.clone()) > sound.band_db(150.0..1000.0, hiss)
            );
        }
        assert_eq!(sound.vowels(1.0, 1), "a");
    }
}

#[test]
fn a_key_above_the_highest_that_can_be_sung_is_sung_octaves_lower() {
    let take = Take { document: json!({"style_keys": null}), ..Take::solo(1.5) };
    let sound = Host::Clap.bounce(&take.play([melody(0, &[100, 103, 120], 0.0)])).mix;
    for (key, start) in [(100.0, 0.2), (91.0, 0.7), (96.0, 1.2)] {
        assert!(cents(sound.pitch_near(key, start..start + 0.2), key).abs() < 10.0, "{key}");
    }
}
