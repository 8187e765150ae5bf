//! Quantiles, tail means and sensitivity.

use super::seeded;
use sim_apps::Caution;
use sim_apps::profile::{PartialQuantiles, PartialSensitivity};
use sim_apps::quadrature::Function;
use std::f64::consts::PI;

fn stored<T: serde::Serialize + serde::de::DeserializeOwned>(part: T) -> T {
    let text = serde_json::to_string(&part).unwrap();
    assert!(text.len() < 2_000_000);
    serde_json::from_str(&text).unwrap()
}

#[test]
fn quantiles_are_those_of_the_sorted_sample() {
    let curves: [super::Curve; 5] = [
        |u| (PI * (u - 0.5)).tan(),
        |u| 1e12 + u,
        |u| (6.0 * u).floor(),
        |u| (u - 0.3).clamp(0.0, 0.6),
        |u| u.powi(40),
    ];
    let permilles = [1, 70, 300, 500, 900, 999];
    for (curve, samples) in curves.into_iter().flat_map(|curve| [(curve, 1000), (curve, 40_000)]) {
        let estimator = seeded(1).samples(samples);
        let mut sorted = estimator.collect(|r| curve(r.uniform())).unwrap();
        sorted.sort_by(f64::total_cmp);
        let levels = permilles.map(|permille| permille as f64 / 1000.0);
        let found = estimator.quantiles(&Function::new(1, |u| curve(u[0])), &levels).unwrap();
        for (quantile, permille) in found.iter().zip(permilles) {
            let (below, above) = sorted.split_at(permille * sorted.len() / 1000);
            assert_eq!(quantile.value, below[below.len() - 1]);
            let tail = if permille < 500 { below } else { above };
            super::assert_close(
                quantile.tail_mean.value,
                tail.iter().sum::<f64>() / tail.len() as f64,
                1e-9,
            );
        }
    }
}

#[test]
fn intervals_are_the_tabled_order_statistics_or_open() {
    let (estimator, uniform) = (seeded(2).samples(100), Function::new(1, |u| u[0]));
    let mut sorted = estimator.collect(|r| r.uniform()).unwrap();
    sorted.sort_by(f64::total_cmp);
    let found = estimator.quantiles(&uniform, &[0.5, 0.1, 0.99, 0.01]).unwrap();
    let ends: Vec<_> = found.iter().map(|it| (it.interval.low, it.interval.high)).collect();
    // The ranks are SciPy's, from `quantile_test`.
    let expected = [
        (sorted[39], sorted[60]),
        (sorted[4], sorted[16]),
        (sorted[96], f64::INFINITY),
        (f64::NEG_INFINITY, sorted[3]),
    ];
    assert_eq!(ends, expected);
    assert_eq!(found[2].cautions, [Caution::QuantileUnbounded { level: 0.99, needed: 368 }]);
    assert!(estimator.quantiles(&uniform, &[1.0]).is_err());
}

#[test]
fn a_full_sketch_only_widens_an_interval_a_little_and_shards_change_no_bit() {
    let (estimator, uniform) = (seeded(3).samples(600_000), Function::new(1, |u| u[0]));
    let whole = estimator.clone().threads(3).quantiles(&uniform, &[0.5, 0.001]).unwrap();
    let part =
        |i| stored(estimator.shard(i, 3).unwrap().quantiles(&uniform, &[0.5, 0.001]).unwrap());
    let parts = [2, 0, 1].map(part);
    assert!(PartialQuantiles::merge(parts[..2].to_vec()).is_err());
    assert_eq!(PartialQuantiles::merge(parts).unwrap(), whole);

    let mut values = estimator.collect(|r| r.uniform()).unwrap();
    // 300,000 less and plus 1.96 standard deviations of the binomial count.
    let [low, high] =
        [299_240, 300_759].map(|i| *values.select_nth_unstable_by(i, f64::total_cmp).1);
    let interval = whole[0].interval;
    assert!(interval.low <= low && high <= interval.high);
    assert!(high - low < interval.width() && interval.width() < 1.02 * (high - low));
}

#[test]
fn quantiles_and_tail_means_cover() {
    let exponential = Function::new(1, |u| -(1.0 - u[0]).ln());
    let truth = 10.0_f64.ln();
    let mut covered = [0; 2];
    for seed in 0..400 {
        let found = &seeded(seed).samples(600).quantiles(&exponential, &[0.9]).unwrap()[0];
        covered[0] += u32::from(found.interval.contains(truth));
        covered[1] += u32::from(found.tail_mean.interval.contains(truth + 1.0));
    }
    assert!(covered.iter().all(|count| (367..=396).contains(count)), "{covered:?}");
}

#[test]
fn ishigamis_indices_are_covered_and_shards_change_no_bit() {
    let ishigami = Function::new(3, |u| {
        let [x, y, z] = [0, 1, 2].map(|i| PI * (2.0 * u[i] - 1.0));
        1e9 + x.sin() + 7.0 * y.sin().powi(2) + 0.1 * z.powi(4) * x.sin()
    });
    let (ishigami, inputs) = (ishigami.continuous(), [0..1, 1..2, 2..3]);
    let truths = [(0.313_905, 0.557_589), (0.442_411, 0.442_411), (0.0, 0.243_684)];
    let mut covered = 0;
    for seed in 0..150 {
        let found = seeded(seed).samples(1000).sensitivity(&ishigami, &inputs).unwrap();
        for (indices, (first, total)) in found.inputs.iter().zip(truths) {
            assert!(indices.total.interval.width() < 0.25);
            covered += u32::from(indices.first_order.interval.contains(first));
            covered += u32::from(indices.total.interval.contains(total));
        }
    }
    assert!((830..=890).contains(&covered), "{covered} of 900");

    let estimator = seeded(1).samples(5000);
    let part = |i| stored(estimator.shard(i, 3).unwrap().sensitivity(&ishigami, &inputs).unwrap());
    let whole = estimator.clone().threads(2).sensitivity(&ishigami, &inputs);
    assert_eq!(PartialSensitivity::merge([1, 2, 0].map(part)), whole);
    assert!(estimator.sensitivity(&ishigami, &[0..1, 2..4]).is_err());
    let flat = estimator.sensitivity(&Function::new(3, |_| 1.0), &inputs).unwrap();
    assert!(flat.inputs[0].total.value.is_nan() && flat.cautions == [Caution::NoVariation]);
}
