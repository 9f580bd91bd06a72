//! The notes of one staff as they are sung: with their words, grace notes and ties.

use std::collections::HashMap;

use super::form::Turn;
use super::page::{Page, PrintedNote};
use super::staves::Layers;
use super::swing;
use super::times::Times;
use super::verses::{Plan, underlay};
use crate::parsed::align::TOGETHER;
use crate::parsed::score::{Underlay, WrittenNote};
use crate::timeline::{BEAT, Tick};

const GRACE: Tick = BEAT / 4;
const BREATH: Tick = BEAT / 3;
/// What an accent multiplies the velocity by.
pub const ACCENT: f32 = 1.2;

/// What is printed on a note, as far as it holds on this time through.
#[derive(Clone, Copy)]
struct Printed<'a> {
    note: &'a PrintedNote,
    tied_on: bool,
    tied_back: bool,
}

/// The notes come in order of time. A velocity is [`ACCENT`] or 1.
pub fn of_staff(layers: &Layers, part: usize, page: &Page, plan: &Plan) -> Vec<WrittenNote> {
    let worded = |layer_notes: &[(&Turn, &PrintedNote)]| {
        layer_notes.iter().filter(|(_, printed)| !printed.syllables.is_empty()).count()
    };
    let most = layers.values().map(|layer_notes| worded(layer_notes)).max().unwrap_or(0);
    let mut notes = Vec::new();
    for (rank, layer_notes) in layers.values().enumerate() {
        let underlays = underlay(page, plan, part, layer_notes, worded(layer_notes) * 4 >= most);
        let mut layer = Vec::with_capacity(layer_notes.len());
        for (&(turn, printed), underlay) in layer_notes.iter().zip(underlays) {
            let holds = |tie: Option<Times>| tie.is_some_and(|times| times.includes(turn.time));
            let (tied_on, tied_back) = (holds(printed.tied_on), holds(printed.tied_back));
            let note =
                WrittenNote { layer: rank as u8, underlay, ..timed(printed, turn, page, plan) };
            layer.push((note, Printed { note: printed, tied_on, tied_back }));
        }
        follow_slurs(&mut layer);
        lift_words_to_top_of_chords(&mut layer);
        place_grace_notes(&mut layer);
        notes.append(&mut layer);
    }
    notes.sort_by_key(|(note, _)| note.start);
    drop_silent_notes(&mut notes);
    let mut notes = join_ties(notes);
    take_other_rhythms(&mut notes);
    notes
}

fn timed(printed: &PrintedNote, turn: &Turn, page: &Page, plan: &Plan) -> WrittenNote {
    let span = swing::span(page, turn, printed);
    let (start, mut end) = (turn.tick(span.start), turn.tick(span.end));
    // A note is cut short by a sign in the middle of its bar only when the sign is followed.
    let mut next = plan.turns.partition_point(|other| other.start <= turn.start);
    while let [last, following, ..] = &plan.turns[next - 1..] {
        if last.ends_measure || following.start >= end {
            break;
        } else if following.segment != last.segment + 1 {
            end = following.start;
        }
        next += 1;
    }
    if let Some(last) = plan.turns.last().filter(|last| !last.ends_measure) {
        end = end.min(last.start + last.length);
    }
    let PrintedNote { key, cents, is_spoken, alone, .. } = *printed;
    WrittenNote { cents, is_spoken, alone, ..WrittenNote::new(start, end, key, 1.0) }
}

/// A slur that never ends goes no further than the phrase.
fn follow_slurs(notes: &mut [(WrittenNote, Printed)]) {
    let (mut open, mut end) = (0i32, 0);
    for chord in notes.chunk_by_mut(|a, b| a.0.start == b.0.start) {
        open *= i32::from(chord[0].0.start <= end + TOGETHER);
        chord.iter_mut().for_each(|(note, _)| note.slurred = open > 0);
        open += chord.iter().map(|(_, printed)| i32::from(printed.note.slurs)).sum::<i32>();
        (open, end) = (open.max(0), chord[chord.len() - 1].0.end);
    }
}

/// A silent note passes its syllable to a hidden one that is heard in its place.
fn drop_silent_notes(notes: &mut Vec<(WrittenNote, Printed)>) {
    for chord in notes.chunk_by_mut(|a, b| a.0.start == b.0.start) {
        let worded = chord.iter().find(|(note, p)| p.note.is_silent && note.written().is_some());
        let Some(underlay) = worded.map(|(note, _)| note.underlay.clone()) else { continue };
        let heard =
            chord.iter_mut().find(|(note, p)| !p.note.is_silent && note.written().is_none());
        heard.into_iter().for_each(|(note, _)| note.underlay = underlay.clone());
    }
    notes.retain(|(_, printed)| !printed.note.is_silent);
}

/// A chord's words and marks are written on its first note, which is usually the lowest.
fn lift_words_to_top_of_chords(notes: &mut [(WrittenNote, Printed)]) {
    for chord in notes.chunk_by_mut(|a, b| a.0.start == b.0.start && a.1.note.length > 0) {
        let worded = chord.iter().position(|(note, _)| note.written().is_some()).unwrap_or(0);
        let underlay = chord[worded].0.underlay.clone();
        let first = chord[0].1.note;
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
fn place_grace_notes(notes: &mut Vec<(WrittenNote, Printed)>) {
    let mut index = 0;
    while index < notes.len() {
        let count =
            notes[index..].iter().take_while(|(_, printed)| printed.note.length == 0).count();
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
fn join_ties(notes: Vec<(WrittenNote, Printed)>) -> Vec<WrittenNote> {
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
            Some(held) => (held.end, held.gap) = (held.end.max(note.end), note.gap),
            None => joined.push(note),
        }
    }
    joined
}

/// A second layer that only now and then doubles the first shows the rhythm of another verse. Its
/// notes are sung, in the first layer, when they have a syllable.
fn take_other_rhythms(notes: &mut Vec<WrittenNote>) {
    if notes.iter().filter(|note| note.layer > 0).count() * 4 > notes.len() {
        return;
    }
    let mut main: Option<usize> = None;
    for index in 0..notes.len() {
        let (before, rest) = notes.split_at_mut(index);
        let note = &mut rest[0];
        let doubled = main
            .map(|main| &mut before[main])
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
    notes.retain(|note| note.end > note.start);
}
