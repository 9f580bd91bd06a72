//! Cantoria as a CLAP and VST3 instrument.
//!
//! A host enters through `formats` and the `shell`. On the audio thread, the `instrument` takes
//! its `events` and its `transport`: the `keyboard` turns notes into parts, `words` finds their
//! syllables, and `playback` sings a loaded score. Off that thread, the `library` holds the saved
//! `state` and hands over a `repertoire` of words, score and `recorded` voice. The `window` edits
//! the library, and reaches the audio thread through the `intercom`.

mod events;
mod formats;
mod instrument;
mod intercom;
mod keyboard;
mod library;
mod params;
mod playback;
mod recorded;
mod repertoire;
mod shell;
mod state;
mod transport;
mod window;
mod words;

pub use shell::Cantoria;
pub use window::Rehearsal;
