//! A whole text at once. `draft` lists its written syllables, `plan` gathers them into words and
//! gives each a language, `pronouncer` finds their sounds, and `setting` makes them `words`.

pub(crate) mod draft;
pub(crate) mod plan;
pub(crate) mod pronouncer;
pub(crate) mod setting;
pub(crate) mod words;
