//! Files to parts, parts to a song for the engine, and back to files. No file system is touched.
//!
//! 1. `read` recognises a file by its content, and `encoding` decodes its text.
//! 2. `midi` and `musicxml` each make a `parsed` score: a `timeline`, and staves divided into
//!    melodies that carry the written syllables of one verse.
//! 3. `choir` decides which melodies are sung, gives each a voice type and words, and pronounces
//!    them. The rest are the `accompaniment`. That makes the `score`, which `pho` makes directly for
//!    its one part.
//! 4. `edit` applies the tempo, the transposition and the range of bars in the `options`.
//! 5. `song` gives it to the engine.
//!
//! `midi` and `pho` also write a score back to a file, and `sheet` writes its words for editing,
//! under `headings` that `choir` reads back.

mod accompaniment;
mod choir;
mod edit;
mod encoding;
mod error;
mod headings;
mod midi;
mod musicxml;
mod options;
mod parsed;
mod pho;
mod read;
mod score;
mod sheet;
mod song;
mod timeline;

pub use accompaniment::{Instrument, PlayedNote};
pub use encoding::{decode_text, is_unprintable};
pub use error::{Error, Limit, MAX_FILE_BYTES};
pub use options::{Options, TypedWords, Verses, VersesError};
pub use pho::PhoFile;
pub use score::{Part, Score, SungNote, Warning};
pub use timeline::{BEAT, Bar, Tick, Timeline};
