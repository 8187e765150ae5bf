//! Quasi-Monte Carlo estimates, and several control variates.

use super::seeded;
use sim_apps::qmc::{Design, PartialQmc};
use sim_apps::quadrature::{Function, Integrand, Method};
use sim_apps::{Caution, Error};
use std::f64::consts::{E, PI};

#[test]
fn intervals_cover_on_smooth_kinked_and_discontinuous_integrands() {
    let cases: [(&dyn Integrand, f64); 5] = [
        (&Function::new(2, |u| u[0].exp() * u[1]).continuous(), (E - 1.0) / 2.0),
        (&Function::new(1, |u| -u[0].ln()).continuous(), 1.0),
        (&Function::new(2, |u| (u[0] + u[1] - 1.0).max(0.0)).continuous(), 1.0 / 6.0),
        (&Function::new(2, |u| f64::from(u[0].hypot(u[1]) < 1.0)), PI / 4.0),
        // The step lies so near the edge of a cell that most runs see no replicate cross it.
        (&Function::new(1, |u| f64::from(u[0] < 0.5005)), 0.5005),
    ];
    for design in [Design::sobol(), Design::lattice()] {
        for (case, &(integrand, truth)) in cases.iter().enumerate() {
            let run = |seed| seeded(seed).samples(512).integrate_qmc(integrand, design).unwrap();
            let covered = (0..300).filter(|&seed| run(seed).interval.contains(truth)).count();
            assert!(covered >= 274, "{design:?} covers case {case} in {covered} of 300");
        }
    }
}

#[test]
fn sizes_are_near_those_asked_for_and_a_width_is_kept() {
    let integrand = Function::new(3, |u| (u[0] + u[1] * u[2]).exp()).continuous();
    let size = |samples, design| {
        let estimate = seeded(1).samples(samples).integrate_qmc(&integrand, design).unwrap();
        (estimate.moments.count(), estimate.samples)
    };
    assert_eq!([2, 1000, 1024].map(|n| size(n, Design::sobol())), [(2, 2), (32, 1024), (16, 1024)]);
    assert_eq!(size(1000, Design::lattice().replicates(5)), (5, 1280));
    let sized = seeded(1).width(1e-4).integrate_qmc(&integrand, Design::sobol()).unwrap();
    assert!(sized.interval.width() <= 1e-4 && sized.gain.unwrap() > 1000.0, "{sized:?}");
    let hopeless =
        seeded(1).width(1e-15).max_pilot(1 << 14).integrate_qmc(&integrand, Design::sobol());
    assert!(matches!(hopeless, Err(Error::TooManySamples { .. })));
    assert!(seeded(1).samples(1).integrate_qmc(&integrand, Design::sobol()).is_err());
}

#[test]
fn doubts_are_voiced_and_failures_reported() {
    let run = |function: fn(&[f64]) -> f64| {
        seeded(1).samples(1 << 14).integrate_qmc(&Function::new(1, function), Design::sobol())
    };
    assert!(matches!(run(|u| 1.0 / u[0]).unwrap().cautions[..], [Caution::HeavyTail { .. }]));
    assert_eq!(run(|_| 2.0).unwrap().cautions, [Caution::NoVariation]);
    assert!(matches!(run(|u| (u[0] - 0.01).ln()), Err(Error::NotFinite { .. })));
}

#[test]
fn shards_and_threads_change_no_bit() {
    let integrand = Function::new(2, |u| u[0] / (0.1 + u[1]));
    let (estimator, design) = (seeded(2).samples(100_000), Design::sobol().replicates(3));
    let part = |index| {
        let part = estimator.shard(index, 20).unwrap().integrate_qmc(&integrand, design).unwrap();
        serde_json::from_str::<PartialQmc>(&serde_json::to_string(&part).unwrap()).unwrap()
    };
    let whole = estimator.clone().threads(3).integrate_qmc(&integrand, design);
    assert_eq!(PartialQmc::merge((0..20).rev().map(part)), whole);
    assert!(PartialQmc::merge((0..19).map(part)).is_err());
    assert!(PartialQmc::merge((0..20).chain([19]).map(part)).is_err());
}

#[test]
fn several_controls_leave_the_residual_of_least_squares() {
    let integrand = Function::new(2, |u| u[0].exp() + 1e3 * u[1]);
    let (line, square) = (Function::new(1, |u| u[0]), Function::new(1, |u| 1e-9 * u[0] * u[0]));
    let other = Function::new(2, |u| u[1]);
    let controls: [(&dyn Integrand, f64); 4] =
        [(&line, 0.5), (&square, 1e-9 / 3.0), (&other, 0.5), (&line, 0.5)];
    let run =
        |controls| seeded(3).samples(20_000).integrate(&integrand, Method::Controls { controls });
    let estimate = run(&controls).unwrap();
    // What the first three Legendre polynomials leave of the exponential function.
    let fitted = (E - 1.0).powi(2) + 3.0 * (3.0 - E).powi(2) + 5.0 * (7.0 * E - 19.0).powi(2);
    super::assert_close(estimate.moments.variance(), (E * E - 1.0) / 2.0 - fitted, 0.05);
    assert!((estimate.value - (E + 499.0)).abs() < 4.0 * estimate.std_error);
    let wrong = [controls[0], (&other, 0.6)];
    assert!(matches!(run(&wrong).unwrap().cautions[..], [Caution::ControlMean { .. }]));
    assert!(run(&[]).is_err());
}
