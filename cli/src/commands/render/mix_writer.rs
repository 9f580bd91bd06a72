//! Sums a mix's layers and writes them to its file, a stretch at a time.

use std::path::Path;

use cantoria_dsp::{DryLines, Mixdown, Performance};

use super::mix::{Layer, Mix};
use crate::console::Failure;
use crate::output::{AudioFormat, AudioWriter};

/// The count-in is written this many frames at a time.
const COUNT_IN_FRAMES: u64 = 4096;

pub struct MixWriter<'a> {
    mix: &'a Mix,
    mixdowns: Vec<(Mixdown, f32)>,
    writer: AudioWriter,
    rate: f64,
    delay_frames: u64,
    written_frames: u64,
    channels: [Vec<f32>; 2],
}

impl<'a> MixWriter<'a> {
    pub fn new(
        mix: &'a Mix,
        performance: &Performance<'_>,
        format: AudioFormat,
        draft: &Path,
    ) -> Result<Self, Failure> {
        let mixdown =
            |layer: &Layer| (performance.mixdown(layer.audible, layer.settings), layer.gain);
        Ok(Self {
            mix,
            mixdowns: mix.layers.iter().map(mixdown).collect(),
            writer: format.create(draft).map_err(|error| Failure::of(&mix.path, error))?,
            rate: format.rate.into(),
            delay_frames: mix.delay_frames(performance, format),
            written_frames: 0,
            channels: Default::default(),
        })
    }

    /// Mixes and writes the next stretch of the performance.
    pub fn append(&mut self, groups_sung: &[DryLines]) -> Result<(), Failure> {
        while self.written_frames < self.delay_frames {
            self.start_stretch(
                (self.delay_frames - self.written_frames).min(COUNT_IN_FRAMES) as usize
            );
            self.write()?;
        }
        self.start_stretch(groups_sung[0].frames());
        for (mixdown, gain) in &mut self.mixdowns {
            mixdown.add(groups_sung, *gain, self.channels.each_mut().map(Vec::as_mut_slice));
        }
        self.write()
    }

    pub fn finish(self) -> Result<(), Failure> {
        self.writer.finish().map_err(|error| Failure::of(&self.mix.path, error))
    }

    /// Fills the channels with the count-in, or with silence.
    fn start_stretch(&mut self, frames: usize) {
        let [left, right] = &mut self.channels;
        let seconds = |frame: usize| (self.written_frames + frame as u64) as f64 / self.rate;
        left.clear();
        match self.mix.count_in.as_ref().filter(|count_in| !count_in.is_over(seconds(0))) {
            Some(count_in) => left.extend((0..frames).map(|n| count_in.sample(seconds(n)))),
            None => left.resize(frames, 0.0),
        }
        right.clone_from(left);
    }

    fn write(&mut self) -> Result<(), Failure> {
        let [left, right] = &self.channels;
        self.written_frames += left.len() as u64;
        self.writer.write(left, right).map_err(|error| Failure::of(&self.mix.path, error))
    }
}
