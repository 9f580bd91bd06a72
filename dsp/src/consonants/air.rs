//! The air above a part's harmonics, which the singers' own rate has no room for.

use super::bank::{AIR_FRAMES, Bank};
use crate::base::clock::{Clock, StereoBlock};
use crate::base::random::Seed;

#[derive(Clone, Copy, Default)]
pub(crate) struct Air {
    /// The gains of left and right at the end of the last tick.
    gains: [f32; 2],
}

impl Air {
    /// Adds one tick to `out`, moving to these gains. `seed` picks the place in the loop,
    /// so that no two parts play it in phase.
    pub fn render(
        &mut self,
        bank: &Bank,
        clock: &Clock,
        seed: Seed,
        gains: [f32; 2],
        out: &mut StereoBlock,
    ) {
        let (block, from) = (clock.block(), std::mem::replace(&mut self.gains, gains));
        for (side, out) in
            out.iter_mut().enumerate().filter(|(side, _)| from[*side] + gains[*side] > 0.0)
        {
            let played = (clock.tick as usize).wrapping_mul(block);
            let start = played.wrapping_add(seed.bits() as usize);
            let slope = (gains[side] - from[side]) / block as f32;
            let samples = &bank.air[start % AIR_FRAMES..][..block];
            for (n, (out, sample)) in out.iter_mut().zip(samples).enumerate() {
                *out += sample * (from[side] + slope * n as i32 as f32);
            }
        }
    }
}
