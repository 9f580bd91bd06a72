//! `cantoria inspect` shows what would be sung, as `text` for a person or as `json` for a program.

mod json;
mod marks;
mod text;

use clap::Args;

use crate::console::{self, Failure};
use crate::input::{self, ScoreOptions};

#[derive(Args)]
pub struct InspectOptions {
    #[command(flatten)]
    score: ScoreOptions,
    /// Print every note as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(options: &InspectOptions) -> Result<(), Failure> {
    let score = input::load_score(&options.score, None)?;
    let write = if options.json { json::write } else { text::write };
    let outside = options.score.choices.pronunciation.reading().outside;
    console::print(|out| write(&score, outside.as_ref().map(|it| it.code.as_str()), out))
}
