//! The saved state, and its way to the audio thread.
//!
//! A `document` is what a host saves. Reading it gives the `content` that is sung: words, a `score`
//! with its `corrections`, and a `voice`. The `store` holds both off the audio thread, and hands
//! that thread the content. `pins` adds the store's calls for a host's tracks.

mod content;
mod corrections;
mod document;
mod pins;
mod score;
mod store;
mod voice;

pub use content::LoadedContent;
pub use corrections::Correction;
pub use document::{Document, SavedScore, SavedVoice, ScoreChoices, StateError};
pub use score::LoadedScore;
pub use store::{AudioHandle, StateStore};
