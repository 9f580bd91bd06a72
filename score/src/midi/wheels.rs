//! What a written MIDI file says between its notes' starts: their bends and their swells.

use cantoria_dsp::{Curve, Delivery, Note};

use crate::score::SungNote;
use crate::timeline::{BEAT, Tick, Timeline};

/// A controller has no slopes, so a curve is written as steps this far apart.
const STEP: Tick = BEAT / 32;
/// No one stretch of a curve has more.
const MOST_STEPS: Tick = 64;
/// How far a scoop starts below its note and a fall ends below it, and how long each takes.
const SLIDE_SEMITONES: f32 = -4.0;
const SLIDE_SECONDS: f64 = 0.2;
/// Speech falls by twice this through each syllable.
const SPEECH_SEMITONES: f32 = 1.5;

/// The semitones that a note lies from its key, at its start and at each change.
pub fn bends(note: &SungNote, timeline: &Timeline) -> Vec<(Tick, f32)> {
    let length = note.end - note.start;
    let mut curve = note.bend.clone();
    if matches!(note.articulation.delivery, Delivery::Spoken | Delivery::Shouted) {
        curve = vec![(0, SPEECH_SEMITONES), (length, -SPEECH_SEMITONES)];
    } else if curve.is_empty() {
        let slide = timeline.ticks_in(SLIDE_SECONDS, note.start).min(length / 3);
        if note.articulation.scoops {
            curve.extend([(0, SLIDE_SEMITONES), (slide, 0.0)]);
        }
        if note.articulation.falls {
            curve.extend([(length - slide, 0.0), (length, SLIDE_SEMITONES)]);
        }
    }
    let cents = f32::from(note.cents) / 100.0;
    stepped(&curve, 0, length).into_iter().map(|(at, it)| (note.start + at, it + cents)).collect()
}

/// A note's velocity, and controller 11 at its start and at each change. That controller only
/// lowers the level, so a note that swells has the velocity of its loudest moment.
pub fn levels(note: &SungNote, swell: &[(Tick, f32)]) -> (u8, Vec<(Tick, u8)>) {
    let steps = stepped(swell, note.start, note.end);
    let peak_db = steps.iter().map(|&(_, db)| db).fold(0.0, f32::max);
    let plain = (note.velocity * 127.0).round().clamp(1.0, 127.0) as u8;
    let gain_db = |velocity: u8| {
        Note::level_db(f32::from(velocity) / 127.0) - Note::level_db(f32::from(plain) / 127.0)
    };
    let velocity = (plain..127).find(|&velocity| gain_db(velocity) >= peak_db).unwrap_or(127);
    let value = |db: f32| (127.0 * 10f32.powf((db - gain_db(velocity)) / 40.0)).round().min(127.0);
    (velocity, steps.into_iter().map(|(tick, db)| (tick, value(db) as u8)).collect())
}

/// The values of a curve at `start`, and wherever it changes before `end`.
fn stepped(curve: &[(Tick, f32)], start: Tick, end: Tick) -> Vec<(Tick, f32)> {
    let first = curve.partition_point(|&(tick, _)| tick <= start).saturating_sub(1);
    let last = curve.partition_point(|&(tick, _)| tick < end);
    let near = &curve[first..curve.len().min(last + 1)];
    let line = Curve(near.iter().map(|&(tick, value)| (tick as f64, value)).collect());
    let mut ticks = vec![start];
    for pair in near.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
        let (from, to) = (pair[0].0.max(start), pair[1].0.min(end));
        let count = ((to - from) / STEP).clamp(1, MOST_STEPS);
        ticks.extend((1..=count).map(|step| from + (to - from) * step / count));
    }
    ticks.retain(|&tick| tick < end);
    ticks.dedup();
    ticks.into_iter().map(|tick| (tick, line.at(tick as f64))).collect()
}
