//! The reasons to doubt an interval.

use crate::stats::{Moments, tails::Tails};
use std::fmt;

/// A reason not to trust an interval. It displays as a sentence or two.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Caution {
    /// Every value was the same.
    NoVariation,
    /// A tail falls so slowly that the variance may be infinite.
    HeavyTail {
        /// The estimate of `a` in a tail like `x^-a`.
        #[cfg_attr(feature = "serde", serde(with = "sim_rng::stored"))]
        index: f64,
    },
    /// A few values carry most of the variance.
    Dominated {
        /// About how many.
        #[cfg_attr(feature = "serde", serde(with = "sim_rng::stored"))]
        values: f64,
    },
    /// The sample is too small, or too skewed for its size, for its mean to be nearly normal.
    FarFromNormal,
    /// The pilot ended before it knew the variance.
    PilotUnsure,
    /// The interval is wider than was asked for.
    WidthMissed {
        /// The width that was asked for.
        wanted: f64,
    },
    /// A control variate did not show the mean that was given for it.
    ControlMean {
        /// The mean that it showed.
        #[cfg_attr(feature = "serde", serde(with = "sim_rng::stored"))]
        observed: f64,
    },
    /// No sample is extreme enough to bound a quantile on one side.
    QuantileUnbounded {
        /// The quantile's level.
        level: f64,
        /// The fewest samples that bound it on both sides.
        needed: u64,
    },
    /// Too few values lie beyond a quantile for their mean to be nearly normal.
    ThinTail {
        /// The quantile's level.
        level: f64,
        /// How many there are.
        values: u64,
    },
}

/// The gravest thing that the shape of the sample says against the central limit theorem.
pub(crate) fn shape_caution(moments: &Moments, tails: &Tails) -> Option<Caution> {
    let count = moments.count() as f64;
    let carriers = count / moments.kurtosis_or_bound();
    if let Some(index) = tails.heavy_index(moments) {
        Some(Caution::HeavyTail { index })
    } else if carriers < (count / 20.0).min(10.0) {
        Some(Caution::Dominated { values: carriers })
    } else if count < 30.0 || count < 50.0 * moments.skewness().powi(2) {
        // A Student interval loses about skewness² / n of its coverage.
        Some(Caution::FarFromNormal)
    } else {
        None
    }
}

/// Values taken one by one, for a mean that no estimator ran.
///
/// It serves `sim sample`, and is no part of the stable interface.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Observations {
    moments: Moments,
    tails: Tails,
}

impl Observations {
    /// Adds one value.
    pub fn push(&mut self, value: f64) {
        let single = Moments::repeated(value, 1);
        self.moments.merge(&single);
        self.tails.observe(&[value], &single);
    }

    /// Adds a block of values, far faster than one by one, and with other rounding.
    pub fn push_block(&mut self, values: &[f64]) {
        let block = Moments::of(values);
        self.moments.merge(&block);
        self.tails.observe(values, &block);
    }

    /// The moments of the values.
    pub fn moments(&self) -> &Moments {
        &self.moments
    }

    /// What speaks against Student's interval for their mean.
    pub fn caution(&self) -> Option<Caution> {
        if self.moments.count() > 1 && self.moments.min() == self.moments.max() {
            return Some(Caution::NoVariation);
        }
        shape_caution(&self.moments, &self.tails)
    }
}

impl fmt::Display for Caution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoVariation => f.write_str(
                "Every value was the same. Unless the model is constant, a rare event was missed, \
                 and the interval cannot allow for its size.",
            ),
            Self::HeavyTail { index } => write!(
                f,
                "The variance may be infinite: a tail falls like x^-{index:.1}, and a variance \
                 needs an exponent above 2, a mean one above 1. Do not trust the interval."
            ),
            Self::Dominated { values } => write!(
                f,
                "The sample is dominated by a few values: about {values:.0} carry most of the \
                 variance, which may be far larger, or infinite. Do not trust the interval."
            ),
            Self::FarFromNormal => f.write_str(
                "The sample is too small, or too skewed for its size, for its mean to be nearly \
                 normal. The interval may cover less often than it says.",
            ),
            Self::PilotUnsure => f.write_str(
                "The pilot ended before it knew the variance, which rests on rare values.",
            ),
            Self::WidthMissed { wanted } => write!(
                f,
                "The interval is wider than {wanted:?}: the run met more variance than its pilot."
            ),
            Self::ControlMean { observed } => write!(
                f,
                "The control averaged {:?} in a trial, far from the mean given for it. \
                 A wrong mean shifts the estimate, and the interval does not show it.",
                format!("{observed:.4e}").parse().unwrap_or(*observed)
            ),
            Self::QuantileUnbounded { level, needed } => write!(
                f,
                "The interval of the {level} quantile is open at one end. It takes {needed} \
                 samples to close it."
            ),
            Self::ThinTail { level, values } => write!(
                f,
                "Few values lie beyond the {level} quantile ({values}), so the interval of the \
                 mean beyond it may cover less often than it says."
            ),
        }
    }
}
