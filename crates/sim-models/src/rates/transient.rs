//! The distribution at a given time, by uniformisation, which never subtracts.

use super::RateChain;
use crate::error::{Result, require, require_non_negative};
use sim_apps::markov::{self, Chain};

/// About a minute, in visits to an edge.
const MOST_WORK: f64 = 3e10;

impl RateChain {
    /// The distribution of the state at `time`, from the distribution `initial` at time 0.
    ///
    /// It follows the distribution step by step or squares the matrix, whichever is quicker, so a
    /// small chain may have rates that differ by a factor of 10^15.
    ///
    /// # Errors
    ///
    /// If `initial` is not a distribution on the states, the time is negative or not finite, or
    /// the chain is too large for so long a time.
    pub fn distribution_at(&self, initial: &[f64], time: f64) -> Result<Vec<f64>> {
        require_non_negative("the time", time)?;
        let chain = &self.uniformised;
        let (initial, states) = (chain.law_after(initial, 0)?, chain.states());
        let (steps, size) = (time / self.tick, states as f64);
        let work = |steps: f64| last_step(steps) * (chain.edges() as f64 + size);
        let by_squaring = size * work(1.0) + size.powi(3) / 8.0 * steps.max(2.0).log2();
        if work(steps).min(by_squaring) > MOST_WORK {
            return Err(markov::Error::TooLarge(states).into());
        }
        if work(steps) <= by_squaring {
            return Ok(mixture(chain, initial, steps));
        }
        require(steps < 1e19, "the time", time, "below 10^18 times the shortest mean stay")?;
        let parts = steps.ceil();
        let edges = (0..states).flat_map(|from| {
            let start = (0..states).map(|state| f64::from(state == from)).collect();
            let row = mixture(chain, start, steps / parts);
            row.into_iter().enumerate().map(move |(to, chance)| (from, to, chance))
        });
        Ok(Chain::from_weights(states, edges)?.law_after(&initial, parts as u64)?)
    }
}

/// A Poisson count of this mean is larger with a chance below 1e-30.
fn last_step(mean: f64) -> f64 {
    mean + 12.0 * mean.sqrt() + 30.0
}

/// The distribution after a Poisson number of steps with the given mean.
fn mixture(chain: &Chain, mut now: Vec<f64>, mean: f64) -> Vec<f64> {
    // The weights start where they begin to count, as exp(-mean) would underflow.
    let first = (mean - 12.0 * mean.sqrt()) as u64;
    let (mut sum, mut next, mut weight) = (vec![0.0; now.len()], vec![0.0; now.len()], 1.0);
    for step in 0..=last_step(mean) as u64 {
        if step >= first {
            sum.iter_mut().zip(&now).for_each(|(sum, mass)| *sum += weight * mass);
            weight *= mean / (step + 1) as f64;
        }
        next.fill(0.0);
        // Subnormal masses would slow every step.
        for (state, &mass) in now.iter().enumerate().filter(|&(_, &mass)| mass > 1e-290) {
            chain.row(state).for_each(|(to, chance)| next[to] += mass * chance);
        }
        std::mem::swap(&mut now, &mut next);
    }
    let total: f64 = sum.iter().sum();
    sum.into_iter().map(|mass| mass / total).collect()
}
