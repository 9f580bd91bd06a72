//! A channel's notes as they sound: mended where they are faulty, tuned, bent and swelled.

use super::clock::Clock;
use super::controls::{Performance, Played};
use super::events::Track;
use crate::error::{Limit, MAX_MARKS};
use crate::parsed::score::WrittenNote;
use crate::score::Warning;
use crate::timeline::{BEAT, Tick};

/// A bend this near to either end of a note is meant for the whole of it, or of the next.
const BEND_MARGIN: Tick = BEAT / 32;
/// The wheel holds its value until this long before the next.
const BEND_STEP: Tick = BEAT / 32;

/// Makes the notes of a file's channels, and remembers where they were mended.
#[derive(Default)]
pub struct NoteWriter {
    unended: Vec<Tick>,
    empty: Vec<Tick>,
    beyond_keys: Vec<Tick>,
    bend_points: usize,
}

impl NoteWriter {
    pub fn warnings(&self) -> impl Iterator<Item = Warning> {
        [
            Warning::at_each(&self.unended, "a note never ends, and is sung up to the next"),
            Warning::at_each(&self.empty, "a note has no length"),
            Warning::at_each(&self.beyond_keys, "a note is tuned past the MIDI keys, and left out"),
        ]
        .into_iter()
        .flatten()
    }

    pub fn write(
        &mut self,
        performance: &Performance,
        track: &Track,
        clock: &Clock,
    ) -> Result<Vec<WrittenNote>, Limit> {
        let mut notes = Vec::with_capacity(performance.notes.len());
        for played in &performance.notes {
            let start = clock.tick(played.note.start);
            let end = self.end_of(played, performance, track, clock);
            if end <= start {
                continue;
            }
            let (steady, bend) = bend_through(&performance.bends, start, end);
            self.bend_points += bend.len();
            if self.bend_points > 2 * MAX_MARKS {
                return Err(Limit::Marks);
            }
            let pitch = played.pitch + steady;
            // A quarter tone keeps the key nearer to the one that was pressed.
            let shift = pitch - f32::from(played.note.key);
            let key = f32::from(played.note.key) + (shift - 0.001 * shift.signum()).round();
            if !(0.0..128.0).contains(&key) {
                self.beyond_keys.push(start);
                continue;
            }
            let mut note = WrittenNote::new(start, end, key as u8, velocity(played));
            note.articulation.glide_seconds = played.glide_seconds;
            notes.push(WrittenNote { cents: ((pitch - key) * 100.0).round() as i8, bend, ..note });
        }
        follow_expression(&mut notes, &performance.expression);
        Ok(notes)
    }

    fn end_of(&mut self, played: &Played, all: &Performance, track: &Track, clock: &Clock) -> Tick {
        let (note, start) = (played.note, clock.tick(played.note.start));
        let silence = all.silences.get(all.silences.partition_point(|&tick| tick <= start));
        let released = note.end.map(|end| clock.tick(end));
        let later = all.notes.partition_point(|other| other.note.start <= note.start);
        let next = all.notes.get(later).map(|next| clock.tick(next.note.start));
        match (released, silence) {
            (Some(end), _) if end > start => silence.map_or(end, |&silence| silence.min(end)),
            (Some(_), _) => {
                // It is sung only if it is alone and has a syllable that would be lost.
                self.empty.push(start);
                let alone = later < 2 || all.notes[later - 2].note.start < note.start;
                let worded = track.texts.binary_search_by_key(&note.start, |text| text.time);
                let sung = alone && worded.is_ok();
                if sung { next.unwrap_or(Tick::MAX).min(start + BEAT) } else { start }
            }
            // All Notes Off at the end of a piece does not make a lost release into a long note.
            (None, Some(&silence)) if silence <= next.unwrap_or(silence).max(start + 8 * BEAT) => {
                silence
            }
            (None, _) => {
                self.unended.push(start);
                let track_end = Some(clock.tick(track.end)).filter(|&end| end > start);
                next.or(track_end).unwrap_or(start + BEAT).min(start + 8 * BEAT)
            }
        }
    }
}

/// A drum's stroke needs neither a length nor a tuning.
pub fn stroke(played: &Played, clock: &Clock) -> WrittenNote {
    let start = clock.tick(played.note.start);
    let end = played.note.end.map(|end| clock.tick(end)).filter(|&end| end > start);
    WrittenNote::new(start, end.unwrap_or(start + BEAT / 4), played.note.key, velocity(played))
}

fn velocity(played: &Played) -> f32 {
    f32::from(played.note.velocity) / 127.0
}

/// The semitones of a bend that holds all through a note, or else its curve from the note's start.
fn bend_through(bends: &[(Tick, f32)], start: Tick, end: Tick) -> (f32, Vec<(Tick, f32)>) {
    let margin = BEND_MARGIN.min((end - start) / 4);
    let from = bends.partition_point(|&(tick, _)| tick <= start + margin);
    let to = bends.partition_point(|&(tick, _)| tick < end - margin).max(from);
    let first = bends[..from].last().map_or(0.0, |&(_, semitones)| semitones);
    if from == to {
        return (first, Vec::new());
    }
    let mut curve = vec![(0, first)];
    for &(tick, semitones) in &bends[from..to] {
        let (last_tick, last) = curve[curve.len() - 1];
        if tick - start - BEND_STEP > last_tick {
            curve.push((tick - start - BEND_STEP, last));
        }
        curve.push((tick - start, semitones));
    }
    curve.push((end - start, bends[to - 1].1));
    (0.0, curve)
}

/// Controller 11 lowers the level by General MIDI's law, down from the highest value used.
fn follow_expression(notes: &mut [WrittenNote], moves: &[(Tick, Option<u8>)]) {
    const QUIETEST_DB: f32 = -30.0;
    let Some(full) = moves.iter().filter_map(|&(_, value)| value).max().filter(|&full| full > 0)
    else {
        return;
    };
    for note in notes {
        note.swell_db = std::array::from_fn(|point| {
            let time = note.swell_time(point).min(note.end - 1);
            let past = &moves[..moves.partition_point(|&(tick, _)| tick <= time)];
            let value = past.last().and_then(|&(_, value)| value).unwrap_or(full);
            (40.0 * (f32::from(value) / f32::from(full)).log10()).max(QUIETEST_DB)
        });
    }
}
