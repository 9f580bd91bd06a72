//! Changes a channel's pins, for the user or after a change of the words.

use std::collections::BTreeSet;

use super::mark::{Mark, Pin};
use crate::words::{ChannelWords, Cursor, Step, Syllables};

/// A beat names the note that is nearest to it, and rows count from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PinEdit {
    Pin {
        beat: f64,
        row: usize,
    },
    Unpin {
        beat: f64,
    },
    /// The words run on from this note, one syllable to each, as far as a pin made by hand.
    Reflow {
        beat: f64,
    },
    /// The channel's pins and notes are forgotten.
    Clear,
}

pub fn edit_pins(marks: &mut Vec<Mark>, words: ChannelWords<'_>, edit: PinEdit) {
    let (PinEdit::Pin { beat, .. } | PinEdit::Unpin { beat } | PinEdit::Reflow { beat }) = edit
    else {
        return marks.clear();
    };
    let notes = (0..marks.len()).filter(|&index| marks[index].step.is_note());
    let distance = |&index: &usize| (marks[index].beat - beat).abs();
    let Some(index) = notes.min_by(|a, b| distance(a).total_cmp(&distance(b))) else { return };
    match edit {
        PinEdit::Pin { row, .. } => pin(marks, index, row, words.leading().row(row).len()),
        PinEdit::Reflow { .. } => {
            let by_hand = |&index: &usize| marks[index].pin.is_some_and(|pin| pin.is_by_hand);
            let end = (index + 1..marks.len()).find(by_hand).unwrap_or(marks.len());
            marks[index + 1..end].iter_mut().for_each(|mark| mark.pin = None);
            deal(&mut marks[..end], words);
        }
        // The first note must start some line.
        _ if marks[..index].iter().all(|mark| mark.pin.is_none()) => {}
        _ => marks[index].pin = None,
    }
}

/// A pin of the same row that is too near for the row to be sung twice is moved here.
fn pin(marks: &mut [Mark], index: usize, row: usize, syllables: usize) {
    let has_pin = |&other: &usize| marks[other].pin.is_some();
    let neighbours = [(0..index).rfind(has_pin), (index + 1..marks.len()).find(has_pin)];
    for other in neighbours.into_iter().flatten() {
        let is_near = count_notes(&marks[other.min(index)..other.max(index)]) < syllables;
        let is_first = other < index && marks[..other].iter().all(|mark| mark.pin.is_none());
        marks[other].pin.take_if(|pin| usize::from(pin.row) == row && is_near && !is_first);
    }
    marks[index].pin = Some(Pin { row: row as u16, is_by_hand: true });
    if marks[index].step == Step::Keep {
        (marks[index].step, marks[index].is_fixed) = (Step::Next, true);
    }
}

fn count_notes(marks: &[Mark]) -> usize {
    marks.iter().filter(|mark| mark.step == Step::Next).count()
}

/// Keeps each pin on its own row when rows are added, changed or removed.
pub fn follow_text(marks: &mut [Mark], old: &Syllables, words: ChannelWords<'_>) {
    let (before, after) = (old.row_texts(), words.leading().row_texts());
    if after.is_empty() || before == after && old.len() == words.leading().len() {
        return;
    }
    let is_same = |(a, b): &(&String, &String)| a == b;
    let mut head = before.iter().zip(after).take_while(is_same).count();
    if before == after {
        // A melisma changes a row's length and not its letters.
        head = (0..head).take_while(|&row| old.row(row) == words.leading().row(row)).count();
    }
    let tails = before[head..].iter().rev().zip(after[head..].iter().rev());
    let tail = tails.take_while(is_same).count();
    let is_other_text = head + tail == 0 && before.len() > 1;
    let has_new_end = old.len() != words.leading().len() && (tail == 0 || before.len() == 1);
    let (mut last_row, mut has_gone_round) = (None, false);
    for mark in marks.iter_mut().filter(|_| !before.is_empty()) {
        let Some(pin) = mark.pin else { continue };
        let row = usize::from(pin.row);
        // Notes that only repeated the words for want of more are free for the new ones.
        has_gone_round |= last_row.replace(row) == Some(before.len() - 1) && row == 0;
        let is_freed = !pin.is_by_hand && (is_other_text || has_new_end && has_gone_round);
        let new_row = if row >= before.len() - tail && row < before.len() {
            Some(row + after.len() - before.len())
        } else {
            (row < after.len() - tail).then_some(row)
        };
        mark.pin = new_row.filter(|_| !is_freed).map(|row| Pin { row: row as u16, ..pin });
    }
    deal(marks, words);
}

/// Pins the rows that have no notes to the notes that have no syllables. With no pins at all, that
/// is the words counted from the top.
pub fn deal(marks: &mut [Mark], words: ChannelWords<'_>) {
    let pinned: BTreeSet<usize> =
        marks.iter().filter_map(|mark| Some(mark.pin?.row.into())).collect();
    let last_pin = marks.iter().rposition(|mark| mark.pin.is_some());
    let (mut cursor, mut needs_pin) = (Cursor::default(), true);
    let mut left = count_notes(marks);
    for (index, mark) in marks.iter_mut().enumerate() {
        if mark.step == Step::Next {
            let row = cursor.next_row(words);
            let can_repeat = Some(index) > last_pin && left >= words.leading().row(row).len();
            let is_free = can_repeat || !pinned.contains(&row);
            if std::mem::take(&mut needs_pin) || cursor.is_at_row_end(words) && is_free {
                mark.pin.get_or_insert(Pin::automatic(row));
            }
            left -= 1;
        }
        needs_pin |= mark.step.starts_row();
        mark.apply(&mut cursor, words);
    }
}
