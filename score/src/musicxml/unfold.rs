//! From the page to the notes as they are performed.

use std::collections::{BTreeMap, HashMap};

use cantoria_lyrics::{Language, detect};

use super::loudness::Loudness;
use super::page::{Note, Page, Part};
use super::repeats::{self, Turn};
use super::tempo;
use super::verses::Verses;
use crate::align::TOGETHER;
use crate::error::{Error, Limit, MAX_NOTES, MAX_STAVES};
use crate::names::Role;
use crate::sheet::{Sheet, Tone, Underlay, check_length};
use crate::strands;
use crate::timeline::{BEAT, Bar, NEVER, Tick};
use crate::written::spread_whole_words;

const GRACE: Tick = BEAT / 4;
const BREATH: Tick = BEAT / 3;
const ACCENT: f32 = 1.2;
/// Under a clef that sounds an octave lower, a mean key above this has not been lowered yet.
const HIGHEST_TENOR: usize = 63;

/// One staff's notes, voice by voice, in the order of performance.
type Voices<'a> = BTreeMap<u8, Vec<(&'a Turn, &'a Note)>>;

pub fn perform(mut page: Page, verse: Option<usize>) -> Result<Sheet, Error> {
    if page.notes == 0 {
        return Err(Error::NoNotes);
    }
    settle_measures(&mut page)?;
    page.parts.iter_mut().for_each(settle_octaves);
    let turns = repeats::unfold(&page.measures)?;
    let verses = Verses::new(&mut page, &turns, verse);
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
            let mut tones = join_ties(tones_of(voices, part, &verses));
            tones.iter_mut().for_each(|(tone, note)| express(tone, note, &loudness, &page, &turns));
            add_staff(
                &mut sheet,
                part,
                tones.into_iter().map(|(tone, _)| tone).collect(),
                staves.len(),
            )?;
        }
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

fn tones_of<'a>(voices: &Voices<'a>, part: &Part, verses: &Verses) -> Vec<(Tone, &'a Note)> {
    let worded = |notes: &[(&Turn, &Note)]| {
        notes.iter().filter(|(_, note)| !note.syllables.is_empty()).count()
    };
    let most = voices.values().map(|notes| worded(notes)).max().unwrap_or(0);
    let mut tones = Vec::new();
    for (rank, notes) in voices.values().enumerate() {
        let underlays = verses.underlay(part, notes, worded(notes) * 4 >= most);
        let tone = |(&(turn, note), underlay): (&(&Turn, &'a Note), Underlay)| {
            let start = turn.start + note.place.offset;
            let plain = Tone::new(start, start + note.length, note.key, 0.0);
            (Tone { voice: rank as u8, alone: note.alone, underlay, ..plain }, note)
        };
        let mut voice: Vec<_> = notes.iter().zip(underlays).map(tone).collect();
        lift_words_to_top_of_chords(&mut voice);
        place_grace_notes(&mut voice);
        tones.append(&mut voice);
    }
    tones
}

/// A chord's words and marks are written on its first note, which is usually the lowest.
fn lift_words_to_top_of_chords(tones: &mut [(Tone, &Note)]) {
    for chord in tones.chunk_by_mut(|a, b| a.0.start == b.0.start && a.1.length > 0) {
        let worded = chord.iter().position(|(tone, _)| tone.written().is_some()).unwrap_or(0);
        let underlay = chord[worded].0.underlay.clone();
        let first = chord[0].1;
        chord.sort_by_key(|(tone, _)| tone.key);
        for (tone, _) in chord.iter_mut() {
            tone.underlay =
                if underlay == Underlay::Elsewhere { Underlay::Elsewhere } else { Underlay::Blank };
            tone.velocity = if first.accent { ACCENT } else { 1.0 };
            tone.gap =
                if first.staccato { first.length / 2 } else { BREATH * Tick::from(first.breath) };
        }
        chord[chord.len() - 1].0.underlay = underlay;
    }
}

/// Grace notes take their time from the note before, so the main note stays on its beat. After a
/// rest they are left out, and pass their syllable on.
fn place_grace_notes(tones: &mut Vec<(Tone, &Note)>) {
    let mut index = 0;
    while index < tones.len() {
        let count = tones[index..].iter().take_while(|(_, note)| note.length == 0).count();
        let (before, rest) = tones.split_at_mut(index);
        let (graces, after) = rest.split_at_mut(count);
        index += count + 1;
        let Some(beat) = graces.first().map(|(grace, _)| grace.start) else { continue };
        if let Some((last, _)) =
            before.last_mut().filter(|(last, note)| last.end == beat && !note.tied_on)
        {
            let length = GRACE.min((last.end - last.start) / 2 / count as Tick);
            last.end -= length * count as Tick;
            for (place, (grace, _)) in graces.iter_mut().enumerate() {
                grace.start = last.end + length * place as Tick;
                grace.end = grace.start + length;
            }
        } else if let Some((main, _)) =
            after.iter_mut().take_while(|(main, _)| main.start == beat).last()
        {
            let mut syllables =
                graces.iter().map(|(grace, _)| grace).chain([&*main]).filter_map(Tone::written);
            if let Some(mut written) = syllables.next().cloned() {
                syllables.for_each(|next| written.absorb(next));
                main.underlay = Underlay::Syllable(written);
            }
        }
    }
    tones.retain(|(tone, _)| tone.end > tone.start);
}

/// A tied note with a syllable of its own is sung afresh: the tie is another verse's.
fn join_ties(mut tones: Vec<(Tone, &Note)>) -> Vec<(Tone, &Note)> {
    tones.sort_by_key(|(tone, _)| tone.start);
    let mut joined: Vec<(Tone, &Note)> = Vec::with_capacity(tones.len());
    // The last note of each voice on each key, and whether it is tied on.
    let mut last: HashMap<(u8, u8), (usize, bool)> = HashMap::new();
    for (tone, note) in tones {
        let reaches = |voice: u8| {
            let &(index, tied_on) = last.get(&(voice, tone.key))?;
            let is_tie = if voice == tone.voice {
                tied_on || note.tied_back
            } else {
                tied_on && note.tied_back
            };
            (is_tie && (joined[index].0.end - tone.start).abs() <= TOGETHER).then_some(index)
        };
        let held =
            [tone.voice, 0, 1].into_iter().find_map(reaches).filter(|_| tone.written().is_none());
        last.insert((tone.voice, tone.key), (held.unwrap_or(joined.len()), note.tied_on));
        match held.map(|index| &mut joined[index].0) {
            Some(held) => (held.end, held.gap) = (held.end.max(tone.end), tone.gap),
            None => joined.push((tone, note)),
        }
    }
    joined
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
    for strand in &mut strands {
        let sample: String = strand.syllables().take(400).flat_map(|(_, w)| w.running()).collect();
        spread_whole_words(&mut strand.tones, detect(&sample).unwrap_or(Language::Spanish));
    }
    sheet.strands.append(&mut strands);
    sheet.staves.push(staff);
    if sheet.staves.len() > MAX_STAVES { Err(Limit::Parts) } else { Ok(()) }
}
