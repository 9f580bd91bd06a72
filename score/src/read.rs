//! Recognises a file by its content, and takes it through each stage.

use crate::error::{Error, Limit, MAX_FILE_BYTES};
use crate::options::Options;
use crate::score::Score;
use crate::{choir, edit, midi, musicxml, pho};

impl Score {
    /// Reads MIDI, karaoke, MusicXML or `.pho`, whichever the bytes are.
    pub fn read(bytes: &[u8], options: &Options) -> Result<Self, Error> {
        if bytes.len() > MAX_FILE_BYTES {
            return Err(Limit::FileSize.into());
        }
        let mut score = if bytes.is_empty() {
            return Err(Error::Empty);
        } else if let Some(bytes) = midi::find(bytes) {
            choir::assemble(midi::read(bytes, options)?, options)?
        } else if musicxml::recognises(bytes) {
            choir::assemble(musicxml::read(bytes, options)?, options)?
        } else {
            pho::read(bytes, options)?
        };
        edit::apply(&mut score, options)?;
        Ok(score)
    }
}
