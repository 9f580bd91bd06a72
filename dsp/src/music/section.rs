//! The four sections of the choir.

use std::ops::RangeInclusive;

use crate::Param;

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

    pub const fn voice_param(self) -> Param {
        [Param::SopranoVoice, Param::AltoVoice, Param::TenorVoice, Param::BassVoice][self as usize]
    }

    pub const fn level_param(self) -> Param {
        [Param::SopranoLevel, Param::AltoLevel, Param::TenorLevel, Param::BassLevel][self as usize]
    }

    pub const fn mute_param(self) -> Param {
        [Param::SopranoMute, Param::AltoMute, Param::TenorMute, Param::BassMute][self as usize]
    }

    pub const fn solo_param(self) -> Param {
        [Param::SopranoSolo, Param::AltoSolo, Param::TenorSolo, Param::BassSolo][self as usize]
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
