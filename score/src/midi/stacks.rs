//! Several syllables on one tick: a repeat, a phrase, a label, or one from each verse.

use cantoria_lyrics::{Edge, may_be_label};

use super::syllables::Event;
use crate::parsed::align::{TOGETHER, nearest};
use crate::parsed::score::WrittenNote;
use crate::timeline::{NEVER, Tick};

/// A repeat is known by at least this many stacks that come again in the same order.
const SHORTEST_REPEAT: usize = 6;
/// More events on one tick than a whole song has.
const DEEPEST_STACK: usize = 2000;

/// The words of one text.
pub struct Resolved {
    pub events: Vec<Event>,
    pub verses: usize,
    /// How many of the verses a written-out repeat goes through.
    pub passes: usize,
}

/// Leaves the sung events of one verse, each at the time of its note.
/// The marks of the events that are not sung pass to their neighbours.
pub fn resolve(mut events: Vec<Event>, notes: &[WrittenNote], verse: Option<usize>) -> Resolved {
    drop_stray_labels(&mut events, notes);
    let mut stacks: Vec<Vec<Event>> = Vec::new();
    for event in events {
        match stacks.last_mut() {
            Some(stack) if stack[0].tick == event.tick && stack.len() == DEEPEST_STACK => {}
            Some(stack) if stack[0].tick == event.tick => stack.push(event),
            _ => stacks.push(vec![event]),
        }
    }
    let ticks: Vec<Tick> = stacks.iter().filter(|s| depth(s) > 0).map(|s| s[0].tick).collect();
    let room = |tick: Tick| {
        let next = ticks.get(ticks.partition_point(|&other| other <= tick)).unwrap_or(&NEVER);
        let first = nearest(notes, tick).unwrap_or(0);
        &notes[first..notes.partition_point(|note| note.start < next - TOGETHER).max(first)]
    };
    stacks.iter_mut().for_each(drop_echoes);
    let is_crowded = |stack: &Vec<Event>| {
        let labels = stack.iter().filter(|e| e.is_sung() && may_be_label(&e.token.text)).count();
        depth(stack) - labels > room(stack[0].tick).len().max(1)
    };
    let crowded = stacks.iter().filter(|stack| is_crowded(stack)).count();
    if crowded >= 2 && crowded * 5 >= ticks.len() {
        let verses = usual_depth(&stacks);
        let (events, passes) = pick_verse(stacks, verse, verses);
        return Resolved { events: pass_marks_on(events), verses, passes };
    }
    for stack in stacks.iter_mut().filter(|stack| depth(stack) > 1) {
        let notes = room(stack[0].tick);
        drop_labels(stack, notes.len());
        let sung = stack.iter_mut().filter(|event| event.is_sung());
        let mut tick = None;
        for (index, event) in sung.enumerate() {
            tick = notes.get(index).map(|note| note.start).or(tick);
            event.tick = tick.unwrap_or(event.tick).max(event.tick);
        }
    }
    Resolved { events: pass_marks_on(stacks.into_iter().flatten()), verses: 1, passes: 1 }
}

fn depth(stack: &[Event]) -> usize {
    stack.iter().filter(|event| event.is_sung()).count()
}

/// The greatest depth that is no accident.
fn usual_depth(stacks: &[Vec<Event>]) -> usize {
    let mut depths: Vec<_> = stacks.iter().map(|stack| depth(stack)).filter(|&d| d > 1).collect();
    depths.sort_unstable();
    depths.get(depths.len() * 2 / 3).copied().unwrap_or(1)
}

/// The same syllable twice is sung once, and so is the same stack twice.
fn drop_echoes(stack: &mut Vec<Event>) {
    let texts: Vec<&str> = stack.iter().filter(|e| e.is_sung()).map(|e| &*e.token.text).collect();
    if texts.len() > 1 && texts.iter().all(|text| *text == texts[0]) {
        let after =
            stack.iter().filter(|event| event.is_sung()).map(|event| event.token.after).max();
        let mut first = true;
        stack.retain(|event| !event.is_sung() || std::mem::take(&mut first));
        stack
            .iter_mut()
            .filter(|e| e.is_sung())
            .for_each(|e| e.token.after = after.unwrap_or_default());
    }
}

/// Where there are `notes` enough for all, "A" or "Am" before a small letter is a syllable.
fn drop_labels(stack: &mut Vec<Event>, notes: usize) {
    let has_room = depth(stack) <= notes;
    let is_label = |index: usize, stack: &[Event]| {
        let (token, next) = (&stack[index].token, stack.get(index + 1));
        let is_plain =
            token.text.starts_with(['A', 'E', 'I', 'O', 'Y']) && !token.text.ends_with(':');
        let is_word =
            is_plain && next.is_some_and(|next| !next.token.text.starts_with(char::is_uppercase));
        let may_be_sung = has_room && (index > 0 || is_word);
        token.after != Edge::Hyphen && may_be_label(&token.text) && !may_be_sung
    };
    while let Some(label) =
        (0..stack.len()).find(|&index| is_label(index, stack)).filter(|_| depth(stack) > 1)
    {
        stack.remove(label);
    }
}

/// Where the syllables keep to their notes, a possible label between the notes is one, unless it
/// is an "A" that is spaced as a word and goes on in small letters.
fn drop_stray_labels(events: &mut [Event], notes: &[WrittenNote]) {
    let is_on_note = |event: &Event| {
        nearest(notes, event.tick).is_some_and(|n| (notes[n].start - event.tick).abs() <= TOGETHER)
    };
    let words =
        || events.iter().filter(|event| event.is_sung() && !may_be_label(&event.token.text));
    if words().filter(|event| is_on_note(event)).count() * 20 <= words().count() * 19 {
        return;
    }
    let mut goes_on = false;
    for event in events.iter_mut().rev().filter(|event| event.is_sung()) {
        let token = &event.token;
        let is_spaced = token.before.max(token.after) != Edge::Bare;
        let is_word = goes_on && is_spaced && ["A", "E", "I", "O", "Y"].contains(&&*token.text);
        goes_on = token.text.starts_with(char::is_lowercase);
        if !is_on_note(event) && may_be_label(&token.text) && !is_word {
            event.token.text.clear();
        }
    }
}

/// With no verse asked for, each time through a written-out repeat takes the next one.
/// Also returns how many times through there are.
fn pick_verse(stacks: Vec<Vec<Event>>, verse: Option<usize>, verses: usize) -> (Vec<Event>, usize) {
    let deep: Vec<&[Event]> = stacks.iter().filter(|s| depth(s) > 1).map(Vec::as_slice).collect();
    let restarts = restarts(&deep);
    let mut chosen: Vec<Event> = Vec::new();
    for mut stack in stacks {
        let pass = restarts.partition_point(|&tick| tick <= stack[0].tick);
        let wanted = verse.map_or(pass % verses, |verse| verse.saturating_sub(1));
        // Unless it has a place for each verse, its blanks are line breaks and not melismas.
        if stack.len() != verses && depth(&stack) > 0 {
            stack.retain(Event::is_sung);
        }
        chosen.push(stack.swap_remove(wanted.min(stack.len() - 1)));
    }
    (chosen, restarts.len() + 1)
}

/// The times at which the opening stacks come round again.
fn restarts(stacks: &[&[Event]]) -> Vec<Tick> {
    let same = |a: &[Event], b: &[Event]| a.iter().map(|e| &e.token).eq(b.iter().map(|e| &e.token));
    let run = |from: usize| {
        stacks[from..].iter().zip(stacks).take(200).take_while(|(a, b)| same(a, b)).count()
    };
    let mut found = Vec::new();
    let mut last = 0;
    for (from, stack) in stacks.iter().enumerate() {
        let length = from - last;
        if length >= SHORTEST_REPEAT && run(from) >= (length * 3 / 4).clamp(SHORTEST_REPEAT, 200) {
            found.push(stack[0].tick);
            last = from;
        }
    }
    found
}

/// A line break or a verse number in an event of its own belongs to the next syllable. A space of
/// its own may be a melisma, unless it comes on the tick of a syllable.
fn pass_marks_on(events: impl IntoIterator<Item = Event>) -> Vec<Event> {
    let mut sung: Vec<Event> = Vec::new();
    let mut marks: Option<Event> = None;
    for mut event in events {
        if let Some(Event { tick, token, .. }) = marks.take() {
            let with_syllable =
                tick == event.tick || sung.last().is_some_and(|last| last.tick == tick);
            if token.before == Edge::Line || (token.before == Edge::Space && with_syllable) {
                event.token.before = event.token.before.max(token.before);
            }
            event.token.verse = event.token.verse.or(token.verse);
        }
        if event.is_sung() {
            sung.push(event);
        } else {
            marks = Some(event);
        }
    }
    sung
}
