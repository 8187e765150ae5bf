//! Non-negative numbers that neither overflow nor underflow.
//!
//! The stationary probabilities of a long queue span thousands of orders of
//! magnitude, and so do the rates that elimination makes on the way to them.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul};

/// The number `fraction * STEP^scale`, with the fraction zero or in `1/STEP..STEP`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
// Twelve bytes, so that with a state it makes sixteen: elimination holds millions.
#[repr(C, packed(4))]
pub(super) struct Wide {
    fraction: f64,
    scale: i32,
}

/// 2^256: products of two fractions stay far from the ends of a double's range.
const STEP: f64 = f64::from_bits((1023 + 256) << 52);

impl Wide {
    pub const ZERO: Self = Self { fraction: 0.0, scale: 0 };
    pub const ONE: Self = Self { fraction: 1.0, scale: 0 };

    #[inline]
    fn scaled(mut fraction: f64, mut scale: i32) -> Self {
        debug_assert!(fraction >= 0.0 && fraction.is_finite());
        while fraction >= STEP && fraction.is_finite() {
            (fraction, scale) = (fraction / STEP, scale + 1);
        }
        while fraction < 1.0 / STEP && fraction > 0.0 {
            (fraction, scale) = (fraction * STEP, scale - 1);
        }
        Self { fraction, scale }
    }

    pub fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    /// The nearest double, which may be 0 or infinite.
    #[inline]
    pub fn to_f64(self) -> f64 {
        let factor = if self.scale < 0 { 1.0 / STEP } else { STEP };
        (0..self.scale.abs().min(6)).fold(self.fraction, |x, _| x * factor)
    }
}

impl From<f64> for Wide {
    #[inline]
    fn from(value: f64) -> Self {
        Self::scaled(value, 0)
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let leads = other.is_zero() || (!self.is_zero() && self.scale >= other.scale);
        let (large, small) = if leads { (self, other) } else { (other, self) };
        let aligned = Self { scale: small.scale - large.scale, ..small }.to_f64();
        Self::scaled(large.fraction + aligned, large.scale)
    }
}

impl AddAssign for Wide {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::scaled(self.fraction * other.fraction, self.scale + other.scale)
    }
}

impl Div for Wide {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        Self::scaled(self.fraction / other.fraction, self.scale - other.scale)
    }
}

impl Sum for Wide {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
