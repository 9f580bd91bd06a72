//! Recognises a file by its content, and takes it through each stage.

use crate::error::{Error, Limit, MAX_FILE_BYTES};
use crate::options::{Options, Verses};
use crate::parsed::score::ParsedScore;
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
        } else if bytes.starts_with(b"SMF2CLIP") {
            return Err(Error::MidiClip);
        } else if let Some(bytes) = midi::find(bytes) {
            choir::assemble(midi_verses(bytes, options)?, options)?
        } else if musicxml::recognises(bytes) {
            choir::assemble(musicxml::read(bytes, options)?, options)?
        } else {
            pho::read(bytes, options)?
        };
        edit::apply(&mut score, options)?;
        Ok(score)
    }
}

/// Reads a MIDI file once for each verse that is asked for, and joins the readings.
fn midi_verses(bytes: &[u8], options: &Options) -> Result<ParsedScore, Error> {
    let whole = midi::read(bytes, options)?;
    let list = match &options.verses {
        Verses::All if whole.verses > 1 && !whole.sings_all_verses => (1..=whole.verses).collect(),
        Verses::Listed(list) if options.verses.highest() <= Some(whole.verses) => list.clone(),
        _ => return Ok(whole),
    };
    let one = |verse: usize| {
        midi::read(bytes, &Options { verses: Verses::One(verse), ..options.clone() })
    };
    let Some((&first, later)) = list.split_first() else { return Ok(whole) };
    let mut joined = one(first)?;
    for &verse in later {
        joined.append(one(verse)?)?;
    }
    Ok(joined)
}
