//! Lyrics an event at a time. `message` decodes a host's bytes, `convention` finds the syllables
//! and word breaks in them, and `reader` pronounces those.

pub(crate) mod convention;
pub(crate) mod message;
pub(crate) mod reader;
