//! Reads what a command is given: the `score` that its `options` choose, through `musescore` if it
//! must, a `voice` and a `soundfont`. `espeak` pronounces the languages that have no rules here.

mod espeak;
mod musescore;
mod options;
mod score;
mod soundfont;
mod voice;

pub use options::{PronunciationOptions, ScoreChoices, ScoreOptions};
pub use score::{ScoreFile, load_score, score_files};
pub use soundfont::load_soundfont;
pub use voice::{load_voice, voice_files};
