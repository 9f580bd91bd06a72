//! The noises that were measured in recordings of singers, and what makes them clearer.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use crate::Phoneme;

/// `docs/fitting.md` describes the fields.
#[derive(Deserialize)]
pub(super) struct Fitted {
    hz: Vec<f32>,
    pub swell: [f32; 14],
    noises: BTreeMap<String, Measured>,
}

#[derive(Deserialize)]
struct Measured {
    db: f32,
    spectrum_db: Vec<f32>,
}

pub(super) static FITTED: LazyLock<Fitted> = LazyLock::new(|| {
    toml::from_str(include_str!("../../../assets/voice/noises.toml"))
        .expect("the table is compiled in, and every test of the engine reads it")
});

impl Fitted {
    /// A noise's level against its note.
    pub fn db(&self, name: &str) -> f32 {
        self.noises[name].db
    }

    /// A noise's spectrum as corners of (hertz, decibels), with its depths multiplied by `contrast`.
    pub fn corners(&self, name: &str, contrast: f32) -> Vec<(f32, f32)> {
        let levels = self.noises[name].spectrum_db.iter().map(|db| contrast * db);
        self.hz.iter().copied().zip(levels).collect()
    }
}

/// What `docs/fitting.md` says of `clarity.toml`.
#[derive(Deserialize)]
pub(super) struct Clarity {
    hz: Vec<f32>,
    spectra_db: Vec<Vec<f32>>,
    levels_db: BTreeMap<String, [f32; 2]>,
}

pub(super) static CLARITY: LazyLock<Clarity> = LazyLock::new(|| {
    toml::from_str(include_str!("../../../assets/voice/clarity.toml"))
        .expect("the table is compiled in, and every test of the engine reads it")
});

impl Clarity {
    /// What is added to a sound's noise. One that the table lacks is left as it is.
    pub fn level_db(&self, sound: Phoneme, is_tail: bool) -> f32 {
        self.levels_db.get(sound.ipa()).map_or(0.0, |levels| levels[usize::from(is_tail)])
    }

    /// What is added to the spectrum of a noise of the bank, as corners of (hertz, decibels).
    pub fn corners(&self, noise: usize) -> Vec<(f32, f32)> {
        let added = |place| self.spectra_db.get(noise).map_or(0.0, |row: &Vec<f32>| row[place]);
        self.hz.iter().enumerate().map(|(place, &hz)| (hz, added(place))).collect()
    }
}
