use std::ops::Range;

use cantoria_tests::{FRONTED, voice_document, with_document};

use super::*;

fn fronted(take: Take) -> Take {
    Take { document: voice_document(FRONTED), ..take }
}

/// Whether a low "a" is stronger at the recorded second formant than at the built-in one.
pub fn is_fronted(sound: &Sound, time: Range<f64>) -> bool {
    assert!(sound.db(time.clone()) > -50.0, "nobody is singing");
    let lead = sound.band_db(1400.0..1700.0, time.clone()) - sound.band_db(1100.0..1400.0, time);
    assert!(lead.abs() > 3.0, "{lead:.1} dB tells nothing");
    lead > 0.0
}

#[test]
fn a_voice_in_the_state_is_sung_in_every_host_and_at_any_rate() {
    let take = Take::solo(0.6).play([note(0, 48, 0.0, 0.6)]);
    assert!(!is_fronted(&Host::Clap.bounce(&take).mix, 0.2..0.5));
    assert!(mixes(fronted(take.clone())).all(|sound| is_fronted(&sound, 0.2..0.5)));
    let mut session = Host::Vst3.open(&fronted(take.clone()));
    for rate in [22_050, 96_000] {
        session.activate(rate).unwrap();
        assert!(is_fronted(&play(&mut session, &take.inputs, 0.6), 0.2..0.5));
    }
}

#[test]
fn a_held_note_goes_on_in_a_new_voice_and_back_without_a_click() {
    for host in Host::OWN {
        let mut session = host.open(&Take::solo(1.0).set("Breath", "0"));
        let built_in = session.save().unwrap();
        let mut sound = play(&mut session, &midi(0.0, [0x90, 48, 90]), 0.5);
        for state in [with_document(&built_in, &voice_document(FRONTED)), built_in] {
            assert!(session.load(&state));
            sound.samples.extend(play(&mut session, &[], 0.5).samples);
        }
        assert_eq!([0.2, 0.7, 1.2].map(|t| is_fronted(&sound, t..t + 0.25)), [false, true, false]);
        for change in [0.5, 1.0] {
            assert!(sound.db(change..change + 0.03) > sound.db(0.3..0.45) - 6.0);
            assert!(
                sound.loudest_moment_db(14_000.0..24_000.0, change - 0.02..change + 0.1) < -80.0
            );
        }
    }
}

#[test]
fn loading_the_voice_that_is_singing_changes_no_sample() {
    let take = fronted(Take::choir(1.0)).play([chord(&[48, 55, 64], 0.0, 2.0)]);
    let [undisturbed, reloaded] = [false, true].map(|reloads| {
        let mut session = Host::Clap.open(&take);
        play(&mut session, &take.inputs, 0.3);
        let state = session.save().unwrap();
        assert!(!reloads || session.load(&state));
        play(&mut session, &[], 0.3).samples
    });
    assert!(undisturbed == reloaded);
}
