//! Quasi-Monte Carlo: points that cover the unit cube evenly, and estimates from them.
//!
//! The error falls faster than that of random points, the more so the smoother the integrand is
//! and the fewer of its inputs matter. Put the most important inputs first.
//!
//! ```
//! use sim_apps::quadrature::Function;
//! use sim_apps::{Estimator, qmc::Design};
//!
//! let integrand = Function::new(2, |u| u[0].exp() * u[1]).continuous();
//! let estimator = Estimator::new(sim_rng::Mrg32k3a::default()).samples(1 << 16);
//! let integral = estimator.integrate_qmc(&integrand, Design::sobol())?;
//! assert!((integral.value - 0.859_140_9).abs() < 1e-5 && integral.gain.unwrap() > 1e4);
//! # Ok::<(), sim_apps::Error>(())
//! ```
//!
//! The interval is Student's over independent randomisations of the points. All of those may miss
//! the same sliver beside a jump, or the same far tail, so it is widened by what a few more
//! extreme points would do to the mean.

mod design;
mod halton;
mod latin;
mod lattice;
mod points;
mod sobol;

pub use crate::estimator::PartialQmc;
pub use design::Design;
pub use halton::Halton;
pub use latin::LatinHypercube;
pub use lattice::Lattice;
pub use points::PointSet;
pub use sobol::Sobol;

/// The most coordinates that a point may have.
pub const MAX_DIMENSION: usize = 3667;
