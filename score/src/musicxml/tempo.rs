//! The tempo through the performance, from its marks, words and fermatas.

use super::form::{Laid, Turn, lay_out};
use super::marks::{Mark, TempoMark};
use super::page::Page;
use crate::error::Limit;
use crate::options::Options;
use crate::score::Warning;
use crate::timeline::{BEAT, Bar, NEVER, Tick, Timeline, beats};

/// The unit is quarter notes a minute.
pub const MODERATE: f64 = 100.0;
/// A ritardando with no end marked takes this long, and the tempo then returns.
const GRADUAL_TICKS: Tick = 8 * BEAT;
const GRADUAL_STEPS: Tick = 8;
/// A fermata doubles its note, but adds no more than this.
const LONGEST_PAUSE: Tick = 3 * BEAT;

/// Times, each with its seconds a beat. The first is at zero.
type Changes = Vec<(Tick, f64)>;

pub fn timeline(
    page: &Page,
    turns: &[Turn],
    options: &Options,
    warnings: &mut Vec<Warning>,
) -> Result<Timeline, Limit> {
    let marks = one_a_moment(lay_out(&figures_before_words(page), page, turns)?);
    // A mark over the first full bar is meant for the pickup too.
    let third = turns.iter().find(|turn| turn.at.measure >= 2).map_or(NEVER, |turn| turn.start);
    let stated = marks.iter().take_while(|(tick, _)| *tick < third).find_map(|mark| match mark.1 {
        Laid::Mark(TempoMark::Exact(speed) | TempoMark::Named(speed)) => Some(speed),
        _ => None,
    });
    let first = stated.unwrap_or_else(|| {
        let speed = if options.fixed_default_tempo { MODERATE } else { suitable(page) };
        let bar = Bar::new(0, 0, page.measures[0].meter.unwrap_or((4, 4)));
        let bpm = speed / beats(bar.pulse());
        let message = format!(
            "there is no tempo at the start, so it is {bpm:.0} beats a minute; --bpm sets it"
        );
        warnings.extend(options.bpm.is_none().then(|| Warning::new(message)));
        speed
    });
    let end = turns.last().map_or(0, |turn| turn.start + turn.length);
    let changes = from_marks(&marks, first, end);
    let opening = changes.iter().take_while(|(tick, _)| *tick == 0).last().map(|&(_, beat)| beat);
    let changes = with_fermatas(changes, lay_out(&page.fermatas, page, turns)?);
    let is_one_bar = |a: &Turn, b: &Turn| !a.ends_measure && b.segment == a.segment + 1;
    let bar = |turns: &[Turn]| {
        let measure = &page.measures[turns[0].at.measure];
        let (number, meter) = (measure.number.unwrap_or(0), measure.meter.unwrap_or((4, 4)));
        Bar { start: turns[0].start, length: turns.iter().map(|t| t.length).sum(), number, meter }
    };
    Ok(Timeline::new(changes, turns.chunk_by(is_one_bar).map(bar)).opening_at(opening))
}

/// A tempo for the opening meter, at which the usual syllable neither drags nor rushes.
fn suitable(page: &Page) -> f64 {
    const OPENING_MEASURES: usize = 24;
    let lengths = |worded: bool| -> Vec<Tick> {
        let notes = page.parts.iter().flat_map(|part| {
            let own =
                part.notes.iter().filter(|n| n.length > 0 && (!worded || !n.syllables.is_empty()));
            let last =
                own.clone().next().map_or(0, |note| note.position.measure) + OPENING_MEASURES;
            own.take_while(move |note| note.position.measure < last)
        });
        notes.map(|note| note.length).collect()
    };
    let mut lengths =
        Some(lengths(true)).filter(|l| !l.is_empty()).unwrap_or_else(|| lengths(false));
    lengths.sort_unstable();
    let usual = beats(lengths.get(lengths.len().saturating_sub(1) / 2).copied().unwrap_or(BEAT));
    let bar = Bar::new(0, 0, page.measures[0].meter.unwrap_or((4, 4)));
    let by_meter: f64 = match bar.meter {
        (count, 1) if count % 3 == 0 => 360.0,
        (_, 1) => 240.0,
        (_, 2) => 132.0,
        (_, ..=7) => MODERATE,
        _ if bar.pulse() > BEAT => 90.0,
        _ => 72.0,
    };
    // So many of the usual notes go by in a minute.
    let fewest = if usual >= 4.0 { 60.0 } else { 75.0 };
    by_meter.clamp(usual * fewest, usual * 270.0).clamp(48.0, 480.0).round()
}

/// A figure outweighs any words in its measure, and a modulation that it spells out.
fn figures_before_words(page: &Page) -> Vec<Mark<TempoMark>> {
    let mut marks = page.tempo_marks.clone();
    marks.sort_by_key(|mark| mark.at);
    let kept = marks.chunk_by(|a, b| a.at.measure == b.at.measure).flat_map(|measure| {
        let has_figure = measure.iter().any(|mark| matches!(mark.what, TempoMark::Exact(_)));
        measure.iter().filter(move |mark| match mark.what {
            TempoMark::Named(_) | TempoMark::Suddenly(_) => !has_figure,
            _ => true,
        })
    });
    kept.copied().collect()
}

/// Each part may have its own copy of a mark.
fn one_a_moment(laid: Vec<(Tick, Laid<TempoMark>)>) -> Vec<(Tick, Laid<TempoMark>)> {
    let is_exact = |mark: Laid<TempoMark>| matches!(mark, Laid::Mark(TempoMark::Exact(_)));
    let mut marks: Vec<(Tick, Laid<TempoMark>)> = Vec::new();
    for (tick, mark) in laid {
        let reach =
            if matches!(mark, Laid::Mark(TempoMark::Ratio(_))) { BEAT / 2 } else { 4 * BEAT };
        let is_copy = |&(at, last): &(Tick, Laid<TempoMark>)| {
            (at == tick && is_exact(last)) || (last == mark && tick - at < reach)
        };
        if is_exact(mark) || matches!(mark, Laid::Back(_)) || !marks.last().is_some_and(is_copy) {
            marks.pop_if(|&mut (at, _)| at == tick && is_exact(mark));
            marks.push((tick, mark));
        }
    }
    marks
}

fn from_marks(marks: &[(Tick, Laid<TempoMark>)], first: f64, end: Tick) -> Changes {
    let mut speeds = vec![(0, first)];
    // After each mark: the steady tempo, and the one in force until the next "a tempo".
    let mut history: Vec<(Tick, f64, f64)> = vec![(-1, first, first)];
    for (index, &(tick, mark)) in marks.iter().enumerate() {
        let steady = history[history.len() - 1].1;
        let (steady, speed) = match mark {
            Laid::Back(at) => {
                let (_, steady, speed) = history[history.partition_point(|state| state.0 < at) - 1];
                (steady, speed)
            }
            Laid::Mark(TempoMark::Exact(speed) | TempoMark::Named(speed)) => (speed, speed),
            Laid::Mark(TempoMark::First) => (first, first),
            Laid::Mark(TempoMark::Ratio(ratio)) => [(steady * ratio).clamp(1e-3, 1e4); 2].into(),
            Laid::Mark(TempoMark::Suddenly(share)) => (steady, steady * share),
            Laid::Mark(TempoMark::Gradually(_) | TempoMark::Resume) => (steady, steady),
        };
        history.push((tick, steady, speed));
        speeds.push((tick, speed));
        if let Laid::Mark(TempoMark::Gradually(share)) = mark {
            let next = marks.get(index + 1).map_or(NEVER, |&(tick, _)| tick);
            let length = (next - tick).min(GRADUAL_TICKS);
            speeds.extend((0..GRADUAL_STEPS).map(|step| {
                let done = (step + 1) as f64 / GRADUAL_STEPS as f64;
                (tick + length * step / GRADUAL_STEPS, steady * (1.0 + (share - 1.0) * done))
            }));
            if next.min(end) - tick > 2 * GRADUAL_TICKS {
                speeds.push((tick + length, steady));
            }
        }
    }
    speeds.into_iter().map(|(tick, speed)| (tick, 60.0 / speed.clamp(1e-3, 1e4))).collect()
}

/// The pause is made where all the notes under a fermata sound together.
fn with_fermatas(changes: Changes, fermatas: Vec<(Tick, Laid<Tick>)>) -> Changes {
    let span = |(start, mark): (Tick, Laid<Tick>)| Some((start, start + mark.mark()?));
    let mut spans: Vec<_> = fermatas.into_iter().filter_map(span).collect();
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
