//! The noises that were measured in recordings of singers.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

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
