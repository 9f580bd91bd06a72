//! Finds the syllable for each of a host's notes.
//!
//! Words that the host sends wait in `host_lyrics`, and `score_words` looks a note up in a loaded
//! score. Otherwise a `cursor` moves through the `syllables` of the `typed` words.

mod cursor;
mod host_lyrics;
mod score_words;
mod syllables;
mod typed;

pub use cursor::{ChannelWords, Cursor};
pub use host_lyrics::{CHORD_SECONDS, HostLyrics};
pub use score_words::{PartFinder, ScoreWords, WantedParts};
pub use syllables::{Step, Syllables};
pub use typed::{PronouncedText, SectionSyllables};
