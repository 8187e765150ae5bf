//! The crate against SciPy, ArviZ, brute force and closed forms.

mod compare;
mod coverage;
mod mcmc;
mod search;
mod simdat;
mod simest;

use sim_infer::sim_apps::Estimator;
use sim_infer::sim_dist::Distribution;
use sim_infer::sim_rng::{Generator, Mrg32k3a};

fn stream(index: u64) -> Mrg32k3a {
    Mrg32k3a::default().stream(index).into_inner()
}

fn estimator(samples: u64) -> Estimator {
    Estimator::new(Mrg32k3a::default()).samples(samples)
}

fn normal(rng: &mut dyn Generator) -> f64 {
    Distribution::normal(0.0, 1.0).unwrap().draw(rng)
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance, "{value} is not {expected} ± {tolerance}");
}

#[track_caller]
fn assert_refused<T>(result: sim_infer::Result<T>, cause: &str) {
    let message = result.err().expect("it is refused").to_string();
    assert!(message.contains(cause), "`{cause}` is not in: {message}");
}

#[track_caller]
fn assert_free_of_threads<T: PartialEq + Send>(job: impl Fn() -> T + Sync) {
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(&job)
    });
    assert!(one == three);
}
