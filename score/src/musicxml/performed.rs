//! The notes of one staff as they are sung: with their words, marks, ornaments and ties.

use cantoria_dsp::{Articulation, Delivery};

use super::form::Turn;
use super::graces::{self, Pair, Printed};
use super::ornaments::Ornament::{self, Alternating, Repeated};
use super::page::{Page, PrintedNote};
use super::staves::Layers;
use super::times::Times;
use super::touch::Touch;
use super::verses::{Plan, underlay};
use super::{swing, ties};
use crate::error::Limit;
use crate::parsed::align::TOGETHER;
use crate::parsed::score::{Underlay, WrittenNote};
use crate::timeline::Timeline;

/// The notes come in order of time. A velocity only says how its marks change the level. `room`
/// is how many more notes the ornaments may have.
pub fn of_staff(
    layers: &Layers,
    part: usize,
    page: &Page,
    plan: &Plan,
    timeline: &Timeline,
    room: &mut usize,
) -> Result<Vec<WrittenNote>, Limit> {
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
        graces::place(&mut layer);
        touch(&mut layer, timeline);
        embellish(&mut layer, timeline, room)?;
        notes.append(&mut layer);
    }
    notes.sort_by_key(|(note, _)| note.start);
    drop_silent_notes(&mut notes);
    let mut notes = ties::join(notes);
    take_other_rhythms(&mut notes);
    // A hummed note borrows no words from another part.
    let is_bare_hum = |note: &&mut WrittenNote| {
        note.articulation.delivery == Delivery::Hummed && note.written().is_none()
    };
    notes.iter_mut().filter(is_bare_hum).for_each(|note| note.underlay = Underlay::Held);
    Ok(notes)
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
    let PrintedNote { key, cents, is_unpitched, delivery, alone, .. } = *printed;
    let articulation = Articulation { delivery, ..Articulation::PLAIN };
    WrittenNote {
        cents,
        is_unpitched,
        articulation,
        alone,
        ..WrittenNote::new(start, end, key, 1.0)
    }
}

/// The notes of a chord are printed at one place, even if a grace note has delayed one of them.
fn is_one_chord(a: &Pair, b: &Pair) -> bool {
    let (first, second) = (a.1.note, b.1.note);
    first.position == second.position && first.length.min(second.length) > 0 && b.0.start < a.0.end
}

/// A slur that never ends goes no further than the phrase.
fn follow_slurs(notes: &mut [Pair]) {
    let (mut open, mut end) = (0i32, 0);
    for chord in notes.chunk_by_mut(|a, b| a.0.start == b.0.start) {
        open *= i32::from(chord[0].0.start <= end + TOGETHER);
        chord.iter_mut().for_each(|(note, _)| note.slurred = open > 0);
        open += chord.iter().map(|(_, printed)| i32::from(printed.note.slurs)).sum::<i32>();
        (open, end) = (open.max(0), chord[chord.len() - 1].0.end);
    }
}

/// A silent note passes its syllable to a hidden one that is heard in its place.
fn drop_silent_notes(notes: &mut Vec<Pair>) {
    for chord in notes.chunk_by_mut(|a, b| a.0.start == b.0.start) {
        let worded = chord.iter().find(|(note, p)| p.note.is_silent && note.written().is_some());
        let Some(underlay) = worded.map(|(note, _)| note.underlay.clone()) else { continue };
        let heard =
            chord.iter_mut().find(|(note, p)| !p.note.is_silent && note.written().is_none());
        heard.into_iter().for_each(|(note, _)| note.underlay = underlay.clone());
    }
    notes.retain(|(_, printed)| !printed.note.is_silent);
}

/// A chord's words are written on its first note, which is usually the lowest.
fn lift_words_to_top_of_chords(notes: &mut [Pair]) {
    for chord in notes.chunk_by_mut(|a, b| a.0.start == b.0.start && a.1.note.length > 0) {
        let worded = chord.iter().position(|(note, _)| note.written().is_some()).unwrap_or(0);
        let underlay = chord[worded].0.underlay.clone();
        chord.sort_by_key(|(note, _)| note.key);
        for (note, _) in chord.iter_mut() {
            note.underlay =
                if underlay == Underlay::Elsewhere { Underlay::Elsewhere } else { Underlay::Blank };
        }
        chord[chord.len() - 1].0.underlay = underlay;
    }
}

/// A chord's marks hold for all of its notes.
fn touch(notes: &mut [Pair], timeline: &Timeline) {
    for chord in notes.chunk_by_mut(is_one_chord) {
        let Some(all) = chord.iter().map(|(_, p)| p.note.touch).reduce(Touch::in_chord) else {
            continue;
        };
        chord.iter_mut().for_each(|(note, p)| p.note.touch.in_chord(all).apply(note, timeline));
    }
}

/// Gives each ornament its notes. Those of a tremolo between two chords are paired from the top.
fn embellish(notes: &mut [Pair], timeline: &Timeline, room: &mut usize) -> Result<(), Limit> {
    let mut chords: Vec<&mut [Pair]> = notes.chunk_by_mut(is_one_chord).collect();
    for index in 0..chords.len() {
        let is_tremolo = |it: &Ornament| matches!(it, Repeated(_) | Alternating { .. });
        let shared = chords[index].iter().find_map(|(_, p)| p.note.ornament.filter(is_tremolo));
        for (rank, place) in (0..chords[index].len()).rev().enumerate() {
            let Some(ornament) = chords[index][place].1.note.ornament.or(shared) else { continue };
            let other = match ornament {
                Alternating { with_next: true, .. } => chords.get(index + 1),
                _ => chords[..index].last(),
            };
            let partner = other.map(|other| other[other.len().saturating_sub(rank + 1)].0.key);
            let (note, printed) = &mut chords[index][place];
            let interval = f32::from(partner.unwrap_or(note.key)) - f32::from(note.key);
            let seconds = timeline.seconds(note.release()) - timeline.seconds(note.start);
            let length = (note.release() - note.start, seconds);
            note.figure = ornament.figure(length, interval, printed.tied_on);
            *room = room.checked_sub(note.figure.len()).ok_or(Limit::Notes)?;
        }
    }
    Ok(())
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
