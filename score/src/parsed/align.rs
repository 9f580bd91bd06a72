//! Matches the times of syllables with the starts of notes.

use std::collections::BTreeMap;

use crate::parsed::score::{Underlay, WrittenNote, WrittenSyllable};
use crate::timeline::{BEAT, Tick};

/// Closer than this is the same moment.
pub const TOGETHER: Tick = BEAT / 16;
/// The furthest that a syllable lies from its note.
pub const REACH: Tick = BEAT / 2 + BEAT / 64;
/// The furthest that a syllable goes for a note that no other wants.
const SUSPENSION: Tick = 2 * BEAT;
/// A long text is judged by this many of its syllables.
const SAMPLE: usize = 200;
/// The most syllables that one note takes besides its own.
const MOST_EXTRA: usize = 2;

/// How well some syllables and a melody go together, both from 0 to 1.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fit {
    /// The share of the syllables that fall on a note.
    pub syllables: f64,
    /// The share of the notes beside the text that get a syllable.
    pub notes: f64,
}

impl Fit {
    /// `times` are in order.
    pub fn of(times: &[Tick], notes: &[WrittenNote], reach: Tick) -> Self {
        let (Some(first), Some(last)) = (times.first(), times.last()) else {
            return Self::default();
        };
        let weight = |&time: &Tick| match nearest(notes, time).map(|n| notes[n].start - time) {
            Some(off) if off.abs() <= TOGETHER => 1.0,
            Some(off) if off.abs() <= reach => 0.9 - 0.4 * off.abs() as f64 / reach as f64,
            _ => 0.0,
        };
        let sample = times.iter().step_by(times.len().div_ceil(SAMPLE));
        let count = sample.len() as f64;
        let on_notes = sample.map(weight).sum::<f64>() / count * times.len() as f64;
        let beside = notes.partition_point(|note| note.start <= last + reach)
            - notes.partition_point(|note| note.start < first - reach);
        let matched = on_notes.min(beside as f64);
        Self { syllables: matched / times.len() as f64, notes: matched / beside.max(1) as f64 }
    }

    /// The fit as one figure. A syllable with no note is much worse than a melisma.
    pub fn score(self) -> f64 {
        self.syllables * self.notes.sqrt()
    }
}

pub fn nearest(notes: &[WrittenNote], time: Tick) -> Option<usize> {
    let next = notes.partition_point(|note| note.start < time);
    (next.saturating_sub(1)..notes.len().min(next + 1))
        .min_by_key(|&index| (notes[index].start - time).abs())
}

/// How far ahead of their notes the syllables steadily are, as in a karaoke lead-in.
pub fn lead(times: &[Tick], notes: &[WrittenNote]) -> Tick {
    let mut votes: BTreeMap<Tick, usize> = BTreeMap::new();
    let sample = &times[..times.len().min(SAMPLE)];
    for time in sample {
        let from = notes.partition_point(|note| note.start < time - REACH);
        for note in notes[from..].iter().take(16).take_while(|note| note.start <= time + REACH) {
            *votes.entry((note.start - time + TOGETHER / 2).div_euclid(TOGETHER)).or_default() += 1;
        }
    }
    let on_time = votes.get(&0).copied().unwrap_or(0);
    let best = votes.into_iter().max_by_key(|&(steps, count)| (count, -steps.abs(), steps));
    let steady = |&(_, count): &(Tick, usize)| count > on_time && count * 10 >= sample.len() * 9;
    best.filter(steady).map_or(0, |(steps, _)| steps * TOGETHER)
}

/// The note for each time: in order, as many as can be, and as near as can be.
pub fn pair(times: &[Tick], notes: &[WrittenNote], reach: Tick) -> Vec<Option<usize>> {
    /// The best pairing that uses only the notes before some note: its worth, and its last link.
    type Chain = (Tick, Option<usize>);
    let mut links: Vec<(usize, usize, Option<usize>)> = Vec::new();
    let mut best: Vec<Chain> = vec![(0, None)];
    for (index, &time) in times.iter().enumerate() {
        let next = notes.partition_point(|note| note.start < time);
        let (from, to) = (next.saturating_sub(3), notes.len().min(next + 3));
        best.resize(best.len().max(to + 1), best[best.len() - 1]);
        for note in (from..to).rev() {
            let off = (notes[note].start - time).abs();
            // Two syllables moved by the whole reach are worth less than one in place.
            let worth = best[note].0 + 3 * reach - 2 * off;
            if off <= reach && worth > best[note + 1].0 {
                links.push((index, note, best[note].1));
                best[note + 1] = (worth, Some(links.len() - 1));
            }
        }
        for note in from..to {
            if best[note].0 > best[note + 1].0 {
                best[note + 1] = best[note];
            }
        }
    }
    let mut paired = vec![None; times.len()];
    let mut link = best[best.len() - 1].1;
    while let Some((index, note, before)) = link.map(|link| links[link]) {
        paired[index] = Some(note);
        link = before;
    }
    paired
}

/// Writes syllables under notes, and returns the times of those that found no place.
///
/// A syllable with no note of its own takes a free note between its neighbours' notes, as after a
/// suspension. Failing that it shares the note that is sounding.
pub fn underlay(
    syllables: &[(Tick, &WrittenSyllable)],
    notes: &mut [WrittenNote],
    reach: Tick,
) -> Vec<Tick> {
    let times: Vec<Tick> = syllables.iter().map(|&(time, _)| time).collect();
    let mut paired = pair(&times, notes, reach);
    let (mut index, mut free) = (0, 0);
    while index < paired.len() {
        let end = index + paired[index..].iter().take_while(|note| note.is_none()).count();
        let taken = paired.get(end).copied().flatten().unwrap_or(notes.len());
        let found = pair(&times[index..end], &notes[free..taken], SUSPENSION);
        paired[index..end]
            .iter_mut()
            .zip(found)
            .for_each(|(note, found)| *note = found.map(|n| free + n));
        (index, free) = (end + 1, taken + 1);
    }
    let mut lost = Vec::new();
    let mut index = 0;
    let mut last: Option<usize> = None;
    for run in paired.chunk_by(|a, b| a.is_none() && b.is_none()) {
        let group = &syllables[index..index + run.len()];
        index += run.len();
        if let Some(note) = run[0] {
            notes[note].underlay = Underlay::Syllable(group[0].1.clone());
            last = Some(note);
            continue;
        }
        // The melisma of the last syllable goes on up to the note that is sounding.
        let sounds = |time: Tick| {
            let after = notes.partition_point(|note| note.start <= time);
            after > 0 && notes[after - 1].end + TOGETHER > time
        };
        let heard = group.iter().take_while(|&&(time, _)| sounds(time)).count();
        let mut shared = 0;
        if let Some(Underlay::Syllable(written)) = last.map(|note| &mut notes[note].underlay) {
            while let Some((_, next)) = group.get(shared).filter(|_| shared < MOST_EXTRA) {
                let ends_clause = written.text.ends_with([',', '.', ';', ':', '!', '?']);
                if shared >= heard || (written.ends_word && (ends_clause || heard > MOST_EXTRA)) {
                    break;
                }
                written.absorb(next);
                shared += 1;
            }
            written.ends_word |= group[shared..].iter().any(|(_, skipped)| skipped.ends_word);
        }
        lost.extend(group[shared..].iter().map(|&(time, _)| time));
    }
    lost
}
