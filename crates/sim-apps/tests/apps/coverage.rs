//! 95% intervals cover in 95% of seeded trials.

use super::seeded;
use sim_apps::markov::{Chain, Stepping};
use sim_apps::quadrature::{Function, Method, Proposal};
use sim_apps::sampling::{Bounds, Rejection};
use sim_apps::stats::{Confidence, Interval};
use sim_apps::{Draw, IntervalMethod, bootstrap, examples};
use sim_rng::{Generator, Xoshiro256ppX8};
use std::f64::consts::{E, PI};

fn coverage(trials: u64, truth: f64, interval: impl Fn(u64) -> Interval) -> f64 {
    (0..trials).filter(|&seed| interval(seed).contains(truth)).count() as f64 / trials as f64
}

/// Allows 3.5 standard errors of the binomial count.
#[track_caller]
fn assert_covers(name: &str, trials: u64, truth: f64, interval: impl Fn(u64) -> Interval) {
    let share = coverage(trials, truth, interval);
    let error = (0.95 * 0.05 / trials as f64).sqrt();
    assert!((share - 0.95).abs() < 3.5 * error, "{name} covers in {share} of {trials} trials");
}

#[test]
fn every_method_of_quadrature() {
    let (exp, line) = (Function::new(1, |u| u[0].exp()), Function::new(1, |u| u[0]));
    let proposal = Proposal::shaped_like(|x| 1.0 + x).unwrap();
    let methods = [
        (Method::SampleMean, E - 1.0),
        (Method::HitOrMiss { low: 1.0, high: E }, E - 1.0),
        (Method::Antithetic, E - 1.0),
        (Method::Control { control: &line, mean: 0.5 }, E - 1.0),
        (Method::Importance { proposal: &|u| proposal.draw(u) }, E - 1.0),
        (Method::Stratified { strata: &[50] }, E - 1.0),
        (Method::Common { other: &line }, E - 1.5),
    ];
    for (method, truth) in methods {
        assert_covers(&format!("{method:?}"), 1500, truth, |seed| {
            seeded(seed).samples(500).integrate(&exp, method).unwrap().interval
        });
    }
}

#[test]
fn every_kind_of_interval() {
    let run = |seed, samples, method, model: fn(&mut Draw) -> f64| {
        seeded(seed).samples(samples).interval(method).run(model).unwrap().interval
    };
    let sum: fn(&mut Draw) -> f64 = |r| (0..12).map(|_| r.uniform()).sum();
    assert_covers("Student", 3000, 6.0, |seed| run(seed, 4, IntervalMethod::Student, sum));
    assert_covers("normal", 1500, 6.0, |seed| run(seed, 200, IntervalMethod::Normal, sum));
    let paired: fn(&mut Draw) -> f64 = |r| r.antithetic(|r| r.uniform().exp());
    assert_covers("pairs", 1500, E - 1.0, |seed| run(seed, 200, IntervalMethod::Auto, paired));
    let event: fn(&mut Draw) -> f64 = |r| (r.uniform() < 0.3).into();
    assert_covers("Wilson", 1500, 0.3, |seed| run(seed, 500, IntervalMethod::Wilson, event));
    assert_covers("pi", 1500, PI, |seed| {
        examples::pi(&seeded(seed).samples(1000)).unwrap().estimate.interval
    });
}

#[test]
fn rare_events_where_the_normal_interval_fails() {
    let rare = |method| {
        coverage(1000, 0.002, |seed| {
            let estimator = seeded(seed).samples(250).interval(method);
            estimator.run(|r| r.uniform() < 0.002).unwrap().interval
        })
    };
    assert!(rare(IntervalMethod::Auto) > 0.95 && rare(IntervalMethod::Normal) < 0.5);
}

#[test]
fn runs_sized_by_a_pilot_which_also_keep_their_width() {
    let missed = std::cell::Cell::new(0);
    let noted = |width: f64, interval: Interval| {
        missed.set(missed.get() + u32::from(interval.width() > width));
        assert!(interval.width() > 0.5 * width);
        interval
    };
    assert_covers("a mean", 800, 1.0, |seed| {
        noted(0.1, seeded(seed).width(0.1).run(|r| -(1.0 - r.uniform()).ln()).unwrap().interval)
    });
    assert_covers("a proportion", 800, 0.1, |seed| {
        noted(0.02, seeded(seed).width(0.02).run(|r| r.uniform() < 0.1).unwrap().interval)
    });
    assert!(missed.get() <= 16, "{} of 1600 were too wide", missed.get());
}

#[test]
fn the_bootstrap() {
    let results: Vec<_> = (0..600)
        .map(|seed| {
            let mut data = [0.0; 60];
            Xoshiro256ppX8::new(!seed).fill_uniform(&mut data);
            let mean_square = |data: &mut [f64]| data.iter().map(|x| x * x).sum::<f64>() / 60.0;
            bootstrap::resample(&seeded(seed).samples(599), &data, mean_square).unwrap()
        })
        .collect();
    assert_covers("BCa", 600, 1.0 / 3.0, |i| results[i as usize].bca);
    assert_covers("percentile", 600, 1.0 / 3.0, |i| results[i as usize].percentile);
}

#[test]
fn time_averages_of_a_sticky_chain() {
    let chain = Chain::from_rows(&[[0.95, 0.05], [0.15, 0.85]]).unwrap();
    let (walker, level) = (chain.walker(Stepping::Alias), Confidence::default());
    assert_covers("occupancy", 800, 0.25, |seed| {
        walker.occupancy(&mut Xoshiro256ppX8::new(seed), 0, 8000, level).unwrap()[1].interval
    });
    assert_covers("a reward", 800, 4.0, |seed| {
        let (rng, reward) = (&mut Xoshiro256ppX8::new(!seed), |state| [2.0, 10.0][state]);
        walker.time_average(rng, 0, 8000, level, reward).unwrap().interval
    });
}

#[test]
fn acceptance_rates_and_critical_values() {
    assert_covers("acceptance", 1000, PI / 4.0, |seed| {
        let mut rng = Xoshiro256ppX8::new(seed);
        let square = Bounds::new([(0.0, 1.0); 2]).unwrap();
        let mut disc = Rejection::new(square, |p| p[0] * p[0] + p[1] * p[1] < 1.0);
        (0..400).for_each(|_| _ = disc.sample(&mut rng).unwrap());
        disc.acceptance_interval(Confidence::default())
    });
    assert_covers("a critical value", 600, 0.8, |seed| {
        let null = examples::NullLaw::simulate(&seeded(seed).samples(1500), Draw::uniform).unwrap();
        null.critical_interval(0.2, Confidence::default()).unwrap()
    });
}
