//! `cantoria voice` prints the script, or builds a voice with its `report` and its `chart`.
//! `compressed` reads the formats of phones.

mod chart;
mod compressed;
mod report;

use std::path::{Path, PathBuf};

use cantoria_analysis::{Built, Script};
use cantoria_lyrics::Language;
use clap::{Args, Subcommand};

use super::examples;
use crate::console::{self, Failure};
use crate::input;
use crate::output::{self, Drafts};

#[derive(Subcommand)]
pub enum VoiceCommand {
    /// Print what to say, one prompt a line
    #[command(after_help = examples::VOICE_SCRIPT)]
    Script(ScriptOptions),
    /// Make a voice from a recording of the script, and report on each prompt
    #[command(after_help = examples::VOICE_BUILD)]
    Build(BuildOptions),
}

#[derive(Args)]
pub struct ScriptOptions {
    #[arg(long, value_name = "CODE")]
    #[arg(help = format!("The speaker's language: {}", Language::choices()))]
    language: Language,
}

#[derive(Args)]
pub struct BuildOptions {
    /// A WAV, FLAC, M4A, MP3 or Ogg file with pauses between the prompts, or a folder with a file for each
    recording: PathBuf,
    #[command(flatten)]
    script: ScriptOptions,
    /// A .voice file
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The vowel chart, a .png file [default: my-vowels.png beside my.voice]
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

impl ScriptOptions {
    fn find(&self) -> Result<Script, Failure> {
        let code = self.language.code();
        Script::of(code).ok_or_else(|| Failure::Call(format!("there is no script for {code}")))
    }
}

pub fn run(command: &VoiceCommand) -> Result<(), Failure> {
    match command {
        VoiceCommand::Script(options) => {
            let prompts = options.find()?.prompts;
            console::print(|out| prompts.iter().try_for_each(|line| writeln!(out, "{}", line.text)))
        }
        VoiceCommand::Build(options) => build(options),
    }
}

fn build(options: &BuildOptions) -> Result<(), Failure> {
    let script = options.script.find()?;
    let name = options.output.file_stem().unwrap_or_default().to_string_lossy();
    let beside = || options.output.with_file_name(format!("{name}-vowels.png"));
    let chart_path = options.chart.clone().unwrap_or_else(beside);
    if output::extension(&chart_path) != "png" {
        return Err(Failure::Call("the chart is a PNG picture; end its name in .png".to_owned()));
    }
    let sources = input::voice_files(&options.recording);
    let mut drafts = Drafts::new(sources.iter().map(PathBuf::as_path));
    let (voice_draft, chart_draft) = (drafts.create(&options.output)?, drafts.create(&chart_path)?);
    let ending = format!(".{}", output::extension(&options.output));
    if [".wav", ".flac"].iter().chain(compressed::DECODER.endings).any(|sound| *sound == ending) {
        return Err(Failure::Call(
            "a voice is not a sound file; end its name in .voice".to_owned(),
        ));
    }

    let Built { mut voice, report } =
        cantoria_analysis::build_with(&options.recording, &script, compressed::DECODER)
            .map_err(|error| Failure::File(error.to_string()))?;
    voice.name = name.clone().into_owned();
    report.warnings.iter().for_each(console::warn);
    let picture = chart::draw(&voice).ok_or_else(|| Failure::of(&chart_path, "cannot be drawn"))?;
    write(&voice_draft, &options.output, &voice.to_bytes())?;
    write(&chart_draft, &chart_path, &picture)?;
    drafts.commit()?;

    console::print(|out| {
        report::write(&script, &report, &voice, out)?;
        let [voice, chart] = [&options.output, &chart_path].map(|path| report::shown(path));
        writeln!(out, "\nWrote {voice}, and its vowel chart {chart}")
    })
}

fn write(draft: &Path, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    std::fs::write(draft, bytes).map_err(|e| Failure::of(path, format!("cannot be written: {e}")))
}
