//! What can go wrong in an estimation or in sampling.

/// The result of an estimation or of sampling.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an estimate or a sample could not be had.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting lies outside its range.
    #[error("{name} must be {allowed}, not {value}")]
    Parameter {
        /// What the setting is.
        name: &'static str,
        /// The value it was given.
        value: String,
        /// The values it may take.
        allowed: String,
    },

    /// The estimator was not told how many samples to take.
    #[error("give a number of samples, or for a mean a width")]
    NoTarget,

    /// The model gave a NaN or an infinity.
    #[error("the value is {value}{}", at(.inputs))]
    NotFinite {
        /// The value.
        value: f64,
        /// The point of the unit cube where an integrand gave it. Empty for other models.
        inputs: Vec<f64>,
    },

    /// The model failed, for this reason.
    #[error("{0}")]
    Model(String),

    /// An integrand left the box of a hit-or-miss estimate.
    #[error("the value is {value}{}, outside the bounds {low}..{high}", at(.inputs))]
    OutOfBounds {
        /// The value.
        value: f64,
        /// The point of the unit cube where the integrand gave it.
        inputs: Vec<f64>,
        /// The lower bound.
        low: f64,
        /// The upper bound.
        high: f64,
    },

    /// The squares of the values do not fit in a double.
    #[error(
        "values from {min:e} to {max:e} are too large or too small to take a variance of; \
         rescale them, or estimate their logarithm"
    )]
    Scale {
        /// The smallest value.
        min: f64,
        /// The largest value.
        max: f64,
    },

    /// The pilot saw too little variation to size the main run.
    #[error(
        "all {samples} values of the pilot were {value}, which says nothing of the variance \
         that a rare event may bring; give the number of samples instead of a width"
    )]
    PilotSawNoVariance {
        /// The size of the pilot.
        samples: u64,
        /// The one value it saw.
        value: f64,
    },

    /// The pilot found a tail so heavy that no size can promise a width.
    #[error(
        "the variance looks infinite, with a tail that falls like x^-{index:.1}, so no number of \
         samples can promise a width"
    )]
    InfiniteVariance {
        /// The estimate of `a` in a tail like `x^-a`.
        index: f64,
    },

    /// The wanted width needs more samples than are allowed.
    #[error(
        "a width of {width:e} needs about {needed:.1e} samples, above the limit of {limit:.1e}; \
         ten times the width needs a hundredth of them"
    )]
    TooManySamples {
        /// The wanted width.
        width: f64,
        /// The samples that it needs.
        needed: f64,
        /// The most that are allowed.
        limit: u64,
    },

    /// A generator without substreams cannot be split into shards.
    #[error("only a generator with a long period and substreams can be split into shards")]
    NoSubstreams,

    /// Partial results do not make up one whole run.
    #[error("the partial results cannot be merged: {0}")]
    Merge(&'static str),

    /// A run's values lay far from its pilot's.
    #[error("the values lie too far from those of the pilot for chance, so the generator is unfit")]
    PilotBelied,

    /// The watcher stopped the run.
    #[error("the run was stopped")]
    Stopped,

    /// Rejection sampling found no point of the region.
    #[error(
        "none of {attempts} points in a row fell in the region: it is empty, or fills too \
         little of its box"
    )]
    EmptyRegion {
        /// The points that were tried.
        attempts: u64,
    },

    /// A function given as a distribution function is not one.
    #[error("this is not a distribution function: it is {value} at {x}, {fault}")]
    NotADistribution {
        /// Where it shows.
        x: f64,
        /// The function's value there.
        value: f64,
        /// What is wrong with that.
        fault: &'static str,
    },
}

impl Error {
    pub(crate) const DAMAGED: Self = Self::Merge("one is damaged");
}

fn at(inputs: &[f64]) -> String {
    const SHOWN: usize = 12;
    let named = inputs.iter().zip(1..).take(SHOWN).map(|(u, i)| format!("u{i} = {u}"));
    let named = named.collect::<Vec<_>>().join(", ");
    match inputs.len() {
        0 => String::new(),
        1..=SHOWN => format!(" at {named}"),
        _ => format!(" at {named}, ..."),
    }
}

/// Fails with [`Error::Parameter`] unless `holds`.
pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: impl ToString,
    allowed: impl ToString,
) -> Result<()> {
    if holds {
        return Ok(());
    }
    Err(Error::Parameter { name, value: value.to_string(), allowed: allowed.to_string() })
}

pub(crate) fn require_positive(name: &'static str, value: f64) -> Result<()> {
    require(value > 0.0 && value.is_finite(), name, value, "a positive number")
}

pub(crate) fn require_probability(name: &'static str, value: f64) -> Result<()> {
    require((0.0..=1.0).contains(&value), name, value, "from 0 to 1")
}
