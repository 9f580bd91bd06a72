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
use takes::Take;

/// Another script was read if it explains more prompts than this beyond the one that was asked for.
const BETTER: usize = 3;
/// Longer than most prompts.
const UNBROKEN_SECONDS: f32 = 3.0;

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
    let language = script.language;
    let explained = search.recognised() + search.repeats();
    if search.is_convincing() && search.is_sure() && 4 * explained >= 3 * takes.len() {
        return Ok(search.findings());
    }
    if !search.is_convincing() && is_mostly_unbroken(&takes) {
        return Err(Cause::NoPauses(language));
    }
    // The scripts are alike enough for one to pass as another.
    let others = Script::all().filter(|other| other.language != language).filter_map(|other| {
        let rival = Search::with_tract(recording, &takes, &other, tract_scale);
        let (found, prompts) = (rival.recognised(), other.prompts.len());
        let is_better = rival.is_convincing() && found > search.recognised() + BETTER;
        let share = found as f32 / prompts.max(takes.len()) as f32;
        (is_better && share > 0.7).then_some((other.language, share))
    });
    match cheapest(others, |other| -other.1) {
        Some((heard, _)) => Err(Cause::OtherScript { asked: language, heard }),
        None if search.is_convincing() => Ok(search.findings()),
        None => {
            let (found, prompts) = (search.recognised(), script.prompts.len());
            Err(Cause::WrongScript { language, found, prompts })
        }
    }
}

fn is_mostly_unbroken(takes: &[Take]) -> bool {
    let lengths = || takes.iter().map(|take| take.frames.len());
    let unbroken = lengths().filter(|&length| length >= frames(UNBROKEN_SECONDS));
    2 * unbroken.sum::<usize>() > lengths().sum()
}
