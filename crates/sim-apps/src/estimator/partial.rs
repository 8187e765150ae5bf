//! Shards of a run, and the partial results that they leave.

use super::chunks::{self, Node};
use super::model::Closure;
use super::{Estimate, Estimator, IntervalMethod, Model, Observation, Phase, Session};
use super::{Target, Values, Worker};
use crate::error::require;
use crate::quadrature::{self, Integrand, Method};
use crate::stats::{Moments, tails::Tails};
use crate::{Draw, Error, Result};
use serde::{Deserialize, Serialize};
use std::convert::Infallible;

/// One of the equal parts of a run. See [`Estimator::shard`].
#[derive(Clone, Copy, Debug)]
pub struct Shard<'a> {
    estimator: &'a Estimator,
    index: u64,
    count: u64,
}

/// What a [`Shard`] found. It serialises to at most 50 kB, however long the run.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Partial {
    plan: Plan,
    forest: Vec<Node>,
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
        let cut = |index| {
            let sample = u128::from(observations) * u128::from(index) / u128::from(self.count);
            chunks::before(sample as u64)
        };
        let mut forest = Vec::new();
        let workers: Vec<Worker> = session.run(
            Phase::Main,
            observations,
            cut(self.index)..cut(self.index + 1),
            &|draw, count, worker| model.chunk(draw, count, worker),
            &mut |chunk, moments| {
                chunks::push(&mut forest, Node { chunks: chunk..chunk + 1, moments })
            },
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
            all.forest.extend(part.forest);
            all.tails.merge(&part.tails);
        }
        all.forest.sort_by_key(|node| node.chunks.start);
        let (mut forest, mut next) = (Vec::new(), 0);
        for node in all.forest {
            if node.chunks.start < next {
                return Err(Error::Merge("some samples come twice"));
            }
            if node.chunks.start > next {
                break;
            }
            next = node.chunks.end;
            chunks::push(&mut forest, node);
        }
        if next != chunks::before(all.plan.observations) {
            return Err(Error::Merge("some samples are missing"));
        }
        let prefixes = forest.iter().scan(Moments::new(), |sum, node| {
            sum.merge(&node.moments);
            Some(*sum)
        });
        Estimate::new(&all.plan, prefixes.collect(), &all.tails)
    }
}

const VERSION: u32 = 1;

/// A [`Partial`] as it is stored. Sums are the hexadecimal digits of their bits,
/// which no reader of decimals can round.
#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    plan: Plan,
    /// The first chunk, the chunk after the last, and the moments.
    nodes: Vec<(u64, u64, String)>,
    tails: [String; 2],
}

fn to_hex(words: impl IntoIterator<Item = u64>) -> String {
    words.into_iter().map(|word| format!("{word:016x}")).collect()
}

fn from_hex(text: &str) -> Option<Vec<u64>> {
    let word = |start| u64::from_str_radix(text.get(start..start + 16)?, 16).ok();
    (0..text.len()).step_by(16).map(word).collect()
}

impl From<Partial> for Stored {
    fn from(Partial { plan, forest, tails }: Partial) -> Self {
        let stored =
            |node: Node| (node.chunks.start, node.chunks.end, to_hex(node.moments.to_bits()));
        Self {
            version: VERSION,
            plan,
            nodes: forest.into_iter().map(stored).collect(),
            tails: tails.to_lists().map(|list| to_hex(list.into_iter().map(f64::to_bits))),
        }
    }
}

impl TryFrom<Stored> for Partial {
    type Error = Error;

    fn try_from(Stored { version, plan, nodes, tails }: Stored) -> Result<Self> {
        require(version == VERSION, "the version of a partial result", version, VERSION)?;
        let damaged = Error::Merge("one is damaged");
        let samples = plan.observations.saturating_mul(plan.cost);
        if !(1..=2 * Estimator::MAX_SAMPLES).contains(&samples) {
            return Err(damaged);
        }
        let node = |(start, end, moments): (u64, u64, String)| {
            let moments = Moments::from_bits(from_hex(&moments)?.try_into().ok()?);
            let node = Node { chunks: start..end, moments };
            let is_sound = start < end
                && end <= chunks::before(plan.observations)
                && node.is_subtree()
                && moments.count() == chunks::size(start..end, plan.observations);
            is_sound.then_some(node)
        };
        let forest = nodes.into_iter().map(node).collect::<Option<_>>();
        let list = |text: String| Some(from_hex(&text)?.into_iter().map(f64::from_bits).collect());
        match (forest, tails.map(list)) {
            (Some(forest), [Some(upper), Some(lower)]) => {
                Ok(Self { plan, forest, tails: Tails::from_lists(&[upper, lower]) })
            }
            _ => Err(damaged),
        }
    }
}
