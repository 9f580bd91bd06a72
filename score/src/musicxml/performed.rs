//! The notes of one staff as they are sung: with their words, grace notes and ties.

use std::collections::{BTreeMap, HashMap};

use super::page::{PrintedNote, PrintedPart};
use super::repeats::Turn;
use super::verses::Verses;
use crate::parsed::align::TOGETHER;
use crate::parsed::score::{Underlay, WrittenNote};
use crate::timeline::{BEAT, Tick};

const GRACE: Tick = BEAT / 4;
const BREATH: Tick = BEAT / 3;
/// What an accent multiplies the velocity by.
pub const ACCENT: f32 = 1.2;

/// One staff's notes, layer by layer, in the order of performance.
pub type Layers<'a> = BTreeMap<u8, Vec<(&'a Turn, &'a PrintedNote)>>;

/// The notes come in order of time. A velocity is [`ACCENT`] or 1.
pub fn of_staff<'a>(
    layers: &Layers<'a>,
    part: &PrintedPart,
    verses: &Verses,
) -> Vec<(WrittenNote, &'a PrintedNote)> {
    let worded = |layer_notes: &[(&Turn, &PrintedNote)]| {
        layer_notes.iter().filter(|(_, printed)| !printed.syllables.is_empty()).count()
    };
    let most = layers.values().map(|layer_notes| worded(layer_notes)).max().unwrap_or(0);
    let mut notes = Vec::new();
    for (rank, layer_notes) in layers.values().enumerate() {
        let underlays = verses.underlay(part, layer_notes, worded(layer_notes) * 4 >= most);
        let note = |(&(turn, printed), underlay): (&(&Turn, &'a PrintedNote), Underlay)| {
            let start = turn.start + printed.position.offset;
            let plain = WrittenNote::new(start, start + printed.length, printed.key, 0.0);
            (WrittenNote { layer: rank as u8, alone: printed.alone, underlay, ..plain }, printed)
        };
        let mut layer: Vec<_> = layer_notes.iter().zip(underlays).map(note).collect();
        lift_words_to_top_of_chords(&mut layer);
        place_grace_notes(&mut layer);
        notes.append(&mut layer);
    }
    let mut notes = join_ties(notes);
    take_other_rhythms(&mut notes);
    notes
}

/// A chord's words and marks are written on its first note, which is usually the lowest.
fn lift_words_to_top_of_chords(notes: &mut [(WrittenNote, &PrintedNote)]) {
    for chord in notes.chunk_by_mut(|a, b| a.0.start == b.0.start && a.1.length > 0) {
        let worded = chord.iter().position(|(note, _)| note.written().is_some()).unwrap_or(0);
        let underlay = chord[worded].0.underlay.clone();
        let first = chord[0].1;
        chord.sort_by_key(|(note, _)| note.key);
        for (note, _) in chord.iter_mut() {
            note.underlay =
                if underlay == Underlay::Elsewhere { Underlay::Elsewhere } else { Underlay::Blank };
            note.velocity = if first.accent { ACCENT } else { 1.0 };
            note.gap =
                if first.staccato { first.length / 2 } else { BREATH * Tick::from(first.breath) };
        }
        chord[chord.len() - 1].0.underlay = underlay;
    }
}

/// Grace notes take their time from the note before, so the main note stays on its beat. After a
/// rest they are left out, and pass their syllable on.
fn place_grace_notes(notes: &mut Vec<(WrittenNote, &PrintedNote)>) {
    let mut index = 0;
    while index < notes.len() {
        let count = notes[index..].iter().take_while(|(_, printed)| printed.length == 0).count();
        let (before, rest) = notes.split_at_mut(index);
        let (graces, after) = rest.split_at_mut(count);
        index += count + 1;
        let Some(beat) = graces.first().map(|(grace, _)| grace.start) else { continue };
        if let Some((last, _)) =
            before.last_mut().filter(|(last, printed)| last.end == beat && !printed.tied_on)
        {
            let length = GRACE.min((last.end - last.start) / 2 / count as Tick);
            last.end -= length * count as Tick;
            for (position, (grace, _)) in graces.iter_mut().enumerate() {
                grace.start = last.end + length * position as Tick;
                grace.end = grace.start + length;
            }
        } else if let Some((main, _)) =
            after.iter_mut().take_while(|(main, _)| main.start == beat).last()
        {
            let mut syllables = graces
                .iter()
                .map(|(grace, _)| grace)
                .chain([&*main])
                .filter_map(WrittenNote::written);
            if let Some(mut written) = syllables.next().cloned() {
                syllables.for_each(|next| written.absorb(next));
                main.underlay = Underlay::Syllable(written);
            }
        }
    }
    notes.retain(|(note, _)| note.end > note.start);
}

/// A tied note with a syllable of its own is sung afresh: the tie is another verse's.
fn join_ties(mut notes: Vec<(WrittenNote, &PrintedNote)>) -> Vec<(WrittenNote, &PrintedNote)> {
    notes.sort_by_key(|(note, _)| note.start);
    let mut joined: Vec<(WrittenNote, &PrintedNote)> = Vec::with_capacity(notes.len());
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
            (is_tie && (joined[index].0.end - note.start).abs() <= TOGETHER).then_some(index)
        };
        let held =
            [note.layer, 0, 1].into_iter().find_map(reaches).filter(|_| note.written().is_none());
        last.insert((note.layer, note.key), (held.unwrap_or(joined.len()), printed.tied_on));
        match held.map(|index| &mut joined[index].0) {
            Some(held) => (held.end, held.gap) = (held.end.max(note.end), note.gap),
            None => joined.push((note, printed)),
        }
    }
    joined
}

/// A second layer that only now and then doubles the first shows the rhythm of another verse. Its
/// notes are sung, in the first layer, when they have a syllable.
fn take_other_rhythms(notes: &mut Vec<(WrittenNote, &PrintedNote)>) {
    if notes.iter().filter(|(note, _)| note.layer > 0).count() * 4 > notes.len() {
        return;
    }
    let mut main: Option<usize> = None;
    for index in 0..notes.len() {
        let (before, rest) = notes.split_at_mut(index);
        let note = &mut rest[0].0;
        let doubled = main
            .map(|main| &mut before[main].0)
            .filter(|main| main.key == note.key && main.end >= note.end);
        match doubled.filter(|_| note.layer > 0) {
            Some(doubled) if note.written().is_some() => {
                (note.layer, note.end, doubled.end) = (0, doubled.end, note.start);
            }
            Some(_) => note.end = note.start,
            None => {}
        }
        main = (note.layer == 0).then_some(index).or(main);
    }
    notes.retain(|(note, _)| note.end > note.start);
}
