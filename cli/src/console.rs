//! Prints results, warnings and failures.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use cantoria_score::{Score, is_unprintable};

pub enum Failure {
    /// The command line is wrong.
    Call(String),
    /// A file cannot be read or written. The message names it.
    File(String),
}

impl Failure {
    pub fn of(path: &Path, cause: impl Display) -> Self {
        Self::File(format!("{}: {cause}", path.display()))
    }

    pub fn report(self) -> ExitCode {
        let (code, message) = match self {
            Self::File(message) => (1, message),
            Self::Call(message) => (2, message),
        };
        say(message);
        ExitCode::from(code)
    }
}

/// Prints one line on standard error, with nothing in it that could control the terminal.
pub fn say(message: impl Display) {
    let line = message.to_string().replace(is_unprintable, "\u{fffd}");
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "cantoria: {line}");
}

pub fn warn(message: impl Display) {
    say(format!("warning: {message}"));
}

pub fn warn_of(score: &Score, path: &Path) {
    for warning in &score.warnings {
        warn(format!("{}: {}", path.display(), score.explain(warning)));
    }
}

/// Writes to standard output. A reader that stops early, as `head` does, is no failure.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::File(format!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}
