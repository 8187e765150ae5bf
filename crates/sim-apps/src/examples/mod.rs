//! Problems whose answers are known, played out as they are told.
//!
//! Each takes an [`Estimator`](crate::Estimator), which sets the generator, the
//! number of games and the confidence.
//!
//! ```
//! use sim_apps::Estimator;
//! use sim_apps::examples::{Host, MontyHall};
//!
//! let estimator = Estimator::new(sim_rng::Mrg32k3a::default()).samples(100_000);
//! let odds = MontyHall::new(3, 1, Host::Informed)?.play(&estimator)?;
//! assert!((odds.switch.exact - 2.0 / 3.0).abs() < 1e-15);
//! assert!((odds.switch.estimate.value - odds.switch.exact).abs() < 0.01);
//! # Ok::<(), sim_apps::Error>(())
//! ```

mod cards;
mod central_limit;
mod monty_hall;
mod pi;
mod power;
mod prisoners;
mod ruin;

pub use cards::aces;
pub use central_limit::{BinomialSums, binomial_sums};
pub use monty_hall::{Host, MontyHall, MontyHallOdds};
pub use pi::{pi, pi_shard};
pub use power::{NullLaw, t_statistic};
pub use prisoners::{PrisonersOdds, three_prisoners};
pub use ruin::{Ruin, RuinOdds};

use crate::Estimate;

/// An estimate, with the answer that theory gives.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// What the simulation found.
    pub estimate: Estimate,
    /// The true value.
    pub exact: f64,
}
