//! A source, a method and a generator, made ready to draw from.

use super::Method;
use super::source::{Source, with_hint};
use crate::commands::apps::show;
use crate::document::number;
use crate::expression::Expression;
use anyhow::{Result, bail, ensure};
use sim_apps::qmc::PointSet;
use sim_apps::sampling::{Bounds, Conditional, Continuous, Rejection, Weights};
use sim_apps::stats::{Confidence, Interval};
use sim_dist::{Distribution, Multivariate, Native};
use sim_infer::Simdat;
use sim_rng::catalog::AnyGenerator;
use sim_rng::simd::Simd;

type Function<'a, T> = Box<dyn Fn(&[f64]) -> T + 'a>;

pub(super) enum Sampler<'a> {
    Own(Way<'a>, AnyGenerator),
    Native(Native, &'a Distribution),
    NativeChoice(Native, &'a [f64]),
}

/// How a source is drawn by our own methods.
pub(super) enum Way<'a> {
    Distribution(sim_dist::Sampler, &'a Distribution),
    Vectors(&'a Multivariate),
    Data(sim_dist::Sampler),
    Like(&'a Simdat),
    /// With the number of the next point.
    Points(Box<dyn PointSet>, u64),
    Guided(sim_dist::Sampler),
    Weights(Weights),
    Cdf(Continuous<Box<dyn Fn(f64) -> f64 + 'a>>),
    Conditional(Conditional<'a>),
    Box(Bounds),
    Region(Rejection<Function<'a, bool>>, &'a Expression, f64),
}

/// How rejection sampling has fared.
pub(super) struct Acceptance {
    pub(super) rate: f64,
    pub(super) interval: Interval,
    pub(super) attempts: u64,
    pub(super) box_volume: f64,
}

impl Acceptance {
    pub(super) fn describe(&self) -> String {
        let (rate, range) = (show::rounded(self.rate, self.interval), show::range(self.interval));
        format!("{rate} ({range}), of {} points", number::count(self.attempts))
    }
}

impl<'a> Sampler<'a> {
    pub(super) fn new(
        source: &'a Source,
        method: Method,
        mut rng: AnyGenerator,
        count: u64,
        patience: u64,
    ) -> Result<Self> {
        Ok(match (method, source) {
            (Method::Native, Source::Distribution(distribution)) => {
                Self::Native(Native::new(rng)?, distribution)
            }
            (Method::Native, Source::Weights { weights, .. }) => {
                Self::NativeChoice(Native::new(rng)?, weights)
            }
            (Method::Native, _) => {
                bail!("`--method native` is for a named distribution of numbers, or for weights")
            }
            _ => {
                Self::Own(Way::new(source, method == Method::Fast, &mut rng, count, patience)?, rng)
            }
        })
    }

    /// Fills `points` with samples of `dimension` coordinates, one after another.
    pub(super) fn fill(&mut self, dimension: usize, points: &mut [f64]) -> Result<()> {
        match self {
            Self::Own(way, rng) => way.fill(rng, dimension, points),
            Self::Native(native, distribution) => {
                native.fill(distribution, points)?;
                check_finite(distribution, points)
            }
            Self::NativeChoice(native, weights) => {
                let outcomes = native.choose(weights, points.len())?;
                points.iter_mut().zip(outcomes).for_each(|(x, outcome)| *x = (outcome + 1) as f64);
                Ok(())
            }
        }
    }

    pub(super) fn acceptance(&self, confidence: Confidence) -> Option<Acceptance> {
        let Self::Own(Way::Region(rejection, _, box_volume), _) = self else { return None };
        Some(Acceptance {
            rate: rejection.acceptance_rate(),
            interval: rejection.acceptance_interval(confidence),
            attempts: rejection.attempts(),
            box_volume: *box_volume,
        })
    }
}

impl<'a> Way<'a> {
    fn new(
        source: &'a Source,
        is_fast: bool,
        rng: &mut AnyGenerator,
        count: u64,
        patience: u64,
    ) -> Result<Self> {
        Ok(match source {
            Source::Distribution(distribution) => {
                let prepare =
                    if is_fast { sim_dist::Sampler::fast } else { sim_dist::Sampler::inversion };
                Self::Distribution(prepare(distribution), distribution)
            }
            Source::Data { values, .. } => Self::Data(sim_dist::Sampler::empirical(values)?),
            Source::Like { simdat, .. } => Self::Like(simdat),
            Source::Points(points) => Self::Points(points.build(count, rng)?, 0),
            Source::Vectors(vectors, _) => Self::Vectors(vectors),
            Source::Weights { weights, .. } if is_fast => {
                Self::Guided(sim_dist::Sampler::weighted(weights)?)
            }
            Source::Weights { weights, .. } => Self::Weights(Weights::new(weights)?),
            Source::Cdfs(cdfs) => {
                if let [(cdf, (low, high))] = &cdfs[..] {
                    let cdf: Box<dyn Fn(f64) -> f64> = Box::new(|x| cdf.at(&[x]));
                    return Continuous::new(cdf, *low, *high).map(Self::Cdf).map_err(with_hint);
                }
                Self::Conditional(cdfs.iter().fold(
                    Conditional::new(),
                    |vector, (cdf, (low, high))| {
                        vector.then_cdf(|x, earlier| cdf.at(&[earlier, &[x]].concat()), *low, *high)
                    },
                ))
            }
            Source::Region { sides, condition } => {
                let bounds = Bounds::new(sides.iter().copied())?;
                let Some(condition) = condition else { return Ok(Self::Box(bounds)) };
                // Any value but 0 is let through, for `fill` to report.
                let contains: Function<bool> = Box::new(|point| condition.at(point) != 0.0);
                let volume = bounds.volume();
                Self::Region(Rejection::new(bounds, contains).patience(patience), condition, volume)
            }
        })
    }

    fn fill(&mut self, rng: &mut AnyGenerator, dimension: usize, points: &mut [f64]) -> Result<()> {
        let mut each = |draw: &mut dyn FnMut(&mut AnyGenerator) -> Result<Vec<f64>>| {
            points
                .chunks_mut(dimension)
                .try_for_each(|point| draw(rng).map(|drawn| point.copy_from_slice(&drawn)))
        };
        match self {
            Self::Distribution(sampler, distribution) => {
                sampler.fill(rng, points);
                check_finite(distribution, points)?;
            }
            Self::Vectors(vectors) => {
                vectors.fill(rng, points);
                ensure!(are_finite(points), "a sample is too large for a double");
            }
            Self::Data(sampler) => sampler.fill(rng, points),
            Self::Like(simdat) => {
                each(&mut |rng| Ok(simdat.sample(rng)))?;
                ensure!(are_finite(points), "a sample is too large for a double");
            }
            Self::Points(set, next) => {
                set.fill(*next, points);
                *next += (points.len() / dimension) as u64;
            }
            Self::Guided(sampler) => {
                sampler.fill(rng, points);
                points.iter_mut().for_each(|outcome| *outcome += 1.0);
            }
            Self::Weights(weights) => points.fill_with(|| (weights.sample(rng) + 1) as f64),
            Self::Cdf(cdf) => each(&mut |rng| Ok(vec![cdf.sample(rng).map_err(with_hint)?]))?,
            Self::Conditional(vector) => each(&mut |rng| vector.sample(rng).map_err(with_hint))?,
            Self::Box(bounds) => each(&mut |rng| Ok(bounds.sample(rng)))?,
            Self::Region(rejection, condition, _) => {
                for point in points.chunks_mut(dimension) {
                    point.copy_from_slice(rejection.sample(rng)?);
                    let value = condition.at(point);
                    ensure!(
                        value == 1.0,
                        "a region is a condition, such as 'x^2 + y^2 < 1', but this is {value} at {point:?}"
                    );
                }
            }
        }
        Ok(())
    }
}

fn are_finite(values: &[f64]) -> bool {
    // Without an early exit the loop vectorises.
    Simd::best().run(
        #[inline(always)]
        || values.iter().fold(true, |all, x| all & x.is_finite()),
    )
}

fn check_finite(distribution: &Distribution, values: &[f64]) -> Result<()> {
    if are_finite(values) {
        Ok(())
    } else if distribution.family().is_none() && values.iter().any(|x| x.is_nan()) {
        Err(with_hint("this is not a distribution function: somewhere it falls, or leaves 0 to 1"))
    } else {
        bail!("a sample of `{distribution}` is too large for a double")
    }
}
