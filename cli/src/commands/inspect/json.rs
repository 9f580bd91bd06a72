//! Describes a score as JSON. Programs rely on the fields, so none is renamed or removed.

use std::io::{self, Write};

use cantoria_score::{Score, Tick};
use serde::{Serialize, Serializer};

#[derive(Serialize)]
struct ScoreJson<'a> {
    title: &'a str,
    seconds: f64,
    warnings: Vec<String>,
    parts: Vec<PartJson<'a>>,
}

#[derive(Serialize)]
struct PartJson<'a> {
    name: &'a str,
    voice: &'static str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    solo: bool,
    language: &'a str,
    words: String,
    notes: NotesJson<'a>,
}

/// A part's notes are serialised one by one, since there may be a million.
struct NotesJson<'a>(&'a Score, &'a cantoria_score::Part);

#[derive(Serialize)]
struct NoteJson<'a> {
    start: f64,
    end: f64,
    key: u8,
    /// Only a microtonal note has cents.
    #[serde(skip_serializing_if = "Option::is_none")]
    cents: Option<i8>,
    text: &'a str,
    phonemes: String,
    /// A plain note has none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    marks: Vec<&'static str>,
}

/// Gives the time of a tick, rounded to a tenth of a millisecond.
fn seconds(score: &Score, tick: Tick) -> f64 {
    (score.timeline.seconds(tick) * 1e4).round() / 1e4
}

impl Serialize for NotesJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(score, part) = self;
        serializer.collect_seq(part.notes.iter().zip(part.phonemes()).map(|(note, phonemes)| {
            NoteJson {
                start: seconds(score, note.start),
                end: seconds(score, note.end),
                key: note.key,
                cents: (note.cents != 0).then_some(note.cents),
                text: &note.text,
                phonemes,
                marks: super::marks::of(note),
            }
        }))
    }
}

/// `outside` is the code of the language, if espeak-ng has pronounced it.
pub fn write(score: &Score, outside: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
    let parts = score.parts.iter().map(|part| PartJson {
        name: &part.name,
        voice: part.section.name(),
        solo: part.is_solo,
        language: outside.unwrap_or(part.language.code()),
        words: part.words(),
        notes: NotesJson(score, part),
    });
    let whole = ScoreJson {
        title: &score.title,
        seconds: seconds(score, score.end()),
        warnings: score.warnings.iter().map(|warning| score.explain(warning)).collect(),
        parts: parts.collect(),
    };
    serde_json::to_writer(&mut *out, &whole)?;
    writeln!(out)
}
