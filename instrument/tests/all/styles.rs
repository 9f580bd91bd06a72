//! The keys that choose styles, and the controllers that move parameters.

use cantoria_instrument::{Document, Event, Mappings, Param, Style, StyleKeys, UiCommand};

use crate::harness::Harness;

fn tap(choir: &mut Harness, style: Style, then_seconds: f64) {
    let key = StyleKeys::USUAL.key(style);
    choir.press(0, &[key]);
    choir.wait(then_seconds);
    choir.lift(0, &[key]);
}

fn chosen(choir: &Harness) -> Vec<Style> {
    let styles = choir.instrument.meters().styles;
    Style::ALL.into_iter().filter(|&style| styles.has(style)).collect()
}

fn control(choir: &mut Harness, channel: u8, number: u8, value: u8) {
    choir.send(Event::Controller { channel, number, value: f32::from(value) / 127.0 });
}

#[test]
fn a_style_key_is_silent_takes_no_syllable_and_lasts_until_the_next() {
    let mut choir = Harness::with_words("la le");
    tap(&mut choir, Style::Whisper, 0.2);
    assert_eq!(choir.wait(0.1), [0.0; 4]);
    assert_eq!((choir.play(&[67]), chosen(&choir)), ("soprano 67 la".into(), vec![Style::Whisper]));
    tap(&mut choir, Style::Staccato, 0.04);
    tap(&mut choir, Style::Shout, 0.2);
    assert_eq!(chosen(&choir), [Style::Staccato, Style::Shout]);
    tap(&mut choir, Style::Plain, 0.2);
    assert_eq!((choir.play(&[67]), chosen(&choir)), ("soprano 67 le".into(), vec![Style::Plain]));
}

#[test]
fn an_old_project_has_no_style_keys_and_no_mappings_even_when_saved_again() {
    for version in 1..=3 {
        let json = format!(r#"{{"version": {version}, "words": "la"}}"#);
        let mut choir = Harness::open(Document::from_json(&json).unwrap()).reopen();
        let before = choir.settings;
        [2, 5, 65, 72, 73].into_iter().for_each(|number| control(&mut choir, 0, number, 9));
        assert_eq!(choir.settings, before);
        assert!(choir.play(&[98]).starts_with("soprano 98 l"));
    }
}

#[test]
fn style_keys_and_controllers_that_cannot_be_are_refused_with_the_cause() {
    for (fields, cause) in [
        (r#""style_keys": 24"#, "from key 27 to 116, not from 24"),
        (r#""style_keys": 117"#, "not from 117"),
        (r#""controllers": {"64": "attack"}"#, "controller 64 cannot"),
        (r#""controllers": {"200": "attack"}"#, "controller 200 cannot"),
        (r#""controllers": {"20": "kazoo"}"#, "no parameter \"kazoo\""),
    ] {
        let error = Document::from_json(&format!(r#"{{"version": 4, {fields}}}"#)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_controller_that_is_being_learned_does_nothing_else_and_leaves_nothing_behind() {
    let mut choir = Harness::with_words("a");
    let peak = |choir: &mut Harness| {
        choir.wait(0.4);
        choir.wait(0.3)[0]
    };
    choir.press(0, &[67]);
    let usual = peak(&mut choir);
    control(&mut choir, 0, 1, 0);
    assert!(peak(&mut choir) < 0.3 * usual);
    for number in [1, 73] {
        choir.command(UiCommand::Learn(true));
        [64, number, number].into_iter().for_each(|number| control(&mut choir, 0, number, 3));
        assert_eq!(choir.instrument.meters().heard_controller, Some(number));
    }
    assert!(peak(&mut choir) > 0.6 * usual && choir.settings[Param::Attack] == 0.0);
}

#[test]
fn the_brightness_of_an_mpe_note_moves_no_parameter() {
    let mut choir = Harness::with_words("a");
    choir.store.set_mappings(Mappings::default().with(Param::Vibrato, Some(74)));
    for (channel, number, value) in [(0, 101, 0), (0, 100, 6), (0, 6, 15), (0, 74, 127), (3, 74, 0)]
    {
        control(&mut choir, channel, number, value);
    }
    assert_eq!(choir.settings[Param::Vibrato], 100.0);
}
