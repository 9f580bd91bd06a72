//! Installs the programs that the tasks need, if they are missing.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail};
use cantoria_bundler::{cargo, python, root, run, target_dir};

fn succeeds(command: &mut Command) -> bool {
    command
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()
        .is_ok_and(|status| status.success())
}

pub fn rust_components() -> Result<()> {
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if !succeeds(cargo().args([subcommand, "--version"])) {
            run(Command::new("rustup").args(["component", "add", component]))?;
        }
    }
    Ok(())
}

pub fn cargo_subcommand(name: &str) -> Result<()> {
    if succeeds(cargo().args([name, "--version"])) {
        return Ok(());
    }
    run(cargo().args(["install", "--locked", &format!("cargo-{name}")]))
}

/// Builds one of the workspace's examples from the same compiled crates as the tests.
pub fn example(name: &str) -> Result<PathBuf> {
    run(cargo().args(["build", "--locked", "--workspace", "--example", name]))?;
    Ok(target_dir().join("debug/examples").join(name))
}

/// Installs packages by their Debian names. Elsewhere it says what is needed, and goes on in the
/// hope that it is there.
pub fn system_packages(packages: &[&str]) -> Result<()> {
    if !succeeds(Command::new("apt-get").arg("--version")) {
        eprintln!("xtask: this needs what Debian calls {}", packages.join(", "));
        return Ok(());
    }
    let is_installed = |package: &str| {
        let status =
            Command::new("dpkg-query").args(["-W", "-f=${db:Status-Abbrev}\n", package]).output();
        status.is_ok_and(|status| status.stdout.starts_with(b"ii"))
    };
    let missing: Vec<_> = packages.iter().filter(|package| !is_installed(package)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
    let apt = || {
        let mut command = Command::new(if is_root { "env" } else { "sudo" });
        command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]);
        command
    };
    run(apt().arg("update"))?;
    run(apt().args(["install", "--yes", "--no-install-recommends"]).args(missing))
}

/// Installs a list of requirements, named from the root, in an environment under `target`.
pub fn python_packages(requirements: &str) -> Result<()> {
    let folder = target_dir().join("python");
    let wanted = fs::read(root().join(requirements))
        .with_context(|| format!("cannot read {requirements}"))?;
    let receipt = folder.join(requirements.replace('/', "-"));
    if cfg!(target_os = "linux") {
        system_packages(&["libatomic1"])?;
    }
    if !succeeds(python_module("pip").arg("--version")) {
        let system = if cfg!(windows) { "python" } else { "python3" };
        let can_make_one = || succeeds(Command::new(system).args(["-c", "import ensurepip, venv"]));
        if !can_make_one() {
            system_packages(&["python3", "python3-venv"])?;
        }
        if !can_make_one() {
            bail!("the tests need Python 3.11 or later with its venv module, as `{system}`");
        }
        run(Command::new(system).args(["-m", "venv", "--clear"]).arg(&folder))?;
    }
    if fs::read(&receipt).ok().as_ref() != Some(&wanted) {
        run(python_module("pip").args(["install", "--quiet", "--requirement", requirements]))?;
        fs::write(receipt, wanted)?;
    }
    Ok(())
}

/// Runs a module of that environment at the root.
pub fn python_module(module: &str) -> Command {
    let mut command = Command::new(python());
    command.args(["-m", module]).current_dir(root());
    command
}
