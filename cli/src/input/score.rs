//! Reads the score and the words that the options name.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

use cantoria_lyrics::Language;
use cantoria_score::{Limit, MAX_FILE_BYTES, Options, Score, TypedWords, decode_text};

use super::options::ScoreOptions;
use crate::console::Failure;

/// This is several times the words of the longest oratorio.
const MAX_WORDS_BYTES: usize = 4 << 20;

/// `language` serves if the command line has no `--language`.
pub fn load_score(input: &ScoreOptions, language: Option<Language>) -> Result<Score, Failure> {
    let bytes = read(&input.path)?;
    let mut reading = input.pronunciation.reading();
    reading.language = reading.language.or(language);
    let options = Options {
        reading,
        parts: input.part.clone(),
        soloists: input.soloist.clone(),
        verses: input.verse.clone().unwrap_or_default(),
        sections: input.voice_type.clone(),
        words: input.lyrics.iter().map(|arg| typed_words(arg)).collect::<Result<_, _>>()?,
        bpm: input.bpm,
        fixed_default_tempo: false,
        tempo_percent: input.tempo,
        transpose_semitones: input.transpose.unwrap_or(0),
        bars: input.bars.clone(),
    };
    Score::read(&bytes, &options).map_err(|error| Failure::of(&input.path, error))
}

/// Lists the files of the score and the words.
pub fn score_files(input: &ScoreOptions) -> impl Iterator<Item = &Path> {
    input.lyrics.iter().map(|arg| part_and_file(arg).1).chain([input.path.as_path()])
}

/// Splits `PART=FILE`, unless there is a file of that whole name.
fn part_and_file(arg: &Path) -> (Option<&str>, &Path) {
    match arg.to_str().and_then(|arg| arg.split_once('=')) {
        Some((part, file)) if !arg.exists() => (Some(part), Path::new(file)),
        _ => (None, arg),
    }
}

fn typed_words(arg: &Path) -> Result<TypedWords, Failure> {
    let (part, path) = part_and_file(arg);
    let bytes = read(path)?;
    if bytes.len() > MAX_WORDS_BYTES {
        return Err(Failure::of(path, "the words are longer than the limit of 4 MiB"));
    }
    let text = decode_text(&bytes);
    let is_binary = text.contains(|c: char| c < ' ' && !c.is_whitespace() && c != '\u{1b}');
    if is_binary || ["{\\rtf", "%PDF"].iter().any(|mark| text.starts_with(mark)) {
        return Err(Failure::of(path, "not plain text; save the words as a .txt file"));
    } else if text.trim().is_empty() {
        return Err(Failure::of(path, "the file has no words"));
    }
    Ok(TypedWords { part: part.map(str::to_owned), text })
}

fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let failure = |error: std::io::Error| match error.kind() {
        ErrorKind::NotFound => Failure::of(path, "there is no such file"),
        _ if path.is_dir() => Failure::of(path, "this is a folder, not a file"),
        _ => Failure::of(path, error),
    };
    let file = File::open(path).map_err(failure)?;
    let size = file.metadata().map_err(failure)?.len();
    let mut bytes = Vec::new();
    if size <= MAX_FILE_BYTES as u64 {
        bytes.reserve_exact(size as usize);
        // A pipe has no size, and may never end.
        file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(failure)?;
    }
    if size.max(bytes.len() as u64) > MAX_FILE_BYTES as u64 {
        return Err(Failure::of(path, Limit::FileSize));
    }
    Ok(bytes)
}
