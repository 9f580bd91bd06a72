//! Divides the notes of a staff into melodies.

use std::cmp::Reverse;

use cantoria_dsp::MAX_PARTS;

use crate::error::Limit;
use crate::sheet::{Strand, Tone};
use crate::timeline::{BEAT, Tick};

/// Notes played this close together are one chord.
const STRUM: Tick = BEAT / 8;
/// A voice that is there for less than one chord in this many is an occasional division.
const RAREST_VOICE: usize = 4;
/// More notes than this in a chord are divisions, however often they come.
const MOST_VOICES: usize = 8;
/// Under this key the lower note of a division is the main one.
const BASS_KEY: usize = 55;

/// Returns the strands, and where a note was cut short because it ran into the next.
///
/// Where a staff has fewer notes than voices they sing in unison, as on a hymnal's page.
pub fn divide(mut tones: Vec<Tone>, staff: usize) -> Result<(Vec<Strand>, Vec<Tick>), Limit> {
    tones.sort_by_key(|tone| (tone.start, tone.voice, Reverse(tone.key)));
    let sizes = chord_sizes(&tones);
    let overlaps = trim_legato(&mut tones, &sizes);
    let voices = count_voices(&tones, &sizes)?;
    let low =
        tones.iter().map(|tone| usize::from(tone.key)).sum::<usize>() < BASS_KEY * tones.len();
    let mut lines = Lines { lines: vec![Vec::new(); voices], voices, low };
    let mut rest = tones.into_iter();
    for size in sizes {
        lines.add(rest.by_ref().take(size).collect());
    }
    let voices = lines.lines[..voices].iter().filter(|tones| !tones.is_empty()).count();
    let filled = lines.lines.into_iter().filter(|tones| !tones.is_empty()).enumerate();
    let strand = |(rank, mut tones): (usize, Vec<Tone>)| {
        tones.shrink_to_fit();
        Strand { staff, rank, voices, tones }
    };
    Ok((filled.map(strand).collect(), overlaps))
}

fn chord_sizes(tones: &[Tone]) -> Vec<usize> {
    let mut sizes = Vec::new();
    let mut rest = tones;
    while let Some(first) = rest.first() {
        let reach = STRUM.min((first.end - first.start) / 3);
        let size = rest.iter().take_while(|tone| tone.start - first.start <= reach).count();
        sizes.push(size);
        rest = &rest[size..];
    }
    sizes
}

/// Ends each note that only leans into a later one where that one starts.
fn trim_legato(tones: &mut [Tone], sizes: &[usize]) -> Vec<Tick> {
    let one_voice = tones.iter().all(|tone| tone.voice == 0);
    let melody = one_voice && sizes.iter().filter(|&&size| size > 1).count() * 10 <= sizes.len();
    let mut chords = Vec::with_capacity(sizes.len());
    let mut index = 0;
    for size in sizes {
        chords.push((tones[index].start, tones[index].end));
        index += size;
    }
    let mut overlaps = Vec::new();
    for tone in tones {
        let last = chords.partition_point(|&(start, _)| start < tone.end).saturating_sub(1);
        let (start, end) = chords[last];
        let is_next = last == 0 || chords[last - 1].0 <= tone.start;
        let slight = tone.end - start < (BEAT / 4).min((end - start) / 2).min(start - tone.start);
        if start > tone.start && (slight || (melody && is_next && tone.end <= end)) {
            overlaps.push(start);
            tone.end = start;
        }
    }
    overlaps
}

fn count_voices(tones: &[Tone], sizes: &[usize]) -> Result<usize, Limit> {
    let mut chords_of = [0; MAX_PARTS + 1];
    let mut ends: Vec<Tick> = Vec::new();
    let mut rest = tones;
    for &size in sizes {
        let (chord, later) = rest.split_at(size);
        ends.retain(|&end| end > chord[0].start);
        ends.extend(chord.iter().map(|tone| tone.end));
        let resting = usize::from(ends.len() == 1 && chord[0].alone);
        *chords_of.get_mut(ends.len() + resting).ok_or(Limit::Parts)? += 1;
        rest = later;
    }
    let usual = |&n: &usize| chords_of[n..].iter().sum::<usize>() * RAREST_VOICE > sizes.len();
    Ok((1..=MOST_VOICES).rev().find(usual).unwrap_or(1))
}

struct Lines {
    lines: Vec<Vec<Tone>>,
    voices: usize,
    low: bool,
}

impl Lines {
    fn add(&mut self, mut chord: Vec<Tone>) {
        let now = chord[0].start;
        let order = |tone: &Tone| (tone.voice, Reverse(tone.key));
        chord.sort_by_key(order);
        let sounding = self.lines.iter().filter_map(|line| line.last().filter(|t| t.end > now));
        let held: Vec<_> = sounding.filter(|tone| !tone.doubled).map(order).collect();
        let count = held.len() + chord.len();
        let lowest_leads = self.low && chord.iter().all(|tone| tone.voice == 0);
        let mut copies = Vec::new();
        for (index, tone) in chord.into_iter().enumerate() {
            let rank = index + held.iter().filter(|&&other| other <= order(&tone)).count();
            let mut wanted = self.lines_for(&tone, rank, count, lowest_leads).into_iter();
            let line = self.free_line(wanted.next().unwrap_or(0), now);
            copies.extend(wanted.map(|line| (line, Tone { doubled: true, ..tone.clone() })));
            self.lines[line].push(tone);
        }
        for (line, copy) in copies {
            if self.lines[line].last().is_none_or(|last| last.end <= now) {
                self.lines[line].push(copy);
            }
        }
    }

    /// The lines that sing note `rank` from the top when `count` notes sound.
    fn lines_for(&self, tone: &Tone, rank: usize, count: usize, lowest_leads: bool) -> Vec<usize> {
        let last = self.voices - 1;
        if count < self.voices && tone.alone {
            vec![usize::from(tone.voice).max(rank).min(last)]
        } else if count < self.voices {
            (0..=last).filter(|line| line * count / self.voices == rank).collect()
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
            let is_copy = |tone: &&mut Tone| tone.doubled && (tone.start, tone.key) == (start, key);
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
        let nearness = |&line: &usize| (line >= self.voices.max(wanted + 1), line.abs_diff(wanted));
        let line = free.min_by_key(nearness).unwrap_or(self.lines.len());
        if line == self.lines.len() {
            self.lines.push(Vec::new());
        }
        line
    }
}
