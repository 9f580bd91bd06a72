//! Text to syllables, in Spanish, Latin, Italian, English and German.
//!
//! `tokens` cuts text into words and signs, and `notation` reads what stands in brackets. `draft`
//! lists the written syllables of a typed text or a score, and `plan` gathers them into words and
//! asks `detection` for their language. Each word becomes a `spelling`, which its language's module
//! turns into `sounds`; `division` deals those out to notes, and `setting` makes them `words`.
//! `lexicon` holds each language's common words, which `word_breaks` also uses.
//!
//! On the audio thread, `message` decodes a host's lyric and `reader` takes the same path from
//! `tokens` to `division`. That path uses fixed-size buffers and static tables only.

mod correction;
mod detection;
mod division;
mod draft;
mod english;
mod german;
mod hyphenation;
mod italian;
mod language;
mod latin;
mod lexicon;
mod message;
mod notation;
mod plan;
mod reader;
mod script;
mod setting;
mod sounds;
mod spanish;
mod spelling;
mod tokens;
mod word_breaks;
mod words;

pub use correction::{Correction, CorrectionError};
pub use detection::detect;
pub use draft::Piece;
pub use english::preload;
pub use language::{Language, LanguageError};
pub use message::{Message, sysex};
pub use reader::{Lyrics, Reader};
pub use setting::{Reading, read, read_divided, split_word};
pub use word_breaks::word_ends;
pub use words::{Entry, Warning, Words};
