//! `cantoria phonemes` shows in IPA how words are sung.

use clap::Args;

use crate::console::{self, Failure};
use crate::input::PronunciationOptions;

#[derive(Args)]
pub struct PhonemesOptions {
    /// Words, written as for --lyrics
    #[arg(required = true)]
    text: Vec<String>,
    #[command(flatten)]
    pronunciation: PronunciationOptions,
}

pub fn run(options: &PhonemesOptions) -> Result<(), Failure> {
    let words = cantoria_lyrics::read(&options.text.join(" "), &options.pronunciation.reading());
    words.warnings.iter().for_each(console::warn);
    console::print(|out| writeln!(out, "{}", words.ipa()))
}
