//! Runs the keyboard and the score's playback on the engine, in step with the host's transport.

use std::sync::Arc;

use cantoria_dsp::{Beat, Engine, lead_in_seconds};
use cantoria_lyrics::Language;

use super::automation::Automation;
use super::learning::Learning;
use crate::events::Address;
use crate::keyboard::{Keyboard, KeyboardContext, Routing};
use crate::params::{Param, Settings};
use crate::playback::{self, Mode, Playback};
use crate::state::{AudioHandle, LoadedContent, LoadedScore};
use crate::transport::{Position, Transport, TransportChange};
use crate::words::ScoreWords;

pub struct Dispatcher {
    pub handle: AudioHandle,
    pub keyboard: Keyboard,
    pub playback: Playback,
    /// Where the score will next start by itself, in its own seconds.
    pub play_from: f64,
    transport: Transport,
    automation: Automation,
    /// These are the parameters as the host holds them, without the choices saved by name.
    host: Settings,
    pub language: Option<Language>,
    pub routing: Routing,
    pub learning: Learning,
    mode: Mode,
    sings_words: bool,
    latency: f64,
}

impl Dispatcher {
    pub fn new(handle: AudioHandle, sample_rate: u32) -> Self {
        Self {
            handle,
            keyboard: Keyboard::new(),
            playback: Playback::new(sample_rate),
            play_from: 0.0,
            transport: Transport::default(),
            automation: Automation::new(),
            host: Settings::default(),
            language: None,
            routing: Routing::Automatic,
            learning: Learning::Off,
            mode: Mode::Off,
            sings_words: true,
            latency: 0.0,
        }
    }

    fn apply_settings(&mut self) {
        let settings = &self.handle.content.choices.apply(&self.host);
        self.automation.set(settings);
        self.playback.accompaniment.set(settings);
        self.keyboard.set(settings);
        self.language = settings.language();
        (self.routing, self.mode) = (Routing::of(settings), Mode::of(settings));
        self.sings_words = settings.choice(Param::Sing) == Some("words");
    }

    pub fn set(&mut self, host: &Settings, latency: f64, engine: &mut Engine) {
        self.host = *host;
        self.apply_settings();
        self.with_keyboard(engine, |keyboard, cx| keyboard.set_line(host[Param::Line] as u8, cx));
        if latency != self.latency {
            self.with_keyboard(engine, |keyboard, cx| keyboard.stop(Address::default(), true, cx));
            self.playback.stop(engine);
            self.latency = latency;
            self.automation.catch_up(engine);
        }
    }

    pub fn reset(&mut self, engine: &mut Engine) {
        self.with_keyboard(engine, |keyboard, cx| keyboard.reset(cx));
        self.transport = Transport::default();
        self.restart(0.0, engine);
    }

    /// Acts on the engine before each of its ticks.
    pub fn tick(&mut self, engine: &mut Engine) {
        self.automation.tick(self.latency, engine);
        self.wrap_loop(engine);
        self.with_keyboard(engine, Keyboard::tick);
        self.playback.tick(self.handle.content.score.as_deref(), engine);
    }

    /// Says whether the coming ticks would have nothing to do.
    pub fn can_rest(&self, seconds: f64, engine: &Engine) -> bool {
        engine.is_silent()
            && !self.playback.is_running()
            && self.automation.is_settled()
            && self.keyboard.is_settled()
            && !self.transport.has_reached_end(engine.seconds() + seconds)
    }

    /// Gives the host's position, while it plays.
    pub fn position(&self, engine: &Engine) -> Option<Position> {
        self.transport.position(engine.seconds())
    }

    pub fn with_keyboard(
        &mut self,
        engine: &mut Engine,
        act: impl FnOnce(&mut Keyboard, &mut KeyboardContext<'_>),
    ) {
        self.with_keyboard_at(self.transport.beat(engine.seconds()), engine, act);
    }

    fn with_keyboard_at(
        &mut self,
        beat: Option<f64>,
        engine: &mut Engine,
        act: impl FnOnce(&mut Keyboard, &mut KeyboardContext<'_>),
    ) {
        let LoadedContent { words, marks, pedals, style_keys, score, wanted_parts, .. } =
            &*self.handle.content;
        let Self { language, routing, latency, sings_words, .. } = *self;
        let position = self.transport.position(engine.seconds());
        let score =
            score.as_deref().zip(position.zip(beat)).map(|(loaded, (position, beat))| ScoreWords {
                score: &loaded.score,
                wanted: *wanted_parts,
                beat: beat - loaded.start_beat,
                seconds_per_beat: position.seconds_per_beat,
                is_only_words: self.mode == Mode::Words,
            });
        let mut cx = KeyboardContext {
            now: engine.seconds(),
            engine,
            syllables: words.syllables(language),
            marks,
            score,
            pedals,
            style_keys: *style_keys,
            language,
            routing,
            sings_words,
            latency,
            beat,
            in_bar: position.map_or(Beat::UNKNOWN, |at| at.in_bar()),
        };
        act(&mut self.keyboard, &mut cx);
    }

    /// Silences the engine and sets its clock.
    fn restart(&mut self, seconds: f64, engine: &mut Engine) {
        let was = engine.seconds();
        engine.restart(seconds, self.handle.content.seed);
        self.keyboard.rebase(engine.seconds() - was);
        self.transport.rebase(was, engine.seconds());
        self.playback.reset();
        self.automation.catch_up(engine);
    }

    /// Takes up new words, a new score, a new voice or new named choices.
    pub fn renew(&mut self, engine: &mut Engine) {
        let (mut new_words, mut new_score, mut new_seed) = (false, false, false);
        let (mut new_choices, mut reached) = (false, None);
        self.handle.renew(|old, new| {
            // The same score with a part muted or moved to another section goes on
            // from where it was.
            let same = old
                .score
                .as_ref()
                .zip(new.score.as_ref())
                .filter(|(old, new)| old.seconds == new.seconds);
            reached = same
                .filter(|_| self.playback.is_free())
                .and_then(|(old, _)| self.playback.seconds(old, engine));
            new_words =
                !Arc::ptr_eq(&old.words, &new.words) || !Arc::ptr_eq(&old.marks, &new.marks);
            new_score = old.score.as_deref().map(LoadedScore::identity)
                != new.score.as_deref().map(LoadedScore::identity);
            new_seed = old.seed != new.seed;
            new_choices = old.choices != new.choices;
            if old.prepared().map(Arc::as_ptr) != new.prepared().map(Arc::as_ptr) {
                // This frees nothing: `old` holds it too, and goes back to the store.
                drop(engine.swap_voice(new.prepared().cloned()));
            }
        });
        if new_choices {
            self.apply_settings();
        }
        if new_words {
            self.with_keyboard(engine, |keyboard, cx| keyboard.rewind(cx, cx.beat));
        }
        if new_score {
            self.play_from = reached.unwrap_or(0.0);
            self.playback.stop(engine);
        }
        if new_seed && self.is_at_rest(engine) {
            self.restart(engine.seconds(), engine);
        }
    }

    fn is_at_rest(&self, engine: &Engine) -> bool {
        engine.is_silent() && !self.keyboard.is_waiting() && !self.playback.is_free()
    }

    pub fn follow(&mut self, position: Option<Position>, engine: &mut Engine) {
        let position = position.map(|position| match &self.handle.content.score {
            Some(loaded) if !position.has_tempo => playback::at_own_tempo(loaded, position),
            _ => position,
        });
        self.wrap_loop(engine);
        let left = self.transport.beat(engine.seconds());
        let Some(change) = self.transport.report(position, engine.seconds()) else { return };
        self.moved(change, left, engine);
        // With the engine's clock on the song's, the same passage always gets the same randomness.
        if let (TransportChange::Start | TransportChange::Jump, Some(position)) = (change, position)
            && self.is_at_rest(engine)
        {
            let loaded = self.handle.content.score.as_ref();
            let seconds =
                loaded.map_or(position.seconds, |loaded| playback::song_seconds(loaded, &position));
            self.restart(seconds - self.latency, engine);
        }
    }

    pub fn wrap_loop(&mut self, engine: &mut Engine) {
        let left = self.transport.beat(engine.seconds());
        if self.transport.wrap(engine.seconds()) {
            self.moved(TransportChange::Wrap, left, engine);
        }
    }

    /// Follows a transport that has not run straight on from the beat `left`.
    fn moved(&mut self, change: TransportChange, left: Option<f64>, engine: &mut Engine) {
        let position = self.transport.position(engine.seconds());
        let to = position.map(|position| match (change, position.cycle) {
            // A wrap may be noticed a moment late, and no note of the loop has been played yet.
            (TransportChange::Wrap, Some((start, _))) => position.beat.min(start),
            _ => position.beat,
        });
        self.with_keyboard_at(left, engine, |keyboard, cx| keyboard.relocate(cx, to));
        match (&self.handle.content.score, change) {
            _ if self.playback.is_free() => {}
            (Some(loaded), TransportChange::Wrap) => self.playback.wrap(loaded),
            _ => self.playback.stop(engine),
        }
    }

    pub fn play_score(&mut self, engine: &mut Engine) {
        let starts_freely = self.mode == Mode::Free && !self.playback.is_free();
        if starts_freely
            && self.is_at_rest(engine)
            && let Some(loaded) = &self.handle.content.score
        {
            self.automation.catch_up(engine);
            self.restart(-lead_in_seconds(&loaded.song, engine) - self.latency, engine);
        }
        match (&self.handle.content.score, self.mode, self.transport.position(engine.seconds())) {
            (Some(loaded), Mode::Free, _) if starts_freely => {
                let from = std::mem::take(&mut self.play_from);
                self.playback.play_freely(loaded, from, self.latency, engine)
            }
            (Some(_), Mode::Free, _) => {}
            (Some(loaded), Mode::Host, Some(position)) => {
                self.playback.follow(loaded, &position, self.latency, engine)
            }
            _ => self.playback.stop(engine),
        }
    }
}
