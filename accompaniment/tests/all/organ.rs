use super::*;

#[test]
fn a_pipe_is_in_tune_holds_its_level_and_stops_with_its_key_whatever_the_pedal_does() {
    let pedal = vec![0.0..25.0, 26.0..27.0];
    let sound = play(&[Instrument { pedal, ..organ(&[(69, 0.0..20.0)]) }], 21.0);
    assert!(sound.cents_from(440.0, 19.0..19.4).abs() <= 2);
    assert!(sound.db(0.2..8.0) > -45.0 && (sound.db(0.2..8.0) - sound.db(12.0..19.8)).abs() < 1.5);
    assert!(sound.db(20.4..20.9) < -100.0);
}

#[test]
fn a_pipe_speaks_without_a_click() {
    let sound = play(&[organ(&[(60, 0.0..1.0)])], 1.0);
    assert!(sound.db(0.0..0.002) < sound.db(0.2..0.4) - 15.0);
    assert!(sound.db(0.06..0.1) > sound.db(0.2..0.4) - 2.0);
}

#[test]
fn a_repeated_note_is_heard_twice() {
    let sound = play(&[organ(&[(67, 0.0..0.5), (67, 0.5..1.0)])], 1.0);
    assert!(sound.db(0.485..0.505) < sound.db(0.2..0.4) - 8.0);
    assert!(sound.db(0.7..0.9) > sound.db(0.2..0.4) - 1.0);
}

#[test]
fn what_is_held_goes_to_the_organ_what_is_plucked_to_the_piano_and_drums_nowhere() {
    let fall = |program: u8| {
        let sound = play(&[instrument(program, MEZZO_FORTE, &[(72, 0.0..2.0)])], 2.0);
        sound.db(0.1..0.4) - sound.db(1.6..1.9)
    };
    let [harpsichord, guitar, harp, strings, flute] = [6, 24, 46, 48, 73].map(fall);
    assert!(harpsichord.min(guitar).min(harp) > 8.0 && strings.max(flute) < 3.0);
    let drums = Instrument { is_percussion: true, ..piano(&[(38, 0.0..1.0)]) };
    assert!(Arrangement::new(&[drums], Registration::Piano, &Song::default()).is_empty());
}
