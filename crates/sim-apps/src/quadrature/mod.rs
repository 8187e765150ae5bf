//! Integrals over the unit cube, and ways to make their estimates vary less.
//!
//! ```
//! use sim_apps::Estimator;
//! use sim_apps::quadrature::{Function, Method};
//!
//! let estimator = Estimator::new(sim_rng::Mrg32k3a::default()).samples(100_000);
//! let integrand = Function::new(1, |u| u[0].exp());
//! let control = Function::new(1, |u| u[0]);
//! let integral = estimator.integrate(&integrand, Method::Control { control: &control, mean: 0.5 })?;
//! assert!((integral.value - 1.718_28).abs() < 1e-3);
//! assert!(integral.gain.unwrap() > 50.0);
//! # Ok::<(), sim_apps::Error>(())
//! ```
//!
//! Every method makes independent, unbiased observations, so one kind of interval
//! serves all. [`Estimator::samples`](crate::Estimator::samples) counts the
//! integrand's evaluations, so equal sizes mean equal work. The gain compares the
//! variance with that of up to 2^18 plain samples, drawn on the side. For a model
//! without a fixed number of inputs, see [`Draw::antithetic`](crate::Draw::antithetic)
//! and [`Draw::common`](crate::Draw::common).

mod controls;
mod proposal;
mod rule;

pub use proposal::Proposal;
pub(crate) use rule::{evaluate, prepare};

use std::fmt;

/// A function on the unit cube, evaluated on many points at a time.
///
/// Each point takes the next [`dimension`](Self::dimension) uniforms, in order.
pub trait Integrand: Sync {
    /// The number of inputs.
    fn dimension(&self) -> usize;

    /// Sets each `values[i]` to the value at the point that starts at
    /// `points[i * stride]`. The stride is at least 1, and at least the dimension.
    fn evaluate(&self, points: &[f64], stride: usize, values: &mut [f64]);

    /// The values for a miss and for a hit, if it takes no others. Its estimate
    /// then gets a proportion's interval.
    fn two_values(&self) -> Option<[f64; 2]> {
        None
    }

    /// Whether it is known to have no jumps. If not, the intervals of quasi-Monte Carlo and of
    /// sensitivity indices allow for one that the points missed.
    fn is_continuous(&self) -> bool {
        false
    }
}

/// A closure as an [`Integrand`].
#[derive(Clone, Copy, Debug)]
pub struct Function<F> {
    dimension: usize,
    function: F,
    is_continuous: bool,
}

impl<F: Fn(&[f64]) -> f64 + Sync> Function<F> {
    /// The function of `dimension` inputs that `function` computes.
    pub fn new(dimension: usize, function: F) -> Self {
        Self { dimension, function, is_continuous: false }
    }

    /// Vouches that it has no jumps. See [`Integrand::is_continuous`].
    #[must_use]
    pub fn continuous(self) -> Self {
        Self { is_continuous: true, ..self }
    }
}

impl<F: Fn(&[f64]) -> f64 + Sync> Integrand for Function<F> {
    fn dimension(&self) -> usize {
        self.dimension
    }

    fn evaluate(&self, points: &[f64], stride: usize, values: &mut [f64]) {
        for (value, point) in values.iter_mut().zip(points.chunks_exact(stride)) {
            *value = (self.function)(&point[..self.dimension]);
        }
    }

    fn is_continuous(&self) -> bool {
        self.is_continuous
    }
}

/// How an integral is estimated.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub enum Method<'a> {
    /// The mean of the values at random points.
    #[default]
    SampleMean,
    /// The share of random points in a box that lie under the graph. It takes one
    /// more uniform a point, and never varies less than the sample mean.
    HitOrMiss {
        /// The bottom of the box. A value below it is an error.
        low: f64,
        /// The top of the box. A value above it is an error.
        high: f64,
    },
    /// The mean of the values at each point `u` and at `1 - u`.
    Antithetic,
    /// Subtracts the best multiple of a function's deviation from its known mean.
    /// The multiple is fitted on other samples, so it brings no bias.
    Control {
        /// A function that moves with the integrand.
        control: &'a dyn Integrand,
        /// Its exact integral.
        mean: f64,
    },
    /// Like [`Control`](Self::Control), for up to 64 functions at once. Their multiples are fitted
    /// together by least squares, and they need not be linearly independent.
    Controls {
        /// Each function with its exact integral.
        controls: &'a [(&'a dyn Integrand, f64)],
    },
    /// Draws the first input from another distribution, and divides by that distribution's density.
    Importance {
        /// Takes a uniform to a draw from the distribution, and the density there. The density
        /// must be positive wherever the integrand is not zero. Draws outside the
        /// unit interval count as zero.
        proposal: &'a (dyn Fn(f64) -> (f64, f64) + Sync),
    },
    /// Cuts the cube into equal cells, and sweeps them with one point in each.
    Stratified {
        /// The number of slices along each of the first inputs.
        strata: &'a [u32],
    },
    /// The integrand minus another, both at the same points: common random
    /// numbers. The gain is over independent points.
    Common {
        /// The function to subtract.
        other: &'a dyn Integrand,
    },
}

impl fmt::Debug for Method<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::SampleMean => "SampleMean",
            Self::HitOrMiss { .. } => "HitOrMiss",
            Self::Antithetic => "Antithetic",
            Self::Control { .. } => "Control",
            Self::Controls { .. } => "Controls",
            Self::Importance { .. } => "Importance",
            Self::Stratified { .. } => "Stratified",
            Self::Common { .. } => "Common",
        })
    }
}
