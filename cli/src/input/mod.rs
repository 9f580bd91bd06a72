//! Reads what a command is given: the `score` that its `options` choose, and a `voice`.

mod options;
mod score;
mod voice;

pub use options::{PronunciationOptions, ScoreOptions};
pub use score::{load_score, score_files};
pub use voice::{load_voice, voice_files};
