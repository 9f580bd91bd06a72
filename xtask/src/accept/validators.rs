//! Runs the two formats' own validators on the bundles. They are in no package, so the user builds
//! them and names them in variables.

use std::env;
use std::process::Command;

use anyhow::{Result, ensure};
use cantoria_bundler::run as run_command;

const CLAP: &str = "CANTORIA_CLAP_VALIDATOR";
const VST3: &str = "CANTORIA_VST3_VALIDATOR";

pub fn are_named() -> bool {
    [CLAP, VST3].iter().any(|variable| env::var_os(variable).is_some())
}

pub fn run() -> Result<()> {
    ensure!(are_named(), "name clap-validator in {CLAP}, and Steinberg's validator in {VST3}");
    let bundles = crate::ship::bundle()?;
    let calls = [(CLAP, "validate", bundles.clap), (VST3, "-e", bundles.vst3)];
    for (variable, argument, bundle) in calls {
        match env::var_os(variable) {
            // Each exits with a failure if any of its tests fails.
            Some(validator) => run_command(Command::new(validator).arg(argument).arg(bundle))?,
            None => eprintln!("xtask: {variable} is not set, so that validator is not run"),
        }
    }
    Ok(())
}
