//! What can go wrong in a model.

use std::fmt::Debug;

/// The result of building or running a model.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a model could not be built or run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message shows what its fields are")]
pub enum Error {
    /// A setting lies outside its range.
    #[error("{name} must be {allowed}, not {value}")]
    Parameter { name: &'static str, value: String, allowed: &'static str },

    /// One of the model's functions gave a value that it must not, such as a negative rate.
    #[error("{name} is {value:?} at time {time:?}, but must be {allowed}")]
    Value { name: String, value: f64, time: f64, allowed: String },

    /// The state, or the number of events, grew without bound.
    #[error("the process explodes at time {time:?}: {cause}")]
    Explosion { time: f64, cause: String },

    /// A walk on spheres did not reach the boundary.
    #[error("the walk on spheres is lost at {point:?}: {cause}")]
    Lost { point: Vec<f64>, cause: String },

    /// A queue with unlimited room gets as much work as its servers can do, or more.
    #[error("the queue is overloaded, with a load of {load}, and has no steady state")]
    Overloaded { load: f64 },

    /// A queue's times between arrivals, or its service times, have no finite mean.
    #[error("the {name} have an infinite mean, so the queue has no steady state")]
    InfiniteMean { name: &'static str },

    /// An entry of a rate matrix is negative off the diagonal, positive on it, or not finite.
    #[error(
        "the rate from state {from} to state {to} is {value}; rates are finite, 0 or more off the \
         diagonal, and 0 or less on it"
    )]
    Rate { from: usize, to: usize, value: f64 },

    /// A diagonal entry of a rate matrix does not balance its row. `is_transposed` says that the
    /// columns do balance.
    #[error("the diagonal entry of state {state} is {given}, but its rates sum to {leaving}")]
    Diagonal { state: usize, given: f64, leaving: f64, is_transposed: bool },

    /// A chain could not be built or solved.
    #[error(transparent)]
    Chain(#[from] sim_apps::markov::Error),
}

pub(crate) const NON_NEGATIVE: &str = "a finite number, 0 or more";

pub(crate) fn is_non_negative(value: f64) -> bool {
    (0.0..f64::INFINITY).contains(&value)
}

impl Error {
    #[cold]
    pub(crate) fn value(name: &str, value: f64, time: f64, allowed: &str) -> Self {
        Self::Value { name: name.into(), value, time, allowed: allowed.into() }
    }
}

/// Fails with [`Error::Parameter`] unless `holds`.
pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: impl Debug,
    allowed: &'static str,
) -> Result<()> {
    if holds {
        Ok(())
    } else {
        Err(Error::Parameter { name, value: format!("{value:?}"), allowed })
    }
}

pub(crate) fn require_finite(name: &'static str, value: f64) -> Result<()> {
    require(value.is_finite(), name, value, "a finite number")
}

pub(crate) fn require_non_negative(name: &'static str, value: f64) -> Result<()> {
    require(is_non_negative(value), name, value, NON_NEGATIVE)
}

pub(crate) fn require_positive(name: &'static str, value: f64) -> Result<()> {
    require(value > 0.0 && value.is_finite(), name, value, "a finite number above 0")
}
