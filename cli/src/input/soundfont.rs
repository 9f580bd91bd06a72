//! Reads a SoundFont from its file.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use cantoria_accompaniment::{SoundFont, SoundFontError};

use crate::console::Failure;

pub fn load_soundfont(path: &Path) -> Result<SoundFont, Failure> {
    let file = File::open(path).map_err(|error| Failure::unread(path, &error))?;
    SoundFont::read(BufReader::new(file)).map_err(|error| match error {
        SoundFontError::Unreadable(error) => Failure::unread(path, &error),
        error => Failure::of(path, error),
    })
}
