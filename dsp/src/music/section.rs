//! The four sections of the choir.

use std::ops::RangeInclusive;

use crate::EngineParam;

/// A section: its timbre, its place on the stage and its output bus. They are ordered from the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Section {
    Soprano,
    Alto,
    Tenor,
    Bass,
}

impl Section {
    pub const ALL: [Self; 4] = [Self::Soprano, Self::Alto, Self::Tenor, Self::Bass];

    /// The section's name in lower case.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Soprano => "soprano",
            Self::Alto => "alto",
            Self::Tenor => "tenor",
            Self::Bass => "bass",
        }
    }

    pub const fn voice_param(self) -> EngineParam {
        [
            EngineParam::SopranoVoice,
            EngineParam::AltoVoice,
            EngineParam::TenorVoice,
            EngineParam::BassVoice,
        ][self as usize]
    }

    pub const fn level_param(self) -> EngineParam {
        [
            EngineParam::SopranoLevel,
            EngineParam::AltoLevel,
            EngineParam::TenorLevel,
            EngineParam::BassLevel,
        ][self as usize]
    }

    pub const fn mute_param(self) -> EngineParam {
        [
            EngineParam::SopranoMute,
            EngineParam::AltoMute,
            EngineParam::TenorMute,
            EngineParam::BassMute,
        ][self as usize]
    }

    pub const fn solo_param(self) -> EngineParam {
        [
            EngineParam::SopranoSolo,
            EngineParam::AltoSolo,
            EngineParam::TenorSolo,
            EngineParam::BassSolo,
        ][self as usize]
    }

    /// The MIDI keys that a choir's section is comfortable with. The engine sings beyond them.
    pub const fn range(self) -> RangeInclusive<u8> {
        match self {
            Self::Soprano => 60..=81,
            Self::Alto => 53..=74,
            Self::Tenor => 48..=69,
            Self::Bass => 40..=62,
        }
    }
}
