//! How far simulated observations are from the data. Parameters are shares of their ranges.

use super::bins::Bins;
use crate::Search;
use crate::error::{Error, Result};
use rayon::prelude::*;
use sim_apps::sim_rng::{Generator, Pcg64};
use sim_dist::elementary::{exp, ln};
use std::ops::RangeInclusive;

/// The simulations that a thread takes at a time.
const BATCH: usize = 500;
/// For each parameter, the points of the box that are tried as starts.
const STARTS: usize = 20;
/// The most starts from which the search descends.
const DESCENTS: usize = 4;
/// The share of a range to which the simplex shrinks. Newton's steps take over from there.
const TOLERANCE: f64 = 1e-3;

/// Writes the observation of this number, for these parameters.
type Observe<'a> = &'a (dyn Fn(usize, &[f64], &mut [f64]) + Sync);

#[derive(Clone, Copy)]
pub(super) struct Simulator<'a> {
    pub count: usize,
    pub dimension: usize,
    pub observe: Observe<'a>,
}

/// A parameter's range.
pub(super) struct Scale {
    low: f64,
    high: f64,
}

impl Scale {
    pub fn of(range: &RangeInclusive<f64>) -> Self {
        Self { low: *range.start(), high: *range.end() }
    }

    /// The value at this share of the range, or at its nearer end.
    pub fn at(&self, share: f64) -> f64 {
        let Self { low, high } = *self;
        let between = |low: f64, high: f64| low + share * (high - low);
        let value = if low > 0.0 { exp(between(ln(low), ln(high))) } else { between(low, high) };
        value.clamp(low, high)
    }
}

pub(super) struct Criterion<'a> {
    pub bins: Bins,
    /// The data in each bin.
    pub counts: Vec<f64>,
    pub scales: &'a [Scale],
    pub simulator: Simulator<'a>,
}

impl Criterion<'_> {
    /// How many of the data the simulator would put in each bin. None is 0.
    pub fn expected(&self, shares: &[f64]) -> Result<Vec<f64>> {
        self.expected_from(shares, self.simulator.count)
    }

    /// The same from the first `count` simulations.
    fn expected_from(&self, shares: &[f64], count: usize) -> Result<Vec<f64>> {
        let parameters = Vec::from_iter(self.scales.iter().zip(shares).map(|(s, &x)| s.at(x)));
        let Simulator { dimension, observe, .. } = self.simulator;
        let batch = |batch: usize| {
            let (mut counts, mut row) = (vec![0_u32; self.counts.len()], vec![0.0; dimension]);
            for number in batch * BATCH..count.min((batch + 1) * BATCH) {
                observe(number, &parameters, &mut row);
                if row.iter().any(|x| x.is_nan()) {
                    return None;
                }
                counts[self.bins.find(&row)] += 1;
            }
            Some(counts)
        };
        let batches: Vec<_> = (0..count.div_ceil(BATCH)).into_par_iter().map(batch).collect();
        let mut sums = vec![0.5; self.counts.len()];
        for counts in batches {
            let fault = || Error::not_finite("the simulator's output", f64::NAN, &parameters);
            sums.iter_mut()
                .zip(counts.ok_or_else(fault)?)
                .for_each(|(sum, k)| *sum += f64::from(k));
        }
        let ratio = self.counts.iter().sum::<f64>() / sums.iter().sum::<f64>();
        Ok(sums.iter().map(|sum| sum * ratio).collect())
    }

    /// The likelihood-ratio statistic G, which is about chi-square at the best parameters.
    pub fn misfit(&self, expected: &[f64]) -> f64 {
        self.counts.iter().zip(expected).map(|(seen, due)| 2.0 * seen * ln(seen / due)).sum()
    }

    /// The lowest point found by descents from the best of some scattered points. They end when the
    /// misfit is as small as chance leaves it.
    pub fn search(&self) -> Result<Vec<f64>> {
        let dimension = self.scales.len();
        let count = (self.simulator.count / 10).max(self.simulator.count.min(1000));
        let mut misfit = |shares: &[f64]| Ok(self.misfit(&self.expected_from(shares, count)?));
        // Only a way to scatter points, so it need not be the user's generator.
        let mut scatter = Pcg64::new(1);
        let mut starts = Vec::new();
        for _ in 0..STARTS * dimension {
            let shares: Vec<f64> = (0..dimension).map(|_| scatter.uniform()).collect();
            starts.push((misfit(&shares)?, shares));
        }
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));

        let search = Search::within(&vec![0.0..=1.0; dimension])?.evaluations(300 * dimension);
        let bins = self.counts.len() as f64;
        let by_chance =
            (bins + 3.0 * bins.sqrt()) * (1.0 + self.counts.iter().sum::<f64>() / count as f64);
        let mut best = starts[0].clone();
        for (_, start) in &starts[..DESCENTS] {
            let found = search.descend(start, &mut misfit, TOLERANCE)?;
            best = if found.value < best.0 { (found.value, found.point) } else { best };
            if best.0 < by_chance {
                break;
            }
        }
        Ok(best.1)
    }
}
