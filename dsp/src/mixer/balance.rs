//! Turns the settings into the mixer's gains.

use crate::base::units::db_to_gain;
use crate::{EngineParam, EngineSettings};

/// For each metre of Distance: how much the dry sound falls against the hall, and how much of its
/// treble all loses.
const DISTANCE_DB: f32 = 0.25;
const AIR_DB: f32 = 0.4;

/// The gains of the dry sound and the hall in the mix, and of the sections' own outputs.
#[derive(Clone, Copy, Default)]
pub struct Balance {
    pub dry: f32,
    pub wet: f32,
    pub sections: f32,
    /// Of the high frequencies, in the mix.
    pub treble: f32,
}

impl Balance {
    /// The hall goes from nothing to 6 dB over the dry sound as Reverb goes from 0 to 1, and is
    /// 5 dB under it at 0.4. Their sum keeps its loudness.
    pub fn new(settings: &EngineSettings) -> Self {
        let (reverb, metres) = (settings[EngineParam::Reverb], settings[EngineParam::Distance]);
        let gain = db_to_gain(settings[EngineParam::Gain]);
        let ratio = (reverb + reverb * reverb) * db_to_gain(DISTANCE_DB * metres);
        let dry = gain / (1.0 + ratio * ratio).sqrt();
        Self { dry, wet: ratio * dry, sections: gain, treble: db_to_gain(-AIR_DB * metres) }
    }
}
