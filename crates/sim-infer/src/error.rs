//! What can go wrong in an inference.

use std::fmt::Display;

/// The result of an inference.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why no conclusion could be drawn.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting, or the data, lie outside what the method allows.
    #[error("{name} must be {allowed}, not {value}")]
    Parameter {
        /// What is at fault.
        name: &'static str,
        /// The value it has.
        value: String,
        /// The values it may take.
        allowed: String,
    },

    /// The data, or a closure, gave a NaN or an infinity that has no meaning there.
    #[error("{what} is {value}{}", place(.at))]
    NotFinite {
        /// Where it came from, such as "the log density".
        what: String,
        /// The value.
        value: f64,
        /// The parameters that the closure was given, if it takes any.
        at: Vec<f64>,
    },

    /// A chain found no point to start from.
    #[error("the density is 0 at all {tries} starting points that were drawn, such as {last:?}")]
    NoStart {
        /// How many were drawn.
        tries: usize,
        /// The last of them.
        last: Vec<f64>,
    },

    /// A chain went further than any proper distribution would send it.
    #[error(
        "parameter {0} of a chain ran off to infinity: the density may have no finite integral"
    )]
    RanOff(usize),

    /// The generator has no substreams.
    #[error(transparent)]
    Jump(#[from] sim_apps::sim_rng::JumpError),

    /// The estimator's settings do not suit, or its watcher stopped it.
    #[error(transparent)]
    Estimator(#[from] sim_apps::Error),
}

fn place(at: &[f64]) -> String {
    if at.is_empty() { String::new() } else { format!(" at {at:?}") }
}

impl Error {
    pub(crate) fn not_finite(what: impl Display, value: f64, at: &[f64]) -> Self {
        Self::NotFinite { what: what.to_string(), value, at: at.to_vec() }
    }
}

/// Fails with [`Error::Parameter`] unless `holds`.
pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: impl Display,
    allowed: impl Display,
) -> Result<()> {
    if holds {
        return Ok(());
    }
    Err(Error::Parameter { name, value: value.to_string(), allowed: allowed.to_string() })
}

/// Fails at the first of `values` that is not finite. `whole` is what they belong to.
pub(crate) fn require_finite(values: &[f64], whole: &dyn Display) -> Result<()> {
    match values.iter().position(|value| !value.is_finite()) {
        Some(i) => Err(Error::not_finite(format!("value {} of {whole}", i + 1), values[i], &[])),
        None => Ok(()),
    }
}
