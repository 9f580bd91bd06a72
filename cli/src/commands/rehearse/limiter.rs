//! Applies a track's gain, and turns it down ahead of any peak that would clip.

use crate::console::Failure;
use crate::output::Sink;

/// No sample is larger. It is 2 dB under full scale, since MP3 coding raises some peaks.
const CEILING: f32 = 0.79;
/// The gain moves in a straight line across each block of this length.
const BLOCK_SECONDS: f32 = 0.005;
/// After a peak the gain comes back by this factor in each block, which is 26 dB a second.
const RECOVERY: f32 = 1.015;

pub struct Limiter<S> {
    sink: S,
    full_gain: f32,
    /// The gain at the start of what is waiting, or `None` before the first block.
    gain: Option<f32>,
    block_frames: usize,
    /// These samples wait until the block after them is known.
    waiting: [Vec<f32>; 2],
}

impl<S: Sink> Limiter<S> {
    pub fn new(full_gain: f32, rate: u32, sink: S) -> Self {
        let block_frames = (BLOCK_SECONDS * rate as f32) as usize;
        Self { sink, full_gain, gain: None, block_frames, waiting: Default::default() }
    }

    pub fn finish(mut self) -> Result<S, Failure> {
        self.pass_on(self.waiting[0].len())?;
        Ok(self.sink)
    }

    /// The most gain that the block which begins at this frame can take.
    fn allowed_gain(&self, start: usize) -> f32 {
        let blocks = self.waiting.iter().map(|side| side.get(start..).unwrap_or_default());
        let peak = |block: &[f32]| {
            // The bits of positive numbers are in the numbers' order, and are quicker to compare.
            let block = &block[..block.len().min(self.block_frames)];
            block.iter().fold(0, |peak: u32, sample| peak.max(sample.abs().to_bits()))
        };
        self.full_gain.min(CEILING / f32::from_bits(blocks.map(peak).fold(0, u32::max)))
    }

    fn pass_on(&mut self, frames: usize) -> Result<(), Failure> {
        let mut allowed = self.allowed_gain(0);
        for start in (0..frames).step_by(self.block_frames) {
            let end = frames.min(start + self.block_frames);
            let (from, next) = (self.gain.unwrap_or(allowed), self.allowed_gain(end));
            let to = (from * RECOVERY).min(allowed).min(next);
            let step = (to - from) / (end - start) as f32;
            for side in &mut self.waiting {
                for (n, sample) in side[start..end].iter_mut().enumerate() {
                    *sample *= from + step * n as i32 as f32;
                }
            }
            (self.gain, allowed) = (Some(to), next);
        }
        self.sink.write(self.waiting.each_ref().map(|side| &side[..frames]))?;
        self.waiting.iter_mut().for_each(|side| drop(side.drain(..frames)));
        Ok(())
    }
}

impl<S: Sink> Sink for Limiter<S> {
    fn write(&mut self, sides: [&[f32]; 2]) -> Result<(), Failure> {
        for (waiting, side) in self.waiting.iter_mut().zip(sides) {
            waiting.extend_from_slice(side);
        }
        match self.waiting[0].len() / self.block_frames {
            0 | 1 => Ok(()),
            blocks => self.pass_on((blocks - 1) * self.block_frames),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Sink for Vec<f32> {
        fn write(&mut self, [left, _]: [&[f32]; 2]) -> Result<(), Failure> {
            self.extend_from_slice(left);
            Ok(())
        }
    }

    #[test]
    fn a_sudden_peak_is_held_under_the_ceiling_without_a_step_and_the_rest_gets_the_full_gain() {
        let mut sound = vec![0.05; 96_001];
        sound[30_000] = -1.0;
        let limited = [1, 333, 20_000].map(|stretch| {
            let mut limiter = Limiter::new(4.0, 48_000, Vec::new());
            assert!(sound.chunks(stretch).all(|side| limiter.write([side, side]).is_ok()));
            limiter.finish().ok().unwrap()
        });
        assert!(limited.iter().all(|each| *each == limited[0] && each.len() == sound.len()));
        let gains: Vec<_> = limited[0].iter().zip(&sound).map(|(out, was)| out / was).collect();
        assert!(limited[0].iter().all(|sample| sample.abs() <= CEILING * 1.0001));
        assert!(gains.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.02));
        assert_eq!([gains[29_000], gains[96_000]], [4.0; 2]);
    }
}
