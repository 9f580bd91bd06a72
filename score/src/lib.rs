//! Files to parts, parts to a song for the engine, and back to files. No file system is touched.
//!
//! [`Score::read`] recognises a file by its content. `midi` and `musicxml` each turn it into a
//! `sheet`: a `timeline`, and staves divided into `strands` that carry the `written` syllables of
//! one verse. `choir` decides which strands are sung, shares the words among them (`align`), gives
//! each a voice (`names`) and pronounces them. `pho` makes its one part directly. `edit` then
//! applies a tempo, a transposition and a range of bars.

mod align;
mod choir;
mod edit;
mod encoding;
mod error;
mod midi;
mod musicxml;
mod names;
mod options;
mod pho;
mod score;
mod sheet;
mod strands;
mod timeline;
mod written;

pub use encoding::{decode_text, is_unprintable};
pub use error::{Error, Limit, MAX_FILE_BYTES};
pub use options::{Options, TypedWords};
pub use score::{Part, Score, SungNote, Warning};
pub use timeline::{BEAT, Bar, Tick, Timeline};
