//! Runs the checks that every change must pass.

use anyhow::Result;
use cantoria_bundler::{cargo, run as run_command};

use crate::tools;

pub fn run() -> Result<()> {
    tools::rust_components()?;
    tools::system_packages(&["espeak-ng", "ffmpeg", "make", "sox"])?;
    tools::python_packages("tests/requirements.txt")?;

    run_command(cargo().args(["fmt", "--all", "--check"]))?;
    run_command(cargo().args([
        "clippy",
        "--locked",
        "--workspace",
        "--all-targets",
        "--",
        "-D",
        "warnings",
    ]))?;
    run_command(tools::python_module("ruff").args(["check", "."]))?;
    run_command(tools::python_module("ruff").args(["format", "--check", "--quiet", "."]))?;
    run_command(tools::python_module("mypy").args(["--exclude", "target/", "."]))?;
    crate::ship::bundle()?;
    run_command(cargo().args(["test", "--locked", "--workspace", "--no-fail-fast"]))
}
