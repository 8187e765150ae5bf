//! Distributions on the whole numbers.

use super::open_uniform;
use super::tables::{self, Column};
use crate::{Error, Result};
use sim_dist::{least_integer, require_weights};
use sim_rng::Generator;
use std::fmt;

/// A distribution on `0..n` given by weights, sampled by inversion.
#[derive(Clone, Debug, PartialEq)]
pub struct Weights {
    sums: Vec<f64>,
}

impl Weights {
    /// The distribution in proportion to `weights`.
    ///
    /// # Errors
    ///
    /// If a weight is negative or not finite, or none is positive.
    pub fn new(weights: &[f64]) -> Result<Self> {
        require_weights(weights)?;
        Ok(Self { sums: tables::running_sums(weights).collect() })
    }

    /// The first outcome at which the running sum of the probabilities passes `u`.
    pub fn quantile(&self, u: f64) -> usize {
        tables::invert(&self.sums, u)
    }

    /// A sample, from one uniform.
    pub fn sample<G: Generator + ?Sized>(&self, rng: &mut G) -> usize {
        self.quantile(rng.uniform())
    }
}

/// A distribution on `0..n` given by weights, sampled in constant time by Walker's alias
/// method. Its probabilities are right to 2^-32.
#[derive(Clone, Debug)]
pub struct Alias {
    columns: Vec<Column>,
}

impl Alias {
    /// The distribution in proportion to `weights`.
    ///
    /// # Errors
    ///
    /// If a weight is negative or not finite, or none is positive.
    pub fn new(weights: &[f64]) -> Result<Self> {
        require_weights(weights)?;
        let mut columns = Vec::with_capacity(weights.len());
        tables::push_alias(weights, |outcome| outcome as u32, &mut columns);
        Ok(Self { columns })
    }

    /// A sample, from one uniform.
    pub fn sample<G: Generator + ?Sized>(&self, rng: &mut G) -> usize {
        tables::look_up(&self.columns, rng.uniform())
    }
}

/// A distribution on 0, 1, 2, ... given by its distribution function, sampled by inversion.
///
/// ```
/// use statrs::distribution::{DiscreteCDF, Poisson};
///
/// let poisson = Poisson::new(4.0).unwrap();
/// let counts = sim_apps::sampling::Discrete::new(|k| poisson.cdf(k))?;
/// assert_eq!([0.01, 0.5, 0.999].map(|u| counts.quantile(u)), [0, 4, 11]);
/// # Ok::<(), sim_apps::Error>(())
/// ```
#[derive(Clone)]
pub struct Discrete<F> {
    cdf: F,
    /// The distribution function at `first`, `first + step` and so on, over the bulk of the distribution.
    table: Vec<f64>,
    first: u64,
    step: u64,
    /// No sample is larger.
    last: u64,
}

impl<F: Fn(u64) -> f64> Discrete<F> {
    /// The distribution with the distribution function `cdf`.
    ///
    /// # Errors
    ///
    /// If it is seen to fall, or does not reach 1 by 2^53.
    pub fn new(cdf: F) -> Result<Self> {
        const TABLE: u64 = 1 << 14;
        const OUTSIDE_TABLE: f64 = 1e-6;
        let fault = |k: u64, fault| Error::NotADistribution { x: k as f64, value: cdf(k), fault };
        let last = (0..=53).map(|bits| 1 << bits).find(|&k| cdf(k) >= 1.0).unwrap_or(1 << 53);
        if !(1.0 - 1e-9..=1.0 + 1e-9).contains(&cdf(last)) {
            return Err(fault(last, "where it should have come to 1"));
        }
        let first = least(&cdf, OUTSIDE_TABLE, 0, last);
        let span = least(&cdf, 1.0 - OUTSIDE_TABLE, first, last) - first;
        let step = span / TABLE + 1;
        let mut table = Vec::new();
        for k in (0..=span / step).map(|i| first + i * step) {
            let (p, previous) = (cdf(k), table.last().copied().unwrap_or(0.0));
            if !(previous - 1e-9..=1.0 + 1e-9).contains(&p) {
                return Err(fault(k, "so it falls somewhere"));
            }
            table.push(p.max(previous));
        }
        Ok(Self { cdf, table, first, step, last })
    }

    /// The least `k` at which the distribution function reaches `u`.
    pub fn quantile(&self, u: f64) -> u64 {
        let index = self.table.partition_point(|&p| p < u);
        let place = |index: usize| self.first + index as u64 * self.step;
        let low = index.checked_sub(1).map_or(0, |before| place(before) + 1);
        least(&self.cdf, u, low, if index < self.table.len() { place(index) } else { self.last })
    }

    /// A sample, from one uniform.
    pub fn sample<G: Generator + ?Sized>(&self, rng: &mut G) -> u64 {
        self.quantile(open_uniform(rng))
    }
}

/// The least `k` in `low..high` with `cdf(k) >= u`, or else `high`.
fn least(cdf: &impl Fn(u64) -> f64, u: f64, low: u64, high: u64) -> u64 {
    least_integer(low as f64 - 1.0, high as f64, &|k| cdf(k as u64) >= u) as u64
}

impl<F> fmt::Debug for Discrete<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Discrete").finish_non_exhaustive()
    }
}
