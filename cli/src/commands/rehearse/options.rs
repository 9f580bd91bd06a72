//! The options of `rehearse`. Their comments are its help.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use cantoria_score::{Options, Verses};
use clap::{Args, ValueHint};

use crate::console::Failure;
use crate::input::ScoreChoices;
use crate::output::extension;
use crate::performance::SoundOptions;

/// In a folder, the files with these extensions are taken for scores.
const EXTENSIONS: [&str; 9] =
    ["mxl", "musicxml", "xml", "mid", "midi", "kar", "rmi", "mscz", "mscx"];

#[derive(Args)]
pub struct RehearseOptions {
    /// MusicXML, MIDI, karaoke or MuseScore files, or folders of them
    #[arg(value_name = "SCORE", required = true)]
    scores: Vec<PathBuf>,
    /// The folder in which each score gets a folder of its own
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub output: PathBuf,
    /// Also write each part alone, with its rests counted
    #[arg(long)]
    pub alone: bool,
    /// Also write, for each part, everything but that part
    #[arg(long)]
    pub without: bool,
    /// Also write each part on the left, with everything else on the right
    #[arg(long)]
    pub side: bool,
    /// Also write every track at this percent of the tempo, such as 75
    #[arg(long, value_name = "PERCENT", value_parser = slow)]
    pub slow: Option<f64>,
    #[command(flatten)]
    pub sound: SoundOptions,
    #[command(flatten)]
    pub choices: ScoreChoices,
}

impl RehearseOptions {
    /// Lists each score once. A folder with no scores stays in the list, to be reported in turn.
    pub fn scores(&self) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        for path in &self.scores {
            let entries = path.read_dir().into_iter().flatten().flatten();
            let mut inside: Vec<_> = entries.map(|e| e.path()).filter(|p| is_score(p)).collect();
            inside.sort();
            paths.extend(if inside.is_empty() { vec![path.clone()] } else { inside });
        }
        let mut seen = HashSet::new();
        paths.retain(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
        paths
    }

    /// Every verse is sung, unless the options say which.
    pub fn choices(&self) -> Result<Options, Failure> {
        self.choices.options(self.sound.settings().language(), Verses::All)
    }
}

/// Hidden files are passed over, since macOS leaves one beside each file that it copies.
fn is_score(path: &Path) -> bool {
    let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    !is_hidden && !path.is_dir() && EXTENSIONS.contains(&extension(path).as_str())
}

fn slow(text: &str) -> Result<f64, &'static str> {
    let percent = text.trim_end_matches('%').parse().ok();
    percent.filter(|percent| (25.0..100.0).contains(percent)).ok_or("it takes 25 to 99 percent")
}
