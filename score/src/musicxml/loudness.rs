//! A part's dynamics and hairpins, as a curve of velocity through the performance, and its pedal.

use std::ops::Range;

use cantoria_dsp::{Curve, Note};

use super::form::Laid;
use super::marks::Dynamic;
use super::touch::ACCENT;
use crate::parsed::score::WrittenNote;
use crate::timeline::{BEAT, NEVER, Tick};

/// The default level is mezzo forte.
const UNMARKED: f32 = 90.0;
const FORTE: f32 = 104.0;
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
    accents: Vec<(Tick, Dynamic)>,
}

impl Loudness {
    pub fn of(mut marks: Vec<(Tick, Laid<Dynamic>)>) -> Self {
        let accents = marks.extract_if(.., |(_, mark)| {
            matches!(mark, Laid::Mark(Dynamic::Sforzando | Dynamic::LoudStart))
        });
        let accents = accents.filter_map(|(tick, mark)| Some((tick, mark.mark()?))).collect();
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

    /// Sets a note's level, from a velocity that so far only says how its own marks change it.
    pub fn express(&self, note: &mut WrittenNote) {
        let level_db = |tick: Tick| Note::level_db(self.velocity.at(tick as f64) / 127.0);
        let level = self.velocity.at(note.start as f64);
        let found = self.accents.binary_search_by_key(&note.start, |&(tick, _)| tick);
        let accent = found.ok().map(|index| self.accents[index].1);
        let velocity = match accent {
            Some(Dynamic::LoudStart) => FORTE.max(level * ACCENT),
            Some(_) => level * ACCENT,
            None => level * note.velocity,
        };
        note.velocity = (velocity / 127.0).min(1.0);
        note.articulation.attack = accent.map_or(note.articulation.attack, |_| 1.0);
        note.swell_db = std::array::from_fn(|point| {
            level_db(note.swell_time(point).min(note.end - 1)) - level_db(note.start)
        });
        if accent == Some(Dynamic::LoudStart) {
            let drop_db = Note::level_db(note.velocity) - level_db(note.start);
            note.swell_db[1..].iter_mut().for_each(|db| *db -= drop_db);
        }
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
