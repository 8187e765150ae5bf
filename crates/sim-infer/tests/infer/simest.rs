use crate::{assert_free_of_threads, assert_near, assert_refused, stream};
use sim_infer::sim_rng::{Generator, Mrg32k3a};
use sim_infer::simest::{Simest, Warning};

fn wait(rate: f64, rng: &mut Mrg32k3a) -> f64 {
    -rng.uniform().ln() / rate
}

fn waits(count: usize) -> Vec<[f64; 1]> {
    let mut rng = stream(1);
    (0..count).map(|_| [wait(2.0, &mut rng)]).collect()
}

#[test]
fn a_fit_is_close_to_maximum_likelihood_and_free_of_threads() {
    let data = waits(400);
    let fit =
        || Simest::new(stream(2)).fit(&data, &[1e-3..=1e3], |p, rng| [wait(p[0], rng)]).unwrap();
    let (found, best) = (fit(), 400.0 / data.as_flattened().iter().sum::<f64>());
    assert_eq!(found.warnings, []);
    assert_near(found.parameters[0].value, best, 0.06 * best);
    // The likelihood's interval has the width 2 z rate / sqrt(n), and bins and simulations add to it.
    assert_near(found.parameters[0].interval.width() / (3.92 * best / 20.0), 1.05, 0.07);
    assert_free_of_threads(fit);
}

#[test]
fn doubtful_fits_are_flagged() {
    let (data, simest) = (waits(200), Simest::new(stream(2)).simulations(4000));
    let flat = simest.fit(&data, &[0.1..=10.0], |p, rng| [p[0] * rng.uniform()]).unwrap();
    assert!(flat.warnings.contains(&Warning::PoorFit));
    let narrow = simest.fit(&data, &[0.1..=1.9], |p, rng| [wait(p[0], rng)]).unwrap();
    assert_eq!(narrow.warnings, [Warning::AtEdge(0)]);
    let ranges = [0.1..=10.0, 0.1..=10.0];
    let idle = simest.fit(&data, &ranges, |p, rng| [wait(p[0], rng)]).unwrap();
    assert_eq!(idle.warnings, [Warning::Undetermined(1)]);
    let product = simest.fit(&data, &ranges, |p, rng| [wait(p[0] * p[1], rng)]).unwrap();
    assert_eq!(product.warnings, [Warning::Undetermined(0), Warning::Undetermined(1)]);
}

#[test]
fn faults_are_named() {
    let (simest, root) = (Simest::new(stream(2)), |p: &[f64], _: &mut Mrg32k3a| [p[0].sqrt()]);
    assert_refused(simest.fit(&waits(50), &[-1.0..=1.0], root), "simulator's output is NaN at [-");
    assert_refused(simest.fit(&[[1.0], [f64::NAN]], &[0.0..=1.0], root), "observation 2 is NaN");
    assert_refused(simest.fit(&[[1.0]; 99], &[0.0..=1.0], root), "bins that the data fill");
}
