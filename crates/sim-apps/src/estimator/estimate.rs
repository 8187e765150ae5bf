//! An estimate, its interval, and the reasons to doubt it.

use super::caution::shape_caution;
use super::partial::Plan;
use super::{Caution, Values};
use crate::Result;
use crate::error::require;
use crate::stats::{Confidence, Interval, Moments, berry_esseen, tails::Tails};
use serde::{Deserialize, Serialize};
use std::fmt;

/// The kinds of interval.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum IntervalMethod {
    /// [`Interval::proportion`] for hits and misses, and Student's for other values.
    #[default]
    Auto,
    /// The mean plus or minus `z` standard errors.
    Normal,
    /// The mean plus or minus `t` standard errors.
    Student,
    /// Wilson's score interval, for hits and misses.
    Wilson,
    /// Clopper and Pearson's interval, for hits and misses.
    Exact,
}

/// A mean or a probability, found by simulation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Estimate {
    /// The estimate.
    #[cfg_attr(feature = "serde", serde(with = "sim_rng::stored"))]
    pub value: f64,
    /// Its confidence interval.
    pub interval: Interval,
    /// The level of the interval.
    pub confidence: Confidence,
    /// The kind of interval that was used. It is never `Auto`.
    pub method: IntervalMethod,
    /// The standard error of the estimate.
    #[cfg_attr(feature = "serde", serde(with = "sim_rng::stored"))]
    pub std_error: f64,
    /// The evaluations of the model in the main run.
    pub samples: u64,
    /// The evaluations in the pilot that sized it, if there was one.
    pub pilot_samples: u64,
    /// The number of hits, where the values were hits and misses.
    pub hits: Option<u64>,
    /// The moments of the independent observations, such as antithetic pairs.
    pub moments: Moments,
    /// For a method of variance reduction, how many plain evaluations one of its
    /// own is worth, as measured. `None` if either showed no variance.
    pub gain: Option<f64>,
    /// The Berry-Esseen bound on how far the coverage of a normal interval may
    /// miss its level, from the sample's moments. The true miss is mostly far less.
    #[cfg_attr(feature = "serde", serde(with = "sim_rng::stored"))]
    pub berry_esseen: f64,
    /// The reasons not to trust the interval.
    pub cautions: Vec<Caution>,
    rule: Rule,
    prefixes: Vec<Moments>,
}

/// The estimate part of the way through a run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Checkpoint {
    /// The evaluations so far.
    pub samples: u64,
    /// The estimate from them.
    #[cfg_attr(feature = "serde", serde(with = "sim_rng::stored"))]
    pub value: f64,
    /// Its interval.
    pub interval: Interval,
}

/// How moments become an interval.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Rule {
    values: Values,
    method: IntervalMethod,
    confidence: Confidence,
    cost: u64,
}

/// The hits in a sample of the two `values`.
pub(super) fn hits_among(moments: &Moments, [miss, hit]: [f64; 2]) -> u64 {
    let share = (moments.mean() - miss) / (hit - miss);
    ((share * moments.count() as f64).round() as u64).min(moments.count())
}

impl Rule {
    fn hits(self, moments: &Moments) -> Option<u64> {
        match self.values {
            Values::Two(values) => Some(hits_among(moments, values)),
            _ => None,
        }
    }

    fn method(self, moments: &Moments) -> IntervalMethod {
        match (self.method, self.hits(moments)) {
            (IntervalMethod::Auto, None) => IntervalMethod::Student,
            (IntervalMethod::Auto, Some(hits)) if Interval::needs_exact(hits, moments.count()) => {
                IntervalMethod::Exact
            }
            (IntervalMethod::Auto, Some(_)) => IntervalMethod::Wilson,
            (chosen, _) => chosen,
        }
    }

    fn apply(self, moments: &Moments) -> Checkpoint {
        let (count, confidence) = (moments.count(), self.confidence);
        let hits = self.hits(moments).unwrap_or(0);
        let value = match self.values {
            Values::Two([miss, hit]) => miss + (hit - miss) * hits as f64 / count as f64,
            _ => moments.mean(),
        };
        let interval = match (self.method(moments), self.values) {
            (IntervalMethod::Wilson, Values::Two([miss, hit])) => {
                Interval::wilson(hits, count, confidence).between(miss, hit)
            }
            (IntervalMethod::Exact, Values::Two([miss, hit])) => {
                Interval::clopper_pearson(hits, count, confidence).between(miss, hit)
            }
            // A value not yet seen can be only so likely, and only so far away.
            (_, Values::Between([a, b])) if moments.min() == moments.max() => {
                let unseen = Interval::clopper_pearson(0, count, confidence).high;
                let [low, high] = [a.min(b), a.max(b)].map(|end| value + unseen * (end - value));
                Interval { low, high }
            }
            (IntervalMethod::Normal, _) => Interval::normal(value, moments.std_error(), confidence),
            _ => Interval::student(moments, confidence),
        };
        Checkpoint { samples: count * self.cost, value, interval }
    }
}

impl Estimate {
    /// `prefixes` holds the moments of ever longer beginnings of the run, the whole last.
    pub(super) fn new(plan: &Plan, prefixes: Vec<Moments>, tails: &Tails) -> Result<Self> {
        let moments = prefixes.last().copied().unwrap_or_default();
        moments.check_range()?;
        let values = match plan.values {
            Values::Unknown if moments.is_binary() => Values::Two([0.0, 1.0]),
            values => values,
        };
        let confidence = Confidence::new(plan.confidence)?;
        let rule = Rule { values, method: plan.interval, confidence, cost: plan.cost };
        let (method, hits) = (rule.method(&moments), rule.hits(&moments));
        let is_binomial = matches!(method, IntervalMethod::Wilson | IntervalMethod::Exact);
        require(
            hits.is_some() || !is_binomial,
            "the interval for values other than hits and misses",
            "a proportion's",
            "normal or Student's",
        )?;
        require(is_binomial || moments.count() > 1, "the number of samples", 1, "at least 2")?;

        let Checkpoint { samples, value, interval } = rule.apply(&moments);
        let variance = moments.variance() * plan.cost as f64;
        let mut estimate = Self {
            value,
            interval,
            confidence,
            method,
            std_error: moments.std_error(),
            samples,
            pilot_samples: plan
                .pilot
                .map_or(0, |pilot| pilot.observations.saturating_mul(plan.cost)),
            hits,
            moments,
            gain: plan
                .comparison
                .plain_variance
                .map(|plain| plain / variance)
                .filter(|g| g.is_normal()),
            berry_esseen: coverage_bound(&moments, hits),
            cautions: Vec::new(),
            rule,
            prefixes,
        };
        let is_rigorous = is_binomial && plan.values != Values::Unknown;
        if moments.min() == moments.max() && !is_rigorous {
            estimate.cautions.push(Caution::NoVariation);
        } else if !is_binomial {
            estimate.cautions.extend(shape_caution(&moments, tails));
        }
        if let Some(pilot) = plan.pilot {
            let missed = Caution::WidthMissed { wanted: pilot.width };
            estimate.cautions.extend((!pilot.is_sure).then_some(Caution::PilotUnsure));
            estimate.cautions.extend((interval.width() > pilot.width).then_some(missed));
        }
        let control = plan.comparison.control_mean;
        estimate.cautions.extend(control.map(|observed| Caution::ControlMean { observed }));
        Ok(estimate)
    }

    /// The same with an interval that its moments do not tell, and so without a history.
    pub(super) fn with_interval(self, interval: Interval) -> Self {
        Self { interval, berry_esseen: 1.0, prefixes: Vec::new(), ..self }
    }

    /// The estimate at up to 300 points of the run, spread on a logarithmic scale.
    /// The last is the whole run. Quasi-Monte Carlo has none.
    pub fn convergence(&self) -> impl Iterator<Item = Checkpoint> {
        self.prefixes.iter().map(|moments| self.rule.apply(moments))
    }
}

fn coverage_bound(moments: &Moments, hits: Option<u64>) -> f64 {
    let third_moment = match hits.map(|hits| hits as f64 / moments.count() as f64) {
        Some(p) => (p * p + (1.0 - p) * (1.0 - p)) / (p * (1.0 - p)).sqrt(),
        // The absolute moment does not merge, but Cauchy-Schwarz bounds it by ones that do.
        None => moments.kurtosis_or_bound().sqrt(),
    };
    (2.0 * berry_esseen(1.0, third_moment, moments.count())).min(1.0)
}

/// Shows the value and its interval. A precision applies to all three numbers.
impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)?;
        write!(f, " ({} interval ", self.confidence)?;
        self.interval.low.fmt(f)?;
        f.write_str(" to ")?;
        self.interval.high.fmt(f)?;
        write!(f, ", n = {})", self.samples)
    }
}
