//! Opens a voice that the user names.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use cantoria_dsp::Voice;

use crate::{Cause, Error};

#[derive(Debug)]
pub struct Loaded {
    pub voice: Voice,
    /// Each names its file.
    pub warnings: Vec<String>,
}

/// Reads a voice file, or a folder that is a bank of consonants.
pub fn load(path: &Path) -> Result<Loaded, Error> {
    if path.is_dir() {
        return crate::bank::read(path);
    }
    let voice = read(path).map_err(|cause| Error::of(path, cause))?;
    Ok(Loaded { voice, warnings: Vec::new() })
}

fn read(path: &Path) -> Result<Voice, Cause> {
    let mut bytes = Vec::new();
    File::open(path)?.take(Voice::MOST_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(Voice::from_bytes(&bytes)?)
}
