//! What the plugin saves beside its parameters. `docs/state.md` describes the format.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use cantoria_dsp::{Section, VoiceError};
use cantoria_lyrics::Language;
use cantoria_score::{Score, TypedWords};
use serde::{Deserialize, Serialize};

use super::corrections::Correction;
use crate::keyboard::{StyleKeys, Switch};
use crate::params::{Mappings, ParamError};
use crate::track::{SavedMark, SavedPin};
use crate::words::PronouncedText;

/// Format 1 is format 2 without a voice, format 2 has no pins and no pedals, and format 3 has no
/// style keys and no controllers.
const VERSION: u32 = 4;

#[derive(Debug, thiserror::Error)]
pub enum StateError {
    #[error("it is damaged: {0}")]
    Damaged(#[from] serde_json::Error),
    #[error("it has format {0}, and this version of Cantoria reads formats 1 to {VERSION}")]
    Version(u32),
    #[error("it names a section {0:?}, which a choir does not have")]
    Section(String),
    #[error("it makes a choice that this version of Cantoria lacks: {0}")]
    Choice(#[from] ParamError),
    #[error("its score cannot be read: {0}")]
    Score(#[from] cantoria_score::Error),
    #[error("its voice cannot be read: {0}")]
    Voice(#[from] VoiceError),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Document {
    pub version: u32,
    pub seed: u64,
    pub words: String,
    /// The sections that do not sing `words` have theirs here, by name.
    pub section_words: BTreeMap<String, String>,
    /// Where the notes of the host's tracks fell, by MIDI channel from 0.
    pub marks: BTreeMap<u8, Vec<SavedMark>>,
    /// Where each line of the words starts among those notes.
    pub pins: BTreeMap<u8, Vec<SavedPin>>,
    /// What each pedal does to the place in the words, by the number of its controller.
    pub pedals: BTreeMap<u8, Switch>,
    /// With `None`, those keys sing like any other.
    pub style_keys: Option<StyleKeys>,
    pub controllers: Mappings,
    pub score: Option<SavedScore>,
    /// `None` stands for the built-in voice.
    pub voice: Option<SavedVoice>,
    /// Each choice that a host's parameter has no step for is named here, by the parameter's id.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub choices: BTreeMap<String, String>,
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
    #[serde(default, rename = "voices")]
    pub sections: BTreeMap<String, String>,
    #[serde(default)]
    pub muted: BTreeSet<String>,
    /// The host's notes take the words of this part, in place of the one that they are found in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub words_part: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub corrections: Vec<Correction>,
    /// A score with no tempo has the one that it had in formats 1 and 2, whatever its meter.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub fixed_default_tempo: bool,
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

/// The user's choices for a score. Parts go by their names.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ScoreChoices {
    /// The host's beat, in quarter notes, on which the score starts.
    pub start_beat: f64,
    /// Verses count from 1. With none, each time through has the next verse.
    pub verse: Option<usize>,
    pub part_verses: BTreeMap<String, usize>,
    pub sections: BTreeMap<String, Section>,
    pub muted: BTreeSet<String>,
    pub words_part: Option<String>,
    pub corrections: Vec<Correction>,
}

impl ScoreChoices {
    /// Renames the parts that a project of format 1 or 2 knows by other names.
    #[must_use]
    pub fn for_parts_of(mut self, score: &Score) -> Self {
        let is_former = |name: &str| score.parts.iter().all(|part| part.name != name);
        for part in score.parts.iter().filter(|part| is_former(part.former_name())) {
            let (was, name) = (part.former_name(), || part.name.clone());
            let (verse, section) = (self.part_verses.remove(was), self.sections.remove(was));
            let is_muted = self.muted.remove(was);
            self.part_verses.extend(verse.map(|verse| (name(), verse)));
            self.sections.extend(section.map(|section| (name(), section)));
            self.muted.extend(is_muted.then(name));
        }
        self
    }
}

impl SavedScore {
    pub fn choices(&self) -> ScoreChoices {
        let sections = self.sections.iter();
        ScoreChoices {
            start_beat: self.start_beat.clamp(-1e6, 1e6),
            verse: self.verse,
            part_verses: self.part_verses.clone(),
            sections: sections
                .filter_map(|(part, name)| Some((part.clone(), section(name)?)))
                .collect(),
            muted: self.muted.clone(),
            words_part: self.words_part.clone(),
            corrections: self.corrections.clone(),
        }
    }

    #[must_use]
    pub fn with_choices(self, choices: ScoreChoices) -> Self {
        let ScoreChoices {
            start_beat,
            verse,
            part_verses,
            sections,
            muted,
            words_part,
            corrections,
        } = choices;
        let sections =
            sections.into_iter().map(|(part, one)| (part, one.name().to_owned())).collect();
        Self { start_beat, verse, part_verses, sections, muted, words_part, corrections, ..self }
    }
}

impl Default for Document {
    fn default() -> Self {
        Self {
            version: VERSION,
            seed: 1,
            words: String::new(),
            section_words: BTreeMap::new(),
            marks: BTreeMap::new(),
            pins: BTreeMap::new(),
            pedals: Switch::usual_pedals(),
            style_keys: Some(StyleKeys::USUAL),
            controllers: Mappings::usual(),
            score: None,
            voice: None,
            choices: BTreeMap::new(),
        }
    }
}

impl Document {
    pub fn from_json(json: &str) -> Result<Self, StateError> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }

        let document: Self = match serde_json::from_str::<Versioned>(json)?.version {
            1 | 2 => Self::from_format_2(serde_json::from_str(json)?),
            3 => Self::from_format_3(serde_json::from_str(json)?),
            VERSION => serde_json::from_str(json)?,
            other => return Err(StateError::Version(other)),
        };
        let sections = document.score.iter().flat_map(|score| score.sections.values());
        match document.section_words.keys().chain(sections).find(|name| section(name).is_none()) {
            Some(name) => Err(StateError::Section(name.clone())),
            None => Ok(document),
        }
    }

    /// Brings a document of format 1 or 2 up to date. Its marks get their pins when it is read.
    fn from_format_2(old: Self) -> Self {
        let score = old.score.map(|score| SavedScore { fixed_default_tempo: true, ..score });
        Self::from_format_3(Self { pedals: BTreeMap::new(), score, ..old })
    }

    /// An old project's tracks may hold any key and any controller, which must do what they did.
    fn from_format_3(old: Self) -> Self {
        Self { version: VERSION, style_keys: None, controllers: Mappings::default(), ..old }
    }

    /// Gives the words of the sections that do not sing the shared ones.
    pub fn own_words(&self) -> BTreeMap<Section, String> {
        let own = self.section_words.iter();
        own.filter_map(|(name, text)| Some((section(name)?, text.clone()))).collect()
    }

    pub(super) fn typed_words(&self, language: Option<Language>) -> PronouncedText {
        let own = Section::ALL.map(|section| self.section_words.get(section.name()).cloned());
        PronouncedText::read(self.words.clone(), own, language)
    }

    /// Gives the typed words as a score with none of its own takes them.
    pub(super) fn words_for_score(&self) -> Vec<TypedWords> {
        let own = self.section_words.iter().map(|(name, text)| (Some(name.clone()), text));
        let typed = own.chain([(None, &self.words)]).filter(|(_, text)| !text.trim().is_empty());
        typed.map(|(part, text)| TypedWords { part, text: text.clone() }).collect()
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("every key is a string or a number")
    }
}

fn section(name: &str) -> Option<Section> {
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
