//! Which melodies are sung.

use cantoria_dsp::{MAX_PARTS, Section};

use crate::parsed::align::{self, Fit, TOGETHER};
use crate::parsed::names::{self, Role};
use crate::parsed::score::{Melody, ParsedScore, Staff, Underlay, WrittenNote};
use crate::score::Warning;
use crate::timeline::Tick;

/// A melody that fits the words at least this well moves with them.
const MOVES_WITH: Fit = Fit { syllables: 0.7, notes: 0.55 };
/// The keys that somebody in a choir can sing.
const SINGABLE: std::ops::RangeInclusive<u8> = 36..=86;
/// Many programs give every staff a piano's sound.
const FIRST_AFTER_PIANOS: u8 = 8;

pub fn choose(parsed: &mut ParsedScore) -> Vec<bool> {
    drop_stray_words(parsed);
    let worded: Vec<&Melody> = parsed.melodies.iter().filter(|s| s.own_syllables() > 0).collect();
    if worded.is_empty() {
        return without_words(parsed);
    }
    let texts: Vec<(&Melody, Vec<Tick>)> = (worded.iter().take(MAX_PARTS))
        .map(|&melody| (melody, melody.syllables().map(|(tick, _)| tick).collect()))
        .collect();
    let is_main_singer = |melody: &Melody| {
        let staff = &parsed.staves[melody.staff];
        let follows = |(leader, times): &(&Melody, Vec<Tick>)| {
            let fit = Fit::of(times, &melody.notes, TOGETHER);
            could_sing_with(melody, leader, &parsed.staves)
                && !(parsed.is_band && backs(melody, leader, parsed))
                && fit.syllables >= MOVES_WITH.syllables
                && fit.notes >= MOVES_WITH.notes
        };
        let has_choir_sound = staff.program.is_some_and(names::is_choir_program);
        let is_sung = staff.role == Role::Sung || (staff.role == Role::Unknown && has_choir_sound);
        melody.own_syllables() > 0 || (is_sung && !parsed.is_band) || texts.iter().any(follows)
    };
    let mut sung: Vec<bool> = parsed.melodies.iter().map(is_main_singer).collect();
    // The staff under a keyboard's chords is its left hand, however well it moves with the words.
    for index in 1..sung.len() {
        let [above, melody] = [index - 1, index].map(|index| &parsed.melodies[index]);
        let [upper, staff] = [above, melody].map(|melody| &parsed.staves[melody.staff]);
        let is_plain =
            staff.role == Role::Unknown && !staff.program.is_some_and(names::is_choir_program);
        let is_keyboard = above.main_count > 2 && !sung[index - 1 - above.rank];
        if is_plain && is_keyboard && (&upper.name, upper.program) == (&staff.name, staff.program) {
            sung[index] = melody.own_syllables() > 0;
        }
    }
    // When singers divide, both notes are sung. An instrument's extra notes are accompaniment.
    for (index, melody) in parsed.melodies.iter().enumerate().filter(|(_, s)| s.is_divisi()) {
        let plays = parsed.is_band || parsed.staves[melody.staff].role == Role::Instrument;
        sung[index] |= !plays && melody.main_count <= 2 && sung[index - melody.rank];
    }
    sung
}

/// A word or two under an accompaniment are a cue, and not a part.
fn drop_stray_words(parsed: &mut ParsedScore) {
    let most = parsed.melodies.iter().map(Melody::own_syllables).max().unwrap_or(0);
    for melody in &mut parsed.melodies {
        let count = melody.own_syllables();
        let plays = parsed.staves[melody.staff].role == Role::Instrument;
        if plays && count * 10 < most && count * 10 < melody.notes.len() {
            melody.notes.iter_mut().for_each(|note| note.underlay = Underlay::Blank);
        }
    }
}

/// Whether a melody that is not named as a singer may be one, beside a melody that has words.
fn could_sing_with(melody: &Melody, leader: &Melody, staves: &[Staff]) -> bool {
    let (own, other) = (&staves[melody.staff], &staves[leader.staff]);
    let in_range = melody.notes.iter().filter(|note| SINGABLE.contains(&note.key)).count();
    // Beside a named singer, a staff with an instrument's sound of its own is that instrument.
    let is_played = |program: u8| {
        program >= FIRST_AFTER_PIANOS
            && !names::is_choir_program(program)
            && other.program != Some(program)
    };
    let sounds_apart = (other.program.is_some_and(names::is_choir_program)
        && own.program.is_some())
        || (other.role == Role::Sung && !own.name.is_empty() && own.program.is_some_and(is_played));
    let alike = match own.role {
        Role::Instrument => {
            other.role == Role::Instrument && (own.name == other.name || melody.main_count == 1)
        }
        _ => !sounds_apart,
    };
    in_range * 20 >= melody.notes.len() * 19
        && (melody.staff == leader.staff || (alike && melody.main_count <= 2))
}

/// In karaoke, only a harmony in the tune's own sound is a singer, and only with no drums about.
fn backs(melody: &Melody, leader: &Melody, parsed: &ParsedScore) -> bool {
    let doubles = |note: &&WrittenNote| {
        align::nearest(&leader.notes, note.start)
            .is_some_and(|n| leader.notes[n].key % 12 == note.key % 12)
    };
    let sample = &melody.notes[..melody.notes.len().min(100)];
    let [own, other] = [melody, leader].map(|melody| &parsed.staves[melody.staff]);
    parsed.has_drums
        || own.program != other.program
        || own.role == Role::Instrument
        || names::is_tune(&other.name)
        || sample.iter().filter(doubles).count() * 10 >= sample.len() * 9
}

/// Everything pitched sings "ah", unless the file shows which tracks are its singers.
fn without_words(parsed: &mut ParsedScore) -> Vec<bool> {
    let has_choir_sound =
        |staff: &Staff| !parsed.is_band && staff.program.is_some_and(names::is_choir_program);
    let is_named =
        |staff: &Staff| staff.role == Role::Sung && names::sections(&staff.name) != [Section::Bass];
    let (by_name, by_sound) =
        (parsed.staves.iter().any(is_named), parsed.staves.iter().any(has_choir_sound));
    let sings = |melody: &Melody| match &parsed.staves[melody.staff] {
        Staff { role: Role::Sung, .. } => true,
        Staff { role: Role::Instrument, .. } => !by_name && !by_sound,
        staff => !by_sound || has_choir_sound(staff),
    };
    let mut sung: Vec<bool> = parsed.melodies.iter().map(sings).collect();
    // The inner notes of an orchestra's chords give way before the file is refused.
    let mut inner: Vec<usize> =
        (0..sung.len()).filter(|&i| sung[i] && parsed.melodies[i].rank > 0).collect();
    inner.sort_by_key(|&index| parsed.melodies[index].notes.len());
    let excess = sung.iter().filter(|&&sung| sung).count().saturating_sub(MAX_PARTS);
    if excess > 0 {
        inner.into_iter().take(excess).for_each(|index| sung[index] = false);
        let message =
            format!("some notes of chords are left out, to stay within {MAX_PARTS} parts");
        parsed.warnings.push(Warning::new(message));
    }
    sung
}
