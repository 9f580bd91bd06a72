//! The `cantoria` command.
//!
//! `args` reads the call and `input` the score. `render` sings it, and makes each `take` (the mix,
//! a stem or a `practice` track) an `audio` file; `inspect` and `json` explain it; `convert` writes
//! it in another form; `voice` builds a voice to sing it with. Every file goes through `output`, and
//! every message through `console`.

mod args;
mod audio;
mod console;
mod convert;
mod examples;
mod flac;
mod input;
mod inspect;
mod json;
mod output;
mod practice;
mod render;
mod take;
mod voice;

use std::process::ExitCode;

use args::Command;
use console::Failure;

fn main() -> ExitCode {
    match args::parse().and_then(run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Render(args) => render::run(&args),
        Command::Convert { input, output } => convert::run(&input, &output),
        Command::Inspect { input, json } => {
            let score = input::load(&input, None)?;
            console::print(|out| {
                if json { json::write(&score, out) } else { inspect::write(&score, out) }
            })
        }
        Command::Voice(command) => voice::run(&command),
        Command::Completions { shell } => {
            console::print(|out| out.write_all(&args::completions(shell)))
        }
        Command::Phonemes { text, pronunciation } => {
            let words = cantoria_lyrics::read(&text.join(" "), &pronunciation.reading());
            words.warnings.iter().for_each(|warning| console::say(format!("warning: {warning}")));
            console::print(|out| writeln!(out, "{}", words.ipa()))
        }
    }
}
