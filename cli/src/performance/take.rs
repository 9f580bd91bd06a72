//! One performance from start to end, shared between the cores.

use cantoria_dsp::{DryLines, Performance, Rendering};
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use super::accompaniment::Accompaniment;
use super::mix::{Mix, Mixing, Stretch};
use super::performers::{Performers, Piece};
use crate::console::Failure;
use crate::output::Sink;

/// With more groups of parts than threads, one that finishes early finds other work.
const GROUPS_PER_THREAD: usize = 2;

/// Runs work that makes takes. Where the system grants no more threads, this one does it all.
pub fn on_all_cores<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let alone = |_| ThreadPoolBuilder::new().num_threads(1).use_current_thread().build();
    let threads = ThreadPoolBuilder::new().build().or_else(alone);
    threads.expect("no thread has to be started").install(work)
}

/// Two takes of the same piece by the same performers have the same samples.
pub struct Take<'a> {
    /// Each sings only its own share of the parts.
    groups: Vec<Performance<'a>>,
    accompaniment: Option<Accompaniment<'a>>,
    rate_hz: f64,
}

impl<'a> Take<'a> {
    pub fn new(piece: &'a Piece, performers: &'a Performers) -> Result<Self, Failure> {
        let lines = piece.song.lines.len().max(1);
        let count = lines.min(GROUPS_PER_THREAD * rayon::current_num_threads());
        let played_seconds = piece.arrangement.as_ref().map_or(0.0, |played| played.seconds());
        let group = |first: usize| {
            let audible = (first..lines).step_by(count).fold(0, |bits, line| bits | 1 << line);
            let rendering = Rendering { audible, ..performers.rendering };
            let performance = Performance::new(&piece.song, &rendering)
                .map_err(|error| Failure::Call(error.to_string()))?;
            Ok(performance.with_voice(performers.voice.clone()).lasting_until(played_seconds))
        };
        let groups: Vec<_> = (0..count).into_par_iter().map(group).collect::<Result<_, _>>()?;
        let accompaniment = (piece.arrangement.as_ref())
            .map(|arrangement| Accompaniment::new(arrangement, performers, &groups[0]));
        Ok(Self { groups, accompaniment, rate_hz: performers.rendering.sample_rate.into() })
    }

    pub fn lead_in_seconds(&self) -> f64 {
        self.groups[0].lead_in_seconds()
    }

    /// The length of a mix, with its count-in.
    pub fn frames(&self, mix: &Mix) -> u64 {
        self.groups[0].frames() + mix.delay_frames(&self.groups[0], self.rate_hz)
    }

    /// Gives each mix to the sink in the same place, and `on_progress` the share that is done.
    /// The result is a warning, if there is one.
    pub fn perform(
        mut self,
        mixes: &[Mix],
        sinks: &mut [impl Sink],
        on_progress: impl Fn(f64),
    ) -> Result<Option<String>, Failure> {
        let mut mixings: Vec<_> =
            mixes.iter().map(|mix| Mixing::new(mix, &self.groups[0], self.rate_hz)).collect();
        let blank = || Stretch {
            groups_sung: self.groups.iter().map(|_| DryLines::default()).collect(),
            played: Default::default(),
        };
        let (mut last, mut next) = (blank(), blank());
        let (frames, mut done) = (self.groups[0].frames(), 0);
        loop {
            let (mixed, made) = rayon::join(
                || {
                    let outputs = mixings.par_iter_mut().zip(&mut *sinks);
                    outputs.try_for_each(|(mixing, sink)| mixing.append(&last, sink))
                },
                || self.record(&mut next),
            );
            mixed.and(made)?;
            done += last.frames();
            on_progress(done as f64 / frames as f64);
            if next.frames() == 0 {
                return Ok(self.accompaniment.and_then(|played| played.warning()));
            }
            std::mem::swap(&mut last, &mut next);
        }
    }

    fn record(&mut self, stretch: &mut Stretch) -> Result<(), Failure> {
        let groups = self.groups.par_iter_mut().zip(&mut stretch.groups_sung);
        groups.for_each(|(group, lines_sung)| group.record(lines_sung));
        match &mut self.accompaniment {
            Some(accompaniment) => accompaniment.play(stretch.frames(), &mut stretch.played),
            None => Ok(()),
        }
    }
}
