//! How a part sounds apart from its notes: all that the parameters and a player ask of it,
//! followed smoothly.

use super::{Modulation, RenderContext};
use crate::base::units::{approach, db_to_gain};
use crate::{EngineParam, Section};

/// The RMS of a part's vowel at velocity 90, which leaves four parts room for fortissimo.
const PART_GAIN: f32 = 0.065;
/// For each decibel of effort: how many octaves the tilt rises, and how many decibels the breath
/// falls against the voice.
const EFFORT_OCTAVES: f32 = 0.11;
const EFFORT_BREATH_DB: f32 = 0.55;
/// The pressing's octaves for each of the tilt's. A high voice has its first formant above the
/// tilt's corner, and would hardly change by the tilt alone.
const PRESSING_OCTAVES: f32 = 0.7;
/// Effort beyond this range changes only the level.
const EFFORT_DB: (f32, f32) = (-18.0, 7.0);
/// Below this key a voice darkens, by so many octaves of tilt a semitone, or its pulses would buzz.
const LOW_KEY: f32 = 47.0;
const LOW_OCTAVES: f32 = 0.05;

macro_rules! part_controls {
    ($($(#[$doc:meta])* $field:ident,)*) => {
        #[derive(Clone, Copy, Debug, Default)]
        pub(crate) struct PartControls { $($(#[$doc])* pub $field: f32,)* }

        impl PartControls {
            /// Goes `share` of the way to `target`; a bend goes faster.
            pub fn approach(&mut self, target: &Self, share: f32) {
                let bend = approach(self.bend, target.bend, (3.0 * share).min(1.0));
                *self = Self { $($field: approach(self.$field, target.$field, share),)* };
                self.bend = bend;
            }
        }
    };
}

part_controls! {
    tract_scale,
    /// From 0 at the left of the stage to 1 at the right.
    place,
    /// How far the singers stand apart, where 1 is normal.
    width,
    gain,
    consonant_gain,
    /// The bend is in semitones.
    bend,
    vibrato_cents,
    /// The Jitter parameter, from 0 to 1.
    jitter,
    /// Scales the unevenness of level and of glottal cycles; 1 is natural.
    roughness,
    /// As [`RenderContext::life`].
    life,
    /// The Expression parameter, from 0 to 1.
    expression,
    tilt_khz,
    /// How hard the glottis closes, where 1 is mezzo-forte.
    pressing,
    /// Breath in a vowel, in percent of its level.
    breathiness,
    /// The air above the harmonics, where 1 is that of the recorded singers.
    air,
}

impl PartControls {
    /// The gains of a vowel's air, left and right.
    pub fn air_gains(&self) -> [f32; 2] {
        let place = self.place.clamp(0.0, 1.0);
        [1.0 - place, place].map(|share| share.sqrt() * self.gain * self.air)
    }

    /// The controls for a note of this key, sung at this level.
    pub fn wanted(
        context: &RenderContext,
        section: Section,
        modulation: &Modulation,
        key: f32,
        note_db: f32,
    ) -> Self {
        let (settings, timbre) = (&context.settings, context.timbre(section));
        let width = settings[EngineParam::Width] / 100.0;
        let home = 0.5 + width * 0.2 * (f32::from(section as u8) - 1.5);
        let level_db = modulation.swell_db + modulation.volume_db + settings[section.level_param()];
        let effort_db = (note_db + modulation.swell_db).clamp(EFFORT_DB.0, EFFORT_DB.1);
        let octaves = EFFORT_OCTAVES * effort_db
            + modulation.brightness
            + settings[EngineParam::Brightness] / 100.0;
        let low_octaves = LOW_OCTAVES * (LOW_KEY - key).clamp(0.0, 16.0);
        Self {
            tract_scale: timbre.tract_scale,
            place: home
                + modulation.pan * if modulation.pan < 0.0 { home - 0.1 } else { 0.9 - home },
            width,
            gain: PART_GAIN * db_to_gain(level_db) * f32::from(context.is_heard(section)),
            consonant_gain: db_to_gain(settings[EngineParam::ConsonantLevel]),
            bend: modulation.bend_semitones,
            vibrato_cents: settings[EngineParam::Vibrato] * timbre.vibrato
                + modulation.vibrato_cents,
            jitter: settings[EngineParam::Jitter] / 100.0,
            roughness: context.roughness(),
            life: context.life(),
            expression: settings[EngineParam::Expression] / 100.0,
            tilt_khz: timbre.tilt_hz / 1000.0 * (octaves - low_octaves).exp2(),
            pressing: (PRESSING_OCTAVES * octaves).exp2(),
            air: settings[EngineParam::Breath] / 100.0,
            breathiness: settings[EngineParam::Breath]
                * db_to_gain(timbre.breath_db - EFFORT_BREATH_DB * effort_db),
        }
    }
}
