//! What `sim sample` can draw from.

use crate::commands::apps::show;
use crate::document::number;
use crate::expression::{self, Expression, Variables};
use anyhow::{Context, Result, anyhow, ensure};
use sim_apps::sampling::{Bounds, Conditional, Continuous, Rejection, Weights, open_uniform};
use sim_apps::stats::{Confidence, Interval};
use sim_rng::catalog::AnyGenerator;
use sim_tests::fit::Distribution;

/// A law or a region, as it was given.
pub(super) enum Source {
    Law(Distribution),
    /// The samples are 1, 2, ..., and stand for the names if there are any.
    Weights {
        names: Vec<String>,
        weights: Vec<f64>,
    },
    /// Each coordinate's distribution function and support.
    Cdfs(Vec<(Expression, (f64, f64))>),
    Region {
        sides: Vec<(f64, f64)>,
        condition: Option<Expression>,
    },
}

impl Source {
    pub(super) fn weights(items: &[String]) -> Result<Self> {
        let (mut names, mut weights) = (Vec::new(), Vec::new());
        for item in items {
            let (name, weight) =
                item.split_once('=').map_or((None, &**item), |(n, w)| (Some(n.trim()), w));
            ensure!(
                !name.is_some_and(|name| name.contains(char::is_control)),
                "`{item}` holds a control character"
            );
            names.extend(name.map(str::to_owned));
            weights.push(
                expression::number(weight).map_err(|why| anyhow!("the weight `{item}`: {why}"))?,
            );
        }
        ensure!(
            names.is_empty() || names.len() == weights.len(),
            "name all of the weights, or none"
        );
        Ok(Self::Weights { names, weights })
    }

    pub(super) fn cdfs(texts: &[String], supports: &[(f64, f64)]) -> Result<Self> {
        let (count, given) = (texts.len(), supports.len());
        ensure!(
            given == 0 || given == count,
            "each `--cdf` needs a support: there are {given} for {count}"
        );
        let cdfs = texts.iter().enumerate().map(|(i, text)| {
            let cdf = Expression::parse(text, Variables::Coordinates(i + 1));
            let support = supports.get(i).copied().unwrap_or((f64::NEG_INFINITY, f64::INFINITY));
            Ok((cdf.context("cannot read the distribution function")?, support))
        });
        cdfs.collect::<Result<_>>().map(Self::Cdfs)
    }

    pub(super) fn region(sides: Vec<(f64, f64)>, condition: Option<&str>) -> Result<Self> {
        let parse = |text| {
            Expression::parse(text, Variables::Coordinates(sides.len()))
                .context("cannot read the region")
        };
        Ok(Self::Region { condition: condition.map(parse).transpose()?, sides })
    }

    pub(super) fn dimension(&self) -> usize {
        match self {
            Self::Law(_) | Self::Weights { .. } => 1,
            Self::Cdfs(cdfs) => cdfs.len(),
            Self::Region { sides, .. } => sides.len(),
        }
    }

    pub(super) fn name_of(&self, sample: f64) -> Option<&str> {
        let Self::Weights { names, .. } = self else { return None };
        names.get(sample as usize - 1).map(String::as_str)
    }

    /// Whether `sample` is to be written without a point.
    pub(super) fn is_integer(&self, sample: f64) -> bool {
        match self {
            Self::Law(law) => law.is_discrete() && sample.abs() < 2_f64.powi(53),
            Self::Weights { .. } => true,
            _ => false,
        }
    }
}

type Function<'a, T> = Box<dyn Fn(&[f64]) -> T + 'a>;

/// A [`Source`] made ready to draw from.
pub(super) enum Sampler<'a> {
    Law(&'a Distribution),
    Weights(Weights),
    Cdf(Continuous<Box<dyn Fn(f64) -> f64 + 'a>>),
    Vector(Conditional<'a>),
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

fn with_hint(error: sim_apps::Error) -> anyhow::Error {
    anyhow!("{error}; `--support LO..HI` says where a formula holds, and `min(..., 1)` caps one")
}

impl<'a> Sampler<'a> {
    pub(super) fn new(source: &'a Source, patience: u64) -> Result<Self> {
        Ok(match source {
            Source::Law(law) => Self::Law(law),
            Source::Weights { weights, .. } => Self::Weights(Weights::new(weights)?),
            Source::Cdfs(cdfs) => {
                if let [(cdf, (low, high))] = &cdfs[..] {
                    let cdf: Box<dyn Fn(f64) -> f64> = Box::new(|x| cdf.at(&[x]));
                    return Continuous::new(cdf, *low, *high).map(Self::Cdf).map_err(with_hint);
                }
                Self::Vector(cdfs.iter().fold(Conditional::new(), |vector, (cdf, (low, high))| {
                    vector.then_cdf(|x, earlier| cdf.at(&[earlier, &[x]].concat()), *low, *high)
                }))
            }
            Source::Region { sides, condition } => {
                let bounds = Bounds::new(sides.iter().copied())?;
                let Some(condition) = condition else { return Ok(Self::Box(bounds)) };
                // Any value but 0 is let through, for `draw` to report.
                let contains: Function<bool> = Box::new(|point| condition.at(point) != 0.0);
                let volume = bounds.volume();
                Self::Region(Rejection::new(bounds, contains).patience(patience), condition, volume)
            }
        })
    }

    pub(super) fn draw(&mut self, rng: &mut AnyGenerator, point: &mut [f64]) -> Result<()> {
        match self {
            Self::Law(law) => {
                point[0] = law.quantile(open_uniform(rng));
                ensure!(point[0].is_finite(), "a sample of `{law}` is too large for a double");
            }
            Self::Weights(weights) => point[0] = (weights.sample(rng) + 1) as f64,
            Self::Cdf(law) => point[0] = law.sample(rng).map_err(with_hint)?,
            Self::Vector(vector) => point.copy_from_slice(&vector.sample(rng).map_err(with_hint)?),
            Self::Box(bounds) => point.copy_from_slice(&bounds.sample(rng)),
            Self::Region(rejection, condition, _) => {
                point.copy_from_slice(rejection.sample(rng)?);
                let value = condition.at(point);
                ensure!(
                    value == 1.0,
                    "a region is a condition, such as 'x^2 + y^2 < 1', but this is {value} at {point:?}"
                );
            }
        }
        Ok(())
    }

    pub(super) fn acceptance(&self, confidence: Confidence) -> Option<Acceptance> {
        let Self::Region(rejection, _, box_volume) = self else { return None };
        Some(Acceptance {
            rate: rejection.acceptance_rate(),
            interval: rejection.acceptance_interval(confidence),
            attempts: rejection.attempts(),
            box_volume: *box_volume,
        })
    }
}
