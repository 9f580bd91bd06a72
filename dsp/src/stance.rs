//! How a part stands and sounds apart from its notes: all that the parameters and a player ask of
//! it, followed smoothly.

use std::sync::Arc;

use fearless_simd::Level;

use crate::clock::Clock;
use crate::consonants::Bank;
use crate::units::{approach, db_to_gain};
use crate::voice::{Timbre, VOICE_TYPES};
use crate::{Choir, Param, Section, Settings};

/// The RMS of a part's vowel at velocity 90, which leaves four parts room for fortissimo.
const PART_GAIN: f32 = 0.065;
/// The Jitter at which singers are as uneven as real ones.
const NATURAL_JITTER: f32 = 55.0;
/// The Expression at which notes have all their swell, scoop and breath.
const NATURAL_EXPRESSION: f32 = 35.0;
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

/// What all parts share during one tick.
pub(crate) struct Ensemble {
    pub clock: Clock,
    pub simd: Level,
    pub voices: [Timbre; VOICE_TYPES.len()],
    pub bank: Bank,
    /// A recorded voice, in place of the built-in ones.
    pub choir: Option<Arc<Choir>>,
    /// The share of the way to its target that a control moves in a tick.
    pub smoothing: f32,
    pub settings: Settings,
}

impl Ensemble {
    pub fn voice(&self, section: Section) -> &Timbre {
        let timbres = self.choir.as_ref().map_or(&self.voices, |choir| &choir.timbres);
        &timbres[self.settings[section.voice_param()] as usize]
    }

    /// Consonant Duration, where 1 is normal.
    pub fn stretch(&self) -> f64 {
        f64::from(self.settings[Param::ConsonantDuration]) / 100.0
    }

    /// From 0 for notes as even as a machine's to 1 for a person's.
    pub fn life(&self) -> f32 {
        self.roughness() * (self.settings[Param::Expression] / NATURAL_EXPRESSION).min(1.0)
    }

    fn roughness(&self) -> f32 {
        (self.settings[Param::Jitter] / NATURAL_JITTER).min(1.0)
    }

    fn is_heard(&self, section: Section) -> bool {
        let is_solo = |section: Section| self.settings[section.solo_param()] > 0.0;
        self.settings[section.mute_param()] == 0.0
            && (is_solo(section) || !Section::ALL.into_iter().any(is_solo))
    }
}

/// What a player or a score does to a part beyond its notes. The default does nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shade {
    pub bend_semitones: f32,
    /// Sung louder or softer, and so also brighter or darker.
    pub swell_db: f32,
    /// Turned up or down, with no change of tone.
    pub volume_db: f32,
    /// Added to the Vibrato parameter.
    pub vibrato_cents: f32,
    /// From -1, dark, to 1, bright.
    pub brightness: f32,
    /// From -1, far left, through the section's own place, to 1, far right.
    pub pan: f32,
}

impl Shade {
    pub(crate) fn within_bounds(self) -> Self {
        let within =
            |x: f32, low: f32, high: f32| if x.is_nan() { 0.0 } else { x.clamp(low, high) };
        Self {
            bend_semitones: within(self.bend_semitones, -127.0, 127.0),
            swell_db: within(self.swell_db, -120.0, 24.0),
            volume_db: within(self.volume_db, -120.0, 24.0),
            vibrato_cents: within(self.vibrato_cents, 0.0, 100.0),
            brightness: within(self.brightness, -1.0, 1.0),
            pan: within(self.pan, -1.0, 1.0),
        }
    }
}

macro_rules! stance {
    ($($(#[$doc:meta])* $field:ident,)*) => {
        #[derive(Clone, Copy, Debug, Default)]
        pub(crate) struct Stance { $($(#[$doc])* pub $field: f32,)* }

        impl Stance {
            /// Goes `share` of the way to `target`; a bend goes faster.
            pub fn approach(&mut self, target: &Self, share: f32) {
                let bend = approach(self.bend, target.bend, (3.0 * share).min(1.0));
                *self = Self { $($field: approach(self.$field, target.$field, share),)* };
                self.bend = bend;
            }
        }
    };
}

stance! {
    tract_scale,
    /// From 0 at the left of the stage to 1 at the right.
    place,
    /// How far the singers stand apart, where 1 is normal.
    width,
    gain,
    consonant_gain,
    /// Semitones.
    bend,
    vibrato_cents,
    /// 0 to 1.
    jitter,
    /// Scales the unevenness of level and of glottal cycles; 1 is natural.
    roughness,
    /// As [`Ensemble::life`].
    life,
    /// 0 to 1.
    expression,
    tilt_khz,
    /// How hard the glottis closes, where 1 is mezzo-forte.
    pressing,
    /// Breath in a vowel, in percent of its level.
    breathiness,
}

impl Stance {
    /// For a note of this key, sung at this level.
    pub fn wanted(
        ensemble: &Ensemble,
        section: Section,
        shade: &Shade,
        key: f32,
        note_db: f32,
    ) -> Self {
        let (settings, voice) = (&ensemble.settings, ensemble.voice(section));
        let width = settings[Param::Width] / 100.0;
        let home = 0.5 + width * 0.2 * (f32::from(section as u8) - 1.5);
        let level_db = shade.swell_db + shade.volume_db + settings[section.level_param()];
        let effort_db = (note_db + shade.swell_db).clamp(EFFORT_DB.0, EFFORT_DB.1);
        let octaves =
            EFFORT_OCTAVES * effort_db + shade.brightness + settings[Param::Brightness] / 100.0;
        let low_octaves = LOW_OCTAVES * (LOW_KEY - key).clamp(0.0, 16.0);
        Self {
            tract_scale: voice.tract_scale,
            place: home + shade.pan * if shade.pan < 0.0 { home - 0.1 } else { 0.9 - home },
            width,
            gain: PART_GAIN * db_to_gain(level_db) * f32::from(ensemble.is_heard(section)),
            consonant_gain: db_to_gain(settings[Param::ConsonantLevel]),
            bend: shade.bend_semitones,
            vibrato_cents: settings[Param::Vibrato] * voice.vibrato + shade.vibrato_cents,
            jitter: settings[Param::Jitter] / 100.0,
            roughness: ensemble.roughness(),
            life: ensemble.life(),
            expression: settings[Param::Expression] / 100.0,
            tilt_khz: voice.tilt_hz / 1000.0 * (octaves - low_octaves).exp2(),
            pressing: (PRESSING_OCTAVES * octaves).exp2(),
            breathiness: settings[Param::Breath]
                * db_to_gain(voice.breath_db - EFFORT_BREATH_DB * effort_db),
        }
    }
}
