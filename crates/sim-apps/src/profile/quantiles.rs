//! Quantiles with distribution-free intervals.

use super::sketch::CAPACITY;
use super::window::{Tally, Window};
use super::{Batch, Figure, blocks, pilot};
use crate::error::require;
use crate::estimator::{Forest, Phase, Words};
use crate::quadrature::Integrand;
use crate::stats::{Confidence, Interval, Moments};
use crate::{Caution, Draw, Error, Estimator, Result, Shard};
use serde::{Deserialize, Serialize};

const MAX_LEVELS: usize = 100;
/// The most trials of a binomial distribution.
const MAX_SAMPLES: u64 = 1_000_000_000_000;

/// The least value that the outcome stays at or below with a given probability.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Quantile {
    /// That probability.
    pub level: f64,
    /// The sample's quantile.
    pub value: f64,
    /// Two order statistics, which cover at least at their level for any distribution. An end
    /// that no sample is extreme enough for is infinite.
    pub interval: Interval,
    /// The mean of the tail beyond the quantile, or expected shortfall: of the lowest `level` of
    /// the outcomes for a level below 1/2, and else of the highest `1 - level`. Its interval
    /// needs a finite variance.
    pub tail_mean: Figure,
    /// The number of samples.
    pub samples: u64,
    /// The reasons not to trust the intervals.
    pub cautions: Vec<Caution>,
}

/// What a [`Shard`] found of quantiles. It serialises to at most 0.9 MB for each.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PartialQuantiles {
    samples: u64,
    confidence: f64,
    /// The level and the ends of each window.
    windows: Words,
    /// For each, the values in it and the moments of those beyond.
    found: Vec<(Tally, Forest)>,
}

impl Estimator {
    /// The quantiles of `integrand` at `levels`, from the [`samples`](Self::samples) that its
    /// sample mean takes.
    ///
    /// A pilot finds a window about each quantile, and the values in it are kept in 16,384 bins.
    /// Once a bin holds several values, an interval ends at the outer one of them.
    ///
    /// # Errors
    ///
    /// If the number of samples is not set or is above 10^12, there are over 100 levels or one is
    /// not between 0 and 1, or a value is not finite.
    pub fn quantiles(&self, integrand: &dyn Integrand, levels: &[f64]) -> Result<Vec<Quantile>> {
        PartialQuantiles::merge([self.whole().quantiles(integrand, levels)?])
    }
}

#[derive(Default)]
struct Worker {
    batch: Batch,
    beyond: Vec<f64>,
    tallies: Vec<Tally>,
}

impl Shard<'_> {
    /// This shard's part of [`Estimator::quantiles`].
    ///
    /// # Errors
    ///
    /// As for [`Estimator::quantiles`].
    pub fn quantiles(self, integrand: &dyn Integrand, levels: &[f64]) -> Result<PartialQuantiles> {
        let (samples, confidence) = (self.estimator.fixed_samples()?, self.estimator.level()?);
        check(samples, levels)?;
        let mut session = self.session()?;
        let size =
            if samples <= CAPACITY as u64 { 0 } else { (samples / 16).clamp(1 << 12, 1 << 20) };
        let mut sorted = pilot(&mut session, integrand, size)?;
        sorted.sort_unstable_by(f64::total_cmp);
        let window = |&level: &f64| Window::new(level, &sorted, samples, confidence);
        let windows: Vec<_> = levels.iter().map(window).collect();

        let work = |draw: &mut Draw, count, Worker { batch, beyond, tallies }: &mut Worker| {
            let mut moments = vec![Moments::new(); windows.len()];
            tallies.resize_with(windows.len(), Tally::default);
            for count in blocks(count) {
                batch.fill(integrand, draw, count)?;
                for ((window, tally), moments) in
                    windows.iter().zip(&mut *tallies).zip(&mut moments)
                {
                    moments.merge(&window.observe(&batch.values, tally, beyond));
                }
            }
            Ok(moments)
        };
        let mut found = vec![(Tally::default(), Forest::default()); windows.len()];
        let mut sink = |chunk, moments: Vec<Moments>| {
            found.iter_mut().zip(moments).for_each(|(it, moments)| it.1.push(chunk, moments));
        };
        for worker in session.run(Phase::Main, samples, self.chunks(samples), &work, &mut sink)? {
            found.iter_mut().zip(worker.tallies).for_each(|(it, tally)| it.0.merge(tally));
        }
        let windows = Words::of_reals(windows.iter().flat_map(|it| [it.level, it.low, it.high]));
        Ok(PartialQuantiles { samples, confidence: confidence.level(), windows, found })
    }
}

fn check(samples: u64, levels: &[f64]) -> Result<()> {
    let name = "the number of samples for quantiles";
    require((1..=MAX_SAMPLES).contains(&samples), name, samples, "at most 10^12")?;
    let allowed = format_args!("at most {MAX_LEVELS}");
    require(levels.len() <= MAX_LEVELS, "the number of quantiles", levels.len(), allowed)?;
    levels.iter().try_for_each(|&level| {
        require(level > 0.0 && level < 1.0, "the level of a quantile", level, "between 0 and 1")
    })
}

impl PartialQuantiles {
    /// Joins all the shards of a run, as [`Partial::merge`](crate::Partial::merge) does.
    ///
    /// # Errors
    ///
    /// If shards are missing, repeated or of different runs.
    pub fn merge(parts: impl IntoIterator<Item = Self>) -> Result<Vec<Quantile>> {
        let mut parts = parts.into_iter();
        let Self { samples, confidence, windows, mut found } =
            parts.next().ok_or(Error::Merge("there are none"))?;
        for part in parts {
            if (part.samples, part.confidence, &part.windows) != (samples, confidence, &windows) {
                return Err(Error::Merge("they belong to different runs"));
            }
            for (all, (tally, beyond)) in found.iter_mut().zip(part.found) {
                all.0.merge(tally);
                all.1.gather(beyond);
            }
        }
        let (confidence, windows) = (Confidence::new(confidence)?, windows.reals());
        if windows.len() != 3 * found.len() {
            return Err(Error::DAMAGED);
        }
        let quantile = |(&[level, low, high], (tally, beyond)): (&[f64; 3], (Tally, Forest))| {
            check(samples, &[level])?;
            Window { level, low, high }.quantile(tally, beyond.total(samples)?, samples, confidence)
        };
        windows.as_chunks().0.iter().zip(found).map(quantile).collect()
    }
}
