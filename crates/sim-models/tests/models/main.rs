//! The models against formulas, brute force and peers.

mod calendar;
mod jumps;
mod paths;
mod queues;

use sim_models::sim_apps::{Draw, Estimate, Estimator};
use sim_models::sim_rng::{Jump, Xoshiro256pp};

fn rng(seed: u64) -> Xoshiro256pp {
    Xoshiro256pp::new(seed)
}

fn estimator(seed: u64, samples: u64) -> Estimator {
    Estimator::new(rng(seed)).samples(samples)
}

/// Checks a mean to within four standard errors.
#[track_caller]
fn assert_mean(estimate: &Estimate, known: f64) {
    assert!((estimate.value - known).abs() <= estimate.interval.width(), "{estimate} for {known}");
}

#[track_caller]
fn assert_close(found: f64, known: f64, tolerance: f64) {
    assert!((found - known).abs() <= tolerance * known.abs(), "{found} for {known}");
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: sim_models::Result<T>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "`{cause}` is not in: {message}");
}

/// Checks that 95% intervals held their answer in `held` of `trials`, to 3.5 standard errors.
#[track_caller]
fn assert_covers(held: usize, trials: usize) {
    let (share, error) = (held as f64 / trials as f64, (0.95 * 0.05 / trials as f64).sqrt());
    assert!((share - 0.95).abs() <= 3.5 * error, "{held} of {trials}");
}

/// Checks the coverage of the estimator's interval for the mean of `model`, in 400 trials.
#[track_caller]
fn assert_mean_is_covered(
    known: f64,
    samples: u64,
    model: impl Fn(&mut Draw) -> sim_models::Result<f64> + Sync,
) {
    let holds = |&trial: &u64| {
        let estimator = Estimator::new(rng(1).stream(trial)).samples(samples).threads(1);
        estimator.try_run(&model).unwrap().interval.contains(known)
    };
    assert_covers((0..400).filter(holds).count(), 400);
}
