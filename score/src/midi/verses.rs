//! Verses on parallel tracks.

use crate::parsed::align::TOGETHER;
use crate::parsed::names;
use crate::parsed::score::WrittenSyllable;
use crate::timeline::{BEAT, Tick};

/// Another singer sings the same syllable within this time; another verse does not.
const IMITATION: Tick = 8 * BEAT;
const SAMPLE: usize = 64;
/// This many syllables in a row that only the first verse has are a refrain.
const SHORTEST_REFRAIN: usize = 4;

/// A text, ready to go under some notes.
pub struct Candidate {
    pub name: String,
    /// The verse number that it opens with.
    pub label: Option<usize>,
    /// Its track has no notes of its own.
    pub floating: bool,
    /// How well it suits each melody, and which it suits best.
    pub fits: Vec<f64>,
    pub home: usize,
    pub syllables: Vec<(Tick, WrittenSyllable)>,
}

/// Leaves the texts of one verse, and returns how many verses there are.
pub fn choose(texts: &mut Vec<Candidate>, title: &str, verse: Option<usize>) -> usize {
    let title = letters(title.chars());
    let longest = texts.iter().map(|text| text.syllables.len()).max().unwrap_or(0);
    let mut order: Vec<usize> = (0..texts.len()).collect();
    order.sort_by_cached_key(|&index| {
        let text = &texts[index];
        let opening = letters(text.syllables.iter().take(40).flat_map(|(_, w)| w.text.chars()));
        let is_titled = title.len() >= 6 && opening.starts_with(&title);
        // Only the first verse goes on into the refrain.
        let stops_short = text.syllables.len() * 4 < longest * 3;
        (
            text.label.unwrap_or(1),
            names::number_in(&text.name).unwrap_or(1),
            !is_titled,
            stops_short,
        )
    });
    let mut numbers = vec![0; texts.len()];
    for (done, &index) in order.iter().enumerate() {
        let rivals =
            order[..done].iter().filter(|&&other| is_other_verse(&texts[index], &texts[other]));
        let taken: Vec<usize> = rivals.map(|&other| numbers[other]).collect();
        numbers[index] = (0..).find(|number| !taken.contains(number)).unwrap_or(0);
    }
    let wanted = verse.unwrap_or(1).saturating_sub(1);
    let mut others = Vec::new();
    for (text, &number) in std::mem::take(texts).into_iter().zip(&numbers) {
        if number == 0 {
            texts.push(text);
        } else if number == wanted {
            others.push(text);
        }
    }
    for text in texts.iter_mut() {
        if let Some(other) = others.iter().max_by_key(|other| together(other, text)) {
            text.syllables = with_refrain(&other.syllables, &text.syllables);
        }
    }
    numbers.iter().max().map_or(1, |last| last + 1)
}

fn letters(text: impl Iterator<Item = char>) -> String {
    text.filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase).collect()
}

fn around(
    syllables: &[(Tick, WrittenSyllable)],
    tick: Tick,
    reach: Tick,
) -> &[(Tick, WrittenSyllable)] {
    let from = syllables.partition_point(|&(other, _)| other < tick - reach);
    let to = syllables.partition_point(|&(other, _)| other <= tick + reach);
    &syllables[from..to.min(from + 64)]
}

/// Syllables from all through a text.
fn sample(text: &Candidate) -> impl Iterator<Item = &(Tick, WrittenSyllable)> {
    text.syllables.iter().step_by(text.syllables.len().div_ceil(SAMPLE).max(1))
}

/// How many of the sample come at the same moment as one of the other text's syllables.
fn together(text: &Candidate, other: &Candidate) -> usize {
    sample(text).filter(|(tick, _)| !around(&other.syllables, *tick, TOGETHER).is_empty()).count()
}

/// Different words to the same notes. Verses may have a refrain in common, and a few words more.
fn is_other_verse(text: &Candidate, other: &Candidate) -> bool {
    let count = sample(text).count();
    let numbered = text.label.is_some() && other.label.is_some() && text.label != other.label;
    let same_tune = text.floating && text.fits[other.home] >= 0.85 * text.fits[text.home];
    if !(numbered || same_tune) || together(text, other) * 10 < count * 6 {
        return false;
    }
    let is_new = |(tick, written): &&(Tick, WrittenSyllable)| {
        let wanted = letters(written.text.chars());
        let near = around(&other.syllables, *tick, IMITATION);
        !near.is_empty() && near.iter().all(|(_, other)| letters(other.text.chars()) != wanted)
    };
    // Where the text fits a melody of its own better, it takes more to call it a verse.
    let share = if text.fits[other.home] >= text.fits[text.home] - 0.03 { 6 } else { 2 };
    numbered || sample(text).filter(is_new).count() * share > count
}

/// A later verse, with the passages that are written only under the first.
fn with_refrain(
    verse: &[(Tick, WrittenSyllable)],
    first: &[(Tick, WrittenSyllable)],
) -> Vec<(Tick, WrittenSyllable)> {
    let place = |&(tick, _): &(Tick, WrittenSyllable)| {
        verse.partition_point(|(other, _)| *other < tick - TOGETHER)
    };
    let mut merged = verse.to_vec();
    let alone: Vec<_> =
        first.iter().filter(|(tick, _)| around(verse, *tick, TOGETHER).is_empty()).collect();
    for run in alone.chunk_by(|a, b| place(a) == place(b)) {
        if run.len() >= SHORTEST_REFRAIN {
            merged.extend(run.iter().copied().cloned());
        }
    }
    merged.sort_by_key(|&(tick, _)| tick);
    merged
}
