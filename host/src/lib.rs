//! Small offline hosts that load the built plugin as a DAW does.
//!
//! A [`Session`] plays timed [`Input`]s, which may come from a `midi_file`, into a plugin loaded by
//! `clap` or `vst3`, each of which is a `format`. Each `run` moves a [`Playhead`], and gives back
//! a [`Recording`]. A [`Description`] is what the plugin says of itself.

mod clap;
mod description;
mod format;
mod input;
mod midi_file;
mod playhead;
mod recording;
mod run;
mod session;
mod vst3;

pub use description::{Description, OutputInfo, ParamInfo};
pub use input::{Expression, Input, Timed};
pub use midi_file::read_midi;
pub use playhead::Playhead;
pub use recording::Recording;
pub use session::Session;
