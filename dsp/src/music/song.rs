//! A piece as the engine sings it: lines of notes, timed in seconds.

use crate::{Articulation, Lyric, Section};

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
    /// How many sing it, in place of the Singers parameter. A solo has one.
    pub singers: Option<u8>,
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
    pub beat: Beat,
    pub articulation: Articulation,
}

/// Where a note falls in the meter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Beat {
    /// 1 on the first beat of a bar, less on its other strong beat, and 0 elsewhere.
    pub strength: f32,
    /// The length of a beat.
    pub seconds: f32,
}

impl Beat {
    /// For a note that no score or transport has placed.
    pub const UNKNOWN: Self = Self { strength: 0.0, seconds: 0.6 };

    /// For a note that starts `quarter_notes` into a bar of this meter, such as (6, 8).
    pub fn in_bar(quarter_notes: f64, (count, unit): (u8, u8), quarter_seconds: f64) -> Self {
        let (count, unit) = (f64::from(count.max(1)), 4.0 / f64::from(unit.max(1)));
        let is_compound = count > 3.0 && count % 3.0 == 0.0 && unit < 1.0;
        let (beats, beat) = if is_compound { (count / 3.0, 3.0 * unit) } else { (count, unit) };
        let place = quarter_notes / beat;
        let is_on = |beats_in: f64| {
            let after = (place - beats_in).rem_euclid(beats);
            after.min(beats - after) < 0.1
        };
        let has_middle = beats % 2.0 == 0.0 && (beats >= 4.0 || is_compound);
        let strength =
            if is_on(0.0) { 1.0 } else { 0.5 * f32::from(has_middle && is_on(beats / 2.0)) };
        Self { strength, seconds: (beat * quarter_seconds) as f32 }
    }
}

/// Points of (seconds, value) in order of time, joined by straight lines and level beyond the
/// ends. With no points the value is 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curve(pub Vec<(f64, f32)>);

impl Note {
    /// A plain note that no meter has placed.
    pub const fn new(start: f64, end: f64, key: f32, velocity: f32, lyric: Lyric) -> Self {
        let (beat, articulation) = (Beat::UNKNOWN, Articulation::PLAIN);
        Self { start, end, key, velocity, lyric, beat, articulation }
    }

    /// The level at a velocity, against that at velocity 90: from -38 to +4 dB.
    pub fn level_db(velocity: f32) -> f32 {
        28.0 * (velocity.clamp(0.03, 1.0) * 127.0 / 90.0).log10()
    }
}

impl Line {
    pub fn new(section: Section, notes: Vec<Note>) -> Self {
        Self { section, singers: None, notes, bend: Curve::default(), swell: Curve::default() }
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
