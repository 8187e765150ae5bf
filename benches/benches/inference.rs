//! Permutation tests beside SciPy's, on one thread.

use criterion::Criterion;
use sim_apps::Estimator;
use sim_benches::{Race, find_peer};
use sim_dist::Distribution;
use sim_infer::compare::{Groups, Outcome, Pairs};
use sim_rng::Mrg32k3a;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

const RESAMPLES: u64 = 9999;

#[derive(Clone, Copy, PartialEq)]
enum Design {
    Independent,
    Paired,
}

fn main() {
    use Design::{Independent, Paired};
    let criterion = &mut sim_benches::criterion();
    let python = find_peer("python3");
    for (sizes, design) in [
        (&[15, 15][..], Independent),
        (&[50, 50], Independent),
        (&[1000, 1000], Independent),
        (&[100, 400], Independent),
        (&[30, 30, 30], Independent),
        (&[100, 100], Paired),
    ] {
        race(criterion, python.as_deref(), sizes, design, false);
    }
    race(criterion, python.as_deref(), &[10, 10], Independent, true);
    race(criterion, python.as_deref(), &[15, 15], Paired, true);
}

/// Both sides get the same data, and draw as many resamples or count all the cases.
fn race(
    criterion: &mut Criterion,
    python: Option<&Path>,
    sizes: &[usize],
    design: Design,
    is_exact: bool,
) {
    let (normal, mut rng) =
        (Distribution::normal(0.0, 1.0).unwrap(), Mrg32k3a::default().stream(1));
    let data = Vec::from_iter(
        sizes.iter().map(|&size| Vec::from_iter((0..size).map(|_| normal.draw(&mut rng)))),
    );
    let groups = Vec::from_iter(data.iter().map(Vec::as_slice));
    let estimator = Estimator::new(Mrg32k3a::default()).samples(RESAMPLES).threads(1);
    let ours = || -> sim_infer::Result<Outcome> {
        match (design, is_exact) {
            (Design::Independent, true) => Groups::new(&groups)?.permutation_test(&estimator),
            (Design::Independent, false) => {
                Groups::new(&groups)?.random_permutation_test(&estimator)
            }
            (Design::Paired, true) => {
                Pairs::new(groups[0], groups[1])?.permutation_test(&estimator)
            }
            (Design::Paired, false) => {
                Pairs::new(groups[0], groups[1])?.random_permutation_test(&estimator)
            }
        }
    };
    let kind = if design == Design::Paired { "pairs" } else { "groups" };
    let name =
        format!("{kind} of {sizes:?}, {}", if is_exact { "exact" } else { "9,999 resamples" });
    let mut race = Race::new(criterion, &name, 1);
    race.ours(ours);
    let Some((time, p_value)) = python.and_then(|python| scipy(python, &data, design, is_exact))
    else {
        return println!("ratio | {name} | SciPy did not run, so its comparison is left out");
    };
    let (own, tolerance) = (ours().unwrap().p_value.get(), if is_exact { 1e-12 } else { 0.06 });
    assert!((own - p_value).abs() < tolerance, "{name}: {own} against SciPy's {p_value}");
    race.slow_peer("SciPy", || time);
}

/// SciPy's best time of three with a vectorised statistic, and its p-value.
fn scipy(
    python: &Path,
    data: &[Vec<f64>],
    design: Design,
    is_exact: bool,
) -> Option<(Duration, f64)> {
    let (samples, statistic, options) = match (design, data.len()) {
        (Design::Paired, _) => {
            ("[data[0] - data[1]]", "g[0].mean(axis)", "permutation_type='samples'")
        }
        (_, 2) => ("data", "g[0].mean(axis) - g[1].mean(axis)", ""),
        _ => ("data", "sum(x.sum(axis)**2 / x.shape[axis] for x in g)", "alternative='greater'"),
    };
    let resamples = if is_exact { "numpy.inf".into() } else { RESAMPLES.to_string() };
    let script = format!(
        "import numpy, scipy.stats, timeit\ndata = list(map(numpy.array, {data:?}))\n\
         test = lambda: scipy.stats.permutation_test({samples}, lambda *g, axis: {statistic}, \
         vectorized=True, n_resamples={resamples}, rng=1, {options}).pvalue\n\
         found = []\n\
         print(min(timeit.repeat(lambda: found.append(test()), number=1, repeat=3)), found[0])"
    );
    let output = Command::new(python).args(["-c", &script]).output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    let (seconds, p_value) = text.trim().split_once(' ')?;
    Some((Duration::from_secs_f64(seconds.parse().ok()?), p_value.parse().ok()?))
}
