//! `cantoria convert` writes a score as MIDI for the plugin, or one part as `.pho`.

use std::path::PathBuf;

use cantoria_score::{PhoFile, Score};
use clap::Args;

use crate::console::{self, Failure};
use crate::input::{self, ScoreOptions};
use crate::output::{Drafts, extension};

#[derive(Args)]
pub struct ConvertOptions {
    /// A .mid or .pho file
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    score: ScoreOptions,
}

/// A file's bytes, and what the user should know about it.
type Converted = (Vec<u8>, Vec<String>);

pub fn run(options: &ConvertOptions) -> Result<(), Failure> {
    let output = &options.output;
    let convert: fn(&Score) -> Converted = match extension(output).as_str() {
        "mid" | "midi" => to_midi,
        "pho" => to_pho,
        _ => {
            return Err(Failure::Call(format!(
                "{}: the output must end in .mid or .pho",
                output.display()
            )));
        }
    };
    let score = input::load_score(&options.score, None)?;
    let mut drafts = Drafts::new(input::score_files(&options.score));
    let (bytes, remarks) = convert(&score);
    std::fs::write(drafts.create(output)?, bytes).map_err(|error| Failure::of(output, error))?;
    drafts.commit()?;
    console::warn_of(&score, &options.score.path);
    remarks.iter().for_each(console::say);
    Ok(())
}

fn to_midi(score: &Score) -> Converted {
    (score.to_midi(), score.lost_in_midi().iter().map(|lost| score.explain(lost)).collect())
}

fn to_pho(score: &Score) -> Converted {
    let PhoFile { text, voice, lead_in, warnings } = score.to_pho(0);
    let mut remarks = vec![format!("the file is written for MBROLA's voice {voice}")];
    remarks.extend(warnings.iter().map(|warning| score.explain(warning)));
    if score.parts.len() > 1 {
        remarks.push(format!(
            "a .pho file holds one part: {}; --part picks another",
            score.parts[0].name
        ));
    }
    if lead_in > 0.0 {
        remarks.push(format!("the file has a lead-in of {lead_in:.3} s for the first consonants"));
    }
    (text.into_bytes(), remarks)
}
