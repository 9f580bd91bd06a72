//! What all parts share while they are rendered.

use std::sync::Arc;

use fearless_simd::Level;

use crate::base::clock::Clock;
use crate::base::units::smoothing;
use crate::consonants::Bank;
use crate::model::{Cepstra, Network};
use crate::music::Chord;
use crate::voice::{Timbre, VOICE_TYPES};
use crate::{EngineParam, EngineSettings, PreparedVoice, Section};

/// The time constant with which parameters follow their settings.
const SMOOTHING_SECONDS: f64 = 0.02;
/// The Jitter at which singers are as uneven as real ones.
const NATURAL_JITTER: f32 = 55.0;
/// The Expression at which notes have all their swell, scoop and breath.
const NATURAL_EXPRESSION: f32 = 35.0;

/// What all parts share during one tick.
pub(crate) struct RenderContext {
    pub clock: Clock,
    pub simd: Level,
    pub timbres: [Timbre; VOICE_TYPES.len()],
    pub bank: Arc<Bank>,
    pub network: &'static Network,
    pub clarity: &'static Network,
    pub cepstra: Cepstra,
    /// A recorded voice, in place of the built-in ones.
    pub prepared: Option<Arc<PreparedVoice>>,
    /// The share of the way to its target that a control moves in a tick.
    pub smoothing: f32,
    pub settings: EngineSettings,
    /// What the parts are tuned to. It is empty in equal temperament.
    pub chord: Chord,
}

impl RenderContext {
    pub fn new(clock: Clock) -> Self {
        Self {
            clock,
            simd: Level::new(),
            timbres: Timbre::built_in(),
            bank: Bank::shared(clock.rate_hz),
            network: Network::singers(),
            clarity: Network::clarity(),
            cepstra: Cepstra::new(clock.singer_rate_hz() as f32),
            prepared: None,
            smoothing: smoothing(clock.tick_seconds(), SMOOTHING_SECONDS),
            settings: EngineSettings::default(),
            chord: Chord::default(),
        }
    }

    pub fn timbre(&self, section: Section) -> &Timbre {
        let timbres = self.prepared.as_ref().map_or(&self.timbres, |prepared| &prepared.timbres);
        &timbres[self.settings[section.voice_param()] as usize]
    }

    /// Whether the timbres are a recorded speaker's.
    pub fn has_speaker(&self) -> bool {
        self.prepared.as_ref().is_some_and(|prepared| prepared.has_speaker)
    }

    pub fn is_just(&self) -> bool {
        self.settings.choice(EngineParam::Tuning) == Some("just")
    }

    /// Consonant Duration, where 1 is normal.
    pub fn stretch(&self) -> f64 {
        f64::from(self.settings[EngineParam::ConsonantDuration]) / 100.0
    }

    /// From 0 for notes as even as a machine's to 1 for a person's.
    pub fn life(&self) -> f32 {
        self.roughness() * (self.settings[EngineParam::Expression] / NATURAL_EXPRESSION).min(1.0)
    }

    pub fn roughness(&self) -> f32 {
        (self.settings[EngineParam::Jitter] / NATURAL_JITTER).min(1.0)
    }

    pub fn is_heard(&self, section: Section) -> bool {
        let is_solo = |section: Section| self.settings[section.solo_param()] > 0.0;
        self.settings[section.mute_param()] == 0.0
            && (is_solo(section) || !Section::ALL.into_iter().any(is_solo))
    }
}
