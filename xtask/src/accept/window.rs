//! Drives the bundled plugin's real window on a display of its own, and reopens it fifty times.

use std::process::Command;

use anyhow::{Result, ensure};
use cantoria_bundler::{run as run_command, target_dir};

use crate::tools;

const PACKAGES: &[&str] =
    &["xvfb", "xauth", "xdotool", "libgl1", "libgl1-mesa-dri", "libx11-xcb1", "libxkbcommon-x11-0"];

/// Without `-noreset` the server restarts when its last client leaves, and turns the next away.
const DISPLAY: &str = "--server-args=-screen 0 1600x1000x24 -nolisten tcp -noreset";

pub fn run() -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "the check of the window needs Linux");
    tools::system_packages(PACKAGES)?;
    let bundles = crate::ship::bundle()?;
    run_command(
        Command::new("xvfb-run")
            .args(["--auto-servernum", DISPLAY])
            .arg(tools::example("window")?)
            .arg(bundles.clap)
            // The window must not read or change the user's own presets.
            .env("XDG_DATA_HOME", target_dir().join("window")),
    )
}
