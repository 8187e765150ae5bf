//! Shards of a run, and the partial results that they leave.

use super::chunks::{self, Forest, Node};
use super::model::Closure;
use super::{Estimate, Estimator, IntervalMethod, Model, Observation, Phase, Session};
use super::{Target, Values, Worker};
use crate::error::require;
use crate::quadrature::{self, Integrand, Method};
use crate::stats::tails::Tails;
use crate::{Draw, Error, Result};
use serde::{Deserialize, Serialize};
use std::convert::Infallible;
use std::ops::Range;

/// One of the equal parts of a run. See [`Estimator::shard`].
#[derive(Clone, Copy, Debug)]
pub struct Shard<'a> {
    pub(crate) estimator: &'a Estimator,
    index: u64,
    count: u64,
}

/// What a [`Shard`] found. It serialises to at most 50 kB, however long the run.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Partial {
    plan: Plan,
    forest: Forest,
    tails: Tails,
}

/// All that is settled before the main run. Every shard works it out alike.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Plan {
    pub observations: u64,
    /// The evaluations in one observation.
    pub cost: u64,
    pub values: Values,
    pub confidence: f64,
    pub interval: IntervalMethod,
    pub pilot: Option<Pilot>,
    pub comparison: Comparison,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Pilot {
    pub width: f64,
    pub observations: u64,
    pub is_sure: bool,
}

/// What a method of variance reduction learned on the side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Comparison {
    /// The variance of one evaluation without the method.
    pub plain_variance: Option<f64>,
    /// The mean that a control variate showed, where that belies the one given.
    pub control_mean: Option<f64>,
}

impl Estimator {
    /// Part `index` of `count` of the run, counting from 0, for another machine to do.
    ///
    /// Every shard repeats any pilot, and so finds the same size.
    ///
    /// ```
    /// use sim_apps::{Draw, Estimator, Partial};
    ///
    /// let estimator = Estimator::new(sim_rng::Mrg32k3a::default()).samples(100_000);
    /// let model = |r: &mut Draw| r.uniform().sqrt();
    /// let parts = [estimator.shard(0, 2)?.run(model)?, estimator.shard(1, 2)?.run(model)?];
    /// assert_eq!(Partial::merge(parts)?, estimator.run(model)?);
    /// # Ok::<(), sim_apps::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `index` is not below `count`, or the generator has no substreams to share out.
    pub fn shard(&self, index: u64, count: u64) -> Result<Shard<'_>> {
        require(index < count, "the index of a shard", index, format_args!("below {count}"))?;
        if count > 1 && !self.is_parallel() {
            return Err(Error::NoSubstreams);
        }
        Ok(Shard { estimator: self, index, count })
    }

    pub(crate) fn whole(&self) -> Shard<'_> {
        Shard { estimator: self, index: 0, count: 1 }
    }
}

impl Shard<'_> {
    /// This shard's part of [`Estimator::run`].
    ///
    /// # Errors
    ///
    /// As for [`Estimator::run`].
    pub fn run<T: Observation>(self, model: impl Fn(&mut Draw) -> T + Sync) -> Result<Partial> {
        let model = Closure(|draw: &mut Draw| Ok::<_, Infallible>(model(draw)));
        self.estimate(self.session()?, &model, Comparison::default())
    }

    /// This shard's part of [`Estimator::integrate`].
    ///
    /// # Errors
    ///
    /// As for [`Estimator::integrate`].
    pub fn integrate(self, integrand: &dyn Integrand, method: Method) -> Result<Partial> {
        let mut session = self.session()?;
        let most = self.estimator.fixed_samples().unwrap_or(u64::MAX);
        let (model, comparison) = quadrature::prepare(&mut session, integrand, method, most)?;
        self.estimate(session, &model, comparison)
    }

    pub(crate) fn session(&self) -> Result<Session<'_>> {
        self.estimator.checked_target().map(|_| Session::new(self.estimator))
    }

    /// This shard's even share of `0..total`.
    pub(super) fn share(&self, total: u64) -> Range<u64> {
        let cut = |index| (u128::from(total) * u128::from(index) / u128::from(self.count)) as u64;
        cut(self.index)..cut(self.index + 1)
    }

    /// This shard's chunks of a run of `observations`.
    pub(crate) fn chunks(&self, observations: u64) -> Range<u64> {
        let share = self.share(observations);
        chunks::before(share.start)..chunks::before(share.end)
    }

    pub(crate) fn estimate(
        &self,
        mut session: Session,
        model: &dyn Model,
        comparison: Comparison,
    ) -> Result<Partial> {
        let (estimator, cost, values) = (self.estimator, model.cost(), model.values());
        let (observations, pilot) = match estimator.checked_target()? {
            Target::Samples(samples) => {
                let least = if matches!(values, Values::Two(_)) { 1 } else { 2 * cost };
                let allowed = format_args!("at least {least}, to give an interval");
                require(samples >= least, "the number of samples", samples, allowed)?;
                (samples.div_ceil(cost), None)
            }
            Target::Width(width) => {
                let sizing = session.size(model, width)?;
                let pilot = Pilot { width, observations: sizing.pilot, is_sure: sizing.is_sure };
                (sizing.main, Some(pilot))
            }
        };
        let mut forest = Forest::default();
        let workers: Vec<Worker> = session.run(
            Phase::Main,
            observations,
            self.chunks(observations),
            &|draw, count, worker| model.chunk(draw, count, worker),
            &mut |chunk, moments| forest.push(chunk, moments),
        )?;
        let mut tails = Tails::default();
        workers.iter().for_each(|worker| tails.merge(&worker.tails));
        let Estimator { confidence, interval, .. } = *estimator;
        let plan = Plan { observations, cost, values, confidence, interval, pilot, comparison };
        Ok(Partial { plan, forest, tails })
    }
}

impl Partial {
    /// Joins all the shards of a run, in any order, into the result that one machine gives.
    ///
    /// It refuses shards that are missing, repeated or planned otherwise. It cannot
    /// see the model or the generator: keeping those the same is the caller's part.
    ///
    /// # Errors
    ///
    /// If shards are missing, repeated or of different runs, or their values allow no interval.
    pub fn merge(parts: impl IntoIterator<Item = Self>) -> Result<Estimate> {
        let mut parts = parts.into_iter();
        let mut all = parts.next().ok_or(Error::Merge("there are none"))?;
        for part in parts {
            if part.plan != all.plan {
                return Err(Error::Merge("they belong to different runs"));
            }
            all.forest.gather(part.forest);
            all.tails.merge(&part.tails);
        }
        Estimate::new(&all.plan, all.forest.prefixes(all.plan.observations)?, &all.tails)
    }

    /// The evaluations of the model in the main run, over all its shards.
    pub fn samples(&self) -> u64 {
        self.plan.observations * self.plan.cost
    }
}

const VERSION: u32 = 1;

/// A [`Partial`] as it is stored.
#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    plan: Plan,
    nodes: Forest,
    tails: Tails,
}

impl From<Partial> for Stored {
    fn from(Partial { plan, forest, tails }: Partial) -> Self {
        Self { version: VERSION, plan, nodes: forest, tails }
    }
}

impl TryFrom<Stored> for Partial {
    type Error = Error;

    fn try_from(Stored { version, plan, nodes, tails }: Stored) -> Result<Self> {
        require(version == VERSION, "the version of a partial result", version, VERSION)?;
        let samples = plan.observations.saturating_mul(plan.cost);
        let is_full = |Node { chunks, moments }: &Node| {
            chunks.end <= chunks::before(plan.observations)
                && moments.count() == chunks::size(chunks.clone(), plan.observations)
        };
        let is_sound =
            (1..=2 * Estimator::MAX_SAMPLES).contains(&samples) && nodes.0.iter().all(is_full);
        if is_sound { Ok(Self { plan, forest: nodes, tails }) } else { Err(Error::DAMAGED) }
    }
}
