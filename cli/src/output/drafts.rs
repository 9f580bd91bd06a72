//! Makes files appear whole or not at all, and never in place of an input.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::console::Failure;
use crate::interruption::{Kind, unfinished};

/// Holds the files that are being written under other names, and removes them when it is
/// dropped or the program is interrupted.
pub struct Drafts {
    inputs: Vec<PathBuf>,
    /// Each draft is paired with the path that it will take.
    files: Vec<(TempPath, PathBuf)>,
    made_folders: Vec<PathBuf>,
}

impl Drafts {
    pub fn new<'a>(inputs: impl Iterator<Item = &'a Path>) -> Self {
        let inputs = inputs.filter_map(|path| path.canonicalize().ok()).collect();
        Self { inputs, files: Vec::new(), made_folders: Vec::new() }
    }

    pub fn make_folder(&mut self, folder: &Path) -> Result<(), Failure> {
        let mut unfinished = unfinished();
        let missing = folder.ancestors().take_while(|path| !path.exists()).map(Path::to_owned);
        let missing: Vec<_> = missing.collect();
        missing.iter().rev().for_each(|path| unfinished.add(path, Kind::Folder));
        self.made_folders.splice(..0, missing);
        fs::create_dir_all(folder)
            .map_err(|e| Failure::of(folder, format!("cannot make the folder: {e}")))
    }

    pub fn refuse_input(&self, path: &Path) -> Result<(), Failure> {
        match path.canonicalize() {
            Ok(target) if self.inputs.contains(&target) => Err(Failure::of(
                path,
                "this is an input, and is not overwritten; name another output",
            )),
            _ => Ok(()),
        }
    }

    /// Creates an empty file beside `path`, to be written in its place.
    pub fn create(&mut self, path: &Path) -> Result<PathBuf, Failure> {
        self.refuse_input(path)?;
        let failure = |error| Failure::of(path, format!("cannot be written: {error}"));
        let folder =
            path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let target = match path.canonicalize() {
            Ok(existing) => existing,
            Err(_) => {
                folder.canonicalize().map_err(failure)?.join(path.file_name().unwrap_or_default())
            }
        };
        let existing = target.metadata().ok();
        if self.files.iter().any(|(_, other)| *other == target) {
            return Err(Failure::of(path, "two of the outputs have this name"));
        } else if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Err(Failure::of(path, "cannot be written: it is not an ordinary file"));
        } else if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
            return Err(Failure::of(path, "cannot be written: it is read-only"));
        }
        let mut unfinished = unfinished();
        // The draft is made as any new file is, since a temporary file's own permissions are private.
        let draft = tempfile::Builder::new()
            .prefix(".cantoria-")
            .make_in(target.parent().unwrap_or(folder), |path| fs::File::create_new(path))
            .map_err(failure)?;
        if let Some(existing) = existing {
            draft.as_file().set_permissions(existing.permissions()).map_err(failure)?;
        }
        let path = draft.path().to_owned();
        unfinished.add(&path, Kind::File);
        self.files.push((draft.into_temp_path(), target));
        Ok(path)
    }

    /// Gives every draft its real name.
    pub fn commit(mut self) -> Result<(), Failure> {
        let mut unfinished = unfinished();
        for (draft, target) in std::mem::take(&mut self.files) {
            unfinished.forget(&draft);
            draft.persist(&target).map_err(|error| Failure::of(&target, error.error))?;
        }
        self.made_folders.drain(..).for_each(|folder| unfinished.forget(&folder));
        Ok(())
    }
}

impl Drop for Drafts {
    fn drop(&mut self) {
        let mut unfinished = unfinished();
        self.files.drain(..).for_each(|(draft, _)| unfinished.forget(&draft));
        for folder in &self.made_folders {
            // Only an empty folder is removed.
            let _ = fs::remove_dir(folder);
            unfinished.forget(folder);
        }
    }
}
