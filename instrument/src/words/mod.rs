//! Finds the syllable for each of a host's notes.
//!
//! Words that the host sends wait in `host_lyrics`. Otherwise a channel's `cursor` moves through
//! the `syllables` of the `typed` words, and `marks` remember on which beats it moved, so that it
//! can be put back wherever the transport starts.

mod cursor;
mod host_lyrics;
mod marks;
mod syllables;
mod typed;

pub use cursor::Cursor;
pub use host_lyrics::{CHORD_SECONDS, HostLyrics};
pub use marks::{Mark, Step, SyllableMarks};
pub use typed::{PronouncedText, SectionSyllables};
