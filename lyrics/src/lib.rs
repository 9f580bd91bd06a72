//! Text to syllables, in each [`Language`].
//!
//! Each folder uses only those before it, and a word passes through them in this order:
//!
//! 1. `text` cuts characters into written syllables and the signs between them.
//! 2. `word` holds one word's spelling and sounds, and the lists of common words.
//! 3. `language` has a folder and a record for each language, which turn a spelling into sounds.
//! 4. `detection` finds the language of some words, and the breaks that a file left unmarked.
//! 5. `syllables` deals sounds out to notes, and reads the phonemes that a user gives.
//!
//! Two folders drive those. `song` reads a whole typed text or a score's words into [`Words`].
//! `events` reads lyric events one at a time. It runs on the audio thread, so it and all that it
//! calls use fixed-size buffers and static tables only.

mod detection;
mod events;
mod language;
mod song;
mod syllables;
mod text;
mod word;

pub use detection::{choice::detect, word_breaks::word_ends};
pub use events::event::{Header, parse_event};
pub use events::labels::{is_chord, may_be_label};
pub use events::marks::{Edge, Marked};
pub use events::markup::Markup;
pub use events::message::{Message, sysex};
pub use events::reader::{EventReader, MessageLyrics};
pub use language::{Language, LanguageError, preload};
pub use song::draft::NoteText;
pub use song::outside::OutsideLanguage;
pub use song::setting::{ReadOptions, read, read_accented, read_divided, split_word};
pub use song::words::{Entry, Warning, Words};
pub use syllables::correction::{Correction, CorrectionError};
pub use syllables::notation::{diction_sign, write as bracketed};
