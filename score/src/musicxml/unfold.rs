//! From the page to the notes as they are performed.

use super::form::{Form, lay_out};
use super::loudness::{self, Loudness};
use super::marks::Position;
use super::page::{Page, PrintedPart};
use super::verses::Plan;
use super::{deliveries, performed, staves, tempo};
use crate::error::{Error, Limit, MAX_NOTES, MAX_STAVES};
use crate::options::Options;
use crate::parsed::melodies;
use crate::parsed::names::Role;
use crate::parsed::score::{ParsedScore, Staff, WrittenNote, check_length};
use crate::parsed::written::spread_whole_words;
use crate::score::Warning;
use crate::timeline::{BEAT, Bar, NEVER};

/// Under a clef that sounds an octave lower, a mean key above this has not been lowered yet.
const HIGHEST_TENOR: usize = 63;
/// The velocity of every drum.
const DRUMS: f32 = 0.6;

pub fn perform(mut page: Page, options: &Options) -> Result<ParsedScore, Error> {
    if page.notes == 0 {
        return Err(Error::NoNotes);
    }
    settle_measures(&mut page)?;
    page.parts.iter_mut().for_each(settle_octaves);
    page.parts.iter_mut().for_each(deliveries::apply);
    page.swings.sort_by_key(|mark| mark.at);
    let form = Form::of(&page);
    let plan = Plan::new(&mut page, &form, options)?;
    let turns = &plan.turns;
    let mut warnings = std::mem::take(&mut page.warnings);
    let timeline = tempo::timeline(&page, turns, options, &mut warnings)?;
    check_length(&timeline, turns.last().map_or(0, |turn| turn.start))?;
    let mut counts = vec![0; page.measures.len()];
    let notes = page.parts.iter().flat_map(|part| &part.notes);
    notes.for_each(|note| counts[note.position.measure] += 1);
    if turns.iter().map(|turn| counts[turn.at.measure]).sum::<usize>() > MAX_NOTES {
        return Err(Limit::Notes.into());
    }
    warn_of_the_unperformed(&mut page, &form, &plan, &mut warnings);
    let mut parsed = ParsedScore::new(page.title.clone(), timeline, warnings);
    (parsed.verses, parsed.sings_all_verses) = (plan.last_verse, plan.is_complete);
    (parsed.language_hint, parsed.breaths) = (plan.language, plan.breaths.clone());
    let caesuras = lay_out(&page.caesuras, &page, turns)?.into_iter();
    parsed.caesuras = caesuras.filter_map(|(start, length)| Some(start + length.mark()?)).collect();
    let drums = lay_out(&page.drums, &page, turns)?.into_iter();
    let drums = drums.filter_map(|(start, drum)| Some((start, drum.mark()?)));
    parsed.percussion =
        drums.map(|(at, (key, length))| WrittenNote::new(at, at + length, key, DRUMS)).collect();
    let mut room = MAX_NOTES;
    for part in 0..page.parts.len() {
        add_part(&mut parsed, part, &page, &form, &plan, &mut room)?;
    }
    for melody in &mut parsed.melodies {
        spread_whole_words(&mut melody.notes, options.reading.language);
    }
    Ok(parsed)
}

fn warn_of_the_unperformed(page: &mut Page, form: &Form, plan: &Plan, warnings: &mut Vec<Warning>) {
    let mut is_reached = vec![false; form.segments.len()];
    plan.turns.iter().for_each(|turn| is_reached[turn.segment] = true);
    form.doubts.iter().for_each(|&(at, doubt)| page.leave_out(at, doubt));
    // An ending for a verse that is not sung is rightly passed over.
    let missed =
        (0..is_reached.len()).find(|&index| !is_reached[index]).filter(|_| plan.is_complete);
    if let Some(at) = missed.map(|index| form.segments[index].at) {
        let bar = page.measures[at.measure].number.unwrap_or(0);
        warnings
            .push(Warning::new(format!("no repeat or jump leads to bar {bar}, so it is left out")));
    }
    let performed = |at: Position| {
        let turn = plan.turns.iter().find(|turn| turn.at.measure == at.measure);
        turn.map(|turn| turn.start)
    };
    for &(message, at, count) in &page.unperformed {
        warnings.extend(performed(at).map(|tick| Warning::counted(tick, message, count)));
    }
}

/// `room` is how many more notes the ornaments of the piece may have.
fn add_part(
    parsed: &mut ParsedScore,
    index: usize,
    page: &Page,
    form: &Form,
    plan: &Plan,
    room: &mut usize,
) -> Result<(), Limit> {
    let part = &page.parts[index];
    // Dynamics over one part alone are meant for all.
    let marked = [part].into_iter().chain(&page.parts).find(|part| !part.dynamics.is_empty());
    let loudness = Loudness::of(lay_out(&marked.unwrap_or(part).dynamics, page, &plan.turns)?);
    let end = plan.turns.last().map_or(0, |turn| turn.start + turn.length);
    let pedal = loudness::pedal(&lay_out(&part.pedal, page, &plan.turns)?, end);
    let staves = staves::in_order(part, page, form, plan);
    if staves.is_silenced && staves.layers.is_empty() {
        let message = format!("{} is silent in this verse; --verse picks another", part.staff.name);
        parsed.warnings.push(Warning::new(message));
    }
    let count = staves.layers.keys().filter(|(solo, _)| solo.is_none()).count();
    for ((solo, _), layers) in &staves.layers {
        let mut notes = performed::of_staff(layers, index, page, plan, &parsed.timeline, room)?;
        notes.iter_mut().for_each(|note| loudness.express(note));
        let staff = match solo {
            Some(words) => staves::solo_staff(part, words, count == 0),
            None => Staff { pedal: pedal.clone(), ..part.staff.clone() },
        };
        add_staff(parsed, staff, notes, count)?;
    }
    Ok(())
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

fn add_staff(
    parsed: &mut ParsedScore,
    mut staff: Staff,
    notes: Vec<WrittenNote>,
    staves: usize,
) -> Result<(), Limit> {
    check_length(&parsed.timeline, notes.iter().map(|note| note.end).max().unwrap_or(0))?;
    let (mut melodies, _) = melodies::divide(notes, parsed.staves.len())?;
    // A singer's part may hold its piano too, and then only the notes can tell them apart.
    if staff.role == Role::Sung && staves > 1 && (staves > 2 || melodies.len() > 3) {
        (staff.role, staff.program) = (Role::Unknown, None);
    }
    parsed.melodies.append(&mut melodies);
    parsed.staves.push(staff);
    if parsed.staves.len() > MAX_STAVES { Err(Limit::Staves) } else { Ok(()) }
}
