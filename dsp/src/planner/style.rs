//! How a note is sung, as each of its segments carries it, and what that does to the note's end.

use super::OPEN;
use crate::{Articulation, EngineParam, EngineSettings, Join, Lyric, Note};

/// The fade after a note at a Release of -100, and the fall of one that falls.
const LONGEST_FADE_SECONDS: f64 = 1.2;
const FALL_SECONDS: f64 = 0.4;
/// A note ends this much early at a Release of 100.
const CLIPPED_SECONDS: f64 = 0.04;
/// A staccato note keeps half of its length, but no less than this. From a key, which has no length
/// yet, it lasts for the second time and half of its closing consonants'.
const SHORTEST_STACCATO_SECONDS: f64 = 0.09;
const PLAYED_STACCATO_SECONDS: f64 = 0.2;
/// What staccato adds to a note's release.
const STACCATO_RELEASE: f32 = 0.5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    /// Its release includes the parameter's.
    pub articulation: Articulation,
    /// The note's beat, which tells its segments from those of other notes.
    pub start: f64,
    /// When it was written to end, or its key came up. A fade comes after that.
    pub end: f64,
    /// The level that its velocity asks for, without the rules of performance.
    pub written_db: f32,
    pub is_stressed: bool,
    /// Whether a rest comes before it.
    pub is_entry: bool,
    /// Whether it is a sound of a `.pho` file, which the parameters leave as it is.
    pub is_exact: bool,
    /// It ends by this time, however long its key is held.
    latest_end: f64,
}

impl Style {
    pub const PLAIN: Self = Self {
        articulation: Articulation::PLAIN,
        start: 0.0,
        end: OPEN,
        written_db: 0.0,
        is_stressed: false,
        is_entry: false,
        is_exact: false,
        latest_end: OPEN,
    };

    pub fn new(note: &Note, settings: &EngineSettings) -> Self {
        let mut articulation = note.articulation;
        let (is_stressed, tail_seconds) = match note.lyric {
            Lyric::Sing(syllable) => {
                (syllable.stressed, syllable.tail().iter().map(|sound| sound.seconds()).sum())
            }
            Lyric::Hold => (false, 0.0),
            Lyric::Exact(_) => return Self { start: note.start, is_exact: true, ..Self::PLAIN },
        };
        if note.lyric == Lyric::Hold && articulation.join == Join::Usual {
            articulation.join = Join::Slurred;
        }
        let release = articulation.release + settings[EngineParam::Release] / 100.0;
        let mut latest_end = OPEN;
        articulation.release = release.clamp(-1.0, 1.0);
        if articulation.staccato {
            articulation.release = (release.max(0.0) + STACCATO_RELEASE).min(1.0);
            let played = 2.0 * PLAYED_STACCATO_SECONDS + tail_seconds;
            let seconds = if note.end < OPEN { note.end - note.start } else { played };
            latest_end = note.start + (0.5 * seconds).max(SHORTEST_STACCATO_SECONDS);
        }
        let written_db = Note::level_db(note.velocity);
        Self { articulation, start: note.start, written_db, is_stressed, latest_end, ..Self::PLAIN }
    }

    /// How long the voice goes on after the note's end, dying away.
    pub fn fade_seconds(&self) -> f64 {
        let Articulation { release, falls, .. } = self.articulation;
        let fade = LONGEST_FADE_SECONDS * f64::from(-release).max(0.0);
        fade.max(if falls { FALL_SECONDS } else { 0.0 })
    }

    /// From 0 for a usual end to 1 for a clipped one.
    pub fn clipping(&self) -> f64 {
        self.articulation.release.max(0.0).into()
    }

    /// Ends the note, and says when the rest after it begins.
    pub(super) fn end_at(&mut self, end: f64) -> f64 {
        self.end = end.min(self.latest_end);
        let early = if self.articulation.staccato { 0.0 } else { self.clipping() };
        let early = (early * CLIPPED_SECONDS).min(0.2 * (self.end - self.start).max(0.0));
        (self.end - early + self.fade_seconds()).min(OPEN)
    }

    pub(super) fn retime(&mut self, moved: impl Fn(f64) -> f64) {
        for time in [&mut self.start, &mut self.end, &mut self.latest_end] {
            *time = if *time < OPEN { moved(*time).min(OPEN) } else { OPEN };
        }
    }
}
