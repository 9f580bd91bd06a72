//! The Routing parameter.

use cantoria_dsp::{Param, Section, Settings};

use crate::state::section;

/// Which sections sing a channel's notes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Routing {
    Automatic,
    Channels,
    Fixed(Section),
}

impl Routing {
    pub fn of(settings: &Settings) -> Self {
        match settings.choice(Param::Routing) {
            Some("channels") => Self::Channels,
            choice => choice.and_then(section).map_or(Self::Automatic, Self::Fixed),
        }
    }

    /// `None` is to spread the channel's notes by range.
    pub(super) fn section(self, channel: u8) -> Option<Section> {
        match self {
            Self::Fixed(section) => Some(section),
            Self::Automatic if !(1..=3).contains(&channel) => None,
            Self::Automatic | Self::Channels => Some(Section::ALL[usize::from(channel) % 4]),
        }
    }
}
