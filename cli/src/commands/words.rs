//! `cantoria words` prints each part's words for editing, in the form that `--lyrics` takes back.

use clap::Args;

use crate::console::{self, Failure};
use crate::input::{self, ScoreOptions};

#[derive(Args)]
pub struct WordsOptions {
    #[command(flatten)]
    score: ScoreOptions,
}

pub fn run(options: &WordsOptions) -> Result<(), Failure> {
    let score = input::load_score(&options.score, None)?;
    console::warn_of(&score, &options.score.path);
    console::print(|out| out.write_all(score.words_sheet().as_bytes()))
}
