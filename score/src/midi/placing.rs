//! Gives each text of a MIDI file to the melody that it belongs to.

use std::cmp::Reverse;

use cantoria_dsp::MAX_PARTS;
use cantoria_lyrics::Language;

use super::texts::Text;
use super::{stacks, verses};
use crate::align::{self, Fit, REACH, TOGETHER};
use crate::error::{Error, Limit};
use crate::names::{self, Role};
use crate::options::Options;
use crate::score::Warning;
use crate::sheet::{Sheet, Strand, Written};
use crate::timeline::{BEAT, Tick};
use crate::written::{find_word_ends, spread_whole_words};

/// Text events that fit no melody better than this are remarks.
const LEAST_FIT_OF_REMARKS: Fit = Fit { syllables: 0.5, notes: 0.25 };

/// A text, ready to go under some notes.
pub struct Candidate {
    pub name: String,
    /// The verse number that it opens with.
    pub label: Option<usize>,
    /// Its track has no notes of its own.
    pub floating: bool,
    /// How well it suits each strand, and which it suits best.
    pub fits: Vec<f64>,
    pub home: usize,
    pub syllables: Vec<(Tick, Written)>,
}

/// `origins` has the track and the channel of each staff.
pub fn place(
    texts: Vec<Text>,
    sheet: &mut Sheet,
    origins: &[(usize, u8)],
    options: &Options,
) -> Result<(), Error> {
    if texts.len() > 2 * MAX_PARTS {
        return Err(Limit::Parts.into());
    }
    let (verse, language) = (options.verse, options.reading.language.or(sheet.language));
    let mut candidates = Vec::new();
    let mut rebuilt = false;
    for text in texts {
        let Some((fits, floating)) = fits(&text, sheet, origins) else { continue };
        let home = best(0..fits.len(), &fits).unwrap_or(0);
        let (events, stacked) = stacks::resolve(text.events, &sheet.strands[home].tones, verse);
        sheet.verses = sheet.verses.max(stacked);
        let tokens: Vec<_> = events.iter().map(|event| &event.token).collect();
        let (ends, guessed) = find_word_ends(&tokens, language);
        rebuilt |= guessed && tokens.len() > 1;
        let label = tokens.first().and_then(|token| token.verse);
        let mut syllables: Vec<(Tick, Written)> = Vec::with_capacity(events.len());
        for (event, ends_word) in events.into_iter().zip(ends) {
            let written = Written { text: event.token.text, ends_word, lyric: event.lyric };
            match syllables.last_mut() {
                Some((tick, last)) if *tick >= event.tick => last.absorb(&written),
                _ => syllables.push((event.tick, written)),
            }
        }
        candidates.push(Candidate { name: text.name, label, floating, fits, home, syllables });
    }
    if rebuilt {
        sheet.warnings.push(Warning::new("the file marks no word breaks, so they are guessed"));
    }
    sheet.verses = sheet.verses.max(verses::choose(&mut candidates, &sheet.title, verse));
    candidates.sort_by_key(|text| (text.floating, Reverse(text.syllables.len())));
    candidates.iter().for_each(|text| write_under_notes(text, sheet, language));
    Ok(())
}

/// The first of the strands that fit best.
fn best(strands: impl DoubleEndedIterator<Item = usize>, fits: &[f64]) -> Option<usize> {
    strands.rev().max_by(|&a, &b| fits[a].total_cmp(&fits[b]))
}

/// How well the text suits each strand, and whether it had to look beyond its own track.
fn fits(text: &Text, sheet: &Sheet, origins: &[(usize, u8)]) -> Option<(Vec<f64>, bool)> {
    let times = text.times();
    let fits: Vec<Fit> = sheet.strands.iter().map(|s| Fit::of(&times, &s.tones, REACH)).collect();
    let is_own = |strand: &Strand| {
        let (track, channel) = origins[strand.staff];
        track == text.track && text.channel.is_none_or(|own| own == channel)
    };
    let paired = || sheet.strands.iter().zip(&fits);
    let floating = !paired().any(|(strand, fit)| is_own(strand) && fit.syllables > 0.4);
    let plausible = |fit: &Fit| {
        fit.syllables >= LEAST_FIT_OF_REMARKS.syllables && fit.notes >= LEAST_FIT_OF_REMARKS.notes
    };
    let is_karaoke = sheet.is_band && (times.len() > 8 || fits.iter().any(plausible));
    if text.doubtful && !is_karaoke && (times.len() < 3 || !fits.iter().any(plausible)) {
        return None;
    }
    // LilyPond writes the words after their own staff, or else all of them after the last staff.
    let staves_above = origins.partition_point(|&(track, _)| track < text.track);
    let weigh = |(strand, fit): (&Strand, &Fit)| {
        let allowed = floating || is_own(strand);
        let is_above = strand.staff + 1 == staves_above && staves_above < origins.len();
        let place = if is_above && floating && !sheet.is_band { 1.12 } else { 1.0 };
        if allowed { (fit.score() + 0.01) * likelihood(strand, sheet) * place } else { 0.0 }
    };
    Some((paired().map(weigh).collect(), floating))
}

/// How much a strand looks like a sung melody, its rhythm apart.
fn likelihood(strand: &Strand, sheet: &Sheet) -> f64 {
    let staff = &sheet.staves[strand.staff];
    let by_name = match staff.role {
        Role::Voice => 1.1,
        _ if names::is_melody(&staff.name) => 1.1,
        _ if staff.program.is_some_and(names::is_choir_program) => 1.05,
        Role::Unknown => 1.0,
        Role::Instrument => 0.9,
    };
    let is_bass_line = staff.role != Role::Voice && strand.tones[strand.tones.len() / 2].key < 43;
    let in_chords = 1.0 - 0.01 * (strand.voices + strand.rank) as f64;
    by_name * in_chords * if is_bass_line { 0.6 } else { 1.0 }
}

fn write_under_notes(text: &Candidate, sheet: &mut Sheet, language: Option<Language>) {
    let mut times: Vec<Tick> = text.syllables.iter().map(|&(tick, _)| tick).collect();
    let (Some(&first), Some(&last)) = (times.first(), times.last()) else { return };
    let is_free = |&index: &usize| {
        let tones = &sheet.strands[index].tones;
        let beside = tones[tones.partition_point(|tone| tone.start < first - TOGETHER)..].iter();
        beside.take_while(|tone| tone.start <= last).all(|tone| tone.written().is_none())
    };
    // A second text that suits a melody with words is another voice's, or else a copy.
    let suits = |&index: &usize| {
        let is_voice = sheet.staves[sheet.strands[index].staff].role != Role::Instrument;
        index == text.home
            || (is_voice
                && !(sheet.is_band && sheet.has_drums)
                && text.fits[index] >= 0.85 * text.fits[text.home])
    };
    let Some(chosen) = best((0..text.fits.len()).filter(suits).filter(is_free), &text.fits) else {
        return;
    };
    let strand = &mut sheet.strands[chosen];
    let name = &sheet.staves[strand.staff].name;
    let lead = align::lead(&times, &strand.tones);
    times.iter_mut().for_each(|time| *time += lead);
    let fit = Fit::of(&times, &strand.tones, TOGETHER);
    if text.floating && (fit.syllables < 0.6 || strand.voices > 2) {
        let message = format!("no track clearly has the tune, so the words go to {name:?}");
        sheet.warnings.push(Warning::new(message));
    }
    let syllables: Vec<_> = times.iter().zip(&text.syllables).map(|(&t, (_, w))| (t, w)).collect();
    let from = strand.tones.partition_point(|tone| tone.start < times[0] - REACH);
    let to = strand.tones.partition_point(|tone| tone.start <= last + lead + 32 * BEAT);
    let lost = align::underlay(&syllables, &mut strand.tones[from..to], REACH);
    sheet.warnings.extend(Warning::at_each(&lost, "a syllable has no note, and is left out"));
    spread_whole_words(&mut strand.tones[from..to], language);
}
