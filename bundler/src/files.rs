//! Reads and writes files, with errors that name them.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use walkdir::WalkDir;

pub fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}

/// Replaces the file rather than writing into it, which would crash a host that has it loaded.
pub fn put(path: &Path, bytes: &[u8], is_program: bool) -> Result<()> {
    if fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    let partial = path.with_extension(format!("{}.partial", std::process::id()));
    fs::create_dir_all(path.parent().unwrap_or(path))
        .and_then(|()| fs::write(&partial, bytes))
        .and_then(|()| if is_program { let_run(&partial) } else { Ok(()) })
        .and_then(|()| fs::rename(&partial, path))
        .inspect_err(|_| drop(fs::remove_file(&partial)))
        .with_context(|| format!("cannot write {}", path.display()))
}

#[cfg(unix)]
fn let_run(path: &Path) -> std::io::Result<()> {
    fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o755))
}

#[cfg(not(unix))]
fn let_run(_: &Path) -> std::io::Result<()> {
    Ok(())
}

/// Whether a file starts as a program or a library does on Linux, Windows or macOS.
pub fn is_program(bytes: &[u8]) -> bool {
    [&b"\x7fELF"[..], b"MZ", b"\xcf\xfa\xed\xfe"].iter().any(|mark| bytes.starts_with(mark))
}

/// The file `from`, or every file in that folder in order, each with its path in a copy at `to`.
pub fn copies(from: &Path, to: &Path) -> Result<Vec<(PathBuf, PathBuf)>> {
    let mut copies = Vec::new();
    for entry in WalkDir::new(from).sort_by_file_name() {
        let entry = entry?;
        if entry.file_type().is_file() {
            let copy = to.components().chain(entry.path().strip_prefix(from)?.components());
            copies.push((entry.path().to_owned(), copy.collect()));
        }
    }
    Ok(copies)
}
