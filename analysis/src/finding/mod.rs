//! Finds the prompts of a script in a recording, and the sounds in each.
//!
//! `takes` splits it at the pauses. Each sound has `templates`, which `likeness` compares with every
//! frame. `alignment` lays each prompt over each take, and `order` pairs them off. In the `search`
//! the templates then learn the speaker from those pairs, and it is all done again. `faults` judges
//! the result.

mod alignment;
mod faults;
mod likeness;
mod order;
mod search;
mod takes;
mod templates;

use std::ops::Range;

pub use alignment::Phone;
pub use faults::Fault;

use crate::Cause;
use crate::recording::Recording;
use crate::script::Script;
use crate::signal::{cheapest, frames, median};
use search::Search;

/// One prompt, as it was said.
pub struct Reading {
    pub file: usize,
    pub frames: Range<usize>,
    pub phones: Vec<Phone>,
    /// For each phone, its mean cost a frame as the phoneme that it should be.
    pub doubts: Vec<f32>,
    /// The power of its loud vowels.
    pub level: f32,
    pub fault: Option<Fault>,
}

pub struct Findings {
    /// A first guess, before any formant is measured.
    pub tract_scale: f32,
    /// One for each prompt.
    pub readings: Vec<Option<Reading>>,
    /// The file and the first frame of each take that is no prompt, or a worse reading of one.
    pub extras: Vec<(usize, usize)>,
}

/// The tract scale that usually goes with a pitch of speech.
fn usual_tract_scale(pitch_hz: f32) -> f32 {
    1.0 + 0.18 * (pitch_hz / 115.0).log2().clamp(0.0, 1.6)
}

pub fn find(recording: &Recording, script: &Script) -> Result<Findings, Cause> {
    let takes = takes::find(recording);
    if takes.is_empty() {
        return Err(Cause::NoSpeech);
    }
    let pitches = takes.iter().flat_map(|take| &recording.pitch[take.frames.clone()]);
    let tract_scale = median(pitches.flatten().copied()).map_or(1.0, usual_tract_scale);
    let search = Search::run(recording, &takes, script, tract_scale);
    if search.is_convincing() {
        return Ok(search.findings());
    }
    let speech = |least_seconds: f32| -> usize {
        let lengths = takes.iter().map(|take| take.frames.len());
        lengths.filter(|&length| length >= frames(least_seconds)).sum()
    };
    let language = script.language;
    if 2 * speech(3.0) > speech(0.0) {
        return Err(Cause::NoPauses(language));
    }
    let others = Script::all().filter(|other| other.language != language);
    let convincing = others.filter_map(|other| {
        let search = Search::with_tract(recording, &takes, &other, tract_scale);
        let share = search.recognised() as f32 / other.prompts.len() as f32;
        (search.is_convincing() && share > 0.7).then_some((other.language, share))
    });
    Err(match cheapest(convincing, |other| -other.1) {
        Some((heard, _)) => Cause::OtherScript { asked: language, heard },
        None => Cause::WrongScript {
            language,
            found: search.recognised(),
            prompts: script.prompts.len(),
        },
    })
}
