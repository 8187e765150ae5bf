//! Monte Carlo models written as text.
//!
//! A [`Model`] is a list of statements, of which the last is the outcome. Each random input comes
//! from a uniform by inversion, so the outcome is a function on the unit cube, and all of
//! [`sim_apps`] applies to it: variance reduction, quasi-Monte Carlo, quantiles and sensitivity.
//!
//! ```
//! use sim_expr::Model;
//! use sim_expr::sim_apps::{Estimator, qmc, sim_rng::Mrg32k3a};
//!
//! let model: Model = "
//!     z ~ normal(0, 1)
//!     s = 100*exp(0.03 + 0.2*z)  # the share's price in a year
//!     exp(-0.05)*max(s - 100, 0)"
//!     .parse()?;
//! let estimator = Estimator::new(Mrg32k3a::default()).samples(1 << 16);
//! let price = estimator.integrate_qmc(model.outcome(), qmc::Design::sobol())?;
//! assert!((price.value - 10.450_584).abs() < 0.01);
//!
//! let median = &estimator.quantiles(&model.quantity("s")?, &[0.5])?[0];
//! assert!((median.value - 103.05).abs() < 0.5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | statement or formula | meaning |
//! |---|---|
//! | `x ~ gamma(2, scale = 3)` | a random input, from any family of `sim-dist`; `lower` and `upper` truncate it |
//! | `y = max(x - 1, 0)` | a named value |
//! | `a, b ~ gaussian_copula(0.6, [exponential(1), beta(2, 5)])` | correlated inputs |
//! | `sum(n, lognormal(8, 1))`, `sum(i = 1..n, normal(9, 2)/1.05^i)` | a sum, with new draws in each term |
//! | `x, y` | several outcomes |
//!
//! `;` or a line end closes a statement, and `#` starts a comment. The manual's page on models has
//! the whole language, with its limits.

mod block;
mod error;
mod expression;
mod graph;
mod lexer;
mod model;
mod operation;
mod parser;
mod program;
mod quantile;
mod sum;

pub use error::Error;
pub use expression::Expression;
#[doc(hidden)]
pub use expression::{Variables, number};
pub use model::{Input, Model};
pub use sim_apps;
