//! Prints results, warnings, failures and progress.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::{Mutex, PoisonError};

use cantoria_score::{Score, is_unprintable};
use indicatif::{ProgressBar, ProgressStyle};

const PROGRESS_STEPS: u64 = 10_000;

/// The bar that is on the terminal, which makes way for every line that is printed.
static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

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

    /// The failure to open or read a file.
    pub fn unread(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            ErrorKind::NotFound => Self::of(path, "there is no such file"),
            _ if path.is_dir() => Self::of(path, "this is a folder, not a file"),
            _ => Self::of(path, error),
        }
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
    let _ = above_progress(|| writeln!(io::stderr(), "cantoria: {line}"));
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
    match above_progress(|| write(&mut out).and_then(|()| out.flush())) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::File(format!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Shows a bar on a terminal, until it is dropped.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{msg}{wide_bar} {percent:>3}% {eta} left");
        let bar =
            ProgressBar::new(PROGRESS_STEPS).with_style(style.expect("the template is valid"));
        *SHOWN.lock().unwrap_or_else(PoisonError::into_inner) = Some(bar.clone());
        Self(bar)
    }

    /// Takes the share of the work that is done, from 0 to 1.
    pub fn set(&self, share: f64) {
        self.0.set_position((share * PROGRESS_STEPS as f64) as u64);
    }

    pub fn label(&self, label: impl Display) {
        self.0.set_message(format!("{label} "));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        clear_progress();
    }
}

pub fn clear_progress() {
    let bar = SHOWN.lock().unwrap_or_else(PoisonError::into_inner).take();
    bar.inspect(ProgressBar::finish_and_clear);
}

fn above_progress<T>(print: impl FnOnce() -> T) -> T {
    let bar = SHOWN.lock().unwrap_or_else(PoisonError::into_inner).clone();
    match bar {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}
