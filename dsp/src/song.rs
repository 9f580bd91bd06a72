//! A piece as the engine sings it: lines of notes, timed in seconds.

use crate::{Lyric, Section};

/// The most lines that sing at once.
pub const MAX_PARTS: usize = 64;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Song {
    /// At most [`MAX_PARTS`]. A line's position picks its random stream.
    pub lines: Vec<Line>,
}

/// One part's melody.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub section: Section,
    /// In order of their starts. A note that starts before the last has ended cuts it short.
    pub notes: Vec<Note>,
    /// Semitones added to the notes' keys, for pitch curves.
    pub bend: Curve,
    /// Decibels added to the notes' levels, for hairpins.
    pub swell: Curve,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Note {
    /// When its vowel starts, in seconds.
    pub start: f64,
    pub end: f64,
    /// A MIDI key, which may lie between two semitones.
    pub key: f32,
    /// 0 to 1: a MIDI velocity over 127.
    pub velocity: f32,
    pub lyric: Lyric,
}

/// Points of (seconds, value) in order of time, joined by straight lines and level beyond the
/// ends. With no points the value is 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curve(pub Vec<(f64, f32)>);

impl Note {
    /// The level at a velocity, against that at velocity 90: from -38 to +4 dB.
    pub fn level_db(velocity: f32) -> f32 {
        28.0 * (velocity.clamp(0.03, 1.0) * 127.0 / 90.0).log10()
    }
}

impl Line {
    pub fn new(section: Section, notes: Vec<Note>) -> Self {
        Self { section, notes, bend: Curve::default(), swell: Curve::default() }
    }
}

impl Curve {
    pub fn at(&self, seconds: f64) -> f32 {
        let next = self.0.partition_point(|&(time, _)| time <= seconds);
        match (self.0[..next].last(), self.0.get(next)) {
            (Some(&(t0, v0)), Some(&(t1, v1))) => {
                v0 + (v1 - v0) * ((seconds - t0) / (t1 - t0)) as f32
            }
            (Some(&(_, value)), None) | (None, Some(&(_, value))) => value,
            (None, None) => 0.0,
        }
    }
}

impl Song {
    /// When the last note ends, in seconds.
    pub fn seconds(&self) -> f64 {
        self.lines.iter().flat_map(|line| &line.notes).map(|note| note.end).fold(0.0, f64::max)
    }
}
