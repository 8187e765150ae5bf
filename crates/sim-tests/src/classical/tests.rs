use super::*;
use crate::laws::calibration::{BLOCK_LEN, Ideal, run_once};
use crate::source::{Native, Values};
use crate::{Outcome, Resolution, Source, laws, registry};
use sim_rng::{ChaCha20, Generator, Python};

fn outcome(test: &str, mut source: impl Source, n: usize) -> Outcome {
    run_once(&*registry::parse(test).unwrap(), &mut source, n as u64, BLOCK_LEN).remove(0)
}

fn on_words(test: &str, words: &[u32]) -> Outcome {
    outcome(test, Values::new(words, Resolution::U32), words.len())
}

/// Each value is made from the one before and a fresh uniform.
fn chain(n: usize, step: impl Fn(f64, f64) -> f64) -> Vec<u32> {
    let mut rng = ChaCha20::new(5);
    let uniforms = std::iter::successors(Some(0.5), |&last| Some(step(last, rng.uniform())));
    uniforms.take(n).map(|u| (u * 2f64.powi(32)) as u32).collect()
}

#[test]
fn statistics_and_p_values_match_scipy() {
    for (seed, n, test, statistic, p_value) in [
        (7, 10_000, "chi-square:bins=10", 5.238, Some(0.8130872205065942)),
        (7, 10_000, "ks", 0.00644479744100801, Some(0.7979700137318655)),
        (7, 10_000, "runs-median", 1.6400820143525627, Some(0.10098811549114269)),
        (7, 10_000, "serial-correlation", -0.01156781212035708, None),
        (7, 10_000, "serial-correlation:lag=3", -0.016448653872756087, None),
        (7, 10_000, "lag-product:lag=1", 0.24750203391232928, None),
        (7, 10_000, "lag-product:lag=3", 0.24712816518677633, None),
        (7, 10_000, "runs-up", 3.501813201803665, Some(0.7437284411374765)),
        (7, 10_000, "runs-up-down", 1.4152475155436164, None),
        (7, 10_000, "anderson-darling", 0.4031961609234713, None),
        (7, 10_000, "maximum-of-t:t=8", 0.013899022022428764, Some(0.9664382815801039)),
        (7, 10_000, "permutation:t=4", 18.5792, Some(0.7253594946511782)),
        (7, 10_000, "monte-carlo-pi", 3.1504, Some(0.7194787489257606)),
        (7, 10_000, "poker", 1.1217748210395284, Some(0.7718203252854604)),
        (7, 10_000, "gap", 14.734393638170975, None),
        (8, 100, "chi-square:bins=10", 4.2, Some(0.8977625971214902)),
        (8, 100, "ks", 0.11127980527017656, Some(0.15572923348578077)),
        (8, 100, "runs-median", 0.804071273112588, Some(0.4213558140121091)),
        (8, 100, "serial-correlation", -0.11227338120512481, None),
        (8, 100, "lag-product:lag=1", 0.2042094339526925, None),
    ] {
        let found = outcome(test, Native(&mut Python::new(seed)), n);
        assert!((found.statistic().unwrap() - statistic).abs() < 1e-10, "{found:?}");
        let p = found.p_value().unwrap().get();
        assert!(p_value.is_none_or(|expected| (p - expected).abs() < 1e-7), "{found:?}");
    }
}

#[test]
fn each_test_catches_its_own_defect() {
    let tilted = chain(50_000, |_, u| u.powf(1.08));
    let thin_ends = chain(200_000, |_, u| 0.005 + 0.99 * u);
    // These keep the uniform law, and spoil only the order.
    let creeping =
        chain(50_000, |last, u| if u < 0.2 { (last + u).fract() } else { (u - 0.2) / 0.8 });
    let restless = chain(50_000, |last, u| (last + 0.05 + 0.9 * u).fract());
    let mut untried: Vec<&str> = ENTRIES.iter().map(|entry| entry.name).collect();
    for (words, tests) in [
        (&tilted, &["chi-square", "ks", "maximum-of-t:t=2", "monte-carlo-pi", "lag-product"][..]),
        (&thin_ends, &["anderson-darling", "maximum-of-t:t=32"]),
        (&creeping, &["runs-median", "runs-up", "runs-up-down", "run-lengths", "permutation"]),
        (&creeping, &["run-lengths:direction=down", "serial-correlation"]),
        (&restless, &["poker", "coupon-collector", "return-time", "gap:to=0.05"]),
    ] {
        for test in tests {
            let found = on_words(test, words);
            assert!(found.p_value().unwrap().get() < 1e-9, "{found:?}");
            assert!(!found.diagnosis.contains("sticks"), "{found:?}");
            untried.retain(|&name| test.split(':').next() != Some(name));
        }
    }
    assert!(untried.is_empty(), "no defect for {untried:?}");
}

#[test]
fn falling_runs_are_the_rising_runs_of_the_mirror_image() {
    let words = chain(5000, |_, u| u);
    let mirrored: Vec<u32> = words.iter().map(|word| !word).collect();
    for test in ["runs-up", "run-lengths"] {
        let falling = on_words(&format!("{test}:direction=down"), &words);
        assert_eq!(falling.evidence, on_words(test, &mirrored).evidence);
        assert_ne!(falling.evidence, on_words(test, &words).evidence);
    }
}

#[test]
fn a_whole_period_fits_too_well() {
    let words: Vec<u32> = (0..4096u32).map(|i| (i * 1237 % 4096) << 20 | 1 << 19).collect();
    for test in ["chi-square:bins=16", "ks", "anderson-darling"] {
        assert!(on_words(test, &words).too_good().unwrap().get() < 1e-12, "{test}");
    }
}

#[test]
fn a_source_that_never_visits_the_interval_fails() {
    let words = chain(4000, |_, u| 0.5 + u / 2.0);
    for test in ["gap:from=0,to=0.01", "gap", "coupon-collector"] {
        assert!(on_words(test, &words).p_value().unwrap().get() < 1e-9, "{test}");
    }
}

#[test]
fn coarse_values_are_counted_against_their_own_shares() {
    let rolls: Vec<u8> =
        (1..).zip([16, 18, 16, 14, 12, 24]).flat_map(|(face, n)| vec![face; n]).collect();
    let mixed: Vec<u8> = (0..100).map(|i| rolls[i * 37 % 100]).collect();
    let found = outcome("chi-square", Values::new(&mixed, Resolution::range(1, 6).unwrap()), 100);
    assert!((found.statistic().unwrap() - 5.12).abs() < 1e-12);
    assert_eq!(found.detail("degrees_of_freedom"), Some(5.0));

    // Sixteen values fall unevenly into ten classes, and that is not the source's fault.
    let cycle: Vec<u8> = (0..1600).map(|i| (i * 5 % 16) as u8).collect();
    let source = || Values::new(&cycle, Resolution::of_bits(4));
    assert!(outcome("chi-square", source(), 1600).statistic().unwrap() < 1e-12);
    assert_eq!(outcome("ks", source(), 1600).detail("textbook_statistic"), Some(1.0 / 16.0));
}

#[test]
fn estimated_parameters_lower_the_degrees_of_freedom() {
    let found = outcome("chi-square:bins=10,estimated=2", Native(&mut Python::new(7)), 10_000);
    assert_eq!(found.detail("degrees_of_freedom"), Some(7.0));
    assert!(
        (found.p_value().unwrap().get() - laws::chi_square(7.0, 5.238).upper.get()).abs() < 1e-12
    );
}

#[test]
fn the_lag_product_has_variance_13_over_144_n() {
    let found = outcome("lag-product:lag=1", Ideal::new(1, Resolution::U32), 10_000);
    assert!((found.detail("standard_deviation").unwrap().powi(2) * 144e4 - 13.0).abs() < 0.01);
}

#[test]
fn past_the_cap_on_sorting_the_statistics_hardly_move() {
    for (test, within) in [("ks", 1e-5), ("anderson-darling", 0.02), ("runs-median", 0.2)] {
        let [before, after] = [0, 1].map(|more| {
            outcome(test, Ideal::new(3, Resolution::U64), sample::MOST_KEPT + more)
                .statistic()
                .unwrap()
        });
        assert!((before - after).abs() < within, "{test}: {before} became {after}");
    }
}

#[test]
fn the_law_of_runs_about_the_median_matches_enumeration() {
    let orders: Vec<u32> = (0..1u32 << 13).filter(|order| order.count_ones() == 5).collect();
    let runs_of = |order: &u32| u64::from(((order ^ order >> 1) & 0xfff).count_ones()) + 1;
    for runs in 2..=11 {
        for upper in [false, true] {
            let beyond = |found: &u64| if upper { *found >= runs } else { *found <= runs };
            let exact = orders.iter().map(runs_of).filter(beyond).count() as f64 / 1287.0;
            assert!((runs_median::exact_tail(runs, 5.0, 8.0, upper).get() - exact).abs() < 1e-12);
        }
    }
}

#[test]
fn the_tail_of_runs_up_and_down_covers_the_exact_law() {
    // Andre's recurrence for the chance of each number of runs.
    let mut law = vec![0.0, 1.0];
    for n in 3..=400usize {
        let at =
            |runs: usize, fewer| runs.checked_sub(fewer).and_then(|at| law.get(at)).unwrap_or(&0.0);
        let next = |k: usize| k as f64 * at(k, 0) + 2.0 * at(k, 1) + (n - k) as f64 * at(k, 2);
        law = (0..n).map(|k| next(k) / n as f64).collect();
        if ![30, 31, 100, 400].contains(&n) {
            continue;
        }
        let p_values: Vec<f64> =
            (0..n).map(|k| runs_up::turns_law(n as u64, k as u64).1.get()).collect();
        for &level in p_values.iter().filter(|&&p| p < 0.2) {
            let rate: f64 =
                law.iter().zip(&p_values).filter(|(_, p)| **p <= level).map(|(c, _)| c).sum();
            assert!(rate <= 1.01 * level, "{n} values: {rate} at level {level}");
        }
    }
}

#[test]
fn the_tail_of_runs_up_covers_that_of_its_long_runs() {
    // From convolving the Poisson counts of runs of 6 and more with four normal terms.
    for (n, tails) in [
        (4e3, [5.9e-2, 3.0e-3, 3.7e-4, 3.2e-5, 1.0e-6, 1.3e-8, 6.6e-11]),
        (1e4, [5.4e-2, 1.4e-3, 7.5e-5, 3.7e-6, 2.6e-8, 7.2e-11, 4.2e-14]),
        (1e5, [5.0e-2, 4.5e-4, 2.0e-6, 5.6e-9, 3.3e-13, 1.2e-18, 1.1e-25]),
    ] {
        for (statistic, tail) in
            [12.6, 25.0, 40.0, 60.0, 100.0, 160.0, 250.0].into_iter().zip(tails)
        {
            let p = runs_up::form_tail(n, statistic, laws::chi_square(6.0, statistic).upper).get();
            assert!(p >= tail && (tail < 1e-12 || p < 30.0 * tail), "{n}, {statistic}: {p}");
        }
    }
}

#[test]
fn two_series_match_scipy_and_a_shared_outlier_is_no_proof() {
    let mut rng = Python::new(7);
    let [mut x, mut y] = [(); 2].map(|()| (0..100).map(|_| rng.uniform()).collect::<Vec<_>>());
    let found = correlation(&x, &y).unwrap();
    assert!((found.statistic().unwrap() - 0.14803405194730457).abs() < 1e-12);
    assert!((found.p_value().unwrap().get() - 0.1416050105122922).abs() < 1e-12);
    // Two outliers meet by chance once in 100 pairings.
    (x[0], y[0]) = (1e3, 1e3);
    assert!(correlation(&x, &y).unwrap().p_value().unwrap().get() > 0.01);
    assert!(correlation(&x, &y[1..]).is_err());
}
