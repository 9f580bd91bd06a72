//! Describes a score for a person to read.

use std::io::{self, Write};

use cantoria_score::{Part, Score, SungNote};

use super::marks::delivery;

/// A row of bars ends once it is this long.
const ROW_CHARS: usize = 64;

/// `outside` is the code of the language, if espeak-ng has pronounced it.
pub fn write(score: &Score, outside: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
    let timeline = &score.timeline;
    if !score.title.is_empty() {
        writeln!(out, "{}", score.title)?;
    }
    let seconds = timeline.seconds(score.end()).round() as u64;
    let (first, last) = (timeline.bar_at(0), timeline.bar_at(score.end() - 1));
    write!(
        out,
        "{}:{:02}, bars {} to {}, ",
        seconds / 60,
        seconds % 60,
        first.number,
        last.number
    )?;
    let tempo = 60.0 / score.opening_seconds_per_beat();
    writeln!(
        out,
        "starting in {}/{} at {tempo:.0} quarter notes a minute",
        first.meter.0, first.meter.1
    )?;
    if score.verses > 1 {
        writeln!(out, "Verses: {} (--verse picks one, or all)", score.verses)?;
    }
    if !score.unsung.is_empty() {
        writeln!(out, "Not sung: {} (--part picks one)", score.unsung.join(", "))?;
    }
    for warning in &score.warnings {
        writeln!(out, "Warning: {}", score.explain(warning))?;
    }
    let outside = outside.map(|code| format!("{code} through espeak-ng"));
    score.parts.iter().try_for_each(|part| {
        write_part(score, part, outside.as_deref().unwrap_or(part.language.name()), out)
    })
}

fn write_part(score: &Score, part: &Part, language: &str, out: &mut dyn Write) -> io::Result<()> {
    let keys = || part.notes.iter().map(|note| note.key);
    let [low, high] = [keys().min(), keys().max()].map(|key| key_name(key.unwrap_or(0)));
    let has_words = part.notes.iter().any(|note| !note.text.is_empty());
    let language = if has_words { language } else { "no words" };
    let (name, section, count) = (&part.name, part.section.name(), part.notes.len());
    let solo = if part.is_solo { " solo" } else { "" };
    writeln!(out, "\n{name}: {section}{solo}, {low} to {high}, {count} notes, {language}")?;
    if !part.guesses.is_empty() {
        writeln!(out, "  Guessed: {}", part.guesses.join("; "))?;
    }
    let bar_of = |note: &SungNote| score.timeline.bar_at(note.start);
    let passage = |notes: &[SungNote]| {
        let (name, [first, last]) = (delivery(&notes[0])?, [0, notes.len() - 1]);
        Some(match [first, last].map(|index| bar_of(&notes[index]).number) {
            [first, last] if first == last => format!("{name} in bar {first}"),
            [first, last] => format!("{name} in bars {first} to {last}"),
        })
    };
    let passages = part.notes.chunk_by(|a, b| delivery(a) == delivery(b)).filter_map(passage);
    let mut passages: Vec<String> = passages.collect();
    passages.dedup();
    if !passages.is_empty() {
        writeln!(out, "  Voice: {}", passages.join("; "))?;
    }
    if !has_words {
        return Ok(());
    }
    let mut row = String::new();
    let mut expected = 0;
    for notes in part.notes.chunk_by(|a, b| bar_of(a) == bar_of(b)) {
        let number = bar_of(&notes[0]).number;
        // A rest or a repeat starts a new row, so that the bars of a row can be counted.
        if !row.is_empty() && (number != expected || row.chars().count() > ROW_CHARS) {
            writeln!(out, "{}", std::mem::take(&mut row))?;
        }
        row += &if row.is_empty() { format!("  bar {number:<4}") } else { " |".to_owned() };
        for note in notes {
            row += &match note.text.as_str() {
                "" => " _".to_owned(),
                text => {
                    format!(" {}{}", text.replace(' ', "‿"), if note.ends_word { "" } else { "-" })
                }
            };
        }
        expected = number.saturating_add(1);
    }
    writeln!(out, "{row}")
}

fn key_name(key: u8) -> String {
    let names = ["C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"];
    format!("{}{}", names[usize::from(key % 12)], i32::from(key / 12) - 1)
}
