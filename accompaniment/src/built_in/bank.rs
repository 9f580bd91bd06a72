//! Sounds partials, sixteen to a vector. Each is a point that turns on the unit circle, times an
//! amplitude that only falls, so its pitch is exact at any sample rate and it cannot blow up.

use std::f32::consts::TAU;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};

use super::partial::{Partial, Partials};
use crate::note::Key;

const LANES: usize = 16;
/// This is enough for the whole keyboard with the pedal down, and bounds the work of a tick.
const MOST_GROUPS: usize = 384;
/// A partial is dropped once it is this quiet, which is 94 dB under full scale.
const LEAST_AMPLITUDE: f32 = 2e-5;
/// Partials above this share of the sample rate are left out.
const HIGHEST_SHARE: f32 = 0.45;
/// This many frames are summed at a time.
const FRAMES: usize = 64;

type Lanes = [f32; LANES];

/// Partials of one note that last about equally long.
#[repr(align(64))]
struct Group {
    /// The point on the circle, and its turn in one sample, each as cosine and sine.
    point: [Lanes; 2],
    turn: [Lanes; 2],
    amplitudes: [Lanes; 2],
    /// The amplitudes are multiplied by this in each sample.
    fall: Lanes,
    hz: Lanes,
    key: Key,
    /// The largest of the amplitudes, as of the last block.
    loudest: f32,
}

pub struct Bank {
    simd: Level,
    rate_hz: f32,
    /// It never outgrows its first capacity.
    groups: Vec<Group>,
}

impl Bank {
    pub fn new(sample_rate: u32) -> Self {
        let groups = Vec::with_capacity(MOST_GROUPS);
        Self { simd: Level::new(), rate_hz: sample_rate as f32, groups }
    }

    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    pub fn clear(&mut self) {
        self.groups.clear();
    }

    /// Starts a note. In a full bank it takes the place of what is quietest.
    pub fn add(&mut self, key: Key, partials: &mut Partials) {
        partials.retain(|partial| {
            partial.hz < HIGHEST_SHARE * self.rate_hz && partial.amplitude.abs() > LEAST_AMPLITUDE
        });
        partials.sort_unstable_by(|a, b| a.decay.total_cmp(&b.decay));
        for partials in partials.chunks(LANES) {
            let group = Group::new(key, partials, self.rate_hz);
            if self.groups.len() < MOST_GROUPS {
                self.groups.push(group);
            } else if let Some(quietest) =
                self.groups.iter_mut().min_by(|a, b| a.loudest.total_cmp(&b.loudest))
            {
                *quietest = group;
            }
        }
    }

    /// Makes all that the key has sounded die away faster, by a decay for each frequency.
    pub fn damp(&mut self, key: Key, decay: impl Fn(f32) -> f32) {
        for group in self.groups.iter_mut().filter(|group| group.key == key) {
            for (fall, &hz) in group.fall.iter_mut().zip(&group.hz) {
                *fall *= (-decay(hz) / self.rate_hz).exp();
            }
        }
    }

    pub fn render(&mut self, [left, right]: [&mut [f32]; 2]) {
        for (left, right) in left.chunks_mut(FRAMES).zip(right.chunks_mut(FRAMES)) {
            dispatch!(self.simd, simd => sum(simd, &mut self.groups, left, right));
        }
        self.groups.retain(|group| group.loudest > 0.0);
    }
}

impl Group {
    fn new(key: Key, partials: &[Partial], rate_hz: f32) -> Self {
        let at_rest = [[1.0; LANES], [0.0; LANES]];
        let mut group = Self {
            point: at_rest,
            turn: at_rest,
            amplitudes: [[0.0; LANES]; 2],
            fall: [0.0; LANES],
            hz: [0.0; LANES],
            key,
            loudest: 0.0,
        };
        for (lane, partial) in partials.iter().enumerate() {
            (group.turn[1][lane], group.turn[0][lane]) = (TAU * partial.hz / rate_hz).sin_cos();
            [group.amplitudes[0][lane], group.amplitudes[1][lane]] = partial.sides();
            group.fall[lane] = (-partial.decay / rate_hz).exp();
            group.hz[lane] = partial.hz;
            group.loudest = group.loudest.max(partial.amplitude.abs());
        }
        group
    }

    /// Drops the partials that have died, before they turn into slow, denormal numbers.
    #[inline(always)]
    fn prune(&mut self) {
        let [left, right] = &mut self.amplitudes;
        let mut sizes = [0.0; LANES];
        for lane in 0..LANES {
            let size = left[lane].abs() + right[lane].abs();
            let kept = if size > LEAST_AMPLITUDE { 1.0 } else { 0.0 };
            (left[lane], right[lane]) = (kept * left[lane], kept * right[lane]);
            sizes[lane] = kept * size;
        }
        self.loudest =
            sizes.into_iter().fold(0.0, |most, size| if size > most { size } else { most });
    }
}

#[inline(always)]
fn sum<S: Simd>(simd: S, groups: &mut [Group], left: &mut [f32], right: &mut [f32]) {
    let mut sums = [[f32x16::splat(simd, 0.0); 2]; FRAMES];
    let sums = &mut sums[..left.len()];
    for group in groups {
        let [cos, sin] = &mut group.point;
        let [left, right] = &mut group.amplitudes;
        let (mut x, mut y) = (load(simd, cos), load(simd, sin));
        let (mut on_left, mut on_right) = (load(simd, left), load(simd, right));
        let (turn_x, turn_y) = (load(simd, &group.turn[0]), load(simd, &group.turn[1]));
        let fall = load(simd, &group.fall);
        for [sum_left, sum_right] in sums.iter_mut() {
            *sum_left += on_left * y;
            *sum_right += on_right * y;
            (x, y) = (x * turn_x - y * turn_y, x * turn_y + y * turn_x);
            (on_left, on_right) = (on_left * fall, on_right * fall);
        }
        // One step of Newton's method brings the point back to the circle that rounding leaves.
        let to_circle = (x * x + y * y) * -0.5 + 1.5;
        (x * to_circle).store_slice(cos);
        (y * to_circle).store_slice(sin);
        on_left.store_slice(left);
        on_right.store_slice(right);
        group.prune();
    }
    for (([sum_left, sum_right], left), right) in sums.iter().zip(left).zip(right) {
        (*left, *right) = (total(*sum_left), total(*sum_right));
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, lanes: &Lanes) -> f32x16<S> {
    f32x16::from_slice(simd, lanes)
}

#[inline(always)]
fn total<S: Simd>(lanes: f32x16<S>) -> f32 {
    let (low, high) = lanes.split();
    let (low, high) = (low + high).split();
    let four = low + high;
    (four[0] + four[1]) + (four[2] + four[3])
}
