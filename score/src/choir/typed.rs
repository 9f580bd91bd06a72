//! Words that the user gives, one syllable a note or a slur.

use cantoria_dsp::Lyric;
use cantoria_lyrics::{Entry, Language, Words};

use super::member::{Member, named};
use crate::encoding::printable;
use crate::error::Error;
use crate::headings;
use crate::options::Options;
use crate::parsed::align::{Fit, TOGETHER};
use crate::parsed::names::{self, Role};
use crate::parsed::score::{ParsedScore, Underlay, WrittenNote, WrittenSyllable};
use crate::score::Warning;
use crate::timeline::Tick;

/// A part that has a note for this share of the leader's syllables sings them with it.
const MOVES_WITH: f64 = 0.75;

/// Returns the language of the words for all parts, or else of the first that were given.
pub fn lay_under(
    members: &mut [Member],
    parsed: &mut ParsedScore,
    options: &Options,
) -> Result<Option<Language>, Error> {
    let mut language = None;
    let mut done = vec![false; members.len()];
    let plain = options.words.iter().filter(|words| headings::blocks(&words.text).is_empty());
    let (own, common): (Vec<_>, Vec<_>) = plain.partition(|words| words.part.is_some());
    for typed in own.into_iter().chain(common) {
        let words = cantoria_lyrics::read(&typed.text, &options.reading);
        for warning in &words.warnings {
            let message = printable(&warning.message);
            parsed
                .warnings
                .push(Warning::new(format!("line {} of the words: {message}", warning.row + 1)));
        }
        let mut takers = match &typed.part {
            Some(name) => named(members, name, &parsed.staves)?,
            None => {
                (0..members.len()).filter(|&index| members[index].sung && !done[index]).collect()
            }
        };
        if language.is_none() || typed.part.is_none() {
            language = Some(words.language);
        }
        // A singer leads if there is one: one with a note for each syllable, or else the highest.
        let is_sung = |member: &Member| {
            let staff = &parsed.staves[member.melody.staff];
            staff.role == Role::Sung
                || names::is_tune(&staff.name)
                || staff.program.is_some_and(names::is_choir_program)
        };
        takers.sort_by_key(|&index| {
            let member @ Member { melody, section, .. } = &members[index];
            let miss = places(&melody.notes, &words).len().abs_diff(words.entries.len());
            (
                melody.is_divisi(),
                !is_sung(member),
                melody.main_count > 2,
                if parsed.is_band { miss } else { miss.min(1) },
                *section,
            )
        });
        let mut leader: Vec<Tick> = Vec::new();
        for index in takers {
            let role = parsed.staves[members[index].melody.staff].role;
            let accompanies =
                parsed.is_band || role == Role::Instrument || members[index].melody.main_count > 2;
            let may_play =
                typed.part.is_none() && options.parts.is_empty() && !is_sung(&members[index]);
            if may_play
                && accompanies
                && !leader.is_empty()
                && !is_hymn(&members[index], &leader, parsed)
            {
                members[index].sung = false;
                continue;
            }
            let member = &mut members[index];
            (member.sung, done[index]) = (true, true);
            let notes = &mut member.melody.notes;
            let fit = Fit::of(&leader, notes, TOGETHER);
            let follows =
                fit.syllables >= MOVES_WITH || (member.melody.rank > 0 && !leader.is_empty());
            let places = places(notes, &words);
            if follows && places.len() != words.entries.len() {
                notes.iter_mut().for_each(|note| note.underlay = Underlay::Elsewhere);
                continue;
            }
            parsed.warnings.extend(write(member, &places, &words));
            if leader.is_empty() {
                leader = member.melody.syllables().map(|(tick, _)| tick).collect();
            }
        }
    }
    Ok(language)
}

/// Whether an instrument's line has the rhythm of the words, as when a piano plays a hymn.
fn is_hymn(member: &Member, leader: &[Tick], parsed: &ParsedScore) -> bool {
    let fit = Fit::of(leader, &member.melody.notes, TOGETHER);
    !parsed.is_band && fit.syllables.min(fit.notes) >= MOVES_WITH
}

/// The notes that take the typed syllables: all of them, or those that the score gives a syllable,
/// or those that no slur joins to the one before, whichever come out even. Failing that the slurs
/// are followed, unless the words mark their own melismas or are too many for that.
fn places(notes: &[WrittenNote], words: &Words) -> Vec<usize> {
    let those = |test: fn(&WrittenNote) -> bool| -> Vec<usize> {
        (0..notes.len()).filter(|&index| test(&notes[index])).collect()
    };
    let count = words.entries.len();
    let [all, unslurred, worded] =
        [those(|_| true), those(|note| !note.slurred), those(|note| note.written().is_some())];
    let has_holds = words.entries.iter().any(|entry| entry.lyric == Lyric::Hold);
    let is_nearer = unslurred.len().abs_diff(count) < all.len().abs_diff(count);
    if all.len() == count || unslurred.is_empty() {
        all
    } else if worded.len() == count && unslurred.len() != count && !has_holds && count > 0 {
        worded
    } else if unslurred.len() == count || (is_nearer && !has_holds) {
        unslurred
    } else {
        all
    }
}

/// Returns a warning if the syllables and their places do not come out even.
fn write(member: &mut Member, places: &[usize], words: &Words) -> Option<Warning> {
    let (name, notes) = (&member.name, &mut member.melody.notes);
    notes.iter_mut().for_each(|note| (note.doubled, note.underlay) = (false, Underlay::Held));
    for (&place, Entry { text, ends_word, lyric, .. }) in places.iter().zip(&words.entries) {
        if *lyric != Lyric::Hold {
            let written = WrittenSyllable::new(printable(text), *ends_word);
            let settled = WrittenSyllable { lyric: Some(Box::new(*lyric)), ..written };
            notes[place].underlay = Underlay::Syllable(settled);
        }
    }
    let kind = if places.len() < notes.len() { "notes or slurs" } else { "notes" };
    let counts =
        format!("{name} has {} {kind} for {} syllables", places.len(), words.entries.len());
    if let Some(extra) = words.entries.get(places.len()) {
        let (text, line) = (printable(&extra.text), extra.row + 1);
        let message = format!("{counts}: the words from {text:?} in line {line} on are not sung");
        return Some(Warning::at(notes[notes.len() - 1].start, message));
    }
    let message = format!("{counts}: the words run out here; write _ for each held note");
    places.get(words.entries.len()).map(|&place| Warning::at(notes[place].start, message))
}
