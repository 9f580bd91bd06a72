//! Makes a tune that was written for an instrument into one that a singer can sing.

use cantoria_dsp::Section;

use super::casting;
use super::member::Member;
use crate::parsed::names::Role;
use crate::parsed::score::{ParsedScore, WrittenNote};
use crate::score::Warning;
use crate::timeline::BEAT;

/// How far past its comfortable range a singer goes before a note is moved.
const STRETCH_SEMITONES: i32 = 2;
/// More notes than this with no syllable are an instrument's, in a tune that it shares.
const LONGEST_MELISMA: usize = 16;

/// Returns the notes that are left to the instrument.
pub fn fit_to_range(member: &mut Member, parsed: &mut ParsedScore) -> Vec<WrittenNote> {
    let mut interludes = Vec::new();
    if member.melody.syllables().next().is_none() {
        return interludes;
    }
    let role = parsed.staves[member.melody.staff].role;
    if parsed.is_band || role == Role::Instrument {
        interludes = take_interludes(&mut member.melody.notes);
    }
    let mean = member.melody.mean_key();
    let (lowest, highest) = (*Section::Bass.range().start(), *Section::Soprano.range().end());
    let unsingable = !(f32::from(lowest)..=f32::from(highest)).contains(&mean);
    if !(parsed.is_band || (unsingable && role != Role::Sung)) {
        return interludes;
    }
    if !member.is_settled && !member.guesses.is_empty() {
        member.section = casting::by_range(mean);
    }
    if fold(&mut member.melody.notes, mean, member.section) {
        let (name, section) = (&member.name, member.section.name());
        let message = format!("{name}: the tune is moved by octaves into the {section}'s range");
        parsed.warnings.push(Warning::new(message));
    }
    interludes
}

/// Takes out what is played before the words begin, and between the verses.
fn take_interludes(notes: &mut Vec<WrittenNote>) -> Vec<WrittenNote> {
    let mut keep = Vec::with_capacity(notes.len());
    for run in notes.chunk_by(|_, next| next.written().is_none()) {
        let joined = run.windows(2).take_while(|pair| pair[1].start - pair[0].end < BEAT).count();
        let sung = match run[0].written() {
            None => 0,
            Some(written) if !written.ends_word => run.len(),
            Some(_) if joined > LONGEST_MELISMA => 1,
            Some(_) => 1 + joined,
        };
        keep.extend((0..run.len()).map(|index| index < sung));
    }
    let mut keep = keep.into_iter();
    notes.extract_if(.., |_| !keep.next().unwrap_or(true)).collect()
}

/// Moves the whole tune by octaves, then any note that is still out of reach.
fn fold(notes: &mut [WrittenNote], mean_key: f32, section: Section) -> bool {
    let range = section.range();
    let (low, high) = (i32::from(*range.start()), i32::from(*range.end()));
    let off_centre = |octaves: i32| (mean_key as i32 + 12 * octaves - (low + high) / 2).abs();
    let outside = |octaves: i32| {
        notes
            .iter()
            .filter(|note| !(low..=high).contains(&(i32::from(note.key) + 12 * octaves)))
            .count()
    };
    let best =
        (-6..=6).min_by_key(|&octaves| (outside(octaves), octaves != 0, off_centre(octaves)));
    let (low, high) = (low - STRETCH_SEMITONES, high + STRETCH_SEMITONES);
    let mut moved = false;
    for note in notes {
        let mut key = i32::from(note.key) + 12 * best.unwrap_or(0);
        while !(low..=high).contains(&key) {
            key += if key < low { 12 } else { -12 };
        }
        moved |= key != i32::from(note.key);
        note.key = key as u8;
    }
    moved
}
