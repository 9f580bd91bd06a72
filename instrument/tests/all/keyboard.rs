use cantoria_instrument::{Event, Param};

use crate::harness::Harness;

#[test]
fn a_chord_is_spread_over_the_sections_on_one_syllable() {
    let mut choir = Harness::with_words("luna");
    assert_eq!(choir.play(&[48, 72, 55, 64]), "soprano 72 lu, alto 64 lu, tenor 55 lu, bass 48 lu");
    assert_eq!(choir.play(&[67, 43]), "soprano 67 na, bass 43 na");
}

#[test]
fn only_the_sections_that_hold_a_key_sound() {
    let mut choir = Harness::with_words("luna");
    choir.press(0, &[67, 43]);
    assert_eq!(choir.wait(0.4).map(|peak| peak > 1e-3), [true, false, false, true]);
}

#[test]
fn an_inner_note_that_moves_under_held_keys_keeps_the_syllable() {
    let mut choir = Harness::with_words("luna");
    choir.press(0, &[72, 64, 55, 48]);
    choir.wait(0.4);
    choir.lift(0, &[64]);
    choir.press(0, &[65]);
    choir.wait(0.2);
    assert_eq!(choir.singing(), "soprano 72 lu, alto 65 lu, tenor 55 lu, bass 48 lu");
}

#[test]
fn each_channel_has_its_section_and_its_own_place_in_the_words() {
    let mut choir = Harness::with_words("luna");
    choir.set(Param::Routing, "channels");
    choir.play(&[60]);
    choir.press(0, &[62]);
    choir.press(3, &[60]);
    choir.wait(0.2);
    assert_eq!(choir.singing(), "soprano 62 na, bass 60 lu");
}

#[test]
fn the_pedal_holds_a_note_until_it_comes_up() {
    let mut choir = Harness::with_words("luna");
    let pedal = |value| Event::Controller { channel: 0, number: 64, value };
    choir.send(pedal(1.0));
    choir.play(&[67]);
    assert_eq!(choir.singing(), "soprano 67 lu");
    choir.send(pedal(0.0));
    choir.wait(1.0);
    assert_eq!(choir.singing(), "");
    assert!(choir.wait(0.1).iter().all(|&peak| peak < 1e-4));
}

#[test]
fn a_held_key_sounds_on_beside_one_that_is_added_near_or_far() {
    for (added, sung) in [(64, "soprano 64 na, alto 60 "), (79, "soprano 79 na, alto 60 n")] {
        let mut choir = Harness::with_words("luna");
        for key in [60, added] {
            choir.press(0, &[key]);
            choir.wait(0.4);
        }
        assert_eq!(choir.singing(), format!("{sung}a"));
        assert_eq!(choir.wait(0.1).map(|peak| peak > 1e-3), [true, true, false, false]);
    }
}

#[test]
fn a_melody_that_leaves_a_sections_range_passes_to_the_next() {
    let mut choir = Harness::with_words("la");
    let sections = [64, 58, 55, 51, 48, 43, 60, 66].map(|key| choir.play(&[key]).remove(0));
    assert_eq!(String::from_iter(sections), "ssaatbbt");
}

#[test]
fn a_low_note_that_overlaps_the_end_of_a_chord_is_no_passing_note() {
    let mut choir = Harness::with_words("luna");
    choir.press(0, &[72, 64, 55, 48]);
    choir.wait(0.4);
    choir.press(0, &[57]);
    choir.wait(0.03);
    choir.lift(0, &[72, 64, 55, 48]);
    choir.wait(0.2);
    assert_eq!(choir.singing(), "alto 57 na");
}
