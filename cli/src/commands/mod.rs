//! Each command has a module, with its options and a `run`. `examples` ends their pages of help.

pub mod convert;
pub mod examples;
pub mod inspect;
pub mod phonemes;
pub mod rehearse;
pub mod render;
pub mod voice;
pub mod words;
