//! From the page to the notes as they are performed.

use std::collections::BTreeMap;

use super::loudness::Loudness;
use super::page::{Note, Page, Part};
use super::repeats::{self, Turn};
use super::tempo;
use super::tones::{self, ACCENT, Voices};
use super::verses::Verses;
use crate::error::{Error, Limit, MAX_NOTES, MAX_STAVES};
use crate::names::Role;
use crate::options::Options;
use crate::sheet::{Sheet, Tone, check_length};
use crate::strands;
use crate::timeline::{BEAT, Bar, NEVER, Tick};
use crate::written::spread_whole_words;

/// Under a clef that sounds an octave lower, a mean key above this has not been lowered yet.
const HIGHEST_TENOR: usize = 63;

pub fn perform(mut page: Page, options: &Options) -> Result<Sheet, Error> {
    if page.notes == 0 {
        return Err(Error::NoNotes);
    }
    settle_measures(&mut page)?;
    page.parts.iter_mut().for_each(settle_octaves);
    let turns = repeats::unfold(&page.measures)?;
    let verses = Verses::new(&mut page, &turns, options.verse);
    let mut warnings = std::mem::take(&mut page.warnings);
    let timeline = tempo::timeline(&page, &turns, &mut warnings)?;
    check_length(&timeline, turns.last().map_or(0, |turn| turn.start))?;
    let mut counts = vec![0; page.measures.len()];
    page.parts.iter().flat_map(|part| &part.notes).for_each(|note| counts[note.place.measure] += 1);
    if turns.iter().map(|turn| counts[turn.measure]).sum::<usize>() > MAX_NOTES {
        return Err(Limit::Notes.into());
    }
    let mut sheet = Sheet::new(page.title.clone(), timeline, warnings);
    sheet.verses = verses.numbers.last().copied().filter(|_| verses.numbers.len() > 1).unwrap_or(1);
    sheet.sings_all_verses = turns.iter().any(|turn| turn.pass >= verses.numbers.len());
    // Dynamics over one part alone are meant for all.
    let marked = page.parts.iter().find(|part| !part.dynamics.is_empty());
    for part in &page.parts {
        let loudness =
            Loudness::of(marked.filter(|_| part.dynamics.is_empty()).unwrap_or(part), &page);
        let staves = in_order(part, &turns);
        for voices in staves.values() {
            let mut tones = tones::of_staff(voices, part, &verses);
            tones.iter_mut().for_each(|(tone, note)| express(tone, note, &loudness, &page, &turns));
            add_staff(
                &mut sheet,
                part,
                tones.into_iter().map(|(tone, _)| tone).collect(),
                staves.len(),
            )?;
        }
    }
    for strand in &mut sheet.strands {
        spread_whole_words(&mut strand.tones, options.reading.language);
    }
    Ok(sheet)
}

/// Gives every measure a number, a meter, a length and a start.
fn settle_measures(page: &mut Page) -> Result<(), Limit> {
    let (mut start, mut number, mut meter) = (0, 1, (4, 4));
    for measure in &mut page.measures {
        number = *measure.number.get_or_insert(number);
        meter = *measure.meter.get_or_insert(meter);
        let full = Bar::new(0, 0, meter).length;
        // Tuplets in coarse divisions do not quite add up.
        if measure.length == 0 || (measure.length - full).abs() < BEAT / 32 {
            measure.length = full;
        }
        measure.start = start;
        start += measure.length;
        if start > NEVER {
            return Err(Limit::Length);
        }
    }
    Ok(())
}

/// Sibelius writes a tenor at sounding pitch and gives the clef's octave as a transposition too.
fn settle_octaves(part: &mut Part) {
    let doubtful = || part.notes.iter().filter(|note| note.doubtful_octaves != 0);
    let is_high = doubtful().map(|note| usize::from(note.key)).sum::<usize>()
        > HIGHEST_TENOR * doubtful().count();
    for note in part.notes.iter_mut().filter(|note| is_high && note.doubtful_octaves < 0) {
        note.key = note.key.saturating_add_signed(note.doubtful_octaves.saturating_mul(12));
    }
}

fn in_order<'a>(part: &'a Part, turns: &'a [Turn]) -> BTreeMap<u8, Voices<'a>> {
    let mut staves: BTreeMap<u8, Voices> = BTreeMap::new();
    for turn in turns.iter().filter(|turn| turn.measure < part.measures_read) {
        let first = part.notes.partition_point(|note| note.place.measure < turn.measure);
        for note in part.notes[first..].iter().take_while(|note| note.place.measure == turn.measure)
        {
            staves.entry(note.staff).or_default().entry(note.voice).or_default().push((turn, note));
        }
    }
    staves
}

/// Sets the level, from a velocity that so far only says whether the note has an accent.
fn express(tone: &mut Tone, note: &Note, loudness: &Loudness, page: &Page, turns: &[Turn]) {
    let on_page = |tick: Tick| {
        let turn = &turns[turns.partition_point(|turn| turn.start <= tick).saturating_sub(1)];
        page.measures[turn.measure].start + tick - turn.start
    };
    let level_db = |tick: Tick| cantoria_dsp::Note::level_db(loudness.velocity(on_page(tick)));
    let accent = if loudness.has_accent(page.tick(note.place)) { ACCENT } else { tone.velocity };
    tone.velocity = (loudness.velocity(on_page(tone.start)) * accent).min(1.0);
    tone.swell_db = std::array::from_fn(|point| {
        level_db(tone.swell_time(point).min(tone.end - 1)) - level_db(tone.start)
    });
}

fn add_staff(sheet: &mut Sheet, part: &Part, tones: Vec<Tone>, staves: usize) -> Result<(), Limit> {
    check_length(&sheet.timeline, tones.iter().map(|tone| tone.end).max().unwrap_or(0))?;
    let (mut strands, _) = strands::divide(tones, sheet.staves.len())?;
    let mut staff = part.staff.clone();
    // A voice's part may hold its piano too, and then only the notes can tell them apart.
    if staff.role == Role::Voice && staves > 1 && (staves > 2 || strands.len() > 3) {
        (staff.role, staff.program) = (Role::Unknown, None);
    }
    sheet.strands.append(&mut strands);
    sheet.staves.push(staff);
    if sheet.staves.len() > MAX_STAVES { Err(Limit::Parts) } else { Ok(()) }
}
