//! The search for one script's prompts among the takes.

use std::ops::Range;

use cantoria_dsp::Phoneme;

use super::alignment::{Chain, Phone};
use super::likeness::Likeness;
use super::order::{self, Span};
use super::takes::Take;
use super::templates::Sound;
use super::{Findings, Reading};
use crate::recording::Recording;
use crate::script::{Kind, Script};
use crate::signal::{FRAME_SECONDS, cheapest, frames, mean, median, quantile};

const ROUNDS: usize = 3;
/// The size of the tract is guessed from the pitch. If that leaves doubt, a longer and a shorter one
/// are tried.
const OTHER_TRACTS: [f32; 2] = [0.88, 1.1];
/// Longer than the slowest prompt.
const LONGEST_SECONDS: f32 = 8.0;
/// A misfit of 1 is this cost for each frame of speech. So many frames more are counted, since
/// little can be told from a short take.
const MISFIT_COST: f32 = 0.45;
const MISFIT_FRAMES: usize = 20;
/// A prompt is recognised if it fits this well, and within so much of the best. One that is still
/// wanted has more leeway.
const WORST_FIT: f32 = 1.0;
const RECOGNISED: f32 = 0.12;
const CORRECTED: f32 = 0.25;
/// A take that fits a prompt beside it within this of another prompt is a repeat, not a correction.
const REPEATED: f32 = 0.2;
/// A speaker's second reading of a prompt fits it within this of the one that is used.
const REREAD: f32 = 0.1;
/// The vowels alone make a voice, even if one of five is in doubt.
const FEWEST_PROMPTS: usize = 4;

pub struct Search<'a> {
    pub recording: &'a Recording,
    pub takes: &'a [Take],
    pub script: &'a Script,
    tract_scale: f32,
    likeness: Likeness,
    pub slowness: f32,
    pub spans: Vec<Span>,
    /// Each prompt's span.
    pub assigned: Vec<Option<usize>>,
}

impl<'a> Search<'a> {
    /// `usual` is the tract scale that goes with the speaker's pitch.
    pub fn run(
        recording: &'a Recording,
        takes: &'a [Take],
        script: &'a Script,
        usual: f32,
    ) -> Self {
        let first = Self::with_tract(recording, takes, script, usual);
        if first.is_sure() {
            return first;
        }
        let others = OTHER_TRACTS.map(|by| Self::with_tract(recording, takes, script, by * usual));
        let doubt = |search: &Self| {
            let misfits = search.pairs().map(|(prompt, span)| span.misfits[prompt]);
            mean(misfits) - search.recognised() as f32
        };
        others
            .into_iter()
            .fold(first, |best, next| if doubt(&next) < doubt(&best) { next } else { best })
    }

    pub fn with_tract(
        recording: &'a Recording,
        takes: &'a [Take],
        script: &'a Script,
        tract_scale: f32,
    ) -> Self {
        let likeness = Likeness::new(recording, takes, tract_scale);
        let spans = order::spans(takes);
        let mut search = Self {
            recording,
            takes,
            script,
            tract_scale,
            likeness,
            slowness: 1.0,
            spans,
            assigned: Vec::new(),
        };
        for index in 0..search.spans.len() {
            let is_flawed = search.flaw(&search.spans[index]).is_some();
            search.spans[index].flaw = if is_flawed { 0.3 } else { 0.0 };
        }
        let long_take = quantile(takes.iter().map(|take| take.frames.len() as f32), 0.7);
        let long_prompt =
            quantile(script.prompts.iter().map(|prompt| Chain::seconds(&prompt.sounds, 1.0)), 0.7);
        search.set_slowness(
            long_take.zip(long_prompt).map(|(take, prompt)| take * FRAME_SECONDS / prompt),
        );
        for round in 0..ROUNDS {
            if round > 0 {
                search.learn(|sound| {
                    matches!(sound, Sound::Open(Phoneme::A | Phoneme::I | Phoneme::U))
                });
            }
            search.pair_off();
        }
        search.take_up_corrections();
        search
    }

    fn set_slowness(&mut self, slowness: Option<f32>) {
        self.slowness = slowness.unwrap_or(1.0).clamp(0.5, 3.0);
    }

    fn chain(&self, prompt: usize) -> Chain<'a> {
        Chain::new(&self.script.prompts[prompt].sounds, self.slowness)
    }

    pub fn spoken_frames(&self, span: &Span) -> usize {
        self.takes[span.takes.clone()].iter().map(|take| take.frames.len()).sum()
    }

    pub fn level(&self, span: &Span) -> f32 {
        self.takes[span.takes.clone()].iter().map(|take| take.level).fold(0.0, f32::max)
    }

    pub fn misfit(&self, chain: &Chain, span: &Span) -> f32 {
        if span.frames.len() > frames(LONGEST_SECONDS) {
            return f32::INFINITY;
        }
        let frames = self.spoken_frames(span) + MISFIT_FRAMES;
        chain.cost(&self.likeness, span.frames.clone()) / (MISFIT_COST * frames as f32)
    }

    fn pair_off(&mut self) {
        let chains: Vec<Chain> =
            (0..self.script.prompts.len()).map(|prompt| self.chain(prompt)).collect();
        for index in 0..self.spans.len() {
            let misfits = chains.iter().map(|chain| self.misfit(chain, &self.spans[index]));
            self.spans[index].misfits = misfits.collect();
        }
        let one_a_file = self.recording.is_folder && self.recording.files.len() == chains.len();
        self.assigned = order::assign(&self.spans, chains.len(), one_a_file);
    }

    pub fn pairs(&self) -> impl Iterator<Item = (usize, &Span)> {
        self.assigned
            .iter()
            .enumerate()
            .filter_map(|(prompt, span)| Some((prompt, &self.spans[(*span)?])))
    }

    fn learn(&mut self, is_trusted: impl Fn(Sound) -> bool) {
        let (mut found, mut vowels) = (Vec::new(), Vec::new());
        let usual = median(self.pairs().map(|(prompt, span)| span.misfits[prompt])).unwrap_or(0.0);
        for (prompt, span) in
            self.pairs().filter(|(prompt, span)| span.misfits[*prompt] + span.flaw <= usual + 0.3)
        {
            let (stretches, phones) = self.chain(prompt).lay(&self.likeness, span.frames.clone());
            let inner = phones.windows(3).filter(|three| {
                three.iter().map(|phone| phone.phoneme.is_vowel()).eq([false, true, false])
            });
            vowels.extend(inner.map(|three| three[1].frames.len() as f32 * FRAME_SECONDS));
            found.extend(stretches);
        }
        self.set_slowness(
            median(vowels).map(|seconds| seconds / Chain::seconds(&[Phoneme::A], 1.0)),
        );
        self.likeness.learn(&found, is_trusted);
    }

    fn fits(span: &Span, prompt: usize, leeway: f32) -> bool {
        let least = span.likeliest().map_or(0.0, |likeliest| span.misfits[likeliest]);
        span.misfits[prompt] < WORST_FIT.min(least + leeway)
    }

    pub fn recognised(&self) -> usize {
        self.pairs().filter(|(prompt, span)| Self::fits(span, *prompt, RECOGNISED)).count()
    }

    /// How many spare takes are further readings of prompts that were recognised.
    pub fn repeats(&self) -> usize {
        let is_reread = |span: &&Span| {
            self.pairs().any(|(prompt, used)| {
                Self::fits(used, prompt, RECOGNISED)
                    && Self::fits(span, prompt, RECOGNISED)
                    && span.misfits[prompt] < used.misfits[prompt] + REREAD
            })
        };
        let single = self.spans.iter().filter(|span| span.takes.len() == 1);
        single.filter(|span| self.is_spare(&span.takes)).filter(is_reread).count()
    }

    /// Chance pairs off a few takes of anything, so most of the speech or of the script must be in it.
    pub fn is_convincing(&self) -> bool {
        let (recognised, prompts) = (self.recognised(), self.script.prompts.len());
        let needed = f32::min(1.0 + 0.58 * self.takes.len() as f32, 0.75 * prompts as f32);
        recognised >= FEWEST_PROMPTS && recognised as f32 >= needed
    }

    /// No other tract, and no other script, is likely to do much better.
    pub fn is_sure(&self) -> bool {
        let expected = self.takes.len().min(self.script.prompts.len()) as f32;
        self.recognised() as f32 >= expected.min(2.0 + 0.7 * expected)
    }

    fn is_spare(&self, takes: &Range<usize>) -> bool {
        self.pairs().all(|(_, used)| used.takes.end <= takes.start || takes.end <= used.takes.start)
    }

    /// `in_order` is each prompt's span before any correction.
    fn repeats_another(&self, span: &Span, prompt: usize, in_order: &[Option<usize>]) -> bool {
        let is_word = |prompt: usize| self.script.prompts[prompt].kind() == Kind::Word;
        let touches = |used: usize| {
            let used = &self.spans[used].takes;
            used.end == span.takes.start || used.start == span.takes.end
        };
        let mut beside = (0..in_order.len())
            .filter(|&other| other != prompt && in_order[other].is_some_and(touches));
        beside.any(|other| {
            is_word(prompt) && is_word(other)
                || span.misfits[other] < span.misfits[prompt] + REPEATED
        })
    }

    /// A prompt that is missing or spoilt in its place may have been said again anywhere.
    fn take_up_corrections(&mut self) {
        let in_order = self.assigned.clone();
        for prompt in 0..self.assigned.len() {
            if self.assigned[prompt]
                .is_some_and(|span| self.fault(prompt, &self.spans[span]).is_none())
            {
                continue;
            }
            let is_correction = |&index: &usize| {
                let span = &self.spans[index];
                Self::fits(span, prompt, CORRECTED)
                    && self.is_spare(&span.takes)
                    && !self.repeats_another(span, prompt, &in_order)
                    && self.fault(prompt, span).is_none()
            };
            let corrections = (0..self.spans.len()).filter(is_correction);
            let best = cheapest(corrections, |&span| self.spans[span].misfits[prompt]);
            self.assigned[prompt] = best.or(self.assigned[prompt]);
        }
    }

    pub fn findings(mut self) -> Findings {
        let read = |(prompt, span): (usize, &Option<usize>)| {
            let Some(span) = span.map(|span| &self.spans[span]) else {
                return self.remains(prompt);
            };
            let (level, fault) = (self.level(span), self.fault(prompt, span));
            let (_, phones) = self.chain(prompt).lay(&self.likeness, span.frames.clone());
            let doubt = |phone: &Phone| {
                self.likeness.mean_cost(Sound::Open(phone.phoneme), phone.release..phone.frames.end)
            };
            let doubts: Vec<f32> = phones.iter().map(doubt).collect();
            Some(Reading {
                file: span.file,
                frames: span.frames.clone(),
                phones,
                doubts,
                level,
                fault,
            })
        };
        let mut readings: Vec<_> = self.assigned.iter().enumerate().map(read).collect();
        // Nothing is left to be decided, so every sound may learn from its own few frames.
        self.learn(|sound| matches!(sound, Sound::Open(_)));
        for (prompt, reading) in readings.iter_mut().enumerate() {
            if let Some(reading) = reading.as_mut().filter(|reading| !reading.phones.is_empty()) {
                reading.phones = self.chain(prompt).lay(&self.likeness, reading.frames.clone()).1;
            }
        }
        let spare =
            self.takes.iter().enumerate().filter(|(index, _)| self.is_spare(&(*index..index + 1)));
        Findings {
            tract_scale: self.tract_scale,
            readings,
            extras: spare.map(|(_, take)| (take.file, take.frames.start)).collect(),
        }
    }
}
