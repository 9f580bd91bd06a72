//! A curve of a few values over time.

use arrayvec::ArrayVec;

use crate::base::units::between;

/// Points joined by straight lines, and level beyond the ends. Three segments have under 48.
#[derive(Default)]
pub(super) struct Breakpoints<const N: usize>(ArrayVec<(f64, [f32; N]), 48>);

impl<const N: usize> Breakpoints<N> {
    pub fn add(&mut self, time: f64, values: [f32; N]) {
        let index = self.0.partition_point(|point| point.0 <= time);
        self.0.insert(index, (time, values));
    }

    pub fn at(&self, time: f64) -> Option<[f32; N]> {
        let next = self.0.partition_point(|point| point.0 <= time);
        match (self.0[..next].last(), self.0.get(next)) {
            (Some((t0, from)), Some((t1, to))) => {
                Some(between(*from, *to, ((time - t0) / (t1 - t0)) as f32))
            }
            (before, after) => before.or(after).map(|point| point.1),
        }
    }
}
