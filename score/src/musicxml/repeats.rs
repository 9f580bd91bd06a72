//! The order in which the measures are sung.

use super::page::{Jump, Measure};
use crate::error::{Limit, MAX_NOTES};
use crate::timeline::{NEVER, Tick};

/// A measure in its turn.
#[derive(Clone, Copy)]
pub struct Turn {
    pub measure: usize,
    pub start: Tick,
    /// Which time through this is, from 1.
    pub pass: usize,
}

/// A measure's place under an ending's bracket.
#[derive(Clone, Copy, Default)]
struct Ending {
    /// A bit for each time through that takes it; none outside a bracket.
    passes: u64,
    /// The last time through of its whole group of endings.
    last: u32,
}

/// Repeats are not taken again after a da capo or a dal segno, until the coda.
pub fn unfold(measures: &[Measure]) -> Result<Vec<Turn>, Limit> {
    let endings = endings(measures);
    let to_coda = ways_to_coda(measures);
    let mut turns: Vec<Turn> = Vec::new();
    let mut visits = vec![0; measures.len()];
    let mut jumped_from = vec![false; measures.len()];
    let (mut index, mut start, mut opening, mut pass) = (0, 0, 0, 1);
    // The measure that the last jump left, while its passage is being sung again.
    let mut returning: Option<usize> = None;
    for _ in 0..4 * MAX_NOTES {
        let Some(measure) = measures.get(index) else { return Ok(turns) };
        let ending = endings[index];
        let leaves_endings = ending.passes == 0 && index > 0 && endings[index - 1].passes != 0;
        if (measure.opens_repeat || leaves_endings) && index != opening {
            (opening, pass) = (index, 1);
        }
        returning = returning.filter(|&from| index <= from);
        let wanted = if returning.is_some() { ending.last } else { pass };
        if ending.passes != 0 && ending.passes.checked_shr(wanted).unwrap_or(0) & 1 == 0 {
            index += 1;
            continue;
        }
        visits[index] += 1;
        let goes_on = turns.last().filter(|_| ending.passes != 0).map(|turn| turn.pass);
        turns.push(Turn { measure: index, start, pass: goes_on.unwrap_or(visits[index]) });
        start += measure.length;
        if turns.len() > MAX_NOTES || start > NEVER {
            break;
        }
        let times =
            measure.closes_repeat.map(|times| if ending.passes != 0 { ending.last } else { times });
        let coda = |from: usize| (from + 1..measures.len()).find(|&later| measures[later].coda);
        if returning.is_some() && measure.fine {
            return Ok(turns);
        } else if let Some(coda) = returning.filter(|_| to_coda[index]).and_then(coda) {
            (index, opening, pass) = (coda, coda, 1);
        } else if returning.is_none() && times.is_some_and(|times| pass < times) {
            (index, pass) = (opening, pass + 1);
        } else if let Some(jump) = measure.jump.filter(|_| !jumped_from[index]) {
            (jumped_from[index], returning) = (true, Some(index));
            let segno =
                (0..=index).rev().find(|&sign| jump == Jump::DalSegno && measures[sign].segno);
            index = segno.unwrap_or(0);
        } else {
            index += 1;
            if times.is_some() && ending.passes == 0 {
                (opening, pass) = (index, 1);
            }
        }
    }
    Err(Limit::Length)
}

fn endings(measures: &[Measure]) -> Vec<Ending> {
    let mut endings = vec![Ending::default(); measures.len()];
    for (first, measure) in measures.iter().enumerate() {
        let Some(passes) = measure.ending else { continue };
        let rest = &measures[first..];
        let reach =
            1 + rest[1..].iter().take_while(|m| m.ending.is_none() && !m.opens_repeat).count();
        let closed = rest[..reach].iter().position(|m| m.closes_ending);
        let repeat = rest[..reach].iter().position(|m| m.closes_repeat.is_some());
        // A bracket is often drawn shorter than the ending, which runs up to the next one.
        let next_follows = rest.get(reach).and_then(|m| m.ending).is_some_and(|next| next & 2 == 0);
        let length = if next_follows && repeat.is_some() {
            reach
        } else {
            1 + closed.or(repeat).unwrap_or(0)
        };
        endings[first..first + length].iter_mut().for_each(|ending| ending.passes = passes);
    }
    for group in endings.chunk_by_mut(|a, b| a.passes != 0 && b.passes != 0) {
        let last = group.iter().fold(0b100, |all, ending| all | ending.passes).ilog2();
        group.iter_mut().for_each(|ending| ending.last = last);
    }
    endings
}

/// The measures after which the coda is taken. With no words to say so, it is at the first of two
/// coda signs.
fn ways_to_coda(measures: &[Measure]) -> Vec<bool> {
    let mut ways: Vec<bool> = measures.iter().map(|measure| measure.to_coda).collect();
    let jump = measures.iter().position(|measure| measure.jump.is_some()).unwrap_or(0);
    if let Some(sign) = measures.iter().take(jump + 1).position(|measure| measure.coda)
        && !ways.contains(&true)
    {
        ways[sign.saturating_sub(1)] = true;
    }
    ways
}
