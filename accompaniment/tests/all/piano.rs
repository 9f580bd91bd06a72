use super::*;

#[test]
fn it_is_in_tune_with_the_choir_and_as_loud_at_every_rate() {
    for key in [43, 60, 79] {
        let arrangement =
            Arrangement::new(&[piano(&[(key, 0.0..1.0)])], Registration::Piano, &Song::default());
        let levels = [22_050, 192_000].map(|rate| {
            let mut accompanist = Accompanist::new(rate);
            accompanist.start(0, 0.0);
            let sound = record(&mut accompanist, &arrangement, &OwnTime, rate, 0.0..0.5);
            assert!(sound.cents_from(hz(key), 0.1..0.5).abs() <= 2, "{key} at {rate}");
            sound.db(0.1..0.5)
        });
        assert!((levels[0] - levels[1]).abs() < 0.2 && levels[0] > -45.0, "{levels:?}");
    }
}

#[test]
fn stiff_strings_make_the_upper_partials_sharp() {
    let sound = play(&[piano(&[(60, 0.0..1.0)])], 0.5);
    let [second, tenth] = [2.0, 10.0].map(|n| sound.cents_from(n * hz(60), 0.05..0.5));
    assert!(second <= 2 && (15..=40).contains(&tenth), "{second} {tenth}");
}

#[test]
fn a_held_note_falls_quickly_and_then_slowly_and_a_high_one_sooner() {
    let [low, middle, high] = [36, 60, 84].map(|key| play(&[piano(&[(key, 0.0..7.0)])], 7.0));
    let fall =
        |sound: &Sound, from: f64| sound.db(from..from + 0.3) - sound.db(from + 1.0..from + 1.3);
    assert!((5.0..16.0).contains(&fall(&middle, 0.0)), "{}", fall(&middle, 0.0));
    assert!(fall(&middle, 5.0) < 0.6 * fall(&middle, 0.0));
    assert!(fall(&low, 0.0) < fall(&middle, 0.0) && fall(&middle, 0.0) < fall(&high, 0.0));
}

#[test]
fn a_harder_blow_is_louder_and_brighter() {
    let [soft, hard] = [0.35, 0.9].map(|blow| play(&[instrument(0, blow, &[(60, 0.0..1.0)])], 0.3));
    let brightness =
        |sound: &Sound| sound.db_at(6.03 * hz(60), 0.0..0.1) - sound.db_at(hz(60), 0.0..0.1);
    assert!(hard.db(0.0..0.3) > soft.db(0.0..0.3) + 9.0);
    assert!(brightness(&hard) > brightness(&soft) + 6.0);
}

#[test]
fn a_damper_stops_a_note_but_the_top_keys_have_none() {
    let damped = |key: u8| {
        let [short, held] = [0.2, 1.0].map(|end| play(&[piano(&[(key, 0.0..end)])], 0.6));
        held.db(0.5..0.6) - short.db(0.5..0.6)
    };
    assert!(damped(36) > 25.0 && damped(72) > 40.0 && damped(96) == 0.0);
}

#[test]
fn the_pedal_holds_a_note_until_it_is_lifted_but_not_one_that_ended_as_it_went_down() {
    let notes = [(64, 0.0..0.5), (60, 0.5..0.7), (66, 1.5..1.7)];
    let sound = play(&[Instrument { pedal: vec![0.5..1.5, 1.5..2.5], ..piano(&notes) }], 3.0);
    let sounds = |key: u8, from: f64| sound.db_at(hz(key), from..from + 0.3) > -55.0;
    assert!(sounds(60, 1.1) && !sounds(64, 1.1));
    assert!(sounds(66, 2.1) && !sounds(60, 2.1));
    assert!(sound.db(2.9..3.0) < -80.0);
}

#[test]
fn a_key_that_two_voices_share_is_struck_once_and_held_for_the_longer() {
    let both = play(&[piano(&[(60, 0.0..0.2)]), piano(&[(60, 0.0..1.0)])], 1.2);
    assert!(both.samples == play(&[piano(&[(60, 0.0..1.0)])], 1.2).samples);
    let again = play(&[piano(&[(60, 0.0..2.0), (60, 1.0..1.1)])], 2.0);
    assert!((again.db(1.6..1.9) - again.db(0.6..0.9)).abs() < 0.5);
}
