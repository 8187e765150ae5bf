//! Intervals for a statistic of dependent data, by the circular block bootstrap.
//!
//! A resample is made of runs of neighbouring values, so it keeps their dependence. The series must
//! be stationary: without a trend, and long beside its memory.

use crate::error::{Error, Result, require, require_finite};
use crate::{autocorrelation, quantile, sorted, student};
use sim_apps::Estimator;
use sim_apps::stats::{Confidence, Interval, Moments};
use sim_dist::tails;

/// The fewest blocks that a series must hold.
const LEAST_BLOCKS: usize = 4;

/// How long a series remembers, and the blocks that suit it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Memory {
    /// The integrated autocorrelation time: how many values are worth one independent value.
    pub time: f64,
    /// The length of block for [`resample`].
    pub block_length: usize,
}

impl Memory {
    /// Judges both the values and their distances from the mean, since a spread may persist where
    /// a level does not.
    ///
    /// Short blocks understate the variance by about `time / length`, and long ones leave it
    /// uncertain by about `length / n`. The length is `sqrt(n time)`, which balances the two.
    ///
    /// # Errors
    ///
    /// If there are fewer than 4 values, or one is not finite.
    pub fn of(series: &[f64]) -> Result<Self> {
        require_length(series.len())?;
        require_finite(series, &"the series")?;
        let largest = series.iter().fold(f64::MIN_POSITIVE, |largest, x| x.abs().max(largest));
        let values: Vec<f64> = series.iter().map(|x| x / largest).collect();
        let mean = Moments::of(&values).mean();
        let distances: Vec<f64> = values.iter().map(|x| (x - mean).abs()).collect();
        let time = autocorrelation::time(&[&values]).max(autocorrelation::time(&[&distances]));
        let length = (series.len() as f64 * time).sqrt().ceil() as usize;
        Ok(Self { time, block_length: length.min(series.len() / LEAST_BLOCKS) })
    }
}

/// What resampling in blocks shows of a statistic.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BlockBootstrap {
    /// The statistic of the data.
    pub value: f64,
    /// Its standard error.
    pub std_error: f64,
    /// The percentile interval, widened as Student's is for the number of blocks.
    pub interval: Interval,
    /// The level of the interval.
    pub confidence: Confidence,
    /// The statistics of the resamples, in increasing order.
    pub replicates: Vec<f64>,
}

/// Resamples `series` in blocks of `block_length`, as many times as `estimator` has samples.
/// [`Memory::of`] suggests a length. The items may be numbers or whole records, and `statistic` may
/// reorder them.
///
/// # Errors
///
/// If the series holds fewer than 4 blocks, there are too few resamples for the confidence, or the
/// statistic is not finite.
pub fn resample<T: Clone + Sync>(
    estimator: &Estimator,
    series: &[T],
    block_length: usize,
    statistic: impl Fn(&mut [T]) -> f64 + Sync,
) -> Result<BlockBootstrap> {
    let count = series.len();
    check(estimator, count, block_length)?;
    let value = statistic(&mut series.to_vec());
    if !value.is_finite() {
        return Err(Error::not_finite("the statistic of the data", value, &[]));
    }
    let replicates = estimator.collect(|draw| {
        let mut resample = Vec::with_capacity(count);
        while resample.len() < count {
            let start = draw.below(count);
            let end = start + block_length.min(count - resample.len());
            resample.extend_from_slice(&series[start..end.min(count)]);
            resample.extend_from_slice(&series[..end.saturating_sub(count)]);
        }
        statistic(&mut resample)
    })?;
    summarise(value, replicates, count as f64 / block_length as f64, estimator.level()?)
}

fn require_length(count: usize) -> Result<()> {
    require(count >= LEAST_BLOCKS, "the length of the series", count, "at least 4")
}

fn check(estimator: &Estimator, count: usize, block_length: usize) -> Result<()> {
    require_length(count)?;
    let longest = count / LEAST_BLOCKS;
    let allowed = format_args!("from 1 to {longest}, a quarter of the series");
    require((1..=longest).contains(&block_length), "the block length", block_length, allowed)?;
    let least = (2.0 / (1.0 - estimator.level()?.level()) - 1.0).round().max(2.0);
    let (resamples, allowed) =
        (estimator.fixed_samples()?, format_args!("at least {least} at this confidence"));
    require(resamples as f64 >= least, "the number of resamples", resamples, allowed)
}

fn summarise(
    value: f64,
    replicates: Vec<f64>,
    blocks: f64,
    confidence: Confidence,
) -> Result<BlockBootstrap> {
    if let Some(&fault) = replicates.iter().find(|replicate| !replicate.is_finite()) {
        return Err(Error::not_finite("the statistic of a resample", fault, &[]));
    }
    // The blocks vary about the sample's mean, and overlapping ones are worth half as many again.
    let (inflation, degrees) = ((blocks / (blocks - 1.0)).sqrt(), 1.5 * (blocks - 1.0));
    let tail = tails::normal(inflation * student(degrees, confidence)).upper.get();
    let replicates = sorted(replicates);
    let [low, high] = [tail, 1.0 - tail].map(|p| quantile(&replicates, p));
    let std_error = inflation * Moments::of(&replicates).std_dev();
    Ok(BlockBootstrap {
        value,
        std_error,
        interval: Interval { low, high },
        confidence,
        replicates,
    })
}
