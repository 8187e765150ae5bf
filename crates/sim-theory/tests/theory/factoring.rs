use crate::{Draw, big};
use sim_theory::factor::{Factorer, Primality};

#[test]
fn factors_match_pari() {
    let cases = [
        ("1", "1"),
        ("2^64-1", "3 × 5 × 17 × 257 × 641 × 65537 × 6700417"),
        ("65537^3*65539^2", "65537^3 × 65539^2"),
        ("(2^64-59)^2", "(2^64 - 59)^2"),
        (
            "10758751037332794731*17377857428780569937",
            "10758751037332794731 × 17377857428780569937",
        ),
        // The least composites that pass the strong test to the first 12 and 13 primes.
        ("318665857834031151167461", "399165290221 × 798330580441"),
        ("3317044064679887385961981", "1287836182261 × 2575672364521"),
        ("2^128-159", "(2^128 - 159)"),
        ("2^128+1", "59649589127497217 × 5704689200685129054721"),
        ("2^44497-1", "(2^44497 - 1)"),
    ];
    for (n, factors) in cases {
        // Up to 2^128 no effort needs to be allowed.
        let found =
            Factorer::new().effort(if big(n).bits() > 128 { 5.0 } else { 0.0 }).factor(&big(n));
        assert_eq!((found.to_string().as_str(), found.primality()), (factors, Primality::Proved));
    }
}

#[test]
fn products_of_primes_that_trial_division_misses_are_split() {
    let primes: Vec<u64> = (65_537..70_000).filter(|n| (2..300).all(|d| n % d != 0)).collect();
    let mut draw = Draw::new(1);
    for round in 0..200 {
        let mut chosen: Vec<_> = draw
            .list(2 + round % 6, primes.len() as u64)
            .iter()
            .map(|&i| primes[i as usize])
            .collect();
        chosen.sort();
        let found = Factorer::new().factor(&crate::widen(&chosen).iter().product());
        let listed = found.factors().iter().flat_map(|f| vec![f.base.clone(); f.exponent as usize]);
        assert_eq!(listed.collect::<Vec<_>>(), crate::widen(&chosen));
    }
}

#[test]
fn large_primes_are_proved_from_either_side_or_called_probable() {
    let primality = |n: &str| Factorer::new().effort(0.02).factor(&big(n)).primality();
    assert_eq!(primality("2^576-2^240+1"), Primality::Proved);
    assert_eq!(primality("3*2^470-1"), Primality::Proved);
    assert_eq!(primality("10^200+357"), Primality::Probable);
    assert_eq!(primality("(2^521-1)*(2^607-1)"), Primality::Unfactored);
    assert_eq!(primality("0"), Primality::Unfactored);
}
