//! The host's buffers for one block.

use std::iter::once;
use std::ops::Range;

use cantoria_dsp::Output;
use nice_plug::prelude::Buffer;

/// There is an output for the mix, one for each section, and one for the accompaniment.
pub const OUTPUTS: usize = 6;

pub struct Outputs<'a, 'mix, 'dry> {
    pub mix: &'a mut Buffer<'mix>,
    pub dry: &'a mut [Buffer<'dry>],
}

impl Outputs<'_, '_, '_> {
    pub fn frames(&self) -> usize {
        self.mix.samples()
    }

    pub fn write(&mut self, offset: usize, output: &Output<'_>) {
        write(self.mix, offset, output.mix);
        let dry = output.sections.into_iter().chain(once(output.accompaniment));
        self.dry.iter_mut().zip(dry).for_each(|(bus, sides)| write(bus, offset, sides));
    }

    /// Leaves these frames silent. The framework has cleared all outputs but the mix.
    pub fn rest(&mut self, frames: Range<usize>) {
        self.mix.as_slice().iter_mut().for_each(|channel| channel[frames.clone()].fill(0.0));
    }

    pub fn clear(&mut self) {
        self.rest(0..self.frames());
        self.dry.iter_mut().flat_map(Buffer::as_slice).for_each(|channel| channel.fill(0.0));
    }
}

fn write(buffer: &mut Buffer<'_>, offset: usize, sides: [&[f32]; 2]) {
    for (channel, samples) in buffer.as_slice().iter_mut().zip(sides) {
        channel[offset..][..samples.len()].copy_from_slice(samples);
    }
}
