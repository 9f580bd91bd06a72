//! `cantoria convert`.

use std::path::Path;

use cantoria_score::Score;

use crate::args::Input;
use crate::console::{self, Failure};
use crate::input;
use crate::output::{Outputs, extension};

/// A file's bytes, and what the user should know about it.
type Converted = (Vec<u8>, Vec<String>);

pub fn run(input: &Input, output: &Path) -> Result<(), Failure> {
    let convert: fn(&Score) -> Converted = match extension(output).as_str() {
        "mid" | "midi" => |score| (score.to_midi(), Vec::new()),
        "pho" => to_pho,
        _ => {
            return Err(Failure::Call(format!(
                "{}: the output must end in .mid or .pho",
                output.display()
            )));
        }
    };
    let score = input::load(input, None)?;
    let mut outputs = Outputs::new(input::sources(input));
    let (bytes, remarks) = convert(&score);
    std::fs::write(outputs.draft(output)?, bytes).map_err(|error| Failure::of(output, error))?;
    outputs.commit()?;
    console::warn_of(&score, &input.path);
    remarks.iter().for_each(console::say);
    Ok(())
}

fn to_pho(score: &Score) -> Converted {
    let (text, lead_in) = score.to_pho(0);
    let mut remarks = Vec::new();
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
