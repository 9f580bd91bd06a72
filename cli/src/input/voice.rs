//! Reads a recorded voice from its file or its folder.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cantoria_dsp::PreparedVoice;

use crate::console::{self, Failure};

pub fn load_voice(path: &Path) -> Result<Arc<PreparedVoice>, Failure> {
    let loaded = cantoria_analysis::load(path).map_err(|error| Failure::File(error.to_string()))?;
    let prepared = PreparedVoice::new(&loaded.voice).map_err(|error| Failure::of(path, error))?;
    loaded.warnings.iter().for_each(console::warn);
    Ok(Arc::new(prepared))
}

/// Lists a voice's file, or all that its folder holds.
pub fn voice_files(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flatten().map(|entry| entry.path()).collect(),
        Err(_) => vec![path.to_owned()],
    }
}
