//! Why a prompt should be recorded again.

use std::fmt;

use super::Reading;
use super::alignment::Chain;
use super::order::Span;
use super::search::Search;
use super::takes::MARGIN_SECONDS;
use crate::script::Kind;
use crate::signal::cleaning::{Frame, power};
use crate::signal::{frames, mean, median, quantile};

/// Vowels that stand less far above the noise leave nothing of a quiet consonant.
const LEAST_CLEARANCE_DB: f32 = 19.0;
/// Against what the speaker takes for other prompts of its kind.
const LEAST_LENGTH: f32 = 0.5;
/// No prompt is loud for less time than this, where loud is this share of its vowels' power.
const LEAST_LOUD_SECONDS: f32 = 0.075;
const LOUD: f32 = 0.05;
/// A sound with no voice in it counts from this share of a vowel's power. It is a scrap of speech up
/// to this length, and then a noise.
const TRACE: f32 = 0.005;
const SCRAP_SECONDS: f32 = 0.2;
/// A breath or an echo may follow a prompt for this long.
const BREATH_SECONDS: f32 = 0.3;
/// A part of the prompt fits this much better than the whole, if the rest was cut off.
const CUT_OFF: f32 = 0.2;
/// A prompt that fits this much worse than usual, or so much worse than another, was not what was said.
const MISREAD: (f32, f32) = (0.9, 0.7);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Missing,
    Clipped,
    /// How far its vowels stand above the noise.
    Noisy {
        db: f32,
    },
    /// Only noise lies in its place.
    Drowned,
    TooShort,
    Misread,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing => write!(f, "missing"),
            Self::Clipped => write!(f, "clipped"),
            Self::Noisy { db } => write!(f, "noisy, only {db:.0} dB above the noise"),
            Self::Drowned => write!(f, "noisy, with no speech to be heard"),
            Self::TooShort => write!(f, "too short"),
            Self::Misread => write!(f, "missing, or not said as written"),
        }
    }
}

impl Search<'_> {
    /// A fault of the sound itself, whichever prompt it is.
    pub(super) fn flaw(&self, span: &Span) -> Option<Fault> {
        let takes = &self.takes[span.takes.clone()];
        let loudest = takes.iter().max_by(|a, b| a.level.total_cmp(&b.level))?;
        if is_clipped(self.recording.files[span.file].untouched(&loudest.frames)) {
            return Some(Fault::Clipped);
        }
        let db = loudest.clearance_db();
        (db < LEAST_CLEARANCE_DB).then_some(Fault::Noisy { db: db.max(0.0) })
    }

    pub(super) fn fault(&self, prompt: usize, span: &Span) -> Option<Fault> {
        let usual = median(self.pairs().map(|(prompt, span)| span.misfits[prompt])).unwrap_or(0.0);
        let least = span.likeliest().map_or(0.0, |likeliest| span.misfits[likeliest]);
        // In another accent, one word sounds like the next. Its vowel is judged when it is measured.
        let is_word = |prompt: usize| self.script.prompts[prompt].kind() == Kind::Word;
        let alike = (0..span.misfits.len()).filter(|&other| is_word(prompt) && is_word(other));
        let misfit = alike.map(|other| span.misfits[other]).fold(span.misfits[prompt], f32::min);
        let is_misread = misfit > usual + MISREAD.0 || misfit > least.max(usual) + MISREAD.1;
        let short = self.is_short(prompt, span).then_some(Fault::TooShort);
        let flaw = self.flaw(span);
        // A scrap has no quiet moment, and so seems noisy.
        let clipped = flaw.filter(|flaw| *flaw == Fault::Clipped);
        clipped.or(short).or(flaw).or(is_misread.then_some(Fault::Misread))
    }

    /// What is left of a prompt that has no take, if its place is not quiet.
    pub(super) fn remains(&self, prompt: usize) -> Option<Reading> {
        let beside = |prompt: usize, edge: usize| match self.assigned.get(prompt) {
            Some(span) => span.map(|span| self.spans[span].frames.clone()),
            None => Some(edge..edge),
        };
        let before = beside(prompt.wrapping_sub(1), 0)?;
        let after = beside(prompt + 1, self.recording.frames.len())?;
        let file = self.recording.files.iter().find(|file| file.frames.contains(&before.start));
        let breath = if prompt == 0 { 0 } else { frames(BREATH_SECONDS) };
        let gap = (before.end + breath).min(file?.frames.end)..after.start;
        if self.takes.iter().any(|take| gap.contains(&take.frames.start)) {
            return None;
        }
        let level = median(self.takes.iter().map(|take| take.level))?;
        let is_heard = |frame: &usize| {
            let frame = &self.recording.frames[*frame];
            power(&frame.clean) > (TRACE * level).max(2.0 * power(&frame.masking))
        };
        let heard: Vec<usize> = gap.filter(is_heard).collect();
        let (&first, &last) = heard.first().zip(heard.last()).filter(|_| heard.len() >= 3)?;
        let is_scrap = heard.len() < frames(SCRAP_SECONDS);
        Some(Reading {
            file: self.recording.files.iter().position(|file| file.frames.contains(&first))?,
            frames: first..last + 1,
            phones: Vec::new(),
            doubts: Vec::new(),
            level,
            fault: Some(if is_scrap { Fault::TooShort } else { Fault::Drowned }),
        })
    }

    fn is_short(&self, prompt: usize, span: &Span) -> bool {
        let sounds = |prompt: usize| &self.script.prompts[prompt].sounds;
        let pace = |prompt: usize, span: &Span| {
            self.spoken_frames(span).saturating_sub(frames(2.0 * MARGIN_SECONDS)) as f32
                / Chain::seconds(sounds(prompt), self.slowness)
        };
        let kind = |prompt: usize| self.script.prompts[prompt].kind();
        let alike = self.pairs().filter(|other| kind(other.0) == kind(prompt));
        let usual = median(alike.map(|(prompt, span)| pace(prompt, span))).unwrap_or(0.0);
        let is_loud = |frame: &&Frame| power(&frame.clean) > LOUD * self.level(span);
        let loud = self.recording.frames[span.frames.clone()].iter().filter(is_loud).count();
        if pace(prompt, span) < LEAST_LENGTH * usual || loud < frames(LEAST_LOUD_SECONDS) {
            return true;
        }
        let all = sounds(prompt);
        let lost = (2..all.len().saturating_sub(1))
            .filter(|_| kind(prompt) == Kind::Syllables && pace(prompt, span) < 0.8 * usual);
        let mut parts = lost.flat_map(|lost| [&all[lost..], &all[..all.len() - lost]]);
        parts.any(|part| {
            self.misfit(&Chain::new(part, self.slowness), span) < span.misfits[prompt] - CUT_OFF
        })
    }
}

/// A voice is seldom at its peak, and a clipped one is there more often than just below. That holds
/// at any level, and after the flat tops have been rippled by a change of rate.
fn is_clipped(samples: &[f32]) -> bool {
    let offset = mean(samples.iter().copied());
    [1.0, -1.0].into_iter().any(|side: f32| {
        let heights = || samples.iter().map(|sample| side * (sample - offset));
        let share = |top: f32, low: f32, high: f32| {
            mean(heights().map(|height| f32::from((low * top..high * top).contains(&height))))
        };
        let [peak, top] = [1.0, 0.995].map(|rank| quantile(heights(), rank).unwrap_or(0.0));
        let (flat, rippled) = (share(peak, 0.997, 2.0), share(top, 0.93, 2.0));
        flat > (0.6 * share(peak, 0.8, 0.97)).max(0.003)
            || rippled > (1.4 * share(top, 0.7, 0.9)).max(0.03)
    })
}
