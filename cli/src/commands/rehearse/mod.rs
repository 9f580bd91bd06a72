//! `cantoria rehearse` makes a folder of MP3 tracks for each of many scores.
//!
//! The `options` list the scores. Each gets a `folder` and a list of `tracks`, and is performed
//! twice: once to measure each track's `loudness`, and once to write it, through a `limiter`. That
//! keeps a long piece out of memory and off the disk.

mod folder;
mod limiter;
mod loudness;
mod options;
mod tracks;

use std::path::{Path, PathBuf};

use cantoria_accompaniment::Registration;
use cantoria_score::{Options, Score};

use crate::console::{self, Failure, Progress};
use crate::input::ScoreFile;
use crate::output::{AudioFormat, AudioWriter, Drafts};
use crate::performance::{Instruments, Performers, Take, on_all_cores};
use folder::Folder;
use limiter::Limiter;
use loudness::Meter;
pub use options::RehearseOptions;

/// Measuring takes about this share of the time.
const MEASURING_SHARE: f64 = 0.35;

/// A score at one tempo, with the percentage if it is the slower copy.
type Reading = (Score, Option<f64>);

struct Run<'a> {
    options: &'a RehearseOptions,
    performers: Performers,
    format: AudioFormat,
    /// No output may take the place of these.
    inputs: Vec<PathBuf>,
}

pub fn run(options: &RehearseOptions) -> Result<(), Failure> {
    on_all_cores(|| rehearse(options))
}

/// A score that cannot be read is passed over. Any other failure, such as a full disk, would
/// strike the next score too, and ends the run.
fn rehearse(options: &RehearseOptions) -> Result<(), Failure> {
    let format = AudioFormat::for_phones(options.sound.rate)?;
    let choices = options.choices()?;
    let performers = Performers::load(&options.sound, Instruments::BuiltIn(Registration::Auto))?;
    let run = Run { options, performers, format, inputs: options.sound.files() };
    let paths = options.scores();
    let (progress, mut failed) = (Progress::new(), 0);
    for (index, path) in paths.iter().enumerate() {
        let on_progress = |share: f64| progress.set((index as f64 + share) / paths.len() as f64);
        on_progress(0.0);
        progress.label(format!("{}/{}", index + 1, paths.len()));
        match read(path, &choices, options.slow) {
            Ok(readings) => run.make_folder(path, &readings, on_progress)?,
            Err(failure) if paths.len() == 1 => return Err(failure),
            Err(failure) => {
                failure.report();
                failed += 1;
            }
        }
    }
    match failed {
        0 => Ok(()),
        _ => Err(Failure::File(format!("{failed} of the {} scores got no tracks", paths.len()))),
    }
}

fn read(path: &Path, choices: &Options, slow: Option<f64>) -> Result<Vec<Reading>, Failure> {
    if path.is_dir() {
        return Err(Failure::of(path, "this folder has no scores"));
    }
    let mut file = ScoreFile::open(path)?;
    let mut readings = vec![(file.read(choices)?, None)];
    if let Some(percent) = slow {
        let tempo_percent = Some(choices.tempo_percent.unwrap_or(100.0) * percent / 100.0);
        readings.push((file.read(&Options { tempo_percent, ..choices.clone() })?, slow));
    }
    Ok(readings)
}

impl Run<'_> {
    /// The score's tracks appear together, or not at all.
    fn make_folder(
        &self,
        path: &Path,
        readings: &[Reading],
        on_progress: impl Fn(f64),
    ) -> Result<(), Failure> {
        let score = &readings[0].0;
        let mut folder = Folder::choose(&self.options.output, path, score, &self.options.choices);
        let mut drafts = Drafts::new(self.inputs.iter().map(PathBuf::as_path).chain([path]));
        drafts.make_folder(&folder.path)?;
        let mut warning = None;
        for (index, reading) in readings.iter().enumerate() {
            let on_progress = |share| on_progress((index as f64 + share) / readings.len() as f64);
            warning = self.make_tracks(reading, &mut folder, &mut drafts, on_progress)?;
        }
        drafts.commit()?;
        console::warn_of(score, path);
        warning.iter().for_each(console::warn);
        console::print(|out| writeln!(out, "{folder}"))
    }

    fn make_tracks(
        &self,
        (score, slow): &Reading,
        folder: &mut Folder,
        drafts: &mut Drafts,
        on_progress: impl Fn(f64),
    ) -> Result<Option<String>, Failure> {
        let (performers, rate) = (&self.performers, self.format.rate);
        let piece = performers.piece(score);
        let tracks = tracks::plan(self.options, score, &piece, performers.rendering.settings);
        let (mut mixes, mut writers, mut cues) = (Vec::new(), Vec::new(), Vec::new());
        for mut track in tracks {
            let (path, tag) = folder.add(&track, *slow);
            writers.push(AudioWriter::create(&path, drafts, self.format, &tag)?);
            // The cues wait until the music has been measured, since they are set against it.
            cues.push(track.mix.cues.take());
            mixes.push(track.mix);
        }

        let mut meters: Vec<_> = mixes.iter().map(|_| Meter::new(rate)).collect();
        let measuring = |share| on_progress(MEASURING_SHARE * share);
        Take::new(&piece, performers)?.perform(&mixes, &mut meters, measuring)?;
        let mut limiters = Vec::new();
        for (((mix, cues), meter), writer) in mixes.iter_mut().zip(cues).zip(meters).zip(writers) {
            mix.cues = cues;
            limiters.push(Limiter::new(meter.settle(mix.cues.as_mut()), rate, writer));
        }

        let writing = |share| on_progress(MEASURING_SHARE + (1.0 - MEASURING_SHARE) * share);
        let warning = Take::new(&piece, performers)?.perform(&mixes, &mut limiters, writing)?;
        limiters.into_iter().try_for_each(|limiter| limiter.finish()?.finish())?;
        Ok(warning)
    }
}
