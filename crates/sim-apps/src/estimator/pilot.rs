//! Sizing a run from a pilot.

use super::estimate::hits_among;
use super::{Model, Phase, Session, Values, Worker, chunks};
use crate::stats::{Confidence, Interval, Moments, tails::Tails};
use crate::{Error, Result};

/// The standard errors of margin that a run gets, so that it seldom misses its width.
const MARGIN: f64 = 3.0;
/// A variance is known once its relative standard error is down to this, which
/// takes 200 normal values, or 100 occurrences of a rare event.
const KNOWN: f64 = 0.1;
/// No run is shorter, so that it can tell its own variance.
const FEWEST: f64 = 256.0;

/// What a pilot found, in observations.
pub(super) struct Sizing {
    pub pilot: u64,
    pub main: u64,
    pub is_sure: bool,
}

impl Session<'_> {
    /// Doubles a pilot until it knows the variance, and more of it would not pay.
    pub(super) fn size(&mut self, model: &dyn Model, width: f64) -> Result<Sizing> {
        let estimator = self.estimator;
        let confidence = estimator.level()?;
        let (mut pilot, mut tails, mut chunk) = (Moments::new(), Tails::default(), 0);
        loop {
            let workers: Vec<Worker> = self.run(
                Phase::Pilot,
                u64::MAX,
                chunk..chunk + 16,
                &|draw, count, worker| model.chunk(draw, count, worker),
                &mut |_, moments| pilot.merge(&moments),
            )?;
            workers.iter().for_each(|worker| tails.merge(&worker.tails));
            chunk += 16;
            pilot.check_range()?;
            let size = pilot.count() as f64;
            let doubt = ((pilot.kurtosis_or_bound() - 1.0).abs() / size).sqrt();
            let (needed, is_sure) = match model.values() {
                Values::Two(values) => (for_proportion(&pilot, values, width, confidence), true),
                _ => (for_mean(&pilot, width, confidence), doubt <= KNOWN),
            };
            let is_worth_more = size < needed / 8.0 && !(size > 6e4 && MARGIN * doubt < 0.02);
            let is_spent = chunks::start(chunk + 16) > estimator.max_pilot / model.cost();
            let is_short = pilot.count() * model.cost() < estimator.min_pilot;
            if !is_spent && (is_worth_more || is_short || !is_sure) {
                continue;
            }
            let (samples, cost) = (pilot.count() * model.cost(), model.cost() as f64);
            if pilot.min() == pilot.max() && !is_sure {
                return Err(Error::PilotSawNoVariance { samples, value: pilot.mean() });
            }
            if let Some(index) = tails.heavy_index(&pilot).filter(|&index| index < 1.7 && !is_sure)
            {
                return Err(Error::InfiniteVariance { index });
            }
            let (needed, limit) = (needed.max(FEWEST).ceil(), estimator.max_samples);
            if needed * cost > limit as f64 {
                return Err(Error::TooManySamples { width, needed: needed * cost, limit });
            }
            return Ok(Sizing { pilot: pilot.count(), main: needed as u64, is_sure });
        }
    }
}

/// The textbook size, with a margin for the error of the pilot's variance and of the run's own.
fn for_mean(pilot: &Moments, width: f64, confidence: Confidence) -> f64 {
    let (z, size) = (confidence.z(), pilot.count() as f64);
    let plain = (2.0 * z * pilot.std_dev() / width).powi(2).max(1.0);
    let spread = (pilot.kurtosis_or_bound() - 1.0).abs() * (1.0 / size + 1.0 / plain.max(FEWEST));
    // The small terms serve where the kurtosis is near 1, and turn z into Student's t.
    plain * (1.0 + MARGIN * spread.sqrt() + 10.0 / size) + z * z
}

/// The size that does for the worst proportion that the pilot leaves open. That is
/// never zero, so a pilot without a hit is not taken at its word.
fn for_proportion(pilot: &Moments, values: [f64; 2], width: f64, confidence: Confidence) -> f64 {
    let (hits, trials) = (hits_among(pilot, values), pilot.count());
    let cautious = Confidence::new(0.997).expect("the level is valid");
    let p = Interval::proportion(hits.min(trials - hits), trials, cautious).high.min(0.5);
    let (z, width) = (confidence.z(), width / (values[1] - values[0]).abs());
    // An exact interval for k hits is narrower than (2 z sqrt(k (1 - k/n)) + z² + 2) / n.
    let mut size = (z * z + 2.0) / width;
    for _ in 0..50 {
        let hits = (size * p + MARGIN * (size * p).sqrt() + 1.0).min(size / 2.0);
        size = (2.0 * z * (hits * (1.0 - hits / size)).sqrt() + z * z + 2.0) / width;
    }
    if size.is_nan() { f64::INFINITY } else { size }
}
