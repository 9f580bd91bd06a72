//! Checks the real window of a built CLAP plugin under X11, with `xdotool`.
//! `cargo xtask accept window` runs it.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(target_os = "linux")]
#[path = "../../tests/editor/user.rs"]
mod user;

#[cfg(target_os = "linux")]
fn main() -> anyhow::Result<()> {
    use anyhow::Context;
    let library = std::env::args_os().nth(1).context("usage: window LIBRARY [PICTURE.xwd]")?;
    linux::drive(library.as_ref(), std::env::args().nth(2))?;
    linux::reopen(library.as_ref())
}

#[cfg(not(target_os = "linux"))]
fn main() -> anyhow::Result<()> {
    anyhow::bail!("this check needs Linux and X11")
}
