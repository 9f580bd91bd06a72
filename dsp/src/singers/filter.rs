//! The moving filter that all the singers of a part share. It gives the detail of a real spectrum
//! that formants cannot, at a cost that does not grow with the singers.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};

use super::Input;
use super::lanes::Lanes;
use super::tract::{Glottis, Tract};
use crate::base::clock::SINGER_BLOCK;
use crate::base::random::Seed;
use crate::gestures::Keyframe;
use crate::model::{Cepstra, FILTER_BANDS, FILTER_BANDS_HZ, MOST_TAPS, Taps};

/// The taps stay as they are until a band has moved this far, or the pitch this many semitones.
const LEAST_CHANGE_DB: f32 = 0.25;
const LEAST_CHANGE_KEYS: f32 = 0.2;
/// A real spectrum also moves in ways that no formant explains. Every third band wanders by this RMS,
/// through so many values a second. Among more singers than this, those ripples cancel.
const RIPPLE_DB: f32 = 2.8;
const RIPPLE_HZ: f64 = 4.3;
const MOST_SINGERS_WITH_RIPPLE: usize = 4;
/// A timbre's treble rises between these frequencies.
const TREBLE_HZ: (f32, f32) = (3750.0, 5100.0);
/// The ring rises between the first two of these frequencies, and falls between the last two.
const RING_HZ: [f32; 4] = [1400.0, 2100.0, 4350.0, 8500.0];
/// The filter keeps the power of this many harmonics, which is all but the whole.
const HARMONICS: usize = 32;

pub(super) struct Filter {
    /// The taps at the last keyframe and at the next.
    from: Taps,
    to: Taps,
    /// The number of the next keyframe, and the bands and the key that its taps were made for.
    keyframe: Option<(i64, [f32; FILTER_BANDS], f32)>,
    /// The latest input, left and right.
    recent: [[f32; MOST_TAPS + SINGER_BLOCK]; 2],
}

impl Filter {
    pub const SILENT: Self = Self {
        from: [0.0; MOST_TAPS],
        to: [0.0; MOST_TAPS],
        keyframe: None,
        recent: [[0.0; MOST_TAPS + SINGER_BLOCK]; 2],
    };

    /// `key` is the first singer's, without vibrato.
    pub fn apply(
        &mut self,
        level: Level,
        input: &Input<'_>,
        (key, seed): (f32, Seed),
        block: &mut [[f32; SINGER_BLOCK]; 2],
    ) {
        dispatch!(level, simd => {
            self.follow(simd, input, key, seed);
            self.convolve(simd, input, block);
        });
    }

    #[inline(always)]
    fn follow<S: Simd>(&mut self, simd: S, input: &Input<'_>, key: f32, seed: Seed) {
        let (number, _) = input.clock.keyframe(input.clock.tick);
        if self.keyframe.is_some_and(|(reached, ..)| reached == number) {
            return;
        }
        let mut next = *input.frames.keyframe(number);
        add_ripple(&mut next.filter_db, input, seed);
        follow_controls(&mut next.filter_db, input);
        let is_first = self.keyframe.is_none();
        if let Some((reached, bands_db, made_for)) = &mut self.keyframe {
            *reached = number;
            let changes = bands_db.iter().zip(&next.filter_db).map(|(old, new)| (new - old).abs());
            let is_moving = changes.fold(0.0, f32::max) > LEAST_CHANGE_DB
                || (key - *made_for).abs() > LEAST_CHANGE_KEYS;
            if !is_moving {
                self.from = self.to;
                return;
            }
        }
        let gain = power_gain(Lanes { simd, first: 0 }, input, &next, key).sqrt().recip();
        let taps = input.cepstra.response(simd, &next.filter_db, gain);
        self.from = if is_first { taps } else { self.to };
        (self.to, self.keyframe) = (taps, Some((number, next.filter_db, key)));
    }

    #[inline(always)]
    fn convolve<S: Simd>(
        &mut self,
        simd: S,
        input: &Input<'_>,
        block: &mut [[f32; SINGER_BLOCK]; 2],
    ) {
        let taps = input.cepstra.taps;
        for (recent, side) in self.recent.iter_mut().zip(&*block) {
            recent.copy_within(SINGER_BLOCK..SINGER_BLOCK + taps, 0);
            recent[taps..][..SINGER_BLOCK].copy_from_slice(side);
        }
        let (_, share) = input.clock.keyframe(input.clock.tick);
        let step = (input.clock.keyframe_ticks as f32 * SINGER_BLOCK as f32).recip();
        for (recent, out) in self.recent.iter().zip(block) {
            let [old, new] = convolved(simd, recent, [&self.from[..taps], &self.to[..taps]]);
            for (half, out) in out.chunks_exact_mut(16).enumerate() {
                let left = f32x16::from_fn(simd, |n| (SINGER_BLOCK - 1 - 16 * half - n) as f32);
                let share = left.mul_add(-step, share);
                share.mul_add(new[half] - old[half], old[half]).store_slice(out);
            }
        }
    }
}

/// One side through two sets of taps, which share the reading of its samples.
#[inline(always)]
fn convolved<S: Simd>(
    simd: S,
    recent: &[f32],
    [from, to]: [&[f32]; 2],
) -> [[f32x16<S>; SINGER_BLOCK / 16]; 2] {
    let mut sums = [[f32x16::splat(simd, 0.0); SINGER_BLOCK / 16]; 2];
    let taps = from.iter().zip(to).rev();
    for ((&from, &to), samples) in taps.zip(recent[1..].windows(SINGER_BLOCK)) {
        for (half, samples) in samples.chunks_exact(16).enumerate() {
            let samples = f32x16::from_slice(simd, samples);
            sums[0][half] = samples.mul_add(from, sums[0][half]);
            sums[1][half] = samples.mul_add(to, sums[1][half]);
        }
    }
    sums
}

/// A loud voice rings, and a whisper has none of what was fitted to the voice.
fn follow_controls(bands_db: &mut [f32; FILTER_BANDS], input: &Input<'_>) {
    let controls = input.controls;
    let [from, full, fades, to] = RING_HZ;
    for (db, hz) in bands_db.iter_mut().zip(FILTER_BANDS_HZ) {
        let ring = ((hz - from) / (full - from)).min((to - hz) / (to - fades)).clamp(0.0, 1.0);
        let treble = ((hz - TREBLE_HZ.0) / (TREBLE_HZ.1 - TREBLE_HZ.0)).clamp(0.0, 1.0);
        let added = ring * controls.ring_db + treble * input.timbre.treble_db;
        *db = (1.0 - controls.whisper) * (*db + added);
    }
}

fn add_ripple(bands_db: &mut [f32; FILTER_BANDS], input: &Input<'_>, seed: Seed) {
    if input.count > MOST_SINGERS_WITH_RIPPLE {
        return;
    }
    let db = RIPPLE_DB * input.controls.roughness / (input.count as f32).sqrt();
    let ripples: [f32; FILTER_BANDS / 3 + 2] = std::array::from_fn(|point| {
        let seed = seed.branch(point as u64);
        db * seed.smooth(input.clock.seconds() * RIPPLE_HZ + f64::from(seed.unit()))
    });
    for (band, db) in bands_db.iter_mut().enumerate() {
        let (low, high) = (ripples[band / 3], ripples[band / 3 + 1]);
        *db += low + (band % 3) as f32 / 3.0 * (high - low);
    }
}

/// By how much a keyframe's filter multiplies the power of an average singer's voice. Here each lane
/// holds a harmonic.
#[inline(always)]
fn power_gain<S: Simd>(lanes: Lanes<S>, input: &Input<'_>, keyframe: &Keyframe, key: f32) -> f32 {
    let pitch_khz = 0.44 * ((key - 69.0) / 12.0).exp2();
    let glottis = Glottis {
        pitch_khz: lanes.all(pitch_khz),
        tilt_khz: lanes.all(input.controls.tilt_khz),
        pressing: lanes.all(input.controls.pressing),
    };
    let [f1, f2, f3] = keyframe.frame.shape;
    let tract = Tract::new(
        lanes,
        (input.timbre, &keyframe.resonances),
        lanes.all(input.controls.tract_scale),
        [lanes.all(f1 * input.controls.jaw), lanes.all(f2), lanes.all(f3)],
        lanes.all(keyframe.frame.muffling),
        glottis,
    );
    let response = tract.response();
    let count = HARMONICS.min((5.0 / pitch_khz) as usize + 1);
    let (mut before, mut after) = (0.0, 0.0);
    for first in (1..=count).step_by(Lanes::<S>::WIDTH) {
        let (mut khz, mut db) = (lanes.all(pitch_khz), lanes.all(0.0));
        let used = (count + 1 - first).min(Lanes::<S>::WIDTH);
        for lane in 0..used {
            khz[lane] = (first + lane) as f32 * pitch_khz;
            db[lane] = Cepstra::gain_db(&keyframe.filter_db, 1000.0 * khz[lane]);
        }
        let (power, gain) =
            (response.power(khz), lanes.exp2(db * (std::f32::consts::LOG2_10 / 10.0)));
        for lane in 0..used {
            before += power[lane];
            after += power[lane] * gain[lane];
        }
    }
    after / before
}
