//! The keyboard and the score, which play the engine in step with the host's transport.

use std::sync::Arc;

use cantoria_dsp::{Beat, Engine, Settings, lead_in_seconds};
use cantoria_lyrics::Language;

use super::automation::Automation;
use crate::events::Address;
use crate::keyboard::{Keyboard, Routing, Scene};
use crate::library::Loan;
use crate::playback::{self, Mode, Playback};
use crate::repertoire::{Piece, Repertoire, language};
use crate::transport::{Motion, Position, Transport};

pub struct Players {
    pub loan: Loan,
    pub keyboard: Keyboard,
    pub playback: Playback,
    /// Where the score will next start by itself, in its own seconds.
    pub play_from: f64,
    transport: Transport,
    automation: Automation,
    pub language: Option<Language>,
    routing: Routing,
    mode: Mode,
    latency: f64,
}

impl Players {
    pub fn new(loan: Loan) -> Self {
        Self {
            loan,
            keyboard: Keyboard::new(),
            playback: Playback::default(),
            play_from: 0.0,
            transport: Transport::default(),
            automation: Automation::new(),
            language: None,
            routing: Routing::Automatic,
            mode: Mode::Off,
            latency: 0.0,
        }
    }

    pub fn set(&mut self, settings: &Settings, latency: f64, engine: &mut Engine) {
        self.automation.set(settings);
        self.language = language(settings);
        (self.routing, self.mode) = (Routing::of(settings), Mode::of(settings));
        if latency != self.latency {
            self.with_keyboard(engine, |keyboard, scene| {
                keyboard.stop(Address::default(), true, scene)
            });
            self.playback.stop(engine);
            self.latency = latency;
            self.automation.catch_up(engine);
        }
    }

    pub fn reset(&mut self, engine: &mut Engine) {
        self.keyboard.reset();
        self.transport = Transport::default();
        self.restart(0.0, engine);
    }

    /// Acts on the engine before each of its ticks.
    pub fn tick(&mut self, engine: &mut Engine) {
        self.automation.tick(self.latency, engine);
        self.go_round(engine);
        self.with_keyboard(engine, Keyboard::tick);
        if let Some(piece) = &self.loan.repertoire.piece {
            self.playback.tick(piece, engine);
        }
    }

    /// Does in place of the coming ticks the little that they would, unless they have more to do.
    pub fn rest(&mut self, seconds: f64, engine: &Engine) -> bool {
        let rests = engine.is_silent()
            && !self.playback.is_running()
            && self.automation.is_settled()
            && self.keyboard.is_settled()
            && !self.transport.has_reached_end(engine.seconds() + seconds);
        if rests && let Some(beat) = self.transport.beat(engine.seconds()) {
            self.keyboard.pass(&self.loan.repertoire.ledger, beat);
        }
        rests
    }

    pub fn with_keyboard(
        &mut self,
        engine: &mut Engine,
        act: impl FnOnce(&mut Keyboard, &mut Scene<'_>),
    ) {
        let beat = self.transport.beat(engine.seconds());
        self.with_keyboard_at(beat, engine, act);
    }

    fn with_keyboard_at(
        &mut self,
        beat: Option<f64>,
        engine: &mut Engine,
        act: impl FnOnce(&mut Keyboard, &mut Scene<'_>),
    ) {
        let Repertoire { texts, ledger, .. } = &*self.loan.repertoire;
        let Self { language, routing, latency, .. } = *self;
        let in_bar =
            self.transport.position(engine.seconds()).map_or(Beat::UNKNOWN, |at| at.in_bar());
        let verses = texts.verses(language);
        act(
            &mut self.keyboard,
            &mut Scene { engine, verses, ledger, language, routing, latency, beat, in_bar },
        );
    }

    /// Silences the engine and sets its clock.
    fn restart(&mut self, seconds: f64, engine: &mut Engine) {
        let was = engine.seconds();
        engine.restart(seconds, self.loan.repertoire.seed);
        self.keyboard.rebase(engine.seconds() - was);
        self.transport.rebase(was, engine.seconds());
        self.playback = Playback::default();
        self.automation.catch_up(engine);
    }

    /// Takes up new words, a new score or a new voice.
    pub fn renew(&mut self, engine: &mut Engine) {
        let (mut new_words, mut new_score, mut new_seed) = (false, false, false);
        let mut reached = None;
        self.loan.renew(|old, new| {
            // The same piece with a part muted or recast goes on from where it was.
            let same = old
                .piece
                .as_ref()
                .zip(new.piece.as_ref())
                .filter(|(old, new)| old.seconds == new.seconds);
            reached = same
                .filter(|_| self.playback.is_free())
                .and_then(|(old, _)| self.playback.seconds(old, engine));
            new_words =
                !Arc::ptr_eq(&old.texts, &new.texts) || !Arc::ptr_eq(&old.ledger, &new.ledger);
            new_score = old.piece.as_deref().map(Piece::identity)
                != new.piece.as_deref().map(Piece::identity);
            new_seed = old.seed != new.seed;
            if old.choir().map(Arc::as_ptr) != new.choir().map(Arc::as_ptr) {
                // This frees nothing: `old` holds it too, and goes back to the library.
                drop(engine.swap_choir(new.choir().cloned()));
            }
        });
        if new_words {
            self.with_keyboard(engine, |keyboard, scene| keyboard.rewind(scene));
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
        self.go_round(engine);
        let left = self.transport.beat(engine.seconds());
        let Some(motion) = self.transport.report(position, engine.seconds()) else { return };
        self.moved(motion, left, engine);
        // With the engine's clock on the song's, the same passage always gets the same randomness.
        if let (Motion::Start | Motion::Jump, Some(position)) = (motion, position)
            && self.is_at_rest(engine)
        {
            let piece = self.loan.repertoire.piece.as_ref();
            let seconds =
                piece.map_or(position.seconds, |piece| playback::song_seconds(piece, &position));
            self.restart(seconds - self.latency, engine);
        }
    }

    pub fn go_round(&mut self, engine: &mut Engine) {
        let left = self.transport.beat(engine.seconds());
        if self.transport.wrap(engine.seconds()) {
            self.moved(Motion::Wrap, left, engine);
        }
    }

    /// The transport has not run straight on from the beat `left`.
    fn moved(&mut self, motion: Motion, left: Option<f64>, engine: &mut Engine) {
        let position = self.transport.position(engine.seconds());
        let to = position.map(|position| match (motion, position.cycle) {
            // It may be noticed a moment late, and no note of the loop has been played yet.
            (Motion::Wrap, Some((start, _))) => position.beat.min(start),
            _ => position.beat,
        });
        self.with_keyboard_at(left, engine, |keyboard, scene| keyboard.relocate(scene, to));
        match (&self.loan.repertoire.piece, motion) {
            _ if self.playback.is_free() => {}
            (Some(piece), Motion::Wrap) => self.playback.wrap(piece),
            _ => self.playback.stop(engine),
        }
    }

    pub fn play_score(&mut self, engine: &mut Engine) {
        let starts_freely = self.mode == Mode::Free && !self.playback.is_free();
        if starts_freely
            && self.is_at_rest(engine)
            && let Some(piece) = &self.loan.repertoire.piece
        {
            self.automation.catch_up(engine);
            self.restart(-lead_in_seconds(&piece.song, engine) - self.latency, engine);
        }
        match (&self.loan.repertoire.piece, self.mode, self.transport.position(engine.seconds())) {
            (Some(piece), Mode::Free, _) if starts_freely => {
                let from = std::mem::take(&mut self.play_from);
                self.playback.play_freely(piece, from, self.latency, engine)
            }
            (Some(_), Mode::Free, _) => {}
            (Some(piece), Mode::Host, Some(position)) => {
                self.playback.follow(piece, &position, self.latency, engine)
            }
            _ => self.playback.stop(engine),
        }
    }
}
