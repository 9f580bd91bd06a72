//! What the window needs of the instrument behind it, and of the host around it.

use std::collections::BTreeMap;
use std::sync::Arc;

use cantoria_dsp::{Section, VoiceError};
use cantoria_instrument::{
    Mappings, Meters, Param, PinEdit, ScoreChoices, Settings, StyleKeys, Switch, TrackView,
    UiCommand,
};
use cantoria_score::{Error, Score};

/// No call may make the audio thread wait. Each change marks the host's project as changed.
pub trait Backend: Send + Sync {
    /// Gives the settings that are sung, with the choices that the host has no step for.
    fn settings(&self) -> Settings;

    fn typed_text(&self) -> TypedText;
    fn set_typed_text(&self, typed_text: &TypedText);

    /// Gives each channel on which the host has played notes with its transport running.
    fn tracks(&self) -> Vec<TrackView>;
    fn edit_pins(&self, channel: u8, edit: PinEdit);

    /// The pedals go by the numbers of their controllers.
    fn pedals(&self) -> BTreeMap<u8, Switch>;
    fn set_pedals(&self, pedals: BTreeMap<u8, Switch>);

    /// Gives `None` if there are no style keys.
    fn style_keys(&self) -> Option<StyleKeys>;
    fn set_style_keys(&self, keys: Option<StyleKeys>);

    fn mappings(&self) -> Mappings;
    fn set_mappings(&self, mappings: Mappings);

    fn score(&self) -> Option<OpenScore>;
    /// This is slow, so it is called on a thread of its own. A failure changes nothing.
    fn open_score(&self, name: String, bytes: Vec<u8>) -> Result<(), Error>;
    /// This is as slow, and as safe, as [`Self::open_score`].
    fn set_score_choices(&self, choices: &ScoreChoices) -> Result<(), Error>;
    fn close_score(&self);

    /// Gives `None` for the built-in voice.
    fn voice(&self) -> Option<OpenVoice>;
    /// This is as slow, and as safe, as [`Self::open_score`].
    fn set_voice(&self, voice: Option<OpenVoice>) -> Result<(), VoiceError>;

    fn send(&self, command: UiCommand);
    /// Reads the meters, and adds to `sound` the mix since the last call, in mono.
    fn read_meters(&self, sound: &mut Vec<f32>) -> Meters;
}

/// The host can be reached only while a window is open.
pub trait Host {
    fn gesture(&mut self, param: Param, gesture: ParamGesture);
    /// Gives `None` if the clipboard has no text.
    fn clipboard(&mut self) -> Option<String>;
}

/// A host records automation from a beginning to its end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ParamGesture {
    Begin,
    Set(f32),
    End,
}

/// The typed words.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TypedText {
    pub shared: String,
    /// The sections that do not sing `shared` have their words here.
    pub own: BTreeMap<Section, String>,
}

#[derive(Clone)]
pub struct OpenScore {
    /// This is the name of the file.
    pub name: String,
    pub score: Arc<Score>,
    /// The last note ends at this time, if the instruments are played too.
    pub accompanied_seconds: f64,
    pub choices: ScoreChoices,
}

#[derive(Clone, PartialEq, Eq)]
pub struct OpenVoice {
    /// This is the name of the file or the folder.
    pub name: String,
    /// These are the bytes of a voice file.
    pub bytes: Arc<[u8]>,
}

impl TypedText {
    /// Gives a section's own words, or with `None` the shared ones.
    pub(crate) fn text(&self, tab: Option<Section>) -> &str {
        tab.and_then(|section| self.own.get(&section)).unwrap_or(&self.shared)
    }

    #[must_use]
    pub(crate) fn with_text(mut self, tab: Option<Section>, text: String) -> Self {
        match tab {
            Some(section) => drop(self.own.insert(section, text)),
            None => self.shared = text,
        }
        self
    }

    /// Gives the sections that sing the text of a tab.
    pub(crate) fn singers(&self, tab: Option<Section>) -> impl Iterator<Item = Section> {
        let own = |section: Section| self.own.contains_key(&section).then_some(section);
        Section::ALL.into_iter().filter(move |&section| own(section) == tab)
    }
}
