//! A model beside NumPy, and Sobol' points beside SciPy's.

use criterion::Criterion;
use sim_apps::Estimator;
use sim_apps::qmc::{Design, PointSet, Sobol};
use sim_apps::quadrature::{Function, Integrand, Method};
use sim_benches::{Race, find_peer};
use sim_expr::Model;
use sim_rng::{Mrg32k3a, Pcg64};
use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

const CALL: &str = "z ~ normal(0, 1); s = 100*exp(0.03 + 0.2*z); exp(-0.05)*max(s - 100, 0)";
const BLACK_SCHOLES: f64 = 10.450_583_572_185_565;
const PRELUDE: &str = "
import numpy as np, statistics, timeit
rng = np.random.default_rng(1)
def call(z): return np.exp(-0.05) * np.maximum(100 * np.exp(0.03 + 0.2 * z) - 100, 0)
def time(job): print(statistics.median(timeit.repeat(job, number=1, repeat=11)))
";

fn main() {
    let (criterion, python) = (&mut sim_benches::criterion(), find_peer("python3"));
    let python = python.as_deref();
    let model: Model = CALL.parse().unwrap();
    models(criterion, python, model.outcome());
    points(criterion, python);
    // Criterion's filter should leave out what it does not time too.
    if std::env::args().skip(1).all(|word| word.starts_with('-') || word == "error") {
        errors(python, model.outcome());
    }
}

/// The number that `script` prints.
fn printed(python: Option<&Path>, script: &str) -> Option<f64> {
    let mut command = Command::new(python?);
    command.args(["-c", &format!("{PRELUDE}{script}")]).env("OPENBLAS_NUM_THREADS", "1");
    let number = String::from_utf8(command.output().ok()?.stdout).ok()?.trim().parse().ok();
    if number.is_none() {
        println!("ratio | NumPy or SciPy did not run, so a comparison is left out");
    }
    number
}

fn enter(race: &mut Race, python: Option<&Path>, peer: &str, script: &str) {
    if let Some(seconds) = printed(python, script) {
        race.slow_peer(peer, || Duration::from_secs_f64(seconds));
    }
}

fn one_core(stream: u64, samples: u64) -> Estimator {
    Estimator::new(Mrg32k3a::default().stream(stream)).threads(1).samples(samples)
}

fn models(criterion: &mut Criterion, python: Option<&Path>, call: &dyn Integrand) {
    const SAMPLES: u64 = 1 << 22;
    let estimator = one_core(0, SAMPLES);
    let mut race = Race::new(criterion, "an option's price", SAMPLES);
    race.ours(|| estimator.integrate(call, Method::SampleMean));
    for (peer, block) in [("NumPy, one array", SAMPLES), ("NumPy, blocks in cache", 1 << 14)] {
        let script = format!(
            "def sums(y): return y.sum(), y @ y\n\
             time(lambda: [sums(call(rng.standard_normal({block}))) for _ in range({})])",
            SAMPLES / block
        );
        enter(&mut race, python, peer, &script);
    }
    drop(race);

    let mut race = Race::new(criterion, "two quantiles of its payoff", SAMPLES);
    race.ours(|| estimator.quantiles(call, &[0.5, 0.95]));
    let script =
        format!("time(lambda: np.quantile(call(rng.standard_normal({SAMPLES})), [0.5, 0.95]))");
    enter(&mut race, python, "NumPy", &script);
    drop(race);

    const YEARS: u64 = 1 << 17;
    let (claims, estimator) =
        ("sum(poisson(20), lognormal(8, 1))".parse::<Model>().unwrap(), one_core(0, YEARS));
    let mut race = Race::new(criterion, "a year's claims", YEARS);
    race.ours(|| estimator.integrate(claims.outcome(), Method::SampleMean));
    let script = format!(
        "def years(n):\n  \
           y = np.bincount(np.repeat(np.arange(n.size), n), rng.lognormal(8, 1, n.sum()), n.size)\n  \
           return y.sum(), y @ y\n\
         time(lambda: years(rng.poisson(20, {YEARS})))"
    );
    enter(&mut race, python, "NumPy", &script);
}

/// A megabyte at a time, scrambled beforehand. SciPy's interface makes it allocate the array.
fn points(criterion: &mut Criterion, python: Option<&Path>) {
    const COORDINATES: usize = 1 << 17;
    let mut points = vec![0.0; COORDINATES];
    for dimension in [2, 16, 128, 1024] {
        let sobol = Sobol::new(dimension).unwrap().scrambled(&mut Pcg64::new(1));
        let (name, count) =
            (format!("Sobol' points, dimension {dimension}"), COORDINATES / dimension);
        let mut firsts = (0..sobol.size()).step_by(count).cycle();
        let mut race = Race::new(criterion, &name, COORDINATES as u64);
        race.ours(|| sobol.fill(firsts.next().unwrap(), black_box(&mut points)));
        let script = format!(
            "from scipy.stats import qmc\nsobol = qmc.Sobol({dimension})\ntime(lambda: sobol.random({count}))"
        );
        enter(&mut race, python, "SciPy", &script);
    }
}

fn errors(python: Option<&Path>, call: &dyn Integrand) {
    const POINTS: usize = 1 << 12;
    const SCRAMBLINGS: u64 = 2000;
    let kinked = Function::new(8, |u| {
        u.iter()
            .zip(1..)
            .map(|(u, j)| ((4.0 * u - 2.0).abs() + f64::from(j)) / f64::from(1 + j))
            .product()
    });
    let simplex = Function::new(3, |u| f64::from(u[0] + u[1] + u[2] < 1.0));
    let cases: [(&str, &dyn Integrand, &str, f64); 3] = [
        ("the option", call, "call(ndtri(np.maximum(u, 2.0**-31)))", BLACK_SCHOLES),
        ("Sobol's g in 8 dimensions", &kinked, "((abs(4 * u - 2) + j) / (1 + j)).prod(1)", 1.0),
        ("a simplex", &simplex, "u.sum(1) < 1", 1.0 / 6.0),
    ];
    for (name, integrand, formula, truth) in cases {
        let (dimension, mut rng) = (integrand.dimension(), Pcg64::new(1));
        let sobol = Sobol::new(dimension).unwrap();
        let (mut points, mut values) = (vec![0.0; POINTS * dimension], vec![0.0; POINTS]);
        let square = |_| {
            sobol.scrambled(&mut rng).fill(0, &mut points);
            integrand.evaluate(&points, dimension, &mut values);
            (values.iter().sum::<f64>() / POINTS as f64 - truth).powi(2)
        };
        let ours = ((0..SCRAMBLINGS).map(square).sum::<f64>() / SCRAMBLINGS as f64).sqrt();
        let script = format!(
            "from scipy.stats import qmc\nfrom scipy.special import ndtri\nj = np.arange(1, 9)\n\
             sets = (qmc.Sobol({dimension}, seed=rng).random({POINTS}) for _ in range({SCRAMBLINGS}))\n\
             print(np.mean([(({formula}).mean() - {truth})**2 for u in sets])**0.5)"
        );
        if let Some(theirs) = printed(python, &script) {
            println!(
                "ratio | error on {name} | {ours:.2e} | SciPy | {theirs:.2e} | {:.2}x",
                theirs / ours
            );
        }
    }
    let narrowing = |stream| {
        let estimator = one_core(stream, 1 << 20);
        let plain = estimator.integrate(call, Method::SampleMean).unwrap().interval;
        plain.width() / estimator.integrate_qmc(call, Design::sobol()).unwrap().interval.width()
    };
    let mut ratios: Vec<f64> = (0..101).map(narrowing).collect();
    ratios.sort_by(f64::total_cmp);
    println!(
        "ratio | the option's interval at 2^20 points, against the plain one | least {:.0}x | median {:.0}x",
        ratios[0], ratios[50]
    );
}
