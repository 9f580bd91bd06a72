//! Hands a song's notes to the engine as their time draws near.

use crate::planner::{Arrival, Entry, Moment, Planner};
use crate::singers::MOST_EARLY_SECONDS;
use crate::{Engine, MAX_PARTS, Note, Param, Settings, Song};

/// More than the longest run of consonants at the longest Consonant Duration.
const FORESIGHT_SECONDS: f64 = 1.2;

#[derive(Clone, Copy, Default)]
struct Cursor {
    next_note: usize,
    /// Played live, the end of the note that is down.
    release: Option<f64>,
}

pub(crate) struct Conductor {
    live: bool,
    audible: u64,
    cursors: [Cursor; MAX_PARTS],
}

impl Conductor {
    pub fn new(live: bool, audible: u64) -> Self {
        Self { live, audible, cursors: [Cursor::default(); MAX_PARTS] }
    }

    /// To be called before every tick.
    pub fn conduct(&mut self, song: &Song, engine: &mut Engine) {
        let now = engine.seconds();
        let horizon = if self.live { now } else { now + FORESIGHT_SECONDS };
        for (part, (line, cursor)) in song.lines.iter().zip(&mut self.cursors).enumerate() {
            if self.audible >> part & 1 == 0 {
                continue;
            }
            engine.cast(part, line.section);
            engine.shade(part, line.bend.at(now), line.swell.at(now));
            loop {
                if let Some(end) = cursor.release.take_if(|end| *end <= now) {
                    engine.release(part, end);
                }
                let Some(note) = line.notes.get(cursor.next_note) else { break };
                if note.start > horizon || !engine.has_room(part) {
                    break;
                }
                let end = if self.live { f64::INFINITY } else { note.end };
                engine.sing(part, &Note { end, ..*note });
                *cursor = Cursor {
                    next_note: cursor.next_note + 1,
                    release: self.live.then_some(note.end),
                };
            }
        }
    }
}

/// How long before time zero the earliest singer begins the first consonant.
pub(crate) fn lead_in_seconds(song: &Song, settings: &Settings) -> f64 {
    let moment =
        Moment { now: -10.0, stretch: f64::from(settings[Param::ConsonantDuration]) / 100.0 };
    let needs = song.lines.iter().filter_map(|line| {
        let &Note { start, end, lyric, .. } = line.notes.first()?;
        let entry = Entry { start, end, lyric, db: 0.0, repeats_pitch: false };
        match Planner::new().add(&entry, moment) {
            Arrival::AfterRest { to, .. } if to < start.min(0.0) => Some(MOST_EARLY_SECONDS - to),
            _ => None,
        }
    });
    needs.fold(0.0, f64::max)
}
