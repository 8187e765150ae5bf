//! Brownian motion, free or tied down at its end.

use crate::error::{Error, Result, require_finite, require_non_negative};
use crate::grid::Grid;
use crate::variates::fill_normal;
use sim_apps::sim_rng::Generator;

/// The doubles in the widest vector. A path has room to be padded to a multiple of it.
pub(crate) const LANES: usize = 8;

/// Brownian motion, `X(t) = X(0) + drift t + volatility W(t)`.
///
/// Paths are exact at the times of their [`Grid`], and take one uniform a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Brownian {
    drift: f64,
    volatility: f64,
}

impl Brownian {
    /// The Wiener process `W`, with no drift and a variance of 1 in a unit of time.
    pub const STANDARD: Self = Self { drift: 0.0, volatility: 1.0 };

    /// The motion that in a unit of time moves by `drift` on average, with the standard deviation
    /// `volatility`.
    ///
    /// # Errors
    ///
    /// If either is not finite, or the volatility is negative.
    pub fn new(drift: f64, volatility: f64) -> Result<Self> {
        require_finite("the drift", drift)?;
        require_non_negative("the volatility", volatility)?;
        Ok(Self { drift, volatility })
    }

    /// A path from `start`.
    ///
    /// # Errors
    ///
    /// If the start is not finite, or the path overflows.
    pub fn path(self, start: f64, grid: Grid, rng: &mut dyn Generator) -> Result<Vec<f64>> {
        require_finite("the start", start)?;
        let mut path = Vec::with_capacity(grid.steps() + LANES);
        path.resize(grid.steps() + 1, start);
        fill_normal(rng, &mut path[1..]);
        let (mean, deviation) = (self.drift * grid.step(), self.volatility * grid.step().sqrt());
        let mut position = start;
        // Two steps at a time halve the chain of additions that each wait for the last.
        let (pairs, odd) = path[1..].as_chunks_mut::<2>();
        for pair in pairs {
            let [first, second] = pair.map(|normal| mean + deviation * normal);
            *pair = [position + first, position + (first + second)];
            position = pair[1];
        }
        for value in odd {
            position += mean + deviation * *value;
            *value = position;
        }
        if position.is_finite() { Ok(path) } else { Err(overflow(&path, grid)) }
    }

    /// A path from `start`, given that it ends at `end`: a Brownian bridge. The drift makes no
    /// difference to it.
    ///
    /// # Errors
    ///
    /// If an end is not finite, or the path overflows.
    pub fn bridge(
        self,
        start: f64,
        end: f64,
        grid: Grid,
        rng: &mut dyn Generator,
    ) -> Result<Vec<f64>> {
        require_finite("the end", end)?;
        let mut path = Self { drift: 0.0, ..self }.path(start, grid, rng)?;
        let miss = end - path[grid.steps()];
        for (value, time) in path.iter_mut().zip(grid.times()) {
            *value += miss * (time / grid.duration());
        }
        path[grid.steps()] = end;
        Ok(path)
    }

    /// The chance that a path which goes from `from` to `to` in the time `step` touches `level` on
    /// the way. With it a barrier is watched at all times, and not only on a grid.
    pub fn crossing(self, from: f64, to: f64, step: f64, level: f64) -> f64 {
        match (level - from) * (level - to) {
            ..=0.0 => 1.0,
            product => sim_dist::elementary::exp(-2.0 * product / (self.volatility.powi(2) * step)),
        }
    }
}

/// The error for a path with a value that is not finite.
#[cold]
pub(crate) fn overflow(path: &[f64], grid: Grid) -> Error {
    let index = path.iter().position(|value| !value.is_finite()).unwrap_or(grid.steps());
    Error::Explosion { time: grid.time(index), cause: "its value is too large for a double".into() }
}
