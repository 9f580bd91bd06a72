//! Where the user's files are, and reading them within a limit.

use std::fs::{DirEntry, File};
use std::io::Read;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug)]
pub struct Folders {
    /// Where the file dialog starts.
    pub home: PathBuf,
    pub presets: PathBuf,
}

impl Folders {
    /// Gives the folders that this system has for its user.
    pub fn of_user() -> Self {
        let home = std::env::home_dir().unwrap_or_default();
        let named = |name| std::env::var_os(name).map(PathBuf::from).filter(|p| p.is_absolute());
        let data = if cfg!(windows) {
            named("APPDATA").unwrap_or_else(|| home.join("AppData/Roaming"))
        } else if cfg!(target_os = "macos") {
            home.join("Library/Application Support")
        } else {
            named("XDG_DATA_HOME").unwrap_or_else(|| home.join(".local/share"))
        };
        Self { home, presets: data.join("Cantoria").join("presets") }
    }
}

pub(crate) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|end| extensions.iter().any(|one| end.eq_ignore_ascii_case(one)))
}

/// Lists all but what is hidden, such as the `._` twin that macOS leaves beside a copied file.
pub(crate) fn list(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let visible = folder.read_dir()?.flatten().filter(|entry| !is_hidden(entry));
    Ok(visible.map(|entry| entry.path()).collect())
}

fn is_hidden(entry: &DirEntry) -> bool {
    #[cfg(windows)]
    {
        use std::os::windows::fs::MetadataExt;
        const HIDDEN: u32 = 2;
        if entry.metadata().is_ok_and(|data| data.file_attributes() & HIDDEN != 0) {
            return true;
        }
    }
    entry.file_name().as_encoded_bytes().starts_with(b".")
}

/// Gives at most one byte more than `limit`, so that the caller can tell that there was more.
pub(crate) fn read(path: &Path, limit: usize) -> Result<Vec<u8>, String> {
    let read = || {
        // Opening a pipe would wait for ever.
        if !path.metadata()?.is_file() {
            return Err(std::io::Error::other("it is not a file"));
        }
        let mut bytes = Vec::new();
        File::open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read().map_err(|error| cause(&error))
}

/// Gives an error's text, without the system's number for it.
pub(crate) fn cause(error: &std::io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase()
}
