//! Performs a score into any number of mixes, for `render` and `rehearse`.
//!
//! The `options` choose the `performers`. In a `take` the parts are sung once, a stretch at a time
//! and on all cores, beside the `accompaniment`, while each `mix` of the stretch before is summed,
//! given its `cues` and handed on.

mod accompaniment;
mod cues;
mod mix;
mod options;
mod performers;
mod take;

pub use cues::Cues;
pub use mix::{Layer, Mix};
pub use options::{Instruments, SoundOptions};
pub use performers::{Performers, Piece};
pub use take::{Take, on_all_cores};
