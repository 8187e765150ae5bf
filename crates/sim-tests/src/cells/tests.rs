//! Tests of the cell tests as a user runs them, and helpers that the other groups share.

use crate::source::Values;
use crate::{Battery, Outcome, Report, Resolution, Verdict};
use chacha20::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

pub(crate) fn random_words(seed: u64, len: usize) -> Vec<u64> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    (0..len).map(|_| rng.next_u64()).collect()
}

/// Ideal values of `bits` bits.
pub(crate) fn random_values(seed: u64, len: usize, bits: u32) -> Vec<u64> {
    random_words(seed, len).into_iter().map(|word| word >> (64 - bits)).collect()
}

/// The states of x -> a x mod m.
pub(crate) fn lehmer(a: u64, m: u64, len: usize) -> Vec<u64> {
    std::iter::successors(Some(a), |x| Some(x * a % m)).take(len).collect()
}

pub(crate) fn run(test: &str, values: &[u64], bits: u32) -> Report {
    let source = Values::new(values, Resolution::of_bits(bits));
    Battery::parse([test]).unwrap().run_source(source).unwrap()
}

pub(crate) fn first(test: &str, values: &[u64], bits: u32) -> Outcome {
    run(test, values, bits).outcomes()[0].clone()
}

/// The test must fail `flawed`, and pass as many ideal values.
#[track_caller]
pub(crate) fn assert_catches(test: &str, flawed: &[u64], bits: u32) {
    let report = run(test, flawed, bits);
    assert_eq!(report.verdict(), Verdict::Fail, "{report:#?}");
    let report = run(test, &random_values(1, flawed.len(), bits), bits);
    assert_eq!(report.verdict(), Verdict::Pass, "{report:#?}");
}

#[test]
fn the_statistics_are_those_of_plain_counting() {
    let values = random_values(2, 40_001, 16);
    let digits: Vec<usize> = values.iter().map(|value| (value >> 9 & 15) as usize).collect();
    let count = |dim: usize, stride: usize, len: usize| {
        let mut counts = vec![0.0; 1 << (4 * dim)];
        for tuple in digits[..len].windows(dim).step_by(stride) {
            counts[tuple.iter().fold(0, |cell, digit| 16 * cell + digit)] += 1.0;
        }
        counts
    };
    let pearson = |counts: Vec<f64>| {
        let mean = counts.iter().sum::<f64>() / counts.len() as f64;
        counts.iter().map(|count| (count - mean).powi(2) / mean).sum::<f64>()
    };
    let collisions = |counts: Vec<f64>| counts.iter().map(|count| (count - 1.0).max(0.0)).sum();
    let all = values.len();
    for (test, known) in [
        ("serial:dim=2", pearson(count(2, 2, all))),
        ("serial:dim=2,overlap=yes", pearson(count(2, 1, all)) - pearson(count(1, 1, all - 1))),
        ("multinomial:dim=3", pearson(count(3, 3, all))),
        ("multinomial:dim=5,overlap=yes", pearson(count(5, 1, all))),
        ("collisions:dim=5", collisions(count(5, 5, all))),
        ("collisions:dim=4,points=1e5,overlap=yes", collisions(count(4, 1, all))),
        (
            "multinomial:dim=3,points=1e5,b=2",
            count(3, 3, all).iter().filter(|&&x| x == 2.0).count() as f64,
        ),
    ] {
        let found = first(&format!("{test},bits=4,drop=3"), &values, 16).statistic().unwrap();
        assert!((found / known - 1.0).abs() < 1e-10, "{test}: {found} {known}");
    }
}

#[test]
fn dice_are_counted_by_their_faces() {
    let die = Resolution::range(1, 6).unwrap();
    let mut rolls: Vec<u64> = random_words(3, 20_000).iter().map(|word| 1 + word % 6).collect();
    let verdict = |rolls: &[u64]| {
        let tests = ["serial", "serial:dim=3,overlap=yes", "collisions", "birthday-spacings"];
        let report = Battery::parse(tests).unwrap().run_source(Values::new(rolls, die)).unwrap();
        assert_eq!(report.outcomes()[0].test, "serial:dim=2,bins=6");
        assert!(report.outcomes().iter().all(|outcome| outcome.p_value().is_some()), "{report:#?}");
        report.verdict()
    };
    assert_eq!(verdict(&rolls), Verdict::Pass);
    (1..rolls.len()).step_by(10).for_each(|i| rolls[i] = rolls[i - 1]);
    assert_eq!(verdict(&rolls), Verdict::Fail);
}

#[test]
fn bins_that_do_not_divide_the_last_few_bits_are_still_equal() {
    let words = random_words(4, 100_000);
    let no_top_bit: Vec<u64> = words.iter().map(|word| word & !8).collect();
    assert_catches("serial:dim=1,drop=60,bins=10", &no_top_bit, 64);
    let report = run("collisions:dim=1,drop=44,bins=700000", &random_words(5, 1 << 20), 64);
    assert_eq!(report.verdict(), Verdict::Pass, "{report:#?}");
}

#[test]
fn the_planes_of_randu_are_caught() {
    let randu = lehmer(65539, 1 << 31, 1 << 17);
    for test in [
        "serial:dim=3,bits=4",
        "serial:dim=3,bits=4,overlap=yes",
        "multinomial:dim=3,f=pearson",
        "multinomial:dim=3,f=log-likelihood",
        "multinomial:dim=3,f=exactly,b=2",
        "multinomial:dim=3,f=exactly,b=0,overlap=yes",
        "collisions:dim=3",
        "collisions:dim=3,overlap=yes",
    ] {
        assert_catches(test, &randu, 31);
    }
}

#[test]
fn a_good_lattice_is_caught_as_too_even() {
    let values = lehmer(380_985, 1_048_573, 1 << 16);
    for test in ["collisions:dim=2,bits=10", "collisions:dim=2,bits=10,overlap=yes"] {
        assert_catches(test, &values, 20);
        assert!(first(test, &values, 20).too_good().unwrap().log10() < -20.0);
    }
    assert_catches("birthday-spacings", &lehmer(48271, (1 << 31) - 1, 1 << 14), 31);
}

#[test]
fn bad_parameters_are_named() {
    for (text, message) in [
        ("collisions:dim=3,bits=22", "4194304 bins in 3 dimensions make more than 2^64 cells"),
        ("serial:bins=5000", "5000 bins in 2 dimensions make more than 2^24 cells"),
        ("serial:bits=2,bins=4", "either `bins` or `bits`"),
        ("multinomial:f=pearson,b=2", "only with f=exactly"),
        ("birthday-spacings:points=5", "5 is not between 32 and"),
    ] {
        let error = crate::registry::parse(text).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
