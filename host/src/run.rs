//! Cuts a stretch of playing into blocks, and gathers its sound.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use anyhow::Result;

use crate::format::{Block, Process};
use crate::{Input, Playhead, Recording, Timed};

pub(crate) const LONGEST_BLOCK: usize = 8192;

pub(crate) struct Run<'a> {
    /// The inputs that are still to come have their frames, and are in order.
    waiting: VecDeque<(usize, &'a Input)>,
    done: usize,
    /// A sample that the plugin has not written is not a number.
    pub recording: Recording,
    pub reported: BTreeMap<u32, f64>,
}

impl<'a> Run<'a> {
    pub fn new(inputs: &'a [Timed], seconds: f64, sample_rate: u32, outputs: usize) -> Self {
        let frame = |seconds: f64| (seconds * f64::from(sample_rate)).round() as usize;
        let mut inputs: Vec<_> = inputs.iter().map(|(time, input)| (frame(*time), input)).collect();
        inputs.sort_by_key(|input| input.0);
        let outputs = vec![[(); 2].map(|()| vec![f32::NAN; frame(seconds)]); outputs];
        let recording = Recording { sample_rate, outputs };
        Self { waiting: inputs.into(), done: 0, recording, reported: BTreeMap::new() }
    }

    /// Plays a block of up to `size` frames, and gives the time that it took, or `None` at the end.
    pub fn next(
        &mut self,
        size: usize,
        playhead: &mut Playhead,
        process: &mut Process<'_>,
    ) -> Result<Option<Duration>> {
        let Recording { sample_rate, outputs } = &mut self.recording;
        let start = self.done;
        let end = outputs[0][0].len().min(start + size.clamp(1, LONGEST_BLOCK));
        if end == start {
            return Ok(None);
        }
        let due = std::iter::from_fn(|| self.waiting.pop_front_if(|input| input.0 < end));
        let due: Vec<_> = due.map(|(frame, input)| ((frame - start) as u32, input)).collect();
        let buses =
            outputs.iter_mut().map(|sides| sides.each_mut().map(|side| &mut side[start..end]));
        let took = process(Block {
            inputs: &due,
            playhead,
            outputs: buses.collect(),
            reported: &mut self.reported,
        })?;
        playhead.advance((end - start) as f64 / f64::from(*sample_rate));
        self.done = end;
        Ok(Some(took))
    }
}
