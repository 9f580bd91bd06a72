//! A part's dynamics and hairpins, as a curve of velocity through the performance, and its pedal.

use std::ops::Range;

use cantoria_dsp::Curve;

use super::form::Laid;
use super::marks::Dynamic;
use crate::timeline::{BEAT, NEVER, Tick};

/// The default level is mezzo forte.
const UNMARKED: f32 = 90.0;
/// How far a hairpin goes when no dynamic says: a little more than one step.
const HAIRPIN: f32 = 18.0;
const QUIETEST: f32 = 30.0;
/// A "cresc." with no end takes this long, unless a dynamic comes within twice the time.
const OPEN_HAIRPIN: Tick = 8 * BEAT;
/// A dynamic this soon after a hairpin is where it leads.
const ARRIVAL: Tick = 2 * BEAT;

pub struct Loudness {
    /// Its times are ticks.
    velocity: Curve,
    accents: Vec<Tick>,
}

impl Loudness {
    pub fn of(mut marks: Vec<(Tick, Laid<Dynamic>)>) -> Self {
        let accents = marks.extract_if(.., |(_, mark)| *mark == Laid::Mark(Dynamic::Accent));
        let accents: Vec<Tick> = accents.map(|(tick, _)| tick).collect();
        // At one moment, a hairpin ends, then a level is set, then another hairpin begins.
        marks.sort_by_key(|&(tick, mark)| match mark {
            Laid::Mark(Dynamic::HairpinEnd) => (tick, 0),
            Laid::Back(_) => (tick, 1),
            Laid::Mark(Dynamic::Hairpin(_)) => (tick, 3),
            Laid::Mark(_) => (tick, 2),
        });
        let mut velocity = Curve(vec![(0.0, UNMARKED)]);
        for (index, &(tick, mark)) in marks.iter().enumerate() {
            let level = velocity.0[velocity.0.len() - 1].1;
            let (end, target) = match mark {
                Laid::Back(first) => (tick, velocity.at(first as f64)),
                Laid::Mark(Dynamic::Level(target)) => (tick, target),
                Laid::Mark(Dynamic::Hairpin(way)) => hairpin(tick, level, way, &marks[index + 1..]),
                Laid::Mark(_) => continue,
            };
            velocity.0.extend([(tick as f64, level), (end as f64, target)]);
        }
        Self { velocity, accents }
    }

    /// 0 to 1.
    pub fn velocity(&self, tick: Tick) -> f32 {
        self.velocity.at(tick as f64) / 127.0
    }

    pub fn has_accent(&self, tick: Tick) -> bool {
        self.accents.binary_search(&tick).is_ok()
    }
}

/// When a hairpin ends, and at what level.
fn hairpin(
    start: Tick,
    level: f32,
    direction: f32,
    later: &[(Tick, Laid<Dynamic>)],
) -> (Tick, f32) {
    let stop = Laid::Mark(Dynamic::HairpinEnd);
    let end = match later.first().copied().unwrap_or((NEVER, Laid::Back(0))) {
        (end, mark) if mark == stop || end - start <= 2 * OPEN_HAIRPIN => end,
        _ => start + OPEN_HAIRPIN,
    };
    let arrival = later.iter().take(2).find(|(_, mark)| *mark != stop);
    match arrival {
        Some(&(tick, Laid::Mark(Dynamic::Level(target))))
            if tick - end <= ARRIVAL && (target - level) * direction > 0.0 =>
        {
            (end, target)
        }
        _ => (end, (level + direction * HAIRPIN).clamp(QUIETEST.min(level), 127.0)),
    }
}

/// When the pedal is down. It is changed at each mark, and let go where the music goes back.
pub fn pedal(marks: &[(Tick, Laid<bool>)], end: Tick) -> Vec<Range<Tick>> {
    /// A pedal that nothing ends is let go after this long, as a pianist would.
    const UNENDED: Tick = 4 * BEAT;
    let mut spans = Vec::new();
    for (index, moment) in marks.iter().enumerate().filter(|(_, m)| m.1 == Laid::Mark(true)) {
        let later = marks[index + 1..].iter().find(|next| next.0 > moment.0 || next.1 == moment.1);
        spans.push(moment.0..later.map_or(end.min(moment.0 + UNENDED), |next| next.0));
    }
    spans.retain(|span| !span.is_empty());
    spans
}
