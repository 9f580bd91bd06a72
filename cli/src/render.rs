//! `cantoria render`.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use cantoria_dsp::{Param, Performance, RateError, Rendering, Settings, Song};
use cantoria_score::Score;
use indicatif::{ProgressBar, ProgressStyle};

use crate::args::Render;
use crate::audio::{BLOCK, Format, Written};
use crate::console::{self, Failure};
use crate::input;
use crate::output::{Outputs, part_stem};
use crate::practice::{self, CountIn};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// One file to make: the sum of some passes through the song, each with its gain.
struct Take {
    path: PathBuf,
    passes: Vec<(Rendering, f32)>,
    count_in: Option<CountIn>,
}

pub fn run(args: &Render) -> Result<(), Failure> {
    let mut outputs = Outputs::new(input::sources(&args.input));
    args.output.iter().try_for_each(|path| outputs.refuse_input(path))?;
    let format = Format::new(args.output.as_deref(), args.depth, args.rate)?;
    let rendering = rendering(args);
    let language = rendering.settings.choice(Param::Language).and_then(|code| code.parse().ok());
    let score = input::load(&args.input, language)?;
    let song = score.song();
    let wrong_rate = |error: RateError| Failure::Call(error.to_string());
    let (lead_in, frames) = Performance::new(&song, &rendering)
        .map(|performance| (performance.lead_in_seconds(), performance.frames()))
        .map_err(wrong_rate)?;

    // Stopping in good order removes the unfinished files. Without a handler they would only stay.
    let _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed));

    args.stems.iter().chain(&args.practice).try_for_each(|folder| outputs.make_folder(folder))?;
    let takes = takes(args, &score, &rendering, format);
    let mut drafts = Vec::new();
    let mut all_frames = 0;
    for take in &takes {
        let frames = frames + take.delay_frames(lead_in);
        if !format.holds(frames) {
            return Err(Failure::of(
                &take.path,
                "the piece is too long for a WAV file's 4 GiB; write FLAC",
            ));
        }
        all_frames += frames;
        drafts.push(outputs.draft(&take.path)?);
    }
    console::warn_of(&score, &args.input.path);

    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}% {eta} left");
    let progress = ProgressBar::new(all_frames).with_style(style.expect("the template is valid"));
    let done = takes.iter().zip(&drafts).try_for_each(|(take, draft)| {
        take.record(&song, format, draft, &progress).map_err(|error| Failure::of(&take.path, error))
    });
    progress.finish_and_clear();
    done?;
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

fn takes(args: &Render, score: &Score, rendering: &Rendering, format: Format) -> Vec<Take> {
    let plain = |path: PathBuf, audible: u64| Take {
        path,
        passes: vec![(Rendering { audible, ..*rendering }, 1.0)],
        count_in: None,
    };
    let mut takes: Vec<Take> =
        args.output.iter().map(|path| plain(path.clone(), u64::MAX)).collect();
    let count = score.parts.len();
    for (index, part) in score.parts.iter().enumerate() {
        let (stem, extension) = (part_stem(index, count, &part.name), format.extension());
        takes.extend(
            args.stems
                .iter()
                .map(|folder| plain(folder.join(format!("{stem}.{extension}")), 1 << index)),
        );
        takes.extend(args.practice.iter().map(|folder| Take {
            path: folder.join(format!("{stem}-practice.{extension}")),
            passes: practice::passes(rendering, index, count),
            count_in: Some(CountIn::new(score, index)),
        }));
    }
    takes
}

impl Take {
    fn rate(&self) -> f64 {
        self.passes[0].0.sample_rate.into()
    }

    /// How long the count-in holds the performance back.
    fn delay_frames(&self, lead_in_seconds: f64) -> u64 {
        let seconds = self.count_in.as_ref().map_or(0.0, |count| count.seconds - lead_in_seconds);
        (seconds * self.rate()).round() as u64
    }

    fn record(&self, song: &Song, format: Format, path: &Path, progress: &ProgressBar) -> Written {
        let mut passes = Vec::new();
        for (rendering, gain) in &self.passes {
            passes.push((Performance::new(song, rendering)?, *gain));
        }
        let delay = self.delay_frames(passes[0].0.lead_in_seconds());
        let frames = delay + passes.iter().map(|(pass, _)| pass.frames()).max().unwrap_or(0);
        let mut writer = format.create(path)?;
        let mut sung = [[0.0; BLOCK]; 2];
        for first in (0..frames).step_by(BLOCK) {
            if INTERRUPTED.load(Ordering::Relaxed) {
                return Err("interrupted, so nothing is written".into());
            }
            let length = (frames - first).min(BLOCK as u64) as usize;
            let waiting = delay.saturating_sub(first).min(length as u64) as usize;
            let cue = |frame: usize| {
                let seconds = (first + frame as u64) as f64 / self.rate();
                self.count_in.as_ref().map_or(0.0, |count_in| count_in.sample(seconds))
            };
            let mut mix = [std::array::from_fn::<_, BLOCK, _>(cue); 2];
            for (performance, gain) in &mut passes {
                let [left, right] = &mut sung;
                let count =
                    performance.render(&mut left[waiting..length], &mut right[waiting..length]);
                for (mix, sung) in mix.iter_mut().zip(&sung) {
                    (waiting..waiting + count).for_each(|frame| mix[frame] += *gain * sung[frame]);
                }
            }
            writer.write(&mix[0][..length], &mix[1][..length])?;
            progress.inc(length as u64);
        }
        writer.finish()
    }
}
