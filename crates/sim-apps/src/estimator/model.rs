//! What an estimator averages.

use crate::stats::{Moments, tails::Tails};
use crate::{Draw, Error, Result};
use serde::{Deserialize, Serialize};
use std::fmt::Display;

/// The values whose moments are taken together. It is fixed, as it decides the rounding.
pub(crate) const BLOCK: usize = 1024;

/// What a model may return: `f64` for a mean, or `bool` for a probability.
pub trait Observation: sealed::Sealed {}

impl Observation for f64 {}
impl Observation for bool {}

mod sealed {
    pub trait Sealed: Into<f64> {
        const IS_EVENT: bool;
    }

    impl Sealed for f64 {
        const IS_EVENT: bool = false;
    }

    impl Sealed for bool {
        const IS_EVENT: bool = true;
    }
}

/// What is known of a model's values before it runs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Values {
    /// Nothing, so values that are all 0 or 1 are taken for misses and hits.
    Unknown,
    /// Real numbers that stand for no event.
    Real,
    /// The first for a miss and the second for a hit.
    Two([f64; 2]),
    /// Averages of those.
    Between([f64; 2]),
}

/// A worker's buffers, and the extremes that it has seen.
#[derive(Default)]
pub(crate) struct Worker {
    pub values: Vec<f64>,
    pub points: Vec<f64>,
    pub other_values: Vec<f64>,
    pub tails: Tails,
}

pub(crate) trait Model: Sync {
    fn values(&self) -> Values;

    /// The evaluations that one observation costs.
    fn cost(&self) -> u64 {
        1
    }

    /// Takes `count` observations, at most [`BLOCK`], and gives their moments.
    fn block(&self, draw: &mut Draw, count: usize, worker: &mut Worker) -> Result<Moments>;

    fn chunk(&self, draw: &mut Draw, count: u64, worker: &mut Worker) -> Result<Moments> {
        let mut moments = Moments::new();
        while moments.count() < count {
            let left = (count - moments.count()).min(BLOCK as u64);
            moments.merge(&self.block(draw, left as usize, worker)?);
        }
        Ok(moments)
    }
}

impl Worker {
    /// The moments of the observations in `values`.
    pub fn summarise(&mut self, kind: Values) -> Result<Moments> {
        let moments = Moments::of(&self.values);
        if !moments.mean().is_finite() {
            return Err(match self.values.iter().find(|value| !value.is_finite()) {
                Some(&value) => Error::NotFinite { value, inputs: Vec::new() },
                None => Error::Scale { min: moments.min(), max: moments.max() },
            });
        }
        if matches!(kind, Values::Unknown | Values::Real) {
            self.tails.observe(&self.values, &moments);
        }
        Ok(moments)
    }
}

/// A user's closure.
pub(super) struct Closure<F>(pub F);

impl<T: Observation, E: Display, F: Fn(&mut Draw) -> Result<T, E> + Sync> Model for Closure<F> {
    fn values(&self) -> Values {
        if T::IS_EVENT { Values::Two([0.0, 1.0]) } else { Values::Unknown }
    }

    fn block(&self, draw: &mut Draw, count: usize, worker: &mut Worker) -> Result<Moments> {
        worker.values.resize(count, 0.0);
        for value in &mut worker.values {
            *value = (self.0)(draw).map_err(|error| Error::Model(error.to_string()))?.into();
        }
        worker.summarise(self.values())
    }
}
