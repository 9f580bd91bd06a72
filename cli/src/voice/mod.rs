//! `cantoria voice`: the script, and a voice with its `report` and its `chart`.

mod chart;
mod report;

use std::path::{Path, PathBuf};

use cantoria_analysis::{Built, Script};
use cantoria_lyrics::Language;
use clap::{Args, Subcommand};

use crate::console::{self, Failure};
use crate::output::{self, Outputs};
use crate::{examples, input};

#[derive(Subcommand)]
pub enum Command {
    /// Print what to say, one prompt a line
    #[command(after_help = examples::VOICE_SCRIPT)]
    Script(Speech),
    /// Make a voice from a recording of the script, and report on each prompt
    #[command(after_help = examples::VOICE_BUILD)]
    Build(Build),
}

#[derive(Args)]
pub struct Speech {
    /// The speaker's language: es, es-419, la, it, en or de
    #[arg(long, value_name = "CODE")]
    language: Language,
}

#[derive(Args)]
pub struct Build {
    /// A WAV or FLAC file with pauses between the prompts, or a folder with a file for each
    recording: PathBuf,
    #[command(flatten)]
    speech: Speech,
    /// A .voice file
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The vowel chart, a .png file [default: my-vowels.png beside my.voice]
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

impl Speech {
    fn script(&self) -> Result<Script, Failure> {
        let code = self.language.code();
        Script::of(code).ok_or_else(|| Failure::Call(format!("there is no script for {code}")))
    }
}

pub fn run(command: &Command) -> Result<(), Failure> {
    match command {
        Command::Script(speech) => {
            let prompts = speech.script()?.prompts;
            console::print(|out| prompts.iter().try_for_each(|line| writeln!(out, "{}", line.text)))
        }
        Command::Build(args) => build(args),
    }
}

fn build(args: &Build) -> Result<(), Failure> {
    let script = args.speech.script()?;
    let name = args.output.file_stem().unwrap_or_default().to_string_lossy();
    let beside = || args.output.with_file_name(format!("{name}-vowels.png"));
    let chart_path = args.chart.clone().unwrap_or_else(beside);
    if output::extension(&chart_path) != "png" {
        return Err(Failure::Call("the chart is a PNG picture; end its name in .png".to_owned()));
    }
    let sources = input::voice_files(&args.recording);
    let mut outputs = Outputs::new(sources.iter().map(PathBuf::as_path));
    let drafts = [outputs.draft(&args.output)?, outputs.draft(&chart_path)?];
    if matches!(output::extension(&args.output).as_str(), "wav" | "flac") {
        return Err(Failure::Call(
            "a voice is not a sound file; end its name in .voice".to_owned(),
        ));
    }

    let Built { mut voice, report } = cantoria_analysis::build(&args.recording, &script)
        .map_err(|error| Failure::File(error.to_string()))?;
    voice.name = name.clone().into_owned();
    report.warnings.iter().for_each(|warning| console::say(format!("warning: {warning}")));
    let picture = chart::draw(&voice).ok_or_else(|| Failure::of(&chart_path, "cannot be drawn"))?;
    write(&drafts[0], &args.output, &voice.to_bytes())?;
    write(&drafts[1], &chart_path, &picture)?;
    outputs.commit()?;

    console::print(|out| {
        report::write(&script, &report, &voice, out)?;
        let [voice, chart] = [&args.output, &chart_path].map(|path| report::shown(path));
        writeln!(out, "\nWrote {voice}, and its vowel chart {chart}")
    })
}

fn write(draft: &Path, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    std::fs::write(draft, bytes).map_err(|e| Failure::of(path, format!("cannot be written: {e}")))
}
