//! The library as a user meets it.

mod coverage;
mod estimation;
mod examples;
mod markov;
mod points;
mod profile;
mod qmc;
mod sampling;

use sim_apps::Estimator;
use sim_rng::Xoshiro256ppX8;

type Curve = fn(f64) -> f64;

/// A quick estimator on one thread, for tests that make many runs.
fn seeded(seed: u64) -> Estimator {
    Estimator::new(Xoshiro256ppX8::new(seed)).threads(1)
}

#[track_caller]
fn assert_close(found: f64, expected: f64, relative: f64) {
    let is_close = found == expected || (found - expected).abs() <= relative * expected.abs();
    assert!(is_close, "{found:e} is not {expected:e}");
}
