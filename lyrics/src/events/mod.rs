//! Lyrics an event at a time. Nothing here allocates while it reads.
//!
//! Files and hosts share the parser: `markup` strips a karaoke screen's signs, `event` finds what
//! is to be sung, less any `labels`, and `marks` reads the signs around that. A file's reader then
//! weighs a whole track at once. A host's events cannot wait, so `message` decodes each,
//! `convention` finds its word breaks from the events so far, and `reader` pronounces it.

pub(crate) mod convention;
pub(crate) mod event;
pub(crate) mod labels;
pub(crate) mod marks;
pub(crate) mod markup;
pub(crate) mod message;
pub(crate) mod reader;
