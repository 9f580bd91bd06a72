//! Plays a saved project, and measures what must outlast a change of timbre.

use std::ops::Range;

use cantoria_host::{Input, Playhead, Recording, Session};
use serde::{Deserialize, Serialize};

use crate::{Sound, cents, hertz};

/// A note has started once its fundamental is within this much of its steady level.
const EDGE_DB: f64 = 12.0;
const EDGE_STEP_SECONDS: f64 = 0.004;
const EDGE_WINDOW_SECONDS: f64 = 0.03;
/// A note's start and end are looked for this far from its steady stretch.
const LONGEST_EDGE_SECONDS: f64 = 1.0;

#[derive(Serialize, Deserialize)]
pub struct Project {
    /// This is the JSON that the release saved.
    pub state: String,
    pub playing: Playing,
    /// This is the level of the mix over the whole playing.
    pub loudness_db: f64,
    pub notes: Vec<(Note, Heard)>,
}

/// Says what the host does once the project is open.
#[derive(Clone, Serialize, Deserialize)]
pub struct Playing {
    /// The transport plays from this beat at 120 beats a minute, or else stands still.
    pub from_beat: Option<f64>,
    pub seconds: f64,
    /// Each MIDI or SysEx message has its time in seconds.
    pub messages: Vec<(f64, Vec<u8>)>,
}

/// Says where to listen for a note.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Note {
    /// Sections count from 0 for the sopranos.
    pub section: usize,
    pub key: u8,
    /// The vowel is steady between these seconds.
    pub steady: Range<f64>,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Heard {
    Silent,
    Sung { vowel: char, cents: f64, start: f64, end: f64 },
}

/// Loads the state, and plays into the mix and the four sections.
pub fn sound_of(session: &mut Session, state: &[u8], playing: &Playing) -> Recording {
    assert!(session.load(state), "the project was refused");
    session.activate(48_000).unwrap();
    session.outputs = 5;
    session.playhead =
        playing.from_beat.map_or(Playhead::default(), |beat| Playhead::playing_from(beat, 120.0));
    let inputs = playing.messages.iter().map(|(seconds, bytes)| match bytes[..] {
        [status @ ..0xF0, first, second] => (*seconds, Input::Midi([status, first, second])),
        _ => (*seconds, Input::SysEx(bytes.clone())),
    });
    session.play(&inputs.collect::<Vec<_>>(), playing.seconds).unwrap()
}

impl Note {
    pub fn heard_in(&self, recording: &Recording) -> Heard {
        let sound = Sound::mono(recording.sample_rate, &recording.outputs[1 + self.section]);
        let (key, steady) = (f64::from(self.key), self.steady.clone());
        if !sound.has_key(self.key, steady.clone()) {
            return Heard::Silent;
        }
        let level = |time| sound.band_db(hertz(key - 3.0)..hertz(key + 3.0), time);
        let (least, half) = (level(steady.clone()) - EDGE_DB, EDGE_WINDOW_SECONDS / 2.0);
        let edge = |from: f64, direction: f64| {
            let steps = 0..(LONGEST_EDGE_SECONDS / EDGE_STEP_SECONDS) as u32;
            let times = steps.map(|step| from + direction * EDGE_STEP_SECONDS * f64::from(step));
            let within = times.take_while(|t| (half..sound.seconds() - 2.0 * half).contains(t));
            let last = within.take_while(|t| level(t - half..t + half) > least).last();
            (last.unwrap_or(from) * 1e3).round() / 1e3
        };
        Heard::Sung {
            vowel: sound.vowel(steady.clone()),
            cents: cents(sound.pitch_near(key, steady.clone()), key).round(),
            start: edge(steady.start, -1.0),
            end: edge(steady.end, 1.0),
        }
    }
}
