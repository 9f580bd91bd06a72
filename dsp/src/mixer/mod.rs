//! Takes the sections' sound through the `upsampler`, the `hall` and the `limiter` to the output, with
//! the gains of the `balance`. An accompaniment joins them before the hall.

mod balance;
mod hall;
mod limiter;
#[cfg(test)]
mod tests;
mod upsampler;

use fearless_simd::{Level, Simd, dispatch};

use crate::base::clock::{Clock, MAX_BLOCK, SINGER_BLOCK, StereoBlock};
use crate::base::units::smoothing;
use crate::{EngineParam, EngineSettings, Section};
use balance::Balance;
use hall::Hall;
use limiter::Limiter;
use upsampler::{Sinc, Upsampler};

const SILENCE: StereoBlock = [[0.0; MAX_BLOCK]; 2];

/// After this many decay times the hall is over 100 dB down, and is no longer computed.
const TAIL_DECAYS: f64 = 1.8;
/// Distance dulls what lies above this.
const AIR_HZ: f64 = 1800.0;

/// A part's samples below this count as silence, since arithmetic on them could turn slow.
const LEAST_SAMPLE: f32 = 1e-15;
/// No setting makes a sample this large. One that is, or is not a number, shows a fault.
const MOST_SAMPLE: f32 = 1e4;

/// One tick of vowels at the singers' rate, left and right.
pub(crate) type Vowels = [[f32; SINGER_BLOCK]; 2];

/// One tick of one part.
pub(crate) struct Dry {
    pub vowels: Vowels,
    pub noises: StereoBlock,
}

impl Dry {
    pub const SILENT: Self = Self { vowels: [[0.0; SINGER_BLOCK]; 2], noises: SILENCE };

    pub fn clear(&mut self, block: usize) {
        self.vowels = Self::SILENT.vowels;
        self.noises.iter_mut().for_each(|side| side[..block].fill(0.0));
    }

    pub fn noises(&self, block: usize) -> [&[f32]; 2] {
        self.noises.each_ref().map(|side| &side[..block])
    }

    pub fn is_sane(&self, block: usize) -> bool {
        is_sane(self.vowels.as_flattened()) && self.noises(block).into_iter().all(is_sane)
    }
}

/// One section's dry sound.
#[derive(Clone)]
pub(crate) struct Bus {
    vowels: Vowels,
    /// Noises as the parts add them, and in the end the section's output.
    pub sound: StereoBlock,
    /// Whether a part has added to it in this tick, and in the last.
    is_used: bool,
    was_used: bool,
    upsamplers: [Upsampler; 2],
}

impl Bus {
    const SILENT: Self = Self {
        vowels: [[0.0; SINGER_BLOCK]; 2],
        sound: SILENCE,
        is_used: false,
        was_used: false,
        upsamplers: [Upsampler::SILENT; 2],
    };
}

pub(crate) struct Mixer {
    pub buses: [Bus; 4],
    /// The accompaniment as it was given, and in the end its own output.
    pub accompaniment: StereoBlock,
    /// Whether it was given for this tick, and for the last.
    is_accompanied: bool,
    was_accompanied: bool,
    pub mix: StereoBlock,
    wet: StereoBlock,
    sinc: Sinc,
    hall: Hall,
    /// For each section, then for the mix and for the accompaniment.
    limiters: [Limiter; 6],
    /// At the end of the last tick.
    balance: Option<Balance>,
    /// What lies under [`AIR_HZ`] on each side.
    lows: [f32; 2],
    /// How much of the tail is still to come, from 1 to 0.
    tail: f64,
}

impl Mixer {
    pub fn new(clock: &Clock) -> Self {
        Self {
            buses: [Bus::SILENT; 4],
            accompaniment: SILENCE,
            is_accompanied: false,
            was_accompanied: false,
            mix: SILENCE,
            wet: SILENCE,
            sinc: Sinc::new(clock.oversampling),
            hall: Hall::new(clock),
            limiters: [Limiter::new(clock.rate_hz); 6],
            balance: None,
            lows: [0.0; 2],
            tail: 0.0,
        }
    }

    pub fn clear(&mut self, clock: &Clock) {
        self.buses = [Bus::SILENT; 4];
        (self.accompaniment, self.mix) = (SILENCE, SILENCE);
        (self.is_accompanied, self.was_accompanied) = (false, false);
        self.hall.clear();
        self.limiters = [Limiter::new(clock.rate_hz); 6];
        self.balance = None;
        (self.lows, self.tail) = ([0.0; 2], 0.0);
    }

    pub fn is_silent(&self) -> bool {
        self.tail == 0.0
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

    pub fn add(&mut self, section: Section, vowels: &Vowels, noises: [&[f32]; 2]) {
        let bus = &mut self.buses[section as usize];
        bus.is_used = true;
        for side in 0..2 {
            add_audible(&mut bus.vowels[side], &vowels[side]);
            add_audible(&mut bus.sound[side], noises[side]);
        }
    }

    /// Takes up to one tick of accompaniment, for the next [`Self::finish`].
    pub fn accompany(&mut self, sound: [&[f32]; 2], gain: f32) {
        self.is_accompanied = true;
        for (side, given) in self.accompaniment.iter_mut().zip(sound) {
            side.fill(0.0);
            add_audible(side, given);
            side.iter_mut().take(given.len()).for_each(|sample| *sample *= gain);
        }
    }

    /// Leaves the tick's output in `mix`.
    pub fn finish(&mut self, simd: Level, clock: &Clock, settings: &EngineSettings) {
        if self.was_accompanied && !self.is_accompanied {
            self.accompaniment = SILENCE;
        }
        self.was_accompanied = std::mem::take(&mut self.is_accompanied);
        if self.was_accompanied || self.buses.iter().any(|bus| bus.is_used) {
            self.tail = 1.0;
        } else if self.is_silent() {
            return;
        }
        self.tail -=
            clock.tick_seconds() / (TAIL_DECAYS * f64::from(settings[EngineParam::HallSize]));
        if self.tail <= 0.0 {
            return self.clear(clock);
        }
        self.hall.resize(settings[EngineParam::HallSize]);
        let balance = Balance::new(settings);
        let from = self.balance.replace(balance).unwrap_or(balance);
        dispatch!(simd, simd => self.blend(simd, clock, from, balance));
        // Whatever a filter or the hall holds reaches the mix, so a fault in one shows here.
        if !self.mix.iter().all(|side| is_sane(&side[..clock.block()])) {
            return self.clear(clock);
        }
        let outputs = self.buses.iter_mut().map(|bus| &mut bus.sound).chain([&mut self.mix]);
        let outputs = outputs.chain(self.was_accompanied.then_some(&mut self.accompaniment));
        for ([left, right], limiter) in outputs.zip(&mut self.limiters) {
            limiter.process(&mut left[..clock.block()], &mut right[..clock.block()]);
        }
    }

    /// The air between the choir and a distant listener.
    fn dull(&mut self, clock: &Clock, from: f32, to: f32) {
        let share = smoothing(clock.rate_hz.recip(), (std::f64::consts::TAU * AIR_HZ).recip());
        let step = (to - from) / clock.block() as f32;
        for (mix, low) in self.mix.iter_mut().zip(&mut self.lows) {
            for (n, sample) in mix[..clock.block()].iter_mut().enumerate() {
                // The tiny offset keeps silence from decaying into slow, denormal numbers.
                *low += share * (*sample + 1e-18 - *low);
                *sample = *low + (from + step * (n + 1) as f32) * (*sample - *low);
            }
        }
    }

    #[inline(always)]
    fn blend<S: Simd>(&mut self, simd: S, clock: &Clock, from: Balance, to: Balance) {
        let block = clock.block();
        for (side, mix) in self.mix.iter_mut().enumerate() {
            mix[..block].fill(0.0);
            for bus in self.buses.iter_mut().filter(|bus| bus.is_used || bus.was_used) {
                bus.upsamplers[side].process(
                    simd,
                    &self.sinc,
                    &bus.vowels[side],
                    &mut bus.sound[side],
                );
                for (mix, sample) in mix[..block].iter_mut().zip(&bus.sound[side]) {
                    *mix += sample;
                }
                fade(&mut bus.sound[side][..block], from.sections, to.sections);
            }
            if self.was_accompanied {
                add_audible(&mut mix[..block], &self.accompaniment[side]);
                fade(&mut self.accompaniment[side][..block], from.sections, to.sections);
            }
        }
        if from.treble < 1.0 || to.treble < 1.0 {
            self.dull(clock, from.treble, to.treble);
        }
        self.hall.process(simd, clock, &self.mix, &mut self.wet);
        for (mix, wet) in self.mix.iter_mut().zip(&mut self.wet) {
            fade(&mut mix[..block], from.dry, to.dry);
            fade(&mut wet[..block], from.wet, to.wet);
            mix[..block].iter_mut().zip(wet).for_each(|(mix, wet)| *mix += *wet);
        }
    }
}

fn is_sane(samples: &[f32]) -> bool {
    samples.iter().fold(true, |is_sane, sample| is_sane & (sample.abs() < MOST_SAMPLE))
}

#[inline(always)]
fn add_audible(sums: &mut [f32], samples: &[f32]) {
    for (sum, &sample) in sums.iter_mut().zip(samples) {
        *sum += if sample.abs() > LEAST_SAMPLE { sample } else { 0.0 };
    }
}

#[inline(always)]
fn fade(samples: &mut [f32], from: f32, to: f32) {
    let step = (to - from) / samples.len() as f32;
    for (n, sample) in samples.iter_mut().enumerate() {
        *sample *= from + step * (n as i32 + 1) as f32;
    }
}
