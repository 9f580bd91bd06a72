//! The files that one rendering makes: the mix, stems and practice tracks.

use std::path::{Path, PathBuf};

use cantoria_dsp::{Mixdown, Performance, Settings, Tape};
use cantoria_score::Score;

use crate::args::Render;
use crate::audio::{BLOCK, Format, Writer};
use crate::console::Failure;
use crate::output::part_stem;
use crate::practice::{self, CountIn};

/// Some of the lines, as one bit each, in a hall of their own.
pub struct Layer {
    pub audible: u64,
    pub settings: Settings,
    pub gain: f32,
}

/// One file to make: the sum of its layers, after a count-in if it has one.
pub struct Take {
    pub path: PathBuf,
    layers: Vec<Layer>,
    count_in: Option<CountIn>,
}

impl Take {
    pub fn all(args: &Render, score: &Score, settings: Settings, format: Format) -> Vec<Self> {
        let plain = |path: PathBuf, audible: u64| Self {
            path,
            layers: vec![Layer { audible, settings, gain: 1.0 }],
            count_in: None,
        };
        let mut takes: Vec<Self> =
            args.output.iter().map(|path| plain(path.clone(), u64::MAX)).collect();
        let (count, extension) = (score.parts.len(), format.extension());
        for (index, part) in score.parts.iter().enumerate() {
            let stem = part_stem(index, count, &part.name);
            if let Some(folder) = &args.stems {
                takes.push(plain(folder.join(format!("{stem}.{extension}")), 1 << index));
            }
            if let Some(folder) = &args.practice {
                takes.push(Self {
                    path: folder.join(format!("{stem}-practice.{extension}")),
                    layers: practice::layers(settings, index, count),
                    count_in: Some(CountIn::new(score, index)),
                });
            }
        }
        takes
    }

    /// How long the count-in holds the performance back.
    pub fn delay_frames(&self, performance: &Performance<'_>, format: Format) -> u64 {
        let delay = |count_in: &CountIn| count_in.seconds - performance.lead_in_seconds();
        (self.count_in.as_ref().map_or(0.0, delay) * f64::from(format.rate)).round() as u64
    }
}

/// A take on its way to the disk.
pub struct Recorder<'a> {
    take: &'a Take,
    mixdowns: Vec<(Mixdown, f32)>,
    writer: Writer,
    rate: f64,
    delay_frames: u64,
    written_frames: u64,
    sides: [Vec<f32>; 2],
}

impl<'a> Recorder<'a> {
    pub fn new(
        take: &'a Take,
        performance: &Performance<'_>,
        format: Format,
        draft: &Path,
    ) -> Result<Self, Failure> {
        let mixdown =
            |layer: &Layer| (performance.mixdown(layer.audible, layer.settings), layer.gain);
        Ok(Self {
            take,
            mixdowns: take.layers.iter().map(mixdown).collect(),
            writer: format.create(draft).map_err(|error| Failure::of(&take.path, error))?,
            rate: format.rate.into(),
            delay_frames: take.delay_frames(performance, format),
            written_frames: 0,
            sides: Default::default(),
        })
    }

    /// Mixes and writes the next stretch of the performance.
    pub fn record(&mut self, tapes: &[Tape]) -> Result<(), Failure> {
        while self.written_frames < self.delay_frames {
            self.begin((self.delay_frames - self.written_frames).min(BLOCK as u64) as usize);
            self.write()?;
        }
        self.begin(tapes[0].frames());
        for (mixdown, gain) in &mut self.mixdowns {
            mixdown.add(tapes, *gain, self.sides.each_mut().map(Vec::as_mut_slice));
        }
        self.write()
    }

    pub fn finish(self) -> Result<(), Failure> {
        self.writer.finish().map_err(|error| Failure::of(&self.take.path, error))
    }

    /// Fills the sides with the count-in, or with silence.
    fn begin(&mut self, frames: usize) {
        let [left, right] = &mut self.sides;
        let seconds = |frame: usize| (self.written_frames + frame as u64) as f64 / self.rate;
        left.clear();
        match self.take.count_in.as_ref().filter(|count_in| !count_in.is_over(seconds(0))) {
            Some(count_in) => left.extend((0..frames).map(|n| count_in.sample(seconds(n)))),
            None => left.resize(frames, 0.0),
        }
        right.clone_from(left);
    }

    fn write(&mut self) -> Result<(), Failure> {
        let [left, right] = &self.sides;
        self.written_frames += left.len() as u64;
        self.writer.write(left, right).map_err(|error| Failure::of(&self.take.path, error))
    }
}
