//! The music as it is printed, with its repeats still folded and all its verses.

use cantoria_dsp::Delivery;
use cantoria_lyrics::Language;

use super::deliveries::Remark;
use super::graces::Grace;
use super::marks::{Dynamic, Mark, Position, PrintedSign, Swing, TempoMark};
use super::ornaments::Ornament;
use super::remarks::Only;
use super::scale::Scale;
use super::times::Times;
use super::touch::Touch;
use crate::parsed::score::Staff;
use crate::score::Warning;
use crate::timeline::Tick;

#[derive(Default)]
pub struct Page {
    pub title: String,
    pub parts: Vec<PrintedPart>,
    pub measures: Vec<Measure>,
    pub signs: Vec<PrintedSign>,
    pub tempo_marks: Vec<Mark<TempoMark>>,
    pub swings: Vec<Mark<Swing>>,
    /// Where each note under a fermata or before a caesura begins, and how long it is.
    pub fermatas: Vec<Mark<Tick>>,
    pub caesuras: Vec<Mark<Tick>>,
    /// The keys of a General MIDI drum kit, each with its length.
    pub drums: Vec<Mark<(u8, Tick)>>,
    /// What is not performed as it is printed: the warning, its first place, and how many it has.
    pub unperformed: Vec<(&'static str, Position, usize)>,
    /// How many notes, and how many of everything else, have been kept.
    pub notes: usize,
    pub marks: usize,
    /// The length of the measures so far, and the fastest tempo stated in them.
    pub beats: f64,
    pub fastest: Option<f64>,
    pub warnings: Vec<Warning>,
}

/// What all parts have in common.
#[derive(Clone, Default)]
pub struct Measure {
    pub number: Option<u32>,
    pub meter: Option<(u8, u8)>,
    /// The start is counted from the top of the first page, once the lengths are known.
    pub start: Tick,
    pub length: Tick,
}

#[derive(Default)]
pub struct PrintedPart {
    pub staff: Staff,
    /// The notes are in order of measures.
    pub notes: Vec<PrintedNote>,
    pub dynamics: Vec<Mark<Dynamic>>,
    /// Whether the sustain pedal goes down or comes up.
    pub pedal: Vec<Mark<bool>>,
    pub only: Vec<(Position, Only)>,
    /// The words that begin each solo, or `None` where all sing again.
    pub solos: Vec<(Position, Option<String>)>,
    pub deliveries: Vec<Remark>,
    /// The id of each of its unpitched instruments, and that instrument's key.
    pub drum_keys: Vec<(String, u8)>,
    pub lines: Vec<LyricLine>,
    /// What is in force at the measure being read.
    pub measures_read: usize,
    pub first_worded_measure: Option<usize>,
    pub divisions: Option<f64>,
    pub shifts: [Shift; MOST_STAVES],
    pub scales: [Scale; MOST_STAVES],
    /// The staff and the layer over which a trill's wavy line runs, and its first measure.
    pub trill_line: Option<(u8, u8, usize)>,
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
    pub cents: i8,
    /// Only its accidental says that it is a microtone.
    pub is_guessed: bool,
    pub is_unpitched: bool,
    pub delivery: Delivery,
    /// It is printed, and its words count, but it is not heard.
    pub is_silent: bool,
    pub times: Times,
    /// Octaves of a transposition that the clef shows too, so the key may have them already.
    pub doubtful_octaves: i8,
    pub staff: u8,
    /// MusicXML calls a layer a voice.
    pub layer: u8,
    pub alone: bool,
    /// The times on which a tie starts from it, and on which one ends on it.
    pub tied_on: Option<Times>,
    pub tied_back: Option<Times>,
    /// How many slurs start on it, less those that end.
    pub slurs: i8,
    pub touch: Touch,
    pub ornament: Option<Ornament>,
    pub grace: Grace,
    pub syllables: Box<[PrintedSyllable]>,
}

/// One row of words under a staff.
#[derive(Default)]
pub struct LyricLine {
    pub id: String,
    pub staff: u8,
    /// The number in its id. A refrain has none.
    pub number: Option<usize>,
    /// The number printed before its first syllable.
    pub label: Option<usize>,
    /// It begins after the first measure that has words.
    pub is_late: bool,
    /// Its `xml:lang`.
    pub declared: Option<String>,
    pub syllables: usize,
    /// The rest is settled once the page is read. Words that every verse shares have no verse.
    pub verse: Option<usize>,
    /// It shares some notes with another line.
    pub is_stacked: bool,
    /// It is known to be one verse among several, and not one singer's own words.
    pub is_verse: bool,
    /// It is a translation, or the original of one that is sung.
    pub is_left_out: bool,
    pub language: Option<Language>,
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
    pub times: Times,
}

impl PrintedPart {
    /// Each syllable that has a text, with its note.
    pub fn syllables(&self) -> impl Iterator<Item = (&PrintedNote, &PrintedSyllable)> {
        let all = self.notes.iter().flat_map(|note| note.syllables.iter().map(move |s| (note, s)));
        all.filter(|(_, syllable)| !syllable.text.is_empty())
    }

    pub fn verse_of(&self, syllable: &PrintedSyllable) -> Option<usize> {
        self.lines[usize::from(syllable.line)].verse
    }
}

impl LyricLine {
    pub fn declared_language(&self) -> Option<Language> {
        let code = self.declared.as_deref()?;
        code.parse().ok().or_else(|| code.split('-').next()?.parse().ok())
    }
}

impl Page {
    pub fn leave_out(&mut self, at: Position, warning: &'static str) {
        match self.unperformed.iter_mut().find(|(known, ..)| *known == warning) {
            Some((_, first, count)) => (*first, *count) = (at.min(*first), *count + 1),
            None => self.unperformed.push((warning, at, 1)),
        }
    }

    pub fn tick(&self, position: Position) -> Tick {
        self.measures[position.measure].start + position.offset
    }
}
