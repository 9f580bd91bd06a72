//! The rules of performance: how much louder or softer than written a note is sung.
//!
//! Those for beats, entries, leaps and the sections' balance follow Valero Mas (2009), whose 4 to
//! 6 dB are what an Expression of 100 gives here.

use crate::{Lyric, Note, Section};

const STRONG_BEAT_DB: f32 = 4.0;
const ENTRY_DB: f32 = 4.0;
const LEAP_DB: f32 = 4.0;
const STRESSED_SYLLABLE_DB: f32 = 2.5;
/// A note gains no more than this, however many reasons it has to be stressed.
const MOST_STRESS_DB: f32 = 6.0;
/// Taken from every note, so that the choir is as loud with expression as without.
const MEAN_STRESS_DB: f32 = 2.0;
/// The rise in level from the ends of a phrase to its height.
const ARCH_DB: f32 = 4.0;
/// The fall in level from soprano to bass.
const SECTION_FALL_DB: f32 = 4.0;
const FIFTH: f32 = 7.0;
/// The rise of level with pitch, its limit either way, and how many notes a part's register spans.
const RISE_DB_AN_OCTAVE: f32 = 7.5;
const MOST_RISE_DB: f32 = 4.5;
const REMEMBERED_NOTES: f32 = 32.0;

/// What led up to a note.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Approach {
    pub rest_seconds: f64,
    /// Semitones up from the note before.
    pub leap: f32,
    /// From 0 at the first note of its phrase to 1 at the last, if that is known.
    pub in_phrase: Option<f32>,
}

/// The note's emphasis at an Expression of 100.
pub(crate) fn emphasis_db(note: &Note, approach: Approach, section: Section) -> f32 {
    let (is_stressed, beat_share) = match note.lyric {
        Lyric::Sing(syllable) => (syllable.stressed, 1.0),
        Lyric::Hold => (false, 0.5),
        Lyric::Exact(_) => return 0.0,
    };
    let is_entry = approach.rest_seconds >= 0.95 * f64::from(note.beat.seconds);
    let stress = STRONG_BEAT_DB * note.beat.strength.clamp(0.0, 1.0) * beat_share
        + ENTRY_DB * f32::from(is_entry)
        + LEAP_DB * f32::from(!is_entry && approach.leap >= FIFTH)
        + STRESSED_SYLLABLE_DB * f32::from(is_stressed);
    let arch =
        approach.in_phrase.map_or(0.0, |place| ARCH_DB * (4.0 * place * (1.0 - place) - 0.6));
    let fall = SECTION_FALL_DB * (f32::from(section as u8) / 3.0 - 0.5);
    stress.min(MOST_STRESS_DB) - MEAN_STRESS_DB + arch - fall
}

/// Where a note stands among those that are sung without a breath. A phrase of under three notes,
/// or one that seems never to end, has no arch.
pub(crate) fn place_in_phrase(notes: &[Note], index: usize) -> Option<f32> {
    const BREATH_SECONDS: f64 = 0.2;
    const MOST_NOTES: usize = 48;
    let is_joined = |later: usize| notes[later].start - notes[later - 1].end < BREATH_SECONDS;
    let before = (1..=index).rev().take_while(|&later| is_joined(later)).take(MOST_NOTES).count();
    let after =
        (index + 1..notes.len()).take_while(|&later| is_joined(later)).take(MOST_NOTES).count();
    let (first, last) = (notes[index - before].start, notes[index + after].start);
    let has_arch = (2..MOST_NOTES).contains(&(before + after)) && last > first;
    has_arch.then(|| ((notes[index].start - first) / (last - first)) as f32)
}

/// Higher is louder. A note is measured against those that the part has sung lately, so that a piece
/// is as loud wherever it lies in the range.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Register {
    /// The mean key, and the number of notes in it.
    key: f32,
    notes: f32,
}

impl Register {
    /// Counts the note in, and gives what its height adds to its level.
    pub fn rise_db(&mut self, note: &Note) -> f32 {
        if matches!(note.lyric, Lyric::Exact(_)) {
            return 0.0;
        }
        self.notes = (self.notes + 1.0).min(REMEMBERED_NOTES);
        self.key += (note.key - self.key) / self.notes;
        (RISE_DB_AN_OCTAVE * (note.key - self.key) / 12.0).clamp(-MOST_RISE_DB, MOST_RISE_DB)
    }
}
