//! Puts the lines that a pass has heard in the place of their earlier marks. Lines that it has
//! not heard stay, so silence forgets nothing.

use super::mark::{Mark, SAME_BEATS};

/// By how many beats things were found to have moved.
#[derive(Clone, Copy, Default)]
pub struct Shifts {
    pub latest_line: f64,
    /// This is 0 unless two lines in a row have moved alike.
    pub song: f64,
}

/// `marks` comes with `count` earlier marks and then the heard ones, and is left with the result.
/// It needs room for twice as many, and allocates nothing else.
pub fn merge(marks: &mut Vec<Mark>, count: usize, shifts: Shifts) {
    let total = marks.len();
    if total == count {
        return;
    }
    let (old, heard) = marks.split_at_mut(count);
    claim_lines(old, heard);
    let last_beat = heard[heard.len() - 1].beat;
    let latest = heard.iter().rev().find_map(|mark| mark.replaces).map(usize::from);
    let is_unfinished = heard.iter().rfind(|mark| mark.pin.is_some());
    let unfinished = is_unfinished.and_then(|mark| mark.replaces).map(usize::from);

    let (mut first, mut later_shift) = (0, None);
    while first < count {
        let end = (first + 1..count).find(|&index| marks[index].pin.is_some()).unwrap_or(count);
        let (kept, shift) = if unfinished == Some(first) {
            let is_to_come =
                |&index: &usize| marks[index].beat + shifts.latest_line > last_beat + SAME_BEATS;
            ((first + 1..end).find(is_to_come).unwrap_or(end)..end, shifts.latest_line)
        } else if marks[first].replaces.is_some() {
            (end..end, 0.0)
        } else {
            // The lines after one that has moved onto them must have moved too.
            let is_overrun = marks[first].beat < last_beat + SAME_BEATS
                || marks.get(total).is_some() && marks[first].beat < marks[marks.len() - 1].beat;
            let moved = if is_overrun { shifts.latest_line } else { shifts.song };
            let is_later = latest.is_some_and(|latest| first > latest);
            let shift = if is_later { *later_shift.get_or_insert(moved) } else { 0.0 };
            let is_free = !is_taken(&marks[first..end], shift, &marks[count..total]);
            (if is_free { first } else { end }..end, shift)
        };
        for index in kept {
            let mark = marks[index];
            marks.push(Mark { beat: mark.beat + shift, ..mark });
        }
        first = end;
    }
    marks.drain(..count);
    marks.iter_mut().for_each(|mark| mark.replaces = None);
    marks.sort_unstable_by(|a, b| {
        a.beat.total_cmp(&b.beat).then(a.step.is_note().cmp(&b.step.is_note()))
    });
    // A switch beside a silent line has been both heard and kept.
    marks.dedup_by(|a, b| !a.step.is_note() && a.step == b.step && a.beat - b.beat < SAME_BEATS);
}

/// Flags the pin of each old line that was heard. If a line was heard twice, the first was a copy.
fn claim_lines(old: &mut [Mark], heard: &mut [Mark]) {
    let opening = heard.iter().position(|mark| mark.pin.is_some());
    for (index, mark) in heard.iter_mut().enumerate().rev() {
        let Some(pin) = mark.replaces.and_then(|first| old.get_mut(usize::from(first))) else {
            continue;
        };
        if pin.replaces.replace(0).is_some() {
            (mark.replaces, mark.pin) = (None, mark.pin.filter(|_| opening == Some(index)));
        }
    }
}

/// Says whether other notes were heard where a line would be.
fn is_taken(line: &[Mark], shift: f64, heard: &[Mark]) -> bool {
    let mut notes = line.iter().filter(|mark| mark.step.is_note()).map(|mark| mark.beat + shift);
    let Some(from) = notes.next() else { return false };
    let to = notes.next_back().unwrap_or(from);
    let later = &heard[heard.partition_point(|mark| mark.beat < from - SAME_BEATS / 2.0)..];
    let mut within = later.iter().take_while(|mark| mark.beat < to + SAME_BEATS / 2.0);
    within.any(|mark| mark.step.is_note())
}
