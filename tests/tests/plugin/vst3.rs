//! What only VST3 has: controllers as parameters, and a tuning in the note-on.

use cantoria_host::Expression::*;
use cantoria_host::ParamInfo;

use super::*;

fn controllers(session: &mut Session) -> Vec<ParamInfo> {
    let mut params = session.params();
    params.retain(|param| param.name.starts_with("MIDI Ch."));
    assert_eq!(params.len(), 2080);
    params
}

fn long_note() -> Take {
    Take::solo(1.2).play([note(0, 62, 0.1, 1.0)])
}

/// Ardour sends back what it reads, which release 0.1.0 gave as one half.
#[test]
fn a_host_that_restores_all_controllers_changes_nothing_even_under_a_note() {
    let take = long_note().play([midi(0.0, [0xB0, 7, 80])]);
    let expected = Host::Vst3.bounce(&take).recording;
    for is_old in [false, true] {
        let mut session = Host::Vst3.open(&take);
        let mut inputs = take.inputs.clone();
        inputs.extend(controllers(&mut session).iter().map(|param| {
            let now = if param.name == "MIDI Ch. 1 CC 7" { 80.0 / 127.0 } else { param.default };
            (0.5, Input::Param { id: param.id, value: if is_old { 0.5 } else { now } })
        }));
        assert!(session.play(&inputs, 1.2).unwrap() == expected);
    }
}

#[test]
fn each_controllers_default_sounds_as_if_it_had_never_moved() {
    let take = long_note();
    let mut session = Host::Vst3.open(&take);
    let mut inputs = take.inputs.clone();
    for (count, param) in (0..).zip(controllers(&mut session)) {
        assert_eq!(session.value(param.id), Some(param.default));
        let value = param.default;
        inputs.push((f64::from(count) / 48_000.0, Input::Param { id: param.id, value }));
    }
    let (sent, untouched) = (play(&mut session, &inputs, 1.2), Host::Vst3.bounce(&take).mix);
    assert!(sent.samples.iter().zip(&untouched.samples).all(|(a, b)| (a - b).abs() < 1e-4));
}

#[test]
fn a_controller_at_one_half_is_heard_and_reported() {
    let mut session = Host::Vst3.open(&long_note());
    let id = session.describe().controller_ids[&(0, 11)];
    let inputs = [long_note().inputs, vec![(0.5, Input::Param { id, value: 0.5 })]].concat();
    let sound = play(&mut session, &inputs, 1.2);
    assert!((sound.db(0.75..0.95) - sound.db(0.3..0.5) + 12.0).abs() < 1.0);
    assert_eq!(session.value(id), Some(0.5));
    session.reset();
    assert_eq!(session.value(id), Some(1.0));
}

#[test]
fn the_range_of_bend_is_set_whatever_else_comes_in_its_instant() {
    let (range, null) = ([(101, 0), (100, 0), (6, 12)], [(101, 127), (100, 127)]);
    let messages = [
        [&range[..], &null].concat(),
        [&[(121, 0), (101, 0), (100, 2), (6, 64)], &range[1..], &null].concat(),
        [&null[..], &range].concat(),
    ];
    // A host that keeps only each controller's last value leaves this of the first.
    let shortened = [&range[2..], &null].concat();
    let own = messages.iter().flat_map(|message| Host::all().into_iter().zip([message; 3]));
    for (host, message) in own.chain([(Host::Vst3, &shortened)]) {
        let sent = message.iter().map(|&(number, value)| midi(0.0, [0xB0, number, value]));
        let take = Take::solo(0.8).play(sent);
        let sound =
            host.bounce(&take.play([note(0, 52, 0.1, 0.7), midi(0.1, [0xE0, 127, 127])])).mix;
        assert!(sound.has_key(64, 0.3..0.7) && !sound.has_key(54, 0.3..0.7), "{message:?}");
    }
}

#[test]
fn a_note_ons_tuning_is_sung_and_its_expression_adds_to_it() {
    let raise = Input::Expression { id: 1, kind: Tuning, value: 0.5 + 1.0 / 240.0 };
    let take = Take::solo(1.8).words("a").play([
        vec![(0.0, Input::TunedNote { key: 60, id: 1, cents: -35.0 }), (0.6, raise)],
        midi(1.1, [0x80, 60, 0]),
        note(0, 60, 1.2, 1.8),
    ]);
    let sound = Host::Vst3.bounce(&take).mix;
    for (key, time) in [(59.65, 0.25..0.6), (60.65, 0.75..1.1), (60.0, 1.45..1.8)] {
        assert!(cents(sound.pitch_near(key, time), key).abs() < 3.0, "{key}");
    }
}

#[test]
fn each_note_expressions_default_leaves_its_note_as_it_is() {
    let key = Input::Note { channel: 0, key: 62, id: 1, velocity: Some(0.7) };
    let take = Take::solo(0.6).play([vec![(0.0, key)]]);
    let defaults = Host::Vst3.fresh(48_000).describe().expression_defaults;
    let sent = [Volume, Pan, Tuning, Vibrato, Expression, Brightness]
        .map(|kind| (0.2, Input::Expression { id: 1, kind, value: defaults[&(kind as u32)] }));
    let [plain, sent] = [take.clone(), take.play([sent.into()])].map(|t| Host::Vst3.bounce(&t).mix);
    assert!(plain.db(0.3..0.6) > -40.0);
    assert!(sent.samples.iter().zip(&plain.samples).all(|(a, b)| (a - b).abs() < 1e-4));
}
