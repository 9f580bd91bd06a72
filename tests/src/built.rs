//! Builds the products under test, each when it is first asked for.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use cantoria_bundler::{Bundles, Profile};

pub static BUNDLES: LazyLock<Bundles> = LazyLock::new(|| cantoria_bundler::bundle().unwrap());

/// This library is both plugins, with overflow checks and an abort if the audio thread allocates.
pub static CHECKED_LIBRARY: LazyLock<PathBuf> =
    LazyLock::new(|| cantoria_bundler::build_plugin(Profile::Checked).unwrap());

static COMMAND: LazyLock<PathBuf> = LazyLock::new(|| cantoria_bundler::build_command().unwrap());

/// Runs `cantoria VERB INPUT -o OUTPUT FLAGS`, which must succeed.
pub fn command(verb: &str, input: &Path, output: &Path, flags: &[&str]) {
    let done = Command::new(&*COMMAND)
        .arg(verb)
        .arg(input)
        .arg("-o")
        .arg(output)
        .args(flags)
        .output()
        .unwrap();
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
}

pub fn demo() -> PathBuf {
    cantoria_bundler::root().join("assets/demo/demo.mid")
}
