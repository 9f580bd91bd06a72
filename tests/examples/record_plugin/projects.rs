//! Plans the projects that are saved with a release. A beat is half a second.

use std::path::Path;

use anyhow::Result;
use cantoria_host::{Input, Timed};
use cantoria_tests::notes::{chord, melody, note, sysex};
use cantoria_tests::released::{Note, Playing};
use cantoria_tests::{Take, score_document, voice_document};
use serde_json::json;

/// Look-ahead delays the sound by this many seconds.
const LATENCY: f64 = 0.2;
const NEXT_ROW_KEY: u8 = 24;

pub struct Plan {
    pub name: &'static str,
    /// This take is set up and played, and then the project is saved.
    pub before_saving: Take,
    pub playing: Playing,
    pub notes: Vec<Note>,
    /// The notes are meant to have these vowels, with `-` for silence.
    pub vowels: &'static str,
}

pub fn all(folder: &Path) -> Result<Vec<Plan>> {
    let read = |name: &str| std::fs::read(folder.join(name));
    let (hymn, divisi) = (read("hymn.musicxml")?, read("divisi.musicxml")?);
    let recorded = read("../voice-1.voice")?;
    Ok(vec![
        defaults(),
        words(),
        marks(),
        host_words(),
        score(&hymn),
        no_tempo(&divisi),
        voice(&recorded),
    ])
}

fn playing(from_beat: Option<f64>, seconds: f64, inputs: &[Vec<Timed>]) -> Playing {
    let messages = inputs.concat().into_iter().map(|(seconds, input)| match input {
        Input::Midi(bytes) => (seconds, bytes.to_vec()),
        Input::SysEx(bytes) => (seconds, bytes),
        other => unreachable!("a track holds no {other:?}"),
    });
    Playing { from_beat, seconds, messages: messages.collect() }
}

/// Listens to notes that start `apart` seconds from each other.
fn listen(section: usize, keys: &[u8], start: f64, apart: f64) -> Vec<Note> {
    let starts = (0..).map(|index| ((start + apart * f64::from(index)) * 1e3).round());
    let note = |(&key, ms): (_, f64)| Note {
        section,
        key,
        steady: (ms + 120.0) / 1e3..(ms + 300.0) / 1e3,
    };
    keys.iter().zip(starts).map(note).collect()
}

/// Only loudness is measured, since many singers blur the other measures.
fn defaults() -> Plan {
    let lines = [[72, 71, 69, 67], [64, 62, 60, 62], [55, 55, 57, 59], [48, 43, 45, 43]];
    let notes = (0..4).zip(lines).flat_map(|(channel, keys)| {
        let starts = (0..).map(|index| 0.1 + 0.8 * f64::from(index));
        keys.into_iter().zip(starts).map(move |(key, t)| note(channel, key, t, t + 0.78))
    });
    Plan {
        name: "project-defaults",
        before_saving: Take::choir(0.01).words("Do-mi-ne sol").set("Routing", "Channels as parts"),
        playing: playing(None, 3.6, &notes.collect::<Vec<_>>()),
        notes: Vec::new(),
        vowels: "",
    }
}

fn words() -> Plan {
    let mut take = Take::solo(0.01).words("a i u").set("Routing", "Channels as parts");
    take.document["section_words"] = json!({"bass": "[u] [a] [i]"});
    let lines = [[62, 60, 59], [60, 57, 59], [55, 57, 53], [48, 50, 47]];
    let inputs: Vec<_> =
        (0..).zip(&lines).map(|(channel, keys)| melody(channel, keys, 0.1)).collect();
    Plan {
        name: "project-words",
        before_saving: take.set("Language", "Spanish").set("Gain", "-3").set("Alto Level", "-6"),
        playing: playing(None, 1.8, &inputs),
        notes: (0..)
            .zip(&lines)
            .flat_map(|(section, keys)| listen(section, keys, 0.1, 0.5))
            .collect(),
        vowels: "aiuaiuaiuuai",
    }
}

/// The tenors skip the rest of a row, and the basses add a note to a chord on the same syllable.
/// The project is then played from beat 4, where only the marks can give the syllables.
fn marks() -> Plan {
    let ending = |start: f64| [melody(2, &[55, 57, 55, 52], start), melody(3, &[48, 50], start)];
    let on_basses = |inputs: Vec<Timed>| {
        let moved = inputs.into_iter().map(|(seconds, input)| match input {
            Input::Midi([status, key, velocity]) => {
                (seconds, Input::Midi([status | 3, key, velocity]))
            }
            other => (seconds, other),
        });
        moved.collect()
    };
    let take = Take { tempo: Some(120.0), ..Take::solo(4.5) }
        .words("ta tu ti ta\nta ti tu ta ti")
        .set("Language", "Spanish")
        .set("Look-ahead", "On")
        .play([melody(2, &[52, 53], 0.0), note(2, NEXT_ROW_KEY, 1.0, 1.1), melody(2, &[53], 1.5)])
        .play([on_basses(chord(&[45, 52], 0.0, 1.4)), note(3, 57, 0.5, 1.4)])
        .play(ending(2.5));
    let start = 0.5 + LATENCY;
    Plan {
        name: "project-marks",
        before_saving: take,
        playing: playing(Some(4.0), 3.0, &ending(0.5)),
        notes: [listen(2, &[55, 57, 55, 52], start, 0.5), listen(3, &[48, 50], start, 0.5)]
            .concat(),
        vowels: "iuaiui",
    }
}

/// The messages have the forms that `convert` writes, and those that a person may.
fn host_words() -> Plan {
    let texts = [(2, "que[\" k i _d]"), (2, "too[\" t u _h]"), (0x7F, "tá"), (2, "[t i]")];
    let messages = texts.iter().zip([0.1, 0.6, 1.1, 1.6]);
    let mut inputs: Vec<_> =
        messages.map(|((channel, text), t)| sysex(t, *channel, text)).collect();
    inputs.push(melody(2, &[55, 57, 53, 55], 0.1));
    Plan {
        name: "project-sysex",
        before_saving: Take::solo(0.01).set("Language", "Spanish").set("Look-ahead", "On"),
        playing: playing(Some(0.0), 2.6, &inputs),
        notes: listen(2, &[55, 57, 53, 55], 0.1 + LATENCY, 0.5),
        vowels: "iuai",
    }
}

/// The hymn's tenor is sung by the basses, in the second verse and from beat 1.
fn score(hymn: &[u8]) -> Plan {
    let mut document = score_document(hymn);
    document["score"]["start_beat"] = 1.into();
    document["score"]["verse"] = 2.into();
    document["score"]["voices"] = json!({"Tenor": "bass"});
    Plan {
        name: "project-score",
        before_saving: Take { document, ..Take::solo(0.01) }.set("Language", "Spanish"),
        playing: playing(Some(0.0), 3.0, &[]),
        notes: [
            listen(1, &[57, 62, 60, 57], 0.5, 0.5),
            listen(3, &[52, 53, 55, 48], 0.5, 0.5),
            listen(2, &[52], 0.5, 0.5),
        ]
        .concat(),
        vowels: "uaiuuaiu-",
    }
}

/// The score has no tempo, and so its half notes last 1.2 seconds. It opens with a rest.
fn no_tempo(divisi: &[u8]) -> Plan {
    let mut document = score_document(divisi);
    document["score"]["muted"] = json!(["Alto divisi"]);
    let take = Take { document, ..Take::solo(0.01) };
    Plan {
        name: "project-divisi",
        before_saving: take.set("Language", "Spanish").set("Score Playback", "Play by itself"),
        playing: playing(None, 5.0, &[]),
        notes: [listen(1, &[62, 60, 59], 1.4, 1.2), listen(1, &[55], 2.6, 1.2)].concat(),
        vowels: "aiu-",
    }
}

fn voice(file: &[u8]) -> Plan {
    let take = Take { document: voice_document(file), ..Take::solo(0.01) };
    Plan {
        name: "project-voice",
        before_saving: take.words("i a u").set("Language", "Spanish"),
        playing: playing(None, 1.8, &[melody(3, &[48, 50, 52], 0.1)]),
        notes: listen(3, &[48, 50, 52], 0.1, 0.5),
        vowels: "iau",
    }
}
