//! Independent groups.

use super::outcome::{Limits, Outcome, Rule, Tally};
use super::splits::Splits;
use super::units::Units;
use super::{bootstrap, subsets, sums};
use crate::error::{Error, Result, require, require_finite};
use crate::student;
use sim_apps::Estimator;
use sim_apps::stats::{Confidence, Interval, Moments};

/// The most splits among three or more groups that are counted one by one.
const MOST_SPLITS: f64 = 2e7;

/// Two or more groups of independent values.
#[derive(Clone, Debug)]
pub struct Groups {
    pooled: Vec<f64>,
    splits: Splits,
    units: Units,
    total: i64,
}

impl Groups {
    /// Takes the groups, whose sizes may differ.
    ///
    /// # Errors
    ///
    /// If there are fewer than two, one is empty, or a value is not finite.
    pub fn new(groups: &[&[f64]]) -> Result<Self> {
        require(groups.len() >= 2, "the number of groups", groups.len(), "at least 2")?;
        for (group, number) in groups.iter().zip(1..) {
            require(!group.is_empty(), "the size of every group", 0, "at least 1")?;
            require_finite(group, &format_args!("group {number}"))?;
        }
        let (splits, pooled) = Splits::pool(groups);
        // Values about their median have small sums, which lose no digits when they are squared.
        let median = *pooled.clone().select_nth_unstable_by(pooled.len() / 2, f64::total_cmp).1;
        let units = Units::of(&pooled, median);
        Ok(Self { total: units.values.iter().sum(), pooled, splits, units })
    }

    /// The first mean less the second, where there are two groups.
    pub fn difference(&self) -> Option<f64> {
        let [first, _] = &self.splits.places[..] else { return None };
        Some(self.difference_at(self.units.values[first.clone()].iter().sum()))
    }

    /// Welch's interval for the [`difference`](Self::difference), if both groups have two values or
    /// more and either varies. It takes the means for normal.
    pub fn interval(&self, confidence: Confidence) -> Option<Interval> {
        let (difference, reals) = (self.difference()?, self.units.reals());
        let [(a, df_a), (b, df_b)] = [0, 1].map(|group| {
            let values = &reals[self.splits.places[group].clone()];
            (Moments::of(values).variance() / values.len() as f64, values.len() as f64 - 1.0)
        });
        let degrees = (a + b).powi(2) / (a * a / df_a + b * b / df_b);
        let reach = student(degrees, confidence) * (a + b).sqrt() * self.units.unit;
        (reach > 0.0 && (difference.abs() + reach).is_finite())
            .then_some(Interval { low: difference - reach, high: difference + reach })
    }

    /// The permutation test of the difference of two means, or of the F statistic of more.
    ///
    /// # Errors
    ///
    /// As for [`random_permutation_test`](Self::random_permutation_test), where it is not exact.
    pub fn permutation_test(&self, estimator: &Estimator) -> Result<Outcome> {
        let exact = if let Some(difference) = self.difference() {
            let tally = sums::tally(&self.units.values, Some(self.splits.dealt()), &self.limits());
            tally.map(|tally| self.oriented(tally).exact(difference, self.rule()))
        } else {
            (self.splits.count() <= MOST_SPLITS).then(|| {
                let ((observed, slack), mut tally) = (self.observed_squares(), Tally::default());
                self.splits.each(&mut self.units.values.clone(), &mut |split| {
                    tally.add(self.squares(split), observed, slack, 1.0);
                });
                tally.exact(self.f_statistic()(observed), Rule::UpperTail)
            })
        };
        exact.map_or_else(|| self.random_permutation_test(estimator), Ok)
    }

    /// The same test on random splits, even if all could be counted.
    ///
    /// # Errors
    ///
    /// If the estimator has no number of samples, or is stopped.
    pub fn random_permutation_test(&self, estimator: &Estimator) -> Result<Outcome> {
        let (values, confidence) = (&self.units.values, estimator.level()?);
        let Some(difference) = self.difference() else {
            let ((observed, slack), f) = (self.observed_squares(), self.f_statistic());
            let squares =
                estimator.collect(|draw| self.squares(&self.splits.random(values, draw)))?;
            let tally = Tally::of(&squares, observed, slack);
            let statistics = squares.into_iter().map(&f).collect();
            return Ok(tally.drawn(f(observed), Rule::UpperTail, statistics, confidence));
        };
        let sums = subsets::random_sums(estimator, values, Some(self.splits.dealt()))?;
        let tally = self.oriented(self.limits().tally_of(&sums));
        let of_first = |sum: i64| if self.is_first_dealt() { sum } else { self.total - sum };
        let statistics = sums.into_iter().map(|sum| self.difference_at(of_first(sum))).collect();
        Ok(tally.drawn(difference, self.rule(), statistics, confidence))
    }

    /// The permutation test of any statistic, which is given the groups in their order. It is exact
    /// if there are no more splits than the estimator has samples.
    ///
    /// For a statistic that only grows with a difference, read the one-sided `greater`. Statistics
    /// that agree to about 12 digits count as equal.
    ///
    /// # Errors
    ///
    /// If the statistic is not finite, or the estimator has no number of samples or is stopped.
    pub fn permutation_test_by(
        &self,
        estimator: &Estimator,
        statistic: &(dyn Fn(&[&[f64]]) -> f64 + Sync),
    ) -> Result<Outcome> {
        let of = |split: &[f64]| {
            statistic(&Vec::from_iter(self.splits.places.iter().map(|place| &split[place.clone()])))
        };
        let observed = of(&self.pooled);
        if !observed.is_finite() {
            return Err(Error::not_finite("the statistic of the data", observed, &[]));
        }
        let is_exact = self.splits.count() <= estimator.fixed_samples()? as f64;
        let mut statistics = Vec::new();
        if is_exact {
            self.splits.each(&mut self.pooled.clone(), &mut |split| statistics.push(of(split)));
        } else {
            statistics = estimator.collect(|draw| of(&self.splits.random(&self.pooled, draw)))?;
        }
        if let Some(&fault) = statistics.iter().find(|statistic| !statistic.is_finite()) {
            return Err(Error::not_finite("the statistic of a permutation", fault, &[]));
        }
        // The observed value alone gives no scale when it is 0 on paper.
        let typical = statistics.iter().map(|s| s.abs() / statistics.len() as f64).sum::<f64>();
        let tally = Tally::of(&statistics, observed, 1e-12 * (observed.abs() + typical));
        Ok(match is_exact {
            true => tally.exact(observed, Rule::TwiceTheSmallerTail),
            false => {
                tally.drawn(observed, Rule::TwiceTheSmallerTail, statistics, estimator.level()?)
            }
        })
    }

    /// The bootstrap test of equal means. Each group is moved to mean 0 and resampled by itself.
    /// The statistic is Welch's t, or for more groups Brown and Forsythe's F.
    ///
    /// # Errors
    ///
    /// If a group has one value, no group varies, or the estimator has no number of samples or is
    /// stopped.
    pub fn bootstrap_test(&self, estimator: &Estimator) -> Result<Outcome> {
        let reals = self.units.reals();
        let groups = Vec::from_iter(self.splits.places.iter().map(|place| &reals[place.clone()]));
        bootstrap::test(estimator, &groups, self.units.slack as f64)
    }

    /// The difference of the means if the first of two groups had this sum.
    fn difference_at(&self, sum: i64) -> f64 {
        let [first, second] = [0, 1].map(|group| self.splits.places[group].len());
        let scaled =
            i128::from(sum) * (first + second) as i128 - i128::from(self.total) * first as i128;
        scaled as f64 / (first as f64 * second as f64) * self.units.unit
    }

    fn is_first_dealt(&self) -> bool {
        self.splits.places[0].start == 0
    }

    /// For the sum of the smaller of two groups.
    fn limits(&self) -> Limits {
        let (values, size) = (&self.units.values, self.splits.dealt());
        Limits::new(values[..size].iter().sum(), self.units.slack, self.total, (size, values.len()))
    }

    /// From the smaller group's tally to the first's.
    fn oriented(&self, tally: Tally) -> Tally {
        let mirrored = Tally { less: tally.greater, greater: tally.less, ..tally };
        if self.is_first_dealt() { tally } else { mirrored }
    }

    fn rule(&self) -> Rule {
        let is_symmetric = 2 * self.splits.dealt() == self.pooled.len();
        if is_symmetric { Rule::Absolute } else { Rule::TwiceTheSmallerTail }
    }

    /// The sum over the groups of size times squared mean, with which F rises.
    #[inline]
    fn squares(&self, split: &[i64]) -> f64 {
        let (mut squares, mut rest) = (0.0, self.total);
        for place in self.splits.places.iter().filter(|place| place.end < split.len()) {
            let sum: i64 = split[place.clone()].iter().sum();
            squares += sum as f64 * sum as f64 / place.len() as f64;
            rest -= sum;
        }
        squares + rest as f64 * rest as f64 / (split.len() - self.splits.dealt()) as f64
    }

    /// The data's [`squares`](Self::squares), and how far rounding can move them.
    fn observed_squares(&self) -> (f64, f64) {
        let (squares, slack) = (self.squares(&self.units.values), self.units.slack as f64);
        let groups = self.splits.places.len() as f64;
        (squares, groups * (4.0 * f64::EPSILON * squares + slack * (2.0 * squares.sqrt() + slack)))
    }

    /// F as a function of [`squares`](Self::squares).
    fn f_statistic(&self) -> impl Fn(f64) -> f64 {
        let (count, groups) = (self.pooled.len() as f64, self.splits.places.len() as f64);
        let all: f64 = self.units.reals().iter().map(|x| x * x).sum();
        let of_mean = (self.total as f64).powi(2) / count;
        move |squares| match ((squares - of_mean).max(0.0), (all - squares).max(0.0)) {
            (0.0, _) => 0.0,
            (_, 0.0) => f64::INFINITY,
            (between, within) => between / (groups - 1.0) / (within / (count - groups)),
        }
    }
}
