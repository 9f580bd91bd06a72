//! Plays the loaded score's instruments, as the Accompaniment parameters say.

use cantoria_accompaniment::{Accompanist, Registration};
use cantoria_dsp::{Engine, TimeMap};

use crate::params::{Param, Settings};
use crate::state::LoadedScore;

pub struct Accompaniment {
    accompanist: Accompanist,
    /// `None` while it is off.
    registration: Option<Registration>,
    /// The time in the score at which the playback began.
    from: f64,
}

impl Accompaniment {
    pub fn new(sample_rate: u32) -> Self {
        Self { accompanist: Accompanist::new(sample_rate), registration: None, from: 0.0 }
    }

    pub fn set(&mut self, settings: &Settings) {
        self.accompanist.set_level_db(settings[Param::AccompanimentLevel]);
        self.accompanist.tune(&settings.engine());
        if self.registration != settings.registration() {
            self.registration = settings.registration();
            self.accompanist.stop();
        }
    }

    pub fn start(&mut self, from: f64) {
        self.from = from;
        if self.registration.is_some() {
            self.accompanist.start(0, from);
        }
    }

    pub fn stop(&mut self) {
        self.accompanist.stop();
    }

    /// Falls silent at once.
    pub fn reset(&mut self) {
        self.accompanist.reset();
    }

    /// Moves the keys for the coming tick.
    pub fn play(&mut self, loaded: &LoadedScore, time_map: &impl TimeMap, engine: &Engine) {
        let Some(arrangement) = self.registration.and_then(|each| loaded.arrangement(each)) else {
            return;
        };
        // An instrument that is chosen in the middle of the piece joins in where the piece is.
        if !self.accompanist.is_started() {
            let (lap, now) = time_map.song_seconds(engine.seconds());
            self.accompanist.start(lap, if lap == 0 { now.max(self.from) } else { now });
        }
        self.accompanist.play(arrangement, time_map, engine.seconds(), engine.tick_frames());
    }

    /// Adds the coming tick's sound to the engine's. Notes go on dying away after a stop.
    pub fn sound(&mut self, engine: &mut Engine) {
        self.accompanist.accompany(engine);
    }
}
