//! Quasi-Monte Carlo: independent randomisations of one point set.

use super::partial::{Pilot, Plan};
use super::{BLOCK, Caution, Comparison, Estimate, Estimator, Phase, Progress, Session, Shard};
use super::{Target, Values, Words, Worker, shape_caution};
use crate::qmc::Design;
use crate::quadrature::{Integrand, evaluate};
use crate::stats::{Confidence, Interval, Moments, tails::Tails};
use crate::{Draw, Error, Result};
use rand_core::Rng;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// A run aims this much below its width, since two spreads of 32 replicates often differ by 30%.
const MARGIN: f64 = 1.6;

/// What a [`Shard`] of a quasi-Monte Carlo run found.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PartialQmc {
    /// An observation is a replicate, and its cost is its points.
    plan: Plan,
    is_continuous: bool,
    /// The number of the first piece, and the moments of each.
    first: u64,
    pieces: Words,
    tails: Tails,
}

/// The pieces that a replicate of `points` is cut into. It is fixed, as it decides the rounding.
fn pieces(points: u64) -> u64 {
    (points >> 14).clamp(1, 16)
}

impl Estimator {
    /// Estimates the integral of `integrand` over the unit cube by [quasi-Monte Carlo](crate::qmc).
    ///
    /// The generator only seeds the randomisations. The estimate's `moments` are those of the
    /// replicates' means, and its `gain` is the square of how much narrower than a plain one its
    /// interval is.
    ///
    /// # Errors
    ///
    /// As for [`run`](Self::run), or if the dimension or the size is beyond the point set.
    pub fn integrate_qmc(&self, integrand: &dyn Integrand, design: Design) -> Result<Estimate> {
        PartialQmc::merge([self.whole().integrate_qmc(integrand, design)?])
    }
}

impl Shard<'_> {
    /// This shard's part of [`Estimator::integrate_qmc`].
    ///
    /// # Errors
    ///
    /// As for [`Estimator::integrate_qmc`].
    pub fn integrate_qmc(self, integrand: &dyn Integrand, design: Design) -> Result<PartialQmc> {
        let (estimator, mut session) = (self.estimator, self.session()?);
        let (run, pilot) = match estimator.checked_target()? {
            Target::Samples(samples) => (design.split(samples)?, None),
            Target::Width(width) => {
                let seeds = seeds(&mut session, Phase::Pilot, design.replicates_for_width()?)?;
                let trial = Run { estimator, integrand, design, seeds, points: 64, is_main: false };
                let (replicates, (points, pilot)) = (trial.seeds.len() as u64, trial.size(width)?);
                ((replicates, points), Some(pilot))
            }
        };
        let (seeds, points) = (seeds(&mut session, Phase::Control, run.0)?, run.1);
        let main = Run { estimator, integrand, design, seeds, points, is_main: true };
        let mut part = main.part(self.share(run.0 * pieces(points)))?;
        part.plan.pilot = pilot;
        Ok(part)
    }
}

fn seeds(session: &mut Session, phase: Phase, count: u64) -> Result<Vec<u64>> {
    let mut seeds = Vec::new();
    let work =
        |draw: &mut Draw, count, (): &mut ()| Ok((0..count).map(|_| draw.next_u64()).collect());
    session.run_all(phase, count, &work, &mut |_, chunk: Vec<u64>| seeds.extend(chunk))?;
    Ok(seeds)
}

struct Run<'a> {
    estimator: &'a Estimator,
    integrand: &'a dyn Integrand,
    design: Design,
    /// One for each replicate.
    seeds: Vec<u64>,
    points: u64,
    is_main: bool,
}

impl Run<'_> {
    /// The points that a replicate needs for `width`. They double until they are enough, or until
    /// the rate at which the width falls can be trusted for the rest of the way.
    fn size(mut self, width: f64) -> Result<(u64, Pilot)> {
        let (replicates, mut widths, mut spent) = (self.seeds.len() as u64, Vec::new(), 0);
        let limit = self.estimator.max_samples.min(replicates * Design::MOST_POINTS);
        loop {
            let trial = PartialQmc::merge([self.part(0..replicates * pieces(self.points))?])?;
            spent += trial.samples;
            let is_spent = 2 * trial.samples > self.estimator.max_pilot;
            let is_sure = !trial
                .cautions
                .iter()
                .any(|caution| matches!(caution, Caution::NoVariation | Caution::Dominated { .. }));
            widths.push(trial.interval.width());
            let fall = widths[widths.len().saturating_sub(5)] / trial.interval.width();
            let rate = (fall.log2() / 4.0).clamp(0.5, 1.0);
            let growth = (MARGIN * trial.interval.width() / width).powf(rate.recip());
            let is_near = growth <= 1.0 || (widths.len() > 6 && growth <= 8.0);
            if is_spent || (is_sure && is_near && trial.samples >= self.estimator.min_pilot) {
                if trial.cautions.contains(&Caution::NoVariation) {
                    return Err(Error::PilotSawNoVariance {
                        samples: trial.samples,
                        value: trial.value,
                    });
                }
                let points = self.points as f64 * growth.max(1.0).log2().ceil().exp2();
                let needed = points * replicates as f64;
                if needed > limit as f64 {
                    return Err(Error::TooManySamples { width, needed, limit });
                }
                return Ok((points as u64, Pilot { width, observations: spent, is_sure }));
            }
            self.points *= 2;
        }
    }

    /// Runs the pieces in `range`, which are numbered replicate by replicate.
    fn part(&self, range: Range<u64>) -> Result<PartialQmc> {
        let (dimension, pieces) = (self.integrand.dimension().max(1), pieces(self.points));
        let (randomise, length) =
            (self.design.randomiser(dimension, self.points)?, self.points / pieces);
        let progress = Mutex::new(Progress { done: 0, total: (range.end - range.start) * length });
        let report = |more: u64| {
            let Some(watch) = self.estimator.watcher.as_ref().filter(|_| self.is_main) else {
                return Ok(());
            };
            let mut progress = progress.lock().unwrap_or_else(PoisonError::into_inner);
            progress.done += more;
            watch(*progress).continue_value().ok_or(Error::Stopped)
        };
        report(0)?;
        // After a failure only earlier pieces go on, so the error does not depend on the threads.
        let (next, end) = (AtomicU64::new(range.start), AtomicU64::new(range.end));
        let piece = |number: u64, worker: &mut Worker| {
            let set = randomise(self.seeds[(number / pieces) as usize]);
            let (mut moments, count) = (Moments::new(), length.min(BLOCK as u64));
            worker.values.resize(count as usize, 0.0);
            worker.points.resize(count as usize * dimension, 0.0);
            while moments.count() < length && number < end.load(Relaxed) {
                set.fill(number % pieces * length + moments.count(), &mut worker.points);
                evaluate(self.integrand, &worker.points, dimension, &mut worker.values)?;
                moments.merge(&worker.summarise(Values::Real)?);
                let stretch = length.min(16 * count);
                if moments.count().is_multiple_of(stretch) {
                    report(stretch).inspect_err(|_| end.store(0, Relaxed))?;
                }
            }
            Ok(moments)
        };
        let work = |(worker, results): &mut (Worker, Vec<(u64, Result<Moments>)>)| loop {
            let number = next.fetch_add(1, Relaxed);
            if number >= end.load(Relaxed) {
                return;
            }
            let result = piece(number, worker).inspect_err(|_| _ = end.fetch_min(number, Relaxed));
            results.push((number, result));
        };
        let threads = self.estimator.threads.unwrap_or_else(rayon::current_num_threads);
        let mut states: Vec<_> = (0..threads).map(|_| Default::default()).collect();
        rayon::in_place_scope(|scope| {
            let (own, others) = states.split_first_mut().expect("there is a thread");
            others.iter_mut().for_each(|state| scope.spawn(|_| work(state)));
            work(own);
        });
        let (mut tails, mut all) = (Tails::default(), Vec::new());
        for (worker, results) in states {
            tails.merge(&worker.tails);
            all.extend(results);
        }
        all.sort_by_key(|&(number, _)| number);
        let all = all.into_iter().map(|(_, moments)| moments.map(Moments::to_bits));
        let plan = Plan {
            observations: self.seeds.len() as u64,
            cost: self.points,
            values: self.integrand.two_values().map_or(Values::Real, Values::Between),
            confidence: self.estimator.confidence,
            interval: self.estimator.interval,
            pilot: None,
            comparison: Comparison::default(),
        };
        let (pieces, first) = (Words(all.collect::<Result<Vec<_>>>()?.concat()), range.start);
        Ok(PartialQmc { plan, is_continuous: self.integrand.is_continuous(), first, pieces, tails })
    }
}

impl PartialQmc {
    /// The evaluations of the model in the main run, over all its shards.
    pub fn samples(&self) -> u64 {
        self.plan.observations.saturating_mul(self.plan.cost)
    }

    /// Joins all the shards of a run, as [`Partial::merge`](crate::Partial::merge) does.
    ///
    /// # Errors
    ///
    /// As for [`Partial::merge`](crate::Partial::merge).
    pub fn merge(parts: impl IntoIterator<Item = Self>) -> Result<Estimate> {
        let mut parts: Vec<_> = parts.into_iter().collect();
        parts.sort_by_key(|part| (part.first, part.pieces.0.len()));
        let Self { plan, is_continuous, .. } =
            parts.first().ok_or(Error::Merge("there are none"))?;
        let (mut all, mut tails) = (Vec::new(), Tails::default());
        for part in &parts {
            if (&part.plan, &part.is_continuous) != (plan, is_continuous) {
                return Err(Error::Merge("they belong to different runs"));
            }
            if part.first < all.len() as u64 {
                return Err(Error::Merge("some samples come twice"));
            }
            if part.first == all.len() as u64 {
                all.extend(part.pieces.0.as_chunks().0.iter().copied().map(Moments::from_bits));
                tails.merge(&part.tails);
            }
        }
        let pieces = pieces(plan.cost);
        let is_full = |piece: &Moments| piece.count() == plan.cost / pieces;
        if !(1..=Design::MOST_POINTS).contains(&plan.cost) || !all.iter().all(is_full) {
            return Err(Error::DAMAGED);
        }
        if all.is_empty() || all.len() as u64 != plan.observations.saturating_mul(pieces) {
            return Err(Error::Merge("some samples are missing"));
        }
        let replicates: Vec<_> = all.chunks(pieces as usize).map(joined).collect();
        estimate(plan, *is_continuous, &replicates, &tails)
    }
}

fn joined(parts: &[Moments]) -> Moments {
    let mut whole = Moments::new();
    parts.iter().for_each(|part| whole.merge(part));
    whole
}

fn estimate(
    plan: &Plan,
    is_continuous: bool,
    replicates: &[Moments],
    tails: &Tails,
) -> Result<Estimate> {
    let (pooled, confidence) = (joined(replicates), Confidence::new(plan.confidence)?);
    pooled.check_range()?;
    let means = replicates.iter().map(Moments::mean).collect();
    let plain = Plan { values: Values::Real, pilot: None, ..plan.clone() };
    let estimate = Estimate::new(&plain, vec![means], &Tails::default())?;
    let (least, greatest) = match plan.values {
        Values::Between([a, b]) => (a.min(b), a.max(b)),
        _ => (pooled.min(), pooled.max()),
    };
    // Without jumps, only the extremes that differ between replicates can hold a surprise.
    let reach = |extreme: fn(&Moments) -> f64| {
        let mut extremes: Vec<f64> = replicates.iter().map(extreme).collect();
        extremes.sort_by(f64::total_cmp);
        let spread = extremes[extremes.len() - 1] - extremes[(extremes.len() - 1) / 2];
        if is_continuous { spread } else { greatest - least }
    };
    let rounding = f64::EPSILON * (pooled.mean().abs() + pooled.std_dev());
    let unseen = [reach(|it| -it.min()), reach(Moments::max)];
    let unseen = unseen.map(|reach| reach / pooled.count() as f64 + rounding);
    let mut interval = estimate.interval.allowing_for(estimate.value, unseen, confidence);
    let mut cautions = Vec::new();
    match plan.values {
        Values::Between(_) if least <= greatest => interval = interval.within(least, greatest),
        _ if least == greatest => {
            interval = Interval::around(least, 0.0);
            cautions.push(Caution::NoVariation);
        }
        _ => cautions.extend(shape_caution(&pooled, tails)),
    }
    if let Some(Pilot { width, is_sure, .. }) = plan.pilot {
        cautions.extend((!is_sure).then_some(Caution::PilotUnsure));
        cautions
            .extend((interval.width() > width).then_some(Caution::WidthMissed { wanted: width }));
    }
    let narrowing = Interval::student(&pooled, confidence).width() / interval.width();
    let mut estimate = estimate.with_interval(interval);
    estimate.gain = Some(narrowing * narrowing).filter(|gain| gain.is_normal());
    estimate.pilot_samples = plan.pilot.map_or(0, |pilot| pilot.observations);
    estimate.cautions = cautions;
    Ok(estimate)
}
