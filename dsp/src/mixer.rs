//! Takes the sections' sound through the hall to the output.

use fearless_simd::{Level, dispatch};

use crate::clock::{Clock, MAX_BLOCK, StereoBlock, VOICE_BLOCK};
use crate::hall::{DECAY_SECONDS, Hall};
use crate::limiter::Limiter;
use crate::upsampler::{Sinc, Upsampler};

const SILENCE: StereoBlock = [[0.0; MAX_BLOCK]; 2];

/// After this much silence the hall is over 100 dB down, and is no longer computed.
pub(crate) const TAIL_SECONDS: f64 = 1.8 * DECAY_SECONDS;

/// One section's dry sound.
#[derive(Clone)]
pub(crate) struct Bus {
    pub vowels: [[f32; VOICE_BLOCK]; 2],
    /// Noises as the parts add them, and in the end the section's output.
    pub sound: StereoBlock,
    /// Whether a part has added to it in this tick, and in the last.
    pub is_used: bool,
    was_used: bool,
    upsamplers: [Upsampler; 2],
}

impl Bus {
    const SILENT: Self = Self {
        vowels: [[0.0; VOICE_BLOCK]; 2],
        sound: SILENCE,
        is_used: false,
        was_used: false,
        upsamplers: [Upsampler::SILENT; 2],
    };
}

/// The gains of the dry sound and the hall in the mix, and of the sections' own outputs.
#[derive(Clone, Copy, Default)]
pub(crate) struct Balance {
    dry: f32,
    wet: f32,
    sections: f32,
}

impl Balance {
    /// The hall goes from nothing to 6 dB over the dry sound as `reverb` goes from 0 to 1, and is
    /// 5 dB under it at 0.4. Their sum keeps its loudness.
    pub fn new(reverb: f32, gain: f32) -> Self {
        let ratio = reverb + reverb * reverb;
        let dry = gain / (1.0 + ratio * ratio).sqrt();
        Self { dry, wet: ratio * dry, sections: gain }
    }
}

pub(crate) struct Mixer {
    pub buses: [Bus; 4],
    pub mix: StereoBlock,
    wet: StereoBlock,
    sinc: Sinc,
    hall: Hall,
    /// For each section, and last for the mix.
    limiters: [Limiter; 5],
    /// At the end of the last tick.
    balance: Option<Balance>,
    ringing_ticks: i64,
}

impl Mixer {
    pub fn new(clock: &Clock) -> Self {
        Self {
            buses: [Bus::SILENT; 4],
            mix: SILENCE,
            wet: SILENCE,
            sinc: Sinc::new(clock.oversampling),
            hall: Hall::new(clock),
            limiters: [Limiter::new(clock.rate_hz); 5],
            balance: None,
            ringing_ticks: 0,
        }
    }

    pub fn clear(&mut self, clock: &Clock) {
        self.buses = [Bus::SILENT; 4];
        self.mix = SILENCE;
        self.hall.clear();
        self.limiters = [Limiter::new(clock.rate_hz); 5];
        self.balance = None;
        self.ringing_ticks = 0;
    }

    pub fn is_silent(&self) -> bool {
        self.ringing_ticks == 0
    }

    /// Empties the buses for the parts to add to.
    pub fn begin(&mut self, block: usize) {
        for bus in &mut self.buses {
            if bus.is_used || bus.was_used {
                bus.vowels = Bus::SILENT.vowels;
                bus.sound.iter_mut().for_each(|side| side[..block].fill(0.0));
            }
            bus.was_used = std::mem::take(&mut bus.is_used);
        }
    }

    /// Leaves the tick's output in `mix`.
    pub fn finish(&mut self, simd: Level, clock: &Clock, balance: Balance) {
        let from = self.balance.replace(balance).unwrap_or(balance);
        if self.buses.iter().any(|bus| bus.is_used) {
            self.ringing_ticks = clock.ticks_in(TAIL_SECONDS);
        } else if self.ringing_ticks == 0 {
            return;
        }
        self.ringing_ticks -= 1;
        if self.ringing_ticks == 0 {
            return self.clear(clock);
        }
        dispatch!(simd, _ => self.blend(clock, from, balance));
        let outputs = self.buses.iter_mut().map(|bus| &mut bus.sound).chain([&mut self.mix]);
        for ([left, right], limiter) in outputs.zip(&mut self.limiters) {
            limiter.process(&mut left[..clock.block()], &mut right[..clock.block()]);
        }
    }

    #[inline(always)]
    fn blend(&mut self, clock: &Clock, from: Balance, to: Balance) {
        let block = clock.block();
        for (side, mix) in self.mix.iter_mut().enumerate() {
            mix[..block].fill(0.0);
            for bus in self.buses.iter_mut().filter(|bus| bus.is_used || bus.was_used) {
                bus.upsamplers[side].process(&self.sinc, &bus.vowels[side], &mut bus.sound[side]);
                for (mix, sample) in mix[..block].iter_mut().zip(&bus.sound[side]) {
                    *mix += sample;
                }
                fade(&mut bus.sound[side][..block], from.sections, to.sections);
            }
        }
        self.hall.process(clock, &self.mix, &mut self.wet);
        for (mix, wet) in self.mix.iter_mut().zip(&mut self.wet) {
            fade(&mut mix[..block], from.dry, to.dry);
            fade(&mut wet[..block], from.wet, to.wet);
            mix[..block].iter_mut().zip(wet).for_each(|(mix, wet)| *mix += *wet);
        }
    }
}

#[inline(always)]
fn fade(samples: &mut [f32], from: f32, to: f32) {
    let step = (to - from) / samples.len() as f32;
    for (n, sample) in samples.iter_mut().enumerate() {
        *sample *= from + step * (n as i32 + 1) as f32;
    }
}
