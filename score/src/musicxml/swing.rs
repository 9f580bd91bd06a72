//! Performs even pairs of notes long and short.

use std::ops::Range;

use super::form::Turn;
use super::marks::Swing;
use super::page::{Page, PrintedNote};
use crate::timeline::{Bar, Tick};

/// How many marks back one is looked for that holds on this time through.
const REACH: usize = 8;

/// When a note begins and ends, from the start of its measure. Tuplets keep their written times.
pub fn span(page: &Page, turn: &Turn, note: &PrintedNote) -> Range<Tick> {
    let (start, end) = (note.position.offset, note.position.offset + note.length);
    let before = &page.swings[..page.swings.partition_point(|mark| mark.at <= note.position)];
    let mark = before.iter().rev().take(REACH).find(|mark| mark.times.includes(turn.time));
    let Some(Swing { pair, first_share }) = mark.map(|mark| mark.what) else { return start..end };
    let measure = &page.measures[note.position.measure];
    let bar = Bar::new(0, 0, measure.meter.unwrap_or((4, 4)));
    // An upbeat is counted from the bar line after it.
    let is_upbeat = note.position.measure == 0 && measure.length < bar.length;
    let lead = if is_upbeat { (-measure.length).rem_euclid(pair) } else { 0 };
    if bar.pulse() % pair != 0 && pair % bar.pulse() != 0 || note.length % (pair / 16) != 0 {
        return start..end;
    }
    let swung = |time: Tick| {
        let (place, half) = ((time + lead) % pair, pair / 2);
        let lean = (first_share - 0.5) * 2.0 * (half - (place - half).abs()) as f64;
        time + lean.round() as Tick
    };
    swung(start)..swung(end)
}
