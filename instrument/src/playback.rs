//! Sings the loaded score, with the host's transport or by itself.

use std::ops::Range;

use cantoria_dsp::{Conductor, Engine, TimeMap, lead_in_seconds};
use cantoria_score::{BEAT, Tick, Timeline};

use crate::accompaniment::Accompaniment;
use crate::params::{Param, Settings};
use crate::state::LoadedScore;
use crate::transport::Position;

/// The notes are timed afresh when they are this far from the host's beat.
const DRIFT_SECONDS: f64 = 0.0015;
/// Less than this is a host's rounding to whole samples.
const ROUNDING_SECONDS: f64 = 1e-4;

/// The Score Playback parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Host,
    Free,
    Off,
    /// The score is silent, and the host's notes take its words.
    Words,
}

impl Mode {
    pub fn of(settings: &Settings) -> Self {
        match settings.choice(Param::Playback) {
            Some("host") => Self::Host,
            Some("free") => Self::Free,
            Some("words") => Self::Words,
            _ => Self::Off,
        }
    }
}

/// A guess at how the host's beats will fall from now on.
#[derive(Clone, Copy)]
struct TempoEstimate {
    /// This is `None` when the host has the score's tempo, and is expected to keep to its changes.
    seconds_per_beat: Option<f64>,
    /// The host's present lap of the loop, and the engine's time at the score's start on that lap.
    lap: u32,
    origin: f64,
    /// The loop is in the score's beats.
    cycle: Option<(f64, f64)>,
}

struct HostTime<'a>(&'a Timeline, TempoEstimate);

impl HostTime<'_> {
    /// Gives the time from the score's start, within one lap.
    fn elapsed(&self, song_seconds: f64) -> f64 {
        self.1
            .seconds_per_beat
            .map_or(song_seconds, |beat| beat * self.0.beat_at_seconds(song_seconds))
    }

    fn lap_seconds(&self) -> f64 {
        self.repeat().map_or(0.0, |repeat| self.elapsed(repeat.end) - self.elapsed(repeat.start))
    }
}

impl TimeMap for HostTime<'_> {
    fn engine_seconds(&self, lap: u32, song_seconds: f64) -> f64 {
        let laps = f64::from(lap) - f64::from(self.1.lap);
        self.elapsed(song_seconds) + self.1.origin + laps * self.lap_seconds()
    }

    fn song_seconds(&self, engine_seconds: f64) -> (u32, f64) {
        let elapsed = engine_seconds - self.1.origin;
        let laps = self.repeat().map_or(0.0, |repeat| {
            let laps = ((elapsed - self.elapsed(repeat.end)) / self.lap_seconds()).floor() + 1.0;
            laps.max(-f64::from(self.1.lap))
        });
        let elapsed = elapsed - laps * self.lap_seconds();
        let seconds =
            self.1.seconds_per_beat.map_or(elapsed, |beat| self.0.seconds_at_beat(elapsed / beat));
        ((f64::from(self.1.lap) + laps) as u32, seconds)
    }

    fn repeat(&self) -> Option<Range<f64>> {
        self.1.cycle.map(|(start, end)| self.0.seconds_at_beat(start)..self.0.seconds_at_beat(end))
    }
}

struct Run {
    conductor: Conductor,
    estimate: TempoEstimate,
    is_free: bool,
}

pub struct Playback {
    run: Option<Run>,
    pub accompaniment: Accompaniment,
}

/// Gives the time in the score at a position of the host's.
pub fn song_seconds(loaded: &LoadedScore, position: &Position) -> f64 {
    loaded.score.timeline.seconds_at_beat(position.beat - loaded.start_beat)
}

/// Gives the position of a host with no tempo as if it had the score's, at the same time.
pub fn at_own_tempo(loaded: &LoadedScore, position: Position) -> Position {
    let timeline = &loaded.score.timeline;
    let start = loaded.start_beat * timeline.seconds_per_beat(0);
    let beat = timeline.beat_at_seconds(position.seconds - start);
    let tick = ((beat + 1e-3).max(0.0) * BEAT as f64) as Tick;
    let bar = timeline.bar_at(tick);
    Position {
        beat: loaded.start_beat + beat,
        seconds_per_beat: timeline.seconds_per_beat(tick),
        bar_start: loaded.start_beat + bar.start as f64 / BEAT as f64,
        meter: bar.meter,
        cycle: None,
        ..position
    }
}

impl Playback {
    pub fn new(sample_rate: u32) -> Self {
        Self { run: None, accompaniment: Accompaniment::new(sample_rate) }
    }

    /// Follows an engine that has been restarted.
    pub fn reset(&mut self) {
        self.run = None;
        self.accompaniment.reset();
    }

    pub fn is_running(&self) -> bool {
        self.run.is_some()
    }

    pub fn is_free(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.is_free)
    }

    pub fn stop(&mut self, engine: &mut Engine) {
        if self.run.take().is_some() {
            Conductor::stop(engine);
            self.accompaniment.stop();
        }
    }

    /// Gives the time in the score that is being heard, while it plays.
    pub fn seconds(&self, loaded: &LoadedScore, engine: &Engine) -> Option<f64> {
        let time_map = HostTime(&loaded.score.timeline, self.run.as_ref()?.estimate);
        Some(time_map.song_seconds(engine.seconds()).1)
    }

    /// Starts from a time in the score, at its own tempo.
    pub fn play_freely(
        &mut self,
        loaded: &LoadedScore,
        from: f64,
        latency: f64,
        engine: &mut Engine,
    ) {
        self.stop(engine);
        let from = if from > 0.0 { from } else { -lead_in_seconds(&loaded.song, engine) };
        let origin = without_rounding(engine.seconds() + latency - from);
        let estimate = TempoEstimate { seconds_per_beat: None, lap: 0, origin, cycle: None };
        let conductor = Conductor::new(from, false, loaded.audible);
        self.accompaniment.start(from);
        self.run = Some(Run { conductor, estimate, is_free: true });
    }

    /// Starts where the host is, or keeps in step with it.
    pub fn follow(
        &mut self,
        loaded: &LoadedScore,
        position: &Position,
        latency: f64,
        engine: &mut Engine,
    ) {
        let timeline = &loaded.score.timeline;
        let (here, due) = (song_seconds(loaded, position), engine.seconds() + latency);
        let cycle =
            position.cycle.map(|(start, end)| (start - loaded.start_beat, end - loaded.start_beat));
        let estimate = |lap: u32| {
            // The tempo is read just ahead, so that a change of tempo on this very beat counts.
            let beat = position.beat - loaded.start_beat + 1e-3;
            let own =
                (timeline.seconds_at_beat(beat + 1e-3) - timeline.seconds_at_beat(beat)) / 1e-3;
            let differs = (own / position.seconds_per_beat - 1.0).abs() > 1e-3;
            let seconds_per_beat = differs.then_some(position.seconds_per_beat);
            let unplaced = TempoEstimate { seconds_per_beat, lap, origin: 0.0, cycle };
            let origin = without_rounding(due - HostTime(timeline, unplaced).elapsed(here));
            TempoEstimate { origin, ..unplaced }
        };
        match &mut self.run {
            Some(run) if !run.is_free && run.estimate.cycle == cycle => {
                let old = HostTime(timeline, run.estimate);
                if (old.engine_seconds(run.estimate.lap, here) - due).abs() > DRIFT_SECONDS {
                    run.estimate = estimate(run.estimate.lap);
                    Conductor::change_time_map(engine, &old, &HostTime(timeline, run.estimate));
                }
            }
            _ => {
                self.stop(engine);
                let from = if here < ROUNDING_SECONDS {
                    -lead_in_seconds(&loaded.song, engine)
                } else {
                    here
                };
                let conductor = Conductor::new(from, false, loaded.audible);
                self.accompaniment.start(from);
                self.run = Some(Run { conductor, estimate: estimate(0), is_free: false });
            }
        }
    }

    /// Follows the host when it has gone round its loop.
    pub fn wrap(&mut self, loaded: &LoadedScore) {
        if let Some(Run { estimate, .. }) = &mut self.run {
            estimate.origin += HostTime(&loaded.score.timeline, *estimate).lap_seconds();
            estimate.lap += u32::from(estimate.cycle.is_some());
        }
    }

    pub fn tick(&mut self, loaded: Option<&LoadedScore>, engine: &mut Engine) {
        if let Some((run, loaded)) = self.run.as_mut().zip(loaded) {
            let time_map = HostTime(&loaded.score.timeline, run.estimate);
            run.conductor.conduct(&loaded.song, &time_map, engine);
            self.accompaniment.play(loaded, &time_map, engine);
        }
        self.accompaniment.sound(engine);
    }
}

/// An origin of exactly 0 makes a bounce equal the command's, sample for sample.
fn without_rounding(origin: f64) -> f64 {
    if origin.abs() < ROUNDING_SECONDS { 0.0 } else { origin }
}
