//! Rows of doubles in groups of eight, which compile to vector instructions.
//!
//! There is no fused multiply-add, and one order of summation, so every processor takes the same steps.

use std::ops::{Index, IndexMut};

pub(super) const LANES: usize = 8;

/// Sums of integers below this are exact in floating point.
pub(super) const EXACT: f64 = (1u64 << 51) as f64;

/// One cache line. A group that straddled two would take twice as long to load.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub(super) struct Lanes(pub [f64; LANES]);

impl Lanes {
    pub const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub fn from_fn(lane: impl FnMut(usize) -> f64) -> Self {
        Self(std::array::from_fn(lane))
    }

    #[inline(always)]
    pub fn minus_multiple(&self, factor: f64, other: &Self) -> Self {
        Self::from_fn(|lane| self[lane] - factor * other[lane])
    }
}

impl Index<usize> for Lanes {
    type Output = f64;

    #[inline(always)]
    fn index(&self, lane: usize) -> &f64 {
        &self.0[lane]
    }
}

impl IndexMut<usize> for Lanes {
    #[inline(always)]
    fn index_mut(&mut self, lane: usize) -> &mut f64 {
        &mut self.0[lane]
    }
}

#[inline(always)]
pub(super) fn flat(groups: &[Lanes]) -> &[f64] {
    // SAFETY: `Lanes` is `repr(C)` and holds just LANES doubles, which fill its 64 bytes.
    unsafe { std::slice::from_raw_parts(groups.as_ptr().cast(), groups.len() * LANES) }
}

#[inline(always)]
pub(super) fn flat_mut(groups: &mut [Lanes]) -> &mut [f64] {
    // SAFETY: as in `flat`; and the result takes over the exclusive borrow.
    unsafe { std::slice::from_raw_parts_mut(groups.as_mut_ptr().cast(), groups.len() * LANES) }
}

#[inline(always)]
pub(super) fn subtract_multiple(target: &mut [Lanes], factor: f64, source: &[Lanes]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target = target.minus_multiple(factor, source);
        one_group_at_a_time();
    }
}

#[inline(always)]
pub(super) fn dot(a: &[Lanes], b: &[Lanes]) -> f64 {
    let mut sum = Lanes::ZERO;
    for (a, b) in a.iter().zip(b) {
        sum = Lanes::from_fn(|lane| sum[lane] + a[lane] * b[lane]);
        one_group_at_a_time();
    }
    ((sum[0] + sum[4]) + (sum[2] + sum[6])) + ((sum[1] + sum[5]) + (sum[3] + sum[7]))
}

#[inline(always)]
pub(super) fn scale(vector: &mut [Lanes], factor: f64) {
    for group in vector {
        *group = Lanes::from_fn(|lane| group[lane] * factor);
        one_group_at_a_time();
    }
}

#[inline(always)]
pub(super) fn largest(row: &[Lanes]) -> f64 {
    // Floats without their sign order as their bits do.
    f64::from_bits(flat(row).iter().fold(0, |most, x| most.max(x.abs().to_bits())))
}

/// Stops the compiler from vectorising across groups, which takes gathers and is far slower.
#[inline(always)]
pub(super) fn one_group_at_a_time() {
    std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
}

/// The nearest integer to an `x` below 2^51, without a call into the C library.
#[inline(always)]
pub(super) fn nearest(x: f64) -> f64 {
    const SHIFTER: f64 = (3u64 << 51) as f64;
    (x + SHIFTER) - SHIFTER
}
