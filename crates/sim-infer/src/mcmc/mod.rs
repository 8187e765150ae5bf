//! Markov chain Monte Carlo: several chains, and checks that they agree.
//!
//! Each chain starts from its own random point and draws from its own substream. Draw the starts
//! more widely than the posterior distribution lies, or the chains can agree on a part of it.

mod metropolis;
mod posterior;
mod summary;

pub use posterior::{Posterior, Warning};
pub use summary::Summary;

use crate::error::{Error, Result, require};
use crate::substreams;
use rayon::prelude::*;
use sim_apps::Draw;
use sim_apps::sim_rng::Jump;

/// The most numbers that all chains together may keep.
const MOST_KEPT: usize = 1 << 30;

/// How many chains run, and for how long. The default is 4 chains, each with 2,000 steps of warm-up
/// and then 5,000 draws.
#[derive(Clone, Debug)]
pub struct Chains<G> {
    generator: G,
    count: usize,
    lengths: Lengths,
}

#[derive(Clone, Copy, Debug)]
struct Lengths {
    warm_up: usize,
    draws: usize,
}

/// One chain's draws of each parameter, and the share of its proposals that it took.
struct Trace {
    parameters: Vec<Vec<f64>>,
    acceptance: f64,
}

type Start<'a> = &'a (dyn Fn(&mut Draw) -> Vec<f64> + Sync);
type Sweep<'a> = &'a (dyn Fn(&mut [f64], &mut Draw) + Sync);

impl<G: Jump + Clone + Send + 'static> Chains<G> {
    /// Chain `k` draws from substream `k`, counted from where `generator` stands.
    pub fn new(generator: G) -> Self {
        Self { generator, count: 4, lengths: Lengths { warm_up: 2000, draws: 5000 } }
    }

    /// Sets the number of chains.
    #[must_use]
    pub fn count(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// Sets the steps that each chain takes and discards first.
    #[must_use]
    pub fn warm_up(self, warm_up: usize) -> Self {
        Self { lengths: Lengths { warm_up, ..self.lengths }, ..self }
    }

    /// Sets the draws that each chain keeps.
    #[must_use]
    pub fn draws(self, draws: usize) -> Self {
        Self { lengths: Lengths { draws, ..self.lengths }, ..self }
    }

    /// Random-walk Metropolis on `log_density`, which may lack a constant and is minus infinity
    /// where the density is 0. `start` is drawn again until the density there is positive.
    ///
    /// The warm-up learns the scales and correlations of the normal proposal. That is then fixed,
    /// so the draws are those of a true Markov chain.
    ///
    /// # Errors
    ///
    /// If the log density is NaN or plus infinity, no start has a positive density, a chain runs
    /// off to infinity, or as for [`gibbs`](Self::gibbs).
    pub fn metropolis(
        &self,
        start: impl Fn(&mut Draw) -> Vec<f64> + Sync,
        log_density: impl Fn(&[f64]) -> f64 + Sync,
    ) -> Result<Posterior> {
        let lengths = self.lengths;
        self.run(&|draw| metropolis::chain(lengths, &start, &log_density, draw))
    }

    /// The Gibbs sampler, or any other chain: `sweep` takes the state one step on, as by drawing
    /// each parameter from its distribution given the others.
    ///
    /// # Errors
    ///
    /// If a state is not finite, the starts differ in length, there is no chain or there are fewer
    /// than 4 draws, or the generator has no substreams.
    pub fn gibbs(
        &self,
        start: impl Fn(&mut Draw) -> Vec<f64> + Sync,
        sweep: impl Fn(&mut [f64], &mut Draw) + Sync,
    ) -> Result<Posterior> {
        let lengths = self.lengths;
        self.run(&|draw| gibbs(lengths, &start, &sweep, draw))
    }

    fn run(&self, chain: &(dyn Fn(&mut Draw) -> Result<Trace> + Sync)) -> Result<Posterior> {
        let (count, draws) = (self.count, self.lengths.draws);
        require(count > 0, "the number of chains", 0, "at least 1")?;
        summary::require_draws(draws)?;
        require(draws <= MOST_KEPT / count, "the number of draws", draws, "at most 2^30 in all")?;
        in_parallel(substreams(&self.generator, count)?.into_iter().map(Draw::new).collect(), chain)
    }
}

fn in_parallel(
    mut sources: Vec<Draw>,
    chain: &(dyn Fn(&mut Draw) -> Result<Trace> + Sync),
) -> Result<Posterior> {
    // Errors are taken in order, so the one reported does not depend on the threads.
    let traces: Vec<Result<Trace>> = sources.par_iter_mut().map(chain).collect();
    Posterior::new(traces.into_iter().collect::<Result<_>>()?)
}

fn gibbs(lengths: Lengths, start: Start, sweep: Sweep, draw: &mut Draw) -> Result<Trace> {
    let mut state = started(start, draw)?;
    let (mut parameters, mut before) = (vec![Vec::new(); state.len()], state.clone());
    for step in 0..lengths.warm_up.saturating_add(lengths.draws) {
        before.copy_from_slice(&state);
        sweep(&mut state, draw);
        if let Some(i) = state.iter().position(|x| !x.is_finite()) {
            return Err(Error::not_finite(format!("the sweep's parameter {i}"), state[i], &before));
        }
        if step >= lengths.warm_up {
            parameters.iter_mut().zip(&state).for_each(|(draws, &x)| draws.push(x));
        }
    }
    Ok(Trace { parameters, acceptance: 1.0 })
}

fn started(start: Start, draw: &mut Draw) -> Result<Vec<f64>> {
    let state = start(draw);
    require(!state.is_empty(), "the number of parameters", 0, "at least 1")?;
    match state.iter().position(|x| !x.is_finite()) {
        Some(i) => Err(Error::not_finite(format!("the start of parameter {i}"), state[i], &[])),
        None => Ok(state),
    }
}
