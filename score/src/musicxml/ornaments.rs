//! Trills, mordents, turns and tremolos: which notes they have, and when those come.

use super::notes::{value_beats, written_beats};
use super::scale::{Pitch, Scale};
use super::tree::{Element, number};
use crate::timeline::Tick;

/// The notes of an ornament follow each other at this rate, which makes a trill of 6 Hz.
const NOTES_A_SECOND: f64 = 12.0;
/// No note is divided further, however long it is.
const MOST_NOTES: f64 = 1000.0;

/// All intervals are in semitones from the main note.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ornament {
    Trill {
        upper: f32,
        starts_above: bool,
    },
    /// So many quick notes, after which the main note is held.
    Opening {
        notes: [f32; 4],
        count: u8,
    },
    /// A turn that ends the note.
    Closing([f32; 3]),
    /// The note is repeated so many times, or as fast as can be.
    Repeated(Option<f32>),
    /// The same, in turn with the chord after it or the one before.
    Alternating {
        count: Option<f32>,
        with_next: bool,
    },
}

/// `under_line` says that the wavy line of an earlier trill reaches the note.
pub fn read(
    note: &Element,
    (pitch, scale): (Pitch, &Scale),
    measure: usize,
    under_line: bool,
) -> Option<Ornament> {
    let marks = || note.inside("notations").filter(|mark| mark.name() == "ornaments");
    let marks = || marks().flat_map(|ornaments| &ornaments.content);
    let signs: Vec<&Element> =
        marks().filter(|it| it.name() == "accidental-mark").take(2).collect();
    let neighbour = |mark: &Element, steps: i32| {
        let sign = match signs[..] {
            [above, below] => Some(if steps > 0 { above } else { below }),
            [only] if mark.name().ends_with("turn") => {
                Some(only).filter(|only| only.says("placement", "below") == (steps < 0))
            }
            _ => signs.first().copied(),
        };
        match mark.attribute("trill-step").as_deref().filter(|_| sign.is_none()) {
            Some("whole") => 2.0 * steps as f32,
            Some("half") => steps as f32,
            _ => scale.interval(pitch, steps, measure, sign.map(Element::text)),
        }
    };
    let named = |mark: &Element| {
        let (upper, lower) = (neighbour(mark, 1), neighbour(mark, -1));
        let opening = |notes, count| Ornament::Opening { notes, count };
        let mordent =
            |to| opening([0.0, to, 0.0, to], if mark.says("long", "yes") { 4 } else { 2 });
        Some(match mark.name() {
            "trill-mark" | "shake" => {
                Ornament::Trill { upper, starts_above: mark.says("start-note", "upper") }
            }
            "mordent" => mordent(lower),
            "inverted-mordent" => mordent(upper),
            "turn" | "haydn" | "inverted-vertical-turn" => opening([upper, 0.0, lower, 0.0], 3),
            "inverted-turn" | "vertical-turn" => opening([lower, 0.0, upper, 0.0], 3),
            "delayed-turn" => Ornament::Closing([upper, 0.0, lower]),
            "delayed-inverted-turn" => Ornament::Closing([lower, 0.0, upper]),
            "schleifer" => opening([scale.interval(pitch, -2, measure, None), lower, 0.0, 0.0], 2),
            "tremolo" => tremolo(note, mark),
            _ => return None,
        })
    };
    let trill = || Ornament::Trill { upper: neighbour(note, 1), starts_above: false };
    marks().find_map(named).or_else(|| under_line.then(trill))
}

/// Each stroke is a beam, beside those that the note has already.
fn tremolo(note: &Element, mark: &Element) -> Ornament {
    let strokes = number(mark.text()).unwrap_or(3.0).clamp(0.0, 8.0);
    let value = value_beats(note.text_of("type"), 0).filter(|_| strokes > 0.0);
    let count = value.map(|value| (written_beats(note) / value.min(1.0) * strokes.exp2()) as f32);
    match mark.attribute("type").as_deref() {
        // The two notes share the time that each is written with.
        Some(kind @ ("start" | "stop")) => {
            Ornament::Alternating { count: count.map(|all| all / 2.0), with_next: kind == "start" }
        }
        _ => Ornament::Repeated(count),
    }
}

impl Ornament {
    /// The steps of a [`WrittenNote::figure`](crate::parsed::score::WrittenNote::figure).
    /// `partner` is the other note of a tremolo, and `goes_on` says that a tie carries it on.
    pub fn figure(
        self,
        (length, seconds): (Tick, f64),
        partner: f32,
        goes_on: bool,
    ) -> Vec<(Tick, f32)> {
        let fastest = (seconds * NOTES_A_SECOND).min(MOST_NOTES);
        let written = |count: Option<f32>| count.map_or(fastest, |it| fastest.min(it.into()));
        let quick = |count: usize| (length as f64 / fastest.max(count as f64)) as Tick;
        let in_turn = |pair: [f32; 2], count: Tick| {
            (0..count).map(|step| (length * step / count, pair[step as usize % 2])).collect()
        };
        let odd = |count: f64| 2 * ((count / 2.0) as Tick).max(1) + 1;
        let mut steps: Vec<(Tick, f32)> = match self {
            Self::Trill { upper, starts_above } => {
                let pair = if starts_above { [upper, 0.0] } else { [0.0, upper] };
                in_turn(pair, odd(fastest) + Tick::from(starts_above != goes_on))
            }
            Self::Opening { notes, count } => {
                let unit = quick(usize::from(count) + 1);
                let notes = notes.into_iter().take(count.into()).chain([0.0]);
                (0..).zip(notes).map(|(step, note)| (step * unit, note)).collect()
            }
            Self::Closing(notes) => {
                let (unit, notes) = (quick(6), notes.into_iter().chain([0.0]));
                (-4..).zip(notes).map(|(step, note)| (length + step * unit, note)).collect()
            }
            Self::Repeated(count) => in_turn([0.0; 2], (written(count).round() as Tick).max(2)),
            // Each of the two begins and ends on its own pitch, so that they too alternate.
            Self::Alternating { count, .. } => in_turn([0.0, partner], odd(written(count))),
        };
        steps.retain(|&step| step != (0, 0.0));
        steps
    }
}
