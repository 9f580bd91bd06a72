//! The choir and the instruments, loaded once for any number of pieces.

use std::path::PathBuf;
use std::sync::Arc;

use cantoria_accompaniment::{Accompanist, Arrangement, Registration, SoundFont};
use cantoria_dsp::{EngineParam, PreparedVoice, Rendering, Song};
use cantoria_instrument::Param;
use cantoria_score::Score;

use super::options::{Instruments, SoundOptions};
use crate::console::Failure;
use crate::input;

pub struct Performers {
    pub rendering: Rendering,
    pub(super) voice: Option<Arc<PreparedVoice>>,
    /// `None` leaves the instruments out.
    registration: Option<Registration>,
    accompaniment_level_db: f32,
    pub(super) soundfont: Option<(SoundFont, PathBuf)>,
}

/// A score as the performers read it.
pub struct Piece {
    pub song: Song,
    /// `None` if nothing is played.
    pub arrangement: Option<Arrangement>,
    pub pitch_of_a_hz: f64,
}

impl Performers {
    /// `usual` plays the accompaniment if the options do not say.
    pub fn load(options: &SoundOptions, usual: Instruments) -> Result<Self, Failure> {
        let (registration, soundfont) = match options.instruments(usual) {
            Instruments::None => (None, None),
            Instruments::BuiltIn(registration) => (Some(registration), None),
            Instruments::SoundFont(path) => {
                (Some(Registration::Programs), Some((input::load_soundfont(&path)?, path)))
            }
        };
        let rendering = Rendering {
            sample_rate: options.rate,
            seed: options.seed,
            live: options.live,
            settings: options.settings().engine(),
            ..Rendering::default()
        };
        let voice = options.voice.as_deref().map(input::load_voice).transpose()?;
        let accompaniment_level_db = options.settings()[Param::AccompanimentLevel];
        Ok(Self { rendering, voice, registration, accompaniment_level_db, soundfont })
    }

    pub fn piece(&self, score: &Score) -> Piece {
        let song = score.song();
        let arrange = |registration| Arrangement::new(&score.accompaniment(), registration, &song);
        let arrangement = self.registration.map(arrange).filter(|played| !played.is_empty());
        let pitch_of_a_hz = self.rendering.settings[EngineParam::PitchOfA].into();
        Piece { song, arrangement, pitch_of_a_hz }
    }

    /// Whether a particular instrument was asked for, rather than whatever the score has.
    pub fn expects_accompaniment(&self) -> bool {
        self.registration.is_some_and(|registration| registration != Registration::Auto)
    }

    pub(super) fn accompanist(&self) -> Accompanist {
        let rate = self.rendering.sample_rate;
        let mut accompanist = match &self.soundfont {
            Some((soundfont, _)) => Accompanist::with_soundfont(soundfont, rate),
            None => Accompanist::new(rate),
        };
        accompanist.set_level_db(self.accompaniment_level_db);
        accompanist.tune(&self.rendering.settings);
        accompanist
    }
}
