//! The command line.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use cantoria_dsp::{Param, ParamError, SAMPLE_RATES, Section};
use cantoria_lyrics::{Correction, Language, Reading};
use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueHint};
use clap_complete::Shell;

use crate::audio::Depth;
use crate::console::Failure;
use crate::examples;

/// A choir that sings the words of MIDI, karaoke, MusicXML and .pho files
#[derive(Parser)]
#[command(name = "cantoria", version, after_help = examples::ALL)]
struct Call {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Sing a score into a WAV or FLAC file
    #[command(after_help = examples::RENDER)]
    Render(Render),
    /// Show the parts, the words and every guess
    #[command(after_help = examples::INSPECT)]
    Inspect {
        #[command(flatten)]
        input: Input,
        /// Print every note as JSON
        #[arg(long)]
        json: bool,
    },
    /// Show in IPA how some words are sung
    #[command(after_help = examples::PHONEMES)]
    Phonemes {
        /// Words, written as for --lyrics
        #[arg(required = true)]
        text: Vec<String>,
        #[command(flatten)]
        pronunciation: Pronunciation,
    },
    /// Write MIDI for the plugin, or one part as .pho
    #[command(after_help = examples::CONVERT)]
    Convert {
        /// A .mid or .pho file
        #[arg(short, long, value_name = "OUT")]
        output: PathBuf,
        #[command(flatten)]
        input: Input,
    },
    /// Build a choir from a recording of one voice
    #[command(subcommand, after_help = examples::VOICE)]
    Voice(crate::voice::Command),
    /// Print the script with which a shell completes this command
    #[command(after_help = examples::COMPLETIONS)]
    Completions {
        /// The shell that will read it
        shell: Shell,
    },
}

#[derive(Args)]
pub struct Render {
    /// A .wav or .flac file
    #[arg(short, long, value_name = "OUT", required_unless_present_any = ["stems", "practice"])]
    pub output: Option<PathBuf>,
    /// Write a file for each part alone
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub stems: Option<PathBuf>,
    /// Write a file for each part, with the others behind it, a starting note and a count-in
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub practice: Option<PathBuf>,
    /// Sing with a .voice file, or with a folder of recorded consonants
    #[arg(long, value_name = "PATH")]
    pub voice: Option<PathBuf>,
    /// Singers a part, 1 to 64 [default: 8]
    #[arg(long, value_name = "N", value_parser = |text: &str| Param::Singers.parse(text))]
    pub singers: Option<f32>,
    /// 0 is dry, 1 is distant
    #[arg(long, value_name = "0..1", allow_negative_numbers = true, value_parser = |text: &str| Param::Reverb.parse(text))]
    pub reverb: Option<f32>,
    /// Set any plugin parameter, in the units that the plugin shows
    #[arg(long, value_name = "ID=VALUE", value_parser = setting)]
    pub set: Vec<(Param, f32)>,
    /// Another seed is another performance
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// Hide the future from the engine, as a keyboard does
    #[arg(long)]
    pub live: bool,
    /// Samples a second
    #[arg(long, value_name = "HZ", default_value_t = 48_000, value_parser = rate)]
    pub rate: u32,
    /// Bits a sample
    #[arg(long, default_value = "16")]
    pub depth: Depth,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
#[command(next_help_heading = "What is sung")]
pub struct Input {
    /// A MIDI, karaoke, MusicXML or .pho file
    #[arg(value_name = "IN", help_heading = None)]
    pub path: PathBuf,
    #[command(flatten)]
    pub pronunciation: Pronunciation,
    /// Sing the words in a text file, in every part or in one
    #[arg(long, value_name = "[PART=]FILE")]
    pub lyrics: Vec<PathBuf>,
    /// Sing only this part, track or voice type
    #[arg(long, value_name = "NAME")]
    pub part: Vec<String>,
    /// Have a part sung by soprano, alto, tenor or bass
    #[arg(long, value_name = "PART=TYPE", value_parser = voice_type)]
    pub voice_type: Vec<(String, Section)>,
    /// Sing this verse
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub verse: Option<u16>,
    /// Percent of the written tempo, 10 to 1000
    #[arg(long, value_name = "PERCENT", value_parser = tempo)]
    pub tempo: Option<f64>,
    /// Up or down, by at most 48
    #[arg(long, value_name = "SEMITONES", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(i32).range(-48..=48))]
    pub transpose: Option<i32>,
    /// Only these bars: 9-16, 9- or 9
    #[arg(long, value_name = "FIRST-LAST", value_parser = bars)]
    pub bars: Option<RangeInclusive<u32>>,
}

#[derive(Args)]
pub struct Pronunciation {
    /// es, es-419, la, it, en or de [default: found from the words]
    #[arg(long, value_name = "CODE")]
    language: Option<Language>,
    /// Correct a word throughout, in phonemes or respelled: "read=r E d"
    #[arg(long, value_name = "WORD=SOUNDS")]
    say: Vec<Correction>,
}

impl Pronunciation {
    pub fn reading(&self) -> Reading {
        Reading { language: self.language, corrections: self.say.clone() }
    }
}

/// Help and the version are printed here, and end the program. A wrong call becomes one line.
pub fn parse() -> Result<Command, Failure> {
    Call::try_parse().map(|call| call.command).map_err(|error| {
        if !error.use_stderr()
            || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
        {
            error.exit();
        }
        let text = error.to_string();
        let is_advice = |line: &&str| line.starts_with("Usage:") || line.starts_with("For more");
        let lines = text.lines().take_while(|line| !is_advice(line));
        let words: Vec<&str> = lines.flat_map(str::split_whitespace).skip(1).collect();
        Failure::Call(format!("{}; see --help", words.join(" ")))
    })
}

pub fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Call::command(), "cantoria", &mut script);
    script
}

fn setting(text: &str) -> Result<(Param, f32), String> {
    let (id, value) = text.split_once('=').ok_or("write ID=VALUE, as in vibrato=20")?;
    let setting = Param::from_id(id.trim()).and_then(|param| Ok((param, param.parse(value)?)));
    setting.map_err(|error: ParamError| error.to_string())
}

fn rate(text: &str) -> Result<u32, String> {
    let rate = text.parse().ok().filter(|rate| SAMPLE_RATES.contains(rate));
    rate.ok_or_else(|| format!("it takes {} to {}", SAMPLE_RATES.start(), SAMPLE_RATES.end()))
}

fn voice_type(text: &str) -> Result<(String, Section), &'static str> {
    let (part, name) = text.rsplit_once('=').ok_or("write PART=TYPE, as in Melody=tenor")?;
    let section = Section::ALL.into_iter().find(|s| s.name().eq_ignore_ascii_case(name.trim()));
    Ok((part.to_owned(), section.ok_or("the types are soprano, alto, tenor and bass")?))
}

fn tempo(text: &str) -> Result<f64, &'static str> {
    let percent = text.trim_end_matches('%').parse().ok();
    percent.filter(|percent| (10.0..=1000.0).contains(percent)).ok_or("it takes 10 to 1000 percent")
}

fn bars(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let (first, last) = text.split_once(['-', '–']).unwrap_or((text, text));
    let last = if last.is_empty() { Some(u32::MAX) } else { last.trim().parse().ok() };
    let bars = first.trim().parse().ok().zip(last).map(|(first, last)| first..=last);
    bars.filter(|bars| !bars.is_empty()).ok_or("write the first bar and the last, as in 9-16")
}
