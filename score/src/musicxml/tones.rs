//! The notes of one staff as they are sung: with their words, grace notes and ties.

use std::collections::{BTreeMap, HashMap};

use super::page::{Note, Part};
use super::repeats::Turn;
use super::verses::Verses;
use crate::align::TOGETHER;
use crate::sheet::{Tone, Underlay};
use crate::timeline::{BEAT, Tick};

const GRACE: Tick = BEAT / 4;
const BREATH: Tick = BEAT / 3;
/// What an accent multiplies the velocity by.
pub const ACCENT: f32 = 1.2;

/// One staff's notes, voice by voice, in the order of performance.
pub type Voices<'a> = BTreeMap<u8, Vec<(&'a Turn, &'a Note)>>;

/// In order of time. A velocity is [`ACCENT`] or 1.
pub fn of_staff<'a>(voices: &Voices<'a>, part: &Part, verses: &Verses) -> Vec<(Tone, &'a Note)> {
    let worded = |notes: &[(&Turn, &Note)]| {
        notes.iter().filter(|(_, note)| !note.syllables.is_empty()).count()
    };
    let most = voices.values().map(|notes| worded(notes)).max().unwrap_or(0);
    let mut tones = Vec::new();
    for (rank, notes) in voices.values().enumerate() {
        let underlays = verses.underlay(part, notes, worded(notes) * 4 >= most);
        let tone = |(&(turn, note), underlay): (&(&Turn, &'a Note), Underlay)| {
            let start = turn.start + note.place.offset;
            let plain = Tone::new(start, start + note.length, note.key, 0.0);
            (Tone { voice: rank as u8, alone: note.alone, underlay, ..plain }, note)
        };
        let mut voice: Vec<_> = notes.iter().zip(underlays).map(tone).collect();
        lift_words_to_top_of_chords(&mut voice);
        place_grace_notes(&mut voice);
        tones.append(&mut voice);
    }
    let mut tones = join_ties(tones);
    take_other_rhythms(&mut tones);
    tones
}

/// A chord's words and marks are written on its first note, which is usually the lowest.
fn lift_words_to_top_of_chords(tones: &mut [(Tone, &Note)]) {
    for chord in tones.chunk_by_mut(|a, b| a.0.start == b.0.start && a.1.length > 0) {
        let worded = chord.iter().position(|(tone, _)| tone.written().is_some()).unwrap_or(0);
        let underlay = chord[worded].0.underlay.clone();
        let first = chord[0].1;
        chord.sort_by_key(|(tone, _)| tone.key);
        for (tone, _) in chord.iter_mut() {
            tone.underlay =
                if underlay == Underlay::Elsewhere { Underlay::Elsewhere } else { Underlay::Blank };
            tone.velocity = if first.accent { ACCENT } else { 1.0 };
            tone.gap =
                if first.staccato { first.length / 2 } else { BREATH * Tick::from(first.breath) };
        }
        chord[chord.len() - 1].0.underlay = underlay;
    }
}

/// Grace notes take their time from the note before, so the main note stays on its beat. After a
/// rest they are left out, and pass their syllable on.
fn place_grace_notes(tones: &mut Vec<(Tone, &Note)>) {
    let mut index = 0;
    while index < tones.len() {
        let count = tones[index..].iter().take_while(|(_, note)| note.length == 0).count();
        let (before, rest) = tones.split_at_mut(index);
        let (graces, after) = rest.split_at_mut(count);
        index += count + 1;
        let Some(beat) = graces.first().map(|(grace, _)| grace.start) else { continue };
        if let Some((last, _)) =
            before.last_mut().filter(|(last, note)| last.end == beat && !note.tied_on)
        {
            let length = GRACE.min((last.end - last.start) / 2 / count as Tick);
            last.end -= length * count as Tick;
            for (place, (grace, _)) in graces.iter_mut().enumerate() {
                grace.start = last.end + length * place as Tick;
                grace.end = grace.start + length;
            }
        } else if let Some((main, _)) =
            after.iter_mut().take_while(|(main, _)| main.start == beat).last()
        {
            let mut syllables =
                graces.iter().map(|(grace, _)| grace).chain([&*main]).filter_map(Tone::written);
            if let Some(mut written) = syllables.next().cloned() {
                syllables.for_each(|next| written.absorb(next));
                main.underlay = Underlay::Syllable(written);
            }
        }
    }
    tones.retain(|(tone, _)| tone.end > tone.start);
}

/// A tied note with a syllable of its own is sung afresh: the tie is another verse's.
fn join_ties(mut tones: Vec<(Tone, &Note)>) -> Vec<(Tone, &Note)> {
    tones.sort_by_key(|(tone, _)| tone.start);
    let mut joined: Vec<(Tone, &Note)> = Vec::with_capacity(tones.len());
    // The last note of each voice on each key, and whether it is tied on.
    let mut last: HashMap<(u8, u8), (usize, bool)> = HashMap::new();
    for (tone, note) in tones {
        let reaches = |voice: u8| {
            let &(index, tied_on) = last.get(&(voice, tone.key))?;
            let is_tie = if voice == tone.voice {
                tied_on || note.tied_back
            } else {
                tied_on && note.tied_back
            };
            (is_tie && (joined[index].0.end - tone.start).abs() <= TOGETHER).then_some(index)
        };
        let held =
            [tone.voice, 0, 1].into_iter().find_map(reaches).filter(|_| tone.written().is_none());
        last.insert((tone.voice, tone.key), (held.unwrap_or(joined.len()), note.tied_on));
        match held.map(|index| &mut joined[index].0) {
            Some(held) => (held.end, held.gap) = (held.end.max(tone.end), tone.gap),
            None => joined.push((tone, note)),
        }
    }
    joined
}

/// A second voice that only now and then doubles the first shows the rhythm of another verse. Its
/// notes are sung, in the first voice, when they have a syllable.
fn take_other_rhythms(tones: &mut Vec<(Tone, &Note)>) {
    if tones.iter().filter(|(tone, _)| tone.voice > 0).count() * 4 > tones.len() {
        return;
    }
    let mut main: Option<usize> = None;
    for index in 0..tones.len() {
        let (before, rest) = tones.split_at_mut(index);
        let tone = &mut rest[0].0;
        let doubled = main
            .map(|main| &mut before[main].0)
            .filter(|main| main.key == tone.key && main.end >= tone.end);
        match doubled.filter(|_| tone.voice > 0) {
            Some(doubled) if tone.written().is_some() => {
                (tone.voice, tone.end, doubled.end) = (0, doubled.end, tone.start);
            }
            Some(_) => tone.end = tone.start,
            None => {}
        }
        main = (tone.voice == 0).then_some(index).or(main);
    }
    tones.retain(|(tone, _)| tone.end > tone.start);
}
