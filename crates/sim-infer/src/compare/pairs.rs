//! Paired values.

use super::outcome::{Basis, Limits, OneSided, Outcome, Rule};
use super::units::Units;
use super::{bootstrap, subsets, sums};
use crate::error::{Result, require, require_finite};
use sim_apps::Estimator;
use sim_apps::stats::{Confidence, Interval, Moments};
use sim_dist::tails;

/// Independent pairs, such as each subject before and after. Only their differences count.
#[derive(Clone, Debug)]
pub struct Pairs {
    differences: Units,
}

impl Pairs {
    /// The pairs `(first[i], second[i])`. To test one sample against a value, repeat that value as
    /// `second`.
    ///
    /// # Errors
    ///
    /// If the lengths differ or are 0, or a value is not finite.
    pub fn new(first: &[f64], second: &[f64]) -> Result<Self> {
        let count = first.len();
        let allowed = format_args!("{count}, as the first has");
        require(second.len() == count, "the length of the second side", second.len(), allowed)?;
        require(count > 0, "the number of pairs", 0, "at least 1")?;
        require_finite(first, &"the first side")?;
        require_finite(second, &"the second side")?;
        let mut differences = Units::of(&[first, second].concat(), first[0]);
        let seconds = differences.values.split_off(count);
        for (value, second) in differences.values.iter_mut().zip(seconds) {
            *value = if (*value - second).abs() <= differences.slack { 0 } else { *value - second };
        }
        Ok(Self { differences })
    }

    /// The mean of the first side less that of the second.
    pub fn difference(&self) -> f64 {
        self.mean_of(self.differences.values.iter().sum())
    }

    /// Student's interval for the [`difference`](Self::difference), if the differences vary.
    pub fn interval(&self, confidence: Confidence) -> Option<Interval> {
        let Interval { low, high } =
            Interval::student(&Moments::of(&self.differences.reals()), confidence);
        let unit = self.differences.unit;
        (low < high && ((high.abs() + low.abs()) * unit).is_finite())
            .then_some(Interval { low: low * unit, high: high * unit })
    }

    /// How many pairs have the first value above the second, and how many below.
    pub fn signs(&self) -> (usize, usize) {
        let count = |sign| self.differences.values.iter().filter(|d| d.signum() == sign).count();
        (count(1), count(-1))
    }

    /// Fisher's test of the mean difference, over all ways to give the differences signs. Pairs
    /// without a difference change nothing, and are not counted among the cases.
    ///
    /// # Errors
    ///
    /// As for [`random_permutation_test`](Self::random_permutation_test), where it is not exact.
    pub fn permutation_test(&self, estimator: &Estimator) -> Result<Outcome> {
        let (sizes, limits) = self.sizes();
        match sums::tally(&sizes, None, &limits) {
            Some(tally) => Ok(tally.exact(self.difference(), Rule::Absolute)),
            None => self.random_permutation_test(estimator),
        }
    }

    /// The same test on random signs, even if all could be counted.
    ///
    /// # Errors
    ///
    /// If the estimator has no number of samples, or is stopped.
    pub fn random_permutation_test(&self, estimator: &Estimator) -> Result<Outcome> {
        let (mut sizes, limits) = self.sizes();
        sizes.resize(sizes.len().max(1), 0);
        let (sums, total) =
            (subsets::random_sums(estimator, &sizes, None)?, sizes.iter().sum::<i64>());
        let tally = limits.tally_of(&sums);
        let statistics = sums.into_iter().map(|sum| self.mean_of(2 * sum - total)).collect();
        Ok(tally.drawn(self.difference(), Rule::Absolute, statistics, estimator.level()?))
    }

    /// The sign test, which is always exact. Its statistic is the number of positive differences,
    /// and pairs without a difference are left out.
    pub fn sign_test(&self) -> Outcome {
        let (above, below) = self.signs();
        let tails = tails::binomial((above + below) as u64, 0.5, above as u64);
        let p_value = tails.two_sided();
        Outcome {
            statistic: above as f64,
            p_value,
            one_sided: Some(OneSided {
                less: tails.lower,
                greater: tails.upper,
                absolute: p_value,
            }),
            basis: Basis::Exact { cases: ((above + below) as f64).exp2() },
        }
    }

    /// The bootstrap test of Student's t, on the differences moved to mean 0.
    ///
    /// # Errors
    ///
    /// If the differences do not vary, or the estimator has no number of samples or is stopped.
    pub fn bootstrap_test(&self, estimator: &Estimator) -> Result<Outcome> {
        bootstrap::test(estimator, &[&self.differences.reals()], self.differences.slack as f64)
    }

    fn mean_of(&self, sum: i64) -> f64 {
        sum as f64 / self.differences.values.len() as f64 * self.differences.unit
    }

    /// The sizes of the differences that are not 0, and the limits for a sum of the positive ones.
    fn sizes(&self) -> (Vec<i64>, Limits) {
        let Units { values, slack, .. } = &self.differences;
        let sizes: Vec<i64> = values.iter().filter(|&&d| d != 0).map(|d| d.abs()).collect();
        let positive = values.iter().filter(|&&d| d > 0).sum();
        let limits = Limits::new(positive, *slack, sizes.iter().sum(), (1, 2));
        (sizes, limits)
    }
}
