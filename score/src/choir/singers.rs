//! Which strands are sung.

use cantoria_dsp::{MAX_PARTS, Section};

use crate::align::{self, Fit, TOGETHER};
use crate::names::{self, Role};
use crate::score::Warning;
use crate::sheet::{Sheet, Staff, Strand, Tone, Underlay};
use crate::timeline::Tick;

/// A strand that fits the words at least this well moves with them.
const MOVES_WITH: Fit = Fit { syllables: 0.7, notes: 0.55 };
/// The keys that somebody in a choir can sing.
const SINGABLE: std::ops::RangeInclusive<u8> = 36..=86;

pub fn choose(sheet: &mut Sheet) -> Vec<bool> {
    drop_stray_words(sheet);
    let worded: Vec<&Strand> = sheet.strands.iter().filter(|s| s.own_syllables() > 0).collect();
    if worded.is_empty() {
        return without_words(sheet);
    }
    let texts: Vec<(&Strand, Vec<Tick>)> = (worded.iter().take(MAX_PARTS))
        .map(|&strand| (strand, strand.syllables().map(|(tick, _)| tick).collect()))
        .collect();
    let is_main_voice = |strand: &Strand| {
        let staff = &sheet.staves[strand.staff];
        let follows = |(leader, times): &(&Strand, Vec<Tick>)| {
            let fit = Fit::of(times, &strand.tones, TOGETHER);
            could_sing_with(strand, leader, &sheet.staves)
                && !(sheet.is_band && backs(strand, leader, sheet))
                && fit.syllables >= MOVES_WITH.syllables
                && fit.notes >= MOVES_WITH.notes
        };
        let has_choir_sound = staff.program.is_some_and(names::is_choir_program);
        let is_voice =
            staff.role == Role::Voice || (staff.role == Role::Unknown && has_choir_sound);
        strand.own_syllables() > 0 || (is_voice && !sheet.is_band) || texts.iter().any(follows)
    };
    let mut sung: Vec<bool> = sheet.strands.iter().map(is_main_voice).collect();
    // The staff under a keyboard's chords is its left hand, however well it moves with the words.
    for index in 1..sung.len() {
        let [above, strand] = [index - 1, index].map(|index| &sheet.strands[index]);
        let [upper, staff] = [above, strand].map(|strand| &sheet.staves[strand.staff]);
        let is_plain =
            staff.role == Role::Unknown && !staff.program.is_some_and(names::is_choir_program);
        let is_keyboard = above.voices > 2 && !sung[index - 1 - above.rank];
        if is_plain && is_keyboard && (&upper.name, upper.program) == (&staff.name, staff.program) {
            sung[index] = strand.own_syllables() > 0;
        }
    }
    // When voices divide, both notes are sung. An instrument's extra notes are accompaniment.
    for (index, strand) in sheet.strands.iter().enumerate().filter(|(_, s)| s.is_divisi()) {
        let plays = sheet.is_band || sheet.staves[strand.staff].role == Role::Instrument;
        sung[index] |= !plays && strand.voices <= 2 && sung[index - strand.rank];
    }
    sung
}

/// A word or two under an accompaniment are a cue, and not a part.
fn drop_stray_words(sheet: &mut Sheet) {
    let most = sheet.strands.iter().map(Strand::own_syllables).max().unwrap_or(0);
    for strand in &mut sheet.strands {
        let count = strand.own_syllables();
        let plays = sheet.staves[strand.staff].role == Role::Instrument;
        if plays && count * 10 < most && count * 10 < strand.tones.len() {
            strand.tones.iter_mut().for_each(|tone| tone.underlay = Underlay::Blank);
        }
    }
}

/// Whether a strand that is not named as a voice may be one, beside a strand that has words.
fn could_sing_with(strand: &Strand, leader: &Strand, staves: &[Staff]) -> bool {
    let (own, other) = (&staves[strand.staff], &staves[leader.staff]);
    let in_range = strand.tones.iter().filter(|tone| SINGABLE.contains(&tone.key)).count();
    let sounds_apart = other.program.is_some_and(names::is_choir_program) && own.program.is_some();
    let alike = match own.role {
        Role::Instrument => {
            other.role == Role::Instrument && (own.name == other.name || strand.voices == 1)
        }
        _ => !sounds_apart,
    };
    in_range * 20 >= strand.tones.len() * 19
        && (strand.staff == leader.staff || (alike && strand.voices <= 2))
}

/// In karaoke, only a harmony in the tune's own sound is a voice, and only with no drums about.
fn backs(strand: &Strand, leader: &Strand, sheet: &Sheet) -> bool {
    let doubles = |tone: &&Tone| {
        align::nearest(&leader.tones, tone.start)
            .is_some_and(|n| leader.tones[n].key % 12 == tone.key % 12)
    };
    let sample = &strand.tones[..strand.tones.len().min(100)];
    let [own, other] = [strand, leader].map(|strand| &sheet.staves[strand.staff]);
    sheet.has_drums
        || own.program != other.program
        || own.role == Role::Instrument
        || names::is_melody(&other.name)
        || sample.iter().filter(doubles).count() * 10 >= sample.len() * 9
}

/// Everything pitched sings "ah", unless the file shows which tracks are its voices.
fn without_words(sheet: &mut Sheet) -> Vec<bool> {
    let has_choir_sound =
        |staff: &Staff| !sheet.is_band && staff.program.is_some_and(names::is_choir_program);
    let is_named = |staff: &Staff| {
        staff.role == Role::Voice && names::sections(&staff.name) != [Section::Bass]
    };
    let (by_name, by_sound) =
        (sheet.staves.iter().any(is_named), sheet.staves.iter().any(has_choir_sound));
    let sings = |strand: &Strand| match &sheet.staves[strand.staff] {
        Staff { role: Role::Voice, .. } => true,
        Staff { role: Role::Instrument, .. } => !by_name && !by_sound,
        staff => !by_sound || has_choir_sound(staff),
    };
    let mut sung: Vec<bool> = sheet.strands.iter().map(sings).collect();
    // The inner notes of an orchestra's chords give way before the file is refused.
    let mut inner: Vec<usize> =
        (0..sung.len()).filter(|&i| sung[i] && sheet.strands[i].rank > 0).collect();
    inner.sort_by_key(|&index| sheet.strands[index].tones.len());
    let excess = sung.iter().filter(|&&sung| sung).count().saturating_sub(MAX_PARTS);
    if excess > 0 {
        inner.into_iter().take(excess).for_each(|index| sung[index] = false);
        let message =
            format!("some notes of chords are left out, to stay within {MAX_PARTS} parts");
        sheet.warnings.push(Warning::new(message));
    }
    sung
}
