//! From the page to the notes as they are performed.

use std::collections::BTreeMap;

use super::loudness::Loudness;
use super::page::{Page, PrintedNote, PrintedPart};
use super::performed::{self, ACCENT, Layers};
use super::repeats::{self, Turn};
use super::tempo;
use super::verses::Verses;
use crate::error::{Error, Limit, MAX_NOTES, MAX_STAVES};
use crate::options::Options;
use crate::parsed::melodies;
use crate::parsed::names::Role;
use crate::parsed::score::{ParsedScore, WrittenNote, check_length};
use crate::parsed::written::spread_whole_words;
use crate::timeline::{BEAT, Bar, NEVER, Tick};

/// Under a clef that sounds an octave lower, a mean key above this has not been lowered yet.
const HIGHEST_TENOR: usize = 63;

pub fn perform(mut page: Page, options: &Options) -> Result<ParsedScore, Error> {
    if page.notes == 0 {
        return Err(Error::NoNotes);
    }
    settle_measures(&mut page)?;
    page.parts.iter_mut().for_each(settle_octaves);
    let turns = repeats::unfold(&page.measures)?;
    let verses = Verses::new(&mut page, &turns, options.verses.only());
    let mut warnings = std::mem::take(&mut page.warnings);
    let timeline = tempo::timeline(&page, &turns, &mut warnings)?;
    check_length(&timeline, turns.last().map_or(0, |turn| turn.start))?;
    let mut counts = vec![0; page.measures.len()];
    page.parts
        .iter()
        .flat_map(|part| &part.notes)
        .for_each(|note| counts[note.position.measure] += 1);
    if turns.iter().map(|turn| counts[turn.measure]).sum::<usize>() > MAX_NOTES {
        return Err(Limit::Notes.into());
    }
    let mut parsed = ParsedScore::new(page.title.clone(), timeline, warnings);
    parsed.verses =
        verses.numbers.last().copied().filter(|_| verses.numbers.len() > 1).unwrap_or(1);
    parsed.sings_all_verses = turns.iter().any(|turn| turn.pass >= verses.numbers.len());
    // Dynamics over one part alone are meant for all.
    let marked = page.parts.iter().find(|part| !part.dynamics.is_empty());
    for part in &page.parts {
        let loudness =
            Loudness::of(marked.filter(|_| part.dynamics.is_empty()).unwrap_or(part), &page);
        let staves = in_order(part, &turns);
        for layers in staves.values() {
            let mut notes = performed::of_staff(layers, part, &verses);
            notes
                .iter_mut()
                .for_each(|(note, printed)| express(note, printed, &loudness, &page, &turns));
            add_staff(
                &mut parsed,
                part,
                notes.into_iter().map(|(note, _)| note).collect(),
                staves.len(),
            )?;
        }
    }
    for melody in &mut parsed.melodies {
        spread_whole_words(&mut melody.notes, options.reading.language);
    }
    Ok(parsed)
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
fn settle_octaves(part: &mut PrintedPart) {
    let doubtful = || part.notes.iter().filter(|note| note.doubtful_octaves != 0);
    let is_high = doubtful().map(|note| usize::from(note.key)).sum::<usize>()
        > HIGHEST_TENOR * doubtful().count();
    for note in part.notes.iter_mut().filter(|note| is_high && note.doubtful_octaves < 0) {
        note.key = note.key.saturating_add_signed(note.doubtful_octaves.saturating_mul(12));
    }
}

fn in_order<'a>(part: &'a PrintedPart, turns: &'a [Turn]) -> BTreeMap<u8, Layers<'a>> {
    let mut staves: BTreeMap<u8, Layers> = BTreeMap::new();
    for turn in turns.iter().filter(|turn| turn.measure < part.measures_read) {
        let first = part.notes.partition_point(|note| note.position.measure < turn.measure);
        for note in
            part.notes[first..].iter().take_while(|note| note.position.measure == turn.measure)
        {
            staves.entry(note.staff).or_default().entry(note.layer).or_default().push((turn, note));
        }
    }
    staves
}

/// Sets the level, from a velocity that so far only says whether the note has an accent.
fn express(
    note: &mut WrittenNote,
    printed: &PrintedNote,
    loudness: &Loudness,
    page: &Page,
    turns: &[Turn],
) {
    let on_page = |tick: Tick| {
        let turn = &turns[turns.partition_point(|turn| turn.start <= tick).saturating_sub(1)];
        page.measures[turn.measure].start + tick - turn.start
    };
    let level_db = |tick: Tick| cantoria_dsp::Note::level_db(loudness.velocity(on_page(tick)));
    let accent =
        if loudness.has_accent(page.tick(printed.position)) { ACCENT } else { note.velocity };
    note.velocity = (loudness.velocity(on_page(note.start)) * accent).min(1.0);
    note.swell_db = std::array::from_fn(|point| {
        level_db(note.swell_time(point).min(note.end - 1)) - level_db(note.start)
    });
}

fn add_staff(
    parsed: &mut ParsedScore,
    part: &PrintedPart,
    notes: Vec<WrittenNote>,
    staves: usize,
) -> Result<(), Limit> {
    check_length(&parsed.timeline, notes.iter().map(|note| note.end).max().unwrap_or(0))?;
    let (mut melodies, _) = melodies::divide(notes, parsed.staves.len())?;
    let mut staff = part.staff.clone();
    // A singer's part may hold its piano too, and then only the notes can tell them apart.
    if staff.role == Role::Sung && staves > 1 && (staves > 2 || melodies.len() > 3) {
        (staff.role, staff.program) = (Role::Unknown, None);
    }
    parsed.melodies.append(&mut melodies);
    parsed.staves.push(staff);
    if parsed.staves.len() > MAX_STAVES { Err(Limit::Parts) } else { Ok(()) }
}
