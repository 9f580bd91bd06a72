//! All that runs on the audio thread: the engine, and the keyboard and the score that play it.

mod window;

use std::collections::VecDeque;
use std::sync::Arc;

use cantoria_dsp::{Beat, Engine, Output, Param, RateError, Settings, lead_in_seconds};

use crate::events::{Address, Event};
use crate::intercom::Earpiece;
use crate::keyboard::{Keyboard, Routing, Scene};
use crate::library::Loan;
use crate::params::CantoriaParams;
use crate::playback::{self, Playback};
use crate::repertoire::{Piece, Repertoire, language};
use crate::state::section;
use crate::transport::{Motion, Position, Transport};

/// Time for most clusters of consonants, and for the earliest singer.
const LOOK_AHEAD_SECONDS: f64 = 0.2;

pub struct Instrument {
    engine: Engine,
    players: Players,
    earpiece: Earpiece,
    sample_rate: f64,
}

/// What acts on the engine before each of its ticks.
struct Players {
    loan: Loan,
    keyboard: Keyboard,
    playback: Playback,
    /// Where the score will next start by itself, in its own seconds.
    play_from: f64,
    transport: Transport,
    settings: Settings,
    latency: f64,
    /// Automation waits out the latency, as the notes do. It never grows.
    coming: VecDeque<(f64, Settings)>,
    heard: Settings,
}

impl Instrument {
    pub fn new(sample_rate: f32, params: &CantoriaParams) -> Result<Self, RateError> {
        let (rate, settings, loan) =
            (sample_rate.round() as u32, params.settings(), params.library.lend());
        let mut engine = Engine::new(rate, loan.repertoire.seed)?;
        drop(engine.swap_choir(loan.repertoire.choir().cloned()));
        let players = Players {
            loan,
            keyboard: Keyboard::new(),
            playback: Playback::default(),
            play_from: 0.0,
            transport: Transport::default(),
            settings,
            latency: 0.0,
            coming: VecDeque::with_capacity(512),
            heard: settings,
        };
        let earpiece = params.intercom.connect(rate);
        let mut instrument = Self { engine, players, earpiece, sample_rate: rate.into() };
        instrument.reset(settings);
        Ok(instrument)
    }

    pub fn latency_samples(&self) -> u32 {
        (f64::from(self.players.settings[Param::LookAhead]) * LOOK_AHEAD_SECONDS * self.sample_rate)
            .round() as u32
    }

    /// Whether the loaded score was read in another language than the one now set.
    pub fn score_is_stale(&self) -> bool {
        let piece = self.players.loan.repertoire.piece.as_ref();
        piece.is_some_and(|piece| piece.language != language(&self.players.settings))
    }

    pub fn reset(&mut self, settings: Settings) {
        self.players.settings = settings;
        self.players.latency = f64::from(self.latency_samples()) / self.sample_rate;
        self.players.keyboard.reset();
        self.players.transport = Transport::default();
        self.players.restart(0.0, &mut self.engine);
    }

    /// Takes what the host says at the start of a block.
    pub fn begin(&mut self, settings: Settings, position: Option<Position>) {
        self.players.settings = settings;
        let latency = f64::from(self.latency_samples()) / self.sample_rate;
        let (players, engine) = (&mut self.players, &mut self.engine);
        if latency != players.latency {
            players.with_keyboard(engine, |keyboard, scene| {
                keyboard.stop(Address::default(), true, scene)
            });
            players.playback.stop(engine);
            players.latency = latency;
            players.coming.clear();
            players.heard = settings;
        }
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

    pub fn render(&mut self, frames: usize, mut hear: impl FnMut(usize, &Output<'_>)) {
        let hear = |offset: usize, output: &Output<'_>| {
            self.earpiece.hear(output);
            hear(offset, output);
        };
        self.engine.render(frames, |engine| self.players.tick(engine), hear);
    }
}

impl Players {
    fn tick(&mut self, engine: &mut Engine) {
        self.automate(engine);
        self.go_round(engine);
        self.with_keyboard(engine, Keyboard::tick);
        if let Some(piece) = &self.loan.repertoire.piece {
            self.playback.tick(piece, engine);
        }
    }

    fn with_keyboard(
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
        let language = language(&self.settings);
        let routing = match self.settings.choice(Param::Routing) {
            Some("channels") => Routing::Channels,
            choice => choice.and_then(section).map_or(Routing::Automatic, Routing::Fixed),
        };
        let in_bar =
            self.transport.position(engine.seconds()).map_or(Beat::UNKNOWN, |at| at.in_bar());
        let (verses, latency) = (texts.verses(language), self.latency);
        act(
            &mut self.keyboard,
            &mut Scene { engine, verses, ledger, language, routing, latency, beat, in_bar },
        );
    }

    fn automate(&mut self, engine: &mut Engine) {
        let now = engine.seconds();
        if self.settings != self.coming.back().map_or(self.heard, |last| last.1) {
            if self.coming.len() == self.coming.capacity() {
                self.coming.pop_back();
            }
            // Nothing can be out of step in silence, and so a first note gets the settings at once.
            let wait =
                if engine.is_silent() && self.coming.is_empty() { 0.0 } else { self.latency };
            self.coming.push_back((now + wait, self.settings));
        }
        while let Some((_, settings)) = self.coming.pop_front_if(|change| change.0 <= now) {
            self.heard = settings;
        }
        // These act when a note is planned, which is already early by the latency.
        let planning = [Param::ConsonantDuration, Param::Sing, Param::Expression];
        engine.set(
            &planning
                .into_iter()
                .fold(self.heard, |all, param| all.with(param, self.settings[param])),
        );
    }

    /// Silences the engine and sets its clock.
    fn restart(&mut self, seconds: f64, engine: &mut Engine) {
        let was = engine.seconds();
        engine.restart(seconds, self.loan.repertoire.seed);
        self.keyboard.rebase(engine.seconds() - was);
        self.transport.rebase(was, engine.seconds());
        self.playback = Playback::default();
        self.coming.clear();
        self.heard = self.settings;
        engine.set(&self.settings);
    }

    /// Takes up new words, a new score or a new voice.
    fn renew(&mut self, engine: &mut Engine) {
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

    fn follow(&mut self, position: Option<Position>, engine: &mut Engine) {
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

    fn go_round(&mut self, engine: &mut Engine) {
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

    fn play_score(&mut self, engine: &mut Engine) {
        let mode = self.settings.choice(Param::Playback);
        let starts_freely = mode == Some("free") && !self.playback.is_free();
        if starts_freely
            && self.is_at_rest(engine)
            && let Some(piece) = &self.loan.repertoire.piece
        {
            engine.set(&self.settings);
            self.restart(-lead_in_seconds(&piece.song, engine) - self.latency, engine);
        }
        match (&self.loan.repertoire.piece, mode, self.transport.position(engine.seconds())) {
            (Some(piece), Some("free"), _) if starts_freely => {
                let from = std::mem::take(&mut self.play_from);
                self.playback.play_freely(piece, from, self.latency, engine)
            }
            (Some(_), Some("free"), _) => {}
            (Some(piece), Some("host"), Some(position)) => {
                self.playback.follow(piece, &position, self.latency, engine)
            }
            _ => self.playback.stop(engine),
        }
    }
}
