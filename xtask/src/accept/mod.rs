//! Runs the checks that need large programs beside our own.

mod elsewhere;
mod rehearse;
mod validators;
mod window;

use std::process::Command;

use anyhow::{Result, bail};
use cantoria_bundler::{build_command, cargo, python, root, run as run_command, target_dir};

use crate::tools;

type Check = (&'static str, fn() -> Result<()>);

const CHECKS: &[Check] = &[
    ("elsewhere", elsewhere::run),
    ("validators", validators::run),
    ("dawdreamer", dawdreamer),
    ("ardour", ardour),
    ("window", window::run),
    ("musescore", musescore),
    ("rehearse", rehearse::run),
    ("espeak", espeak),
    ("voices", voices),
    ("limits", limits),
    ("fuzz", fuzz),
];

pub fn run(names: &[&str]) -> Result<()> {
    if let Some(unknown) = names.iter().find(|name| CHECKS.iter().all(|check| check.0 != **name)) {
        let known: Vec<_> = CHECKS.iter().map(|check| check.0).collect();
        bail!("there is no check {unknown:?}; the checks are {}", known.join(", "));
    }
    for (name, check) in CHECKS.iter().filter(|check| names.is_empty() || names.contains(&check.0))
    {
        if names.is_empty() && *name == "validators" && !validators::are_named() {
            println!("Not checking {name}: docs/testing.md says how to name them");
            continue;
        }
        println!("Checking {name}");
        check()?;
    }
    Ok(())
}

/// Runs the plugin's tests again, with one more host.
fn dawdreamer() -> Result<()> {
    tools::system_packages(&["libgl1"])?;
    tools::python_packages("tests/requirements-accept.txt")?;
    run_command(
        cargo().args(["test", "--workspace", "--test", "plugin"]).env("CANTORIA_DAWDREAMER", "1"),
    )
}

fn ardour() -> Result<()> {
    tools::system_packages(&["ardour"])?;
    run_command(cargo().args(["test", "--workspace", "--test", "ardour", "--", "--nocapture"]))
}

fn musescore() -> Result<()> {
    tools::system_packages(&["musescore3"])?;
    run_command(cargo().args(["run", "--example", "musescore"]))
}

fn espeak() -> Result<()> {
    tools::system_packages(&["espeak-ng"])?;
    tools::python_packages("tests/requirements-accept.txt")?;
    let mut compare = Command::new(python());
    compare.arg(root().join("lyrics/tools/espeak.py")).arg(build_command()?);
    run_command(compare.args(["--least", "95"]))
}

/// `CANTORIA_SINGERS` may name a folder of WAV files, whose pitch is then tracked too.
fn voices() -> Result<()> {
    tools::system_packages(&["espeak-ng"])?;
    tools::python_packages("tests/requirements-accept.txt")?;
    run_command(cargo().args(["build", "--workspace", "--example", "pitch", "--example", "copy"]))?;
    let mut judge = Command::new(python());
    judge.arg(root().join("analysis/tools/voices.py")).arg(build_command()?);
    judge.arg(target_dir().join("debug/examples"));
    if let Some(folder) = std::env::var_os("CANTORIA_SINGERS") {
        judge.arg("--singers").arg(folder);
    }
    run_command(&mut judge)
}

fn limits() -> Result<()> {
    tools::system_packages(&["time"])?;
    run_command(
        cargo().args(["run", "--release", "--example", "limits", "--"]).arg(build_command()?),
    )
}

/// Fuzzes each reader for ten minutes.
fn fuzz() -> Result<()> {
    tools::system_packages(&["ffmpeg", "g++", "jq"])?;
    tools::cargo_subcommand("fuzz")?;
    run_command(Command::new(root().join("fuzz/run")).arg("600").current_dir(root()))
}
