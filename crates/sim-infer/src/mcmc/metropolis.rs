//! One chain of random-walk Metropolis, which tunes its proposal in the warm-up.
//!
//! The first 30% of the warm-up move one parameter at a time, each with its own step, which finds
//! scales many powers of ten apart. Windows of growing length then learn the covariance, and the
//! last 15% only the size of the joint step.

use super::{Lengths, Start, Trace, started};
use crate::error::{Error, Result};
use sim_apps::Draw;
use sim_apps::nalgebra::DMatrix;
use sim_dist::elementary::exp;
use sim_dist::{Distribution, Sampler};
use std::sync::LazyLock;

const MOST_STARTS: usize = 1000;
/// For a normal target in `d` dimensions, the best step is this over `sqrt(d)` standard deviations.
const BEST_STEP: f64 = 2.38;
/// No proper density sends a chain this far, and squares would soon overflow.
const FARTHEST: f64 = 1e150;

static NORMAL: LazyLock<Sampler> = LazyLock::new(|| {
    Sampler::fast(&Distribution::normal(0.0, 1.0).expect("the standard normal is a distribution"))
});

type LogDensity<'a> = &'a dyn Fn(&[f64]) -> f64;

pub(super) fn chain(
    lengths: Lengths,
    start: Start,
    log_density: LogDensity,
    draw: &mut Draw,
) -> Result<Trace> {
    let mut walker = Walker::start(start, log_density, draw)?;
    let share = |percent: usize| (lengths.warm_up as f64 * percent as f64 / 100.0) as usize;
    let mut proposal = Proposal::new(&walker.tune_each(share(30))?);
    let (mut left, mut window) = (share(55), 25);
    while left > 0 {
        let length = if left < 2 * window { left } else { window };
        let visited = walker.tune_jointly(&mut proposal, length)?;
        proposal.learn(&visited);
        (left, window) = (left - length, window + window / 2);
    }
    walker.tune_jointly(&mut proposal, share(15))?;

    let (mut parameters, mut acceptance) = (vec![Vec::new(); walker.state.len()], 0.0);
    for _ in 0..lengths.draws {
        acceptance += walker.step(&proposal)? / lengths.draws as f64;
        parameters.iter_mut().zip(&walker.state).for_each(|(draws, &x)| draws.push(x));
    }
    Ok(Trace { parameters, acceptance })
}

/// The factor on a step after its `tries`-th use, which moves its acceptance rate towards the best
/// one: 0.44 in one dimension, and 0.234 in many.
fn correction(chance: f64, dimension: usize, tries: usize) -> f64 {
    let best = 0.234 + 0.206 / dimension as f64;
    exp(2.0 * (chance - best) / (tries as f64 + 1.0).sqrt())
}

/// A normal step of `size` times the Cholesky factor of `covariance`.
struct Proposal {
    covariance: DMatrix<f64>,
    factor: DMatrix<f64>,
    size: f64,
}

impl Proposal {
    /// From the best step for each parameter alone.
    fn new(steps: &[f64]) -> Self {
        let dimension = steps.len();
        let deviation = |i: usize, j: usize| if i == j { steps[i] / BEST_STEP } else { 0.0 };
        let factor = DMatrix::from_fn(dimension, dimension, deviation);
        let size = BEST_STEP / (dimension as f64).sqrt();
        Self { covariance: factor.map(|sd| sd * sd), factor, size }
    }

    /// Blends in the covariance of the states `visited`. A random walk needs about the square of
    /// its dimension in steps to show one, so the old covariance counts for that many.
    fn learn(&mut self, visited: &[Vec<f64>]) {
        let (dimension, count) = (self.factor.nrows(), visited.len() as f64);
        let mean = |i: usize| visited.iter().map(|state| state[i]).sum::<f64>() / count;
        let means: Vec<f64> = (0..dimension).map(mean).collect();
        let old_count = 5.0 * (dimension * dimension) as f64;
        let covariance = DMatrix::from_fn(dimension, dimension, |i, j| {
            let products = visited.iter().map(|x| (x[i] - means[i]) * (x[j] - means[j]));
            (products.sum::<f64>() + old_count * self.covariance[(i, j)]) / (count + old_count)
        });
        if let Some(factor) = covariance.clone().cholesky() {
            (self.covariance, self.factor) = (covariance, factor.unpack());
        }
    }
}

struct Walker<'a> {
    log_density: LogDensity<'a>,
    draw: &'a mut Draw,
    state: Vec<f64>,
    /// The log density at `state`.
    height: f64,
    proposed: Vec<f64>,
}

impl<'a> Walker<'a> {
    fn start(start: Start, log_density: LogDensity<'a>, draw: &'a mut Draw) -> Result<Self> {
        let mut state = Vec::new();
        for _ in 0..MOST_STARTS {
            state = started(start, draw)?;
            let height = checked(log_density, &state)?;
            if height.is_finite() {
                return Ok(Self { log_density, draw, proposed: state.clone(), state, height });
            }
        }
        Err(Error::NoStart { tries: MOST_STARTS, last: state })
    }

    /// Moves each parameter in turn, and gives the steps that suit them.
    fn tune_each(&mut self, sweeps: usize) -> Result<Vec<f64>> {
        let first = |&x: &f64| if x == 0.0 { 1.0 } else { x.abs() / 2.0 };
        let mut steps: Vec<f64> = self.state.iter().map(first).collect();
        for sweep in 0..sweeps {
            for (i, step) in steps.iter_mut().enumerate() {
                self.proposed.copy_from_slice(&self.state);
                self.proposed[i] += *step * NORMAL.draw(self.draw);
                // The corrections stay large for half of the sweeps, as a step may be far off.
                *step *= correction(self.decide()?, 1, sweep.saturating_sub(sweeps / 2));
            }
        }
        Ok(steps)
    }

    /// Tunes the proposal's size, and gives the states visited.
    fn tune_jointly(&mut self, proposal: &mut Proposal, steps: usize) -> Result<Vec<Vec<f64>>> {
        let mut visited = Vec::new();
        for tries in 0..steps {
            proposal.size *= correction(self.step(proposal)?, self.state.len(), 4 * tries + 20);
            visited.push(self.state.clone());
        }
        Ok(visited)
    }

    /// Takes a joint step, and gives the chance that it had.
    fn step(&mut self, proposal: &Proposal) -> Result<f64> {
        self.proposed.copy_from_slice(&self.state);
        for (j, column) in proposal.factor.as_slice().chunks(self.state.len()).enumerate() {
            let length = proposal.size * NORMAL.draw(self.draw);
            self.proposed[j..]
                .iter_mut()
                .zip(&column[j..])
                .for_each(|(x, part)| *x += length * part);
        }
        self.decide()
    }

    /// Moves to the proposed state or stays, and gives the chance of the move.
    fn decide(&mut self) -> Result<f64> {
        if let Some(i) = self.proposed.iter().position(|x| x.is_nan() || x.abs() > FARTHEST) {
            return Err(Error::RanOff(i));
        }
        let height = checked(self.log_density, &self.proposed)?;
        let chance = if height >= self.height { 1.0 } else { exp(height - self.height) };
        if self.draw.uniform() < chance {
            std::mem::swap(&mut self.state, &mut self.proposed);
            self.height = height;
        }
        Ok(chance)
    }
}

fn checked(log_density: LogDensity, state: &[f64]) -> Result<f64> {
    match log_density(state) {
        height if height < f64::INFINITY => Ok(height),
        fault => Err(Error::not_finite("the log density", fault, state)),
    }
}
