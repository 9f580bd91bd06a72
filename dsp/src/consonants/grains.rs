//! A recorded voice's diphones, decoded into one grain of sound for each glottal period.
//!
//! A grain holds only what lies above the first formant of a closed mouth. The FOF voice goes on
//! under it with the fundamental, which so has no seam, and stays full at any pitch.

use std::ops::Range;

use realfft::RealFftPlanner;
use realfft::num_complex::Complex;

use super::resample::{RAISED, Spectrum};
use crate::base::units::db_to_gain;
use crate::phonetics::{Manner, Shape, vowel_distance};
use crate::{Diphone, Period, Phoneme, Voice};

pub(super) const GRAIN_RATE_HZ: f32 = (RAISED as u32 * Period::RATE_HZ) as f32;
/// 11 ms, by when a formant has rung down by 25 dB. The last third fades.
pub(super) const GRAIN_FRAMES: usize = 528;
const DECODED_FRAMES: usize = 256;
/// A grain holds what lies above this, for a tract of scale 1.
const CROSSOVER_HZ: f32 = 480.0;
const TOP_HZ: f32 = 7800.0;

pub(super) struct Grain {
    /// The samples have an energy of 1: one a second has an RMS of 1.
    pub samples: [f32; GRAIN_FRAMES],
    /// The grain's share of the voice's power.
    pub share: f32,
}

/// Half of a consonant, and the vowel beside it.
#[derive(Clone, Debug)]
pub(crate) struct Half {
    consonant: Phoneme,
    /// -1 for the way in and 1 for the way out.
    side: isize,
    vowel: Option<Shape>,
    /// The grains in the middle of the consonant, at its edge, and furthest into the vowel.
    pub middle: f32,
    pub edge: f32,
    pub outer: f32,
    pub period_seconds: f64,
}

#[derive(Default)]
pub(crate) struct Diphones {
    pub(super) grains: Vec<Grain>,
    halves: Vec<Half>,
}

impl Diphones {
    pub fn decode(voice: &Voice, tract_scale: f32) -> Self {
        let (mut decoded, mut planner) = (Self::default(), RealFftPlanner::new());
        for diphone in &voice.diphones {
            decoded.add(diphone, CROSSOVER_HZ * tract_scale, &mut planner);
        }
        decoded
    }

    /// The recording of one side of a consonant whose vowel is most like `vowel`, and how far
    /// that is from it. A side that was not recorded is the other one, backward.
    pub fn find(&self, consonant: Phoneme, side: isize, vowel: Shape) -> Option<(&Half, f32)> {
        let distance = |half: &Half| half.vowel.map_or(1.0, |own| vowel_distance(own, vowel));
        let cost = |half: &Half| distance(half) + if half.side == side { 0.0 } else { 0.2 };
        let halves = self.halves.iter().filter(|half| half.consonant == consonant);
        halves.min_by(|a, b| cost(a).total_cmp(&cost(b))).map(|half| (half, distance(half)))
    }

    /// The share of the voice's power that a grain carries.
    pub fn share(&self, grain: u32) -> f32 {
        self.grains.get(grain as usize).map_or(0.0, |grain| grain.share)
    }

    fn add(&mut self, diphone: &Diphone, crossover_hz: f32, planner: &mut RealFftPlanner<f32>) {
        let &Diphone { from, to, join, ref periods } = diphone;
        let (consonant, vowel) = if to.is_vowel() { (from, to) } else { (to, from) };
        let inside: Range<usize> = match (from.is_vowel(), to.is_vowel()) {
            (true, _) => join..periods.len(),
            (_, true) => 0..join,
            _ => 0..periods.len(),
        };
        let sound = consonant.consonant().filter(|sound| sound.voiced && !inside.is_empty());
        let Some(sound) = sound else { return };

        let first = self.grains.len();
        let (least_db, most_db) = share_range_db(sound.manner);
        self.grains.extend(periods.iter().enumerate().map(|(index, period)| {
            let grain = Grain::decode(period, crossover_hz, planner);
            let [least, most] = [least_db, most_db].map(|db| db_to_gain(2.0 * db));
            let is_bounded = inside.contains(&index) && grain.share > 0.0;
            Grain {
                share: if is_bounded { grain.share.clamp(least, most) } else { grain.share },
                ..grain
            }
        }));

        let frames: f64 = periods.iter().map(|period| f64::from(period.frames)).sum();
        let period_seconds = frames / periods.len() as f64 / f64::from(Period::RATE_HZ);
        let (vowel, last) = (vowel.formants(), periods.len() - 1);
        let half = |side: isize, grains: [usize; 3]| {
            let [middle, edge, outer] = grains.map(|index| (first + index) as f32);
            Half { consonant, side, vowel, middle, edge, outer, period_seconds }
        };
        match (from.is_vowel(), to.is_vowel()) {
            (true, _) => self.halves.push(half(-1, [last, join, 0])),
            (_, true) => self.halves.push(half(1, [0, join - 1, last])),
            _ => {
                let (early, late) = (last / 4, last - last / 4);
                self.halves
                    .extend([half(-1, [last / 2, early, early]), half(1, [last / 2, late, late])]);
            }
        }
    }
}

/// How bright a consonant can be, as its grains' share of the power. A room fills a recorded
/// consonant with the echo of its vowel, and a closure that is too bright is not heard as one.
fn share_range_db(manner: Manner) -> (f32, f32) {
    match manner {
        Manner::Stop | Manner::Affricate => (-60.0, -26.0),
        Manner::Nasal => (-24.0, -12.0),
        Manner::Fricative => (-30.0, -12.0),
        _ => (-16.0, -4.0),
    }
}

impl Grain {
    fn decode(period: &Period, crossover_hz: f32, planner: &mut RealFftPlanner<f32>) -> Self {
        let mut response = period.response(DECODED_FRAMES);
        fade(&mut response);
        let mut spectrum = Spectrum::of(response, Period::RATE_HZ, planner);
        let pitch_hz = Period::RATE_HZ as f32 / f32::from(period.frames);
        let power = |spectrum: &Spectrum| -> f32 {
            (1..=period.frames / 2).map(|k| spectrum.power_at(f32::from(k) * pitch_hz)).sum()
        };
        let whole = power(&spectrum);
        spectrum.filter(|hz| {
            // A Butterworth high-pass of the fourth order.
            let s = Complex::new(0.0, hz / crossover_hz);
            s.powi(4) / ((s * s + s * 0.765 + 1.0) * (s * s + s * 1.848 + 1.0))
        });
        let share = power(&spectrum) / whole;

        let mut samples = [0.0; GRAIN_FRAMES];
        samples.copy_from_slice(&spectrum.raised(TOP_HZ, planner)[..GRAIN_FRAMES]);
        fade(&mut samples);
        let energy = samples.iter().map(|x| x * x).sum::<f32>() / GRAIN_RATE_HZ;
        if energy.is_normal() && share.is_finite() {
            Self { samples: samples.map(|x| x / energy.sqrt()), share: share.min(0.95) }
        } else {
            Self { samples: [0.0; GRAIN_FRAMES], share: 0.0 }
        }
    }
}

/// Brings the last third smoothly down to nothing.
fn fade(samples: &mut [f32]) {
    let frames = samples.len() / 3;
    for (left, sample) in samples.iter_mut().rev().take(frames).enumerate() {
        let x = left as f32 / frames as f32;
        *sample *= x * x * (3.0 - 2.0 * x);
    }
}
