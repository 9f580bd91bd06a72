//! A user's corrections: an edited sheet of the score's own words, and words to say otherwise.

use cantoria_dsp::Lyric;
use cantoria_lyrics::Words;

use super::member::Member;
use super::pronounce::main_language;
use crate::encoding::printable;
use crate::headings::{self, Block};
use crate::options::Options;
use crate::parsed::score::{ParsedScore, WrittenNote};
use crate::score::{Part, Warning};
use crate::timeline::Tick;

/// How many notes of its first bar a block is tried on.
const MOST_STARTS: usize = 32;

/// The blocks of all the sheets. A sheet that is given for one part has only that part's.
pub fn blocks<'a>(
    members: &[Member],
    parsed: &mut ParsedScore,
    options: &'a Options,
) -> Vec<Block<'a>> {
    let mut blocks = Vec::new();
    for typed in &options.words {
        for block in headings::blocks(&typed.text) {
            let owner = members.iter().find(|member| is_for(&block, member));
            let is_asked = |member: &Member| {
                typed.part.as_ref().is_none_or(|name| member.answers_to(name, &parsed.staves))
            };
            if owner.is_none() {
                let name = printable(block.part);
                let message = format!("there is no part {name:?}, so its words are not sung");
                parsed.warnings.push(Warning::new(message));
            }
            blocks.extend(owner.is_some_and(is_asked).then_some(block));
        }
    }
    blocks
}

pub fn is_for(block: &Block, member: &Member) -> bool {
    block.part.to_lowercase() == member.name.to_lowercase()
}

/// Puts a block's entries in place of the score's, note for note. Notes outside the block keep
/// their words, so a sheet of the first verse or of a few bars serves for the whole piece.
pub fn apply(
    block: &Block,
    member: &Member,
    words: &mut Words,
    parsed: &mut ParsedScore,
    options: &Options,
) {
    let (name, notes) = (&member.name, &member.melody.notes);
    let typed = cantoria_lyrics::read(block.text, &options.reading);
    let line = |row: usize| block.first_row + row + 1;
    for warning in &typed.warnings {
        let message =
            format!("line {} of the words: {}", line(warning.row), printable(&warning.message));
        parsed.warnings.push(Warning::new(message));
    }
    let (count, have) = (typed.entries.len(), notes.len());
    let bar_of = |tick: Tick| parsed.timeline.bar_at(tick).number;
    let entry_at = |row: usize| typed.entries.partition_point(|entry| entry.row < row);
    // The first row that does not begin in its own bar, if the block begins at this note.
    let astray = |from: usize| {
        let is_in =
            |note: &WrittenNote, bar| (bar_of(note.start)..=bar_of(note.end - 1)).contains(&bar);
        block.bars().find(|&(row, bar)| {
            notes.get(from + entry_at(row)).is_none_or(|note| !is_in(note, bar))
        })
    };
    let first_bar = block.bars().next().map(|(_, bar)| bar);
    let starts = (0..=have.saturating_sub(count))
        .filter(|&from| Some(bar_of(notes[from.min(have - 1)].end - 1)) == first_bar);
    let in_step =
        [0].into_iter().chain(starts.take(MOST_STARTS)).find(|&from| astray(from).is_none());
    let from = in_step.unwrap_or(0);
    let counts = format!("{name} has {have} notes for {count} syllables");
    let fault = match astray(from) {
        _ if count == have => None,
        Some((row, _)) => {
            Some((entry_at(row), format!("they are out of step by line {}", line(row))))
        }
        None if count < have => {
            Some((from + count, "the other notes keep the score's words".into()))
        }
        None => Some((have, "the last are not sung".into())),
    };
    if let Some((note, fault)) = fault {
        parsed
            .warnings
            .push(Warning::at(notes[note.min(have - 1)].start, format!("{counts}: {fault}")));
    }
    for (entry, mut typed) in words.entries[from.min(have)..].iter_mut().zip(typed.entries) {
        typed.text = printable(&typed.text);
        typed.ends_word &= typed.lyric != Lyric::Hold;
        *entry = typed;
    }
    words.language = main_language(words);
}

/// A warning for each `--say` whose word no part sings.
pub fn unused(parts: &[Part], options: &Options) -> Vec<Warning> {
    let mut unused: Vec<_> = options.reading.corrections.iter().collect();
    for part in parts {
        if !unused.is_empty() {
            let words = part.words();
            unused.retain(|correction| !words.split(' ').any(|word| correction.matches(word)));
        }
    }
    let warn = |word: &str| {
        Warning::new(format!("--say changes nothing: {:?} is not sung", printable(word)))
    };
    unused.into_iter().map(|correction| warn(correction.written())).collect()
}
