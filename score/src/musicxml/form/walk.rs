//! Follows the repeats, endings and jumps from the first segment to the last.

use std::ops::Range;

use super::links::{Form, Jump, Loop, Repeat};
use super::turns::Turn;
use crate::error::{Limit, MAX_NOTES};
use crate::musicxml::times::Times;
use crate::timeline::{NEVER, Tick};

/// Segments performed, skipped or looked at before a piece is taken to be endless.
const MOST_STEPS: usize = 8 * MAX_NOTES;

/// What the verses ask of one walk through the piece.
#[derive(Clone, Default)]
pub struct Route {
    /// The loop that carries the verses, and how many times more than written it goes back.
    pub verse_loop: Option<(Loop, i64)>,
    /// Where the whole piece is sung once a verse: how many verses come before this one, and
    /// whether it is the last. Endings that no loop returns to are chosen by these.
    pub verses_before: u32,
    pub is_last: bool,
}

struct Walk<'a> {
    form: &'a Form,
    route: &'a Route,
    /// For each segment: how often it has been performed, and its repeat and its jump taken.
    visits: Vec<u32>,
    repeats: Vec<u32>,
    jumps: Vec<u32>,
    /// How often each group of endings has been reached.
    arrivals: Vec<u32>,
    /// Whether any loop goes back over each segment.
    is_looped: Vec<bool>,
    /// The segment of the last jump, while its passage is being sung for the last time.
    returning: Option<(usize, Jump)>,
    round: usize,
    steps: usize,
}

impl Form {
    /// The first turn begins at `start`.
    pub fn walk(&self, route: &Route, mut start: Tick) -> Result<Vec<Turn>, Limit> {
        let mut walk = Walk::new(self, route);
        let mut turns: Vec<Turn> = Vec::new();
        // For each segment: the round in which it was last performed, and how often in that.
        let mut passes = vec![(0, 0); self.segments.len()];
        let mut index = 0;
        while index < self.segments.len() {
            walk.steps += 1;
            if walk.steps > MOST_STEPS || turns.len() > MAX_NOTES || start > NEVER {
                return Err(Limit::Length);
            }
            let group = self.links[index].ending.map(|(group, _)| group);
            let mut arrival = 0;
            if let Some(group) = group.filter(|&g| self.groups[g].span.start == index) {
                (index, arrival) = (walk.choose_ending(group), walk.arrivals[group]);
                if index == self.groups[group].span.end {
                    continue;
                }
            }
            walk.visits[index] += 1;
            let pass = &mut passes[index];
            *pass = (walk.round, if pass.0 == walk.round { pass.1 + 1 } else { 1 });
            let (time, pass) = match (group, turns.last()) {
                (Some(_), Some(last)) if last.segment < index => (last.time, last.pass),
                _ if arrival > 0 => (arrival, pass.1),
                _ => (walk.visits[index], pass.1),
            };
            let segment = &self.segments[index];
            let (at, length, ends_measure) = (segment.at, segment.length, segment.ends_measure);
            let round = walk.round;
            turns.push(Turn { segment: index, at, length, ends_measure, start, time, round, pass });
            start += length;
            let Some(next) = walk.after(index, time) else { break };
            index = next;
            walk.returning = walk.returning.filter(|&(from, _)| index <= from);
        }
        Ok(turns)
    }
}

impl<'a> Walk<'a> {
    fn new(form: &'a Form, route: &'a Route) -> Self {
        let count = form.segments.len();
        let (mut is_looped, mut earliest) = (vec![false; count], count);
        for (index, links) in form.links.iter().enumerate().rev() {
            let targets = [links.repeat.map(|r| r.target), links.jump.map(|jump| jump.target)];
            earliest = targets.into_iter().flatten().fold(earliest, usize::min);
            is_looped[index] = earliest <= index;
        }
        let [visits, repeats, jumps] = std::array::from_fn(|_| vec![0; count]);
        let arrivals = vec![0; form.groups.len()];
        let (returning, round, steps) = (None, 0, 0);
        Self { form, route, visits, repeats, jumps, arrivals, is_looped, returning, round, steps }
    }

    /// How many more times the verses need, if they are carried by a loop that passes `test`.
    fn extra(&self, test: impl Fn(&Loop) -> bool) -> Option<i64> {
        self.route.verse_loop.as_ref().filter(|(own, _)| test(own)).map(|&(_, extra)| extra)
    }

    fn extra_at(&self, index: usize, is_jump: bool) -> Option<i64> {
        self.extra(|own| self.form.loop_at(index, is_jump).as_ref() == Some(own))
    }

    /// On which arrival a group's last ending is taken.
    fn last_arrival(&self, group: usize) -> u32 {
        let group = &self.form.groups[group];
        let extra = self.extra(|own| match group.repeat {
            Some(repeat) => !own.is_jump && own.span == (repeat.target..group.span.end),
            None => own.span.contains(&group.span.start),
        });
        let written = group.repeat.map_or(0, |repeat| repeat.times).max(group.last);
        more(written, extra)
    }

    /// The first segment of the ending to take, or the one after the group if none is for now.
    fn choose_ending(&mut self, index: usize) -> usize {
        let group = &self.form.groups[index];
        self.arrivals[index] += 1;
        self.steps += group.endings.len();
        let (time, is_last) = if self.is_looped[group.span.start] {
            (self.arrivals[index], self.arrivals[index] >= self.last_arrival(index))
        } else {
            (self.route.verses_before + 1, self.route.is_last)
        };
        let wanted = if is_last { group.last } else { time.min(group.last - 1) };
        let ending = group.endings.iter().find(|(times, _)| times.includes(wanted));
        ending.map_or(group.span.end, |&(_, first)| first)
    }

    fn will_repeat(&self, index: usize) -> Option<Repeat> {
        self.form.links[index].repeat.filter(|repeat| match repeat.group {
            Some(group) => self.arrivals[group] < self.last_arrival(group),
            None => self.repeats[index] + 1 < more(repeat.times, self.extra_at(index, false)),
        })
    }

    /// The groups of endings that begin within a passage.
    fn groups_in(&mut self, span: &Range<usize>) -> Range<usize> {
        let [first, last] = [span.start, span.end]
            .map(|edge| self.form.groups.partition_point(|group| group.span.start < edge));
        self.steps += last.saturating_sub(first);
        first..last
    }

    /// How many more times a jump is to be taken: once, unless endings or verses ask for more.
    fn jumps_left(&mut self, index: usize, jump: Jump, time: u32) -> u32 {
        let extra = self.extra_at(index, true);
        if jump.times.is_limited() && extra.is_none_or(|extra| extra == 0) {
            let left = (time..=jump.times.last()).filter(|&time| jump.times.includes(time));
            return if jump.times.includes(time) { left.count() as u32 } else { 0 };
        }
        let groups = self.groups_in(&(jump.target..index + 1));
        let unfinished = groups
            .filter(|&group| self.form.groups[group].repeat.is_none() && self.arrivals[group] > 0)
            .map(|group| self.last_arrival(group).saturating_sub(self.arrivals[group]));
        let written = (1..=jump.times.last()).filter(|&time| jump.times.includes(time)).count();
        let own = more(written.max(1) as u32, extra).saturating_sub(self.jumps[index]);
        unfinished.fold(own, u32::max)
    }

    /// Makes the repeats within a passage ready to be taken again.
    fn renew(&mut self, span: Range<usize>, is_renewed: impl Fn(&Repeat) -> bool) {
        self.steps += span.len() / 8;
        for index in span {
            match self.form.links[index].repeat.filter(&is_renewed) {
                Some(Repeat { group: None, .. }) => self.repeats[index] = 0,
                Some(Repeat { group: Some(group), .. })
                    if self.arrivals[group] >= self.last_arrival(group) =>
                {
                    self.arrivals[group] = 0;
                }
                _ => {}
            }
        }
    }

    /// The segment after this one, or `None` at a fine.
    fn after(&mut self, index: usize, time: u32) -> Option<usize> {
        let links = &self.form.links[index];
        let is_last_time =
            links.repeated_after_jump.is_none_or(|end| self.will_repeat(end).is_none());
        let returning = self.returning.map(|(_, jump)| jump).filter(|_| is_last_time);
        let applies = |times: Times, by_default: bool| {
            if times.is_limited() { times.includes(time) } else { by_default }
        };
        if links
            .fine
            .is_some_and(|times| applies(times, returning.is_some_and(|j| j.stops_at_fine)))
        {
            return None;
        }
        let leaves = returning.is_some_and(|jump| jump.leaves_for_coda);
        if let Some((coda, _)) = links.to_coda.filter(|&(_, times)| applies(times, leaves)) {
            self.returning = None;
            return Some(coda);
        }
        if let Some(repeat) = self.will_repeat(index) {
            self.repeats[index] += 1;
            self.round += usize::from(self.extra_at(index, false).is_some());
            let has_jumped = self.returning.is_some();
            self.renew(repeat.target..index, |inner| {
                (inner.group.is_none() || inner.group != repeat.group)
                    && (inner.after_jump || !has_jumped)
            });
            return Some(repeat.target);
        }
        if let Some(jump) = links.jump {
            let left = self.jumps_left(index, jump, time);
            if left > 0 {
                self.jumps[index] += 1;
                self.round += usize::from(self.extra_at(index, true).is_some());
                self.returning = (left == 1).then_some((index, jump));
                self.renew(jump.target..index + 1, |repeat| repeat.after_jump);
                return Some(jump.target);
            }
        }
        Some(match links.ending {
            Some((group, end)) if end == index + 1 => self.form.groups[group].span.end,
            _ => index + 1,
        })
    }
}

/// A count that the verses have changed, which is at least 1.
fn more(written: u32, extra: Option<i64>) -> u32 {
    (i64::from(written) + extra.unwrap_or(0)).clamp(1, u32::MAX.into()) as u32
}
