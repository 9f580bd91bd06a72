//! The order in which the music is performed.
//!
//! `segments` cuts the page at its bar lines and signs, `links` finds where each sign leads, and
//! `walk` follows them, which gives the `turns`.

mod links;
mod segments;
mod turns;
mod walk;

pub use links::{Form, Loop};
pub use turns::{Laid, Turn, lay_out};
pub use walk::Route;
