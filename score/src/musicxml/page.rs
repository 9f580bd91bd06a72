//! The music as it is printed, with its repeats still folded and all its verses.

use crate::parsed::score::Staff;
use crate::score::Warning;
use crate::timeline::Tick;

#[derive(Default)]
pub struct Page {
    pub title: String,
    pub parts: Vec<PrintedPart>,
    pub measures: Vec<Measure>,
    pub tempo_marks: Vec<(Position, TempoMark)>,
    /// Where each fermata begins, and how long its note is.
    pub fermatas: Vec<(Position, Tick)>,
    /// How many notes, and how many of everything else, have been kept.
    pub notes: usize,
    pub marks: usize,
    /// The length of the measures so far, and the fastest tempo stated in them.
    pub beats: f64,
    pub fastest: Option<f64>,
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub measure: usize,
    pub offset: Tick,
}

/// What all parts have in common.
#[derive(Clone, Default)]
pub struct Measure {
    pub number: Option<u32>,
    pub meter: Option<(u8, u8)>,
    /// The start is counted from the top of the first page, once the lengths are known.
    pub start: Tick,
    pub length: Tick,
    pub opens_repeat: bool,
    /// How many times the passage that ends here is sung.
    pub closes_repeat: Option<u32>,
    /// An ending begins here: a bit for each time through that takes it, from bit 1.
    pub ending: Option<u64>,
    pub closes_ending: bool,
    pub segno: bool,
    pub coda: bool,
    pub to_coda: bool,
    pub fine: bool,
    pub jump: Option<Jump>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Jump {
    DaCapo,
    DalSegno,
}

/// A mark of tempo. Speeds are in quarter notes a minute.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TempoMark {
    Exact(f64),
    Named(f64),
    /// A share of the tempo so far, reached at once or little by little.
    Suddenly(f64),
    Gradually(f64),
    Resume,
    First,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dynamic {
    /// A MIDI velocity.
    Level(f32),
    Accent,
    /// A hairpin, or a word with no end marked, that rises (1) or falls (-1).
    Hairpin(f32),
    HairpinEnd,
}

#[derive(Default)]
pub struct PrintedPart {
    pub staff: Staff,
    /// The notes are in order of measures.
    pub notes: Vec<PrintedNote>,
    pub dynamics: Vec<(Position, Dynamic)>,
    pub lines: Vec<LyricLine>,
    /// What is in force at the measure being read.
    pub measures_read: usize,
    pub divisions: Option<f64>,
    pub shifts: [Shift; MOST_STAVES],
}

/// The most staves in one part.
pub const MOST_STAVES: usize = 8;

/// The semitones by which a staff sounds away from where it is written.
#[derive(Clone, Copy, Default)]
pub struct Shift {
    pub chromatic: i8,
    pub octaves: i8,
    pub clef_octaves: i8,
}

pub struct PrintedNote {
    pub position: Position,
    /// The length is zero for a grace note.
    pub length: Tick,
    /// The key that sounds, apart from `doubtful_octaves`.
    pub key: u8,
    /// Octaves of a transposition that the clef shows too, so the key may have them already.
    pub doubtful_octaves: i8,
    pub staff: u8,
    /// MusicXML calls a layer a voice.
    pub layer: u8,
    pub alone: bool,
    pub tied_on: bool,
    pub tied_back: bool,
    pub accent: bool,
    pub staccato: bool,
    pub breath: bool,
    pub syllables: Box<[PrintedSyllable]>,
}

/// One row of words under a part.
pub struct LyricLine {
    pub id: String,
    /// What its id says, or else its first syllable's label. A refrain has none.
    pub verse: Option<usize>,
    pub labelled: bool,
    pub language: Option<String>,
    pub syllables: usize,
}

pub struct PrintedSyllable {
    /// An index into the part's lines.
    pub line: u8,
    /// The text is empty for a marked melisma.
    pub text: Box<str>,
    pub starts_word: bool,
    pub ends_word: bool,
    /// A hyphen typed before it joins it to the syllable before, whatever that one says.
    pub joins_back: bool,
    pub extends: bool,
}

impl Page {
    pub fn tick(&self, position: Position) -> Tick {
        self.measures[position.measure].start + position.offset
    }
}
