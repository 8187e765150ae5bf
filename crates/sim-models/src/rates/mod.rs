//! Finite Markov chains in continuous time.

mod diagonal;
mod paths;
mod transient;

use crate::error::{Error, Result};
use sim_apps::markov::{self, Chain};

/// A Markov chain in continuous time on the states `0..n`, given by its rate matrix.
///
/// Its exact answers are those of the [`uniformised`](Self::uniformised) chain.
///
/// ```
/// use sim_models::RateChain;
///
/// // A machine fails once in 10 hours, and takes 2 to mend.
/// let machine = RateChain::from_rows(&[[-0.1, 0.1], [0.5, -0.5]])?;
/// let steps = machine.uniformised();
/// assert!((steps.classes().stationary(0)?[0] - 5.0 / 6.0).abs() < 1e-15);
/// assert!((steps.hitting(&[0])?.mean_steps[1] * machine.tick() - 2.0).abs() < 1e-15);
/// # Ok::<(), sim_models::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct RateChain {
    uniformised: Chain,
    tick: f64,
    leaving: Vec<f64>,
    rounded: Vec<usize>,
}

impl RateChain {
    /// The chain with the rate matrix `rows`.
    ///
    /// # Errors
    ///
    /// If the matrix is not square, and as for [`from_edges`](Self::from_edges).
    pub fn from_rows(rows: &[impl AsRef<[f64]>]) -> Result<Self> {
        let states = rows.len();
        let mut edges = Vec::new();
        for (from, row) in rows.iter().map(AsRef::as_ref).enumerate() {
            if row.len() != states {
                return Err(markov::Error::Length { found: row.len(), states }.into());
            }
            edges.extend(row.iter().enumerate().map(|(to, &rate)| (from, to, rate)));
        }
        Self::from_edges(states, edges)
    }

    /// The chain with the rates `(from, to, rate)`, in any order.
    ///
    /// A diagonal entry may be left out or be 0. Otherwise it is minus the sum of the others in its
    /// row, to within their rounding.
    ///
    /// # Errors
    ///
    /// If an edge names no state or comes twice, a rate is negative or not finite, or a diagonal
    /// entry does not balance its row.
    pub fn from_edges(
        states: usize,
        edges: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Result<Self> {
        Self::from_list(states, edges.into_iter().filter(|edge| edge.2 != 0.0).collect())
    }

    fn from_list(states: usize, mut edges: Vec<(usize, usize, f64)>) -> Result<Self> {
        if u32::try_from(states).is_err() {
            return Err(markov::Error::StateCount(states).into());
        }
        let mut leaving = vec![0.0; states];
        for &(from, to, value) in &edges {
            if from.max(to) >= states {
                return Err(markov::Error::NoSuchState { state: from.max(to), states }.into());
            }
            if !value.is_finite() || (value < 0.0) != (from == to) {
                return Err(Error::Rate { from, to, value });
            }
            leaving[from] += value.max(0.0);
        }
        let rounded = diagonal::check(states, &edges)?;
        edges.retain(|&(from, to, _)| from != to);

        // A power of two scales the rates exactly. Staying put has a chance of at least a half.
        let fastest = leaving.iter().copied().fold(0.0, f64::max);
        let power = f64::from_bits(fastest.to_bits() >> 52 << 52);
        let tick = if fastest == 0.0 { 1.0 } else { 0.25 / power };
        edges.iter_mut().for_each(|edge| edge.2 *= tick);
        if !edges.iter().all(|edge| edge.2.is_normal()) {
            return Err(markov::Error::Underflow.into());
        }
        edges.extend(leaving.iter().enumerate().map(|(i, rate)| (i, i, 1.0 - rate * tick)));
        Ok(Self { uniformised: Chain::from_weights(states, edges)?, tick, leaving, rounded })
    }

    /// The chain in discrete time that gives this one, if its steps come as a Poisson process with
    /// a mean gap of [`tick`](Self::tick).
    ///
    /// The two have the same classes, stationary distributions, and chances of absorption and of
    /// hitting a set. A mean time is a mean number of steps times the tick.
    pub fn uniformised(&self) -> &Chain {
        &self.uniformised
    }

    /// The mean time of a step of the [`uniformised`](Self::uniformised) chain.
    pub fn tick(&self) -> f64 {
        self.tick
    }

    /// For each state, the sum of its rates: the reciprocal of the mean time of a stay there.
    pub fn leaving(&self) -> &[f64] {
        &self.leaving
    }

    /// The states whose diagonal entry missed the sum of their rates by rounding. The sum is used.
    pub fn rounded(&self) -> &[usize] {
        &self.rounded
    }
}
