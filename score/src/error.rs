//! Why a file is refused, and the limits on what is read.

use cantoria_dsp::MAX_PARTS;

pub const MAX_FILE_BYTES: usize = 64 << 20;
pub(crate) const MAX_UNZIPPED_BYTES: usize = 256 << 20;
pub(crate) const MAX_XML_DEPTH: usize = 256;
pub(crate) const MAX_NOTES: usize = 1_000_000;
/// Syllables, tempos, bars and the like, all told.
pub(crate) const MAX_MARKS: usize = 2_500_000;
pub(crate) const MAX_SECONDS: f64 = 4.0 * 3600.0;
/// Tracks or staves, sung or not. The largest orchestra has far fewer.
pub(crate) const MAX_STAVES: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("the file is larger than the limit of 64 MiB")]
    FileSize,
    #[error("unzipped, the file is larger than the limit of 256 MiB")]
    UnzippedSize,
    #[error("the XML is nested deeper than the limit of 256")]
    Depth,
    #[error("the XML declares entities past the limit: only short, plain text is expanded")]
    Entities,
    #[error("there are more parts than the limit of {MAX_PARTS} parts")]
    Parts,
    #[error("there are more tracks or staves than the limit of {MAX_STAVES}")]
    Staves,
    #[error("a measure or a header has more than the limit of 1,000,000 XML elements")]
    Elements,
    #[error("there are more notes than the limit of 1,000,000 notes")]
    Notes,
    #[error("there are more syllables and other marks than the limit of 2,500,000")]
    Marks,
    #[error("with repeats unfolded, the piece is longer than the limit of four hours")]
    Length,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("the file is empty")]
    Empty,
    #[error("not a MIDI, karaoke, MusicXML or .pho file")]
    Unrecognised,
    #[error("this is a MuseScore file; export it from MuseScore as MusicXML")]
    MuseScore,
    #[error("this is a MIDI 2.0 clip; export it as a standard MIDI file (.mid)")]
    MidiClip,
    #[error("the file is damaged: {0}")]
    Damaged(String),
    #[error("the file has no notes to sing")]
    NoNotes,
    #[error("the file has no notes to sing, only drums or sound effects")]
    OnlyDrums,
    #[error(transparent)]
    Limit(#[from] Limit),
    #[error("there is no part {name:?}; the parts are {}", known.join(", "))]
    NoSuchPart { name: String, known: Vec<String> },
    #[error("there is no verse {wanted}; the last is verse {last}")]
    NoSuchVerse { wanted: usize, last: usize },
    #[error("nothing is sung in bars {first} to {last}; the last bar is {end}")]
    NoSuchBars { first: u32, last: u32, end: u32 },
    #[error("transposed by {0} semitones, some notes lie outside the MIDI keys")]
    Transposition(i32),
}
