//! Writes a command's files. Each has one of the `names`, and stays among the `drafts` until all are
//! complete. `audio` encodes sound, as WAV or through `flac` or `mp3`.

mod audio;
mod drafts;
mod flac;
mod mp3;
mod names;

pub use audio::{AudioFormat, AudioWriter, Depth, Sink};
pub use drafts::Drafts;
pub use names::{extension, part_file_name, portable_name};
