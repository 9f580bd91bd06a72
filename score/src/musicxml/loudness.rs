//! A part's dynamics and hairpins, as a curve of velocity along the page.

use cantoria_dsp::Curve;

use super::page::{Dynamic, Page, PrintedPart};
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
    pub fn of(part: &PrintedPart, page: &Page) -> Self {
        let mut marks: Vec<_> =
            part.dynamics.iter().map(|&(at, mark)| (page.tick(at), mark)).collect();
        let accents =
            marks.extract_if(.., |(_, mark)| *mark == Dynamic::Accent).map(|(tick, _)| tick);
        let mut accents: Vec<Tick> = accents.collect();
        accents.sort_unstable();
        // At one moment, a hairpin ends, then a level is set, then another hairpin begins.
        marks.sort_by_key(|&(tick, mark)| {
            (tick, mark != Dynamic::HairpinEnd, matches!(mark, Dynamic::Hairpin(_)))
        });
        let mut points = vec![(0.0, UNMARKED)];
        for (index, &(tick, mark)) in marks.iter().enumerate() {
            let level = points[points.len() - 1].1;
            let (end, target) = match mark {
                Dynamic::Level(target) => (tick, target),
                Dynamic::Hairpin(direction) => hairpin(tick, level, direction, &marks[index + 1..]),
                _ => continue,
            };
            points.extend([(tick as f64, level), (end as f64, target)]);
        }
        Self { velocity: Curve(points), accents }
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
fn hairpin(start: Tick, level: f32, direction: f32, later: &[(Tick, Dynamic)]) -> (Tick, f32) {
    let end = match later.first().copied().unwrap_or((NEVER, Dynamic::Accent)) {
        (end, mark) if mark == Dynamic::HairpinEnd || end - start <= 2 * OPEN_HAIRPIN => end,
        _ => start + OPEN_HAIRPIN,
    };
    let arrival = later.iter().take(2).find(|(_, mark)| *mark != Dynamic::HairpinEnd);
    match arrival {
        Some(&(tick, Dynamic::Level(target)))
            if tick - end <= ARRIVAL && (target - level) * direction > 0.0 =>
        {
            (end, target)
        }
        _ => (end, (level + direction * HAIRPIN).clamp(QUIETEST.min(level), 127.0)),
    }
}
