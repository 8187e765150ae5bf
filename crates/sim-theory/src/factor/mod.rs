//! Factoring and proofs of primality, within a budget.
//!
//! ```
//! use sim_theory::factor::{Factorer, Primality};
//!
//! let factors = Factorer::new().factor(&((1u128 << 67) - 1).into());
//! assert_eq!(factors.to_string(), "193707721 × 761838257287");
//! assert_eq!(factors.primality(), Primality::Proved);
//! ```

mod ecm;
mod factorization;
mod montgomery;
mod prime;

pub use factorization::{Factor, Factorization, Primality};
pub(crate) use prime::is_mersenne_prime;

use crate::{Error, Short};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Pow, ToPrimitive, Zero};
use prime::{SMALL_PRIMES, TRIAL_LIMIT};
use std::collections::BTreeMap;

/// A number up to this size is always factored in full, and its primes proved.
const ALWAYS_BITS: u64 = 128;
/// A number beyond this size is tested only if the effort allows: it takes seconds.
const TESTED_BITS: u64 = 8192;
/// Products of 64-bit words that one core does in about a second.
const WORK_PER_EFFORT: f64 = 1.5e9;

/// Factors that well-known generators need, and that take long to find. Like a user's
/// hints they are only tried as divisors, so a wrong one could not give a wrong answer.
const KNOWN_DIVISORS: [&str; 2] = [
    // Of 2^256 + 1 and 2^512 + 1, for states of 512 and 1024 bits.
    "1238926361552897",
    "7455602825647884208337395736200454918783366342657",
];

/// Factors numbers, and remembers what it found.
///
/// Numbers up to 2^128 are always factored in full. Larger ones share one budget, which is
/// counted in operations and not in time, so the outcome is the same on every machine.
#[derive(Clone, Debug)]
pub struct Factorer {
    work: u64,
    effort: f64,
    hints: Vec<BigUint>,
    /// The factors of numbers that have no small factor.
    known: BTreeMap<BigUint, Factorization>,
}

impl Default for Factorer {
    fn default() -> Self {
        Self::new()
    }
}

impl Factorer {
    /// The effort of [`new`](Self::new).
    pub const DEFAULT_EFFORT: f64 = 5.0;

    /// A factorer with the default effort and no hints.
    pub fn new() -> Self {
        let hints = KNOWN_DIVISORS.iter().filter_map(|digits| digits.parse().ok()).collect();
        Self { work: 0, effort: 0.0, hints, known: BTreeMap::new() }.effort(Self::DEFAULT_EFFORT)
    }

    /// Sets the budget. One unit is about a second of one core.
    #[must_use]
    pub fn effort(mut self, effort: f64) -> Self {
        self.effort = effort.max(0.0);
        self.work = (effort * WORK_PER_EFFORT) as u64;
        self.known.retain(|_, factors| factors.primality() == Primality::Proved);
        self
    }

    /// Adds numbers that may share a factor with those to be factored. Nothing is taken on
    /// trust: a hint need not be prime, and one that does not help does no harm.
    #[must_use]
    pub fn hints(mut self, hints: impl IntoIterator<Item = BigUint>) -> Self {
        self.hints.extend(hints);
        self.known.retain(|_, factors| factors.primality() == Primality::Proved);
        self
    }

    /// The factors of `n`, as far as the budget goes. Zero stays unfactored.
    pub fn factor(&mut self, n: &BigUint) -> Factorization {
        let Some(twos) = n.trailing_zeros() else {
            return single(n.clone(), Primality::Unfactored);
        };
        let odd = n >> twos;
        let pieces = if odd.bits() <= 64 || is_mersenne_prime(&odd) {
            vec![odd]
        } else if odd.count_ones() == odd.bits() {
            cyclotomic_values(&2u8.into(), odd.bits() as usize).into_values().collect()
        } else if odd.count_ones() == 2 {
            let k = odd.bits() as usize - 1;
            let values = cyclotomic_values(&2u8.into(), 2 * k).into_iter();
            values.filter_map(|(d, value)| (!k.is_multiple_of(d)).then_some(value)).collect()
        } else {
            vec![odd]
        };
        let mut factors = self.factor_product(pieces);
        factors.multiply(Factor { exponent: twos as u32, ..Factor::two() });
        factors
    }

    pub(crate) fn factor_fully(&mut self, n: &BigUint) -> Result<Factorization, Error> {
        match self.factor(n) {
            factors if factors.is_complete() => Ok(factors),
            factors => {
                Err(Error::Unfactored { number: Short(n).to_string(), found: factors.to_string() })
            }
        }
    }

    /// The factors of `base^exponent - 1`, which algebra splits before any search.
    pub(crate) fn power_minus_one(&mut self, base: &BigUint, exponent: usize) -> Factorization {
        if *base == 2u8.into() {
            return self.factor(&((BigUint::one() << exponent) - 1u8));
        }
        let (root, times) = deepest_root(base, 1);
        let pieces = cyclotomic_values(&root, exponent * times as usize).into_values().collect();
        self.factor_product(pieces)
    }

    /// Offers the algebraic factors of `base^exponent - 1` to later calls.
    pub(crate) fn expect_power_minus_one(&mut self, base: &BigUint, exponent: usize) {
        let (root, times) = deepest_root(base, 1);
        self.hints.extend(cyclotomic_values(&root, exponent * times as usize).into_values());
        self.hints.push(root);
    }

    /// Whether a computation of about this many seconds is within the effort asked for.
    pub(crate) fn affords(&self, seconds: f64) -> bool {
        seconds <= self.effort.max(0.1)
    }

    /// Whether a number of this size is tested for primality at all.
    pub(crate) fn tests(&self, n: &BigUint) -> bool {
        n.bits() <= TESTED_BITS || self.affords((n.bits() as f64).powi(3) * 6e-13)
    }

    fn factor_product(&mut self, mut pieces: Vec<BigUint>) -> Factorization {
        pieces.sort();
        let mut factors = Factorization::default();
        for piece in pieces {
            let rest =
                if is_mersenne_prime(&piece) { piece } else { trial_divide(piece, &mut factors) };
            self.factor_rough(rest, 0).factors().iter().for_each(|f| factors.multiply(f.clone()));
        }
        factors
    }

    /// Factors an `n` with no small factor, on which `curves` elliptic curves have failed.
    fn factor_rough(&mut self, n: BigUint, mut curves: u64) -> Factorization {
        if n.bits() <= 2 * u64::from(TRIAL_LIMIT.ilog2()) || is_mersenne_prime(&n) {
            return single(n, Primality::Proved);
        }
        if let Some(factors) = self.known.get(&n) {
            return factors.clone();
        }
        let mut gcds =
            self.hints.iter().filter(|hint| !hint.is_zero()).map(|hint| (&n % hint).gcd(hint));
        let hinted = gcds.find(|gcd| !gcd.is_one() && *gcd != n);
        let factors = if let Some(divisor) = hinted {
            self.factor_both(&n, divisor, curves)
        } else if !self.tests(&n) {
            single(n.clone(), Primality::Unfactored)
        } else if prime::is_probable_prime(&n) {
            let proved = prime::test_is_proof(&n) || self.proves_prime(&n);
            single(n.clone(), if proved { Primality::Proved } else { Primality::Probable })
        } else if let (root, times @ 2..) = deepest_root(&n, TRIAL_LIMIT.ilog2().into()) {
            let factors = self.factor_rough(root, curves);
            factors
                .factors()
                .iter()
                .map(|f| Factor { exponent: f.exponent * times, ..f.clone() })
                .collect()
        } else {
            let divisor = match n.bits() <= ALWAYS_BITS {
                true => ecm::find_factor(&n, &mut curves, &mut { u64::MAX }),
                // One hard number must leave something for the others.
                false => {
                    self.with_share(2, |this| ecm::find_factor(&n, &mut curves, &mut this.work))
                }
            };
            match divisor {
                Some(divisor) => self.factor_both(&n, divisor, curves),
                None => single(n.clone(), Primality::Unfactored),
            }
        };
        self.known.insert(n, factors.clone());
        factors
    }

    fn factor_both(&mut self, n: &BigUint, divisor: BigUint, curves: u64) -> Factorization {
        let (mut rest, mut times) = (n.clone(), 0);
        while rest.is_multiple_of(&divisor) {
            (rest, times) = (rest / &divisor, times + 1);
        }
        let found = self.factor_rough(divisor, 0);
        let mut factors = Factorization::default();
        for factor in found.factors() {
            let mut exponent = factor.exponent * times;
            while rest.is_multiple_of(&factor.base) {
                (rest, exponent) = (rest / &factor.base, exponent + 1);
            }
            factors.multiply(Factor { exponent, ..factor.clone() });
        }
        self.factor_rough(rest, curves).factors().iter().for_each(|f| factors.multiply(f.clone()));
        factors
    }

    /// Looks for a proof in the factors of `n - 1`, or of `n + 1`.
    fn proves_prime(&mut self, n: &BigUint) -> bool {
        type Proof = fn(&BigUint, &[&BigUint]) -> bool;
        let mut sides: [(BigUint, Proof); 2] =
            [(n - 1u8, prime::proves_from_below), (n + 1u8, prime::proves_from_above)];
        // A multiply-with-carry modulus is one less than a smooth number.
        sides.sort_by_cached_key(|(side, _)| {
            trial_divide(side.clone(), &mut Factorization::default()).bits() / 64
        });
        let needed = n.sqrt() + 2u8;
        let power_cost = 2 * n.bits() * n.bits().div_ceil(64).pow(2);
        sides.into_iter().any(|(side, proof)| {
            let known = self.known.clone();
            let factors = self.with_share(8, |this| this.factor(&side));
            // What a small share left unfactored may yet yield to a full one.
            self.known.retain(|n, factors| factors.is_complete() || known.contains_key(n));
            let mut proved: Vec<_> =
                factors.factors().iter().filter(|f| f.primality == Primality::Proved).collect();
            proved.sort_by_cached_key(|factor| std::cmp::Reverse(factor.power()));
            let (mut part, mut primes) = (BigUint::one(), Vec::new());
            for factor in proved {
                if part < needed {
                    part *= factor.power();
                    primes.push(&factor.base);
                }
            }
            let cost = power_cost * 2 * primes.len() as u64;
            let affordable = n.bits() <= 4 * ALWAYS_BITS || cost <= self.work;
            part >= needed && affordable && {
                self.work = self.work.saturating_sub(cost);
                proof(n, &primes)
            }
        })
    }

    /// Runs `task` with one part in `parts` of the remaining work.
    fn with_share<T>(&mut self, parts: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let kept = self.work - self.work / parts;
        self.work -= kept;
        let result = task(self);
        self.work += kept;
        result
    }
}

fn single(base: BigUint, primality: Primality) -> Factorization {
    std::iter::once(Factor { base, exponent: 1, primality }).collect()
}

/// Moves the small primes of `n` into `factors`, and returns the rest.
fn trial_divide(mut n: BigUint, factors: &mut Factorization) -> BigUint {
    for primes in SMALL_PRIMES.chunks(4) {
        if n.to_u64().is_some_and(|n| n < u64::from(primes[0]).pow(2)) {
            break;
        }
        let product: u64 = primes.iter().map(|&p| u64::from(p)).product();
        let remainder = (&n % product).to_u64().unwrap_or(0);
        for &p in primes.iter().filter(|&&p| remainder.is_multiple_of(p.into())) {
            let mut exponent = 0;
            while (&n % p).is_zero() {
                (n, exponent) = (n / p, exponent + 1);
            }
            factors.multiply(Factor { base: p.into(), exponent, primality: Primality::Proved });
        }
    }
    n
}

/// The least `root` of at least `least_bits` bits, and the `k`, with `root^k = n`.
fn deepest_root(n: &BigUint, least_bits: u64) -> (BigUint, u32) {
    let exponents = SMALL_PRIMES.iter().take_while(|&&k| u64::from(k) * least_bits < n.bits());
    for &k in exponents {
        let root = n.nth_root(k);
        if Pow::pow(&root, k) == *n {
            let (root, times) = deepest_root(&root, least_bits);
            return (root, times * k);
        }
    }
    (n.clone(), 1)
}

/// For each divisor d of `k`, the d-th cyclotomic polynomial at `base`. They multiply to base^k - 1.
fn cyclotomic_values(base: &BigUint, k: usize) -> BTreeMap<usize, BigUint> {
    let mut values = BTreeMap::<usize, BigUint>::new();
    for d in (1..=k).filter(|&d| k.is_multiple_of(d)) {
        let lower = values.iter().filter(|&(&e, _)| d.is_multiple_of(e)).map(|(_, value)| value);
        let value = (Pow::pow(base, d) - 1u8) / lower.product::<BigUint>();
        values.insert(d, value);
    }
    values
}
