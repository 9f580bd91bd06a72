//! The silent keys that choose how the next notes are sung.

use std::ops::RangeInclusive;

use cantoria_dsp::{Articulation, Delivery};
use serde::{Deserialize, Serialize};

use super::switches::Switch;

/// Style keys that go down this close together are combined.
const TOGETHER_SECONDS: f64 = 0.06;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Swell,
    Marcato,
    Fade,
    Clip,
    Staccato,
    Scoop,
    Fall,
    Hum,
    Whisper,
    Speak,
    Shout,
}

impl Style {
    /// They are in the order of their keys, which saved tracks depend on.
    pub const ALL: [Self; 12] = [
        Self::Plain,
        Self::Swell,
        Self::Marcato,
        Self::Fade,
        Self::Clip,
        Self::Staccato,
        Self::Scoop,
        Self::Fall,
        Self::Hum,
        Self::Whisper,
        Self::Speak,
        Self::Shout,
    ];

    fn added_to(self, other: Articulation) -> Articulation {
        match self {
            Self::Plain => other,
            Self::Swell => Articulation { attack: -1.0, ..other },
            Self::Marcato => Articulation { attack: 1.0, ..other },
            Self::Fade => Articulation { release: -1.0, ..other },
            Self::Clip => Articulation { release: 1.0, ..other },
            Self::Staccato => Articulation { staccato: true, ..other },
            Self::Scoop => Articulation { scoops: true, ..other },
            Self::Fall => Articulation { falls: true, ..other },
            Self::Hum => Articulation { delivery: Delivery::Hummed, ..other },
            Self::Whisper => Articulation { delivery: Delivery::Whispered, ..other },
            Self::Speak => Articulation { delivery: Delivery::Spoken, ..other },
            Self::Shout => Articulation { delivery: Delivery::Shouted, ..other },
        }
    }
}

/// A set of styles, with a bit for each. The empty one is plain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Styles(pub u16);

impl Styles {
    /// Of two styles that contradict each other, the one on the higher key counts.
    pub fn articulation(self) -> Articulation {
        let chosen = Style::ALL.into_iter().filter(|&style| self.0 >> style as u8 & 1 == 1);
        chosen.fold(Articulation::PLAIN, |all, style| style.added_to(all))
    }

    /// Says whether notes are sung in this style.
    pub fn has(self, style: Style) -> bool {
        let sung = self.articulation();
        if style == Style::Plain {
            sung == Articulation::PLAIN
        } else {
            style.added_to(sung) == sung
        }
    }
}

/// The latest style keys alone decide the styles, so a track may be started from any of them.
#[derive(Clone, Copy)]
pub struct StyleChoice {
    pub styles: Styles,
    since: f64,
}

impl StyleChoice {
    pub const PLAIN: Self = Self { styles: Styles(0), since: f64::NEG_INFINITY };

    pub fn press(&mut self, style: Style, now: f64) {
        if !(0.0..TOGETHER_SECONDS).contains(&(now - self.since)) {
            *self = Self { styles: Styles(0), since: now };
        }
        self.styles.0 |= 1 << style as u8;
    }

    /// No later key is combined with the present ones, since the clock has been moved.
    pub fn settle(&mut self) {
        self.since = f64::NEG_INFINITY;
    }
}

/// The twelve style keys lie side by side, from this key upwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "u8")]
pub struct StyleKeys(u8);

impl StyleKeys {
    /// A new project has them from C7, above every voice.
    pub const USUAL: Self = Self(96);
    /// These are the top octave of a keyboard of 61 keys.
    pub const FROM_C6: Self = Self(84);
    /// These follow the switches for the words.
    pub const LOWEST: Self = Self(Switch::FirstLine.key() + 1);
    const STARTS: RangeInclusive<u8> = Self::LOWEST.0..=128 - Style::ALL.len() as u8;

    pub fn key(self, style: Style) -> u8 {
        self.0 + style as u8
    }

    /// Gives `None` for any other key.
    pub fn style(self, key: u8) -> Option<Style> {
        Style::ALL.get(usize::from(key.checked_sub(self.0)?)).copied()
    }
}

impl TryFrom<u8> for StyleKeys {
    type Error = String;

    fn try_from(key: u8) -> Result<Self, String> {
        let (lowest, highest) = Self::STARTS.into_inner();
        let problem = || format!("style keys start from key {lowest} to {highest}, not from {key}");
        Self::STARTS.contains(&key).then_some(Self(key)).ok_or_else(problem)
    }
}
