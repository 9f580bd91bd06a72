//! The tempo through the page, from its marks, words and fermatas.

use super::page::{Page, TempoMark};
use super::repeats::Turn;
use crate::error::{Limit, MAX_MARKS};
use crate::score::Warning;
use crate::timeline::{BEAT, Bar, NEVER, Tick, Timeline, beats};

/// The unit is quarter notes a minute.
pub const MODERATE: f64 = 100.0;
/// A ritardando with no end marked takes this long, and the tempo then returns.
const GRADUAL_TICKS: Tick = 8 * BEAT;
const GRADUAL_STEPS: Tick = 8;
/// A fermata doubles its note, but adds no more than this.
const LONGEST_PAUSE: Tick = 3 * BEAT;

/// Times on the page, each with its seconds a beat. The first is at zero.
type Changes = Vec<(Tick, f64)>;

pub fn timeline(
    page: &Page,
    turns: &[Turn],
    warnings: &mut Vec<Warning>,
) -> Result<Timeline, Limit> {
    let written = with_fermatas(from_marks(page, warnings), page);
    let mut changes = Vec::new();
    for turn in turns {
        let measure = &page.measures[turn.measure];
        let first = written.partition_point(|&(tick, _)| tick <= measure.start).saturating_sub(1);
        let within =
            written[first..].iter().take_while(|(tick, _)| *tick < measure.start + measure.length);
        changes
            .extend(within.map(|&(tick, beat)| (turn.start + (tick - measure.start).max(0), beat)));
        if changes.len() > MAX_MARKS {
            return Err(Limit::Marks);
        }
    }
    let bar = |turn: &Turn| {
        let measure = &page.measures[turn.measure];
        let (number, meter) = (measure.number.unwrap_or(0), measure.meter.unwrap_or((4, 4)));
        Bar { start: turn.start, length: measure.length, number, meter }
    };
    Ok(Timeline::new(changes, turns.iter().map(bar)))
}

/// One mark for each moment. A figure outweighs any words in its measure.
fn marks(page: &Page) -> Vec<(Tick, TempoMark)> {
    let mut tempo_marks = page.tempo_marks.clone();
    tempo_marks.sort_by_key(|&(position, _)| position);
    let mut marks: Vec<(Tick, TempoMark)> = Vec::new();
    for measure in tempo_marks.chunk_by(|a, b| a.0.measure == b.0.measure) {
        let is_exact = |pace: &TempoMark| matches!(pace, TempoMark::Exact(_));
        let has_figure = measure.iter().any(|(_, pace)| is_exact(pace));
        for &(position, pace) in measure {
            let tick = page.tick(position);
            let outweighed =
                has_figure && matches!(pace, TempoMark::Named(_) | TempoMark::Suddenly(_));
            let is_echo = |&(at, last): &(Tick, TempoMark)| {
                !is_exact(&pace)
                    && ((at == tick && is_exact(&last)) || (last == pace && tick - at < 4 * BEAT))
            };
            if !outweighed && !marks.last().is_some_and(is_echo) {
                marks.pop_if(|&mut (at, _)| at == tick && is_exact(&pace));
                marks.push((tick, pace));
            }
        }
    }
    marks.sort_by_key(|&(tick, _)| tick);
    marks
}

fn from_marks(page: &Page, warnings: &mut Vec<Warning>) -> Changes {
    let marks = marks(page);
    let stated = marks.iter().find_map(|&(tick, pace)| match pace {
        TempoMark::Exact(speed) | TempoMark::Named(speed) => Some((tick, speed)),
        _ => None,
    });
    // A mark over the first full bar is meant for the pickup too.
    let opening = page.measures.get(2).map_or(NEVER, |third| third.start);
    let first = stated.filter(|&(tick, _)| tick < opening).map(|(_, speed)| speed).unwrap_or_else(|| {
        let message = format!("there is no tempo at the start, so it is {MODERATE} beats a minute; --tempo changes that");
        warnings.push(Warning::new(message));
        MODERATE
    });
    let mut speeds = vec![(0, first)];
    let mut steady = first;
    for (index, &(tick, pace)) in marks.iter().enumerate() {
        let next = marks.get(index + 1).map_or(NEVER, |&(tick, _)| tick);
        match pace {
            TempoMark::Exact(speed) | TempoMark::Named(speed) => steady = speed,
            TempoMark::First => steady = first,
            _ => {}
        }
        speeds.push((
            tick,
            if let TempoMark::Suddenly(share) = pace { steady * share } else { steady },
        ));
        if let TempoMark::Gradually(share) = pace {
            let length = (next - tick).min(GRADUAL_TICKS);
            speeds.extend((0..GRADUAL_STEPS).map(|step| {
                let done = (step + 1) as f64 / GRADUAL_STEPS as f64;
                (tick + length * step / GRADUAL_STEPS, steady * (1.0 + (share - 1.0) * done))
            }));
            let end = page.measures.last().map_or(0, |last| last.start + last.length);
            if next.min(end) - tick > 2 * GRADUAL_TICKS {
                speeds.push((tick + length, steady));
            }
        }
    }
    speeds.into_iter().map(|(tick, speed)| (tick, 60.0 / speed.clamp(1e-3, 1e4))).collect()
}

/// The pause is made where all the notes under a fermata sound together.
fn with_fermatas(changes: Changes, page: &Page) -> Changes {
    let mut spans: Vec<_> =
        page.fermatas.iter().map(|&(at, length)| (page.tick(at), page.tick(at) + length)).collect();
    spans.sort_unstable();
    spans.dedup_by(|later, kept| {
        let overlaps = later.0 < kept.1;
        if overlaps {
            *kept = (later.0, kept.1.min(later.1));
        }
        overlaps
    });
    let mut ticks: Vec<Tick> = changes
        .iter()
        .map(|&(tick, _)| tick)
        .chain(spans.iter().flat_map(|&(a, b)| [a, b]))
        .collect();
    ticks.sort_unstable();
    ticks.dedup();
    let stretched = |tick: Tick| {
        let beat = changes[changes.partition_point(|&(at, _)| at <= tick).saturating_sub(1)].1;
        let span = spans[..spans.partition_point(|&(start, _)| start <= tick)]
            .last()
            .filter(|span| tick < span.1);
        let extra = span
            .map_or(0.0, |(start, end)| beats(LONGEST_PAUSE.min(end - start)) / beats(end - start));
        (tick, beat * (1.0 + extra))
    };
    ticks.into_iter().map(stretched).collect()
}
