//! Arithmetic on vectors of singers. Everything is inlined into the function that picks the
//! instruction set, or it would be compiled for the slowest one.

use std::ops::{Index, IndexMut, Mul};

use fearless_simd::prelude::*;

use super::MAX_SINGERS;

/// The most lanes in a vector.
pub(super) const MAX_WIDTH: usize = 16;

/// One value for each singer of a part.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Row<T = f32>([T; MAX_SINGERS]);

impl<T: Copy + Default> Default for Row<T> {
    fn default() -> Self {
        Self([T::default(); MAX_SINGERS])
    }
}

impl<T> Index<usize> for Row<T> {
    type Output = T;

    fn index(&self, singer: usize) -> &T {
        &self.0[singer]
    }
}

impl<T> IndexMut<usize> for Row<T> {
    fn index_mut(&mut self, singer: usize) -> &mut T {
        &mut self.0[singer]
    }
}

/// The singers that fill one vector.
#[derive(Clone, Copy)]
pub(super) struct Lanes<S> {
    pub simd: S,
    pub first: usize,
}

impl<S: Simd> Lanes<S> {
    pub const WIDTH: usize = S::f32s::LEN;

    #[inline(always)]
    pub fn all(self, value: f32) -> S::f32s {
        S::f32s::splat(self.simd, value)
    }

    #[inline(always)]
    pub fn get(self, row: &Row) -> S::f32s {
        S::f32s::from_slice(self.simd, &row.0[self.first..][..Self::WIDTH])
    }

    #[inline(always)]
    pub fn put(self, row: &mut Row, values: S::f32s) {
        values.store_slice(&mut row.0[self.first..][..Self::WIDTH]);
    }

    #[inline(always)]
    pub fn get_bits(self, row: &Row<u32>) -> S::u32s {
        S::u32s::from_slice(self.simd, &row.0[self.first..][..Self::WIDTH])
    }

    #[inline(always)]
    pub fn put_bits(self, row: &mut Row<u32>, values: S::u32s) {
        values.store_slice(&mut row.0[self.first..][..Self::WIDTH]);
    }

    /// The polynomial with these coefficients, highest power first.
    #[inline(always)]
    fn polynomial<const N: usize>(self, x: S::f32s, coefficients: [f32; N]) -> S::f32s {
        let mut sum = self.all(coefficients[0]);
        for &coefficient in &coefficients[1..] {
            sum = sum.mul_add(x, coefficient);
        }
        sum
    }

    /// e to the `x`, for `x` from -0.5 to 0.5, within 1 part in 20,000.
    #[inline(always)]
    pub fn exp_small(self, x: S::f32s) -> S::f32s {
        self.polynomial(x, [1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0])
    }

    /// 2 to the `x`, for `x` from -100 to 100, within a hundredth of a cent.
    #[inline(always)]
    pub fn exp2(self, x: S::f32s) -> S::f32s {
        let whole = (x + 127.5).to_int::<S::i32s>();
        let rest = x - (whole.to_float::<S::f32s>() - 127.0);
        self.exp_small(rest * std::f32::consts::LN_2) * (whole << 23).bitcast::<S::f32s>()
    }

    /// The cosine and sine of an angle from -π to π, by doubling those of its half.
    #[inline(always)]
    pub fn cis(self, angle: S::f32s) -> Phasor<S> {
        let half = angle * 0.5;
        let square = half * half;
        let sin =
            half * self.polynomial(square, [2.6e-6, -1.980_7e-4, 8.333_03e-3, -0.166_666_6, 1.0]);
        let cos =
            self.polynomial(square, [2.315_4e-5, -1.385_37e-3, 0.041_663_58, -0.499_999_05, 1.0]);
        Phasor { re: (cos - sin) * (cos + sin), im: sin * cos * 2.0 }
    }
}

/// A complex number in each lane.
#[derive(Clone, Copy)]
pub(super) struct Phasor<S: Simd> {
    pub re: S::f32s,
    pub im: S::f32s,
}

impl<S: Simd> Phasor<S> {
    #[inline(always)]
    pub fn scaled(self, by: S::f32s) -> Self {
        Self { re: self.re * by, im: self.im * by }
    }

    #[inline(always)]
    pub fn recip(self) -> Self {
        Self { re: self.re, im: -self.im }
            .scaled(self.re.mul_add(self.re, self.im * self.im).recip())
    }
}

impl<S: Simd> Mul for Phasor<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re.mul_sub(other.re, self.im * other.im),
            im: self.re.mul_add(other.im, self.im * other.re),
        }
    }
}
