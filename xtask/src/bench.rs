//! Builds and runs the two benchmarks: the engine's and the command's, and then the plugin's.

use std::path::absolute;

use anyhow::{Result, bail};
use cantoria_bundler::{build_command, cargo, root, run as run_command};

const ENGINE_PARTS: [&str; 4] = ["csound", "widths", "sizes", "engine"];
const PLUGIN_PARTS: [&str; 3] = ["start", "blocks", "soak"];
const VOICE: &str = "tests/fixtures/spanish-1.voice";

pub fn run(arguments: &[&str]) -> Result<()> {
    let (names, voice) = match *arguments {
        [ref names @ .., "--voice", voice] | ["--voice", voice, ref names @ ..] => {
            (names, absolute(voice)?)
        }
        _ => (arguments, root().join(VOICE)),
    };
    let known = [&ENGINE_PARTS[..], &PLUGIN_PARTS].concat();
    if let Some(unknown) = names.iter().find(|name| !known.contains(name)) {
        bail!("the benchmark has no part {unknown:?}; its parts are {}", known.join(", "));
    }
    let chosen = |parts: &[&'static str]| -> Vec<_> {
        parts.iter().copied().filter(|part| names.is_empty() || names.contains(part)).collect()
    };
    let (engine_parts, plugin_parts) = (chosen(&ENGINE_PARTS), chosen(&PLUGIN_PARTS));
    let benchmark = |package: &str, name: &str| {
        let mut cargo = cargo();
        cargo.args(["run", "--locked", "--release", "-p", package, "--bin", name, "--"]);
        cargo
    };
    if engine_parts.contains(&"csound") {
        crate::tools::system_packages(&["csound"])?;
    }
    if !engine_parts.is_empty() {
        let files = [build_command()?, root().join("assets/demo/demo.mid"), voice.clone()];
        run_command(benchmark("cantoria-bench", "cantoria-bench").args(files).args(engine_parts))?;
    }
    if !plugin_parts.is_empty() {
        let mut plugin = benchmark("cantoria-tests", "plugin-bench");
        run_command(plugin.args(plugin_parts).arg("--voice").arg(voice))?;
    }
    Ok(())
}
