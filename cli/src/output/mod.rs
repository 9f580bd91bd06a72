//! Writes a command's files. Each has one of the `names`, and stays among the `drafts` until all are
//! complete. `audio` encodes sound, as WAV or through `flac`.

mod audio;
mod drafts;
mod flac;
mod names;

pub use audio::{AudioFormat, AudioWriter, Depth};
pub use drafts::Drafts;
pub use names::{extension, part_file_name};
