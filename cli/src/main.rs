//! The `cantoria` command.
//!
//! `command_line` reads the arguments and picks one of the `commands`. That reads its score, words
//! and voice through `input`, makes its sound in a `performance`, writes its files through
//! `output`, and speaks through `console`. An `interruption` removes what is unfinished.

mod command_line;
mod commands;
mod console;
mod input;
mod interruption;
mod output;
mod performance;

use std::process::ExitCode;

use command_line::Command;
use console::Failure;

fn main() -> ExitCode {
    match command_line::parse().and_then(run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Render(options) => commands::render::run(&options),
        Command::Rehearse(options) => commands::rehearse::run(&options),
        Command::Inspect(options) => commands::inspect::run(&options),
        Command::Words(options) => commands::words::run(&options),
        Command::Phonemes(options) => commands::phonemes::run(&options),
        Command::Convert(options) => commands::convert::run(&options),
        Command::Voice(command) => commands::voice::run(&command),
        Command::Completions { shell } => {
            console::print(|out| out.write_all(&command_line::completions(shell)))
        }
    }
}
