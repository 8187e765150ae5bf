//! How often intervals cover the truth, and tests reject it, in seeded trials. The full study
//! prints the table of docs/inference.md.

use crate::{normal, stream};
use sim_infer::block::{self, Memory};
use sim_infer::compare::{Groups, Outcome, Pairs};
use sim_infer::mcmc::{Chains, Summary};
use sim_infer::sim_apps::stats::{Confidence, Interval, Moments};
use sim_infer::sim_apps::{Draw, Estimator};
use sim_infer::sim_dist::Distribution;
use sim_infer::sim_rng::{Generator, Mrg32k3a};
use sim_infer::simest::Simest;

/// Makes data from the first generator and studies them with the second. Says of each 95% interval
/// whether it covered, and of each 5% test whether it kept the true hypothesis.
type Trial = fn(&mut Mrg32k3a, Mrg32k3a) -> Vec<bool>;

/// Each with its trials in the quick study and in the full one, and the least coverage it may have.
const STUDIES: [(&str, Trial, [u64; 2], f64); 13] = [
    ("permutation tests", permutation_tests, [150, 4000], 0.95),
    ("bootstrap tests", bootstrap_tests, [100, 4000], 0.94),
    ("Welch's and Student's intervals", differences, [300, 4000], 0.95),
    ("blocks, independent, n = 100", |data, rng| blocks(data, rng, 0.0, 100), [100, 4000], 0.94),
    ("blocks, AR(0.7), n = 500", |data, rng| blocks(data, rng, 0.7, 500), [100, 4000], 0.93),
    ("blocks, AR(0.9), n = 200", |data, rng| blocks(data, rng, 0.9, 200), [0, 4000], 0.85),
    ("blocks, AR(0.9), n = 2,000", |data, rng| blocks(data, rng, 0.9, 2000), [0, 4000], 0.93),
    ("Metropolis, beta and binomial", beta_binomial, [80, 4000], 0.94),
    ("Gibbs, normal mean and precision", normal_gamma, [80, 4000], 0.94),
    ("SIMEST, Weibull, n = 200", |data, rng| weibull(data, rng, 200), [20, 1000], 0.93),
    ("SIMEST, Weibull, n = 50", |data, rng| weibull(data, rng, 50), [0, 1000], 0.90),
    ("SIMEST, branching counts, n = 200", branching, [0, 1000], 0.93),
    ("SIMEST, censored pairs, n = 300", censored_pairs, [0, 1000], 0.93),
];

fn study(size: usize) {
    let mut faults = Vec::new();
    for (name, trial, trials, least) in STUDIES {
        let (trials, mut covered) = (trials[size], Vec::new());
        for number in 0..trials {
            let results = trial(&mut stream(2 * number), stream(2 * number + 1));
            covered.resize(results.len(), 0);
            covered.iter_mut().zip(results).for_each(|(count, holds)| *count += u64::from(holds));
        }
        let shares = Vec::from_iter(covered.iter().map(|&count| count as f64 / trials as f64));
        println!("{name}, {trials} trials: {shares:.3?}");
        for count in covered {
            let possible =
                Interval::clopper_pearson(count, trials, Confidence::new(0.999).unwrap());
            faults.extend((possible.high < least || possible.low > 0.965).then_some(name));
        }
    }
    assert!(faults.is_empty(), "{faults:?}");
}

#[test]
fn intervals_cover_and_tests_keep_their_level() {
    study(0);
}

#[test]
#[ignore = "takes minutes"]
fn the_full_study() {
    study(1);
}

fn normals(rng: &mut Mrg32k3a, count: usize, sd: f64) -> Vec<f64> {
    (0..count).map(|_| sd * normal(rng)).collect()
}

fn keeps(outcome: sim_infer::Result<Outcome>) -> bool {
    outcome.unwrap().p_value.get() > 0.0500001
}

/// Skewed groups of 20 and 50, three of 10, 20 and 40, and 50 pairs.
fn permutation_tests(data: &mut Mrg32k3a, rng: Mrg32k3a) -> Vec<bool> {
    let x = Vec::from_iter(normals(data, 100, 1.0).into_iter().map(f64::exp));
    let few = Estimator::sequential(rng).samples(199);
    vec![
        keeps(Groups::new(&[&x[..20], &x[50..]]).unwrap().permutation_test(&few)),
        keeps(Groups::new(&[&x[..10], &x[10..30], &x[60..]]).unwrap().permutation_test(&few)),
        keeps(Pairs::new(&x[..50], &x[50..]).unwrap().permutation_test(&few)),
    ]
}

/// The smallest group varies three times as much as the others.
fn bootstrap_tests(data: &mut Mrg32k3a, rng: Mrg32k3a) -> Vec<bool> {
    let (x, y) = (normals(data, 15, 3.0), normals(data, 45, 1.0));
    let few = Estimator::sequential(rng).samples(199);
    vec![
        keeps(Groups::new(&[&x, &y]).unwrap().bootstrap_test(&few)),
        keeps(Groups::new(&[&x, &y[..20], &y[20..]]).unwrap().bootstrap_test(&few)),
        keeps(Pairs::new(&x, &y[..15]).unwrap().bootstrap_test(&few)),
    ]
}

fn differences(data: &mut Mrg32k3a, _: Mrg32k3a) -> Vec<bool> {
    let (x, y, level) = (normals(data, 6, 3.0), normals(data, 15, 1.0), Confidence::default());
    let (groups, pairs) = (Groups::new(&[&x, &y]).unwrap(), Pairs::new(&x, &y[..6]).unwrap());
    vec![
        groups.interval(level).unwrap().contains(0.0),
        pairs.interval(level).unwrap().contains(0.0),
    ]
}

/// The mean of a stationary autoregression.
fn blocks(data: &mut Mrg32k3a, rng: Mrg32k3a, memory: f64, count: usize) -> Vec<bool> {
    let mut series = normals(data, count, 1.0);
    for i in 1..count {
        series[i] = memory * series[i - 1] + (1.0 - memory * memory).sqrt() * series[i];
    }
    let (few, length) = (Estimator::sequential(rng).samples(499), Memory::of(&series).unwrap());
    let result = block::resample(&few, &series, length.block_length, |x| Moments::of(x).mean());
    vec![result.unwrap().interval.contains(0.0)]
}

/// Whether the credible interval holds the parameter, which came from the prior, and whether the
/// Monte Carlo interval holds the exact posterior mean.
fn judged(summary: &Summary, parameter: f64, mean: f64) -> [bool; 2] {
    let level = Confidence::default();
    let of_mean = Interval::normal(summary.mean, summary.std_error, level);
    [summary.interval(level).contains(parameter), of_mean.contains(mean)]
}

fn beta_binomial(data: &mut Mrg32k3a, rng: Mrg32k3a) -> Vec<bool> {
    let chance = data.uniform();
    let heads = Distribution::binomial(20, chance).unwrap().draw(data);
    let log_density = |x: &[f64]| match x[0] {
        p if p > 0.0 && p < 1.0 => heads * p.ln() + (20.0 - heads) * (1.0 - p).ln(),
        _ => f64::NEG_INFINITY,
    };
    let chains = Chains::new(rng).warm_up(300).draws(500);
    let posterior = chains.metropolis(|draw| vec![draw.uniform()], log_density).unwrap();
    judged(&posterior.summaries()[0], chance, (heads + 1.0) / 22.0).into()
}

/// The precision is gamma(3, 3), and the mean is normal about 0 with that precision.
fn normal_gamma(data: &mut Mrg32k3a, rng: Mrg32k3a) -> Vec<bool> {
    let precision = Distribution::gamma(3.0, 3.0).unwrap().draw(data);
    let mean = normal(data) / precision.sqrt();
    let values = Vec::from_iter(normals(data, 5, precision.powf(-0.5)).iter().map(|x| mean + x));
    let centre = values.iter().sum::<f64>() / 6.0;
    let rate = |mean: f64| {
        3.0 + (mean * mean + values.iter().map(|x| (x - mean).powi(2)).sum::<f64>()) / 2.0
    };
    let sweep = |x: &mut [f64], draw: &mut Draw| {
        x[1] = Distribution::gamma(6.0, rate(x[0])).unwrap().draw(draw);
        x[0] = centre + normal(draw) / (6.0 * x[1]).sqrt();
    };
    let chains = Chains::new(rng).warm_up(50).draws(250);
    let posterior = chains.gibbs(|draw| vec![5.0 * normal(draw), 1.0], sweep).unwrap();
    let summaries = posterior.summaries();
    [judged(&summaries[0], mean, centre), judged(&summaries[1], precision, 5.5 / rate(centre))]
        .concat()
}

/// Whether each interval holds its parameter, and the test of fit keeps the model.
fn fitted<const D: usize>(
    (data, rng): (&mut Mrg32k3a, Mrg32k3a),
    count: usize,
    truth: &[f64],
    simulate: fn(&[f64], &mut Mrg32k3a) -> [f64; D],
) -> Vec<bool> {
    let data = Vec::from_iter((0..count).map(|_| simulate(truth, data)));
    let ranges = Vec::from_iter(truth.iter().map(|value| value / 20.0..=value * 5.0));
    let fit = Simest::new(rng).fit(&data, &ranges, simulate).unwrap();
    let covers =
        fit.parameters.iter().zip(truth).map(|(found, &value)| found.interval.contains(value));
    covers.chain([fit.p_value.unwrap().get() > 0.05]).collect()
}

fn weibull(data: &mut Mrg32k3a, rng: Mrg32k3a, count: usize) -> Vec<bool> {
    fitted((data, rng), count, &[1.5, 10.0], |p, rng| {
        [p[1] * (-rng.uniform().ln()).powf(1.0 / p[0])]
    })
}

/// The births before a family dies out or has had 30, which take a varying number of uniforms.
fn branching(data: &mut Mrg32k3a, rng: Mrg32k3a) -> Vec<bool> {
    fitted((data, rng), 200, &[0.8], |p, rng| {
        let (mut alive, mut births) = (2, 0);
        while alive > 0 && births < 30 {
            let is_birth = rng.uniform() < p[0] / (1.0 + p[0]);
            (alive, births) = if is_birth { (alive + 1, births + 1) } else { (alive - 1, births) };
        }
        [f64::from(births)]
    })
}

/// Two lifetimes that a common shock can end, of which the second is seen only up to 1.
fn censored_pairs(data: &mut Mrg32k3a, rng: Mrg32k3a) -> Vec<bool> {
    fitted((data, rng), 300, &[1.0, 0.5, 0.8], |p, rng| {
        let [first, second, shock] = [0, 1, 2].map(|i| -rng.uniform().ln() / p[i]);
        [first.min(shock), if second.min(shock) < 1.0 { second.min(shock) } else { f64::INFINITY }]
    })
}
