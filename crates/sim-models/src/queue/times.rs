//! The distribution of a time.

use super::survival::Survival;
use crate::error::{Result, require, require_positive};
use sim_dist::elementary::{exp, exp_m1};
use sim_dist::{Distribution, Sampler};
use std::fmt;
use std::sync::Arc;

/// Independent times between arrivals, or of service: from a distribution, or all the same.
#[derive(Clone)]
pub struct Times {
    distribution: Option<Distribution>,
    pub(super) sampler: Sampler,
    pub(super) survival: Arc<Survival>,
    mean: f64,
    variance: f64,
    /// `a` in a tail like `x^-a`. The moments from order `a` on are infinite.
    pub(super) tail_index: f64,
}

impl Times {
    /// Times with this distribution.
    ///
    /// # Errors
    ///
    /// If it can be negative or is always 0, or its scale is beyond 10^-100 to 10^100.
    pub fn new(distribution: &Distribution) -> Result<Self> {
        let (least, greatest) = distribution.support();
        require(least >= 0.0, "the least possible time", least, "0 or more")?;
        if least == greatest {
            return Self::constant(least);
        }
        let survival = Survival::of(distribution);
        let tail_index = tail_index(distribution);
        let least = survival.least;
        let mean = distribution.mean().unwrap_or_else(|| match tail_index {
            ..=1.0 => f64::INFINITY,
            _ => least + survival.integral(|_| 1.0),
        });
        require_scale(if mean.is_finite() { mean } else { distribution.quantile(0.5) })?;
        let variance = distribution.variance().unwrap_or_else(|| match tail_index {
            ..=2.0 => f64::INFINITY,
            _ => (survival.integral(|x| 2.0 * (x - least)) - (mean - least).powi(2)).max(0.0),
        });
        Ok(Self {
            distribution: Some(distribution.clone()),
            sampler: Sampler::fast(distribution),
            survival: Arc::new(survival),
            mean,
            variance,
            tail_index,
        })
    }

    /// Times that are all `time`.
    ///
    /// # Errors
    ///
    /// Unless it is from 10^-100 to 10^100.
    pub fn constant(time: f64) -> Result<Self> {
        require_positive("a constant time", time)?;
        require_scale(time)?;
        Ok(Self {
            distribution: None,
            sampler: Sampler::empirical(&[time]).expect("the time is finite"),
            survival: Arc::new(Survival::of_constant(time)),
            mean: time,
            variance: 0.0,
            tail_index: f64::INFINITY,
        })
    }

    /// The mean, which may be infinite.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// The variance, which may be infinite.
    pub fn variance(&self) -> f64 {
        self.variance
    }

    /// The letter of Kendall's notation: `M` if exponential, `D` if constant, and otherwise `G`.
    pub fn kendall(&self) -> char {
        let Some(distribution) = &self.distribution else { return 'D' };
        let is_related = distribution.family().is_some_and(|family| {
            ["exponential", "gamma", "weibull", "chi-square"].contains(&family.name)
        });
        if is_related && (self.variance.sqrt() / self.mean - 1.0).abs() < 1e-12 { 'M' } else { 'G' }
    }

    pub(super) fn support(&self) -> (f64, f64) {
        self.distribution.as_ref().map_or((self.mean, self.mean), Distribution::support)
    }

    /// Whether the mean and the variance are good for an exact answer.
    pub(super) fn has_precise_moments(&self) -> bool {
        let has_family = self.distribution.as_ref().is_none_or(|d| d.family().is_some());
        // Near an index of 1 or 2, the quadrature ends before a moment has converged.
        let converges = |order: f64| self.tail_index <= order || self.tail_index > order + 0.1;
        has_family || self.survival.is_precise && converges(1.0) && converges(2.0)
    }

    /// A number of which every time is a whole multiple, if there is one.
    pub(super) fn span(&self) -> Option<f64> {
        self.distribution.as_ref().map_or(Some(self.mean), |d| d.is_discrete().then_some(1.0))
    }

    /// `1 - E exp(-s X)`: the chance that an exponential time of rate `s` is the shorter.
    pub(super) fn outlasts(&self, s: f64) -> f64 {
        -exp_m1(-s * self.survival.least) + self.survival.integral(|x| s * exp(-s * x))
    }
}

/// Keeps squares of times within a double.
fn require_scale(time: f64) -> Result<()> {
    let is_allowed = (1e-100..=1e100).contains(&time);
    require(is_allowed, "a typical time", time, "from 10^-100 to 10^100")
}

/// The slope of the survival function on logarithmic scales, so far out that only a power has one.
fn tail_index(distribution: &Distribution) -> f64 {
    let [near, far] = [1e150, 1e300].map(|x| distribution.tails(x).upper.ln());
    let slope = (near - far) / 1e150_f64.ln();
    // Rounded, so that a shape of exactly 2 is on the right side of 2.
    if slope > 0.0 && slope < 1e3 { (slope * 1e9).round() / 1e9 } else { f64::INFINITY }
}

impl fmt::Display for Times {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.distribution {
            Some(distribution) => distribution.fmt(f),
            None => write!(f, "constant:value={}", self.mean),
        }
    }
}

impl fmt::Debug for Times {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Times").field(&self.to_string()).finish()
    }
}
