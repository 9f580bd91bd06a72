//! Draws the editor, on the real instrument and with no display.

use std::process::Command;

use anyhow::Result;
use cantoria_bundler::run as run_command;

pub fn run(arguments: &[&str]) -> Result<()> {
    run_command(Command::new(crate::tools::example("screenshot")?).args(arguments))
}
