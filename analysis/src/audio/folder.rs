//! The sound files of a folder.

use std::path::{Path, PathBuf};

use super::Decoder;
use crate::{Cause, Error};

/// The sound files in `folder` that are not hidden, in name order, with 2 before 10.
pub fn sound_files(folder: &Path, decoder: Decoder) -> Result<Vec<PathBuf>, Error> {
    let list = || -> std::io::Result<Vec<PathBuf>> {
        folder.read_dir()?.map(|entry| Ok(entry?.path())).collect()
    };
    let mut paths = list().map_err(|error| Error::of(folder, error))?;
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    paths.retain(|path| {
        let name = name(path);
        let is_sound = [".wav", ".wave", ".flac"]
            .iter()
            .chain(decoder.endings)
            .any(|ending| name.ends_with(ending));
        is_sound && !name.starts_with('.') && path.is_file()
    });
    paths.sort_by_cached_key(|path| (sorting_key(&name(&path.with_extension(""))), path.clone()));
    let kinds = if decoder.endings.is_empty() { "WAV or FLAC" } else { "sound" };
    if paths.is_empty() { Err(Error::of(folder, Cause::EmptyFolder(kinds))) } else { Ok(paths) }
}

/// Its runs of digits, padded to one width, and what lies between them.
fn sorting_key(name: &str) -> Vec<u8> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let padded = runs.flat_map(|run| {
        let zeros = if run[0].is_ascii_digit() { 20usize.saturating_sub(run.len()) } else { 0 };
        std::iter::repeat_n(b'0', zeros).chain(run.iter().copied())
    });
    padded.collect()
}
