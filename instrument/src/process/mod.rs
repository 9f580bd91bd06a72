//! All that runs on the audio thread: the engine, the `dispatcher` that acts on it, the
//! `automation` of its parameters, the `learning` of MIDI controllers, and the commands and meters
//! of an `editor`.

mod automation;
mod dispatcher;
mod editor;
mod learning;

use cantoria_dsp::{Engine, Output, RateError};
use cantoria_lyrics::Language;

use crate::events::Event;
use crate::params::{Param, Settings};
use crate::playback::Mode;
use crate::state::StateStore;
use crate::transport::Position;
use crate::ui::UiCommand;
use dispatcher::Dispatcher;

/// The look-ahead leaves time for most clusters of consonants, and for the earliest singer.
const LOOK_AHEAD_SECONDS: f64 = 0.2;
/// The last singer is silent this long after a release, look-ahead and the longest fade included.
const RELEASE_SECONDS: f64 = 2.0;

/// For each block, a caller gives any new settings to [`Self::set`] and calls [`Self::begin`]. It
/// then calls [`Self::render`] up to each event, and [`Self::take`] with the event. Only
/// [`Self::new`] allocates or locks.
pub struct Instrument {
    engine: Engine,
    dispatcher: Dispatcher,

    sample_rate: f64,
    latency_samples: u32,
}

impl Instrument {
    pub fn new(rate: u32, store: &StateStore, settings: &Settings) -> Result<Self, RateError> {
        let handle = store.connect();
        let mut engine = Engine::new(rate, handle.content.seed)?;
        drop(engine.swap_voice(handle.content.prepared().cloned()));
        let dispatcher = Dispatcher::new(handle, rate);

        let mut instrument =
            Self { engine, dispatcher, sample_rate: rate.into(), latency_samples: 0 };
        instrument.reset(settings);
        Ok(instrument)
    }

    pub fn latency_samples(&self) -> u32 {
        self.latency_samples
    }

    /// Gives how long sound may go on after the last event. A score that plays needs no events, so
    /// with one there is no end. Any thread may ask.
    pub fn tail_seconds(store: &StateStore, settings: &Settings) -> f64 {
        match Mode::of(settings) {
            Mode::Host | Mode::Free if store.has_score() => f64::INFINITY,
            _ => RELEASE_SECONDS + f64::from(settings[Param::HallSize]),
        }
    }

    /// Takes over from an earlier instrument all that a reset would have kept.
    pub fn inherit(&mut self, earlier: &Self) {
        self.dispatcher.keyboard.inherit(&earlier.dispatcher.keyboard);
    }

    /// Gives the language that is set, while the words or the score have yet to be read in it.
    pub fn awaited_language(&self) -> Option<Option<Language>> {
        let language = self.dispatcher.language;
        (!self.dispatcher.handle.content.is_read_in(language)).then_some(language)
    }

    pub fn reset(&mut self, settings: &Settings) {
        self.set(settings);
        self.dispatcher.reset(&mut self.engine);
    }

    /// Takes the parameters as the host holds them, when any has changed.
    pub fn set(&mut self, settings: &Settings) {
        let seconds = f64::from(settings[Param::LookAhead]) * LOOK_AHEAD_SECONDS;
        self.latency_samples = (seconds * self.sample_rate).round() as u32;
        let latency = f64::from(self.latency_samples) / self.sample_rate;
        self.dispatcher.set(settings, latency, &mut self.engine);
    }

    /// Takes what the host and the editor say at the start of a block.
    pub fn begin(
        &mut self,
        position: Option<Position>,
        commands: impl IntoIterator<Item = UiCommand>,
    ) {
        let (dispatcher, engine) = (&mut self.dispatcher, &mut self.engine);

        dispatcher.renew(engine);
        dispatcher.follow(position, engine);
        for command in commands {
            dispatcher.take_command(command, engine);
        }
        dispatcher.play_score(engine);
    }

    /// In place of [`Self::begin`], goes on with the same words, score and voice.
    pub fn carry_on(&mut self, position: Option<Position>) {
        self.dispatcher.follow(position, &mut self.engine);
        self.dispatcher.play_score(&mut self.engine);
    }

    /// If the event is a controller that moves a parameter, this gives the parameter and its new
    /// value. The caller holds the parameters, and so passes the move on to [`Self::set`].
    pub fn take(&mut self, event: Event<'_>) -> Option<(Param, f32)> {
        self.dispatcher.take(event, &mut self.engine)
    }

    /// Lets the frames go by, if they are silent and nothing is due in them. It says whether it
    /// did.
    pub fn rest(&mut self, frames: usize) -> bool {
        let rests = self.dispatcher.can_rest(frames as f64 / self.sample_rate, &self.engine);
        if rests {
            self.engine.render(frames, |_| {}, |_, _| {});
        }
        rests
    }

    pub fn render(&mut self, frames: usize, hear: impl FnMut(usize, &Output<'_>)) {
        self.engine.render(frames, |engine| self.dispatcher.tick(engine), hear);
    }
}
