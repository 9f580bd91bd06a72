//! What a release offered still holds. Additions pass, if they come after what was released.

use cantoria_host::Recording;
use cantoria_tests::released::{Heard, Interface, Playing, Project, sound_of};
use cantoria_tests::with_length;
use serde::de::DeserializeOwned;

use super::*;

/// Singers may scoop and waver differently, but not sing another pitch.
const PITCH_CENTS: f64 = 20.0;
/// Notes may open and close differently, but not move.
const START_SECONDS: f64 = 0.04;
const END_SECONDS: f64 = 0.08;
const LOUDNESS_DB: f64 = 2.0;

fn fixture<T: DeserializeOwned>(name: &str) -> T {
    let path = cantoria_bundler::root().join(format!("tests/fixtures/0.1.0/{name}.json"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

fn interfaces() -> impl Iterator<Item = (Interface, Interface)> {
    Host::OWN.into_iter().zip(["clap", "vst3"]).map(|(host, name)| {
        let released: Interface = fixture(name);
        let ids: Vec<_> = released.params.iter().map(|param| param.id.clone()).collect();
        (released, Interface::of(&mut host.fresh(48_000), &ids))
    })
}

#[test]
fn the_plugin_keeps_its_ids_and_its_outputs() {
    for (released, now) in interfaces() {
        assert_eq!((now.id, now.name), (released.id, released.name));
        assert_eq!(now.controller_ids, released.controller_ids);
        assert_eq!(now.outputs.get(..released.outputs.len()), Some(&released.outputs[..]));
    }
}

/// One more step in a choice fails here, since it would give old automation other meanings.
#[test]
fn each_parameter_keeps_its_ids_place_range_and_the_meaning_of_its_values() {
    for (released, now) in interfaces() {
        assert_eq!(now.params.len(), released.params.len());
        for (now, released) in now.params.iter().zip(&released.params) {
            assert_eq!(
                now, released,
                "a new choice needs a new parameter, after the released ones"
            );
        }
    }
}

fn played(host: Host, project: &Project, playing: &Playing) -> Recording {
    let json = project.state.as_bytes();
    let state = if host == Host::Clap { with_length(json) } else { json.to_vec() };
    sound_of(&mut host.fresh(48_000), &state, playing)
}

fn sounds_as_released(name: &str) {
    let project: Project = fixture(name);
    for host in Host::OWN {
        let recording = played(host, &project, &project.playing);
        for (note, released) in &project.notes {
            let now = note.heard_in(&recording);
            let is_kept = match (&now, released) {
                (Heard::Silent, Heard::Silent) => true,
                (
                    Heard::Sung { vowel, cents, start, end },
                    Heard::Sung {
                        vowel: old_vowel,
                        cents: old_cents,
                        start: old_start,
                        end: old_end,
                    },
                ) => {
                    vowel == old_vowel
                        && (cents - old_cents).abs() <= PITCH_CENTS
                        && (start - old_start).abs() <= START_SECONDS
                        && (end - old_end).abs() <= END_SECONDS
                }
                _ => false,
            };
            assert!(is_kept, "{host:?}: {note:?} was {released:?}, and is {now:?}");
        }
        let change = Sound::mix(&recording).db(0.0..project.playing.seconds) - project.loudness_db;
        assert!(change.abs() <= LOUDNESS_DB, "{host:?}: the loudness moved by {change:.1} dB");
    }
}

#[test]
fn a_project_at_the_defaults_keeps_its_loudness() {
    sounds_as_released("project-defaults");
}

#[test]
fn a_project_keeps_the_words_of_each_section() {
    sounds_as_released("project-words");
}

#[test]
fn marked_notes_keep_their_syllables_when_played_from_the_middle() {
    sounds_as_released("project-marks");
}

#[test]
fn a_track_keeps_the_syllables_of_its_sysex() {
    sounds_as_released("project-sysex");
}

#[test]
fn a_score_keeps_its_start_verse_and_sections() {
    sounds_as_released("project-score");
}

#[test]
fn a_score_with_no_tempo_keeps_its_pace_and_its_muted_divisi() {
    sounds_as_released("project-divisi");
}

#[test]
fn a_project_with_a_recorded_voice_keeps_its_notes_and_loudness() {
    sounds_as_released("project-voice");
}

#[test]
fn controllers_that_did_nothing_still_do_nothing_in_an_old_project() {
    let project: Project = fixture("project-words");
    let mut moved = project.playing.clone();
    // These are breath, portamento time, release and attack.
    for (controller, value) in [(2, 5), (5, 127), (72, 127), (73, 127)] {
        let messages = (0..4).map(|channel| (0.0, vec![0xB0 | channel, controller, value]));
        moved.messages.extend(messages);
    }
    for host in Host::OWN {
        assert!(played(host, &project, &moved) == played(host, &project, &project.playing));
    }
}
