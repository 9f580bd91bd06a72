//! Gives each text of a MIDI file to the melody that it belongs to.

use std::cmp::Reverse;

use cantoria_dsp::MAX_PARTS;
use cantoria_lyrics::Language;

use super::stacks::{self, Resolved};
use super::texts::Text;
use super::verses::{self, Candidate};
use crate::error::{Error, Limit};
use crate::options::Options;
use crate::parsed::align::{self, Fit, REACH, TOGETHER};
use crate::parsed::names::{self, Role};
use crate::parsed::score::{Melody, ParsedScore, WrittenSyllable};
use crate::parsed::written::{find_word_ends, spread_whole_words};
use crate::score::Warning;
use crate::timeline::{BEAT, Tick};

/// Text events that fit no melody better than this are remarks.
const LEAST_FIT_OF_REMARKS: Fit = Fit { syllables: 0.5, notes: 0.25 };
/// More than an elision would join.
const MOST_WORDS_A_NOTE: usize = 3;

/// Where a staff came from.
pub struct Origin {
    pub track: usize,
    pub channel: u8,
    /// XF's header names its channel as the tune's.
    pub is_tune: bool,
}

pub fn place(
    texts: Vec<Text>,
    parsed: &mut ParsedScore,
    origins: &[Origin],
    options: &Options,
) -> Result<(), Error> {
    if texts.len() > 2 * MAX_PARTS {
        return Err(Limit::Parts.into());
    }
    let (verse, language) = (options.verses.only(), options.reading.language.or(parsed.language));
    let mut candidates = Vec::new();
    let (mut rebuilt, mut most_passes) = (false, 1);
    for text in texts {
        let Some((fits, floating)) = fits(&text, parsed, origins) else { continue };
        let home = best(0..fits.len(), &fits).unwrap_or(0);
        let Resolved { events, verses, passes } =
            stacks::resolve(text.events, &parsed.melodies[home].notes, verse);
        parsed.verses = parsed.verses.max(verses);
        most_passes = most_passes.max(passes);
        let tokens: Vec<_> = events.iter().map(|event| &event.token).collect();
        let (ends, guessed) = find_word_ends(&tokens, language);
        rebuilt |= guessed && tokens.len() > 1;
        let label = tokens.first().and_then(|token| token.verse);
        let mut syllables: Vec<(Tick, WrittenSyllable)> = Vec::with_capacity(events.len());
        for (event, ends_word) in events.into_iter().zip(ends) {
            let written = WrittenSyllable { text: event.token.text, ends_word, lyric: event.lyric };
            match syllables.last_mut() {
                Some((tick, last)) if *tick >= event.tick => last.absorb(&written),
                _ => syllables.push((event.tick, written)),
            }
        }
        candidates.push(Candidate { name: text.name, label, floating, fits, home, syllables });
    }
    if rebuilt {
        parsed.warnings.push(Warning::new("the file marks no word breaks, so they are guessed"));
    }
    let parallel = verses::choose(&mut candidates, &parsed.title, verse);
    parsed.sings_all_verses = verse.is_none() && parallel == 1 && most_passes >= parsed.verses;
    parsed.verses = parsed.verses.max(parallel);
    candidates.sort_by_key(|text| (text.floating, Reverse(text.syllables.len())));
    candidates.iter().for_each(|text| write_under_notes(text, parsed, language));
    Ok(())
}

/// The first of the melodies that fit best.
fn best(melodies: impl DoubleEndedIterator<Item = usize>, fits: &[f64]) -> Option<usize> {
    melodies.rev().max_by(|&a, &b| fits[a].total_cmp(&fits[b]))
}

/// How well the text suits each melody, and whether it had to look beyond its own track.
fn fits(text: &Text, parsed: &ParsedScore, origins: &[Origin]) -> Option<(Vec<f64>, bool)> {
    let times = text.times();
    let fits: Vec<Fit> = parsed.melodies.iter().map(|s| Fit::of(&times, &s.notes, REACH)).collect();
    let names_tune = origins.iter().any(|origin| origin.is_tune);
    let is_own = |melody: &Melody| match origins[melody.staff] {
        Origin { is_tune, .. } if names_tune => is_tune,
        Origin { track, channel, .. } => {
            track == text.track && text.channel.is_none_or(|own| own == channel)
        }
    };
    let paired = || parsed.melodies.iter().zip(&fits);
    let floating = !paired().any(|(melody, fit)| is_own(melody) && fit.syllables > 0.4);
    let plausible = |fit: &Fit| {
        fit.syllables >= LEAST_FIT_OF_REMARKS.syllables && fit.notes >= LEAST_FIT_OF_REMARKS.notes
    };
    let is_karaoke = parsed.is_band && (times.len() > 8 || fits.iter().any(plausible));
    if text.doubtful && !is_karaoke && (times.len() < 3 || !fits.iter().any(plausible)) {
        return None;
    }
    // LilyPond writes the words after their own staff, or else all of them after the last staff.
    let staves_above = origins.partition_point(|origin| origin.track < text.track);
    let weigh = |(melody, fit): (&Melody, &Fit)| {
        let allowed = floating || is_own(melody);
        let is_above = melody.staff + 1 == staves_above && staves_above < origins.len();
        let place = if is_above && floating && !parsed.is_band { 1.12 } else { 1.0 };
        if allowed { (fit.score() + 0.01) * likelihood(melody, parsed) * place } else { 0.0 }
    };
    Some((paired().map(weigh).collect(), floating))
}

/// How much a melody looks like a sung melody, its rhythm apart.
fn likelihood(melody: &Melody, parsed: &ParsedScore) -> f64 {
    let staff = &parsed.staves[melody.staff];
    let by_name = match staff.role {
        Role::Sung => 1.1,
        _ if names::is_tune(&staff.name) => 1.1,
        _ if staff.program.is_some_and(names::is_choir_program) => 1.05,
        Role::Unknown => 1.0,
        Role::Instrument => 0.9,
    };
    let is_bass_line = staff.role != Role::Sung && melody.notes[melody.notes.len() / 2].key < 43;
    let in_chords = 1.0 - 0.01 * (melody.main_count + melody.rank) as f64;
    by_name * in_chords * if is_bass_line { 0.6 } else { 1.0 }
}

fn write_under_notes(text: &Candidate, parsed: &mut ParsedScore, language: Option<Language>) {
    let mut times: Vec<Tick> = text.syllables.iter().map(|&(tick, _)| tick).collect();
    let (Some(&first), Some(&last)) = (times.first(), times.last()) else { return };
    let is_free = |&index: &usize| {
        let notes = &parsed.melodies[index].notes;
        let beside = notes[notes.partition_point(|note| note.start < first - TOGETHER)..].iter();
        beside.take_while(|note| note.start <= last).all(|note| note.written().is_none())
    };
    // A second text that suits a melody with words is another singer's, or else a copy.
    let suits = |&index: &usize| {
        let is_sung = parsed.staves[parsed.melodies[index].staff].role != Role::Instrument;
        index == text.home
            || (is_sung
                && !(parsed.is_band && parsed.has_drums)
                && text.fits[index] >= 0.85 * text.fits[text.home])
    };
    let Some(chosen) = best((0..text.fits.len()).filter(suits).filter(is_free), &text.fits) else {
        return;
    };
    let melody = &mut parsed.melodies[chosen];
    let name = &parsed.staves[melody.staff].name;
    let lead = align::lead(&times, &melody.notes);
    times.iter_mut().for_each(|time| *time += lead);
    let fit = Fit::of(&times, &melody.notes, TOGETHER);
    if text.floating && (fit.syllables < 0.6 || melody.main_count > 2) {
        let message = format!("no track clearly has the tune, so the words go to {name:?}");
        parsed.warnings.push(Warning::new(message));
    }
    let syllables: Vec<_> = times.iter().zip(&text.syllables).map(|(&t, (_, w))| (t, w)).collect();
    let from = melody.notes.partition_point(|note| note.start < times[0] - REACH);
    let to = melody.notes.partition_point(|note| note.start <= last + lead + 32 * BEAT);
    let lost = align::underlay(&syllables, &mut melody.notes[from..to], REACH);
    parsed.warnings.extend(Warning::at_each(&lost, "a syllable has no note, and is left out"));
    // The last event may hold many lines, and has fewer syllables than letters.
    let letters = text.syllables.last().map_or(0, |(_, written)| written.text.len());
    let to = melody.notes.len().min(to + letters);
    spread_whole_words(&mut melody.notes[from..to], language);
    let is_crowded = |written: &WrittenSyllable| {
        !written.text.contains('[') && written.text.split(' ').count() > MOST_WORDS_A_NOTE
    };
    let crowded = melody.notes[from..to].iter().filter(|it| it.written().is_some_and(is_crowded));
    let crowded: Vec<Tick> = crowded.map(|note| note.start).collect();
    let message = "there are more words than notes, so several share one";
    parsed.warnings.extend(Warning::at_each(&crowded, message));
}
