//! Small generated files, for the tests of this crate and of the command.
#![allow(dead_code, reason = "each test program uses some of it")]

pub mod midi;
pub mod soundness;
pub mod xml;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use cantoria_score::{Error, Options, Part, Score};

pub fn try_read(file: impl AsRef<[u8]>, options: &Options) -> Result<Score, Error> {
    keep_for_fuzzing(file.as_ref());
    Score::read(file.as_ref(), options).inspect(soundness::check)
}

pub fn read_with(file: impl AsRef<[u8]>, options: Options) -> Score {
    try_read(file, &options).unwrap()
}

pub fn read(file: impl AsRef<[u8]>) -> Score {
    read_with(file, Options::default())
}

pub fn verse(number: usize) -> Options {
    Options { verses: Some(number).into(), ..Options::default() }
}

/// `fuzz/run` starts from the tests' files.
fn keep_for_fuzzing(bytes: &[u8]) {
    let Some(corpus) = std::env::var_os("FUZZ_CORPUS").filter(|_| bytes.len() < 8192) else {
        return;
    };
    let folder = PathBuf::from(corpus).join(match bytes {
        [b'M', b'T', ..] | [b'R', b'I', ..] => "midi",
        [b'P', b'K', ..] => "mxl",
        _ if bytes.iter().take(4).any(|&byte| byte == b'<') => "musicxml",
        _ => "pho",
    });
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join(format!("{:x}", hasher.finish())), bytes).unwrap();
}

/// A word for each note: its syllable, with a hyphen inside a word, or `_`.
pub fn underlay(part: &Part) -> String {
    let shown = |note: &cantoria_score::SungNote| match note.text.as_str() {
        "" => "_".to_owned(),
        text => text.replace(' ', "‿") + if note.ends_word { "" } else { "-" },
    };
    part.notes.iter().map(shown).collect::<Vec<_>>().join(" ")
}

/// The underlay of every part.
pub fn underlays(score: &Score) -> Vec<String> {
    score.parts.iter().map(underlay).collect()
}

pub fn keys(part: &Part) -> Vec<u8> {
    part.notes.iter().map(|note| note.key).collect()
}

pub fn voices(score: &Score) -> Vec<&'static str> {
    score.parts.iter().map(|part| part.section.name()).collect()
}

/// The start and the end of each note of the top part, in seconds to two places.
pub fn times(score: &Score) -> Vec<(f64, f64)> {
    let rounded = |seconds: f64| (seconds * 100.0).round() / 100.0;
    score.song().lines[0]
        .notes
        .iter()
        .map(|note| (rounded(note.start), rounded(note.end)))
        .collect()
}

pub fn starts(score: &Score) -> Vec<f64> {
    times(score).into_iter().map(|(start, _)| start).collect()
}

#[track_caller]
pub fn assert_warns(score: &Score, text: &str) {
    let warnings: Vec<_> = score.warnings.iter().map(|warning| score.explain(warning)).collect();
    assert!(warnings.iter().any(|warning| warning.contains(text)), "{warnings:?}");
}
