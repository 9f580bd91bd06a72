//! Makes changes of parameters wait out the latency, as the notes do.

use std::collections::VecDeque;

use cantoria_dsp::Engine;

use crate::params::{Param, Settings};

/// These act when a note is planned, which is already early by the latency.
const PLANNING: [Param; 5] =
    [Param::ConsonantDuration, Param::Expression, Param::Release, Param::Glide, Param::Portamento];

pub struct Automation {
    /// The latest settings are new if they have changed since the last tick.
    latest: Settings,
    is_new: bool,
    /// Each change has the time at which it is due. The queue never grows.
    coming: VecDeque<(f64, Settings)>,
    heard: Settings,
}

impl Automation {
    pub fn new() -> Self {
        let settings = Settings::default();
        Self {
            latest: settings,
            is_new: false,
            coming: VecDeque::with_capacity(512),
            heard: settings,
        }
    }

    pub fn set(&mut self, settings: &Settings) {
        self.is_new |= self.latest != *settings;
        self.latest = *settings;
    }

    /// Gives the engine the latest settings without delay.
    pub fn catch_up(&mut self, engine: &mut Engine) {
        self.coming.clear();
        (self.heard, self.is_new) = (self.latest, false);
        engine.set(&self.latest.engine());
    }

    pub fn is_settled(&self) -> bool {
        !self.is_new && self.coming.is_empty()
    }

    pub fn tick(&mut self, latency: f64, engine: &mut Engine) {
        if self.is_settled() {
            return;
        }
        let now = engine.seconds();
        if std::mem::take(&mut self.is_new) {
            if self.coming.len() == self.coming.capacity() {
                self.coming.pop_back();
            }
            // Nothing can be out of step in silence, and so a first note gets the settings at once.
            let wait = if engine.is_silent() && self.coming.is_empty() { 0.0 } else { latency };
            self.coming.push_back((now + wait, self.latest));
        }
        while let Some((_, settings)) = self.coming.pop_front_if(|change| change.0 <= now) {
            self.heard = settings;
        }
        let early = |all: Settings, param| all.with(param, self.latest[param]);
        // Whether a note has words is planned, but one sound moves to another as it is heard.
        let has_words = |settings: &Settings| settings.choice(Param::Sing) == Some("words");
        let sing = (has_words(&self.latest) != has_words(&self.heard)).then_some(Param::Sing);
        engine.set(&PLANNING.into_iter().chain(sing).fold(self.heard, early).engine());
    }
}
