//! A tempo, a transposition and a range of bars, as asked for in rehearsal.

use std::ops::Range;

use cantoria_dsp::Lyric;

use crate::error::Error;
use crate::options::Options;
use crate::parsed::score::check_length;
use crate::score::{Part, Score, Warning};
use crate::timeline::{NEVER, Tick, beats};

/// The F above a soprano's top C.
const HIGHEST_KEY: u8 = 89;

pub fn apply(score: &mut Score, options: &Options) -> Result<(), Error> {
    let mut speed = options.tempo_percent.map_or(1.0, |percent| percent / 100.0);
    if let Some(bpm) = options.bpm {
        let pulse = beats(score.timeline.bar_at(score.start()).pulse());
        speed *= bpm * pulse * score.opening_seconds_per_beat() / 60.0;
    }
    let mut from = 0;
    if let Some(bars) = &options.bars {
        let (first, last) = (*bars.start(), *bars.end());
        let end = score.timeline.bar_at(score.end() - 1).number;
        let missing = Error::NoSuchBars { first, last, end };
        from = score.timeline.find_bar(first, 0).ok_or(missing.clone())?.start;
        let to = score.timeline.find_bar(last, from).map_or(NEVER, |bar| bar.start + bar.length);
        score.parts.iter_mut().for_each(|part| cut(part, from..to));
        score.parts.retain(|part| !part.notes.is_empty());
        score.instruments.iter_mut().for_each(|instrument| instrument.cut(&(from..to)));
        if score.parts.is_empty() {
            return Err(missing);
        }
        score.warnings.retain(|warning| warning.at.is_none_or(|at| (from..to).contains(&at)));
        score.warnings.iter_mut().filter_map(|w| w.at.as_mut()).for_each(|at| *at -= from);
    }
    if from != 0 || speed != 1.0 {
        score.timeline = score.timeline.excerpt(from, speed);
    }
    let semitones = options.transpose_semitones;
    for part in &mut score.parts {
        for note in &mut part.notes {
            let key = u8::try_from(semitones.saturating_add(note.key.into())).ok();
            note.articulation.glide_seconds /= speed as f32;
            note.key = key.filter(|&key| key < 128).ok_or(Error::Transposition(semitones))?;
        }
        part.pitch.iter_mut().for_each(|(_, key)| *key += semitones as f32);
        let high = part.notes.iter().filter(|note| note.key > HIGHEST_KEY);
        let high: Vec<Tick> = high.map(|note| note.start).collect();
        let message = format!("{}: a note is too high to sing; --transpose lowers it", part.name);
        score.warnings.extend(Warning::at_each(&high, &message));
    }
    score.instruments.iter_mut().for_each(|instrument| instrument.transpose(semitones));
    score.instruments.retain(|instrument| !instrument.notes.is_empty());
    let played = score.instruments.iter().flat_map(|one| &one.notes).map(|note| note.end);
    Ok(check_length(&score.timeline, played.fold(score.end(), Tick::max))?)
}

fn cut(part: &mut Part, span: Range<Tick>) {
    let first = part.notes.partition_point(|note| note.end <= span.start);
    // A passage that opens in a melisma takes up the vowel that was being sung.
    if part.notes.get(first).is_some_and(|note| note.lyric == Lyric::Hold) {
        part.notes[first].lyric =
            Lyric::entering(part.notes[..first].iter().map(|note| note.lyric));
    }
    part.as_read.drain(..first.min(part.as_read.len()));
    part.notes.retain(|note| note.end > span.start && note.start < span.end);
    for note in &mut part.notes {
        let trimmed = (span.start - note.start).max(0);
        note.bend.iter_mut().for_each(|(tick, _)| *tick -= trimmed);
        note.start = note.start.max(span.start) - span.start;
        note.end = note.end.min(span.end) - span.start;
    }
    part.pitch.iter_mut().chain(&mut part.swell).for_each(|(tick, _)| *tick -= span.start);
}
