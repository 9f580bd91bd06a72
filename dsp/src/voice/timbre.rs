//! How one section sounds its vowels, and the built-in table of voice types.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use super::BandGains;
use crate::phonetics::{Phoneme, Shape};

/// The ids and names of the built-in voices. Saved state holds an index, so new ones go at the end.
pub(crate) const VOICE_TYPES: [(&str, &str); 8] = [
    ("soprano", "Soprano"),
    ("mezzo", "Mezzo-soprano"),
    ("alto", "Alto"),
    ("countertenor", "Countertenor"),
    ("tenor", "Tenor"),
    ("baritone", "Baritone"),
    ("bass", "Bass"),
    ("child", "Children"),
];

/// The formants of one singer.
pub(crate) const FORMANTS: usize = 8;

/// `assets/voice/types.toml` describes the fields.
#[derive(Clone, Copy, Debug, Deserialize)]
pub(crate) struct Timbre {
    pub tract_scale: f32,
    pub upper_formants_hz: [f32; FORMANTS - 3],
    pub widths_hz: [f32; FORMANTS],
    pub tilt_hz: f32,
    pub breath_db: f32,
    pub vibrato: f32,
    pub speaking_key: f32,
    pub correction: f32,
    pub treble_db: f32,
    pub sections: [f32; 4],
    #[serde(skip)]
    pub band_gains: BandGains,
    #[serde(skip)]
    pub(super) vowels: [Shape; Phoneme::VOWELS.len()],
}

static BUILT_IN: LazyLock<[Timbre; VOICE_TYPES.len()]> = LazyLock::new(|| {
    let table: BTreeMap<String, Timbre> =
        toml::from_str(include_str!("../../../assets/voice/types.toml"))
            .expect("the table is compiled in, and every test of the engine reads it");
    let vowels = std::array::from_fn(|index| Phoneme::VOWELS[index].formants().unwrap_or_default());
    VOICE_TYPES.map(|(id, _)| Timbre { vowels, ..table[id] })
});

impl Timbre {
    /// One for each of [`VOICE_TYPES`].
    pub fn built_in() -> [Self; VOICE_TYPES.len()] {
        *BUILT_IN
    }

    /// The baritone, whose tract has a scale of 1.
    pub fn plain() -> Self {
        BUILT_IN[5]
    }

    /// `None` for a consonant.
    pub fn vowel(&self, sound: Phoneme) -> Option<Shape> {
        self.vowels.get(sound as usize).copied()
    }

    /// Whether its noises are the recorded women's.
    pub fn is_woman(&self) -> bool {
        self.sections[0] + self.sections[1] > 0.5
    }

    pub fn neutral(&self) -> Shape {
        self.vowels[Phoneme::Schwa as usize]
    }
}
