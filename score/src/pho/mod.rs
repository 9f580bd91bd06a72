//! MBROLA's `.pho`: a phoneme a line, with its length and its pitch curve.
//!
//! `read` takes any voice's `sampa`. `write` spells a part for one of the `voices`, and keeps to
//! the `diphones` that it has.

mod diphones;
mod read;
mod sampa;
mod voices;
mod write;

pub use read::read;
pub use write::PhoFile;

/// A file of ours opens with this and its voice's name, which says how its symbols are read.
const HEADER: &str = "; MBROLA voice ";
