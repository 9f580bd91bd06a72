//! Divides the notes of a staff into melodies.

use std::cmp::Reverse;

use cantoria_dsp::MAX_PARTS;

use crate::error::Limit;
use crate::parsed::score::{Melody, WrittenNote};
use crate::timeline::{BEAT, Tick};

/// Notes played this close together are one chord.
const STRUM: Tick = BEAT / 8;
/// A melody that is there for less than one chord in this many is an occasional division.
const RAREST_MELODY: usize = 4;
/// More notes than this in a chord are divisions, however often they come.
const MOST_MELODIES: usize = 8;
/// Under this key the lower note of a division is the main one.
const BASS_KEY: usize = 55;

/// Returns the melodies, and where a note was cut short because it ran into the next.
///
/// Where a staff has fewer notes than melodies, they sing in unison, as on a hymnal's page.
pub fn divide(
    mut notes: Vec<WrittenNote>,
    staff: usize,
) -> Result<(Vec<Melody>, Vec<Tick>), Limit> {
    notes.sort_by_key(|note| (note.start, note.layer, Reverse(note.key)));
    let sizes = chord_sizes(&notes);
    let overlaps = trim_legato(&mut notes, &sizes);
    let main_count = count_melodies(&notes, &sizes)?;
    let low =
        notes.iter().map(|note| usize::from(note.key)).sum::<usize>() < BASS_KEY * notes.len();
    let mut lines = Division { lines: vec![Vec::new(); main_count], main_count, low };
    let mut rest = notes.into_iter();
    for size in sizes {
        lines.add(rest.by_ref().take(size).collect());
    }
    let main_count = lines.lines[..main_count].iter().filter(|notes| !notes.is_empty()).count();
    let filled = lines.lines.into_iter().filter(|notes| !notes.is_empty()).enumerate();
    let melody = |(rank, mut notes): (usize, Vec<WrittenNote>)| {
        notes.shrink_to_fit();
        Melody { staff, rank, main_count, notes }
    };
    Ok((filled.map(melody).collect(), overlaps))
}

fn chord_sizes(notes: &[WrittenNote]) -> Vec<usize> {
    let mut sizes = Vec::new();
    let mut rest = notes;
    while let Some(first) = rest.first() {
        let reach = STRUM.min((first.end - first.start) / 3);
        let size = rest.iter().take_while(|note| note.start - first.start <= reach).count();
        sizes.push(size);
        rest = &rest[size..];
    }
    sizes
}

/// Ends each note that only leans into a later one where that one starts.
fn trim_legato(notes: &mut [WrittenNote], sizes: &[usize]) -> Vec<Tick> {
    let one_layer = notes.iter().all(|note| note.layer == 0);
    let is_single_line =
        one_layer && sizes.iter().filter(|&&size| size > 1).count() * 10 <= sizes.len();
    let mut chords = Vec::with_capacity(sizes.len());
    let mut index = 0;
    for size in sizes {
        chords.push((notes[index].start, notes[index].end));
        index += size;
    }
    let mut overlaps = Vec::new();
    for note in notes {
        let last = chords.partition_point(|&(start, _)| start < note.end).saturating_sub(1);
        let (start, end) = chords[last];
        let is_next = last == 0 || chords[last - 1].0 <= note.start;
        let slight = note.end - start < (BEAT / 4).min((end - start) / 2).min(start - note.start);
        if start > note.start && (slight || (is_single_line && is_next && note.end <= end)) {
            overlaps.push(start);
            note.end = start;
        }
    }
    overlaps
}

fn count_melodies(notes: &[WrittenNote], sizes: &[usize]) -> Result<usize, Limit> {
    let mut chords_of = [0; MAX_PARTS + 1];
    let mut ends: Vec<Tick> = Vec::new();
    let mut rest = notes;
    for &size in sizes {
        let (chord, later) = rest.split_at(size);
        ends.retain(|&end| end > chord[0].start);
        ends.extend(chord.iter().map(|note| note.end));
        let resting = usize::from(ends.len() == 1 && chord[0].alone);
        *chords_of.get_mut(ends.len() + resting).ok_or(Limit::Parts)? += 1;
        rest = later;
    }
    let usual = |&n: &usize| chords_of[n..].iter().sum::<usize>() * RAREST_MELODY > sizes.len();
    Ok((1..=MOST_MELODIES).rev().find(usual).unwrap_or(1))
}

struct Division {
    lines: Vec<Vec<WrittenNote>>,
    main_count: usize,
    low: bool,
}

impl Division {
    fn add(&mut self, mut chord: Vec<WrittenNote>) {
        let now = chord[0].start;
        let order = |note: &WrittenNote| (note.layer, Reverse(note.key));
        chord.sort_by_key(order);
        let sounding = self.lines.iter().filter_map(|line| line.last().filter(|t| t.end > now));
        let held: Vec<_> = sounding.filter(|note| !note.doubled).map(order).collect();
        let count = held.len() + chord.len();
        let lowest_leads = self.low && chord.iter().all(|note| note.layer == 0);
        let mut copies = Vec::new();
        for (index, note) in chord.into_iter().enumerate() {
            let rank = index + held.iter().filter(|&&other| other <= order(&note)).count();
            let mut wanted = self.lines_for(&note, rank, count, lowest_leads).into_iter();
            let line = self.free_line(wanted.next().unwrap_or(0), now);
            copies.extend(wanted.map(|line| (line, WrittenNote { doubled: true, ..note.clone() })));
            self.lines[line].push(note);
        }
        for (line, copy) in copies {
            if self.lines[line].last().is_none_or(|last| last.end <= now) {
                self.lines[line].push(copy);
            }
        }
    }

    /// The lines that sing note `rank` from the top when `count` notes sound.
    fn lines_for(
        &self,
        note: &WrittenNote,
        rank: usize,
        count: usize,
        lowest_leads: bool,
    ) -> Vec<usize> {
        let last = self.main_count - 1;
        if count < self.main_count && note.alone {
            vec![usize::from(note.layer).max(rank).min(last)]
        } else if count < self.main_count {
            (0..=last).filter(|line| line * count / self.main_count == rank).collect()
        } else if rank < last || (last == 0 && !lowest_leads) {
            vec![rank]
        } else if rank + 1 == count {
            vec![last]
        } else {
            vec![rank + 1]
        }
    }

    /// The line nearest to `wanted` that can take a note now. It may leave a unison to do so.
    fn free_line(&mut self, wanted: usize, now: Tick) -> usize {
        if let Some(held) = self.lines.get(wanted).and_then(|line| line.last()) {
            let (start, key, doubled) = (held.start, held.key, held.doubled);
            let shared = held.end > now && start < now;
            let is_copy =
                |note: &&mut WrittenNote| note.doubled && (note.start, note.key) == (start, key);
            let copy = self.lines.iter_mut().filter_map(|line| line.last_mut()).find(is_copy);
            if let Some(copy) = copy.filter(|copy| shared && copy.end > now) {
                copy.doubled = doubled;
                self.lines[wanted].last_mut().into_iter().for_each(|held| held.end = now);
            }
        }
        let is_free = |line: &usize| {
            self.lines.get(*line).and_then(|line| line.last()).is_none_or(|last| last.end <= now)
        };
        let free = (0..=self.lines.len()).filter(is_free);
        let nearness =
            |&line: &usize| (line >= self.main_count.max(wanted + 1), line.abs_diff(wanted));
        let line = free.min_by_key(nearness).unwrap_or(self.lines.len());
        if line == self.lines.len() {
            self.lines.push(Vec::new());
        }
        line
    }
}
