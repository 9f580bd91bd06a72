//! Hands a song's notes to the engine as their time draws near.

use std::ops::Range;

use crate::music::Chord;
use crate::planner::expression::place_in_phrase;
use crate::planner::{Arrival, Conditions, PlannedNote, Planner};
use crate::singers::MOST_EARLY_SECONDS;
use crate::{Engine, Line, Lyric, MAX_PARTS, Modulation, Note, Song};

/// More than the longest run of consonants at the longest Consonant Duration.
const FORESIGHT_SECONDS: f64 = 1.2;
/// A note that overlaps the place where singing begins by less than this is not cut there.
const SLIVER_SECONDS: f64 = 0.02;

/// Singers tune to a chord as they slide into it, this long before its beat.
const TUNING_SECONDS: f64 = 0.04;

/// How a song's own seconds lie on the engine's clock. A lap is one time through a repeat.
pub trait TimeMap {
    fn engine_seconds(&self, lap: u32, song_seconds: f64) -> f64;

    /// The inverse: the lap, and the time in the song.
    fn song_seconds(&self, engine_seconds: f64) -> (u32, f64);

    /// The stretch of the song that goes round and round, if one does.
    fn repeat(&self) -> Option<Range<f64>>;
}

/// The song's time is the engine's.
pub struct OwnTime;

impl TimeMap for OwnTime {
    fn engine_seconds(&self, _lap: u32, song_seconds: f64) -> f64 {
        song_seconds
    }

    fn song_seconds(&self, engine_seconds: f64) -> (u32, f64) {
        (0, engine_seconds)
    }

    fn repeat(&self) -> Option<Range<f64>> {
        None
    }
}

#[derive(Clone, Copy, Default)]
struct Cursor {
    lap: u32,
    /// `None` until the lap's first note has been looked up.
    next_note: Option<usize>,
    /// Played live, the end of the note that is down.
    release: Option<f64>,
}

pub struct Conductor {
    from_seconds: f64,
    live: bool,
    audible: u64,
    cursors: [Cursor; MAX_PARTS],
}

impl Conductor {
    /// Nothing is sung before `from_seconds` in the song. `live` hides the future from the engine,
    /// and `audible` has a bit for each line.
    pub fn new(from_seconds: f64, live: bool, audible: u64) -> Self {
        Self { from_seconds, live, audible, cursors: [Cursor::default(); MAX_PARTS] }
    }

    /// To be called before every tick.
    pub fn conduct(&mut self, song: &Song, time_map: &impl TimeMap, engine: &mut Engine) {
        let now = engine.seconds();
        let (lap, position) = time_map.song_seconds(now);
        if lap == 0 && position < self.from_seconds.min(0.0) - 1e-6 {
            return;
        }
        if engine.context().is_just() {
            engine.hear_chord(chord_at(
                song,
                position + if self.live { 0.0 } else { TUNING_SECONDS },
            ));
        }
        let horizon = if self.live { now } else { now + FORESIGHT_SECONDS };
        let repeat = time_map.repeat();
        let lap_end = repeat.as_ref().map_or(f64::INFINITY, |repeat| repeat.end);
        for (part, (line, cursor)) in song.lines.iter().zip(&mut self.cursors).enumerate() {
            if self.audible >> part & 1 == 0 {
                continue;
            }
            engine.assign(part, line.section, !self.live);
            engine.set_singers(part, line.singers);
            let (bend_semitones, swell_db) = (line.bend.at(position), line.swell.at(position));
            engine.modulate(part, Modulation { bend_semitones, swell_db, ..Modulation::default() });
            while engine.has_room(part) {
                if let Some(end) = cursor.release.take_if(|end| *end <= now) {
                    engine.release(part, end);
                }
                let from = match &repeat {
                    Some(repeat) if cursor.lap > 0 => repeat.start,
                    _ => self.from_seconds,
                };
                let is_first = cursor.next_note.is_none();
                let index = cursor.next_note.unwrap_or_else(|| first_note(line, from));
                let note = line.notes.get(index).filter(|note| note.start < lap_end - 1e-6);
                let Some(&note) = note else {
                    if repeat.is_none() || time_map.engine_seconds(cursor.lap, lap_end) > horizon {
                        break;
                    }
                    *cursor = Cursor { lap: cursor.lap + 1, next_note: None, ..*cursor };
                    continue;
                };
                let note = if is_first { entered(line, index, from) } else { note };
                let start = time_map.engine_seconds(cursor.lap, note.start);
                // A glissando sets out before its note.
                let glide = if self.live { 0.0 } else { note.articulation.glide_seconds };
                if start - f64::from(glide) > horizon {
                    break;
                }
                let end = time_map.engine_seconds(cursor.lap, note.end.min(lap_end));
                let note = Note { start, end: if self.live { f64::INFINITY } else { end }, ..note };
                let in_phrase = if self.live { None } else { place_in_phrase(&line.notes, index) };
                engine.sing_in_phrase(part, &note, in_phrase);
                (cursor.next_note, cursor.release) = (Some(index + 1), self.live.then_some(end));
            }
        }
    }

    /// Moves the notes that the engine has already been given from one time map to another.
    pub fn change_time_map(engine: &mut Engine, old: &impl TimeMap, new: &impl TimeMap) {
        for part in 0..MAX_PARTS {
            engine.retime(part, |seconds| {
                let (lap, song_seconds) = old.song_seconds(seconds);
                new.engine_seconds(lap, song_seconds)
            });
        }
    }

    /// Stops the song softly.
    pub fn stop(engine: &mut Engine) {
        (0..MAX_PARTS).for_each(|part| engine.stop(part));
    }
}

fn chord_at(song: &Song, seconds: f64) -> Chord {
    let latest = song.lines.iter().filter_map(|line| {
        line.notes[..line.notes.partition_point(|note| note.start <= seconds)].last()
    });
    let sounding =
        latest.filter(|note| note.end > seconds && note.articulation.delivery.is_pitched());
    sounding.map(|note| note.key).fold(Chord::default(), Chord::with)
}

/// The first note that is still to be heard at `from`.
fn first_note(line: &Line, from: f64) -> usize {
    let next = line.notes.partition_point(|note| note.start < from - 1e-6);
    next - usize::from(
        line.notes[..next].last().is_some_and(|note| note.end > from + SLIVER_SECONDS),
    )
}

/// A note as it is sung when singing begins at `from`: part-way through, it is already on its vowel.
fn entered(line: &Line, index: usize, from: f64) -> Note {
    let note = line.notes[index];
    let on_its_vowel = Lyric::entering(line.notes[..=index].iter().map(|note| note.lyric));
    let lyric = match note.lyric {
        Lyric::Hold => on_its_vowel,
        Lyric::Sing(_) if note.start < from - SLIVER_SECONDS => on_its_vowel,
        lyric => lyric,
    };
    Note { start: note.start.max(from), lyric, ..note }
}

/// How long before time zero the earliest singer begins the first consonant, in whole ticks.
pub fn lead_in_seconds(song: &Song, engine: &Engine) -> f64 {
    let context = engine.context();
    let conditions = Conditions { now: -10.0, stretch: context.stretch() };
    let needs = song.lines.iter().filter_map(|line| {
        let planned = PlannedNote::new(&engine.as_set(line.notes.first()?)?, &context.settings);
        match Planner::new().add(&planned, conditions) {
            Arrival::AfterRest { to, .. } if to < planned.start.min(0.0) => {
                Some(MOST_EARLY_SECONDS - to)
            }
            _ => None,
        }
    });
    let tick = context.clock.tick_seconds();
    (needs.fold(0.0, f64::max) / tick).ceil() * tick
}
