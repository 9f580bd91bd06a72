//! Observes what a release promises: the plugin's `interface`, and how a saved `project` sounds.
//!
//! The example `record_plugin` stores these observations of a released build as fixtures, and the
//! tests make them again of the current one.

mod interface;
mod project;

pub use interface::{Interface, Param, Reading};
pub use project::{Heard, Note, Playing, Project, sound_of};
