//! Moments that are updated value by value or block by block, and that merge.

use crate::{Error, Result};
use sim_rng::simd::Simd;

/// The count, range and first four central moments of a sample.
///
/// Sums are kept about the running mean (Pébay, Sandia report SAND2008-6212), so
/// a large offset costs no accuracy.
///
/// ```
/// use sim_apps::stats::Moments;
///
/// let mut moments = Moments::of(&[1e9 + 4.0, 1e9 + 7.0]);
/// moments.merge(&Moments::of(&[1e9 + 13.0]));
/// moments.push(1e9 + 16.0);
/// assert_eq!((moments.mean(), moments.variance()), (1e9 + 10.0, 30.0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Moments {
    count: u64,
    #[cfg_attr(feature = "serde", serde(with = "sim_rng::stored"))]
    mean: f64,
    /// Sums of the second, third and fourth powers of the deviations from the mean.
    #[cfg_attr(feature = "serde", serde(with = "sim_rng::stored"))]
    m2: f64,
    #[cfg_attr(feature = "serde", serde(with = "sim_rng::stored"))]
    m3: f64,
    #[cfg_attr(feature = "serde", serde(with = "sim_rng::stored"))]
    m4: f64,
    #[cfg_attr(feature = "serde", serde(with = "sim_rng::stored"))]
    min: f64,
    #[cfg_attr(feature = "serde", serde(with = "sim_rng::stored"))]
    max: f64,
}

/// Sums run in this many lanes on every instruction set, so that all round alike.
const LANES: usize = 16;

impl Moments {
    /// The moments of no values.
    pub fn new() -> Self {
        Self::default()
    }

    /// The moments of `values`.
    pub fn of(values: &[f64]) -> Self {
        Self::of_with(Simd::best(), values)
    }

    fn of_with(simd: Simd, values: &[f64]) -> Self {
        if values.is_empty() {
            return Self::new();
        }
        simd.run(
            #[inline(always)]
            || two_passes(values),
        )
    }

    /// The moments of `count` copies of `value`.
    pub(crate) fn repeated(value: f64, count: u64) -> Self {
        Self { count, mean: value, min: value, max: value, ..Self::default() }
    }

    /// The moments of the values, each with `offset` added.
    pub(crate) fn shifted(self, offset: f64) -> Self {
        Self { mean: self.mean + offset, min: self.min + offset, max: self.max + offset, ..self }
    }

    /// Adds one value.
    pub fn push(&mut self, value: f64) {
        self.merge(&Self::repeated(value, 1));
    }

    /// Adds the values that `other` sums up.
    pub fn merge(&mut self, other: &Self) {
        if other.count == 0 {
            return;
        }
        if self.count == 0 {
            *self = *other;
            return;
        }
        let (a, b) = (*self, other);
        let count = a.count + b.count;
        let n = count as f64;
        let (p, q) = (a.count as f64 / n, b.count as f64 / n);
        let d = b.mean - a.mean;
        let between = d * d * p * q * n;
        *self = Self {
            count,
            mean: a.mean + d * q,
            m2: a.m2 + b.m2 + between,
            m3: a.m3 + b.m3 + between * d * (p - q) + 3.0 * d * (p * b.m2 - q * a.m2),
            m4: a.m4
                + b.m4
                + between * d * d * (p * p - p * q + q * q)
                + 6.0 * d * d * (p * p * b.m2 + q * q * a.m2)
                + 4.0 * d * (p * b.m3 - q * a.m3),
            min: a.min.min(b.min),
            max: a.max.max(b.max),
        };
    }

    /// The number of values.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The mean, or NaN without values.
    pub fn mean(&self) -> f64 {
        self.given(1, self.mean)
    }

    /// The sample variance, with divisor `n - 1`, or NaN with fewer than two values.
    pub fn variance(&self) -> f64 {
        self.given(2, self.m2 / (self.count as f64 - 1.0))
    }

    /// The square root of [`variance`](Self::variance).
    pub fn std_dev(&self) -> f64 {
        self.variance().sqrt()
    }

    /// The standard error of the mean of independent values.
    pub fn std_error(&self) -> f64 {
        self.std_dev() / (self.count as f64).sqrt()
    }

    /// The third standardised moment, or NaN if all values are equal.
    pub fn skewness(&self) -> f64 {
        self.m3 / self.m2 * (self.count as f64 / self.m2).sqrt()
    }

    /// The fourth standardised moment (3 for a normal distribution), or NaN if all values are
    /// equal.
    pub fn kurtosis(&self) -> f64 {
        self.m4 / self.m2 / self.m2 * self.count as f64
    }

    /// The smallest value, or NaN without values.
    pub fn min(&self) -> f64 {
        self.given(1, self.min)
    }

    /// The largest value, or NaN without values.
    pub fn max(&self) -> f64 {
        self.given(1, self.max)
    }

    fn given(&self, least: u64, value: f64) -> f64 {
        if self.count >= least { value } else { f64::NAN }
    }

    /// The kurtosis, or a bound on it where fourth powers leave the range of a double.
    pub(crate) fn kurtosis_or_bound(&self) -> f64 {
        if self.m4.is_normal() {
            return self.kurtosis();
        }
        let farthest = (self.max - self.mean).max(self.mean - self.min);
        farthest * farthest / self.m2 * self.count as f64
    }

    /// Whether every value is 0 or 1: only then does the variance reach `mean (1 - mean)`.
    pub(crate) fn is_binary(&self) -> bool {
        let is_bit = |x| x == 0.0 || x == 1.0;
        let greatest = self.count as f64 * self.mean * (1.0 - self.mean);
        is_bit(self.min) && is_bit(self.max) && self.m2 >= greatest * (1.0 - 1e-7)
    }

    /// Fails unless the mean and the variance survived the range of a double.
    pub(crate) fn check_range(&self) -> Result<()> {
        let survived =
            self.mean.is_finite() && (self.min == self.max || self.variance().is_normal());
        if survived { Ok(()) } else { Err(Error::Scale { min: self.min(), max: self.max() }) }
    }

    pub(crate) fn to_bits(self) -> [u64; 7] {
        let [a, b, c, d, e, f] =
            [self.mean, self.m2, self.m3, self.m4, self.min, self.max].map(f64::to_bits);
        [self.count, a, b, c, d, e, f]
    }

    pub(crate) fn from_bits([count, rest @ ..]: [u64; 7]) -> Self {
        let [mean, m2, m3, m4, min, max] = rest.map(f64::from_bits);
        Self { count, mean, m2, m3, m4, min, max }
    }
}

impl Extend<f64> for Moments {
    fn extend<I: IntoIterator<Item = f64>>(&mut self, values: I) {
        values.into_iter().for_each(|value| self.push(value));
    }
}

impl FromIterator<f64> for Moments {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        let mut moments = Self::new();
        moments.extend(values);
        moments
    }
}

#[inline(always)]
fn two_passes(values: &[f64]) -> Moments {
    let first = values[0];
    let (rows, rest) = values.as_chunks::<LANES>();
    let padded = |filler: f64| std::array::from_fn(|i| rest.get(i).copied().unwrap_or(filler));

    let (mut sum, mut min, mut max) = ([0.0; LANES], [first; LANES], [first; LANES]);
    for rows in [rows, &[padded(first)]] {
        for row in rows {
            for i in 0..LANES {
                sum[i] += row[i] - first;
                min[i] = if row[i] < min[i] { row[i] } else { min[i] };
                max[i] = if row[i] > max[i] { row[i] } else { max[i] };
            }
        }
    }
    let mean = first + fold(sum, |a, b| a + b) / values.len() as f64;

    let [mut m2, mut m3, mut m4] = [[0.0; LANES]; 3];
    for rows in [rows, &[padded(mean)]] {
        for row in rows {
            for i in 0..LANES {
                let d = row[i] - mean;
                m2[i] += d * d;
                m3[i] += d * d * d;
                m4[i] += d * d * (d * d);
            }
        }
    }
    Moments {
        count: values.len() as u64,
        mean,
        m2: fold(m2, |a, b| a + b),
        m3: fold(m3, |a, b| a + b),
        m4: fold(m4, |a, b| a + b),
        min: fold(min, |a, b| if b < a { b } else { a }),
        max: fold(max, |a, b| if b > a { b } else { a }),
    }
}

/// Joins the lanes pairwise.
#[inline(always)]
fn fold(lanes: [f64; LANES], join: impl Fn(f64, f64) -> f64) -> f64 {
    // Without the barrier the optimiser shapes the loops above after this tree, in narrow vectors.
    let mut lanes = std::hint::black_box(lanes);
    for half in [8, 4, 2, 1] {
        for i in 0..half {
            lanes[i] = join(lanes[i], lanes[i + half]);
        }
    }
    lanes[0]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn squares() -> Vec<f64> {
        (1..=100).map(|k| f64::from(k * k)).collect()
    }

    #[test]
    fn agrees_with_scipy_however_the_sample_is_split() {
        let values = squares();
        for cut in 0..=values.len() {
            let mut moments = Moments::of(&values[..cut]);
            moments.merge(&values[cut..].iter().copied().collect());
            let found =
                [moments.mean(), moments.variance(), moments.skewness(), moments.kurtosis()];
            let expected = [3383.5, 9146728.333333334, 0.6333122662205803, 2.136268954816927];
            for (found, expected) in found.into_iter().zip(expected) {
                assert!((found / expected - 1.0).abs() < 1e-13, "{found} for {expected}");
            }
            assert_eq!((moments.count(), moments.min(), moments.max()), (100, 1.0, 1e4));
        }
    }

    #[test]
    fn a_large_offset_costs_no_accuracy() {
        let shifted: Vec<f64> = squares().iter().map(|x| x + 1e14).collect();
        assert!((Moments::of(&shifted).variance() / 9146728.333333334 - 1.0).abs() < 1e-10);
    }

    #[test]
    fn equal_values_have_no_variance() {
        let moments = Moments::of(&[0.1; 37]);
        assert_eq!((moments.mean(), moments.variance()), (0.1, 0.0));
        assert!(Moments::new().mean().is_nan() && Moments::of(&[1.0]).variance().is_nan());
    }

    #[test]
    fn every_instruction_set_gives_the_same_bits() {
        let values: Vec<f64> = (1..1000).map(|k| f64::from(k).sqrt().fract()).collect();
        for simd in Simd::available() {
            assert_eq!(Moments::of_with(simd, &values), Moments::of_with(Simd::PORTABLE, &values));
        }
    }

    #[test]
    fn only_zeros_and_ones_are_binary() {
        assert!(Moments::of(&[0.0, 1.0, 1.0]).is_binary() && Moments::of(&[0.0; 3]).is_binary());
        assert!(
            !Moments::of(&[0.0, 0.5, 1.0]).is_binary() && !Moments::of(&[0.0, 2.0]).is_binary()
        );
    }
}
