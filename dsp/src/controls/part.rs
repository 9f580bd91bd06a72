//! How a part sounds apart from its notes: all that the parameters and a player ask of it,
//! followed smoothly.

use super::{Modulation, Moment, RenderContext};
use crate::base::units::{approach, db_to_gain};
use crate::{EngineParam, Section};

/// The RMS of a part's vowel at velocity 90, which leaves four parts room for fortissimo.
const PART_GAIN: f32 = 0.065;
/// For each decibel of effort: how many octaves the tilt rises, and how many decibels the breath
/// falls against the voice.
const EFFORT_OCTAVES: f32 = 0.11;
const EFFORT_BREATH_DB: f32 = 0.42;
/// The pressing's octaves for each of the tilt's. A high voice has its first formant above the
/// tilt's corner, and would hardly change by the tilt alone.
const PRESSING_OCTAVES: f32 = 0.7;
/// Effort beyond this range changes only the level.
const EFFORT_DB: (f32, f32) = (-18.0, 7.0);
/// Above mezzo-forte the voice rings and the jaw opens, by this much for each decibel that is asked for.
const RING_DB: f32 = 2.0;
const JAW_SHARE: f32 = 0.012;
/// Beyond this they change no more.
const MOST_FORCE_DB: f32 = 5.0;
/// Singers tune to a chord at this share of the speed of other controls.
const TUNING_SPEED: f32 = 0.4;
/// In a long note the voice settles between these times, and keeps this share of its unevenness.
const SETTLING_SECONDS: (f32, f32) = (0.7, 1.5);
const SETTLED_ROUGHNESS: f32 = 0.5;
/// Below this key a voice darkens, by so many octaves of tilt a semitone, or its pulses would buzz.
const LOW_KEY: f32 = 47.0;
const LOW_OCTAVES: f32 = 0.05;

macro_rules! part_controls {
    ($($(#[$doc:meta])* $field:ident,)*) => {
        #[derive(Clone, Copy, Debug, Default)]
        pub(crate) struct PartControls { $($(#[$doc])* pub $field: f32,)* }

        impl PartControls {
            /// Goes `share` of the way to `target`; a bend goes faster, and the tuning slower.
            pub fn approach(&mut self, target: &Self, share: f32) {
                let slowly = if share < 1.0 { TUNING_SPEED * share } else { 1.0 };
                let bend = approach(self.bend, target.bend, (3.0 * share).min(1.0));
                let tuning = approach(self.tuning, target.tuning, slowly);
                *self = Self { $($field: approach(self.$field, target.$field, share),)* };
                (self.bend, self.tuning) = (bend, tuning);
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
    /// The bend and the tuning are in semitones.
    bend,
    tuning,
    /// From 0 for song to 1 for speech, which has a key of its own.
    speech,
    spoken_key,
    /// From 0 for the full voice to 1 for none.
    whisper,
    /// How far the ring of a loud voice stands out.
    ring_db,
    /// Multiplies the first formant.
    jaw,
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

    pub fn wanted(
        context: &RenderContext,
        section: Section,
        modulation: &Modulation,
        &Moment { key, note_db, shaping }: &Moment,
    ) -> Self {
        let (settings, timbre) = (&context.settings, context.timbre(section));
        let width = settings[EngineParam::Width] / 100.0;
        let home = 0.5 + width * 0.2 * (f32::from(section as u8) - 1.5);
        let swell_db = modulation.swell_db + settings[EngineParam::Dynamics];
        let level_db = swell_db + modulation.volume_db + settings[section.level_param()];
        let effort_db = (note_db + swell_db + shaping.db).clamp(EFFORT_DB.0, EFFORT_DB.1);
        let force_db = (shaping.written_db + swell_db + shaping.db).clamp(0.0, MOST_FORCE_DB);
        let whisper = (settings[EngineParam::Whisper] / 100.0 + modulation.whisper).clamp(0.0, 1.0);
        let (from, to) = SETTLING_SECONDS;
        let settled = ((shaping.held_seconds - from) / (to - from)).clamp(0.0, 1.0);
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
            tuning: settings.detuning_semitones() + context.chord.detuning_semitones(key),
            speech: shaping.speech,
            spoken_key: timbre.speaking_key + shaping.spoken_semitones,
            whisper: whisper.max(shaping.whisper),
            ring_db: RING_DB * force_db,
            jaw: 1.0 + JAW_SHARE * force_db,
            vibrato_cents: settings[EngineParam::Vibrato] * timbre.vibrato
                + modulation.vibrato_cents,
            jitter: settings[EngineParam::Jitter] / 100.0,
            roughness: context.roughness() * (1.0 + settled * (SETTLED_ROUGHNESS - 1.0)),
            life: context.life(),
            expression: settings[EngineParam::Expression] / 100.0,
            tilt_khz: timbre.tilt_hz / 1000.0 * (octaves - low_octaves).exp2(),
            pressing: (PRESSING_OCTAVES * octaves).exp2(),
            air: settings[EngineParam::Breath] / 100.0,
            breathiness: settings[EngineParam::Breath]
                * db_to_gain(timbre.breath_db - EFFORT_BREATH_DB * effort_db - RING_DB * force_db),
        }
    }
}
