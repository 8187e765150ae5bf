//! Monte Carlo estimation with honest error bars, Markov chains and sampling.
//!
//! # A mean, to a wanted width
//!
//! A model is a closure that turns random numbers into one observation. A pilot
//! sizes the run, all cores share it, and the result is the same to the bit for
//! any number of them.
//!
//! ```
//! use sim_apps::Estimator;
//! use sim_apps::sim_rng::Mrg32k3a;
//!
//! let rng = Mrg32k3a::default().stream(3);
//! let mean = Estimator::new(rng).width(1e-3).run(|r| r.uniform().exp())?;
//! assert!(mean.interval.width() <= 1e-3 && mean.cautions.is_empty());
//! assert!((mean.value - (1.0_f64.exp() - 1.0)).abs() < 1e-3);
//! # Ok::<(), sim_apps::Error>(())
//! ```
//!
//! # A probability
//!
//! A closure that returns `bool` gets a proportion's interval, which has a width
//! even without a hit. The [`Draw`] is also a `rand` generator.
//!
//! ```
//! use rand_distr::{Distribution, StandardNormal};
//! use sim_apps::Estimator;
//! use sim_apps::sim_rng::Mrg32k3a;
//!
//! let rare = Estimator::new(Mrg32k3a::default()).samples(10_000).run(|r| {
//!     let z: f64 = StandardNormal.sample(r);
//!     z > 6.0
//! })?;
//! assert!(rare.hits == Some(0) && rare.interval.high > 3e-4);
//! # Ok::<(), sim_apps::Error>(())
//! ```
//!
//! # A Markov chain
//!
//! ```
//! use sim_apps::markov::Chain;
//!
//! let weather = Chain::from_rows(&[[0.9, 0.1], [0.5, 0.5]])?;
//! let days_to_rain = weather.hitting(&[1])?.mean_steps[0];
//! assert!((days_to_rain - 10.0).abs() < 1e-12);
//! # Ok::<(), sim_apps::markov::Error>(())
//! ```
//!
//! # The rest
//!
//! - [`quadrature`]: integrals over the unit cube, and variance reduction with its gain.
//! - [`qmc`]: quasi-Monte Carlo, and its point sets.
//! - [`profile`]: quantiles, means beyond them, and which inputs matter.
//! - [`stats`]: moments that merge, intervals, and sample sizes.
//! - [`bootstrap`]: intervals for any statistic of data.
//! - [`markov`]: classes, stationary distributions, hitting times, paths and fitting.
//! - [`sampling`]: inversion, random vectors, and points in a region.
//! - [`examples`]: pi, Monty Hall and other problems with known answers.
//! - [`Estimator::shard`]: one run on many machines.
//!
//! The generators are re-exported as [`sim_rng`], so this crate is the only dependency you need.

pub mod bootstrap;
mod draw;
mod error;
mod estimator;
pub mod examples;
pub mod markov;
pub mod profile;
pub mod qmc;
pub mod quadrature;
pub mod sampling;
pub mod stats;

pub use draw::Draw;
pub use error::{Error, Result};
#[doc(hidden)]
pub use estimator::Observations;
pub use estimator::{
    Caution, Checkpoint, Counts, Estimate, Estimator, IntervalMethod, Observation, Partial,
    Progress, Shard,
};
pub use nalgebra;
pub use sim_rng;

/// The largest uniform.
const BELOW_ONE: f64 = 1.0_f64.next_down();
