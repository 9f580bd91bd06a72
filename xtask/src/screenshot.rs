//! Draws the editor, on the real instrument and with no display.

use anyhow::Result;
use cantoria_bundler::{cargo, root, run as run_command};

pub fn run(arguments: &[&str]) -> Result<()> {
    let mut command = cargo();
    command.args(["run", "--locked", "--package", "cantoria-plugin", "--example", "screenshot"]);
    // The files that the user names are relative to where they stand.
    command.arg("--manifest-path").arg(root().join("Cargo.toml"));
    run_command(command.current_dir(std::env::current_dir()?).arg("--").args(arguments))
}
