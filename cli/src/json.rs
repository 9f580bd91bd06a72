//! `cantoria inspect --json`. Its fields are public, and never change.

use std::io::{self, Write};

use cantoria_score::{Score, Tick};
use serde::{Serialize, Serializer};

#[derive(Serialize)]
struct Piece<'a> {
    title: &'a str,
    seconds: f64,
    warnings: Vec<String>,
    parts: Vec<Part<'a>>,
}

#[derive(Serialize)]
struct Part<'a> {
    name: &'a str,
    voice: &'static str,
    language: &'static str,
    words: String,
    notes: Notes<'a>,
}

/// Serialised one by one, since there may be a million.
struct Notes<'a>(&'a Score, &'a cantoria_score::Part);

#[derive(Serialize)]
struct Note<'a> {
    start: f64,
    end: f64,
    key: u8,
    text: &'a str,
    phonemes: String,
}

/// To a tenth of a millisecond.
fn seconds(score: &Score, tick: Tick) -> f64 {
    (score.timeline.seconds(tick) * 1e4).round() / 1e4
}

impl Serialize for Notes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(score, part) = self;
        serializer.collect_seq(part.notes.iter().zip(part.phonemes()).map(|(note, phonemes)| {
            Note {
                start: seconds(score, note.start),
                end: seconds(score, note.end),
                key: note.key,
                text: &note.text,
                phonemes,
            }
        }))
    }
}

pub fn write(score: &Score, out: &mut dyn Write) -> io::Result<()> {
    let parts = score.parts.iter().map(|part| Part {
        name: &part.name,
        voice: part.section.name(),
        language: part.language.code(),
        words: part.words(),
        notes: Notes(score, part),
    });
    let piece = Piece {
        title: &score.title,
        seconds: seconds(score, score.end()),
        warnings: score.warnings.iter().map(|warning| score.explain(warning)).collect(),
        parts: parts.collect(),
    };
    serde_json::to_writer(&mut *out, &piece)?;
    writeln!(out)
}
