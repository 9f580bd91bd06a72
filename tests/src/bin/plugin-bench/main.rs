//! Measures what the release plugin costs in a host: its `blocks` against their deadline, its
//! `start`, and an hour's `soak`. `docs/measurements.md` has the figures.

mod blocks;
mod soak;
mod start;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use cantoria_host::{Session, Timed};
use cantoria_tests::notes::note;
use cantoria_tests::{FRONTED, built, score_document, voice_document, with_document};
use serde_json::Value;

const USAGE: &str = "usage: plugin-bench [blocks|start|soak]... [--voice FILE] [--library FILE]";
const RATE: u32 = 48_000;
const BLOCK: usize = 64;
const FORMATS: [&str; 2] = ["CLAP", "VST3"];
const WORDS: &str =
    "Sing, strong streams, and stretch your splendid strength through the twelfth night";

type Part = (&'static str, fn(&Bench) -> Result<()>);
const PARTS: [Part; 3] = [("start", start::run), ("blocks", blocks::run), ("soak", soak::run)];

struct Bench {
    /// This library is both plugins.
    library: PathBuf,
    voice: Option<PathBuf>,
}

fn main() -> Result<()> {
    let (mut library, mut voice, mut child, mut chosen) = (None, None, None, Vec::new());
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--library" => library = Some(arguments.next().context(USAGE)?.into()),
            "--voice" => voice = Some(arguments.next().context(USAGE)?.into()),
            start::CHILD => child = arguments.next(),
            name if PARTS.iter().any(|part| part.0 == name) => chosen.push(argument),
            _ => bail!(USAGE),
        }
    }
    let library = library.unwrap_or_else(|| built::BUNDLES.vst3_library.clone());
    let bench = Bench { library, voice };
    if let Some(format) = child {
        return start::in_a_new_process(&bench, &format);
    }
    let is_chosen = |part: &&Part| chosen.is_empty() || chosen.iter().any(|name| name == part.0);
    PARTS.iter().filter(is_chosen).try_for_each(|part| part.1(&bench))
}

impl Bench {
    fn open(&self, format: &str) -> Result<Session> {
        let open = if format == "CLAP" { Session::clap } else { Session::vst3 };
        let mut session = open(&self.library, RATE)?;
        session.blocks = vec![BLOCK];
        Ok(session)
    }

    /// Gives the fields of a document with words, the demo's score and a recorded voice.
    fn project(&self) -> Result<Value> {
        let mut document = score_document(&read(&built::demo())?);
        let voice = self.voice.as_deref().map_or(Ok(FRONTED.to_vec()), read)?;
        document["voice"] = voice_document(&voice)["voice"].take();
        document["words"] = WORDS.into();
        Ok(document)
    }
}

fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}

/// Replaces some fields of the session's document.
fn load(session: &mut Session, fields: &Value) -> Result<()> {
    let state = with_document(&session.save()?, fields);
    session.load(&state).then_some(()).context("the plugin refused the state")
}

/// Gives a second of chords in so many parts, up to four: two chords, each on a syllable of its own.
fn chords(channel: u8, parts: usize) -> Vec<Timed> {
    let chords = [(0.0, [72, 64, 55, 48]), (0.5, [69, 65, 57, 53])];
    let chord = |(start, keys): (f64, [u8; 4])| {
        keys.into_iter().take(parts).flat_map(move |key| note(channel, key, start, start + 0.498))
    };
    chords.into_iter().flat_map(chord).collect()
}

/// Gives the memory of this process, in millions of bytes.
fn resident_mb() -> Result<f64> {
    Ok(memory_stats::memory_stats().context("the system tells no memory")?.physical_mem as f64
        / 1e6)
}
