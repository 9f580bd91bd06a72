//! What the plugin saves beside its parameters. `docs/state.md` describes the format.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::mem::discriminant;
use std::sync::Arc;

use cantoria_dsp::{Param, Section};
use nice_plug::prelude::{PluginState, nice_error};
use serde::{Deserialize, Serialize};

use crate::params::saved_default;
use crate::repertoire::Piece;
use crate::words::Mark;

/// The name of the persistent field that holds the [`Document`].
pub const FIELD: &str = "document";
const VERSION: u32 = 1;

#[derive(Debug, thiserror::Error)]
pub enum StateError {
    #[error("it has no {FIELD}")]
    Missing,
    #[error("it is damaged: {0}")]
    Damaged(#[from] serde_json::Error),
    #[error("it has format {0}, and this version of Cantoria reads format {VERSION}")]
    Version(u32),
    #[error("it names a section {0:?}, which a choir does not have")]
    Section(String),
    #[error("its parameter {0} has the wrong type")]
    Param(&'static str),
    #[error("its score cannot be read: {0}")]
    Score(#[from] cantoria_score::Error),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Document {
    pub version: u32,
    pub seed: u64,
    pub words: String,
    /// By the names of the sections that do not sing `words`.
    pub section_words: BTreeMap<String, String>,
    /// Where the notes of the host's tracks fell, by MIDI channel from 0.
    pub marks: BTreeMap<u8, Vec<Mark>>,
    pub score: Option<SavedScore>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedScore {
    #[serde(default)]
    pub name: String,
    /// The file, whole.
    #[serde(rename = "base64", with = "base64_text")]
    pub bytes: Arc<[u8]>,
    /// The host's beat, in quarter notes, on which the score starts.
    #[serde(default)]
    pub start_beat: f64,
    #[serde(default)]
    pub verse: Option<usize>,
    /// Verses by the names of parts that do not sing `verse`.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub part_verses: BTreeMap<String, usize>,
    /// Sections by the names of parts, in place of the reader's guesses.
    #[serde(default)]
    pub voices: BTreeMap<String, String>,
    #[serde(default)]
    pub muted: BTreeSet<String>,
}

impl Default for Document {
    fn default() -> Self {
        Self {
            version: VERSION,
            seed: 1,
            words: String::new(),
            section_words: BTreeMap::new(),
            marks: BTreeMap::new(),
            score: None,
        }
    }
}

impl Document {
    pub fn from_fields(fields: &BTreeMap<String, String>) -> Result<Self, StateError> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let json = fields.get(FIELD).ok_or(StateError::Missing)?;
        let document: Self = match serde_json::from_str::<Versioned>(json)?.version {
            VERSION => serde_json::from_str(json)?,
            other => return Err(StateError::Version(other)),
        };
        let voices = document.score.iter().flat_map(|score| score.voices.values());
        match document.section_words.keys().chain(voices).find(|name| section(name).is_none()) {
            Some(name) => Err(StateError::Section(name.clone())),
            None => Ok(document),
        }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("every key is a string or a number")
    }
}

pub fn section(name: &str) -> Option<Section> {
    Section::ALL.into_iter().find(|section| section.name() == name)
}

thread_local! {
    /// The framework gives [`screen`] no way to refuse, so it leaves word here.
    static REFUSED: Cell<bool> = const { Cell::new(false) };
}

/// Runs a host's call to load state, and gives its result unless the state was refused.
pub fn unless_refused<T>(load: impl FnOnce() -> T) -> Option<T> {
    REFUSED.set(false);
    let result = load();
    (!REFUSED.get()).then_some(result)
}

/// Empties state that is damaged or newer, so that loading it changes nothing. In good state,
/// parameters that were added since it was saved get their defaults.
pub fn screen(state: &mut PluginState) {
    if let Err(error) = check(state) {
        nice_error!("Cantoria keeps its present state, and refuses the new one: {error}");
        state.params.clear();
        state.fields.clear();
        REFUSED.set(true);
    }
}

fn check(state: &mut PluginState) -> Result<(), StateError> {
    if let Some(score) = Document::from_fields(&state.fields)?.score {
        Piece::read(&score, None)?;
    }
    for &param in Param::ALL {
        let default = saved_default(param);
        let kind = discriminant(&default);
        if discriminant(&*state.params.entry(param.id().to_owned()).or_insert(default)) != kind {
            return Err(StateError::Param(param.id()));
        }
    }
    Ok(())
}

mod base64_text {
    use std::sync::Arc;

    use base64::prelude::{BASE64_STANDARD, Engine as _};
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub fn serialize<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&BASE64_STANDARD.encode(bytes))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Arc<[u8]>, D::Error> {
        let bytes = BASE64_STANDARD.decode(String::deserialize(deserializer)?);
        bytes.map(Arc::from).map_err(de::Error::custom)
    }
}
