use cantoria_dsp::Delivery;
use cantoria_tests::cents;

use super::*;

fn delivered(note: Note, delivery: Delivery) -> Note {
    marked(note, |mark| mark.delivery = delivery)
}

/// How far the first four harmonics of G3 stand over what lies between them.
fn harmonicity_db(sound: &Sound) -> f64 {
    let near = |hz: f64| sound.band_db(hz - 20.0..hz + 20.0, 0.7..1.4);
    let over = |hz: f64| near(hz) - near(hz - 98.0).midpoint(near(hz + 98.0));
    (1..=4).map(|n| over(196.0 * f64::from(n))).sum::<f64>() / 4.0
}

fn bands(sound: &Sound, time: std::ops::Range<f64>) -> [f64; 4] {
    [100.0..500.0, 500.0..1100.0, 1100.0..1700.0, 1700.0..3000.0]
        .map(|hz| sound.band_db(hz, time.clone()))
}

#[test]
fn the_vowel_control_moves_a_held_wordless_note_through_the_vowels() {
    let held = [delivered(note(0.1, 3.0, 55, &[A]), Delivery::Wordless)];
    for (step, vowel) in (0u8..).zip([M, U, O, A, OpenE, I]) {
        let at = |t| if t < 1.0 { 50.0 } else { 20.0 * f32::from(step) };
        let moved = automated(&held, |t| solo().settings.with(EngineParam::Vowel, at(t)));
        let written = automated(&[note(0.1, 3.0, 55, &[vowel])], |_| solo().settings);
        let apart = distance(&bands(&moved, 1.6..2.2), &bands(&written, 1.6..2.2));
        assert!(apart < 2.0, "{vowel} is {apart:.1} dB away");
    }
    let worded =
        automated(&[note(0.1, 3.0, 55, &[A])], |_| solo().settings.with(EngineParam::Vowel, 100.0));
    assert_eq!(worded.vowel(1.0..2.0), 'a');
}

#[test]
fn a_change_of_sing_acts_on_a_held_note() {
    let sing = |t: f64| [1.0, 0.0, 2.0, 0.0][t as usize];
    let sound = automated(&[note(0.1, 3.0, 55, &[I])], |t| {
        solo().settings.with(EngineParam::Sing, sing(t))
    });
    assert_eq!([0.4, 1.4, 2.4].map(|t| sound.vowel(t..t + 0.4)), ['a', 'i', 'u']);
}

#[test]
fn a_hummed_note_has_a_closed_mouth_and_no_consonants() {
    let sound = tenor(&[delivered(note(0.5, 1.5, 55, &[S, A, S]), Delivery::Hummed)], solo());
    let hum = tenor(&[note(0.5, 1.5, 55, &[M])], solo());
    assert!(distance(&bands(&sound, 0.8..1.2), &bands(&hum, 0.8..1.2)) < 2.0);
    assert_eq!(sound.hiss_seconds(0.2..1.8), 0.0);
}

#[test]
fn a_whisper_has_no_voice_and_keeps_its_vowels_and_consonants() {
    let sung = |vowel| note(0.5, 1.5, 55, &[S, vowel]);
    let whispering = with(solo(), EngineParam::Whisper, 100.0);
    let [a, i] = [A, I].map(|vowel| tenor(&[sung(vowel)], whispering));
    let marked = tenor(&[delivered(sung(A), Delivery::Whispered)], solo());
    let (voiced, half) =
        (tenor(&[sung(A)], solo()), tenor(&[sung(A)], with(solo(), EngineParam::Whisper, 50.0)));
    assert!(harmonicity_db(&a).abs() < 3.0 && harmonicity_db(&marked).abs() < 3.0);
    assert!((10.0..harmonicity_db(&voiced) - 10.0).contains(&harmonicity_db(&half)));
    assert!((8.0..14.0).contains(&(voiced.db(0.7..1.4) - a.db(0.7..1.4))));
    let openness = |sound: &Sound| bands(sound, 0.7..1.4)[2] - bands(sound, 0.7..1.4)[3];
    assert!(openness(&a) > openness(&i) + 12.0);
    assert!(a.hiss_seconds(0.3..0.5) > 0.06);
}

#[test]
fn speech_ignores_the_key_and_falls_and_a_shout_is_higher_and_louder() {
    let said = |key, delivery| tenor(&[delivered(note(0.5, 1.2, key, &[A]), delivery)], solo());
    let by_parameter = tenor(&[note(0.5, 1.2, 60, &[A])], with(solo(), EngineParam::Speech, 100.0));
    let (low, high, shout) =
        (said(48, Delivery::Spoken), said(67, Delivery::Spoken), said(55, Delivery::Shouted));
    let early = |sound: &Sound, near| cents(sound.pitch_near(near, 0.56..0.62), 50.0);
    assert!(
        [&high, &by_parameter]
            .iter()
            .all(|other| (early(other, 50.0) - early(&low, 50.0)).abs() < 20.0)
    );
    assert!(cents(low.pitch_near(47.0, 0.95..1.05), 50.0) < early(&low, 50.0) - 250.0);
    assert!(early(&shout, 59.0) > early(&low, 50.0) + 700.0);
    assert!(shout.db(0.52..0.7) > low.db(0.52..0.7) + 5.0);
}
