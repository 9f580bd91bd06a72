//! The keys, pedals and parameter that move through the words, and messages that go astray.

use cantoria_instrument::{Address, Event, Key, LEFT_PEDAL, MIDDLE_PEDAL, Param, Switch};
use fastrand::Rng;

use crate::harness::Harness;

const WORDS: &str = "la le li\nma me mi\nna ne ni";

fn sing(choir: &mut Harness, notes: usize) -> String {
    let sung = (0..notes).map(|_| choir.play(&[67]).replace("soprano 67 ", ""));
    sung.collect::<Vec<_>>().join(" ")
}

fn control(choir: &mut Harness, channel: u8, number: u8, value: u8) {
    choir.send(Event::Controller { channel, number, value: f32::from(value) / 127.0 });
}

#[test]
fn keys_go_back_a_syllable_repeat_a_line_and_go_to_any_line() {
    let mut choir = Harness::with_words(WORDS);
    assert_eq!(sing(&mut choir, 4), "la le li ma");
    for (keys, then) in [
        (&[Switch::Back.key()][..], "ma me"),
        (&[Switch::LineAgain.key()], "ma me"),
        (&[Switch::Back.key(); 3], "li ma"),
        (&[2], "na ne"),
        (&[26], "la le"),
    ] {
        choir.press(0, keys);
        assert_eq!(sing(&mut choir, 2), then);
    }
}

#[test]
fn a_key_or_the_middle_pedal_holds_the_syllable_while_it_is_down() {
    let mut choir = Harness::with_words(WORDS);
    assert_eq!(sing(&mut choir, 1), "la");
    choir.press(0, &[Switch::Hold.key()]);
    assert_eq!(sing(&mut choir, 2), "a a");
    choir.lift(0, &[Switch::Hold.key()]);
    assert_eq!(sing(&mut choir, 1), "le");
    control(&mut choir, 0, MIDDLE_PEDAL, 127);
    assert_eq!(choir.play(&[64, 48]), "soprano 64 e, tenor 48 e");
    control(&mut choir, 0, MIDDLE_PEDAL, 0);
    assert_eq!(sing(&mut choir, 1), "li");
}

#[test]
fn a_pedal_switches_once_on_its_way_down_and_does_what_it_is_set_to() {
    let mut choir = Harness::with_words(WORDS);
    sing(&mut choir, 3);
    [20, 70, 100, 127, 90, 0]
        .into_iter()
        .for_each(|value| control(&mut choir, 0, LEFT_PEDAL, value));
    assert_eq!(sing(&mut choir, 1), "li");
    choir.store.set_pedals([(LEFT_PEDAL, Switch::LineAgain)].into());
    control(&mut choir, 0, LEFT_PEDAL, 127);
    assert_eq!(sing(&mut choir, 1), "la");
}

#[test]
fn a_change_of_the_line_parameter_goes_there_and_0_does_nothing() {
    for beat in [None, Some(0.0)] {
        let mut choir = Harness::with_words(WORDS);
        choir.beat = beat;
        for (line, then) in
            [("2", "ma me"), ("2", "mi na"), ("0", "ne ni"), ("1", "la le"), ("99", "na ne")]
        {
            choir.set(Param::Line, line);
            assert_eq!(sing(&mut choir, 2), then);
        }
    }
}

#[test]
fn a_key_that_is_down_is_struck_anew_and_one_note_off_ends_it() {
    let mut choir = Harness::with_words(WORDS);
    choir.press(0, &[67, 67]);
    choir.wait(0.4);
    assert_eq!(choir.singing(), "soprano 67 la");
    assert_eq!(choir.play(&[67]), "soprano 67 le");
    assert_eq!(choir.singing(), "");
}

#[test]
fn notes_with_ids_on_one_key_end_one_by_one() {
    let mut choir = Harness::with_words(WORDS);
    for id in [1, 2] {
        choir.send(Event::Press {
            key: Key { channel: 0, number: 67, id: Some(id) },
            velocity: 0.7,
        });
        choir.wait(0.3);
    }
    for (id, left) in [(1, 1), (2, 0)] {
        choir.send(Event::Lift(Address { channel: Some(0), key: Some(67), id: Some(id) }));
        assert_eq!(choir.instrument.held_notes().count(), left);
    }
}

#[test]
fn no_key_sticks_or_stays_silent_whatever_messages_are_lost_or_doubled() {
    for seed in 0..40 {
        let (mut rng, mut choir) = (Rng::with_seed(seed), Harness::with_words(WORDS));
        choir.set(Param::LookAhead, ["off", "on"][seed as usize % 2]);
        choir.beat = rng.bool().then_some(0.0);
        let mut down = std::collections::BTreeSet::new();
        for _ in 0..80 {
            let key = 58 + rng.u8(0..9);
            if rng.bool() {
                choir.send(Event::Press {
                    key: Key { channel: 0, number: key, id: None },
                    velocity: rng.f32(),
                });
                down.insert(key);
            } else {
                choir.lift(0, &[key]);
                down.remove(&key);
            }
            choir.wait(0.002 + 0.15 * rng.f64().powi(3));
        }
        choir.wait(0.3);
        let mut sounding: Vec<_> =
            choir.instrument.held_notes().map(|note| note.key.number).collect();
        sounding.sort_unstable();
        assert_eq!(sounding, Vec::from_iter(down), "seed {seed}");
        choir.lift(0, &sounding);
        choir.wait(1.5);
        assert!(choir.wait(0.05).iter().all(|&peak| peak < 1e-4), "seed {seed}");
    }
}

#[test]
fn an_mpe_keyboard_that_has_not_stated_its_zone_is_known_by_its_notes() {
    let mut choir = Harness::with_words(WORDS);
    let sung = [1, 2, 3].map(|channel| {
        choir.send(Event::Bend { channel, value: 0.5 });
        control(&mut choir, channel, 74, 64);
        choir.send(Event::Pressure { channel, value: 0.0 });
        choir.press(channel, &[67]);
        choir.wait(0.3);
        let sung = choir.singing();
        choir.lift(channel, &[67]);
        sung
    });
    assert_eq!(sung, ["soprano 67 la", "soprano 67 le", "soprano 67 li"]);
    control(&mut choir, 0, 64, 127);
    choir.press(4, &[69]);
    choir.wait(0.3);
    choir.lift(4, &[69]);
    assert_eq!(choir.singing(), "soprano 69 ma", "the master channel's pedal holds it");
}
