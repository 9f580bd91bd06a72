//! A delay line that is written and read a block at a time.

use crate::base::clock::MAX_BLOCK;

/// A read may be one sample longer than a block, to interpolate.
const LONGEST_READ: usize = MAX_BLOCK + 1;

pub(super) struct Delay {
    /// A ring whose start is repeated after its end, so that no read has to wrap.
    samples: Vec<f32>,
    length: usize,
    head: usize,
}

impl Delay {
    /// Blocks must always be `block` long.
    pub fn new(longest_delay: usize, block: usize) -> Self {
        let length = (longest_delay + LONGEST_READ).next_multiple_of(block);
        Self { samples: vec![0.0; length + LONGEST_READ + block], length, head: 0 }
    }

    pub fn clear(&mut self) {
        self.samples.fill(0.0);
    }

    /// `count` samples, of which the first came `delay` before the next to be written.
    #[inline(always)]
    pub fn read(&self, delay: usize, count: usize) -> &[f32] {
        let start =
            if delay > self.head { self.head + self.length - delay } else { self.head - delay };
        &self.samples[start..start + count]
    }

    #[inline(always)]
    pub fn write(&mut self, block: &[f32]) {
        self.samples[self.head..][..block.len()].copy_from_slice(block);
        if self.head < LONGEST_READ {
            self.samples[self.length + self.head..][..block.len()].copy_from_slice(block);
        }
        self.head += block.len();
        if self.head == self.length {
            self.head = 0;
        }
    }
}
