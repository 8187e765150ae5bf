//! Tests of the DIEHARD tests as a user runs them.

use super::ENTRIES;
use crate::cells::tests::{assert_catches, first, lehmer, random_values, random_words, run};
use crate::{Evidence, Skip, Verdict};

pub(super) fn random_u32(seed: u64, len: usize) -> Vec<u32> {
    let halves = |word: u64| [word as u32, (word >> 32) as u32];
    random_words(seed, len.div_ceil(2)).into_iter().flat_map(halves).take(len).collect()
}

/// x(n) = x(n - long) op x(n - short), on 32 bits.
fn lagged(long: usize, short: usize, op: fn(u64, u64) -> u64, len: usize) -> Vec<u64> {
    let mut values = random_values(1, long, 32);
    (long..len).for_each(|n| values.push(op(values[n - long], values[n - short]) & 0xffff_ffff));
    values
}

#[test]
fn each_test_catches_a_known_flaw() {
    let len = 1 << 18;
    let (add, xor) = (|a, b| a + b, |a, b| a ^ b);
    let (fibonacci, register) = (lagged(2, 1, add, len), lagged(5, 2, xor, len));
    let mcg = lehmer(69069, 1 << 32, len);
    let mut untried: Vec<&str> = ENTRIES.iter().map(|entry| entry.name).collect();
    for (name, flawed) in [
        ("birthdays", &lagged(55, 24, add, len)),
        ("operm5", &fibonacci),
        ("rank-31x31", &lagged(17, 5, xor, len)),
        ("rank-32x32", &lagged(17, 5, xor, len)),
        ("rank-6x8", &register),
        ("bitstream", &random_values(2, len, 32).iter().map(|x| x | 7).collect()),
        ("opso", &mcg),
        ("oqso", &mcg),
        ("dna:drop=20", &mcg),
        ("ones-stream", &mcg),
        ("ones-bytes", &mcg),
        ("parking-lot", &fibonacci.iter().map(|x| x & 0xfc00_0000).collect()),
        ("minimum-distance", &lehmer(380_985, 1_048_573, len).iter().map(|x| x << 12).collect()),
        ("spheres", &lehmer(65539, 1 << 31, len).iter().map(|x| x << 1).collect()),
        ("squeeze", &fibonacci),
        ("sums", &random_values(2, len, 32).iter().flat_map(|&x| [x, x]).collect()),
        ("craps", &fibonacci),
    ] {
        let test = format!("diehard-{name}");
        assert_catches(&test, flawed, 32);
        untried.retain(|&name| test.split(':').next() != Some(name));
    }
    assert!(untried.is_empty(), "no flaw for {untried:?}");
}

#[test]
fn each_test_starts_at_its_least_size_and_fails_a_constant_there() {
    for (entry, bits) in ENTRIES.iter().flat_map(|entry| [8, 24, 64].map(|bits| (entry, bits))) {
        let Evidence::Skipped(Skip::NeedsValues(least)) = first(entry.name, &[], bits).evidence
        else {
            panic!("{} runs on nothing", entry.name);
        };
        let constant = vec![0x9e37_79b9_7f4a_7c15 >> (64 - bits); least as usize];
        assert_eq!(run(entry.name, &constant[1..], bits).verdict(), Verdict::Inconclusive);
        let report = run(entry.name, &constant, bits);
        assert_eq!(report.verdict(), Verdict::Fail, "{report:#?}");
    }
}

#[test]
fn the_monkeys_count_the_words_that_are_missing() {
    let values = random_values(3, 70_000, 32);
    let bits = values[..4096].iter().flat_map(|value| (0..32).map(move |i| value >> i & 1));
    for (test, letters, width, len) in [
        ("diehard-oqso:drop=3", values.iter().map(|value| value >> 24 & 31).collect(), 5, 70_000),
        ("diehard-bitstream", bits.collect::<Vec<u64>>(), 1, 4096),
    ] {
        let mut missing = vec![true; 1 << 20];
        for word in letters.windows(20 / width) {
            missing[word.iter().fold(0, |cell, &letter| cell << width | letter as usize)] = false;
        }
        let known = missing.iter().filter(|&&missing| missing).count() as f64;
        assert_eq!(first(test, &values[..len], 32).statistic(), Some(known));
    }
}

#[test]
fn no_window_reaches_below_the_source() {
    let values = random_values(4, 1 << 16, 31);
    assert_eq!(run("diehard-opso", &values, 31).verdict(), Verdict::Pass);
    let outcome = first("diehard-opso:drop=22", &values, 31);
    assert_eq!(outcome.evidence, Evidence::Skipped(Skip::NeedsBits(32)));
}
