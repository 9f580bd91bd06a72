//! `cantoria render`. The parts are sung once, a stretch at a time and on all cores, while every
//! file is mixed from the stretch before.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use cantoria_dsp::{Choir, Param, Performance, Rendering, Settings, Song, Tape};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use crate::args::Render;
use crate::audio::Format;
use crate::console::{self, Failure};
use crate::input;
use crate::output::Outputs;
use crate::take::{Recorder, Take};

/// With more groups of parts than threads, one that finishes early finds other work.
const GROUPS_A_THREAD: usize = 2;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn run(args: &Render) -> Result<(), Failure> {
    // Where the system grants no more threads, this one does all the work.
    let alone = |_| ThreadPoolBuilder::new().num_threads(1).use_current_thread().build();
    let threads = ThreadPoolBuilder::new().build().or_else(alone);
    threads.expect("no thread has to be started").install(|| render(args))
}

fn render(args: &Render) -> Result<(), Failure> {
    let voice_files = args.voice.as_deref().map(input::voice_files).unwrap_or_default();
    let sources = input::sources(&args.input).chain(voice_files.iter().map(PathBuf::as_path));
    let mut outputs = Outputs::new(sources);
    args.output.iter().try_for_each(|path| outputs.refuse_input(path))?;
    let format = Format::new(args.output.as_deref(), args.depth, args.rate)?;
    let rendering = rendering(args);
    let language = rendering.settings.choice(Param::Language).and_then(|code| code.parse().ok());
    let score = input::load(&args.input, language)?;
    let choir = args.voice.as_deref().map(input::choir).transpose()?;
    let song = score.song();
    let mut groups = groups(&song, &rendering, choir)?;
    let (lead_in, frames) = (groups[0].lead_in_seconds(), groups[0].frames());

    // Stopping in good order removes the unfinished files. Without a handler they would only stay.
    let _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed));

    args.stems.iter().chain(&args.practice).try_for_each(|folder| outputs.make_folder(folder))?;
    let takes = Take::all(args, &score, rendering.settings, format);
    let mut recorders = Vec::new();
    for take in &takes {
        if !format.holds(frames + take.delay_frames(&groups[0], format)) {
            let cause = "the piece is too long for a WAV file's 4 GiB; write FLAC";
            return Err(Failure::of(&take.path, cause));
        }
        recorders.push(Recorder::new(take, &groups[0], format, &outputs.draft(&take.path)?)?);
    }
    console::warn_of(&score, &args.input.path);

    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}% {eta} left");
    let progress = ProgressBar::new(frames).with_style(style.expect("the template is valid"));
    let done = sing(&mut groups, &mut recorders, |frames| {
        progress.inc(frames as u64);
        if INTERRUPTED.load(Ordering::Relaxed) {
            return Err(Failure::of(&takes[0].path, "interrupted, so nothing is written"));
        }
        Ok(())
    });
    progress.finish_and_clear();
    done?;
    recorders.into_iter().try_for_each(Recorder::finish)?;
    outputs.commit()?;
    if lead_in > 0.0 {
        console::say(format!("the audio has a lead-in of {lead_in:.3} s for the first consonants"));
    }
    Ok(())
}

fn rendering(args: &Render) -> Rendering {
    let flags = [(Param::Singers, args.singers), (Param::Reverb, args.reverb)];
    let flags = flags.into_iter().filter_map(|(param, value)| Some((param, value?)));
    let settings = (flags.chain(args.set.iter().copied()))
        .fold(Settings::default(), |settings, (param, value)| settings.with(param, value));
    Rendering {
        sample_rate: args.rate,
        seed: args.seed,
        live: args.live,
        settings,
        ..Rendering::default()
    }
}

/// Deals the song's lines out to performances, each of which sings only its own.
fn groups<'a>(
    song: &'a Song,
    rendering: &Rendering,
    choir: Option<Arc<Choir>>,
) -> Result<Vec<Performance<'a>>, Failure> {
    let lines = song.lines.len().max(1);
    let count = lines.min(GROUPS_A_THREAD * rayon::current_num_threads());
    let group = |first: usize| {
        let audible = (first..lines).step_by(count).fold(0, |bits, line| bits | 1 << line);
        let performance = Performance::new(song, &Rendering { audible, ..*rendering });
        Ok(performance.map_err(|error| Failure::Call(error.to_string()))?.with_choir(choir.clone()))
    };
    (0..count).into_par_iter().map(group).collect()
}

/// `passed` hears how many frames each stretch had, and may stop the work.
fn sing(
    groups: &mut [Performance<'_>],
    recorders: &mut [Recorder<'_>],
    passed: impl Fn(usize) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let blank = || groups.iter().map(|_| Tape::default()).collect::<Vec<_>>();
    let (mut sung, mut next) = (blank(), blank());
    loop {
        let (written, ()) = rayon::join(
            || recorders.par_iter_mut().try_for_each(|recorder| recorder.record(&sung)),
            || groups.par_iter_mut().zip(&mut next).for_each(|(group, tape)| group.record(tape)),
        );
        written?;
        passed(sung[0].frames())?;
        if next[0].frames() == 0 {
            return Ok(());
        }
        std::mem::swap(&mut sung, &mut next);
    }
}
