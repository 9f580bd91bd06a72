//! Reads the command line, and describes it to a shell. The comments on [`Command`] are the help.

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::commands::convert::ConvertOptions;
use crate::commands::examples;
use crate::commands::inspect::InspectOptions;
use crate::commands::phonemes::PhonemesOptions;
use crate::commands::rehearse::RehearseOptions;
use crate::commands::render::RenderOptions;
use crate::commands::voice::VoiceCommand;
use crate::commands::words::WordsOptions;
use crate::console::Failure;

/// A choir that sings the words of MIDI, karaoke, MusicXML and .pho files
#[derive(Parser)]
#[command(name = "cantoria", version, after_help = examples::ALL)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Sing a score into a WAV, FLAC or MP3 file
    #[command(after_help = examples::RENDER)]
    Render(RenderOptions),
    /// Make a folder of MP3 practice tracks for each of many scores
    #[command(after_help = examples::REHEARSE)]
    Rehearse(RehearseOptions),
    /// Show the parts, the words and every guess
    #[command(after_help = examples::INSPECT)]
    Inspect(InspectOptions),
    /// Print each part's words, to edit and give to --lyrics
    #[command(after_help = examples::WORDS)]
    Words(WordsOptions),
    /// Show in IPA how some words are sung
    #[command(after_help = examples::PHONEMES)]
    Phonemes(PhonemesOptions),
    /// Write MIDI for the plugin, or one part as .pho
    #[command(after_help = examples::CONVERT)]
    Convert(ConvertOptions),
    /// Build a choir from a recording of one voice
    #[command(subcommand, after_help = examples::VOICE)]
    Voice(VoiceCommand),
    /// Print the script with which a shell completes this command
    #[command(after_help = examples::COMPLETIONS)]
    Completions {
        /// The shell that will read it
        shell: Shell,
    },
}

/// Help and the version are printed here, and end the program. A wrong command line
/// becomes one line.
pub fn parse() -> Result<Command, Failure> {
    CommandLine::try_parse().map(|line| line.command).map_err(|error| {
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
    clap_complete::generate(shell, &mut CommandLine::command(), "cantoria", &mut script);
    script
}
