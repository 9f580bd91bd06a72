//! The segments in the order of performance, and the page's marks laid out along them.

use std::collections::HashMap;

use crate::error::{Limit, MAX_MARKS};
use crate::musicxml::marks::{Mark, Position};
use crate::musicxml::page::Page;
use crate::timeline::Tick;

/// A segment in its turn.
#[derive(Clone, Copy)]
pub struct Turn {
    pub segment: usize,
    pub at: Position,
    pub length: Tick,
    pub ends_measure: bool,
    pub start: Tick,
    /// Which time through this is, from 1. An ending has the time of the music before it.
    pub time: u32,
    /// How often the loop that carries the verses has gone back, and the time through since then.
    pub round: usize,
    pub pass: usize,
}

impl Turn {
    /// When a place in its measure is reached.
    pub fn tick(&self, offset: Tick) -> Tick {
        self.start + offset - self.at.offset
    }

    pub fn holds(&self, offset: Tick) -> bool {
        offset >= self.at.offset && (self.ends_measure || offset < self.at.offset + self.length)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Laid<T> {
    Mark(T),
    /// The music goes back to a place that was first performed at this time.
    Back(Tick),
}

impl<T> Laid<T> {
    pub fn mark(self) -> Option<T> {
        if let Self::Mark(mark) = self { Some(mark) } else { None }
    }
}

/// Each mark at every time that it is passed, in order.
pub fn lay_out<T: Copy>(
    marks: &[Mark<T>],
    page: &Page,
    turns: &[Turn],
) -> Result<Vec<(Tick, Laid<T>)>, Limit> {
    let mut marks: Vec<_> = marks.iter().map(|mark| (page.tick(mark.at), mark)).collect();
    marks.sort_by_key(|&(tick, _)| tick);
    let (mut laid, mut passed) = (Vec::new(), 0);
    let mut first_starts = HashMap::new();
    for (index, turn) in turns.iter().enumerate().take_while(|_| !marks.is_empty()) {
        let first = *first_starts.entry(turn.segment).or_insert(turn.start);
        if first < turn.start && turns[index - 1].segment >= turn.segment {
            laid.push((turn.start, Laid::Back(first)));
        }
        let from = page.tick(turn.at);
        let [first, last] =
            [from, from + turn.length].map(|edge| marks.partition_point(|&(tick, _)| tick < edge));
        let heard = marks[first..last].iter().filter(|(_, mark)| mark.times.includes(turn.time));
        laid.extend(heard.map(|&(tick, mark)| (turn.start + tick - from, Laid::Mark(mark.what))));
        passed += last - first;
        if passed > MAX_MARKS {
            return Err(Limit::Marks);
        }
    }
    Ok(laid)
}
