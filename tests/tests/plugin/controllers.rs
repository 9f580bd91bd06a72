use cantoria_host::Expression;
use cantoria_tests::spread;

use super::*;

/// A long note, and something sent half way through it.
fn touched(bytes: [u8; 3]) -> impl Iterator<Item = Sound> {
    mixes(Take::solo(2.0).play([note(0, 64, 0.0, 1.9), midi(0.8, bytes)]))
}

fn change_db(sound: &Sound) -> f64 {
    sound.db(1.2..1.7) - sound.db(0.3..0.7)
}

#[test]
fn velocity_sets_the_level() {
    for sound in mixes(Take::solo(1.6).play(
        [(0.0, 30), (0.5, 90), (1.0, 127)].map(|(t, velocity)| struck(0, 62, velocity, t, t + 0.4)),
    )) {
        let [soft, middling, loud] = [0.15, 0.65, 1.15].map(|t| sound.db(t..t + 0.2));
        assert!(soft < middling - 10.0 && loud > middling + 3.0, "{soft} {middling} {loud}");
    }
}

#[test]
fn mod_wheel_expression_and_volume_set_the_dynamics() {
    for (bytes, db) in [
        ([0xB0, 1, 10], -16.3),
        ([0xB0, 1, 127], 3.0),
        ([0xB0, 11, 64], -11.9),
        ([0xB0, 7, 50], -12.0),
        ([0xB1, 11, 5], 0.0),
    ] {
        // The wheel also changes the tone, and with it the power above the band that sets the level.
        for sound in touched(bytes) {
            assert!(
                (change_db(&sound) - db).abs() < if bytes[1] == 1 { 1.0 } else { 0.5 },
                "{bytes:?} gave {} dB",
                change_db(&sound)
            );
        }
    }
}

#[test]
fn aftertouch_adds_level_and_vibrato() {
    let polyphonic = Host::Clap
        .bounce(&Take::solo(2.0).play([note(0, 64, 0.0, 1.9), midi(0.8, [0xA0, 64, 127])]))
        .mix;
    for sound in touched([0xD0, 127, 0]).chain([polyphonic]) {
        assert!((change_db(&sound) - 4.0).abs() < 1.0);
        assert!(spread(&sound.pitch_track(64.0, 1.1..1.7)) > 12.0);
    }
}

#[test]
fn pitch_bend_goes_two_semitones_unless_told_otherwise() {
    for sound in touched([0xE0, 0, 0]) {
        assert!(cents(sound.pitch_near(62.0, 1.0..1.7), 62.0).abs() < 3.0);
    }
    let range = [midi(0.0, [0xB0, 101, 0]), midi(0.02, [0xB0, 100, 0]), midi(0.04, [0xB0, 6, 12])];
    for sound in each(
        Host::OWN,
        Take::solo(1.0).play(range).play([note(0, 52, 0.1, 0.9), midi(0.2, [0xE0, 127, 127])]),
    ) {
        assert!(
            cents(sound.mix.pitch_near(64.0, 0.4..0.8), 64.0).abs() < 3.0
                && !sound.mix.has_key(54, 0.4..0.8)
        );
    }
}

#[test]
fn all_notes_off_ends_every_note_pedal_or_not() {
    for number in [120, 123] {
        let take = Take::solo(1.5).play([
            midi(0.0, [0xB0, 64, 127]),
            chord(&[48, 64], 0.1, 1.45),
            midi(0.8, [0xB0, number, 127]),
        ]);
        for sound in mixes(take) {
            assert!(sound.db(0.4..0.7) > -35.0 && sound.db(1.1..1.4) < -90.0);
        }
    }
}

#[test]
fn note_expressions_shape_their_own_note() {
    for host in Host::OWN {
        let bounce = |kind: Expression, clap: f64, vst3: f64| {
            let key = |key: u8, id: i32| {
                vec![(0.0, Input::Note { channel: 0, key, id, velocity: Some(0.7) })]
            };
            let value = if host == Host::Clap { clap } else { vst3 };
            let take = Take::solo(1.8).with_sections().play([
                key(64, 1),
                key(45, 2),
                vec![(0.8, Input::Expression { id: 1, kind, value })],
            ]);
            let bounce = host.bounce(&take);
            let other = bounce.section(3);
            assert!(
                change_db(&other).abs() < 0.3
                    && cents(other.pitch_near(45.0, 1.0..1.7), 45.0).abs() < 3.0
            );
            (bounce.section(0), bounce.recording.outputs[1].clone())
        };
        let (tuned, _) = bounce(Expression::Tuning, 1.5, 0.5 + 1.5 / 240.0);
        assert!(cents(tuned.pitch_near(65.5, 1.0..1.7), 65.5).abs() < 3.0);
        assert!((change_db(&bounce(Expression::Volume, 0.25, 0.0625).0) + 12.0).abs() < 0.5);
        assert!((change_db(&bounce(Expression::Expression, 0.0, 0.0).0) + 18.0).abs() < 1.0);
        assert!(
            spread(&bounce(Expression::Vibrato, 0.5, 0.5).0.pitch_track(64.0, 1.1..1.7)) > 25.0
        );
        let (bright, _) = bounce(Expression::Brightness, 1.0, 1.0);
        assert!(
            bright.band_db(2500.0..5000.0, 1.2..1.7)
                > bright.band_db(2500.0..5000.0, 0.3..0.7) + 2.0
        );
        let [left, right] =
            bounce(Expression::Pan, 1.0, 1.0).1.map(|samples| Sound { rate: 48_000.0, samples });
        assert!(
            left.db(0.3..0.7) > right.db(0.3..0.7) && right.db(1.2..1.7) > left.db(1.2..1.7) + 10.0
        );
    }
}
