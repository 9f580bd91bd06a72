//! What the window needs of the instrument behind it, and of the host around it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use cantoria_dsp::{Param, Section, Settings, VoiceError};
use cantoria_score::{Error, Score};

/// No call may make the audio thread wait.
pub trait Choir: Send + Sync {
    fn settings(&self) -> Settings;

    fn libretto(&self) -> Libretto;
    fn set_libretto(&self, libretto: &Libretto);

    fn score(&self) -> Option<OpenScore>;
    /// Slow, so it is called on a thread of its own. A failure changes nothing.
    fn open_score(&self, name: String, bytes: Vec<u8>) -> Result<(), Error>;
    /// As slow, and as safe, as [`Self::open_score`].
    fn recast(&self, casting: &Casting) -> Result<(), Error>;
    fn close_score(&self);

    /// `None` is the built-in voice.
    fn voice(&self) -> Option<OpenVoice>;
    /// As slow, and as safe, as [`Self::open_score`].
    fn set_voice(&self, voice: Option<OpenVoice>) -> Result<(), VoiceError>;

    fn cue(&self, cue: Cue);
    /// Also adds to `sound` the mix since the last call, in mono.
    fn look(&self, sound: &mut Vec<f32>) -> Sight;
}

/// What exists only while a window is open.
pub trait Host {
    fn gesture(&mut self, param: Param, gesture: Gesture);
    /// `None` if the clipboard has no text.
    fn clipboard(&mut self) -> Option<String>;
}

/// A host records automation from a beginning to its end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    Begin,
    Set(f32),
    End,
}

/// The typed words.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Libretto {
    pub shared: String,
    /// For the sections that do not sing `shared`.
    pub own: BTreeMap<Section, String>,
}

#[derive(Clone)]
pub struct OpenScore {
    /// The file's.
    pub name: String,
    pub score: Arc<Score>,
    pub casting: Casting,
}

#[derive(Clone, PartialEq, Eq)]
pub struct OpenVoice {
    /// The file's, or the folder's.
    pub name: String,
    /// As a voice file.
    pub bytes: Arc<[u8]>,
}

/// The user's choices for a score. Parts go by their names.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Casting {
    /// The host's beat, in quarter notes, on which the score starts.
    pub start_beat: f64,
    /// From 1. With none, each time through has the next verse.
    pub verse: Option<usize>,
    pub part_verses: BTreeMap<String, usize>,
    pub voices: BTreeMap<String, Section>,
    pub muted: BTreeSet<String>,
}

/// A word from the window to the audio thread.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cue {
    /// The velocity goes from 0 to 1.
    Press {
        key: u8,
        velocity: f32,
    },
    Lift {
        key: u8,
    },
    /// The section's next note sings this entry of its words. Sections with other words go to
    /// the same line of theirs.
    StartFrom {
        section: Section,
        entry: usize,
    },
    /// Where the score starts when it plays by itself, in its own seconds.
    PlayFrom {
        seconds: f64,
    },
}

/// What the choir is doing at this moment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sight {
    /// In the order of [`Section::ALL`].
    pub sections: [SectionSight; 4],
    /// In the score's own seconds, while it plays.
    pub playhead: Option<f64>,
    /// 0 until the host has started the sound.
    pub sample_rate: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SectionSight {
    pub singing: bool,
    /// The largest sample since the last look.
    pub peak: f32,
    pub formants_hz: [f32; 3],
    /// One bit for each MIDI key that it holds.
    pub keys: u128,
    /// The entry of the typed words that it holds, and the one that its next note will take.
    pub sung: Option<usize>,
    pub next: usize,
}

impl Libretto {
    /// A section's own words, or with `None` the shared ones.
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

    /// The sections that sing that text.
    pub(crate) fn singers(&self, tab: Option<Section>) -> impl Iterator<Item = Section> {
        let own = |section: Section| self.own.contains_key(&section).then_some(section);
        Section::ALL.into_iter().filter(move |&section| own(section) == tab)
    }
}
