//! Builds and runs the two benchmarks: the engine's and the command's, and then the plugin's.

use std::path::absolute;

use anyhow::Result;
use cantoria_bundler::{build_command, cargo, root, run as run_command};

pub fn run(voice: Option<&str>) -> Result<()> {
    crate::tools::system_packages(&["csound"])?;
    let voice = voice.map_or(Ok(root().join("tests/fixtures/voice-1.voice")), absolute)?;
    let arguments = [build_command()?, root().join("assets/demo/demo.mid"), voice];
    let benchmark = |package: &str, name: &str| {
        let mut cargo = cargo();
        cargo.args(["run", "--locked", "--release", "-p", package, "--bin", name, "--"]);
        cargo
    };
    run_command(benchmark("cantoria-bench", "cantoria-bench").args(arguments))?;
    run_command(&mut benchmark("cantoria-tests", "plugin-bench"))
}
