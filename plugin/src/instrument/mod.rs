//! All that runs on the audio thread: the engine, the `players` that act on it, and their dealings
//! with the `window`.

mod automation;
mod players;
mod window;

use cantoria_dsp::{Engine, Output, Param, RateError, Settings};
use cantoria_lyrics::Language;

use crate::events::Event;
use crate::intercom::Earpiece;
use crate::params::CantoriaParams;
use crate::transport::Position;
use players::Players;

/// Time for most clusters of consonants, and for the earliest singer.
const LOOK_AHEAD_SECONDS: f64 = 0.2;
/// From a release until the last singer is silent, look-ahead included.
const RELEASE_SECONDS: f64 = 0.8;

pub struct Instrument {
    engine: Engine,
    players: Players,
    earpiece: Earpiece,
    sample_rate: f64,
    latency_samples: u32,
    tail_samples: u32,
}

impl Instrument {
    pub fn new(sample_rate: f32, params: &CantoriaParams) -> Result<Self, RateError> {
        let (rate, settings, loan) =
            (sample_rate.round() as u32, params.settings(), params.library.lend());
        let mut engine = Engine::new(rate, loan.repertoire.seed)?;
        drop(engine.swap_choir(loan.repertoire.choir().cloned()));
        let players = Players::new(loan);
        let earpiece = params.intercom.connect(rate);
        let mut instrument = Self {
            engine,
            players,
            earpiece,
            sample_rate: rate.into(),
            latency_samples: 0,
            tail_samples: 0,
        };
        instrument.reset(&settings);
        Ok(instrument)
    }

    pub fn latency_samples(&self) -> u32 {
        self.latency_samples
    }

    pub fn tail_samples(&self) -> u32 {
        self.tail_samples
    }

    /// The language that is set, while the words or the score have yet to be read in it.
    pub fn awaited_language(&self) -> Option<Option<Language>> {
        let language = self.players.language;
        (!self.players.loan.repertoire.is_read_in(language)).then_some(language)
    }

    pub fn reset(&mut self, settings: &Settings) {
        self.set(settings);
        self.players.reset(&mut self.engine);
    }

    /// Takes the parameters, when any has changed.
    pub fn set(&mut self, settings: &Settings) {
        let seconds = f64::from(settings[Param::LookAhead]) * LOOK_AHEAD_SECONDS;
        self.latency_samples = (seconds * self.sample_rate).round() as u32;
        let tail_seconds = RELEASE_SECONDS + f64::from(settings[Param::HallSize]);
        self.tail_samples = (tail_seconds * self.sample_rate) as u32;
        let latency = f64::from(self.latency_samples) / self.sample_rate;
        self.players.set(settings, latency, &mut self.engine);
    }

    /// Takes what the host and the window say at the start of a block.
    pub fn begin(&mut self, position: Option<Position>) {
        let (players, engine) = (&mut self.players, &mut self.engine);
        // Counted first, so that no cue is taken before the words that it was given for.
        let cues = self.earpiece.cues.slots();
        players.renew(engine);
        players.follow(position, engine);
        for cue in std::iter::from_fn(|| self.earpiece.cues.pop().ok()).take(cues) {
            players.take_cue(cue, engine);
        }
        players.play_score(engine);
    }

    pub fn take(&mut self, event: Event<'_>) {
        self.players.go_round(&mut self.engine);
        self.players.with_keyboard(&mut self.engine, |keyboard, scene| keyboard.take(event, scene));
    }

    /// Lets the frames go by, if they are silent and nothing is due in them. It says whether it did.
    pub fn rest(&mut self, frames: usize) -> bool {
        let rests = self.players.rest(frames as f64 / self.sample_rate, &self.engine);
        if rests {
            self.engine.render(frames, |_| {}, |_, _| {});
        }
        rests
    }

    pub fn render(&mut self, frames: usize, mut hear: impl FnMut(usize, &Output<'_>)) {
        let hear = |offset: usize, output: &Output<'_>| {
            self.earpiece.hear(output);
            hear(offset, output);
        };
        self.engine.render(frames, |engine| self.players.tick(engine), hear);
    }
}
