//! The benchmark behind `cargo xtask bench`. Every figure has its peer from the same run.
//!
//! `processes` times the command beside `csound`. `engine` times the engine alone on one thread,
//! beside the bare `kernel`, and `blocks` times it block by block.

mod blocks;
mod csound;
mod engine;
mod kernel;
mod processes;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use cantoria_dsp::{Line, PreparedVoice, Song, Voice};
use cantoria_score::{Options, Score};

const SAMPLE_RATE: u32 = 48_000;
/// In the whole choir, unless a table says otherwise.
const SINGERS: usize = 128;
/// Each time is the best of so many, taken in turn with those that it is compared to.
const ROUNDS: usize = 5;

struct Piece {
    path: PathBuf,
    song: Song,
    /// How long the average part sings. Rests and the hall's tail cost us time, but do not count.
    sung_seconds: f64,
}

impl Piece {
    fn read(path: &Path) -> Result<Self> {
        let song = Score::read(&read(path)?, &Options::default())?.song();
        let sung = |line: &Line| line.notes.iter().map(|note| note.end - note.start).sum::<f64>();
        let sung_seconds = song.lines.iter().map(sung).sum::<f64>() / song.lines.len() as f64;
        Ok(Self { path: path.to_owned(), song, sung_seconds })
    }

    fn singers_a_part(&self, singers: usize) -> usize {
        singers / self.song.lines.len()
    }

    /// How many singers one core could keep singing in real time.
    fn singers_a_core(&self, singers: usize, cpu_seconds: f64) -> f64 {
        singers as f64 * self.sung_seconds / cpu_seconds
    }
}

fn main() -> Result<()> {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [command, score, voice, parts @ ..] = &arguments[..] else {
        bail!("usage: cantoria-bench COMMAND SCORE VOICE PART..., as `cargo xtask bench` calls it");
    };
    let piece = Piece::read(score)?;
    let voice = Voice::from_bytes(&read(voice)?).with_context(|| voice.display().to_string())?;
    println!(
        "{SAMPLE_RATE} Hz; {} parts that sing for {:.1} s each; best of {ROUNDS}",
        piece.song.lines.len(),
        piece.sung_seconds
    );
    for part in parts {
        match part.to_str() {
            // A child's peak memory counts its parent's, so this goes first, while that is small.
            Some("csound") => processes::report(command, &piece)?,
            Some("widths") => engine::widths(&piece),
            Some("sizes") => engine::sizes(&piece, &Arc::new(PreparedVoice::new(&voice)?)),
            Some("engine") => blocks::report(&piece),
            _ => bail!("there is no part {}", part.display()),
        }
    }
    Ok(())
}

fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}
