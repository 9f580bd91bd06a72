//! The parameters that the engine reads. Their ids never change.
//!
//! Each is also named in the table of `cantoria_instrument`, which gives hosts their order.

use std::ops::Index;

use crate::voice::VOICE_TYPES;

/// The values that a parameter takes, in the units that the plugin shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Values {
    Amount {
        min: f32,
        max: f32,
        unit: &'static str,
    },
    Count {
        min: i32,
        max: i32,
    },
    /// 0 is off and 1 is on.
    Switch,
    /// The value is an index into (id, name) pairs. New choices go at the end.
    Choice(&'static [(&'static str, &'static str)]),
}

impl Values {
    /// Gives the nearest of these values, or `None` for what is not a number.
    pub fn nearest(self, value: f32) -> Option<f32> {
        (!value.is_nan()).then(|| match self {
            Self::Amount { min, max, .. } => value.clamp(min, max),
            Self::Count { min, max } => value.round().clamp(min as f32, max as f32),
            Self::Switch => value.round().clamp(0.0, 1.0),
            Self::Choice(choices) => value.round().clamp(0.0, (choices.len() - 1) as f32),
        })
    }
}

macro_rules! params {
    ($($param:ident $id:literal $name:literal $default:literal $values:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum EngineParam { $($param,)* }

        impl EngineParam {
            pub const ALL: &[Self] = &[$(Self::$param,)*];

            pub const fn id(self) -> &'static str {
                match self { $(Self::$param => $id,)* }
            }

            /// Gives the name that hosts and the editor show.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$param => $name,)* }
            }

            pub const fn default(self) -> f32 {
                match self { $(Self::$param => $default,)* }
            }

            pub const fn values(self) -> Values {
                use Values::*;
                match self { $(Self::$param => $values,)* }
            }
        }
    };
}

params! {
    Vibrato "vibrato" "Vibrato" 18.0 Amount { min: 0.0, max: 100.0, unit: "cents" },
    Jitter "jitter" "Jitter" 60.0 Amount { min: 0.0, max: 100.0, unit: "" },
    ConsonantDuration "consonant_duration" "Consonant Duration" 100.0
        Amount { min: 50.0, max: 200.0, unit: "%" },
    Reverb "reverb" "Reverb" 0.4 Amount { min: 0.0, max: 1.0, unit: "" },
    Singers "singers" "Singers" 8.0 Count { min: 1, max: 64 },
    ConsonantLevel "consonant_level" "Consonant Level" 0.0
        Amount { min: -24.0, max: 12.0, unit: "dB" },
    Gain "gain" "Gain" 0.0 Amount { min: -48.0, max: 12.0, unit: "dB" },
    Sing "sing" "Sing" 0.0 Choice(&[("words", "Words"), ("ah", "Ah"), ("ooh", "Ooh"), ("hum", "Hum")]),
    Expression "expression" "Expression" 35.0 Amount { min: 0.0, max: 100.0, unit: "" },
    Brightness "brightness" "Brightness" 0.0 Amount { min: -100.0, max: 100.0, unit: "" },
    Breath "breath" "Breath" 100.0 Amount { min: 0.0, max: 400.0, unit: "%" },
    HallSize "hall_size" "Hall Size" 1.6 Amount { min: 0.3, max: 8.0, unit: "s" },
    Distance "distance" "Distance" 0.0 Amount { min: 0.0, max: 30.0, unit: "m" },
    Width "width" "Width" 100.0 Amount { min: 0.0, max: 120.0, unit: "%" },
    SopranoVoice "soprano_voice" "Soprano Voice" 0.0 Choice(&VOICE_TYPES),
    SopranoLevel "soprano_level" "Soprano Level" 0.0 Amount { min: -24.0, max: 12.0, unit: "dB" },
    SopranoMute "soprano_mute" "Soprano Mute" 0.0 Switch,
    SopranoSolo "soprano_solo" "Soprano Solo" 0.0 Switch,
    AltoVoice "alto_voice" "Alto Voice" 2.0 Choice(&VOICE_TYPES),
    AltoLevel "alto_level" "Alto Level" 0.0 Amount { min: -24.0, max: 12.0, unit: "dB" },
    AltoMute "alto_mute" "Alto Mute" 0.0 Switch,
    AltoSolo "alto_solo" "Alto Solo" 0.0 Switch,
    TenorVoice "tenor_voice" "Tenor Voice" 4.0 Choice(&VOICE_TYPES),
    TenorLevel "tenor_level" "Tenor Level" 0.0 Amount { min: -24.0, max: 12.0, unit: "dB" },
    TenorMute "tenor_mute" "Tenor Mute" 0.0 Switch,
    TenorSolo "tenor_solo" "Tenor Solo" 0.0 Switch,
    BassVoice "bass_voice" "Bass Voice" 6.0 Choice(&VOICE_TYPES),
    BassLevel "bass_level" "Bass Level" 0.0 Amount { min: -24.0, max: 12.0, unit: "dB" },
    BassMute "bass_mute" "Bass Mute" 0.0 Switch,
    BassSolo "bass_solo" "Bass Solo" 0.0 Switch,
    Dynamics "dynamics" "Dynamics" 0.0 Amount { min: -24.0, max: 8.0, unit: "dB" },
    Attack "attack" "Attack" 0.0 Amount { min: -100.0, max: 100.0, unit: "" },
    Release "release" "Release" 0.0 Amount { min: -100.0, max: 100.0, unit: "" },
    Glide "glide" "Glide" 0.0 Amount { min: 0.0, max: 1000.0, unit: "ms" },
    Vowel "vowel" "Vowel" 60.0 Amount { min: 0.0, max: 100.0, unit: "" },
    Whisper "whisper" "Whisper" 0.0 Amount { min: 0.0, max: 100.0, unit: "" },
    Speech "speech" "Speech" 0.0 Amount { min: 0.0, max: 100.0, unit: "" },
    Tuning "tuning" "Tuning" 0.0 Choice(&[("equal", "Equal"), ("just", "Just")]),
    PitchOfA "pitch_of_a" "Pitch of A" 440.0 Amount { min: 390.0, max: 490.0, unit: "Hz" },
}

/// A value for every parameter, always within its range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EngineSettings([f32; EngineParam::ALL.len()]);

impl Default for EngineSettings {
    fn default() -> Self {
        Self(std::array::from_fn(|index| EngineParam::ALL[index].default()))
    }
}

impl EngineSettings {
    pub fn set(&mut self, param: EngineParam, value: f32) {
        self.0[param as usize] = param.values().nearest(value).unwrap_or(param.default());
    }

    #[must_use]
    pub fn with(mut self, param: EngineParam, value: f32) -> Self {
        self.set(param, value);
        self
    }

    /// Gives how far Pitch of A moves every note.
    pub fn detuning_semitones(&self) -> f32 {
        let (hz, usual) = (self[EngineParam::PitchOfA], EngineParam::PitchOfA.default());
        if hz == usual { 0.0 } else { 12.0 * (hz / usual).log2() }
    }

    /// Gives the id of the choice that `param` is set to, or `None` if it is not a choice.
    pub fn choice(&self, param: EngineParam) -> Option<&'static str> {
        match param.values() {
            Values::Choice(choices) => Some(choices[self[param] as usize].0),
            _ => None,
        }
    }
}

impl Index<EngineParam> for EngineSettings {
    type Output = f32;

    fn index(&self, param: EngineParam) -> &f32 {
        &self.0[param as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_stay_in_range() {
        let settings = EngineSettings::default()
            .with(EngineParam::Singers, 1e9)
            .with(EngineParam::Reverb, f32::NAN);
        assert_eq!((settings[EngineParam::Singers], settings[EngineParam::Reverb]), (64.0, 0.4));
    }
}
