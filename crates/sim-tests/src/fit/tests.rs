//! Expected values are from SciPy.

use super::*;
use crate::laws::calibration::Rates;
use crate::{Outcome, Verdict};
use sim_rng::{ChaCha20, Generator};

/// The text, the quantiles at 0.001 and 0.8, and the mean and variance.
type Expected = (&'static str, [f64; 2], Option<(f64, f64)>);

const FAMILIES: &[Expected] = &[
    ("uniform:min=2,max=5", [2.003, 4.4], Some((3.5, 0.75))),
    ("normal:mean=1,sd=2", [-5.180464612335626, 2.6832424671458286], Some((1.0, 4.0))),
    ("exponential:mean=4", [0.004002001334334134, 6.437751649736402], Some((4.0, 16.0))),
    (
        "lognormal:meanlog=1,sdlog=0.5",
        [0.5797744368398611, 4.140475419145248],
        Some((3.080216848918031, 2.694758124344946)),
    ),
    (
        "weibull:shape=2,scale=3",
        [0.09489205974290896, 3.8059087235385594],
        Some((2.658680776358274, 1.9314165294229664)),
    ),
    ("pareto:shape=3,scale=2", [2.0006671114570787, 3.419951893353394], Some((3.0, 3.0))),
    ("cauchy:location=1,scale=2", [-635.6176779711009, 3.752763840942348], None),
    ("laplace:location=1,scale=2", [-11.429216196844383, 2.8325814637483107], Some((1.0, 8.0))),
    (
        "gumbel:location=1,scale=2",
        [-2.865289467832131, 3.9998799735190316],
        Some((2.1544313298030655, 6.579736267392906)),
    ),
    (
        "triangular:min=1,max=5,mode=2",
        [1.0632455532033676, 3.450806661517033],
        Some((2.666666666666667, 0.7222222222222222)),
    ),
    ("gamma:shape=0.1,rate=2", [3.0365241812039344e-31, 0.03469494161998658], Some((0.05, 0.025))),
    ("erlang:shape=3,scale=2", [0.3810667551368064, 8.558059720250668], Some((6.0, 12.0))),
    ("chi-square:df=1e7", [9986185.76048885, 10003763.649998464], Some((10000000.0, 20000000.0))),
    (
        "beta:a=0.5,b=30",
        [2.63990197845499e-08, 0.027223984824870286],
        Some((0.01639344262295082, 0.0005118951638704393)),
    ),
    ("t:df=3", [-10.214531852407385, 0.9784723123633042], Some((0.0, 3.0))),
    (
        "f:df1=4,df2=9",
        [0.020629398259095436, 1.869951146742463],
        Some((1.2857142857142858, 1.8183673469387756)),
    ),
    ("bernoulli:p=0.3", [0.0, 1.0], Some((0.3, 0.21))),
    ("binomial:n=1e9,p=0.3", [299955219.0, 300012196.0], Some((300000000.0, 210000000.0))),
    ("poisson:lambda=7.5", [1.0, 10.0], Some((7.5, 7.5))),
    ("geometric:p=0.1", [1.0, 16.0], Some((10.0, 90.0))),
    ("negative-binomial:r=2.5,p=0.2", [0.0, 15.0], Some((10.0, 49.99999999999999))),
    ("discrete-uniform:min=-3,max=3", [-3.0, 2.0], Some((0.0, 4.0))),
];

const SAMPLE: [f64; 20] = [
    -2.20, -1.68, -1.43, -0.77, -0.76, -0.12, 0.30, 0.39, 0.41, 0.44, 0.44, 0.71, 0.85, 0.87, 1.15,
    1.37, 1.41, 1.81, 2.65, 3.69,
];

fn fit(hypothesis: &str, data: &[f64], step: Option<f64>) -> Fit {
    hypothesis.parse::<Hypothesis>().unwrap().test(data, step).unwrap()
}

fn draws(law: &str, n: usize, step: Option<f64>, rng: &mut ChaCha20) -> Vec<f64> {
    let law: Distribution = law.parse().unwrap();
    let exact = (0..n).map(|_| law.quantile(rng.uniform()));
    exact.map(|x| step.map_or(x, |step| (x / step).round() * step)).collect()
}

#[test]
fn every_family_has_the_right_quantiles_and_moments() {
    assert_eq!(FAMILIES.len(), families().count());
    let close = |found: f64, expected: f64| (found - expected).abs() <= 1e-9 * expected.abs();
    for &(text, quantiles, moments) in FAMILIES {
        let law: Distribution = text.parse().unwrap();
        for (u, expected) in [0.001, 0.8].into_iter().zip(quantiles) {
            assert!(close(law.quantile(u), expected), "{text} at {u}: {}", law.quantile(u));
            assert!(law.is_discrete() || (law.cdf(expected) - u).abs() < 1e-9, "{text} at {u}");
        }
        let found = law.mean().zip(law.variance());
        assert_eq!(found.is_some(), moments.is_some(), "{text}");
        if let Some((found, expected)) = found.zip(moments) {
            assert!(close(found.0, expected.0) && close(found.1, expected.1), "{text}: {found:?}");
        }
    }
}

#[test]
fn extreme_parameters_neither_panic_nor_hang() {
    for family in families() {
        let keys = family.parameters.iter().take(2);
        for choice in 0..25 {
            let values = [choice % 5, choice / 5].map(|at| ["0", "1e-6", "1", "1e3", "1e12"][at]);
            let given: Vec<_> = keys.clone().zip(values).map(|(k, v)| format!("{k}={v}")).collect();
            let text = format!("{}:{}", family.name, given.join(","));
            let Ok(law) = text.parse::<Distribution>() else { continue };
            let quantiles = [0.0, 1e-16, 0.3, 1.0 - 1e-16, 1.0].map(|u| law.quantile(u));
            assert!(
                quantiles.is_sorted_by(|a, b| a <= b || a - b < 1e-13 * a.abs()),
                "{text}: {quantiles:?}"
            );
            let data = [0.0, 1e-300, 1.0, 1.0, 2.0, 7.0, 1e3, 1e12, 1e300, -1e300];
            let report = Hypothesis::Known(law).test(&data, None).unwrap().report;
            assert!(report.outcomes().iter().all(|o| o.statistic().is_none_or(f64::is_finite)));
        }
    }
}

#[test]
fn bad_text_and_data_are_named() {
    let error = |text: &str| text.parse::<Hypothesis>().unwrap_err().to_string();
    assert_eq!(error("normel"), "unknown distribution `normel`; did you mean `normal`?");
    assert_eq!(
        error("normal:sd=0"),
        "parameter `sd` of `normal`: 0.0 is not between 1e-100 and 1e100"
    );
    assert_eq!(error("gamma"), "`gamma` needs the parameter `shape`");
    assert!(error("exponential:rate=1,mean=2").contains("`rate` already sets it"));
    assert!(error("uniform:min=3,max=2").contains("above `min`"));
    let error = Hypothesis::Normal.test(&[1.0, f64::NAN], None).unwrap_err();
    assert_eq!(error.to_string(), "value number 2 is NaN, which is not a finite number");
    assert_eq!(fit("normal", &[0.1; 30], None).report.verdict(), Verdict::Inconclusive);
}

#[test]
fn the_three_cases_match_scipy() {
    let root = 20f64.sqrt();
    let check = |ks: &Outcome, d: f64, p: f64, within: f64, adjusted: f64, critical: f64| {
        assert!((ks.statistic().unwrap() - d).abs() < 1e-9, "{ks:?}");
        assert!((ks.p_value().unwrap().get() - p).abs() < within, "{ks:?}");
        assert!((ks.detail("adjusted_statistic").unwrap() - adjusted).abs() < 1e-8, "{ks:?}");
        assert_eq!(ks.detail("critical_at_5_percent"), Some(critical));
    };
    let (known, d) = (fit("normal:mean=0,sd=1", &SAMPLE, None), 0.3179114221889526);
    check(
        &known.report.outcomes()[0],
        d,
        0.026902446586,
        1e-9,
        (root + 0.12 + 0.11 / root) * d,
        1.358,
    );
    // These two p-values are from 100,000 simulated samples each.
    let (normal, d) = (fit("normal", &SAMPLE, None), 0.150490802617109);
    check(&normal.report.outcomes()[0], d, 0.2695, 0.005, (root - 0.01 + 0.85 / root) * d, 0.895);
    assert_eq!(normal.report.outcomes()[1].detail("degrees_of_freedom"), Some(4.0 - 1.0 - 2.0));
    let (waits, d) = (fit("exponential", &SAMPLE.map(f64::abs), None), 0.18295924663886579);
    let adjusted = (root + 0.26 + 0.5 / root) * (d - 0.01);
    check(&waits.report.outcomes()[0], d, 0.2373, 0.005, adjusted, 1.094);
}

#[test]
fn the_wrong_law_fails_and_the_right_one_passes_however_rounded() {
    let mut rng = ChaCha20::new(1);
    for (hypothesis, right, wrong, step) in [
        ("normal", "normal:mean=170,sd=8", "laplace:location=170,scale=6", Some(5.0)),
        ("normal:mean=0,sd=1", "normal", "t:df=5", Some(1.0)),
        ("exponential", "exponential:mean=3", "weibull:shape=1.2,scale=3", Some(1.0)),
        ("exponential", "exponential:mean=3", "normal:mean=5", None),
        ("poisson:mean=4", "poisson:mean=4", "binomial:n=12,p=1/3", None),
        ("poisson:mean=4", "poisson:mean=4", "gamma:shape=4", None),
    ] {
        let mut verdict =
            |law| fit(hypothesis, &draws(law, 20_000, step, &mut rng), step).report.verdict();
        assert_eq!(verdict(right), Verdict::Pass, "{right}");
        assert_eq!(verdict(wrong), Verdict::Fail, "{wrong}");
    }
}

#[test]
fn a_law_that_crowds_closer_than_doubles_resolve_raises_no_alarm() {
    let mut rng = ChaCha20::new(3);
    let uniforms: Vec<f64> = (0..20_000).map(|_| rng.uniform()).collect();
    // U^k follows beta(1/k, 1). Of these values 15% are exactly 1, or 2% exactly 0.
    for (law, power, mirrored) in
        [("beta:a=1,b=0.05", 20.0, true), ("beta:a=0.005,b=1", 200.0, false)]
    {
        let verdict = |power: f64| {
            let value = |u: &f64| if mirrored { 1.0 - u.powf(power) } else { u.powf(power) };
            fit(law, &uniforms.iter().map(value).collect::<Vec<_>>(), None).report.verdict()
        };
        assert_ne!(verdict(power), Verdict::Fail, "{law}");
        assert_eq!(verdict(0.8 * power), Verdict::Fail, "{law}");
    }
}

#[test]
fn rounding_that_is_not_stated_raises_no_alarm_and_hides_no_wrong_law() {
    type Round = fn(f64) -> f64;
    let two_digits: Round = |x| format!("{x:.1e}").parse().unwrap();
    let six_digits: Round = |x| format!("{x:.5e}").parse().unwrap();
    let two_decimals: Round = |x| format!("{x:.2}").parse().unwrap();
    let halves: Round = |x| (2.0 * x).round() / 2.0;
    let thirds: Round = |x| ((3.0 * x).round() / 3e-4).round() / 1e4;
    let single: Round = |x| f64::from(x as f32);
    let mut rng = ChaCha20::new(4);
    for (hypothesis, right, wrong, round) in [
        ("normal", "normal:mean=50,sd=10", "laplace:location=50,scale=8", halves),
        ("normal", "normal", "t:df=3", thirds),
        ("exponential", "exponential:mean=3", "weibull:shape=1.3,scale=3", two_digits),
        ("cauchy", "cauchy", "cauchy:scale=1.3", two_digits),
        ("beta:a=1,b=0.1", "beta:a=1,b=0.1", "beta:a=1,b=0.13", six_digits),
        ("lognormal:sdlog=10", "lognormal:sdlog=10", "lognormal:sdlog=13", two_decimals),
        ("normal:mean=1e6,sd=0.5", "normal:mean=1e6,sd=0.5", "normal:mean=1e6,sd=0.6", single),
        ("weibull:shape=0.04", "weibull:shape=0.04", "weibull:shape=0.05", single),
    ] {
        let mut verdict = |law| {
            let data: Vec<f64> =
                draws(law, 10_000, None, &mut rng).into_iter().map(round).collect();
            fit(hypothesis, &data, None).report.verdict()
        };
        assert!(matches!(verdict(right), Verdict::Pass | Verdict::Suspect), "{right}");
        assert_eq!(verdict(wrong), Verdict::Fail, "{wrong}");
    }
}

#[test]
fn a_stuck_or_capped_source_is_not_taken_for_a_rounded_one() {
    assert_eq!(fit("normal:mean=1000,sd=10", &[1000.0; 100], None).report.verdict(), Verdict::Fail);
    let law = "normal:mean=97,sd=2";
    let marks = draws(law, 10_000, Some(1.0), &mut ChaCha20::new(5));
    let capped: Vec<f64> = marks.iter().map(|mark| mark.min(100.0)).collect();
    assert_eq!(fit(law, &capped, None).report.verdict(), Verdict::Fail);
}

#[test]
fn a_law_that_covers_only_a_few_doubles_is_not_judged() {
    let law = "normal:mean=1e15,sd=1";
    let data = draws(law, 1000, None, &mut ChaCha20::new(6));
    for hypothesis in [law, "normal"] {
        assert_eq!(fit(hypothesis, &data, None).report.verdict(), Verdict::Inconclusive);
    }
}

#[test]
fn no_p_value_is_below_the_chance_of_the_sample_itself() {
    for n in 10..40 {
        let report = fit("bernoulli:p=0.001", &vec![0.0; n], None).report;
        let least = report.outcomes().iter().filter_map(Outcome::smallest_tail);
        let least = least.map(|tail| tail.get()).reduce(f64::min).unwrap();
        assert!(least > 0.999f64.powi(n as i32) - 1e-9, "{n}: {least}");
    }
}

#[test]
fn a_discrete_law_of_statrs_can_be_tested() {
    let law =
        Distribution::discrete("urn", statrs::distribution::Hypergeometric::new(20, 7, 5).unwrap());
    // The chances of 0, 1 and 2 add up to 0.0830, 0.4058 and 0.7932.
    assert_eq!([0.08, 0.09, 0.79, 0.8].map(|u| law.quantile(u)), [0.0, 1.0, 2.0, 3.0]);
    let fit = Hypothesis::Known(law).test(&[2.0; 100], None).unwrap();
    assert_eq!(fit.report.verdict(), Verdict::Fail);
}

#[test]
fn estimated_parameters_keep_the_level() {
    let mut rng = ChaCha20::new(2);
    for hypothesis in ["normal", "exponential"] {
        for step in [None, Some(0.5)] {
            let mut rates = Rates::default();
            for _ in 0..2000 {
                let data = draws(hypothesis, 40, step, &mut rng);
                rates.add(fit(hypothesis, &data, step).report.outcomes());
            }
            let excess = rates.largest_excess().unwrap();
            assert!(excess.chance.get() > 1e-4, "{excess:?}");
            assert!(rates.shares(false).unwrap()[0] > 0.03, "{hypothesis} is timid");
        }
    }
}

#[test]
fn a_steep_weibull_law_agrees_with_scipy() {
    let law: Distribution = "weibull:shape=200,scale=100".parse().unwrap();
    assert!((law.cdf(99.0) - 0.12539215904872483).abs() < 1e-13);
}
