//! `cantoria render` sings a score into audio files.
//!
//! The `options` name the files, and each file is a `mix`, which may open with a `count_in`. The
//! parts are sung once, a stretch at a time and on all cores, while each `mix_writer` writes the
//! stretch before.

mod count_in;
mod mix;
mod mix_writer;
mod options;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use cantoria_dsp::{DryLines, Performance, PreparedVoice, Rendering, Song};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use crate::console::{self, Failure};
use crate::input;
use crate::output::{AudioFormat, Drafts};
use mix::Mix;
use mix_writer::MixWriter;
pub use options::RenderOptions;

/// With more groups of parts than threads, one that finishes early finds other work.
const GROUPS_PER_THREAD: usize = 2;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn run(options: &RenderOptions) -> Result<(), Failure> {
    // Where the system grants no more threads, this one does all the work.
    let alone = |_| ThreadPoolBuilder::new().num_threads(1).use_current_thread().build();
    let threads = ThreadPoolBuilder::new().build().or_else(alone);
    threads.expect("no thread has to be started").install(|| render(options))
}

fn render(options: &RenderOptions) -> Result<(), Failure> {
    let voice_files = options.voice.as_deref().map(input::voice_files).unwrap_or_default();
    let sources =
        input::score_files(&options.score).chain(voice_files.iter().map(PathBuf::as_path));
    let mut drafts = Drafts::new(sources);
    options.output.iter().try_for_each(|path| drafts.refuse_input(path))?;
    let format = AudioFormat::new(options.output.as_deref(), options.depth, options.rate)?;
    let rendering = options.rendering();
    let language = options.settings().language();
    let score = input::load_score(&options.score, language)?;
    let voice = options.voice.as_deref().map(input::load_voice).transpose()?;
    let song = score.song();
    let mut groups = groups(&song, &rendering, voice)?;
    let (lead_in, frames) = (groups[0].lead_in_seconds(), groups[0].frames());

    // Stopping in good order removes the unfinished files. Without a handler they would only stay.
    let _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed));

    options
        .stems
        .iter()
        .chain(&options.practice)
        .try_for_each(|folder| drafts.make_folder(folder))?;
    let mixes = Mix::all(options, &score, rendering.settings, format);
    let mut writers = Vec::new();
    for mix in &mixes {
        if !format.holds(frames + mix.delay_frames(&groups[0], format)) {
            let cause = "the piece is too long for a WAV file's 4 GiB; write FLAC";
            return Err(Failure::of(&mix.path, cause));
        }
        writers.push(MixWriter::new(mix, &groups[0], format, &drafts.create(&mix.path)?)?);
    }
    console::warn_of(&score, &options.score.path);

    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}% {eta} left");
    let progress = ProgressBar::new(frames).with_style(style.expect("the template is valid"));
    let done = sing(&mut groups, &mut writers, |frames| {
        progress.inc(frames as u64);
        if INTERRUPTED.load(Ordering::Relaxed) {
            return Err(Failure::of(&mixes[0].path, "interrupted, so nothing is written"));
        }
        Ok(())
    });
    progress.finish_and_clear();
    done?;
    writers.into_iter().try_for_each(MixWriter::finish)?;
    drafts.commit()?;
    if lead_in > 0.0 {
        console::say(format!("the audio has a lead-in of {lead_in:.3} s for the first consonants"));
    }
    Ok(())
}

/// Divides the song's parts among performances, each of which sings only its own.
fn groups<'a>(
    song: &'a Song,
    rendering: &Rendering,
    voice: Option<Arc<PreparedVoice>>,
) -> Result<Vec<Performance<'a>>, Failure> {
    let lines = song.lines.len().max(1);
    let count = lines.min(GROUPS_PER_THREAD * rayon::current_num_threads());
    let group = |first: usize| {
        let audible = (first..lines).step_by(count).fold(0, |bits, line| bits | 1 << line);
        let performance = Performance::new(song, &Rendering { audible, ..*rendering });
        Ok(performance.map_err(|error| Failure::Call(error.to_string()))?.with_voice(voice.clone()))
    };
    (0..count).into_par_iter().map(group).collect()
}

/// `on_stretch` is told how many frames each stretch had, and may stop the work.
fn sing(
    groups: &mut [Performance<'_>],
    writers: &mut [MixWriter<'_>],
    on_stretch: impl Fn(usize) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let blank = || groups.iter().map(|_| DryLines::default()).collect::<Vec<_>>();
    let (mut sung, mut next) = (blank(), blank());
    loop {
        let (written, ()) = rayon::join(
            || writers.par_iter_mut().try_for_each(|writer| writer.append(&sung)),
            || {
                groups
                    .par_iter_mut()
                    .zip(&mut next)
                    .for_each(|(group, lines_sung)| group.record(lines_sung))
            },
        );
        written?;
        on_stretch(sung[0].frames())?;
        if next[0].frames() == 0 {
            return Ok(());
        }
        std::mem::swap(&mut sung, &mut next);
    }
}
