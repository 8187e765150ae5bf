//! What `sim sample` can draw from.

use super::points::{self, Points};
use crate::expression::{self, Expression, Variables};
use crate::input;
use anyhow::{Context, Result, anyhow, ensure};
use sim_dist::{Distribution, Multivariate};
use sim_infer::Simdat;
use sim_rng::spec::{Spec, SpecError};
use std::path::Path;

const MAX_DATA: usize = 100_000_000;
const WHOLE_LINE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

/// A distribution or a region, as it was given.
#[derive(Clone, Debug)]
pub(super) enum Source {
    Distribution(Distribution),
    /// With the text that named it.
    Vectors(Multivariate, String),
    /// Numbers from a file, and how it was read.
    Data {
        values: Vec<f64>,
        are_whole: bool,
        origin: String,
        reading: input::Reading,
    },
    /// New rows like those of a table.
    Like {
        simdat: Box<Simdat>,
        table: input::RealTable,
        origin: String,
    },
    Points(Points),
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
    /// A value parser for a distribution of numbers or of vectors, or a point set.
    pub(super) fn named(text: &str) -> Result<Self, sim_dist::Error> {
        let spec: Spec = text.parse()?;
        if let Some(points) = Points::named(&spec)? {
            return Ok(Self::Points(points));
        }
        let of_vectors = || Multivariate::FAMILIES.iter().map(|family| family.0);
        let names = || sim_dist::families().map(|family| family.name).chain(of_vectors());
        if !names().any(|name| name == spec.name()) {
            Err(SpecError::unknown_name(
                "distribution",
                spec.name(),
                names().chain(points::FAMILIES.map(|family| family.0)),
            )
            .into())
        } else if of_vectors().any(|name| name == spec.name()) {
            Ok(Self::Vectors(text.parse()?, spec.to_string()))
        } else {
            Ok(Self::Distribution(text.parse()?))
        }
    }

    pub(super) fn data(reading: &input::Args, file: &Path) -> Result<Self> {
        let mut reals = reading.reals(file)?;
        let values = reals.all(MAX_DATA)?;
        let origin = file.display().to_string();
        Ok(Self::Data {
            are_whole: values.iter().all(|x| x.fract() == 0.0),
            values,
            origin,
            reading: reals.reading(),
        })
    }

    pub(super) fn like(
        reading: &input::Args,
        file: &Path,
        neighbours: Option<u64>,
    ) -> Result<Self> {
        let (table, origin) = (reading.options().table(file)?, file.display().to_string());
        let simdat = Simdat::new(&table.values, table.width).and_then(|simdat| match neighbours {
            Some(count) => simdat.with_neighbours(count as usize),
            None => Ok(simdat),
        });
        let simdat = Box::new(simdat.with_context(|| format!("cannot make rows like {origin}"))?);
        Ok(Self::Like { simdat, table, origin })
    }

    pub(super) fn density(text: &str, supports: &[(f64, f64)]) -> Result<Self> {
        ensure!(supports.len() <= 1, "a density has one support, not {}", supports.len());
        let (low, high) = supports.first().copied().unwrap_or(WHOLE_LINE);
        let density = Expression::parse(text, Variables::Coordinates(1));
        let density = density.context("cannot read the density")?;
        let name = format!("the density {text}");
        Distribution::from_density(&name, move |x| density.at(&[x]), low, high)
            .map(Self::Distribution)
            .map_err(|error| anyhow!("{error}; `--support LO..HI` says where a formula holds"))
    }

    /// A lone distribution function as a distribution, which can be tabulated or truncated.
    pub(super) fn into_distribution(self) -> Result<Self> {
        match self {
            Self::Cdfs(mut cdfs) if cdfs.len() == 1 => {
                let (cdf, (low, high)) = cdfs.remove(0);
                Distribution::from_cdf(
                    "the distribution function",
                    move |x| cdf.at(&[x]),
                    low,
                    high,
                )
                .map(Self::Distribution)
                .map_err(with_hint)
            }
            other => Ok(other),
        }
    }

    pub(super) fn truncated(self, (low, high): (f64, f64)) -> Result<Self> {
        match self.into_distribution()? {
            Self::Distribution(whole) => Ok(Self::Distribution(whole.truncated(low, high)?)),
            Self::Data { mut values, are_whole, origin, reading } => {
                values.retain(|x| (low..=high).contains(x));
                ensure!(!values.is_empty(), "no value of the file lies from {low} to {high}");
                Ok(Self::Data {
                    values,
                    are_whole,
                    reading,
                    origin: format!("{origin} within {low}..{high}"),
                })
            }
            _ => Err(anyhow!("`--truncate` is for one distribution of numbers")),
        }
    }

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
            let support = supports.get(i).copied().unwrap_or(WHOLE_LINE);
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
            Self::Distribution(_) | Self::Data { .. } | Self::Weights { .. } => 1,
            Self::Vectors(vectors, _) => vectors.dimension(),
            Self::Like { table, .. } => table.width,
            Self::Points(points) => points.dimension,
            Self::Cdfs(cdfs) => cdfs.len(),
            Self::Region { sides, .. } => sides.len(),
        }
    }

    /// How the file was read, if there is one.
    pub(super) fn reading(&self) -> Option<&input::Reading> {
        match self {
            Self::Data { reading, .. } => Some(reading),
            Self::Like { table, .. } => Some(&table.reading),
            _ => None,
        }
    }

    /// The names of the coordinates, if a file gave them.
    pub(super) fn header(&self) -> Option<&[String]> {
        let Self::Like { table, .. } = self else { return None };
        table.header.as_deref()
    }

    pub(super) fn name_of(&self, sample: f64) -> Option<&str> {
        let Self::Weights { names, .. } = self else { return None };
        names.get(sample as usize - 1).map(String::as_str)
    }

    /// `sample` as an integer, if that coordinate is to be written without a point.
    pub(super) fn integer(&self, coordinate: usize, sample: f64) -> Option<i64> {
        let is_discrete = match self {
            Self::Distribution(distribution) => distribution.is_discrete(),
            Self::Vectors(vectors, _) => vectors.is_discrete(coordinate),
            Self::Data { are_whole, .. } => *are_whole,
            Self::Like { .. } => sample.fract() == 0.0,
            Self::Weights { .. } => true,
            _ => false,
        };
        (is_discrete && sample.abs() < (1_u64 << 53) as f64).then_some(sample as i64)
    }
}

/// Says how to mend a formula that is no distribution function.
pub(super) fn with_hint(error: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("{error}; `--support LO..HI` says where a formula holds, and `min(..., 1)` caps one")
}
