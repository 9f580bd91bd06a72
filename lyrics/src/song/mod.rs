//! A whole text at once. `pasted` blanks its chords and `headings`, `draft` lists its written
//! syllables, `plan` gathers them into words and gives each a language, and `wording` spells out
//! numbers and parts compounds. `pronouncer` finds their sounds, by rule or from an `outside`
//! program, and `setting` makes them `words`, with a vowel for `clitics` that have a note.

mod clitics;
pub(crate) mod draft;
mod headings;
pub(crate) mod outside;
mod pasted;
pub(crate) mod plan;
pub(crate) mod pronouncer;
pub(crate) mod setting;
mod wording;
pub(crate) mod words;
