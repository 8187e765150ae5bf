//! The samplers, judged by sim-tests and by known quantiles.

use super::{Curve, assert_close};
use sim_apps::Error;
use sim_apps::sampling::{Alias, Bounds, Conditional, Continuous, Discrete, Rejection, Weights};
use sim_rng::{Lcg, Pcg64};
use sim_tests::Verdict;
use sim_tests::fit::Hypothesis;
use sim_tests::laws::Pearson;
use statrs::distribution::{Beta, Binomial, ContinuousCDF, DiscreteCDF, Gamma, Poisson, StudentsT};
use std::cell::Cell;

const INFINITY: f64 = f64::INFINITY;

#[track_caller]
fn assert_follows(law: &str, mut sample: impl FnMut(&mut Pcg64) -> f64) {
    let mut rng = Pcg64::new(1);
    let data: Vec<f64> = (0..10_000).map(|_| sample(&mut rng)).collect();
    let fit = law.parse::<Hypothesis>().unwrap().test(&data, None).unwrap();
    assert_eq!(fit.report.verdict(), Verdict::Pass, "{law}");
}

#[test]
fn continuous_laws_pass_goodness_of_fit_in_a_few_evaluations_each() {
    let (gamma, calls) = (Gamma::new(0.5, 3.0).unwrap(), Cell::new(0));
    let counted = |x| {
        calls.set(calls.get() + 1);
        gamma.cdf(x)
    };
    let law = Continuous::new(counted, 0.0, INFINITY).unwrap();
    calls.set(0);
    assert_follows("gamma:shape=0.5,rate=3", |rng| law.sample(rng).unwrap());
    assert!(calls.get() < 70_000, "{}", calls.get());

    let cauchy =
        Continuous::new(|x| 0.5 + x.atan() / std::f64::consts::PI, -INFINITY, INFINITY).unwrap();
    assert_follows("cauchy", |rng| cauchy.sample(rng).unwrap());
}

#[test]
fn quantiles_agree_with_scipy() {
    let (beta, student) = (Beta::new(0.5, 4.0).unwrap(), StudentsT::new(0.0, 1.0, 3.0).unwrap());
    let beta = Continuous::new(|x| beta.cdf(x), 0.0, 1.0).unwrap();
    let student = Continuous::new(|x| student.cdf(x), -INFINITY, INFINITY).unwrap();
    let logistic = Continuous::new(|x| x.exp() / (1.0 + x.exp()), -INFINITY, INFINITY).unwrap();
    for (u, of_beta, of_student) in [
        (1e-06, 2.0897959183682215e-13, -103.29946778041935),
        (0.123, 0.003181829607740928, -1.438018404026251),
        (0.77, 0.17427341735632837, 0.8453604021654028),
        (0.9999, 0.8637009243811542, 22.203742273205),
    ] {
        assert_close(beta.quantile(u).unwrap(), of_beta, 1e-9);
        assert_close(student.quantile(u).unwrap(), of_student, 1e-9);
        assert_close(logistic.quantile(u).unwrap(), (u / (1.0 - u)).ln(), 1e-9);
    }
    let poisson = Poisson::new(1e7).unwrap();
    let poisson = Discrete::new(|k| poisson.cdf(k)).unwrap();
    assert_eq!([1e-9, 0.3, 0.9999].map(|u| poisson.quantile(u)), [9981039, 9998342, 10011763]);
}

#[test]
fn jumps_and_flat_stretches_are_inverted_exactly() {
    // A quarter at 0, a quarter spread up to 1, a gap, and a half at 3.
    let cdf = |x: f64| if x < 3.0 { 0.25 + 0.25 * x.min(1.0) } else { 1.0 };
    let law = Continuous::new(cdf, 0.0, INFINITY).unwrap();
    for (u, x) in [(0.1, 0.0), (0.25, 0.0), (0.3, 0.2), (0.5, 1.0), (0.500001, 3.0), (0.99, 3.0)] {
        assert_close(law.quantile(u).unwrap(), x, 1e-12);
    }
}

#[test]
fn functions_that_are_no_distribution_are_refused() {
    let cases: [(Curve, f64); 5] = [
        (|x| x / 2.0, 1.0),
        (|x| 2.0 * x, 1.0),
        (|x| (-x).exp(), INFINITY),
        (|x| (x + 0.3 * (12.0 * x).sin() * x * (1.0 - x) * 4.0).clamp(0.0, 1.0), 1.0),
        (|_| f64::NAN, 1.0),
    ];
    for (i, (cdf, high)) in cases.into_iter().enumerate() {
        assert!(
            matches!(Continuous::new(cdf, 0.0, high), Err(Error::NotADistribution { .. })),
            "{i}"
        );
    }
    assert!(Discrete::new(|_| 0.5).is_err());
    for weights in [&[][..], &[0.0, 0.0], &[1.0, -1.0], &[f64::NAN], &[f64::MAX; 2]] {
        assert!(Weights::new(weights).is_err() && Alias::new(weights).is_err());
    }
}

#[test]
fn a_uniform_of_zero_gives_a_finite_sample() {
    let mut rng = Lcg::new(5, 1, 16).unwrap();
    let logistic = Continuous::new(|x| 1.0 / (1.0 + (-x).exp()), -INFINITY, INFINITY).unwrap();
    let least = (0..16).map(|_| logistic.sample(&mut rng).unwrap()).fold(0.0, f64::min);
    assert_close(least, (1.0_f64 / 31.0).ln(), 1e-12);
}

#[test]
fn discrete_laws_pass_goodness_of_fit() {
    let binomial = Binomial::new(0.3, 40).unwrap();
    let law = Discrete::new(|k| binomial.cdf(k)).unwrap();
    assert_follows("binomial:n=40,p=0.3", |rng| law.sample(rng) as f64);

    let weights = [0.0, 5.0, 1.0, 0.0, 0.25, 12.0, 1.75, 0.0];
    let (inversion, alias) = (Weights::new(&weights).unwrap(), Alias::new(&weights).unwrap());
    let samplers: [&dyn Fn(&mut Pcg64) -> usize; 2] =
        [&|r| inversion.sample(r), &|r| alias.sample(r)];
    for sample in samplers {
        let (mut rng, mut counts) = (Pcg64::new(2), [0; 8]);
        (0..200_000).for_each(|_| counts[sample(&mut rng)] += 1);
        assert_eq!([counts[0], counts[3], counts[7]], [0; 3]);
        assert!(Pearson::new(&counts, &weights.map(|w| w / 20.0)).unwrap().p_value.get() > 1e-4);
    }
}

#[test]
fn conditional_inversion_and_rejection_fill_a_triangle_alike() {
    // In the triangle 0 < y < x < 1, y has the law Beta(1, 2), and y / x is uniform.
    let triangle = Conditional::new().then_quantile(|u, _| u.sqrt()).then_cdf(
        |y, earlier| (y / earlier[0]).min(1.0),
        0.0,
        1.0,
    );
    let mut rejection = Rejection::new(Bounds::new([(0.0, 1.0), (-1.0, 1.0)]).unwrap(), |p| {
        0.0 < p[1] && p[1] < p[0]
    });
    let mut by_rejection = |rng: &mut Pcg64| rejection.sample(rng).unwrap().to_vec();
    type Sampler<'a> = &'a mut dyn FnMut(&mut Pcg64) -> Vec<f64>;
    let samplers: [Sampler; 2] = [&mut |rng| triangle.sample(rng).unwrap(), &mut by_rejection];
    for sample in samplers {
        assert_follows("beta:a=1,b=2", |rng| sample(rng)[1]);
        assert_follows("uniform", |rng| sample(rng).into_iter().reduce(|x, y| y / x).unwrap());
    }
    assert_close(rejection.acceptance_rate(), 0.25, 0.03);
}

#[test]
fn an_empty_region_is_an_error() {
    let mut nowhere =
        Rejection::new(Bounds::new([(0.0, 1.0)]).unwrap(), |p| p[0] > 2.0).patience(1000);
    assert_eq!(nowhere.sample(&mut Pcg64::new(3)), Err(Error::EmptyRegion { attempts: 1000 }));
    assert!(Bounds::new([(1.0, 0.0)]).is_err() && Bounds::new([(0.0, INFINITY)]).is_err());
}
