//! Keys, controllers, transport and words in, and the engine's sound out. It knows no plugin
//! framework and no window.
//!
//! On the audio thread, the [`Instrument`] in `process` takes plain `events`, the position of the
//! `transport`, and the `params`. The `keyboard` gives each key a section and one of the engine's
//! parts, `words` finds its syllable, `track` keeps each line of them on its notes, and
//! `playback` sings a loaded score, with its `accompaniment`. Off that thread, the
//! store in `state` holds the saved document, and hands over the words, score and voice that it
//! has read. `ui` is what passes between an editor and the audio thread.

mod accompaniment;
mod events;
mod keyboard;
mod params;
mod playback;
mod process;
mod state;
mod track;
mod transport;
mod ui;
mod words;

pub use events::{Address, Event, Key, NoteExpression};
pub use keyboard::{HeldNote, LEFT_PEDAL, MIDDLE_PEDAL, Style, StyleKeys, Styles, Switch};
pub use params::{Mappings, Param, ParamError, Settings};
pub use process::Instrument;
pub use state::{
    Correction, Document, LoadedContent, LoadedScore, SavedScore, SavedVoice, ScoreChoices,
    StateError, StateStore,
};
pub use track::{PinEdit, SavedMark, SavedPin, TrackLine, TrackNote, TrackView};
pub use transport::Position;
pub use ui::{Meters, SectionMeters, UiCommand};
pub use words::Step;
