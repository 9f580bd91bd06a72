//! Finds the prompts of a script in a recording, and the sounds in each.
//!
//! `takes` splits it at the pauses. Each sound has `templates`, which `likeness` compares with every
//! frame. `alignment` lays each prompt over each take, and `order` pairs them off. The templates
//! then learn the speaker from those pairs, and it is all done again. `faults` judges the result.

mod alignment;
mod faults;
mod likeness;
mod order;
mod takes;
mod templates;

use std::ops::Range;

use cantoria_dsp::Phoneme;

pub use alignment::Phone;
pub use faults::Fault;

use crate::Cause;
use crate::recording::Recording;
use crate::script::Script;
use crate::signal::{FRAME_SECONDS, cheapest, frames, median, quantile};
use alignment::Chain;
use likeness::Likeness;
use order::Span;
use takes::Take;
use templates::Sound;

const ROUNDS: usize = 3;
/// Longer than the slowest prompt.
const LONGEST_SECONDS: f32 = 8.0;
/// A misfit of 1 is this cost for each frame of speech. So many frames more are counted, since
/// little can be told from a short take.
const MISFIT_COST: f32 = 0.45;
const MISFIT_FRAMES: usize = 20;
/// A prompt is recognised if it fits this well, and nearly as well as any other.
const RECOGNISED: (f32, f32) = (1.0, 0.12);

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
    /// One for each prompt.
    pub readings: Vec<Option<Reading>>,
    /// The file and the first frame of each take that is no prompt, or a worse reading of one.
    pub extras: Vec<(usize, usize)>,
}

/// The tract scale that usually goes with a pitch of speech.
pub fn usual_tract_scale(pitch_hz: f32) -> f32 {
    1.0 + 0.18 * (pitch_hz / 115.0).log2().clamp(0.0, 1.6)
}

pub fn find(recording: &Recording, script: &Script) -> Result<Findings, Cause> {
    let takes = takes::find(recording);
    if takes.is_empty() {
        return Err(Cause::NoSpeech);
    }
    let search = Search::run(recording, &takes, script);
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
        let search = Search::run(recording, &takes, &other);
        search
            .is_convincing()
            .then(|| (other.language, search.recognised() as f32 / other.prompts.len() as f32))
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

struct Search<'a> {
    recording: &'a Recording,
    takes: &'a [Take],
    script: &'a Script,
    likeness: Likeness,
    slowness: f32,
    spans: Vec<Span>,
    /// Each prompt's span.
    assigned: Vec<Option<usize>>,
}

impl<'a> Search<'a> {
    fn run(recording: &'a Recording, takes: &'a [Take], script: &'a Script) -> Self {
        let pitches = takes.iter().flat_map(|take| &recording.pitch[take.frames.clone()]);
        let tract_scale = median(pitches.flatten().copied()).map_or(1.0, usual_tract_scale);
        let likeness = Likeness::new(recording, takes, tract_scale);
        let spans = order::spans(takes);
        let mut search =
            Self { recording, takes, script, likeness, slowness: 1.0, spans, assigned: Vec::new() };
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

    fn spoken_frames(&self, span: &Span) -> usize {
        self.takes[span.takes.clone()].iter().map(|take| take.frames.len()).sum()
    }

    fn misfit(&self, chain: &Chain, span: &Span) -> f32 {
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

    fn pairs(&self) -> impl Iterator<Item = (usize, &Span)> {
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

    fn is_recognised(span: &Span, prompt: usize) -> bool {
        let least = span.likeliest().map_or(0.0, |likeliest| span.misfits[likeliest]);
        span.misfits[prompt] < RECOGNISED.0.min(least + RECOGNISED.1)
    }

    fn recognised(&self) -> usize {
        self.pairs().filter(|(prompt, span)| Self::is_recognised(span, *prompt)).count()
    }

    /// Chance pairs off a few takes of anything, so much of the script and of the speech must be in it.
    fn is_convincing(&self) -> bool {
        let (recognised, prompts) = (self.recognised(), self.script.prompts.len());
        if std::env::var("DBG").is_ok() {
            eprintln!(
                "DBG {} rec {recognised}/{prompts} pairs {} takes {} slow {:.2} echo {:.3} med {:.2}",
                self.script.language,
                self.pairs().count(),
                self.takes.len(),
                self.slowness,
                self.recording.echo,
                median(self.pairs().map(|(p, s)| s.misfits[p])).unwrap_or(0.0)
            );
        } // DBG
        4 * recognised >= prompts && 5 * recognised >= 3 * self.takes.len().min(prompts)
    }

    fn is_spare(&self, takes: &Range<usize>) -> bool {
        self.pairs().all(|(_, used)| used.takes.end <= takes.start || takes.end <= used.takes.start)
    }

    /// A prompt that is missing or spoilt in its place may have been said again anywhere.
    fn take_up_corrections(&mut self) {
        for prompt in 0..self.assigned.len() {
            if self.assigned[prompt]
                .is_some_and(|span| self.fault(prompt, &self.spans[span]).is_none())
            {
                continue;
            }
            let is_correction = |&index: &usize| {
                let span = &self.spans[index];
                Self::is_recognised(span, prompt)
                    && self.is_spare(&span.takes)
                    && self.fault(prompt, span).is_none()
            };
            let corrections = (0..self.spans.len()).filter(is_correction);
            let best = cheapest(corrections, |&span| self.spans[span].misfits[prompt]);
            self.assigned[prompt] = best.or(self.assigned[prompt]);
        }
    }

    fn findings(mut self) -> Findings {
        let read = |(prompt, span): (usize, &Option<usize>)| {
            let span = &self.spans[(*span)?];
            let levels = self.takes[span.takes.clone()].iter().map(|take| take.level);
            let (level, fault) = (levels.fold(0.0, f32::max), self.fault(prompt, span));
            let (_, phones) = self.chain(prompt).lay(&self.likeness, span.frames.clone());
            let doubt = |phone: &Phone| {
                self.likeness.mean_cost(Sound::Open(phone.phoneme), phone.release..phone.frames.end)
            };
            let doubts: Vec<f32> = phones.iter().map(doubt).collect();
            if std::env::var("DBG").is_ok_and(|v| v == "2") {
                let l = span.likeliest().unwrap();
                eprintln!(
                    "DBG {:20} {:?} {:.2} best {:20} {:.2} clr {:.0} {fault:?} {:.1?}",
                    self.script.prompts[prompt].text,
                    span.takes,
                    span.misfits[prompt],
                    self.script.prompts[l].text,
                    span.misfits[l],
                    self.takes[span.takes.start].clearance_db(),
                    doubts
                );
            } // DBG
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
            if let Some(reading) = reading {
                reading.phones = self.chain(prompt).lay(&self.likeness, reading.frames.clone()).1;
            }
        }
        let spare =
            self.takes.iter().enumerate().filter(|(index, _)| self.is_spare(&(*index..index + 1)));
        Findings {
            readings,
            extras: spare.map(|(_, take)| (take.file, take.frames.start)).collect(),
        }
    }
}
