//! One type for any law on the real line.

use statrs::distribution::{ContinuousCDF, DiscreteCDF};
use std::fmt;
use std::sync::Arc;

type Function<T> = Arc<dyn Fn(f64) -> T + Send + Sync>;

/// A continuous law, or one on the integers, with all its parameters.
///
/// It parses from text, which [`families`](super::families) lists:
///
/// ```
/// let law: sim_tests::fit::Distribution = "gamma:shape=2,rate=3".parse()?;
/// assert!((law.cdf(law.quantile(0.9)) - 0.9).abs() < 1e-12);
/// assert_eq!(law.mean(), Some(2.0 / 3.0));
/// # Ok::<(), sim_rng::spec::SpecError>(())
/// ```
#[derive(Clone)]
pub struct Distribution {
    pub(super) name: String,
    pub(super) discrete: bool,
    /// The least and the greatest possible value.
    pub(super) support: (f64, f64),
    /// The chances of at most `x` and of more, for an `x` within the support.
    pub(super) split: Function<(f64, f64)>,
    /// The quantile function, where it has a closed form.
    pub(super) inverse: Option<Function<f64>>,
    pub(super) mean: Option<f64>,
    pub(super) variance: Option<f64>,
}

impl Distribution {
    /// Any continuous distribution of statrs, under that name.
    pub fn continuous<D>(name: impl Into<String>, law: D) -> Self
    where
        D: ContinuousCDF<f64, f64> + Send + Sync + 'static,
    {
        let unnamed = Self::new((law.min(), law.max()), move |x| (law.cdf(x), law.sf(x)));
        Self { name: name.into(), ..unnamed }
    }

    /// Any distribution of statrs on the counting numbers, under that name.
    pub fn discrete<D>(name: impl Into<String>, law: D) -> Self
    where
        D: DiscreteCDF<u64, f64> + Send + Sync + 'static,
    {
        let support = (law.min() as f64, law.max() as f64);
        let unnamed = Self::new(support, move |x| (law.cdf(x as u64), law.sf(x as u64)));
        Self { name: name.into(), discrete: true, ..unnamed }
    }

    pub(super) fn new(
        support: (f64, f64),
        split: impl Fn(f64) -> (f64, f64) + Send + Sync + 'static,
    ) -> Self {
        let (name, discrete, inverse, mean, variance) = Default::default();
        Self { name, discrete, support, split: Arc::new(split), inverse, mean, variance }
    }

    /// Whether all its values are integers.
    pub fn is_discrete(&self) -> bool {
        self.discrete
    }

    /// The mean, where the law was parsed from text and has one.
    pub fn mean(&self) -> Option<f64> {
        self.mean
    }

    /// The variance, where the law was parsed from text and has one.
    pub fn variance(&self) -> Option<f64> {
        self.variance
    }

    /// The chance of a value of at most `x`.
    pub fn cdf(&self, x: f64) -> f64 {
        self.split_at(x).0
    }

    /// The chances of at most `x` and of more, each with all its digits.
    pub(super) fn split_at(&self, x: f64) -> (f64, f64) {
        let x = if self.discrete { x.floor() } else { x };
        if x >= self.support.1 {
            (1.0, 0.0)
        } else if x < self.support.0 || (x == self.support.0 && !self.discrete) || x.is_nan() {
            (0.0, 1.0)
        } else {
            (self.split)(x)
        }
    }

    /// The least `x` whose [`cdf`](Self::cdf) is at least `u`. The ends of the unit interval,
    /// and anything past them, give the ends of the law's range.
    pub fn quantile(&self, u: f64) -> f64 {
        if !(u > 0.0 && u < 1.0) {
            return if u >= 1.0 { self.support.1 } else { self.support.0 };
        }
        if let Some(inverse) = &self.inverse {
            return inverse(u).clamp(self.support.0, self.support.1);
        }
        let excess = |x: f64| match self.split_at(x) {
            (below, _) if u <= 0.5 => below - u,
            (_, above) => 1.0 - u - above,
        };
        let (low, high) = self.bracket(&excess);
        if self.discrete { bisect_integers(low, high, excess) } else { solve(low, high, excess) }
    }

    /// Points on either side of the root, by steps that double outwards from the mean.
    fn bracket(&self, excess: &impl Fn(f64) -> f64) -> (f64, f64) {
        let least = (self.support.0 - if self.discrete { 1.0 } else { 0.0 }).max(f64::MIN);
        let greatest = self.support.1.min(f64::MAX);
        let mut near = self.mean.unwrap_or(0.0).clamp(least, greatest);
        let mut step = self.variance.map(f64::sqrt).filter(|sd| sd.is_normal()).unwrap_or(1.0);
        let rising = excess(near) < 0.0;
        loop {
            let far = if rising { near + step } else { near - step }.clamp(least, greatest);
            if (excess(far) < 0.0) != rising || far == if rising { greatest } else { least } {
                return (near.min(far), near.max(far));
            }
            (near, step) = (far, step * 2.0);
        }
    }
}

fn bisect_integers(low: f64, high: f64, excess: impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut high) = (low.floor(), high.floor());
    loop {
        let middle = (low / 2.0 + high / 2.0).floor();
        if middle <= low || middle >= high {
            return high;
        }
        *if excess(middle) < 0.0 { &mut low } else { &mut high } = middle;
    }
}

/// The Illinois method. Where that stalls, as it does in a steep tail, the range of `f64`
/// between the two ends is halved instead, which ends within 64 steps.
fn solve(mut low: f64, mut high: f64, excess: impl Fn(f64) -> f64) -> f64 {
    const SECANT_STEPS: u32 = 24;
    let ordered = |bits: i64| bits ^ ((bits >> 63) & i64::MAX);
    let (mut at_low, mut at_high, mut last_was_low) = (excess(low), excess(high), None);
    for step in 0..SECANT_STEPS + 64 {
        let mut x = low + (high - low) * (at_low / (at_low - at_high));
        if step >= SECANT_STEPS || !(x > low && x < high) {
            let middle = ordered(low.to_bits() as i64).midpoint(ordered(high.to_bits() as i64));
            x = f64::from_bits(ordered(middle) as u64);
        }
        let at_x = excess(x);
        if at_x == 0.0 || high - low <= 1e-14 * x.abs() {
            return x;
        }
        let damping = if last_was_low == Some(at_x < 0.0) { 0.5 } else { 1.0 };
        last_was_low = Some(at_x < 0.0);
        if at_x < 0.0 {
            (low, at_low, at_high) = (x, at_x, at_high * damping);
        } else {
            (high, at_high, at_low) = (x, at_x, at_low * damping);
        }
    }
    high
}

impl fmt::Display for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

impl fmt::Debug for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Distribution").field(&self.name).finish()
    }
}
