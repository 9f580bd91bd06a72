//! MIDI controllers that move parameters.

use cantoria_tests::params_of;
use serde_json::json;

use super::*;

fn phrase() -> Take {
    Take::solo(1.8).words("a").play([note(0, 60, 0.1, 0.7), note(0, 67, 0.65, 1.2)])
}

fn is_same(a: &Sound, b: &Sound) -> bool {
    a.samples.iter().zip(&b.samples).all(|(a, b)| (a - b).abs() < 1e-5)
}

#[test]
fn a_new_instance_has_the_usual_controllers() {
    for host in Host::OWN {
        let plain = host.bounce(&phrase()).mix;
        for (number, value, name, text) in [
            (2, 127, "Breath", "400"),
            (5, 64, "Glide", "500"),
            (72, 0, "Release", "-100"),
            (73, 127, "Attack", "100"),
        ] {
            let moved = host.bounce(&phrase().play([midi(0.0, [0xB3, number, value])])).mix;
            let set = host.bounce(&phrase().set(name, text)).mix;
            assert!(is_same(&moved, &set) && !is_same(&moved, &plain), "{name}");
        }
        let switched_off = phrase().set("Glide", "500").play([midi(0.0, [0xB0, 65, 0])]);
        assert!(is_same(&host.bounce(&switched_off).mix, &plain));
    }
}

#[test]
fn a_learned_controller_moves_only_its_parameter_which_the_host_hears_of_and_saves() {
    let take = Take { document: json!({"controllers": {"1": "gain"}}), ..Take::solo(1.2) }
        .play([note(0, 62, 0.0, 1.1), midi(0.5, [0xB0, 1, 64])]);
    for host in Host::OWN {
        let mut session = host.open(&take);
        let sound = play(&mut session, &take.inputs, 1.2);
        assert!((sound.db(0.8..1.0) - sound.db(0.25..0.45) + 18.0).abs() < 0.5);
        let Input::Param { id, value } = session.param("Gain", "-18").unwrap() else { panic!() };
        assert_eq!(session.reported, [(id, value)].into());
        assert_eq!(params_of(&session.save().unwrap())["gain"], json!({"f32": -18.0}));
    }
}

#[test]
fn block_size_changes_no_sample_while_controllers_move_parameters() {
    let turns =
        (0..40u8).map(|n| midi(0.0301 * f64::from(n), [0xB0, [2, 20][usize::from(n % 2)], 3 * n]));
    let mut take = phrase().play(turns);
    take.document["controllers"] = json!({"2": "breath", "20": "vibrato"});
    for host in Host::OWN {
        let [large, small] = [4096, 37].map(|block| host.bounce(&Take { block, ..take.clone() }));
        assert!(large.recording == small.recording && large.mix.db(0.3..0.6) > -40.0);
    }
}

/// Ardour does this on opening a project, whose Attack may have been changed since the controller.
#[test]
fn a_host_that_restores_all_controllers_moves_no_parameter() {
    let mut session = Host::Vst3.open(&Take::solo(0.1).set("Attack", "30"));
    let controllers = session.params().into_iter().filter(|one| one.name.starts_with("MIDI Ch."));
    let restored = controllers.map(|one| {
        let value = if one.name.ends_with("CC 73") { 0.1 } else { one.default };
        (0.0, Input::Param { id: one.id, value })
    });
    play(&mut session, &restored.collect::<Vec<_>>(), 0.1);
    assert_eq!(session.shown("Attack").unwrap(), "30.0");
}
