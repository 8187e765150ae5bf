//! Tests of the bit tests as a user runs them.

use crate::cells::tests::{assert_catches, first, random_values, random_words, run};
use crate::{Evidence, Skip};

/// x(n) = x(n - long) xor x(n - short).
fn shift_register(long: usize, short: usize, len: usize) -> Vec<u64> {
    let mut values = random_values(1, long, 32);
    (long..len).for_each(|n| values.push(values[n - long] ^ values[n - short]));
    values
}

#[test]
fn a_shift_register_is_caught_and_measured() {
    let values = shift_register(250, 103, 90_048);
    assert_catches("linear-complexity", &values, 32);
    assert_eq!(first("linear-complexity:drop=7", &values, 32).statistic(), Some(250.0));
    assert_catches("matrix-rank:size=300,bits=1", &values, 32);
    let outcome = first("matrix-rank:size=300,bits=1", &values, 32);
    assert_eq!(outcome.detail("least_rank"), Some(250.0));
    assert_catches("matrix-rank:size=32", &shift_register(17, 5, 4096), 32);
}

#[test]
fn three_point_dependence_bends_the_walks() {
    assert_catches("random-walk:bits=1", &shift_register(31, 3, 1 << 21), 32);
}

#[test]
fn each_outcome_on_weights_catches_its_own_flaw() {
    let ideal = random_words(2, 1 << 16);
    let flawed = |flaw: fn(u64, u64) -> u64| -> Vec<u64> {
        ideal.windows(2).map(|pair| flaw(pair[0], pair[1])).collect()
    };
    let twinned = flawed(|_, word| word << 4 | word & 15);
    let biased = flawed(|_, word| word | 1);
    let echoing = flawed(|before, word| word << 4 | before & 15);
    for (culprit, values) in [twinned, biased, echoing].iter().enumerate() {
        let p_value = run("hamming-weights", values, 64).outcomes()[culprit].p_value().unwrap();
        assert!(p_value.log10() < -12.0, "{culprit}: {p_value}");
    }
}

#[test]
fn a_field_takes_just_its_bits() {
    let values = random_values(3, 64 * 300, 53);
    for bits in [1, 3, 8, 32, 50] {
        let field = |value: &u64| value >> (51 - bits) & ((1 << bits) - 1);
        let fields: Vec<u64> = values.iter().map(field).collect();
        let chosen = first(&format!("hamming-weights:bits={bits},drop=2"), &values, 53);
        assert_eq!(chosen.evidence, first("hamming-weights", &fields, bits).evidence);
    }
    let outcome = first("matrix-rank:bits=32,drop=22", &values, 53);
    assert_eq!(outcome.evidence, Evidence::Skipped(Skip::NeedsBits(54)));
}
