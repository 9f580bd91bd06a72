//! The Routing parameter.

use cantoria_dsp::Section;

use crate::params::{Param, Settings};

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
            choice => Section::ALL
                .into_iter()
                .find(|section| choice == Some(section.name()))
                .map_or(Self::Automatic, Self::Fixed),
        }
    }

    /// Gives `None` if the channel's notes are to be spread by range.
    pub fn section(self, channel: u8) -> Option<Section> {
        match self {
            Self::Fixed(section) => Some(section),
            Self::Automatic if !(1..=3).contains(&channel) => None,
            Self::Automatic | Self::Channels => Some(Section::ALL[usize::from(channel) % 4]),
        }
    }
}
