//! Draws, sums and vectors, against closed forms.

use sim_apps::Estimator;
use sim_apps::quadrature::{Integrand, Method};
use sim_dist::Distribution;
use sim_expr::Model;
use sim_rng::{Generator, Pcg64};

fn model(text: &str) -> Model {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn every_family_is_inverted_whether_its_parameters_are_fixed_or_not() {
    let cases = "uniform:min=1,max=3 normal:mean=1,sd=2 exponential:rate=2 exponential:mean=2
        lognormal:meanlog=1,sdlog=0.5 weibull:shape=2,scale=3 pareto:shape=3,scale=2
        cauchy:location=1,scale=2 laplace:location=1,scale=2 gumbel:location=1,scale=2
        triangular:min=1,max=5,mode=2 gamma:shape=2.5,rate=2 gamma:shape=2,scale=3
        erlang:shape=2,rate=3 chi-square:df=3 beta:a=2,b=5 t:df=4 f:df1=4,df2=9 bernoulli:p=0.3
        binomial:n=30,p=0.9 binomial:n=5,p=1 binomial:n=1000,p=0.5 poisson:mean=7 poisson:mean=0
        poisson:lambda=900 geometric:p=0.2 negative-binomial:r=2.5,p=0.4
        discrete-uniform:min=-2,max=4 normal:mean=1,sd=2,lower=0 poisson:mean=3,upper=4";
    assert!(sim_dist::families().all(|family| cases.contains(&format!("{}:", family.name))));
    for case in cases.split_whitespace() {
        let (distribution, (name, keys)) =
            (case.parse::<Distribution>().unwrap(), case.split_once(':').unwrap());
        // `0*u1` makes the last parameter, or all of them, depend on the sample.
        for keys in [keys.into(), format!("{keys} + 0*u1"), keys.replace('=', "=0*u1 + ")] {
            let model = model(&format!("x ~ {name}({keys}); x + 0*u1"));
            for u in [1e-6, 0.013, 0.31, 0.77, 0.999] {
                let (found, expected) = (model.outcome().at(&[0.5, u]), distribution.quantile(u));
                assert!(
                    (found - expected).abs() <= 1e-7 * expected.abs(),
                    "{name}({keys}) at {u}: {found}"
                );
            }
            assert!(model.outcome().at(&[0.5, 0.0]).is_finite(), "{name}({keys})");
        }
    }
}

#[test]
fn means_agree_with_closed_forms() {
    let claims = "n ~ poisson(3); s = sum(n, exponential(mean = 2))";
    let normals =
        "a, b, c ~ multivariate_normal([1, 2, 3], [[4, 2, -1], [2, 1, -0.5], [-1, -0.5, 9]])";
    let copula = "a, b ~ gaussian_copula(0.6, [uniform(0, 1), exponential(2)])";
    let spearman = 6.0 / std::f64::consts::PI * 0.3_f64.asin();
    let cases: [(&str, &[(&str, f64)]); 11] = [
        (claims, &[("s", 6.0), ("(s - 6)^2", 24.0), ("s == 0", (-3.0_f64).exp())]),
        ("s = sum(12, uniform(0, 1))", &[("(s - 6)^2", 1.0)]),
        ("s = sum(poisson(2), normal(0, 1) - normal(0, 1))", &[("s^2", 4.0)]),
        ("s = sum(poisson(2), sum(poisson(3), normal(1, 1)))", &[("s", 6.0), ("(s - 6)^2", 30.0)]),
        ("z ~ normal(0, 1); s = sum(i = 1..geometric(0.5), normal(z, i))", &[("s^2", 16.0)]),
        ("n ~ poisson(gamma(2, scale = 3))", &[("n", 6.0), ("(n - 6)^2", 24.0)]),
        ("x ~ discrete([10, u1, 50], weights = [5, 3, 2])", &[("x", 15.15)]),
        (normals, &[("c", 3.0), ("(a - 1)*(c - 3)", -1.0), ("(c - 3)^2", 9.0), ("a*b", 4.0)]),
        (copula, &[("b", 0.5), ("12*(a - 0.5)*(0.5 - exp(-2*b))", spearman)]),
        ("a, b, c ~ dirichlet([1, 2, 3])", &[("a", 1.0 / 6.0), ("b*c", 1.0 / 7.0)]),
        ("a, b, c, d ~ multinomial(10, [2, 3, 5, 0])", &[("b + d", 3.0), ("a*c", 9.0)]),
    ];
    let estimator = Estimator::new(Pcg64::new(1)).samples(20_000);
    for (text, truths) in cases {
        let model = model(text);
        for &(formula, truth) in truths {
            let mean =
                estimator.integrate(&model.quantity(formula).unwrap(), Method::SampleMean).unwrap();
            assert!((mean.value - truth).abs() < 4.0 * mean.std_error, "{text}; {formula}: {mean}");
        }
    }
}

#[test]
fn a_long_sum_takes_two_uniforms_and_is_mirrored_with_them() {
    let model = model("sum(3000, normal(0, 1))");
    let (sum, estimator) = (model.outcome(), Estimator::new(Pcg64::new(2)).samples(500));
    assert_eq!(sum.dimension(), 2);
    let plain = estimator.integrate(sum, Method::SampleMean).unwrap();
    assert!((plain.moments.variance() / 3000.0 - 1.0).abs() < 0.25);
    assert!((sum.at(&[0.1, 0.7]) + sum.at(&[1.0 - 0.1, 1.0 - 0.7])).abs() < 1e-6);
}

#[test]
fn a_sample_does_not_depend_on_its_neighbours_in_a_block() {
    let model =
        model("k ~ normal(0, 1); sum(i = 1..floor(pareto(0.8, upper = 2000)), i*k + sum(2, t(3)))");
    let (outcome, mut values) = (model.outcome(), [0.0; 700]);
    let mut points = vec![0.0; 700 * outcome.dimension()];
    Pcg64::new(3).fill_uniform(&mut points);
    outcome.evaluate(&points, outcome.dimension(), &mut values);
    assert!(points.chunks(outcome.dimension()).map(|point| outcome.at(point)).eq(values));
}
