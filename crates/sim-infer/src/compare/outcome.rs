//! A test's result, from the cases that were counted.

use sim_apps::stats::{Confidence, Interval};
use sim_dist::PValue;

/// The result of a test.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The statistic of the data.
    pub statistic: f64,
    /// The two-sided p-value, which is never 0.
    ///
    /// In a permutation test it is twice the smaller one-sided p-value, as in SciPy. A bootstrap
    /// test counts the statistics at least as far from 0. For three or more groups there is only
    /// the upper tail of F.
    pub p_value: PValue,
    /// The one-sided p-values, where the statistic has a direction.
    pub one_sided: Option<OneSided>,
    /// Whether all cases were counted, or some drawn.
    pub basis: Basis,
}

/// The chances of a statistic like that of the data. Each includes a tie with it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OneSided {
    /// Of one as small or smaller.
    pub less: PValue,
    /// Of one as large or larger.
    pub greater: PValue,
    /// Of one at least as far from 0. R's `coin` gives this as the two-sided p-value.
    pub absolute: PValue,
}

/// What a p-value rests on.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Basis {
    /// Every case was counted.
    #[non_exhaustive]
    Exact {
        /// How many there are, rounded past 2^53 and infinite past the range of a double.
        cases: f64,
    },
    /// Cases were drawn at random. The data count as one more, which keeps the test's level.
    #[non_exhaustive]
    MonteCarlo {
        /// The statistic of each, in the order drawn.
        statistics: Vec<f64>,
        /// Where the p-value of endless draws lies, at the estimator's confidence.
        p_interval: Interval,
    },
}

impl Outcome {
    /// Whether every case was counted.
    pub fn is_exact(&self) -> bool {
        matches!(self.basis, Basis::Exact { .. })
    }
}

/// Which cases count against the null hypothesis.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rule {
    TwiceTheSmallerTail,
    /// Where the statistic is symmetric this equals the rule above, with less Monte Carlo error.
    Absolute,
    UpperTail,
}

/// The cases, and those among them that are as extreme as the data.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub all: f64,
    pub less: f64,
    pub greater: f64,
    pub absolute: f64,
}

impl Tally {
    /// Counts `weight` cases. One within `slack` of `observed` is a tie.
    #[inline]
    pub fn add(&mut self, statistic: f64, observed: f64, slack: f64, weight: f64) {
        let weight_if = |holds: bool| if holds { weight } else { 0.0 };
        self.all += weight;
        self.less += weight_if(statistic <= observed + slack);
        self.greater += weight_if(statistic >= observed - slack);
        self.absolute += weight_if(statistic.abs() >= observed.abs() - slack);
    }

    pub fn of(statistics: &[f64], observed: f64, slack: f64) -> Self {
        let mut tally = Self::default();
        statistics.iter().for_each(|&statistic| tally.add(statistic, observed, slack, 1.0));
        tally
    }

    pub fn exact(self, statistic: f64, rule: Rule) -> Outcome {
        self.outcome(statistic, rule, 0.0, Basis::Exact { cases: self.all })
    }

    pub fn drawn(
        self,
        statistic: f64,
        rule: Rule,
        statistics: Vec<f64>,
        confidence: Confidence,
    ) -> Outcome {
        let (hits, sides) = self.hits(rule);
        let Interval { low, high } =
            Interval::clopper_pearson(hits as u64, self.all as u64, confidence);
        let p_interval = Interval { low: (sides * low).min(1.0), high: (sides * high).min(1.0) };
        self.outcome(statistic, rule, 1.0, Basis::MonteCarlo { statistics, p_interval })
    }

    /// The cases that count, and the factor on their share.
    fn hits(self, rule: Rule) -> (f64, f64) {
        match rule {
            Rule::TwiceTheSmallerTail => (self.less.min(self.greater), 2.0),
            Rule::Absolute => (self.absolute, 1.0),
            Rule::UpperTail => (self.greater, 1.0),
        }
    }

    fn outcome(self, statistic: f64, rule: Rule, added: f64, basis: Basis) -> Outcome {
        let share = |count: f64| (count + added) / (self.all + added);
        let [less, greater, absolute] =
            [self.less, self.greater, self.absolute].map(|count| PValue::new(share(count)));
        let (hits, sides) = self.hits(rule);
        Outcome {
            statistic,
            p_value: PValue::new(sides * share(hits)),
            one_sided: (rule != Rule::UpperTail).then_some(OneSided { less, greater, absolute }),
            basis,
        }
    }
}

/// The sums that are as extreme as that of the data: at most `less`, at least `greater`, and
/// outside of `inner`.
pub(super) struct Limits {
    pub less: i64,
    pub greater: i64,
    /// The ends count as outside.
    pub inner: (i64, i64),
}

impl Limits {
    /// For a sum whose mean under the null hypothesis is `total * share.0 / share.1`.
    pub fn new(observed: i64, slack: i64, total: i64, share: (usize, usize)) -> Self {
        let (twice, whole) = (2 * i128::from(total) * share.0 as i128, share.1 as i128);
        let mirrored = |rounding: i128| (twice + rounding).div_euclid(whole) as i64 - observed;
        let (low, high) = (observed.min(mirrored(0)), observed.max(mirrored(whole - 1)));
        Self {
            less: observed + slack,
            greater: observed - slack,
            inner: (low + slack, high - slack),
        }
    }

    /// `at_most` counts the cases whose sum is at most a limit, and `at_least` the reverse.
    pub fn tally(&self, at_most: &dyn Fn(i64) -> f64, at_least: &dyn Fn(i64) -> f64) -> Tally {
        let (less, (low, high)) = (at_most(self.less), self.inner);
        Tally {
            all: less + at_least(self.less + 1),
            less,
            greater: at_least(self.greater),
            absolute: at_most(low) + at_least(high.max(low + 1)),
        }
    }

    pub fn tally_of(&self, sums: &[i64]) -> Tally {
        self.tally(&|limit| sums.iter().filter(|&&sum| sum <= limit).count() as f64, &|limit| {
            sums.iter().filter(|&&sum| sum >= limit).count() as f64
        })
    }
}
