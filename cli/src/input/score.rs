//! Reads the score and the words that the options name.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use cantoria_lyrics::Language;
use cantoria_score::{
    Error, Limit, MAX_FILE_BYTES, Options, Score, TypedWords, Verses, decode_text,
};

use super::musescore;
use super::options::{ScoreChoices, ScoreOptions};
use crate::console::Failure;

/// This is several times the words of the longest oratorio.
const MAX_WORDS_BYTES: usize = 4 << 20;

/// `language` serves if the command line has no `--language`.
pub fn load_score(input: &ScoreOptions, language: Option<Language>) -> Result<Score, Failure> {
    let mut file = ScoreFile::open(&input.path)?;
    file.read(&input.choices.options(language, Verses::default())?)
}

/// A score's bytes, which can be read with any options.
pub struct ScoreFile<'a> {
    path: &'a Path,
    bytes: Vec<u8>,
}

impl<'a> ScoreFile<'a> {
    pub fn open(path: &'a Path) -> Result<Self, Failure> {
        Ok(Self { path, bytes: read(path)? })
    }

    /// A MuseScore file is converted the first time.
    pub fn read(&mut self, options: &Options) -> Result<Score, Failure> {
        let mut score = Score::read(&self.bytes, options);
        if matches!(score, Err(Error::MuseScore)) {
            let converted = musescore::to_musicxml(&self.bytes);
            self.bytes = converted.map_err(|cause| Failure::of(self.path, cause))?;
            score = Score::read(&self.bytes, options);
        }
        score.map_err(|error| Failure::of(self.path, error))
    }
}

impl ScoreChoices {
    /// `language` and `verses` serve if the command line does not choose them.
    pub fn options(&self, language: Option<Language>, verses: Verses) -> Result<Options, Failure> {
        let mut reading = self.pronunciation.reading();
        reading.language = reading.language.or(language);
        Ok(Options {
            reading,
            parts: self.part.clone(),
            soloists: self.soloist.clone(),
            verses: self.verse.clone().unwrap_or(verses),
            sections: self.voice_type.clone(),
            words: self.lyrics.iter().map(|arg| typed_words(arg)).collect::<Result<_, _>>()?,
            bpm: self.bpm,
            fixed_default_tempo: false,
            tempo_percent: self.tempo,
            transpose_semitones: self.transpose.unwrap_or(0),
            bars: self.bars.clone(),
        })
    }
}

/// Lists the files of the score and the words.
pub fn score_files(input: &ScoreOptions) -> impl Iterator<Item = &Path> {
    input.choices.lyrics.iter().map(|arg| part_and_file(arg).1).chain([input.path.as_path()])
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
    // Word writes its unbreakable and optional hyphens as control characters.
    let is_text = |c: char| c >= ' ' || c.is_whitespace() || "\u{1b}\u{1e}\u{1f}".contains(c);
    let is_binary = !text.chars().all(is_text);
    if is_binary || ["{\\rtf", "%PDF"].iter().any(|mark| text.starts_with(mark)) {
        return Err(Failure::of(path, "not plain text; save the words as a .txt file"));
    } else if text.trim().is_empty() {
        return Err(Failure::of(path, "the file has no words"));
    }
    Ok(TypedWords { part: part.map(str::to_owned), text })
}

fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let failure = |error| Failure::unread(path, &error);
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
