//! The presets that depend on the articulations sound as they say.

use serde_json::Value;

use super::*;

/// Sets the parameters of a built-in preset, whose ids are their names in lower case.
fn with_preset(file: &str, seconds: f64) -> Take {
    let path = cantoria_bundler::root().join(format!("assets/presets/{file}.json"));
    let preset: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let capitalised = |word: &str| word[..1].to_uppercase() + &word[1..];
    let params = preset["params"].as_object().unwrap();
    params.iter().fold(Take::choir(seconds).with_sections(), |take, (id, value)| {
        let name: Vec<_> = id.split('_').map(capitalised).collect();
        take.set(&name.join(" "), value.to_string().trim_matches('"'))
    })
}

#[test]
fn the_epic_choir_rings_in_octaves_and_leaves_room_for_a_chord() {
    let [plain, epic] = [Take::choir(1.0), with_preset("epic-choir", 1.0)]
        .map(|take| Host::Clap.bounce(&take.play([chord(&[62, 65, 69], 0.0, 1.0)])));
    let ring_db = |sound: &Sound| sound.band_db(2000.0..5000.0, 0.4..0.9) - sound.db(0.4..0.9);
    let louder = epic.mix.db(0.4..0.9) - plain.mix.db(0.4..0.9);
    let peak = epic.recording.outputs[0].iter().flatten().fold(0.0, |most, x| x.abs().max(most));
    println!("{louder:.1} dB louder, peak {peak}, {} {}", ring_db(&epic.mix), ring_db(&plain.mix));
    assert!(epic.section(0).has_key(62, 0.4..0.9) && epic.section(3).has_key(50, 0.4..0.9));
    assert!(louder > 2.0 && peak < 0.85 && ring_db(&epic.mix) > ring_db(&plain.mix) + 4.0);
}

#[test]
fn the_whispering_choir_is_heard_and_has_no_pitch() {
    let take = with_preset("whispering-choir", 1.0).words("la").play([note(0, 62, 0.0, 1.0)]);
    let sound = Host::Clap.bounce(&take).mix;
    let [on_key, between] = [570.0..610.0, 715.0..755.0].map(|hz| sound.band_db(hz, 0.3..0.9));
    println!("{:.1} dB, {on_key} {between}", sound.db(0.3..0.9));
    assert!(sound.db(0.3..0.9) > -40.0 && on_key < between + 6.0);
}

#[test]
fn the_barbershop_quartet_sings_a_pure_third() {
    let take = with_preset("barbershop-quartet", 3.0).play([chord(&[64, 60, 55, 48], 0.0, 3.0)]);
    let bounce = Host::Clap.bounce(&take);
    let mean = |section, key: f64| {
        let track = bounce.section(section).pitch_track(key, 0.6..2.8);
        100.0 * key + track.iter().sum::<f64>() / track.len() as f64
    };
    let third = mean(0, 64.0) - mean(1, 60.0);
    println!("the third is {third:.1} cents");
    assert!((third - 386.3).abs() < 4.0);
}
