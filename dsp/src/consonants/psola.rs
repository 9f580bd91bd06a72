//! Sings recorded consonants by pitch-synchronous overlap and add: each glottal pulse of each singer
//! starts the grain that the gestures have reached. So periods are repeated or dropped as the
//! pitch and the length demand, and the recording's own pitch plays no part.

use super::grains::{Diphones, GRAIN_FRAMES, GRAIN_RATE_HZ};
use crate::base::clock::SINGER_BLOCK;

/// Room for a grain at the singers' highest rate and the slowest speed.
const LONGEST: usize = 768;
const SPEEDS: (f32, f32) = (0.65, 1.4);
const FRACTION_BITS: u32 = 16;

/// One singer's glottal pulse.
pub(crate) struct Pulse {
    pub grain: u32,
    /// In samples from the start of the tick.
    pub time: f32,
    pub pitch_hz: f32,
    /// The singer's tract scale against the speaker's.
    pub speed: f32,
    /// The RMS of a train of such pulses, left and right.
    pub levels: [f32; 2],
}

pub(crate) struct Psola {
    /// This tick and what is to come, left and right.
    sound: [[f32; SINGER_BLOCK + LONGEST]; 2],
    /// Beyond this many samples it is silent.
    filled: usize,
}

impl Psola {
    pub const SILENT: Self = Self { sound: [[0.0; SINGER_BLOCK + LONGEST]; 2], filled: 0 };

    #[inline(always)]
    pub fn add(&mut self, diphones: &Diphones, pulse: &Pulse, rate_hz: f32) {
        let Some(grain) = diphones.grains.get(pulse.grain as usize) else { return };
        let speed = pulse.speed.clamp(SPEEDS.0, SPEEDS.1);
        let gains = pulse.levels.map(|level| level * (speed / pulse.pitch_hz).sqrt());
        let one = (1 << FRACTION_BITS) as f32;
        let step = speed * GRAIN_RATE_HZ / rate_hz;
        let first = (pulse.time.ceil() as usize).min(SINGER_BLOCK);
        let frames = (((GRAIN_FRAMES - 2) as f32 / step) as usize - 1).min(LONGEST);
        let mut position = ((first as f32 - pulse.time).clamp(0.0, 1.0) * step * one) as u32;
        let step = (step * one) as u32;

        let [left, right] = self.sound.each_mut().map(|side| &mut side[first..][..frames]);
        for (left, right) in left.iter_mut().zip(right) {
            let index = ((position >> FRACTION_BITS) as usize).min(GRAIN_FRAMES - 2);
            let (here, next) = (grain.samples[index], grain.samples[index + 1]);
            let value = here + (position & 0xFFFF) as f32 / one * (next - here);
            *left += value * gains[0];
            *right += value * gains[1];
            position += step;
        }
        self.filled = self.filled.max(first + frames);
    }

    /// Adds this tick to `out`, and moves on to the next.
    pub fn drain(&mut self, out: &mut [[f32; SINGER_BLOCK]; 2]) {
        if self.filled == 0 {
            return;
        }
        let left_over = self.filled.saturating_sub(SINGER_BLOCK);
        for (out, side) in out.iter_mut().zip(&mut self.sound) {
            out.iter_mut().zip(&*side).for_each(|(out, sample)| *out += sample);
            side.copy_within(SINGER_BLOCK..SINGER_BLOCK + left_over, 0);
            side[left_over..self.filled].fill(0.0);
        }
        self.filled = left_over;
    }
}
