//! The saved state, and its way to the audio thread.
//!
//! A `document` is what a host saves. Reading it gives the `content` that is sung: words, a `score`
//! and a `voice`. The `store` holds both off the audio thread, and hands that thread the content.

mod content;
mod document;
mod score;
mod store;
mod voice;

pub use content::LoadedContent;
pub use document::{Document, SavedScore, SavedVoice, ScoreChoices, StateError};
pub use score::LoadedScore;
pub use store::{AudioHandle, StateStore};
