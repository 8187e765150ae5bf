//! The estimator: its settings, and the ways to run it.

mod caution;
mod chunks;
mod counts;
mod engine;
mod estimate;
mod model;
mod partial;
mod pilot;
mod replicates;
mod stored;

pub use caution::{Caution, Observations};
pub use counts::Counts;
pub use estimate::{Checkpoint, Estimate, IntervalMethod};
pub use model::Observation;
pub use partial::{Partial, Shard};

pub use replicates::PartialQmc;

pub(crate) use caution::shape_caution;
pub(crate) use chunks::Forest;
pub(crate) use engine::{Phase, Session};
pub(crate) use model::{BLOCK, Model, Values, Worker};
pub(crate) use partial::Comparison;
pub(crate) use stored::Words;

use crate::error::{require, require_positive};
use crate::quadrature::{Integrand, Method};
use crate::stats::Confidence;
use crate::{Draw, Error, Result};
use engine::{Origin, Split, Whole};
use sim_rng::{Generator, Jump};
use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

/// Runs a model many times, on all cores, and gives its mean with an interval.
///
/// Every run starts from the generator as it was given, so a second run of one
/// model repeats the first. For independent runs, give each its own stream.
///
/// # The order of the draws
///
/// The samples are cut into chunks: 16 of 16 samples, 16 of 32, and so on, up to
/// 2^20 samples each. Chunk `k` draws from substream `k`, counted from where the
/// generator stands, and the chunks are summed in a fixed tree. Pilots draw from
/// substreams past 2^30. So a result depends on neither threads nor shards, and
/// [`width`](Self::width) gives what [`samples`](Self::samples) gives for the
/// size that it chose. These rules are the same in every release.
///
/// A generator with too short a period for 2^31 substreams, such as RANDU, is
/// read in plain order on one thread, any pilot first.
#[derive(Clone)]
pub struct Estimator {
    origin: Arc<dyn Origin>,
    target: Option<Target>,
    confidence: f64,
    interval: IntervalMethod,
    max_samples: u64,
    min_pilot: u64,
    max_pilot: u64,
    threads: Option<usize>,
    watcher: Option<Arc<Watcher>>,
}

type Watcher = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

#[derive(Clone, Copy, Debug)]
enum Target {
    Samples(u64),
    Width(f64),
}

/// How far the main run has come, in independent observations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The observations made. It is 0 once, after any pilot and before the run.
    pub done: u64,
    /// The observations that this run, or this shard of it, will make.
    pub total: u64,
}

impl Estimator {
    /// The most samples that one run can have.
    pub const MAX_SAMPLES: u64 = 1_000_000_000_000_000;

    /// An estimator that draws from the substreams of `generator`.
    pub fn new(generator: impl Jump + Clone + Send + Sync + 'static) -> Self {
        Self::from_origin(Arc::new(Split(generator)))
    }

    /// An estimator that reads any generator in plain order, on one thread.
    pub fn sequential(generator: impl Generator + Clone + Send + Sync + 'static) -> Self {
        Self::from_origin(Arc::new(Whole(generator)))
    }

    fn from_origin(origin: Arc<dyn Origin>) -> Self {
        Self {
            origin,
            target: None,
            confidence: Confidence::default().level(),
            interval: IntervalMethod::default(),
            max_samples: 1_000_000_000_000,
            min_pilot: 0,
            max_pilot: 1 << 24,
            threads: None,
            watcher: None,
        }
    }

    /// Takes this many samples.
    #[must_use]
    pub fn samples(self, samples: u64) -> Self {
        Self { target: Some(Target::Samples(samples)), ..self }
    }

    /// Takes as many samples as a pilot says an interval of this full width needs.
    ///
    /// The pilot grows until it knows the variance, and the run gets a margin for
    /// what doubt is left. Its samples are not reused, so the size of the run
    /// cannot bias the result.
    #[must_use]
    pub fn width(self, width: f64) -> Self {
        Self { target: Some(Target::Width(width)), ..self }
    }

    /// Sets the level of the interval. The default is 0.95.
    #[must_use]
    pub fn confidence(self, level: f64) -> Self {
        Self { confidence: level, ..self }
    }

    /// Chooses the kind of interval. By default it suits the values.
    #[must_use]
    pub fn interval(self, method: IntervalMethod) -> Self {
        Self { interval: method, ..self }
    }

    /// Refuses a [`width`](Self::width) that needs more samples. The default is 10^12.
    #[must_use]
    pub fn max_samples(self, samples: u64) -> Self {
        Self { max_samples: samples.min(Self::MAX_SAMPLES), ..self }
    }

    /// Keeps a pilot going to this size at least. One that has not met a rare event can be sure of
    /// a variance that is far too small, and may else end at 256 samples.
    #[must_use]
    pub fn min_pilot(self, samples: u64) -> Self {
        Self { min_pilot: samples, ..self }
    }

    /// Ends a pilot that is still unsure at about this size. The default is 2^24.
    #[must_use]
    pub fn max_pilot(self, samples: u64) -> Self {
        Self { max_pilot: samples.min(1 << 40), ..self }
    }

    /// Uses at most this many threads of the current rayon pool. The default is all.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads.max(1)), ..self }
    }

    /// Calls `watcher` before the main run and after each chunk. If it breaks, the
    /// run ends with [`Error::Stopped`].
    #[must_use]
    pub fn watch(
        self,
        watcher: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { watcher: Some(Arc::new(watcher)), ..self }
    }

    /// Whether the generator has the substreams that threads and shards need.
    pub fn is_parallel(&self) -> bool {
        self.origin.after(0).is_some()
    }

    /// Estimates the mean of `model`, or the probability that it returns `true`.
    ///
    /// # Errors
    ///
    /// If no size or width is set, the width needs too many samples, the interval does not suit the
    /// values, or a value is not finite.
    pub fn run<T: Observation>(&self, model: impl Fn(&mut Draw) -> T + Sync) -> Result<Estimate> {
        Partial::merge([self.whole().run(model)?])
    }

    /// Like [`run`](Self::run), for a model that can fail.
    ///
    /// # Errors
    ///
    /// As for [`run`](Self::run), or [`Error::Model`] with the first failure in the order of the
    /// samples.
    pub fn try_run<T: Observation, E: fmt::Display>(
        &self,
        model: impl Fn(&mut Draw) -> Result<T, E> + Sync,
    ) -> Result<Estimate> {
        let (whole, model) = (self.whole(), model::Closure(model));
        Partial::merge([whole.estimate(whole.session()?, &model, Comparison::default())?])
    }

    /// Estimates the integral of `integrand` over the unit cube.
    ///
    /// # Errors
    ///
    /// As for [`run`](Self::run), or if `method` does not suit the integrand.
    pub fn integrate(&self, integrand: &dyn Integrand, method: Method) -> Result<Estimate> {
        Partial::merge([self.whole().integrate(integrand, method)?])
    }

    /// The results of all the [`samples`](Self::samples) of `model`, in order.
    ///
    /// # Errors
    ///
    /// If no number of samples is set, or they would not fit in memory.
    pub fn collect<T: Send>(&self, model: impl Fn(&mut Draw) -> T + Sync) -> Result<Vec<T>> {
        let samples = self.fixed_samples()?;
        let mut results = Vec::new();
        let fits = usize::try_from(samples).is_ok_and(|n| results.try_reserve_exact(n).is_ok());
        require(fits, "the number of samples to keep", samples, "small enough for the memory")?;
        Session::new(self).run_all(
            Phase::Main,
            samples,
            &|draw, count, (): &mut ()| Ok((0..count).map(|_| model(draw)).collect()),
            &mut |_, chunk: Vec<T>| results.extend(chunk),
        )?;
        Ok(results)
    }

    /// For the crates of this workspace, and no part of the stable interface.
    #[doc(hidden)]
    pub fn level(&self) -> Result<Confidence> {
        Confidence::new(self.confidence)
    }

    fn checked_target(&self) -> Result<Target> {
        self.level()?;
        let target = self.target.ok_or(Error::NoTarget)?;
        match target {
            Target::Samples(n) => {
                let is_allowed = (1..=Self::MAX_SAMPLES).contains(&n);
                require(is_allowed, "the number of samples", n, "from 1 to 10^15")?;
            }
            Target::Width(width) => require_positive("the width", width)?,
        }
        Ok(target)
    }

    /// For the crates of this workspace, and no part of the stable interface.
    #[doc(hidden)]
    pub fn fixed_samples(&self) -> Result<u64> {
        match self.checked_target()? {
            Target::Samples(samples) => Ok(samples),
            Target::Width(_) => Err(Error::NoTarget),
        }
    }
}

impl fmt::Debug for Estimator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Estimator")
            .field("target", &self.target)
            .field("confidence", &self.confidence)
            .finish_non_exhaustive()
    }
}
