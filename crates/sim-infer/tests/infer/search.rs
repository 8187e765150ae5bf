use crate::{assert_near, assert_refused, normal, stream};
use sim_infer::Search;
use std::f64::consts::TAU;

fn rosenbrock(x: &[f64]) -> f64 {
    x.windows(2).map(|x| 100.0 * (x[1] - x[0] * x[0]).powi(2) + (1.0 - x[0]).powi(2)).sum()
}

/// It has a valley about every point with whole coordinates, and the lowest at (1, 1, ...).
fn rastrigin(x: &[f64]) -> f64 {
    x.iter().map(|x| (x - 1.0).powi(2) + 10.0 * (1.0 - (TAU * x).cos())).sum()
}

#[test]
fn the_simplex_follows_a_curved_valley_and_stays_in_its_box() {
    for dimension in [2, 3] {
        let search = Search::within(&vec![-5.0..=5.0; dimension]).unwrap();
        let found = search.nelder_mead(&vec![-1.2; dimension], rosenbrock).unwrap();
        assert!(
            found.has_settled && found.point.iter().all(|x| (x - 1.0).abs() < 1e-6),
            "{found:?}"
        );
    }
    let corner = Search::within(&[2.0..=3.0, 0.0..=1e-6]).unwrap().nelder_mead(&[2.5, 0.0], |x| {
        assert!((2.0..=3.0).contains(&x[0]) && (0.0..=1e-6).contains(&x[1]));
        x[0] - 1e6 * x[1]
    });
    assert_near(corner.unwrap().value, 1.0, 1e-7);
}

#[test]
fn annealing_leaves_the_valleys_that_hold_the_simplex() {
    let search = Search::within(&vec![-5.0..=5.0; 3]).unwrap().evaluations(6000);
    assert!(search.nelder_mead(&[-3.0; 3], rastrigin).unwrap().value > 0.5);
    let finds = |trial: &u64| search.anneal(&mut stream(*trial), rastrigin).unwrap().value < 1e-9;
    assert!((0..10).filter(finds).count() >= 9);
}

#[test]
fn noise_is_averaged_away_within_the_evaluations() {
    let bowl = |x: &[f64]| (x[0] - 1.0).powi(2) + (x[1] - 1.0).powi(2);
    for (trial, evaluations) in (0..).zip([200, 333, 1000, 8000, 8000, 8000]) {
        let search =
            Search::within(&[-5.0..=5.0, -5.0..=5.0]).unwrap().evaluations(evaluations).noisy();
        let mut noise = stream(trial);
        let simplex = search.nelder_mead(&[-4.0, 4.0], |x| bowl(x) + normal(&mut noise)).unwrap();
        let cooled = search.anneal(&mut stream(99), |x| bowl(x) + normal(&mut noise)).unwrap();
        for found in [simplex, cooled] {
            assert!(found.evaluations <= evaluations);
            // The small budgets are there to try the limit, and may end within a few sd of the noise.
            assert!(bowl(&found.point) < if evaluations < 8000 { 3.0 } else { 0.1 }, "{found:?}");
            assert_near(found.value, bowl(&found.point), 60.0 / (evaluations as f64).sqrt());
        }
    }
}

#[test]
fn faults_are_named() {
    let search = Search::within(&[-1.0..=1.0]).unwrap();
    assert_refused(search.nelder_mead(&[0.5], |x| x[0].sqrt()), "the objective is NaN at [-");
    assert_refused(search.anneal(&mut stream(0), |_| f64::INFINITY), "lowest objective");
    assert_refused(search.nelder_mead(&[2.0], |x| x[0]), "the start must be within");
    assert_refused(Search::within(&[0.0..=f64::INFINITY]), "a parameter's range");
}
