//! Recordings to a [`Voice`](cantoria_dsp::Voice).
//!
//! A speaker reads a `script`. `audio` reads the files and `recording` cleans them and tracks their
//! pitch; `finding` tells which prompt and which sound lies where; `pieces` measures the vowels, cuts
//! the noises and codes the diphones; `build` gathers them, with a report. The methods themselves
//! are in `signal`, and `measures` offers two of them for any sound. `load` opens a finished voice,
//! or a `bank` of consonants.

mod audio;
mod bank;
mod build;
mod error;
mod finding;
mod load;
mod measures;
mod pieces;
mod recording;
mod script;
mod signal;

pub use audio::{Audio, Channels, Decoder};
pub use build::{Built, Outcome, Place, Report, build, build_with};
pub use error::{Cause, Error};
pub use finding::Fault;
pub use load::{Loaded, load};
pub use script::{Prompt, Script};
