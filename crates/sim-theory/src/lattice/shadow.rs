//! A floating-point shadow of a basis, on which the reduction runs.
//!
//! The shadow is the triangular factor of the basis, with each row given an extra
//! coordinate of its own, 2^-42 of its length. That blur stays above the rounding
//! errors whatever is done to the rows, so the shadow is always an honest lattice.
//! Reducing it gains some 40 bits; the steps are recorded in an integer matrix and
//! applied to the exact basis at once, as in Lehmer's gcd. A mistake of the shadow
//! can cost time, but cannot change the lattice.

use super::basis::Basis;
use super::lanes::{
    EXACT, LANES, Lanes, dot, flat, flat_mut, largest, nearest, scale, subtract_multiple,
};

const BLUR: f64 = 1.0 / (1u64 << 42) as f64;
/// A component under this share of a row's height is left alone: it may be noise.
const SLACK: f64 = 1.0 / 128.0;

/// Row `.0` needs a step too large to record.
pub(super) struct Overflow(pub usize);

#[derive(Clone, Debug, Default)]
pub(super) struct Shadow {
    pub rank: usize,
    /// Groups of lanes in a row of `triangle` or `steps`.
    groups: usize,
    /// Row `i`, times 2^`exponent[i]`, is basis vector `i` in an orthonormal frame.
    triangle: Vec<Lanes>,
    exponent: Vec<i32>,
    /// Row `i` says which combination of the exact rows vector `i` now is.
    steps: Vec<Lanes>,
    /// A bound on each row of `steps`.
    step_bound: Vec<f64>,
    /// The exponents as they were on loading.
    first_exponent: Vec<i32>,
    frame: Vec<Lanes>,
    frame_groups: usize,
}

impl Shadow {
    /// Takes the first `count` rows of `basis`, none of which may be zero.
    #[inline(always)]
    pub fn load(&mut self, basis: &Basis, count: usize) {
        self.rank = count;
        self.groups = count.div_ceil(LANES);
        self.frame_groups = (basis.width + count).div_ceil(LANES);
        self.triangle.resize(count * self.groups, Lanes::ZERO);
        self.frame.resize(count * self.frame_groups, Lanes::ZERO);
        self.exponent.resize(count, 0);
        self.steps.clear();
        self.steps.resize(count * self.groups, Lanes::ZERO);
        self.step_bound.clear();
        self.step_bound.resize(count, 1.0);
        for k in 0..count {
            self.load_row(basis, k);
            flat_mut(&mut self.steps)[k * self.groups * LANES + k] = 1.0;
        }
        self.first_exponent.clone_from(&self.exponent);
    }

    /// One row of modified Gram-Schmidt, whose triangular factor is backward stable.
    #[inline(always)]
    fn load_row(&mut self, basis: &Basis, k: usize) {
        let (earlier, rest) = self.frame.split_at_mut(k * self.frame_groups);
        let vector = &mut rest[..self.frame_groups];
        vector.fill(Lanes::ZERO);
        let skipped = basis.approximate(k, flat_mut(vector));
        let exponent = binary_exponent(dot(vector, vector)) / 2;
        scale(vector, power_of_two(-exponent));
        self.exponent[k] = skipped + exponent;
        flat_mut(vector)[basis.width + k] = BLUR;

        let row = &mut self.triangle[k * self.groups..][..self.groups];
        row.fill(Lanes::ZERO);
        let row = flat_mut(row);
        for (component, axis) in row.iter_mut().zip(earlier.chunks_exact(self.frame_groups)) {
            *component = dot(vector, axis);
            subtract_multiple(vector, *component, axis);
        }
        row[k] = dot(vector, vector).sqrt();
        scale(vector, row[k].recip());
    }

    /// Applies the recorded steps to the exact basis.
    pub fn flush(&self, basis: &mut Basis) {
        basis.transform(self.steps.chunks_exact(self.groups).map(flat));
    }

    /// Whether the blur and the rounding errors are still small beside every height.
    #[inline(always)]
    pub fn is_sharp(&self) -> bool {
        (0..self.rank).all(|k| {
            let steps = flat(&self.steps[k * self.groups..][..self.groups]);
            let sizes = steps.iter().zip(&self.first_exponent);
            let reach: f64 = sizes.map(|(u, e)| u.abs() * power_of_two(e - self.exponent[k])).sum();
            reach * BLUR < self.at(k, k).abs() / 64.0
        })
    }

    /// Shortens exact row `k` by the rows before it, with multipliers of any size.
    #[inline(always)]
    pub fn shorten_exactly(&mut self, basis: &mut Basis, k: usize) {
        self.load(basis, k + 1);
        let mut terms = Vec::with_capacity(k);
        loop {
            terms.clear();
            for j in (0..k).rev() {
                let (ratio, gap) =
                    (self.at(k, j) / self.at(j, j), self.exponent[k] - self.exponent[j]);
                let shift = (binary_exponent(ratio) + gap - 49).max(0);
                let factor = nearest(ratio * power_of_two(gap - shift));
                if factor != 0.0 && self.at(k, j).abs() > BLUR / 64.0 {
                    let (source, target) = two_rows(&mut self.triangle, self.groups, j, k);
                    subtract_multiple(target, factor * power_of_two(shift - gap), source);
                    terms.push((j, -factor as i64, shift as usize));
                }
            }
            let before = self.exponent[k];
            basis.add_multiples(k, &terms);
            if basis.is_zero(k) {
                return;
            }
            self.load_row(basis, k);
            if self.exponent[k] > before - 8 {
                return;
            }
        }
    }

    /// LLL on rows `..end`, of which `..start` are reduced already.
    #[inline(always)]
    pub fn lll(&mut self, start: usize, end: usize, delta: f64) -> Result<(), Overflow> {
        // Each swap lowers a potential that the blur bounds; this is far above need.
        let mut swaps_left = 4096 * end * end;
        let mut k = start.max(1);
        while k < end {
            self.shorten(k, k - 1)?;
            let (along, across) = (self.at(k, k - 1), self.at(k, k));
            let before = self.at(k - 1, k - 1) * self.ratio(k - 1, k);
            if along * along + across * across < delta * before * before {
                swaps_left = swaps_left.checked_sub(1).ok_or(Overflow(k))?;
                self.swap(k);
                k = (k - 1).max(1);
            } else {
                for j in (0..k - 1).rev() {
                    self.shorten(k, j)?;
                }
                k += 1;
            }
        }
        Ok(())
    }

    /// Makes row `first` the combination `x` of the rows from `first` on, by Euclid's algorithm.
    #[inline(always)]
    pub fn insert(&mut self, first: usize, x: &mut [f64]) -> Result<(), Overflow> {
        for i in (1..x.len()).rev() {
            while x[i] != 0.0 {
                let factor = nearest(x[i - 1] / x[i]);
                self.subtract(first + i, -factor, first + i - 1)?;
                x[i - 1] -= factor * x[i];
                x.swap(i - 1, i);
                self.swap(first + i);
            }
        }
        Ok(())
    }

    /// The component of row `i` along axis `j`, in the units of row `unit`.
    #[inline(always)]
    pub fn component(&self, i: usize, j: usize, unit: usize) -> f64 {
        self.at(i, j) * self.ratio(i, unit)
    }

    #[inline(always)]
    fn at(&self, i: usize, j: usize) -> f64 {
        flat(&self.triangle)[i * self.groups * LANES + j]
    }

    #[inline(always)]
    fn ratio(&self, i: usize, j: usize) -> f64 {
        power_of_two(self.exponent[i] - self.exponent[j])
    }

    #[inline(always)]
    fn shorten(&mut self, k: usize, j: usize) -> Result<(), Overflow> {
        let (component, height) = (self.at(k, j), self.at(j, j) * self.ratio(j, k));
        if component.abs() <= 0.501 * height.abs() + SLACK * self.at(k, k).abs() {
            return Ok(());
        }
        self.subtract(k, nearest(component / height), j)
    }

    /// Subtracts `factor` times row `j` from the later row `k`.
    #[inline(always)]
    fn subtract(&mut self, k: usize, factor: f64, j: usize) -> Result<(), Overflow> {
        let mut bound = self.step_bound[k] + factor.abs() * self.step_bound[j];
        if bound >= EXACT {
            for row in [j, k] {
                self.step_bound[row] = largest(&self.steps[row * self.groups..][..self.groups]);
            }
            bound = self.step_bound[k] + factor.abs() * self.step_bound[j];
            if bound >= EXACT {
                return Err(Overflow(k));
            }
        }
        self.step_bound[k] = bound;
        let scaled = factor * self.ratio(j, k);
        let (source, target) = two_rows(&mut self.triangle, self.groups, j, k);
        subtract_multiple(target, scaled, &source[..=j / LANES]);
        let (source, target) = two_rows(&mut self.steps, self.groups, j, k);
        subtract_multiple(target, factor, source);
        Ok(())
    }

    /// Swaps rows `k - 1` and `k`, and turns the frame to keep the triangle.
    #[inline(always)]
    fn swap(&mut self, k: usize) {
        let (along, across) = (self.at(k, k - 1), self.at(k, k));
        let length = (along * along + across * across).sqrt();
        let (cos, sin) = (along / length, across / length);
        for matrix in [&mut self.triangle, &mut self.steps] {
            let (upper, lower) = two_rows(matrix, self.groups, k - 1, k);
            upper.iter_mut().zip(lower).for_each(|(a, b)| std::mem::swap(a, b));
        }
        self.exponent.swap(k - 1, k);
        self.step_bound.swap(k - 1, k);
        let stride = self.groups * LANES;
        let cells = flat_mut(&mut self.triangle);
        let mut at = (k - 1) * stride + k - 1;
        (cells[at], cells[at + 1]) = (length, 0.0);
        at += stride;
        while let Some([x, y]) = cells.get_mut(at..at + 2) {
            (*x, *y) = (cos * *x + sin * *y, sin * *x - cos * *y);
            at += stride;
        }
    }
}

#[inline(always)]
fn two_rows(
    matrix: &mut [Lanes],
    groups: usize,
    j: usize,
    k: usize,
) -> (&mut [Lanes], &mut [Lanes]) {
    let (upper, lower) = matrix.split_at_mut(k * groups);
    (&mut upper[j * groups..][..groups], &mut lower[..groups])
}

/// 2^`exponent`, clamped so that its square is still finite.
#[inline(always)]
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent.clamp(-400, 400) + 1023) as u64) << 52)
}

#[inline(always)]
fn binary_exponent(x: f64) -> i32 {
    (x.abs().to_bits() >> 52) as i32 - 1023
}
