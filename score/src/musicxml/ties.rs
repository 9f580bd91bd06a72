//! Joins tied notes into one.

use std::collections::HashMap;

use super::graces::Pair;
use crate::parsed::align::TOGETHER;
use crate::parsed::score::WrittenNote;

/// A tied note with a syllable of its own is sung afresh: the tie is another verse's.
pub fn join(notes: Vec<Pair>) -> Vec<WrittenNote> {
    let mut joined: Vec<WrittenNote> = Vec::with_capacity(notes.len());
    // The last note of each layer on each key, and whether it is tied on.
    let mut last: HashMap<(u8, u8), (usize, bool)> = HashMap::new();
    for (note, printed) in notes {
        let reaches = |layer: u8| {
            let &(index, tied_on) = last.get(&(layer, note.key))?;
            let is_tie = if layer == note.layer {
                tied_on || printed.tied_back
            } else {
                tied_on && printed.tied_back
            };
            (is_tie
                && joined[index].cents == note.cents
                && (joined[index].end - note.start).abs() <= TOGETHER)
                .then_some(index)
        };
        let held =
            [note.layer, 0, 1].into_iter().find_map(reaches).filter(|_| note.written().is_none());
        last.insert((note.layer, note.key), (held.unwrap_or(joined.len()), printed.tied_on));
        match held.map(|index| &mut joined[index]) {
            Some(held) => lengthen(held, note),
            None => joined.push(note),
        }
    }
    joined
}

/// The whole begins as its first note does, and ends as its last does.
fn lengthen(held: &mut WrittenNote, next: WrittenNote) {
    let delay = (next.start - held.start).max(0);
    held.figure.retain(|&(after, _)| after < delay);
    held.bend.retain(|&(after, semitones)| after <= delay && (after == 0 || semitones == 0.0));
    let is_away = held.figure.last().is_some_and(|&(_, semitones)| semitones != 0.0);
    if is_away && next.figure.first().is_none_or(|&(after, _)| after > 0) {
        held.figure.push((delay, 0.0));
    }
    let later = |(after, semitones)| (delay + after, semitones);
    held.figure.extend(next.figure.into_iter().map(later));
    held.bend.extend(next.bend.into_iter().map(later));
    (held.end, held.gap) = (held.end.max(next.end), next.gap);
    (held.breathes, held.slides_on) = (next.breathes, next.slides_on);
    // A dot on the last of them clips only the end.
    let (whole, last) = (&mut held.articulation, next.articulation);
    (whole.staccato, whole.falls) = (false, last.falls);
    whole.release = if last.staccato { 1.0 } else { last.release };
}
