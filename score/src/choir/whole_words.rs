//! Mends the words of which a part has borrowed only some syllables.

use std::collections::HashSet;
use std::ops::Range;

use crate::parsed::score::{Underlay, WrittenNote, WrittenSyllable};
use crate::timeline::{BEAT, Tick};

/// How far from a borrowed syllable its word is looked for, and among how many syllables.
const REACH: Tick = 32 * BEAT;
const MOST_NEAR: usize = 64;
/// No word is taken to have more syllables than this.
const LONGEST_WORD: usize = 12;

/// A lender's syllables with their times.
pub type Source<'a> = (&'a [Tick], &'a [WrittenSyllable]);

fn letters(text: &str) -> String {
    text.chars().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase).collect()
}

fn words<'a>(syllables: impl Iterator<Item = &'a WrittenSyllable>) -> Vec<String> {
    let text: String = syllables.flat_map(WrittenSyllable::running).collect();
    text.split_whitespace().map(letters).collect()
}

pub fn vocabulary<'a>(sources: impl Iterator<Item = Source<'a>>) -> HashSet<String> {
    sources.flat_map(|(_, syllables)| words(syllables.iter())).collect()
}

/// `was_bare` marks the notes that had no syllable before any was borrowed. Returns where a word
/// has fewer notes than syllables, or could not be mended.
pub fn mend(
    notes: &mut [WrittenNote],
    was_bare: &[bool],
    sources: &[Source],
    known: &HashSet<String>,
) -> Vec<Tick> {
    let worded: Vec<usize> = (0..notes.len()).filter(|&i| notes[i].written().is_some()).collect();
    let runs = worded.chunk_by(|&a, _| notes[a].written().is_some_and(|w| !w.ends_word));
    let is_broken = |run: &&[usize]| {
        run.iter().any(|&index| was_bare[index])
            && !words(run.iter().filter_map(|&i| notes[i].written()))
                .iter()
                .all(|w| known.contains(w))
    };
    let broken: Vec<&[usize]> = runs.filter(is_broken).collect();
    let mut doubtful = Vec::new();
    for run in broken {
        let origins: Vec<_> = run.iter().map(|&i| (i, origin(&notes[i], sources))).collect();
        for group in origins.chunk_by(|a, b| a.1 == b.1) {
            let (first, last) = (group[0].0, group[group.len() - 1].0);
            let Some((source, word)) = &group[0].1 else {
                doubtful.push(notes[first].start);
                continue;
            };
            let is_melisma = |pair: &&[WrittenNote]| {
                pair[1].written().is_none() && pair[1].start - pair[0].end < BEAT / 2
            };
            let end = last + 1 + notes[last..].windows(2).take_while(is_melisma).count();
            if !write(&sources[*source].1[word.clone()], &mut notes[first..end]) {
                doubtful.push(notes[first].start);
            }
        }
    }
    doubtful
}

/// The source that a note's syllable came from, and the syllables there of its word.
fn origin(note: &WrittenNote, sources: &[Source]) -> Option<(usize, Range<usize>)> {
    let text = letters(&note.written()?.text);
    let nearest = |(source, &(times, syllables)): (usize, &Source)| {
        let next = times.partition_point(|&time| time < note.start);
        let near = next.saturating_sub(MOST_NEAR)..times.len().min(next + MOST_NEAR);
        let alike = near.filter(|&index| text.starts_with(&letters(&syllables[index].text)));
        alike.map(|index| ((times[index] - note.start).abs() / BEAT, source, index)).min()
    };
    let (beats, source, index) = sources.iter().enumerate().filter_map(nearest).min()?;
    let syllables = sources[source].1;
    let goes_on = |syllable: &&WrittenSyllable| !syllable.ends_word;
    let before = syllables[..index].iter().rev().take(LONGEST_WORD).take_while(goes_on).count();
    let after = syllables[index..].iter().take(LONGEST_WORD).take_while(goes_on).count();
    (beats * BEAT <= REACH)
        .then(|| (source, index - before..syllables.len().min(index + after + 1)))
}

/// Returns whether each syllable has a note. Those that have none share the first.
fn write(word: &[WrittenSyllable], notes: &mut [WrittenNote]) -> bool {
    let (crowded, rest) = word.split_at(1 + word.len().saturating_sub(notes.len()));
    let mut first = crowded[0].clone();
    crowded[1..].iter().for_each(|next| first.absorb(next));
    let mut syllables = [first].into_iter().chain(rest.iter().cloned());
    for note in notes {
        note.underlay = syllables.next().map_or(Underlay::Held, Underlay::Syllable);
    }
    crowded.len() == 1
}
