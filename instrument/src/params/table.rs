//! Every parameter, in the order in which hosts know them. A new one goes at the end.
//!
//! A bare name takes its row from the engine's table. `[n]` is the number of steps that a host
//! sees of a choice. It never changes, because hosts store automation as a share of the range. The
//! list of choices may still grow at its end, and the later ones are saved by name. A list that is
//! shorter has spare steps, which stand for its last choice until they are filled.

use std::sync::LazyLock;

use cantoria_dsp::Values::{self, Choice, Count, Switch};
use cantoria_dsp::{EngineParam, Section};
use cantoria_lyrics::Language;

/// A choice has an id and a name.
type Named = (&'static str, &'static str);

/// Expands to its first argument, so that an optional argument can stand before a fallback.
macro_rules! first {
    ($first:expr $(, $rest:expr)*) => {
        $first
    };
}

macro_rules! table {
    ($(
        $param:ident $([$steps:literal])? $(= $id:literal $name:literal $default:literal $values:expr)?,
    )*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Param { $($param,)* }

        impl Param {
            pub const ALL: &[Self] = &[$(Self::$param,)*];

            pub const fn id(self) -> &'static str {
                match self { $(Self::$param => first!($($id,)? EngineParam::$param.id()),)* }
            }

            /// Gives the name that hosts and the editor show.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$param => first!($($name,)? EngineParam::$param.name()),)* }
            }

            pub const fn default(self) -> f32 {
                match self {
                    $(Self::$param => first!($($default,)? EngineParam::$param.default()),)*
                }
            }

            /// Gives all that the parameter takes, with the choices that hosts do not see.
            pub fn values(self) -> Values {
                match self {
                    $(Self::$param => first!($($values,)? EngineParam::$param.values()),)*
                }
            }

            /// Gives the engine's own name for a parameter that it reads.
            pub(super) const fn in_engine(self) -> Option<EngineParam> {
                match self {
                    $(Self::$param => first!($(first!(None, $id),)? Some(EngineParam::$param)),)*
                }
            }

            /// Gives the number of steps that a host sees of a choice.
            pub(super) const fn host_steps(self) -> Option<usize> {
                match self { $(Self::$param => first!($(Some($steps),)? None),)* }
            }
        }
    };
}

table! {
    Vibrato,
    Jitter,
    ConsonantDuration,
    Reverb,
    Singers,
    LookAhead = "look_ahead" "Look-ahead" 0.0 Switch,
    ConsonantLevel,
    Language[7] = "language" "Language" 0.0 Choice(&LANGUAGES),
    Gain,
    Sing[4],
    Routing[6] = "routing" "Routing" 0.0 Choice(&[
        ("auto", "Automatic"),
        ("channels", "Channels as parts"),
        ("soprano", "Sopranos"),
        ("alto", "Altos"),
        ("tenor", "Tenors"),
        ("bass", "Basses"),
    ]),
    Playback[3] = "playback" "Score Playback" 0.0 Choice(&[
        ("host", "Follow the host"),
        ("free", "Play by itself"),
        ("off", "Off"),
        ("words", "Words only"),
    ]),
    Expression,
    Brightness,
    Breath,
    HallSize,
    Distance,
    Width,
    SopranoVoice[8],
    SopranoLevel,
    SopranoMute,
    SopranoSolo,
    AltoVoice[8],
    AltoLevel,
    AltoMute,
    AltoSolo,
    TenorVoice[8],
    TenorLevel,
    TenorMute,
    TenorSolo,
    BassVoice[8],
    BassLevel,
    BassMute,
    BassSolo,
    Line = "line" "Line" 0.0 Count { min: 0, max: 128 },
    Accompaniment[4] = "accompaniment" "Accompaniment" 0.0 Choice(&[
        ("off", "Off"),
        ("auto", "Automatic"),
        ("piano", "Piano"),
        ("organ", "Organ"),
    ]),
    AccompanimentLevel = "accompaniment_level" "Accompaniment Level" 0.0
        Values::Amount { min: -24.0, max: 12.0, unit: "dB" },
    Dynamics,
    Attack,
    Release,
    Glide,
    Vowel,
    Whisper,
    Speech,
    Tuning[2],
    PitchOfA,
    Portamento = "portamento" "Portamento" 1.0 Switch,
    WheelDynamics = "wheel_dynamics" "Wheel Dynamics" 0.0 Switch,
    Doubling[12] = "doubling" "Doubling" 0.0 Choice(&[
        ("off", "Off"),
        ("women", "Women in unison"),
        ("women-octaves", "Women in octaves"),
        ("men", "Men in unison"),
        ("men-octaves", "Men in octaves"),
        ("all", "Everyone in unison"),
        ("all-octaves", "Everyone in octaves"),
    ]),
}

const HOST_LANGUAGES: [Named; 7] = [
    ("auto", "Automatic"),
    ("es", "Spanish"),
    ("es-419", "Spanish (seseo)"),
    ("la", "Latin"),
    ("it", "Italian"),
    ("en", "English"),
    ("de", "German"),
];

/// Making a `Settings` fills this, so the audio thread never does.
static LANGUAGES: LazyLock<Vec<Named>> =
    LazyLock::new(|| languages(Language::ALL.map(|language| (language.code(), language.name()))));

/// Lists the languages that hosts see, and then all others, in whatever order `all` has them.
fn languages(all: impl IntoIterator<Item = Named>) -> Vec<Named> {
    let is_later = |later: &Named| HOST_LANGUAGES.iter().all(|known| known.0 != later.0);
    HOST_LANGUAGES.into_iter().chain(all.into_iter().filter(is_later)).collect()
}

impl Param {
    /// Gives the values that a host can set and automate. A choice with spare steps is a count.
    pub fn host_values(self) -> Values {
        match (self.values(), self.host_steps()) {
            (Choice(choices), Some(steps)) if steps > choices.len() => {
                Count { min: 0, max: steps as i32 - 1 }
            }
            (Choice(choices), Some(steps)) => Choice(&choices[..steps]),
            (values, _) => values,
        }
    }

    pub const fn level_of(section: Section) -> Self {
        [Self::SopranoLevel, Self::AltoLevel, Self::TenorLevel, Self::BassLevel][section as usize]
    }

    pub const fn mute_of(section: Section) -> Self {
        [Self::SopranoMute, Self::AltoMute, Self::TenorMute, Self::BassMute][section as usize]
    }

    pub const fn solo_of(section: Section) -> Self {
        [Self::SopranoSolo, Self::AltoSolo, Self::TenorSolo, Self::BassSolo][section as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_parameter_of_the_engine_is_in_the_table_once() {
        for engine in EngineParam::ALL {
            let rows = Param::ALL.iter().filter(|param| param.id() == engine.id());
            assert_eq!(rows.count(), 1, "{engine:?}");
        }
    }

    #[test]
    fn every_choice_states_the_steps_that_hosts_see() {
        for param in Param::ALL {
            let is_choice = matches!(param.values(), Choice(_));
            assert_eq!(param.host_steps().is_some(), is_choice, "{param:?}");
        }
    }

    #[test]
    fn a_later_language_follows_the_released_ones_wherever_it_is_listed() {
        let list = languages([("fr", "French"), ("de", "German"), ("en-GB", "British English")]);
        assert_eq!(list[..7], HOST_LANGUAGES);
        assert_eq!(list[7..], [("fr", "French"), ("en-GB", "British English")]);
    }
}
