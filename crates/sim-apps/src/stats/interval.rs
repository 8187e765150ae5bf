//! Confidence intervals for a mean and for a proportion.

use super::{Confidence, Moments, binomial};
use crate::error::{Error, Result, require_positive};
use sim_dist::least_double;

/// The numbers from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Interval {
    /// The lower end.
    #[cfg_attr(feature = "serde", serde(with = "sim_rng::stored"))]
    pub low: f64,
    /// The upper end.
    #[cfg_attr(feature = "serde", serde(with = "sim_rng::stored"))]
    pub high: f64,
}

impl Interval {
    /// The interval for a mean with the standard error `std_error`, by the central limit theorem.
    pub fn normal(mean: f64, std_error: f64, confidence: Confidence) -> Self {
        Self::around(mean, confidence.z() * std_error)
    }

    /// Student's interval for a mean. Its ends are NaN with fewer than two values.
    pub fn student(moments: &Moments, confidence: Confidence) -> Self {
        let t = confidence.t(moments.count().saturating_sub(1));
        Self::around(moments.mean(), t * moments.std_error())
    }

    /// Wilson's score interval for a proportion.
    ///
    /// # Panics
    ///
    /// If `hits > trials`.
    pub fn wilson(hits: u64, trials: u64, confidence: Confidence) -> Self {
        Self::score(hits, trials, confidence.z(), 0.0)
    }

    /// Clopper and Pearson's exact interval for a proportion, which never covers
    /// less often than it says.
    ///
    /// Once there are ten million hits and as many misses, this is the score
    /// interval with a continuity correction: the two then differ by less than
    /// a thousandth of their width.
    ///
    /// # Panics
    ///
    /// If `hits > trials`.
    pub fn clopper_pearson(hits: u64, trials: u64, confidence: Confidence) -> Self {
        let corrected = Self::score(hits, trials, confidence.z(), 0.5);
        let misses = trials - hits;
        if trials == 0 || hits.min(misses) >= 10_000_000 {
            return corrected;
        }
        if misses < hits {
            return Self::clopper_pearson(misses, trials, confidence).between(1.0, 0.0);
        }
        let (share, tail) = (hits as f64 / trials as f64, confidence.tail());
        let at_least = |p| binomial::probability(trials, p, |k| k >= hits);
        let at_most = |p| binomial::probability(trials, p, |k| k <= hits);
        Self {
            low: if hits == 0 { 0.0 } else { least_double(0.0, share, &|p| at_least(p) >= tail) },
            high: least_double(share, 1.0, &|p| at_most(p) <= tail),
        }
    }

    /// The interval for a proportion that suits the counts: Wilson's, or the exact
    /// one with fewer than 20 hits or misses, where Wilson's covers too seldom.
    ///
    /// # Panics
    ///
    /// If `hits > trials`.
    pub fn proportion(hits: u64, trials: u64, confidence: Confidence) -> Self {
        if Self::needs_exact(hits, trials) {
            Self::clopper_pearson(hits, trials, confidence)
        } else {
            Self::wilson(hits, trials, confidence)
        }
    }

    pub(crate) fn needs_exact(hits: u64, trials: u64) -> bool {
        hits.min(trials.saturating_sub(hits)) < 20
    }

    fn score(hits: u64, trials: u64, z: f64, correction: f64) -> Self {
        assert!(hits <= trials, "{hits} hits in {trials} trials");
        let (k, n) = (hits as f64, trials as f64);
        let end = |k: f64, z: f64| {
            (k + z * z / 2.0 + z * (k * (n - k) / n + z * z / 4.0).sqrt()) / (n + z * z)
        };
        Self {
            low: if hits == 0 { 0.0 } else { end(k - correction, -z) },
            high: if hits == trials { 1.0 } else { end(k + correction, z) },
        }
    }

    pub(crate) fn around(centre: f64, half_width: f64) -> Self {
        Self { low: centre - half_width, high: centre + half_width }
    }

    /// The interval about `centre`, widened for values that a sample may have missed. `unseen`
    /// says how far one of them would move the estimate, down and up.
    ///
    /// Values that occur `-ln(tail)` times on average, 3.7 at the default level, are absent just
    /// as often as one end of the interval may miss.
    pub(crate) fn allowing_for(
        self,
        centre: f64,
        unseen: [f64; 2],
        confidence: Confidence,
    ) -> Self {
        let [down, up] = unseen.map(|step| -step * confidence.tail().ln());
        Self {
            low: centre - (centre - self.low).hypot(down),
            high: centre + (self.high - centre).hypot(up),
        }
    }

    /// The part of the interval from `low` to `high`, or the nearer of those.
    pub(crate) fn within(self, low: f64, high: f64) -> Self {
        Self { low: self.low.clamp(low, high), high: self.high.clamp(low, high) }
    }

    /// The image of the interval under the linear map that takes 0 to `zero` and 1 to `one`.
    pub(crate) fn between(self, zero: f64, one: f64) -> Self {
        let [a, b] = [self.low, self.high].map(|p| zero + (one - zero) * p);
        Self { low: a.min(b), high: a.max(b) }
    }

    /// The full width.
    pub fn width(self) -> f64 {
        self.high - self.low
    }

    /// Whether `value` lies in the interval, ends included.
    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }
}

/// The samples that give a normal interval of the full width `width`, when their
/// standard deviation is `sigma`: `(2 z sigma / width)²`, rounded up.
///
/// ```
/// use sim_apps::stats::{Confidence, sample_size};
///
/// assert_eq!(sample_size(0.5, 0.01, Confidence::default()), Ok(38_415));
/// ```
///
/// # Errors
///
/// If `sigma` or `width` is out of range, or the samples would be too many to count.
pub fn sample_size(sigma: f64, width: f64, confidence: Confidence) -> Result<u64> {
    require_positive("sigma", sigma)?;
    require_positive("the width", width)?;
    let needed = (2.0 * confidence.z() * sigma / width).powi(2).ceil().max(1.0);
    if needed >= u64::MAX as f64 {
        return Err(Error::TooManySamples { width, needed, limit: u64::MAX });
    }
    Ok(needed as u64)
}

/// The Berry-Esseen bound on the distance between the distribution function of
/// a standardised mean of `samples` values and the normal one.
///
/// `third_moment` is the central moment E|X - μ|³, not E|X|³: a shift changes
/// nothing. A two-sided interval may miss its level by twice the bound. The
/// constant, 0.4748, is Shevtsova's (2011).
pub fn berry_esseen(sigma: f64, third_moment: f64, samples: u64) -> f64 {
    (0.4748 * third_moment / sigma.powi(3) / (samples as f64).sqrt()).min(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_close(found: Interval, low: f64, high: f64, tolerance: f64) {
        let error = (found.low - low).abs().max((found.high - high).abs());
        assert!(error <= tolerance * (high - low), "{found:?} for {low}..{high}");
    }

    #[test]
    fn proportions_agree_with_scipy() {
        let level = Confidence::default();
        for (hits, trials, low, high) in [
            (0, 20, 0.0, 0.16112515805281935),
            (7, 20, 0.1811918241010821, 0.5671457233147637),
            (20, 20, 0.8388748419471808, 1.0),
            (7854, 10000, 0.7772446798874185, 0.7933361338425994),
        ] {
            assert_close(Interval::wilson(hits, trials, level), low, high, 1e-12);
        }
        for (hits, trials, low, high) in [
            (1, 10, 0.0025285785444617848, 0.4450161170281953),
            (7, 20, 0.15390920478454118, 0.5921885345328282),
            (20, 20, 0.8315665290169146, 1.0),
            (7_854, 10_000, 0.7772209399203026, 0.7934125191663539),
            (3, 1_000_000_000, 6.186721233228957e-10, 8.767273088677563e-09),
            (10_000_000, 1_000_000_000, 0.009993834035566898, 0.010006168801159336),
        ] {
            let tolerance = if hits < 10_000_000 { 1e-8 } else { 1e-3 };
            assert_close(Interval::clopper_pearson(hits, trials, level), low, high, tolerance);
        }
    }

    #[test]
    fn zero_hits_have_the_closed_form_at_any_level() {
        for level in [0.5, 0.95, 1.0 - 1e-12] {
            let level = Confidence::new(level).unwrap();
            for trials in [1, 30, 1 << 50] {
                let high = -(level.tail().ln() / trials as f64).exp_m1();
                assert_close(Interval::clopper_pearson(0, trials, level), 0.0, high, 1e-9);
            }
        }
    }

    #[test]
    fn the_default_for_proportions_covers_at_every_rate() {
        for trials in [5, 40, 300] {
            let intervals: Vec<_> = (0..=trials)
                .map(|k| Interval::proportion(k, trials, Confidence::default()))
                .collect();
            for p in (1..2000).map(|i| f64::from(i) / 2000.0) {
                let coverage =
                    binomial::probability(trials, p, |k| intervals[k as usize].contains(p));
                assert!(coverage > 0.935, "{coverage} at n = {trials}, p = {p}");
            }
        }
    }

    #[test]
    fn student_agrees_with_scipy() {
        let moments = Moments::of(&[4.1, 5.2, 3.9, 4.8, 5.0]);
        assert_close(
            Interval::student(&moments, Confidence::default()),
            3.8921426115088633,
            5.3078573884911355,
            1e-10,
        );
    }
}
