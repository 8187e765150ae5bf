//! Stochastic processes, discrete events and queues.
//!
//! Each model is built from numbers and closures, and draws from any of our generators. Given the
//! [`Draw`](sim_apps::Draw) of an [`Estimator`](sim_apps::Estimator), it is replicated on all
//! cores, with an interval, and with the same result for any number of threads.
//!
//! ```
//! use sim_models::sim_apps::Estimator;
//! use sim_models::sim_rng::Mrg32k3a;
//! use sim_models::Reactions;
//!
//! // An epidemic among 100, with the state [susceptible, infected].
//! let epidemic = Reactions::<[f64; 2]>::new()
//!     .reaction("infection", |&[s, i]| 0.02 * s * i, |[s, i]| (*s, *i) = (*s - 1.0, *i + 1.0))
//!     .reaction("recovery", |&[_, i]| i, |[_, i]| *i -= 1.0);
//! let spared = Estimator::new(Mrg32k3a::default()).samples(1000).try_run(|r| {
//!     let mut state = [99.0, 1.0];
//!     epidemic.run(&mut state, f64::INFINITY, r, |_, _| {}).map(|_| state[0])
//! })?;
//! assert!(spared.interval.width() < 6.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | for | take |
//! |---|---|
//! | events at a constant or varying rate | [`PoissonProcess`] |
//! | any state that jumps at rates which depend on it | [`Reactions`] |
//! | a finite chain in continuous time, with exact answers | [`RateChain`] |
//! | Brownian motion and bridges | [`Brownian`] |
//! | prices, with or without jumps | [`GeometricBrownian`] |
//! | stochastic differential equations | [`sde`] |
//! | Laplace's equation in a region | [`WalkOnSpheres`] |
//! | a discrete-event model of your own | [`Calendar`], [`TimeWeighted`], [`BatchMeans`] |
//! | a queue with any distributions | [`queue`] |
//!
//! A negative rate, a NaN or an explosion ends a run with an [`Error`] that names it.
//!
//! The crates that this one builds on are re-exported, so it is the only dependency you need.

mod batch_means;
mod brownian;
mod calendar;
mod error;
mod geometric;
mod grid;
mod poisson;
pub mod queue;
mod rates;
mod reactions;
pub mod sde;
mod spheres;
mod time_weighted;
mod variates;

pub use batch_means::BatchMeans;
pub use brownian::Brownian;
pub use calendar::{Calendar, Ticket};
pub use error::{Error, Result};
pub use geometric::GeometricBrownian;
pub use grid::Grid;
pub use poisson::PoissonProcess;
pub use rates::RateChain;
pub use reactions::Reactions;
pub use sim_apps::{self, sim_rng};
pub use sim_dist;
pub use spheres::{Exit, WalkOnSpheres};
pub use time_weighted::TimeWeighted;
