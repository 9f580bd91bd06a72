//! Words that the user gives, one syllable a note.

use cantoria_dsp::Lyric;
use cantoria_lyrics::{Entry, Language, Words};

use super::{Member, named};
use crate::align::{Fit, TOGETHER};
use crate::encoding::printable;
use crate::error::Error;
use crate::names::{self, Role};
use crate::options::Options;
use crate::score::Warning;
use crate::sheet::{Sheet, Underlay, Written};
use crate::timeline::Tick;

/// A part that has a note for this share of the leader's syllables sings them with it.
const MOVES_WITH: f64 = 0.75;

/// Returns the language of the words for all parts, or else of the first that were given.
pub fn lay_under(
    members: &mut [Member],
    sheet: &mut Sheet,
    options: &Options,
) -> Result<Option<Language>, Error> {
    let mut language = None;
    let mut done = vec![false; members.len()];
    let (own, common): (Vec<_>, Vec<_>) = options.words.iter().partition(|w| w.part.is_some());
    for typed in own.into_iter().chain(common) {
        let words = cantoria_lyrics::read(&typed.text, &options.reading);
        for warning in &words.warnings {
            let message = printable(&warning.message);
            sheet
                .warnings
                .push(Warning::new(format!("line {} of the words: {message}", warning.row + 1)));
        }
        let mut takers = match &typed.part {
            Some(name) => named(members, name, &sheet.staves)?,
            None => {
                (0..members.len()).filter(|&index| members[index].sung && !done[index]).collect()
            }
        };
        if language.is_none() || typed.part.is_none() {
            language = Some(words.language);
        }
        // A voice leads if there is one: the one with a note for each syllable, or else the highest.
        let is_voice = |member: &Member| {
            let staff = &sheet.staves[member.strand.staff];
            staff.role == Role::Voice
                || names::is_melody(&staff.name)
                || staff.program.is_some_and(names::is_choir_program)
        };
        takers.sort_by_key(|&index| {
            let member @ Member { strand, section, .. } = &members[index];
            let miss = strand.tones.len().abs_diff(words.entries.len());
            (
                strand.is_divisi(),
                !is_voice(member),
                strand.voices > 2,
                if sheet.is_band { miss } else { miss.min(1) },
                *section,
            )
        });
        let mut leader: Vec<Tick> = Vec::new();
        for index in takers {
            let role = sheet.staves[members[index].strand.staff].role;
            let accompanies =
                sheet.is_band || role == Role::Instrument || members[index].strand.voices > 2;
            let may_play =
                typed.part.is_none() && options.parts.is_empty() && !is_voice(&members[index]);
            if may_play
                && accompanies
                && !leader.is_empty()
                && !is_hymn(&members[index], &leader, sheet)
            {
                members[index].sung = false;
                continue;
            }
            let member = &mut members[index];
            (member.sung, done[index]) = (true, true);
            let tones = &mut member.strand.tones;
            let fit = Fit::of(&leader, tones, TOGETHER);
            let follows =
                fit.syllables >= MOVES_WITH || (member.strand.rank > 0 && !leader.is_empty());
            if follows && tones.len() != words.entries.len() {
                tones.iter_mut().for_each(|tone| tone.underlay = Underlay::Elsewhere);
                continue;
            }
            sheet.warnings.extend(write(member, &words));
            if leader.is_empty() {
                leader = member.strand.syllables().map(|(tick, _)| tick).collect();
            }
        }
    }
    Ok(language)
}

/// Whether an instrument's line has the rhythm of the words, as when a piano plays a hymn.
fn is_hymn(member: &Member, leader: &[Tick], sheet: &Sheet) -> bool {
    let fit = Fit::of(leader, &member.strand.tones, TOGETHER);
    !sheet.is_band && fit.syllables.min(fit.notes) >= MOVES_WITH
}

/// Returns a warning if the syllables and the notes do not come out even.
fn write(member: &mut Member, words: &Words) -> Option<Warning> {
    let (name, tones) = (&member.name, &mut member.strand.tones);
    for (index, tone) in tones.iter_mut().enumerate() {
        tone.doubled = false;
        tone.underlay = match words.entries.get(index) {
            Some(Entry { lyric: Lyric::Hold, .. }) | None => Underlay::Held,
            Some(Entry { text, ends_word, lyric, .. }) => Underlay::Syllable(Written {
                text: printable(text),
                ends_word: *ends_word,
                lyric: Some(Box::new(*lyric)),
            }),
        };
    }
    let counts = format!("{name} has {} notes for {} syllables", tones.len(), words.entries.len());
    if let Some(extra) = words.entries.get(tones.len()) {
        let (text, line) = (printable(&extra.text), extra.row + 1);
        let message = format!("{counts}: the words from {text:?} in line {line} on are not sung");
        return Some(Warning::at(tones[tones.len() - 1].start, message));
    }
    let message = format!("{counts}: the words run out here; write _ for each held note");
    tones.get(words.entries.len()).map(|tone| Warning::at(tone.start, message))
}
