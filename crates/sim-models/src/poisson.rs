//! Events that come independently of one another.

use crate::error::{Error, Result, require, require_non_negative};
use crate::variates::exponential;
use sim_apps::sim_rng::Generator;
use std::fmt;

/// A Poisson process that starts at time 0, at a constant rate or one that varies with time.
pub struct PoissonProcess<'a> {
    /// The rate of the candidates, which are all kept if the rate is constant.
    bound: f64,
    rate: Option<Box<dyn Fn(f64) -> f64 + Send + Sync + 'a>>,
}

impl<'a> PoissonProcess<'a> {
    /// A process with `rate` events in a unit of time, on average.
    ///
    /// # Errors
    ///
    /// If the rate is negative or not finite.
    pub fn new(rate: f64) -> Result<Self> {
        require_non_negative("the rate", rate)?;
        Ok(Self { bound: rate, rate: None })
    }

    /// A process whose rate at time `t` is `rate(t)`, which never passes `bound`.
    ///
    /// It is drawn by thinning: candidates come at the rate `bound`, and each is kept with the
    /// chance `rate(t) / bound`. A loose bound costs time and no accuracy.
    ///
    /// # Errors
    ///
    /// If the bound is negative or not finite.
    pub fn varying(rate: impl Fn(f64) -> f64 + Send + Sync + 'a, bound: f64) -> Result<Self> {
        require_non_negative("the bound on the rate", bound)?;
        Ok(Self { bound, rate: Some(Box::new(rate)) })
    }

    /// The times of the events up to `until`, in order.
    ///
    /// # Errors
    ///
    /// As for [`next`](Self::next), or if the rate or its bound times `until` passes 10^8.
    pub fn times(&self, until: f64, rng: &mut dyn Generator) -> Result<Vec<f64>> {
        let expected = self.bound * until;
        require(expected <= 1e8, "the rate times the last time", expected, "at most 10^8")?;
        let mut times = Vec::new();
        while let Some(time) = self.next(times.last().copied().unwrap_or(0.0), until, rng)? {
            times.push(time);
        }
        Ok(times)
    }

    /// The time of the first event after `now`, unless there is none up to `until`. That may be
    /// infinite if the rate is constant.
    ///
    /// # Errors
    ///
    /// If the rate is seen to be negative, NaN or above its bound, a time is negative or NaN,
    /// or the rate or its bound times a finite `until` passes 10^9.
    pub fn next(&self, mut now: f64, until: f64, rng: &mut dyn Generator) -> Result<Option<f64>> {
        require_non_negative("the time", now)?;
        if self.rate.is_some() || until != f64::INFINITY {
            require_non_negative("the last time", until)?;
            let expected = self.bound * until;
            require(expected <= 1e9, "the rate times the last time", expected, "at most 10^9")?;
        }
        loop {
            now += exponential(rng) / self.bound;
            if now > until || self.bound == 0.0 {
                return Ok(None);
            }
            let Some(rate) = &self.rate else { return Ok(Some(now)) };
            let rate = rate(now);
            // A rate that reaches its bound may pass it by rounding.
            if !(0.0..=self.bound * (1.0 + 1e-12)).contains(&rate) {
                let allowed = format!("from 0 to its bound, {}", self.bound);
                return Err(Error::value("the rate", rate, now, &allowed));
            }
            if rng.uniform() * self.bound < rate {
                return Ok(Some(now));
            }
        }
    }
}

impl fmt::Debug for PoissonProcess<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PoissonProcess").field("bound", &self.bound).finish_non_exhaustive()
    }
}
