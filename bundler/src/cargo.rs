//! Runs Cargo on the workspace.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::LazyLock;

use anyhow::{Context, Result, ensure};

/// The packages that are shipped, as arguments to Cargo.
pub(crate) const PRODUCTS: [&str; 4] = ["-p", "cantoria", "-p", "cantoria-plugin"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    Release,
    /// With overflow checks, and an abort if the audio thread allocates.
    Checked,
}

/// The workspace's folder. Cargo builds nothing again when it moves, so it is asked at run time.
pub fn root() -> &'static Path {
    static PACKAGE: LazyLock<PathBuf> = LazyLock::new(|| {
        std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into()).into()
    });
    PACKAGE.parent().expect("every package lies within the workspace")
}

pub fn target_dir() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// The interpreter of the environment that `cargo xtask test` makes for the Python hosts.
pub fn python() -> PathBuf {
    target_dir().join(if cfg!(windows) { "python/Scripts/python.exe" } else { "python/bin/python" })
}

/// Cargo, at the root.
pub fn cargo() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    // Cargo describes the running package in these, and build scripts that watch them would be
    // run again whenever the caller changed.
    for (name, _) in std::env::vars_os() {
        if name.to_str().is_some_and(|name| {
            name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")
        }) {
            command.env_remove(name);
        }
    }
    command.current_dir(root());
    command
}

/// Fails, naming the program, unless it runs and succeeds.
pub fn run(command: &mut Command) -> Result<()> {
    printed_by(command.stdout(Stdio::inherit())).map(drop)
}

/// As [`run`], and gives its standard output.
pub(crate) fn printed_by(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let done = command.stdin(Stdio::inherit()).stderr(Stdio::inherit()).output();
    let Output { status, stdout, .. } = done.with_context(|| format!("cannot run {program}"))?;
    let arguments: Vec<_> = command.get_args().map(|argument| argument.to_string_lossy()).collect();
    ensure!(status.success(), "`{program} {}` failed with {status}", arguments.join(" "));
    Ok(String::from_utf8_lossy(&stdout).into_owned())
}

/// Gives the path of the release build of the command.
pub fn build_command() -> Result<PathBuf> {
    Ok(build(Profile::Release)?.join(format!("cantoria{EXE_SUFFIX}")))
}

/// Gives the path of the library, which is both plugins.
pub fn build_plugin(profile: Profile) -> Result<PathBuf> {
    Ok(build(profile)?.join(format!("{DLL_PREFIX}cantoria_plugin{DLL_SUFFIX}")))
}

/// Cargo compiles common crates again for each choice of packages. So a release is always of both
/// products, and a checked build has the features of `cargo test --workspace`.
fn build(profile: Profile) -> Result<PathBuf> {
    let (name, folder, choice): (_, _, &[&str]) = match profile {
        Profile::Release => ("release", "release", &PRODUCTS),
        Profile::Checked => ("dev", "debug", &["--workspace", "--lib", "--examples"]),
    };
    run(cargo().args(["build", "--locked", "--profile", name]).args(choice))?;
    Ok(target_dir().join(folder))
}

/// The script with which a shell completes the arguments of `command`.
pub(crate) fn completions(command: &Path, shell: &str) -> Result<String> {
    printed_by(Command::new(command).args(["completions", shell]))
}
