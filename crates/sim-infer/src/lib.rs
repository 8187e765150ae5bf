//! Conclusions from data by simulation.
//!
//! | to | use |
//! |---|---|
//! | test whether groups or pairs differ | [`compare`] |
//! | get an interval for a statistic of a time series | [`block`] |
//! | make new rows that resemble a table | [`Simdat`] |
//! | sample a posterior distribution | [`mcmc`] |
//! | fit a simulator's parameters to data | [`simest`] |
//! | minimise a rough or noisy function | [`Search`] |
//!
//! Results depend on the generator and never on the number of threads. The estimator, the
//! distributions and the generators are re-exported, so this crate is the only dependency you need.
//!
//! ```
//! use sim_infer::compare::Groups;
//! use sim_infer::mcmc::Chains;
//! use sim_infer::sim_apps::Estimator;
//! use sim_infer::sim_rng::Mrg32k3a;
//!
//! // Of the 35 ways to split these seven values, one gives the first group a sum this small.
//! let groups = Groups::new(&[&[1.1, 2.3, 2.9], &[3.4, 4.0, 5.2, 6.1]])?;
//! let test = groups.permutation_test(&Estimator::new(Mrg32k3a::default()).samples(9999))?;
//! assert!(test.is_exact() && (test.p_value.get() - 2.0 / 35.0).abs() < 1e-15);
//!
//! // The chance of heads, after 7 heads and 3 tails and a flat prior.
//! let log_density = |x: &[f64]| match x[0] {
//!     p @ 0.0..1.0 => 7.0 * p.ln() + 3.0 * (1.0 - p).ln(),
//!     _ => f64::NEG_INFINITY,
//! };
//! let chains = Chains::new(Mrg32k3a::default());
//! let posterior = chains.metropolis(|r| vec![r.uniform()], log_density)?;
//! let heads = &posterior.summaries()[0];
//! assert!(posterior.warnings().is_empty());
//! assert!((heads.mean - 8.0 / 12.0).abs() < 4.0 * heads.std_error);
//! # Ok::<(), sim_infer::Error>(())
//! ```

mod autocorrelation;
pub mod block;
pub mod compare;
mod error;
pub mod mcmc;
mod search;
mod simdat;
pub mod simest;

pub use error::{Error, Result};
pub use search::{Minimum, Search};
pub use sim_apps;
pub use sim_apps::sim_rng;
pub use sim_dist;
pub use simdat::Simdat;

use sim_rng::Jump;

/// The first `count` substreams, counted from where `generator` stands.
fn substreams<G: Jump + Clone>(generator: &G, count: usize) -> Result<Vec<G>> {
    let (mut all, mut next) = (Vec::new(), generator.clone());
    let fits = all.try_reserve_exact(count).is_ok();
    error::require(fits, "the number of substreams", count, "small enough for the memory")?;
    let spacing = generator.spacing()?;
    spacing.to_substream(count.saturating_sub(1) as u64)?;
    for _ in 0..count {
        all.push(next.clone());
        next.jump_by(spacing.substream())?;
    }
    Ok(all)
}

/// The quantile that R calls type 7, and NumPy linear.
fn quantile(sorted: &[f64], p: f64) -> f64 {
    let last = sorted.len() - 1;
    let place = last as f64 * p.clamp(0.0, 1.0);
    let (below, above) = (sorted[place as usize], sorted[last.min(place as usize + 1)]);
    below + place.fract() * (above - below)
}

fn sorted(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_unstable_by(f64::total_cmp);
    values
}

/// The two-sided critical value of Student's t, whose degrees of freedom need not be whole.
fn student(degrees: f64, confidence: sim_apps::stats::Confidence) -> f64 {
    let distribution = sim_dist::Distribution::t(degrees);
    distribution.map_or(f64::NAN, |t| -t.quantile((1.0 - confidence.level()) / 2.0))
}
