//! Tests and proofs of primality.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use std::sync::LazyLock;

pub(super) const TRIAL_LIMIT: usize = 1 << 16;

/// No composite below this passes the strong test to the first 13 prime bases
/// (Sorenson and Webster, 2017).
const THIRTEEN_BASES_SUFFICE: u128 = 3_317_044_064_679_887_385_961_981;

/// Each p below 10^8 for which 2^p - 1 is known to be prime.
const MERSENNE_EXPONENTS: [u64; 51] = [
    2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279, 2203, 2281, 3217, 4253, 4423,
    9689, 9941, 11213, 19937, 21701, 23209, 44497, 86243, 110503, 132049, 216091, 756839, 859433,
    1257787, 1398269, 2976221, 3021377, 6972593, 13466917, 20996011, 24036583, 25964951, 30402457,
    32582657, 37156667, 42643801, 43112609, 57885161, 74207281, 77232917, 82589933,
];

pub(super) static SMALL_PRIMES: LazyLock<Vec<u32>> = LazyLock::new(|| {
    (0..).zip(sieve(TRIAL_LIMIT)).filter_map(|(n, is_prime)| is_prime.then_some(n)).collect()
});

/// Whether each number up to `limit` is prime.
pub(super) fn sieve(limit: usize) -> Vec<bool> {
    let mut is_prime = vec![true; limit + 1];
    is_prime[..2].fill(false);
    for p in 2..=limit.isqrt() {
        if is_prime[p] {
            is_prime[p * p..].iter_mut().step_by(p).for_each(|multiple| *multiple = false);
        }
    }
    is_prime
}

pub(crate) fn is_mersenne_prime(n: &BigUint) -> bool {
    n.count_ones() == n.bits() && MERSENNE_EXPONENTS.contains(&n.bits())
}

/// Whether [`is_probable_prime`] is a proof for a number of this size.
pub(super) fn test_is_proof(n: &BigUint) -> bool {
    n.to_u128().is_some_and(|n| n < THIRTEEN_BASES_SUFFICE)
}

/// For an `n` with no small factor: the strong test to 13 bases where that is a proof, and
/// beyond it the Baillie-PSW test, which no known composite passes.
pub(super) fn is_probable_prime(n: &BigUint) -> bool {
    if test_is_proof(n) {
        return SMALL_PRIMES[..13].iter().all(|&base| passes_strong_test(n, base));
    }
    passes_strong_test(n, 2) && n.sqrt().pow(2) != *n && passes_lucas_test(n)
}

fn passes_strong_test(n: &BigUint, base: u32) -> bool {
    let minus_one = n - 1u8;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let first = BigUint::from(base).modpow(&(&minus_one >> twos), n);
    let squares = std::iter::successors(Some(first.clone()), |x| Some(x * x % n));
    first.is_one() || squares.take(twos as usize).any(|x| x == minus_one)
}

/// The extra strong Lucas test, with Baillie's choice of parameter. `n` is not a square.
fn passes_lucas_test(n: &BigUint) -> bool {
    let Some(trace) = (3..TRIAL_LIMIT as u64).find(|p| jacobi(p * p - 4, n) == -1) else {
        return false;
    };
    let (trace, plus_one) = (BigUint::from(trace), n + 1u8);
    let twos = plus_one.trailing_zeros().unwrap_or(0);
    let (v, next) = lucas(&trace, &(plus_one >> twos), n);
    let u_is_zero = &v * &trace % n == next * 2u8 % n;
    if u_is_zero && (v == 2u8.into() || v == n - 2u8) {
        return true;
    }
    let doublings = std::iter::successors(Some(v), |v| Some((v * v + n - 2u8) % n));
    doublings.take(twos as usize - 1).any(|v| v.is_zero())
}

/// V(k) and V(k + 1) modulo `n`, where V(k) = y^k + y^-k and y + 1/y = `trace`.
fn lucas(trace: &BigUint, k: &BigUint, n: &BigUint) -> (BigUint, BigUint) {
    let (minus_trace, minus_two) = (n - trace, n - 2u8);
    (0..k.bits()).rev().fold((2u8.into(), trace.clone()), |(low, high): (BigUint, BigUint), i| {
        let middle = (&low * &high + &minus_trace) % n;
        match k.bit(i) {
            true => (middle, (&high * &high + &minus_two) % n),
            false => ((&low * &low + &minus_two) % n, middle),
        }
    })
}

fn jacobi(a: u64, n: &BigUint) -> i32 {
    // The symbol depends only on the odd n modulo 4a, and modulo 8.
    let (mut a, mut n, mut sign) = (a, (n % (8 * a)).to_u64().unwrap_or(0), 1);
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            sign = -sign;
        }
        (a, n) = (n % a, a);
    }
    if n == 1 { sign } else { 0 }
}

/// Witnesses tried for one prime. Each serves with a probability of at least a half.
const WITNESSES: usize = 200;

/// Pocklington's proof that `n` is prime. The part of n - 1 that is made of `primes` must
/// exceed the square root of `n`.
pub(super) fn proves_from_below(n: &BigUint, primes: &[&BigUint]) -> bool {
    let minus_one = n - 1u8;
    primes.iter().all(|&q| {
        SMALL_PRIMES[..WITNESSES].iter().any(|&base| {
            let root = BigUint::from(base).modpow(&(&minus_one / q), n);
            !root.is_one() && root.modpow(q, n).is_one() && (root - 1u8).gcd(n).is_one()
        })
    })
}

/// Morrison's proof that `n` is prime. The part of n + 1 that is made of `primes` must
/// exceed the square root of `n`, plus one.
///
/// It shows that some y of norm 1, in one quadratic ring, has an order that each prime power
/// divides, modulo every prime factor p of `n`. That order divides p - 1 or p + 1.
pub(super) fn proves_from_above(n: &BigUint, primes: &[&BigUint]) -> bool {
    let Some(d) = (2..TRIAL_LIMIT as u64).find(|&d| jacobi(d, n) == -1) else { return false };
    let plus_one = n + 1u8;
    let trace_of = |t: u64| {
        // y = (t + √d) / (t - √d)
        let inverse = ((n + t * t - d) % n).modinv(n)?;
        Some(inverse * (2 * (t * t + d)) % n)
    };
    primes.iter().all(|&q| {
        (1..=WITNESSES as u64).filter_map(trace_of).any(|trace| {
            let (root, _) = lucas(&trace, &(&plus_one / q), n);
            let reaches_one = lucas(&root, q, n).0 == 2u8.into();
            reaches_one && (root + n - 2u8).gcd(n).is_one()
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lucas_test_passes_the_primes_and_its_known_pseudoprimes() {
        // OEIS A217719, the extra strong Lucas pseudoprimes.
        let pseudoprimes = [989, 3239, 5777, 10877, 27971, 29681];
        let is_prime = sieve(30_000);
        for n in (101..30_000usize).step_by(2).filter(|n| n.isqrt().pow(2) != *n) {
            let expected = is_prime[n] || pseudoprimes.contains(&n);
            let has_tiny_factor = [3, 5, 7].iter().any(|p| n % p == 0);
            assert!(has_tiny_factor || passes_lucas_test(&n.into()) == expected, "{n}");
        }
    }

    #[test]
    fn the_proofs_hold_for_primes_alone() {
        let is_prime = sieve(3001);
        for n in (2001..3000usize).step_by(2).filter(|n| n.isqrt().pow(2) != *n) {
            let primes_of = |k: usize| -> Vec<BigUint> {
                (2..k).filter(|&p| is_prime[p] && k.is_multiple_of(p)).map(Into::into).collect()
            };
            let (below, above) = (primes_of(n - 1), primes_of(n + 1));
            assert_eq!(proves_from_below(&n.into(), &Vec::from_iter(&below)), is_prime[n], "{n}");
            assert_eq!(proves_from_above(&n.into(), &Vec::from_iter(&above)), is_prime[n], "{n}");
        }
    }
}
