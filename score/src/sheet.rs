//! A score's words as a text to edit, in the words syntax.
//!
//! Each part has a heading, and each row a bar number, both as `headings`. A syllable that would
//! read back as other sounds than the score has is given its phonemes.

use std::fmt::Write;
use std::ops::Range;

use cantoria_dsp::Lyric;
use cantoria_lyrics::{Language, ReadOptions, bracketed};

use crate::headings::{BAR, PART};
use crate::score::{Part, Score};
use crate::timeline::{BEAT, Timeline};

/// A row ends at the first bar line after so many syllables, or at a rest after a few.
const LONG_ROW: usize = 10;
const SHORT_ROW: usize = 3;
/// Mending one syllable may change its neighbours, so it is tried this often.
const MOST_TRIES: usize = 8;

/// How much of a syllable is left to the rules of its language.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Spelling,
    Both,
    Phonemes,
}

impl Score {
    /// Given back as typed words, with the same verses, this changes no sound.
    pub fn words_sheet(&self) -> String {
        let mut sheet = String::from(
            "# Each syllable takes a note, and _ holds it for one more. Mend a word here, and give\n\
             # this file to --lyrics, with the same --verse.\n",
        );
        for part in &self.parts {
            let _ = writeln!(sheet, "\n{PART}{}\n{}", part.name, write(part, &self.timeline));
        }
        sheet
    }
}

fn write(part: &Part, timeline: &Timeline) -> String {
    let wanted = |index: usize| match part.as_read.get(index) {
        Some(&read) => read,
        None => (part.notes[index].lyric, part.language),
    };
    let wanted: Vec<(Lyric, Language)> = (0..part.notes.len()).map(wanted).collect();
    let mut forms = vec![Form::Spelling; wanted.len()];
    for _ in 0..MOST_TRIES {
        let (text, spans) = set_out(part, timeline, &wanted, &forms);
        let entries = cantoria_lyrics::read(&text, &ReadOptions::default()).entries;
        let mut is_right = true;
        for (index, span) in spans.iter().enumerate() {
            let [first, last] =
                [span.start, span.end].map(|edge| entries.partition_point(|e| e.span.start < edge));
            if !matches!(&entries[first..last], [entry] if entry.lyric == wanted[index].0) {
                is_right = false;
                forms[index] =
                    if forms[index] == Form::Spelling { Form::Both } else { Form::Phonemes };
            }
        }
        if is_right {
            return text;
        }
    }
    set_out(part, timeline, &wanted, &vec![Form::Phonemes; wanted.len()]).0
}

/// The text, and the bytes in it of each note.
fn set_out(
    part: &Part,
    timeline: &Timeline,
    wanted: &[(Lyric, Language)],
    forms: &[Form],
) -> (String, Vec<Range<usize>>) {
    let (mut text, mut spans) = (String::new(), Vec::with_capacity(wanted.len()));
    let (mut language, mut in_word, mut in_row) = (None, false, 0);
    for (index, (note, &(lyric, own))) in part.notes.iter().zip(wanted).enumerate() {
        let bar = timeline.bar_at(note.start);
        let is_held = lyric == Lyric::Hold;
        let opens_row = index.checked_sub(1).map(|last| &part.notes[last]).is_none_or(|last| {
            let is_due = in_row >= LONG_ROW && last.start < bar.start;
            let has_rested = in_row >= SHORT_ROW && note.start - last.end >= BEAT / 2;
            (is_due || has_rested) && !in_word && (!is_held || in_row >= 4 * LONG_ROW)
        });
        if opens_row {
            let _ = writeln!(text, "{}{BAR}{}", if index > 0 { "\n" } else { "" }, bar.number);
            in_row = 0;
        } else if is_held || !text.ends_with('-') {
            text.push(' ');
        }
        if !is_held && !in_word && language.replace(own) != Some(own) {
            let _ = write!(text, "[language={}] ", own.code());
        }
        let start = text.len();
        let is_kept = |c: &char| c.is_alphabetic() || "'’".contains(*c);
        let spelling = match forms[index] {
            _ if is_held => "_".to_owned(),
            // A hyphen after punctuation would be a dash.
            Form::Spelling if !note.ends_word => {
                note.text.trim_end_matches(|c: char| ",.;:!?…)»”\"".contains(c)).replace('‿', "~")
            }
            Form::Spelling => note.text.replace('‿', "~"),
            Form::Both => note.text.chars().filter(is_kept).collect(),
            Form::Phonemes => String::new(),
        };
        text += &spelling;
        if !is_held && forms[index] != Form::Spelling {
            text += &bracketed(&lyric);
        }
        spans.push(start..text.len());
        if !is_held {
            in_word = !note.ends_word;
            text.extend(in_word.then_some('-'));
        }
        in_row += 1;
    }
    (text, spans)
}
