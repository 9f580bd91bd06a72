//! Finds the syllable for each of a host's notes.
//!
//! Words that the host sends wait in the `inbox`. Otherwise a channel's `bookmark` moves through
//! each `verse` of the typed `texts`, and the `ledger` remembers on which beats it moved, so that
//! it can be put back wherever the transport starts.

mod bookmark;
mod inbox;
mod ledger;
mod texts;
mod verse;

pub use bookmark::Bookmark;
pub use inbox::Inbox;
pub use ledger::{Ledger, Mark, Step};
pub use texts::{Texts, Verses};

/// MIDI's.
pub const CHANNELS: usize = 16;

/// Notes this close together are one chord, and sing one syllable.
pub const CHORD_SECONDS: f64 = 0.03;
