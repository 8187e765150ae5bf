//! Sobol' indices: the shares of an outcome's variance that its inputs explain.
//!
//! Each sample takes two independent points `a` and `b`, and for each input the point `c` that is
//! `a` with that input from `b`. With `f` centred, the means of these products are variances:
//!
//! | product | variance |
//! |---|---|
//! | `(f(a) - f(b))² / 2` | of the outcome |
//! | `f(b) (f(c) - f(a))` | that the input explains alone (Saltelli's estimator) |
//! | `(f(c) - f(a))² / 2` | in which the input has a part (Jansen's estimator) |

use super::{Batch, Figure, blocks, pilot};
use crate::error::require;
use crate::estimator::{Forest, Phase, Words, shape_caution};
use crate::quadrature::{Integrand, evaluate};
use crate::stats::{Confidence, Interval, Moments, tails::Tails};
use crate::{Caution, Draw, Error, Estimator, Result, Shard};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// Which inputs matter. See [`Estimator::sensitivity`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sensitivity {
    /// The indices of each input.
    pub inputs: Vec<Indices>,
    /// The number of samples, each of which took two more evaluations than there are inputs.
    pub samples: u64,
    /// The reasons not to trust the intervals.
    pub cautions: Vec<Caution>,
}

/// An input's shares of the variance, from 0 to 1. They are NaN if the outcome did not vary.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Indices {
    /// The share that knowing this input alone would remove.
    pub first_order: Figure,
    /// The share that would remain if all the others were known.
    pub total: Figure,
}

/// What a [`Shard`] found of sensitivity. It serialises to about 0.1 MB for each input.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PartialSensitivity {
    plan: Plan,
    /// The outcome's products; then for each index its products, and those less the outcome's.
    series: Vec<Forest>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Plan {
    samples: u64,
    confidence: f64,
    inputs: usize,
    is_continuous: bool,
    /// The pilot's mean and spread, by which the values are standardised.
    standard: Words,
}

impl Estimator {
    /// Sobol's first-order and total indices of `integrand`, for `inputs` that each take a range
    /// of its coordinates. The intervals come from the delta method.
    ///
    /// # Errors
    ///
    /// If the number of samples is not set or is 1, an input lies beyond the dimension, or a value
    /// is not finite.
    pub fn sensitivity(
        &self,
        integrand: &dyn Integrand,
        inputs: &[Range<usize>],
    ) -> Result<Sensitivity> {
        PartialSensitivity::merge([self.whole().sensitivity(integrand, inputs)?])
    }
}

#[derive(Default)]
struct Worker {
    a: Batch,
    b: Batch,
    mixed: Vec<f64>,
    /// The products for the outcome, and for an index.
    whole: Vec<f64>,
    part: Vec<f64>,
}

impl Shard<'_> {
    /// This shard's part of [`Estimator::sensitivity`].
    ///
    /// # Errors
    ///
    /// As for [`Estimator::sensitivity`].
    pub fn sensitivity(
        self,
        integrand: &dyn Integrand,
        inputs: &[Range<usize>],
    ) -> Result<PartialSensitivity> {
        let (samples, dimension) = (self.estimator.fixed_samples()?, integrand.dimension());
        require(samples >= 2, "the number of samples", samples, "at least 2, to give an interval")?;
        for input in inputs {
            let (holds, allowed) =
                (input.start <= input.end && input.end <= dimension, 0..dimension);
            let (name, shown) = ("the coordinates of an input", format_args!("{input:?}"));
            require(holds, name, shown, format_args!("within {allowed:?}"))?;
        }
        let mut session = self.session()?;
        let trial =
            Moments::of(&pilot(&mut session, integrand, (samples / 16).clamp(256, 1 << 14))?);
        trial.check_range()?;
        let standard = [trial.mean(), Some(trial.std_dev()).filter(|sd| *sd > 0.0).unwrap_or(1.0)];

        let mut series = vec![Forest::default(); 1 + 4 * inputs.len()];
        let work = |draw: &mut Draw, count, worker: &mut Worker| {
            let mut moments = vec![Moments::new(); 1 + 4 * inputs.len()];
            for count in blocks(count) {
                worker.a.fill(integrand, draw, count)?;
                worker.b.fill(integrand, draw, count)?;
                worker.add(integrand, inputs, standard, &mut moments)?;
            }
            Ok(moments)
        };
        let mut sink = |chunk, moments: Vec<Moments>| {
            series
                .iter_mut()
                .zip(moments)
                .for_each(|(forest, moments)| forest.push(chunk, moments));
        };
        session.run(Phase::Main, samples, self.chunks(samples), &work, &mut sink)?;
        let plan = Plan {
            samples,
            confidence: self.estimator.level()?.level(),
            inputs: inputs.len(),
            is_continuous: integrand.is_continuous(),
            standard: Words::of_reals(standard),
        };
        Ok(PartialSensitivity { plan, series })
    }
}

impl Worker {
    /// Adds the products of the points in `a` and `b` to the `moments` of each series.
    fn add(
        &mut self,
        integrand: &dyn Integrand,
        inputs: &[Range<usize>],
        [mean, sd]: [f64; 2],
        moments: &mut [Moments],
    ) -> Result<()> {
        let Self { a, b, mixed, whole, part } = self;
        let (stride, scale) = (integrand.dimension().max(1), sd.recip());
        let standardise =
            |values: &mut [f64]| values.iter_mut().for_each(|y| *y = (*y - mean) * scale);
        standardise(&mut a.values);
        standardise(&mut b.values);
        whole.clear();
        whole.extend(a.values.iter().zip(&b.values).map(|(a, b)| (a - b) * (a - b) / 2.0));
        moments[0].merge(&Moments::of(whole));
        mixed.resize(whole.len(), 0.0);
        for (input, moments) in inputs.iter().zip(moments[1..].chunks_mut(4)) {
            let swap = |a: &mut [f64], b: &mut [f64]| {
                for (a, b) in a.chunks_exact_mut(stride).zip(b.chunks_exact_mut(stride)) {
                    input.clone().for_each(|axis| std::mem::swap(&mut a[axis], &mut b[axis]));
                }
            };
            swap(&mut a.points, &mut b.points);
            evaluate(integrand, &a.points, stride, mixed)?;
            swap(&mut a.points, &mut b.points);
            standardise(mixed);
            for (is_total, moments) in [false, true].into_iter().zip(moments.chunks_mut(2)) {
                let product = |((a, b), c): ((&f64, &f64), &f64)| {
                    (c - a) * if is_total { (c - a) / 2.0 } else { *b }
                };
                part.clear();
                part.extend(a.values.iter().zip(&b.values).zip(&*mixed).map(product));
                moments[0].merge(&Moments::of(part));
                part.iter_mut().zip(&*whole).for_each(|(part, whole)| *part -= whole);
                moments[1].merge(&Moments::of(part));
            }
        }
        Ok(())
    }
}

impl PartialSensitivity {
    /// Joins all the shards of a run, as [`Partial::merge`](crate::Partial::merge) does.
    ///
    /// # Errors
    ///
    /// If shards are missing, repeated or of different runs.
    pub fn merge(parts: impl IntoIterator<Item = Self>) -> Result<Sensitivity> {
        let mut parts = parts.into_iter();
        let Self { plan, mut series } = parts.next().ok_or(Error::Merge("there are none"))?;
        for part in parts {
            if part.plan != plan {
                return Err(Error::Merge("they belong to different runs"));
            }
            series.iter_mut().zip(part.series).for_each(|(all, forest)| all.gather(forest));
        }
        let (samples, confidence) = (plan.samples, Confidence::new(plan.confidence)?);
        if series.len() != plan.inputs.saturating_mul(4).saturating_add(1)
            || !(2..=Estimator::MAX_SAMPLES).contains(&samples)
        {
            return Err(Error::DAMAGED);
        }
        let series = series.into_iter().map(|it| it.total(samples)).collect::<Result<Vec<_>>>()?;
        let (whole, t) = (&series[0], confidence.t(samples - 1));
        let index = |part: &Moments, difference: &Moments| {
            let (ratio, sum) = (part.mean() / whole.mean(), whole.mean() * samples as f64);
            // The variance of `part - ratio * whole`.
            let variance = (1.0 - ratio) * (part.variance() - ratio * whole.variance())
                + ratio * difference.variance();
            let half_width = t * (variance.max(0.0) * samples as f64).sqrt() / sum;
            // The products are skewed, and where the outcome jumps they may be all 0 by chance.
            let largest =
                if plan.is_continuous { part.max().max(-part.min()) } else { whole.max() };
            let unseen = [whole.max() * ratio.abs(), largest].map(|product| product / sum);
            let interval =
                Interval::around(ratio, half_width).allowing_for(ratio, unseen, confidence);
            let interval = if sum > 0.0 {
                interval.within(0.0, 1.0)
            } else {
                Interval { low: 0.0, high: 1.0 }
            };
            Figure { value: if sum > 0.0 { ratio.clamp(0.0, 1.0) } else { f64::NAN }, interval }
        };
        let indices = |it: &[Moments]| Indices {
            first_order: index(&it[0], &it[1]),
            total: index(&it[2], &it[3]),
        };
        let caution = match whole.max() > 0.0 {
            true => shape_caution(whole, &Tails::default()),
            false => Some(Caution::NoVariation),
        };
        let inputs = series[1..].chunks(4).map(indices).collect();
        Ok(Sensitivity { inputs, samples, cautions: caution.into_iter().collect() })
    }
}
