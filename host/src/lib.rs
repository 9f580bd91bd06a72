//! Small offline hosts that load the built plugin as a DAW does.
//!
//! A [`Session`] plays timed [`Input`]s, which may come from a `midi_file`, into a plugin loaded by
//! `clap` or `vst3`. It moves a [`Playhead`] as it goes, and gives back a [`Recording`].

mod clap;
mod midi_file;
mod playhead;
mod recording;
mod session;
mod vst3;

pub use midi_file::read_midi;
pub use playhead::Playhead;
pub use recording::Recording;
pub use session::{Expression, Input, Session, Timed};
