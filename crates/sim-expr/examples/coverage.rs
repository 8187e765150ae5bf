//! How often the 95% intervals of quasi-Monte Carlo, quantiles and sensitivity cover a closed form.
//!
//! `cargo run --release -p sim-expr --example coverage [qmc|quantiles|sensitivity] [TRIALS]`

use sim_dist::Distribution;
use sim_expr::Model;
use sim_expr::sim_apps::stats::Interval;
use sim_expr::sim_apps::{Estimator, qmc::Design, sim_rng::Xoshiro256pp};
use std::f64::consts::{E, PI};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const CALL: &str = "z ~ normal(0, 1); exp(-0.05)*max(100*exp(0.03 + 0.2*z) - 100, 0)";
const ISHIGAMI: &str = "x ~ uniform(-pi, pi); y ~ uniform(-pi, pi); z ~ uniform(-pi, pi)
    sin(x) + 7*sin(y)^2 + 0.1*z^4*sin(x)";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let trials = arguments.iter().find_map(|word| word.parse().ok()).unwrap_or(2000);
    type Study = fn(u64) -> Result<()>;
    let studies: [(&str, Study); 3] =
        [("qmc", qmc), ("quantiles", quantiles), ("sensitivity", sensitivity)];
    let is_named = |name: &str| arguments.iter().any(|word| word == name);
    for (name, study) in studies {
        if is_named(name) || !studies.iter().any(|(name, _)| is_named(name)) {
            study(trials)?;
        }
    }
    Ok(())
}

/// For each interval that `run` gives, the percentage of trials in which it holds its truth.
fn coverage(
    trials: u64,
    truths: &[f64],
    run: impl Fn(Estimator) -> Result<Vec<Interval>>,
) -> Result<String> {
    let mut hits = vec![0; truths.len()];
    for seed in 0..trials {
        let intervals = run(Estimator::new(Xoshiro256pp::new(seed)).threads(1))?;
        for ((hits, interval), &truth) in hits.iter_mut().zip(intervals).zip(truths) {
            *hits += u32::from(interval.contains(truth));
        }
    }
    Ok(hits
        .iter()
        .map(|&hits| format!(" {:5.1}", 100.0 * f64::from(hits) / trials as f64))
        .collect())
}

fn qmc(trials: u64) -> Result<()> {
    println!("Sobol' points, and then a lattice rule, at n = 2^6, 2^10, 2^14 and --width");
    let cases = [
        ("exp(u1)", E - 1.0),
        ("exp(u1)*u2", (E - 1.0) / 2.0),
        (
            "cos(sum(10, uniform())/3)",
            (5.0_f64 / 3.0).cos() * (6.0 * (1.0_f64 / 6.0).sin()).powi(10),
        ),
        ("lognormal(0, 1)", E.sqrt()),
        (CALL, 10.450_583_572_185_565),
        ("abs(u1 - 0.3)", 0.29),
        ("max(u1 + u2 - 1, 0)", 1.0 / 6.0),
        ("max(u1 - 0.99, 0)", 5e-5),
        ("u1 < 0.3", 0.3),
        ("u1 < 0.50003", 0.50003),
        ("exp(u1) + (u1 < 0.2501)", E - 1.0 + 0.2501),
        ("u1^2 + u2^2 < 1", PI / 4.0),
        ("u1 + u2 < 1", 0.5),
        ("u1 + u2 + u3 + u4 + u5 < 1", 1.0 / 120.0),
        ("sum(poisson(3), exponential(1))", 3.0),
    ];
    for (text, truth) in cases {
        let (model, mut line): (Model, _) = (text.parse()?, String::new());
        for design in [Design::sobol(), Design::lattice()] {
            line += &coverage(trials, &[truth; 4], |estimator| {
                let run = |estimator: Estimator| estimator.integrate_qmc(model.outcome(), design);
                let sized = [6, 10, 14].map(|bits| run(estimator.clone().samples(1 << bits)));
                let mut all =
                    sized.into_iter().map(|it| Ok(it?.interval)).collect::<Result<Vec<_>>>()?;
                all.push(run(estimator.width(truth.abs().max(0.05) / 10.0))?.interval);
                Ok(all)
            })?;
            line += " |";
        }
        println!("{line} {text}");
    }
    Ok(())
}

fn quantiles(trials: u64) -> Result<()> {
    const LEVELS: [f64; 4] = [0.01, 0.5, 0.95, 0.999];
    println!("the quantiles at {LEVELS:?}, and then the means beyond them");
    let cases = [
        ("normal(0, 1)", Distribution::normal(0.0, 1.0)?),
        ("gamma(2, 1)", Distribution::gamma(2.0, 1.0)?),
        ("lognormal(0, 1)", Distribution::lognormal(0.0, 1.0)?),
        ("poisson(3)", Distribution::poisson(3.0)?),
    ];
    for (text, distribution) in cases {
        // The mean of the quantiles in the tail, by the midpoint rule in the logarithm of its chance.
        let tail_mean = |level: f64| {
            let term = |step: i32| {
                let share = (-(f64::from(step) + 0.5) / 2000.0).exp();
                let u = if level < 0.5 { level * share } else { 1.0 - (1.0 - level) * share };
                distribution.quantile(u) * share / 2000.0
            };
            (0..50_000).map(term).sum()
        };
        let truths = [LEVELS.map(|level| distribution.quantile(level)), LEVELS.map(tail_mean)];
        let model: Model = text.parse()?;
        for samples in [20, 300, 5000, 50_000] {
            let line = coverage(trials, truths.as_flattened(), |estimator| {
                let found = estimator.samples(samples).quantiles(model.outcome(), &LEVELS)?;
                let tails = found.iter().map(|quantile| quantile.tail_mean.interval);
                Ok(found.iter().map(|quantile| quantile.interval).chain(tails).collect())
            })?;
            println!("{line}  {text}, n = {samples}");
        }
    }
    Ok(())
}

fn sensitivity(trials: u64) -> Result<()> {
    println!("the first-order and the total index of each input");
    // Ishigami's variances: of x alone, of y alone, and of x with z.
    let parts = [(1.0 + 0.02 * PI.powi(4)).powi(2) / 2.0, 49.0 / 8.0, 0.08 * PI.powi(8) / 225.0];
    let [x, y, xz] = parts.map(|part| part / parts.iter().sum::<f64>());
    let skewed = 0.5_f64.exp_m1() / (E - 1.0);
    let cases: [(&str, &[f64]); 4] = [
        (ISHIGAMI, &[x, x + xz, y, y, 0.0, xz]),
        ("3*normal(0, 1) + normal(0, 1)", &[0.9, 0.9, 0.1, 0.1]),
        ("exp((normal(0, 1) + normal(0, 1))/sqrt(2))", &[skewed, 1.0 - skewed].repeat(2)),
        ("u1 < 0.1 and u2 < 0.5", &[9.0 / 19.0, 18.0 / 19.0, 1.0 / 19.0, 10.0 / 19.0]),
    ];
    for (text, truths) in cases {
        let model: Model = text.parse()?;
        let inputs: Vec<_> = model.inputs().into_iter().map(|input| input.coordinates).collect();
        for samples in [30, 300, 10_000] {
            let line = coverage(trials, truths, |estimator| {
                let found = estimator.samples(samples).sensitivity(model.outcome(), &inputs)?;
                Ok(found
                    .inputs
                    .iter()
                    .flat_map(|it| [it.first_order.interval, it.total.interval])
                    .collect())
            })?;
            println!("{line}  {}, n = {samples}", model.outcome().name());
        }
    }
    Ok(())
}
