//! What the plugin saves beside its parameters. `docs/state.md` describes the format.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use cantoria_dsp::Section;
use serde::{Deserialize, Serialize};

use super::StateError;
use crate::words::Mark;

/// The name of the persistent field that holds the [`Document`].
pub const FIELD: &str = "document";
/// Format 1 is format 2 without a voice.
pub const VERSION: u32 = 2;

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
    /// `None` for the built-in voice.
    pub voice: Option<SavedVoice>,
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedVoice {
    #[serde(default)]
    pub name: String,
    /// A voice file, whole.
    #[serde(rename = "base64", with = "base64_text")]
    pub bytes: Arc<[u8]>,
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
            voice: None,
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
            1..=VERSION => Self { version: VERSION, ..serde_json::from_str(json)? },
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
