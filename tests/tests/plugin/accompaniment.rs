use cantoria_tests::ACCOMPANIED;

use super::score::{assert_same, loaded, rendered};
use super::*;

const OUTPUT: usize = 5;

fn accompanied(seconds: f64) -> Take {
    let take = Take { tempo: Some(120.0), outputs: OUTPUT + 1, ..Take::choir(seconds) };
    loaded(ACCOMPANIED, take).set("Accompaniment", "Automatic")
}

fn own_output(recording: &cantoria_host::Recording) -> Sound {
    Sound { rate: recording.sample_rate.into(), samples: recording.outputs[OUTPUT][0].clone() }
}

/// Gives the times at which a note begins after a silence, to the nearest hundredth of a second.
fn onsets(sound: &Sound) -> Vec<f64> {
    let level = |step: usize| sound.db(0.01 * step as f64 - 0.005..0.01 * step as f64 + 0.005);
    let steps = 2..(100.0 * sound.samples.len() as f64 / sound.rate) as usize - 1;
    let rises = |&step: &usize| level(step) > -55.0 && level(step) > level(step - 1) + 15.0;
    steps.filter(rises).map(|step| step as f64 / 100.0).collect()
}

#[test]
fn it_is_off_until_it_is_asked_for() {
    let render = rendered(ACCOMPANIED, &[]);
    let take = Take { tempo: Some(120.0), outputs: OUTPUT + 1, ..Take::choir(4.5) };
    for bounce in each(Host::OWN, loaded(ACCOMPANIED, take)) {
        assert_same(&bounce.recording.outputs[0], 0, &render);
        assert!(own_output(&bounce.recording).db(0.0..4.4) < -200.0);
    }
}

#[test]
fn a_bounce_equals_the_commands_render_at_any_block_size() {
    for (host, block, name, id) in
        [(Host::Clap, 37, "Automatic", "auto"), (Host::Vst3, 1024, "Organ", "organ")]
    {
        let flags = ["--accompaniment", id, "--set", "accompaniment_level=-6"];
        let take = Take { block, ..accompanied(6.0) }.set("Accompaniment", name);
        let bounce = host.bounce(&take.set("Accompaniment Level", "-6"));
        assert_same(&bounce.recording.outputs[0], 0, &rendered(ACCOMPANIED, &flags));
    }
}

#[test]
fn it_has_an_output_and_a_level_of_its_own() {
    for host in Host::OWN {
        let [usual, soft] = ["0", "-12"].map(|level| {
            host.bounce(&accompanied(2.0).set("Reverb", "0").set("Accompaniment Level", level))
        });
        let [mix, tenors, played] =
            [0, 3, OUTPUT].map(|output| &usual.recording.outputs[output][0]);
        assert!((0..mix.len()).all(|n| (mix[n] - tenors[n] - played[n]).abs() < 1e-6));
        let [usual_db, soft_db] = [&usual, &soft].map(|b| own_output(&b.recording).db(0.0..0.4));
        assert!(usual_db > -45.0 && (usual_db - soft_db - 12.0).abs() < 0.1);
        assert!(usual.recording.outputs[3] == soft.recording.outputs[3]);
    }
}

#[test]
fn it_follows_the_hosts_tempo_and_loop_behind_the_look_ahead_and_stops_with_it() {
    for (host, look_ahead, latency) in [(Host::Clap, "Off", 0.0), (Host::Vst3, "On", LATENCY)] {
        let mut session = host.open(&accompanied(1.0).set("Look-ahead", look_ahead));
        session.playhead =
            Playhead { cycle: Some((0.0, 4.0)), ..Playhead::playing_from(1.5, 100.0) };
        let heard = onsets(&own_output(&session.play(&[], 3.1).unwrap()));
        let is_on_time = |(heard, due): (&f64, f64)| (heard - latency - due).abs() < 0.011;
        assert!(heard.len() == 3 && heard.iter().zip([0.3, 1.5, 2.7]).all(is_on_time), "{heard:?}");
        session.playhead.is_playing = false;
        assert!(own_output(&session.play(&[], 1.5).unwrap()).db(1.0..1.4) < -100.0);
    }
}

#[test]
fn it_can_be_switched_on_and_off_while_a_note_is_held() {
    let mut session = Host::Clap.open(&accompanied(1.0).set("Accompaniment", "Off"));
    session.playhead = Playhead::playing_from(0.0, 30.0);
    let switches = [(0.5, "Organ"), (1.0, "Off")]
        .map(|(time, value)| (time, session.param("Accompaniment", value).unwrap()));
    let sound = own_output(&session.play(&switches, 1.8).unwrap());
    assert!(
        sound.db(0.0..0.49) < -200.0 && sound.db(0.6..0.9) > -50.0 && sound.db(1.4..1.7) < -100.0
    );
}
