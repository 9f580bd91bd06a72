//! A voice as data, and the built-in table of them.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::{Phoneme, Section};

/// The formants of one singer.
pub(crate) const FORMANTS: usize = 7;

/// The first three formants, in hertz, for a tract of scale 1.
pub(crate) type Shape = [f32; 3];

/// `assets/voices.toml` describes the fields.
#[derive(Clone, Copy, Debug, Deserialize)]
pub(crate) struct Voice {
    pub tract_scale: f32,
    pub upper_formants_hz: [f32; FORMANTS - 3],
    pub widths_hz: [f32; FORMANTS],
    pub tilt_hz: f32,
    pub breath_db: f32,
    #[serde(skip)]
    vowels: [Shape; Phoneme::VOWELS.len()],
}

#[derive(Deserialize)]
struct Table {
    vowels: BTreeMap<String, Shape>,
    #[serde(flatten)]
    voices: BTreeMap<String, Voice>,
}

impl Voice {
    /// One for each of [`Section::ALL`].
    pub fn built_in() -> [Self; 4] {
        let table: Table = toml::from_str(include_str!("../../assets/voices.toml"))
            .expect("the table is compiled in, and every test of the engine reads it");
        let vowels = std::array::from_fn(|index| table.vowels[Phoneme::VOWELS[index].ipa()]);
        Section::ALL.map(|section| Self { vowels, ..table.voices[section.name()] })
    }

    /// With its tilt moved up by so many octaves.
    pub fn brightened(&self, octaves: f32) -> Self {
        Self { tilt_hz: self.tilt_hz * octaves.exp2(), ..*self }
    }

    /// `None` for a consonant.
    pub fn vowel(&self, sound: Phoneme) -> Option<Shape> {
        self.vowels.get(sound as usize).copied()
    }

    pub fn neutral(&self) -> Shape {
        self.vowels[Phoneme::Schwa as usize]
    }
}
