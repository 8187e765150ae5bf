//! Intervals from one long run.

use sim_apps::stats::{Confidence, Interval, Moments};

/// The average of a long run whose values depend on one another, with an interval by batch means.
///
/// Cut the run into about [`BATCHES`](Self::BATCHES) stretches, after a warm-up, and
/// [`push`](Self::push) each. The interval holds if a stretch is far longer than the model's
/// memory.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BatchMeans {
    /// The total and the weight of each batch.
    batches: Vec<(f64, f64)>,
}

impl BatchMeans {
    /// Few and long batches are the most nearly independent, and with 32 the interval is only 4%
    /// wider than a known variance would make it.
    pub const BATCHES: u64 = 32;

    /// An average without batches.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a batch: the sum of its waits and their number, say, or an area and its time.
    pub fn push(&mut self, total: f64, weight: f64) {
        self.batches.push((total, weight));
    }

    /// The sum of the totals over that of the weights.
    pub fn mean(&self) -> f64 {
        self.batches.iter().map(|batch| batch.0).sum::<f64>() / self.weight()
    }

    /// The standard error of the mean, or NaN with fewer than two batches.
    pub fn std_error(&self) -> f64 {
        self.residuals().std_error()
    }

    /// Student's interval, widened on the side to which the batches are skewed. Its ends are NaN
    /// with fewer than two batches.
    ///
    /// A run that lacks its share of long queues has both too low a mean and too small a spread,
    /// so the symmetric interval misses too often. The widening is the Cornish-Fisher term of the
    /// t statistic and half as much again, because such a run understates its skewness too.
    pub fn interval(&self, confidence: Confidence) -> Interval {
        let residuals = self.residuals();
        let (mean, error, count) = (self.mean(), residuals.std_error(), residuals.count());
        let t = confidence.t(count.saturating_sub(1));
        let shift = residuals.skewness() / (count as f64).sqrt() * (2.0 * t * t + 1.0) / 4.0;
        // Without variation the skewness is NaN, which `min` and `max` pass over.
        Interval {
            low: mean - (t - shift.min(0.0)) * error,
            high: mean + (t + shift.max(0.0)) * error,
        }
    }

    /// Whether every batch has a total other than 0. Where some have none, what is averaged is too
    /// rare for the length of a batch, and the interval may be too narrow.
    pub fn is_seen_throughout(&self) -> bool {
        self.batches.iter().all(|batch| batch.0 != 0.0)
    }

    fn weight(&self) -> f64 {
        self.batches.iter().map(|batch| batch.1).sum()
    }

    /// What each batch adds to the error of the ratio, to first order.
    fn residuals(&self) -> Moments {
        let (mean, usual_weight) = (self.mean(), self.weight() / self.batches.len() as f64);
        let residual = |&(total, weight): &(f64, f64)| (total - mean * weight) / usual_weight;
        Moments::of(&self.batches.iter().map(residual).collect::<Vec<_>>())
    }
}
