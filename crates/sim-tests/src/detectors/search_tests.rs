//! The searches that grow with the data each find a generator of their kind, and name its lags.

use super::tests::{assert_finds, run, words};
use crate::Verdict;
use rand_core::Rng;
use sim_rng::ChaCha20;

fn xorshift32(x: &mut u32) -> u32 {
    *x ^= *x << 13;
    *x ^= *x >> 17;
    *x ^= *x << 5;
    *x
}

/// Subtract-with-borrow words, each joined with something else.
fn borrowing(len: usize, [short, long]: [usize; 2], mut join: impl FnMut(u32) -> u32) -> Vec<u64> {
    let mut borrow = false;
    let lagged = words(len, |ago, _| {
        let difference = i64::from(ago(short)) - i64::from(ago(long)) - i64::from(borrow);
        borrow = difference < 0;
        difference as u32
    });
    lagged.into_iter().map(|word| join(word as u32).into()).collect()
}

/// `len` values of a recurrence, after 2,000 random ones below `bound`.
fn recurrence(len: usize, bound: u64, rule: impl Fn(&dyn Fn(usize) -> u64) -> u64) -> Vec<u64> {
    let mut rng = ChaCha20::new(4);
    let mut all: Vec<u64> = (0..2000).map(|_| rng.next_u64() % bound).collect();
    for _ in 0..len {
        all.push(rule(&|lag| all[all.len() - lag]));
    }
    all.split_off(2000)
}

#[test]
fn the_top_bits_of_a_sum_of_many_taps_are_found() {
    for (taps, finding) in [
        (&[31, 250, 417, 607][..], "x(n) - x(n-31) - x(n-250) - x(n-417) - x(n-607) is"),
        (&[5, 17, 40, 61, 89], "x(n-61) - x(n-89) is"),
        (&[3, 11, 20, 33, 41, 55], "x(n-41) - x(n-55) is"),
        (&[2, 5, 9, 14, 17, 22, 28, 31], "x(n-28) - x(n-31) is"),
    ] {
        let sum = |ago: &dyn Fn(usize) -> u64| {
            taps.iter().map(|&lag| ago(lag)).fold(0, u64::wrapping_add)
        };
        let tops: Vec<u64> = recurrence(1 << 20, u64::MAX, sum).iter().map(|x| x >> 32).collect();
        assert_finds(&run("many-taps:effort=64", &tops, 32), finding);
    }
}

#[test]
fn a_sparse_recurrence_modulo_a_prime_is_recovered_and_a_dense_one_is_left() {
    for (p, shift) in [((1 << 31) - 1, 1), (4_294_967_291, 0)] {
        let values =
            recurrence(4200, p, |ago| (1_057_217_510 * ago(1) % p + 1_066_409 * ago(97)) % p);
        let words: Vec<u64> = values.iter().map(|value| value << shift).collect();
        let finding = format!("x(n) - 1057217510 x(n-1) - 1066409 x(n-97) = 0 modulo {p}");
        assert_finds(&run("prime-recurrence", &words, 32), &finding);
    }
    let p = 4_294_967_291;
    let dense = recurrence(4200, p, |ago| {
        (1..=12).map(|lag| ago(lag) * 999_983 * lag as u64 % p).sum::<u64>() % p
    });
    assert_eq!(run("prime-recurrence", &dense, 32).verdict(), Verdict::Pass);
}

#[test]
fn a_lattice_shows_at_a_long_lag_and_under_a_lagged_generator() {
    let p = (1 << 31) - 1;
    let values = recurrence(5000, p, |ago| (ago(1) + 46_338 * ago(47)) % p);
    assert_finds(&run("sparse-lattice", &values, 31), "up to 47 apart");
    let mut x = 1;
    let sum = borrowing(1 << 17, [10, 24], |word| {
        x = x * 48_271 % p;
        word.wrapping_add(((x << 32) / p) as u32)
    });
    assert_finds(&run("sparse-lattice:effort=64", &sum, 32), "small multiples");
}

#[test]
fn large_moduli_are_no_finding_in_any_set_of_lags() {
    let mut rng = sim_rng::Mrg32k3a::default();
    let source = crate::source::Native(&mut rng);
    let battery = crate::Battery::parse(["sparse-lattice:effort=64"]).unwrap().size(1 << 20);
    assert_eq!(battery.run_source(source).unwrap().verdict(), Verdict::Pass);
}

#[test]
fn one_part_of_a_combination_is_removed_and_the_other_found() {
    let check = |join: &mut dyn FnMut(u32) -> u32, finding: &str| {
        assert_finds(&run("combined:effort=64", &borrowing(600_000, [10, 24], join), 32), finding);
    };
    let (mut narrow, mut wide, mut register) = (1u32, 1u64, 1);
    let mut narrow = || {
        narrow = narrow.wrapping_mul(69_069);
        narrow
    };
    let mut wide = || {
        wide = wide.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (wide >> 32) as u32
    };
    check(&mut |word| word ^ narrow(), "lags 10 and 24, joined with the low bits");
    check(&mut |word| word.wrapping_add(wide()), "x(n) = x(n-10) - x(n-24), added");
    check(
        &mut |word| word ^ xorshift32(&mut register),
        "lags 10 and 24, joined with a 32-bit xorshift",
    );
    check(&mut |_| wide().wrapping_add(xorshift32(&mut register)), "shifts 5, 17, 13");
}

#[test]
fn a_sum_of_rotated_words_leaves_a_biased_parity() {
    let two = words(1 << 20, |ago, _| ago(55).rotate_left(9).wrapping_add(ago(24).rotate_left(13)));
    assert_finds(&run("sparse-parity:effort=64", &two, 32), "at lag 55 is odd in 25%");
    let long = recurrence(1 << 17, 1 << 32, |ago| {
        (ago(1279) as u32).rotate_left(9).wrapping_add((ago(418) as u32).rotate_left(13)).into()
    });
    assert_finds(&run("sparse-parity", &long, 32), "at lag 1279 is odd in 25%");
    let three = words(1 << 20, |ago, _| {
        (ago(7).rotate_left(9) ^ ago(4).rotate_left(21)).wrapping_add(ago(2))
    });
    assert_finds(&run("sparse-parity:effort=64", &three, 32), "at lag 7 is odd");
}

#[test]
fn what_follows_equal_words_is_related_in_a_small_chaotic_generator() {
    // Every sixteenth word comes from a small set, so that equal ones are met in a short sample.
    let mut step = 0;
    let values = words(1 << 20, |ago, good| {
        step += 1;
        match step % 16 {
            0 => (good as u32 % 2048).wrapping_mul(0x9e37_79b9),
            2 => good as u32 & !1 | (ago(1) >> 9 ^ ago(2).wrapping_pow(3) >> 20) & 1,
            _ => good as u32,
        }
    });
    assert_finds(&run("twins", &values, 32), "the neighbours differ");
}

#[test]
fn a_period_of_a_hundred_samples_shows_in_the_counts() {
    // A permutation of 28 bits, of which 24 are given.
    let permuted = |n: u64| (0..4).fold(n, |x, _| (x ^ x >> 13) * 0x1ce4_e5b9 % (1 << 28));
    let values: Vec<u64> = (0..1 << 21).map(|n| permuted(n) >> 4).collect();
    assert_finds(&run("short-period", &values, 24), "too evenly, as from a period near 2^28");
}

fn top_of_lcg(state: &mut u64) -> u32 {
    *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
    (*state >> 32) as u32
}

#[test]
fn long_lags_of_full_period_are_found_under_each_join() {
    let check = |len, join: &mut dyn FnMut(u32) -> u32, finding: &str| {
        let report = run("combined", &borrowing(len, [222, 237], join), 32);
        assert_finds(&report, &format!("lags 222 and 237, joined with {finding}"));
    };
    let (mut register, mut state, mut carrying) = (1, 1, 77u64);
    check(100_000, &mut |word| word ^ xorshift32(&mut register), "a 32-bit xorshift");
    check(100_000, &mut |word| word.wrapping_add(xorshift32(&mut register)), "a 32-bit xorshift");
    check(1 << 22, &mut |word| word ^ top_of_lcg(&mut state), "the top bits");
    let mut with_carry = |word: u32| {
        carrying = (carrying & 0xffff_ffff) * 4_294_957_665 + (carrying >> 32);
        word.wrapping_add(carrying as u32)
    };
    check(5000, &mut with_carry, "a congruential one, by addition");
}

#[test]
fn two_lagged_generators_are_told_apart() {
    let sum = recurrence(100_000, u64::MAX, |ago| ago(24).wrapping_add(ago(55)));
    let xor = recurrence(100_000, u64::MAX, |ago| ago(103) ^ ago(250));
    let joins: [fn(u32, u32) -> u32; 2] = [u32::wrapping_add, |a, b| a ^ b];
    for (second, lags) in [(sum, "lags 24 and 55"), (xor, "lags 103 and 250")] {
        for join in joins {
            let mut tops = second.iter().map(|word| (word >> 32) as u32);
            let values = borrowing(98_000, [222, 237], |word| join(word, tops.next().unwrap()));
            let report = run("combined", &values, 32);
            assert_finds(&report, lags);
            assert_finds(&report, "lags 222 and 237");
        }
    }
}

#[test]
fn a_shift_register_is_linear_at_a_stride_under_a_congruential_generator() {
    let (mut register, mut state) = (1, 5);
    let sum = |_| xorshift32(&mut register).wrapping_add(top_of_lcg(&mut state)).into();
    let values: Vec<u64> = (0..1 << 22).map(sum).collect();
    assert_finds(&run("strided-recurrence:degree=64", &values, 32), "16,384 apart are linear");
}

#[test]
fn a_shuffle_through_a_table_is_undone() {
    for (places, shift, finding) in
        [(32, 27, "32 places that the highest"), (256, 0, "256 places that the lowest")]
    {
        let mut state = 9;
        let mut table: Vec<u32> = (0..places).map(|_| top_of_lcg(&mut state)).collect();
        let mut last = top_of_lcg(&mut state);
        let shuffled = |_| {
            last = std::mem::replace(
                &mut table[(last >> shift) as usize % places],
                top_of_lcg(&mut state),
            );
            last.into()
        };
        assert_finds(
            &run("shuffled-lattice", &(0..8192).map(shuffled).collect::<Vec<_>>(), 32),
            finding,
        );
    }
}

#[test]
fn a_pattern_in_the_high_bits_of_six_words_is_found() {
    // One word in four takes its high bits from three earlier ones.
    let values = words(1 << 21, |ago, good| {
        let high = (ago(5) >> 28) + (ago(3) >> 28) * (ago(1) >> 28);
        if good >> 62 == 0 { high << 28 | good as u32 >> 4 } else { good as u32 }
    });
    assert_finds(&run("folded-patterns", &values, 32), "highest 4 bits of 6 successive 32-bit");
}

#[test]
fn a_faint_likeness_in_pairs_of_bits_is_found_at_a_long_lag() {
    // Bits 3 and 20 change together more often than not, though each alone is fair.
    let mut rng = ChaCha20::new(6);
    let mut values: Vec<u64> = (0..1 << 21).map(|_| rng.next_u32().into()).collect();
    for at in (1 << 16..values.len()).step_by(2) {
        let change = values[at] ^ values[at - (1 << 16)];
        values[at] ^= (change >> 3 & 1 ^ change >> 20 & 1) << 20;
    }
    assert_finds(&run("avalanche", &values, 32), "65536 apart differ varies too much");
}
