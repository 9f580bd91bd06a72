//! One word: its `spelling`, its `sounds`, and its entry in a `lexicon` of common words.

pub(crate) mod cyrillic;
mod folding;
pub(crate) mod lexicon;
pub(crate) mod sounds;
pub(crate) mod spelling;
pub(crate) mod table;
