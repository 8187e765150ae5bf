//! The orbits of x -> a x + c modulo m.
//!
//! All follows from x(n + P) - x(n) = a^n (1 + a + ... + a^(P-1)) d, where d = x(1) - x(0).

use super::argument::{Argument, equation, listed};
use super::orbit::{Census, Orbit};
use crate::factor::{Factor, Factorization, Primality};
use crate::order::order_modulo;
use crate::{Length, Short};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};
use std::collections::BTreeMap;

pub(super) struct Map<'a> {
    pub a: &'a BigUint,
    pub c: &'a BigUint,
    pub m: &'a BigUint,
}

impl Map<'_> {
    /// The orbit of `seed`, with no reasons given.
    pub fn orbit(&self, seed: &BigUint, argument: &mut Argument) -> Orbit {
        let parts = self.parts(seed);
        let mut length = Length::of(self.sum_period(&parts.drifting));
        let turning = self.factors_of(&parts.turning, argument);
        argument.rely_on(&turning);
        for factor in turning.factors() {
            length = length.lcm(&self.order(factor, argument));
        }
        Orbit { tail: Some(parts.tail), length, census: None }
    }

    /// The orbit of `seed`, with the theorems that bear on it.
    pub fn explained_orbit(&self, seed: &BigUint, argument: &mut Argument) -> Orbit {
        let factors = argument.factor_modulus(self.m);
        let orbit = self.orbit(seed, argument);
        if self.c.is_zero() {
            self.explain_multiplicative(&factors, seed, argument);
        } else if self.hull_dobell(&factors, argument) {
            argument.state(
                "Full period",
                "All three conditions hold, so one cycle holds all m states.",
            );
            return Orbit { census: Some(Census::one_cycle(self.m.clone())), ..orbit };
        }
        let order_says_all = self.c.is_zero() && factors.is_prime() && !(self.a * seed).is_zero();
        if !order_says_all {
            self.explain_parts(seed, argument);
        }
        // What the other cycles rest on is no doubt about this seed's period.
        let doubts = argument.unfactored.clone();
        let census = self.census(argument);
        argument.unfactored = doubts;
        Orbit { census, ..orbit }
    }

    fn census(&self, argument: &mut Argument) -> Option<Census> {
        let factors = argument.factorer.factor(self.m);
        factors.factors().iter().try_fold(Census::one_cycle(BigUint::one()), |census, factor| {
            census.beside(&Census(self.states_by_period(factor, argument)?))
        })
    }

    /// Modulo one prime power, how many states lie on cycles of each length.
    fn states_by_period(
        &self,
        factor: &Factor,
        argument: &mut Argument,
    ) -> Option<BTreeMap<BigUint, BigUint>> {
        let (p, q) = (&factor.base, factor.power());
        if factor.primality == Primality::Unfactored {
            return None;
        }
        if self.a.is_multiple_of(p) {
            return Some([(BigUint::one(), BigUint::one())].into());
        }
        // The difference d takes each value of c + (multiples of `spacing`), `spacing` times.
        let spacing = (self.a + &q - 1u8).gcd(&q);
        if !self.c.is_multiple_of(&spacing) {
            return Some([(self.sum_period(&(&q / self.c.gcd(&q))), q)].into());
        }
        let mut order = match spacing.is_one() {
            true => Some(self.order(factor, argument).exact()?.clone()),
            false => None,
        };
        // A state moves modulo `part`, which is q / gcd(d, q).
        let mut part = q / &spacing;
        let mut states = BTreeMap::from([(BigUint::one(), spacing.clone())]);
        while !part.is_one() {
            let period = order.clone().unwrap_or_else(|| self.sum_period(&part));
            part /= p;
            *states.entry(period).or_default() += &part * (p - 1u8) * &spacing;
            // One factor p less in the modulus is one less in the order, while it has any.
            order = order.map(|order| if order.is_multiple_of(p) { order / p } else { order });
        }
        Some(states)
    }

    /// The least P with 1 + a + ... + a^(P-1) = 0 modulo `part`, each of whose primes divides a - 1.
    fn sum_period(&self, part: &BigUint) -> BigUint {
        let twos = part.trailing_zeros().unwrap_or(0);
        // Lifting the exponent: the sum has the same factors p as P, but for a = 3 modulo 4.
        let spare_twos = (self.a + 1u8).trailing_zeros().unwrap_or(0).min(twos).saturating_sub(1);
        part >> spare_twos
    }

    fn order(&self, factor: &Factor, argument: &mut Argument) -> Length {
        if factor.primality == Primality::Unfactored {
            return Length::unknown();
        }
        let order = order_modulo(self.a, factor, &argument.factorer.factor(&(&factor.base - 1u8)));
        argument.length(&order)
    }

    /// The factors of a divisor of m, from those of m.
    fn factors_of(&self, divisor: &BigUint, argument: &mut Argument) -> Factorization {
        if divisor.is_one() {
            return Factorization::default();
        }
        let whole = argument.factorer.factor(self.m);
        let mut rest = divisor.clone();
        let mut factors = Factorization::default();
        for factor in whole.factors() {
            while rest.is_multiple_of(&factor.base) {
                rest /= &factor.base;
                factors.multiply(Factor { exponent: 1, ..factor.clone() });
            }
        }
        argument.factorer.factor(&rest).factors().iter().for_each(|f| factors.multiply(f.clone()));
        factors
    }

    fn parts(&self, seed: &BigUint) -> Parts {
        let minus_one = (self.a + self.m - 1u8) % self.m;
        let still = ((&minus_one * seed + self.c) % self.m).gcd(self.m);
        let moving = self.m / &still;
        let (rest, tail) = without_primes_of(&moving, self.a);
        let (turning, _) = without_primes_of(&rest, &minus_one);
        Parts { still, dying: moving / &rest, tail, drifting: rest / &turning, turning }
    }

    fn hull_dobell(&self, factors: &Factorization, argument: &mut Argument) -> bool {
        let common = self.c.gcd(self.m);
        let reason = format!("gcd(c, m) = {}.", Short(&common));
        let coprime = argument.check("Hull-Dobell 1: c is prime to m", common.is_one(), reason);

        let minus_one = (self.a + self.m - 1u8) % self.m;
        let (rest, _) = without_primes_of(self.m, &minus_one);
        let failing = factors.factors().iter().filter(|f| !f.base.gcd(&rest).is_one());
        let remainders =
            failing.map(|f| format!("{} modulo {}", Short(&(self.a % &f.base)), Short(&f.base)));
        let reason = match rest.is_one() {
            true if factors.is_complete() => {
                format!(
                    "a is 1 modulo {}.",
                    listed(factors.factors().iter().map(|f| Short(&f.base)))
                )
            }
            true => "m divides a power of a - 1.".into(),
            false => format!("a is {}, not 1.", listed(remainders)),
        };
        let primes =
            argument.check("Hull-Dobell 2: each prime of m divides a - 1", rest.is_one(), reason);

        let (holds, reason) = match (self.m % 4u8).is_zero() {
            true => (
                (self.a % 4u8).is_one(),
                format!("4 divides m, and a is {} modulo 4.", self.a % 4u8),
            ),
            false => (true, "4 does not divide m.".into()),
        };
        argument.check("Hull-Dobell 3: if 4 divides m, it divides a - 1", holds, reason)
            && coprime
            && primes
    }

    fn explain_multiplicative(
        &self,
        factors: &Factorization,
        seed: &BigUint,
        argument: &mut Argument,
    ) {
        match factors.factors() {
            [factor] if factors.is_prime() && !self.a.is_zero() => {
                self.explain_prime(factor, argument)
            }
            [Factor { base, exponent: d @ 4.., .. }] if *base == 2u8.into() => {
                argument.state("Longest possible", format!("With c = 0 and m = 2^{d}, no period exceeds 2^{}. It takes both conditions below.", d - 2));
                let residue = self.a % 8u8;
                let holds = residue == 3u8.into() || residue == 5u8.into();
                argument.check("a is 3 or 5 modulo 8", holds, format!("a is {residue} modulo 8."));
                argument.check(
                    "The seed is odd",
                    seed.is_odd(),
                    format!("The seed is {}.", Short(seed)),
                );
            }
            _ if factors.is_prime() => {}
            [whole] if whole.exponent == 1 && !argument.factorer.tests(self.m) => {}
            _ => {
                argument.check(
                    "m is prime",
                    false,
                    "With c = 0, only a prime modulus allows the period m - 1.",
                );
                if let Ok(units) = crate::roots::Units::new(self.m, argument.factorer) {
                    argument.state(
                        "Longest possible",
                        format!(
                            "Every period divides Carmichael's function of m, {}.",
                            Short(&units.carmichael())
                        ),
                    );
                }
            }
        }
    }

    fn explain_prime(&self, prime: &Factor, argument: &mut Argument) {
        let group = argument.factorer.factor(&(self.m - 1u8));
        argument.state("Longest possible", format!("With c = 0, any seed but 0 has as its period the order of a, which divides m - 1 = {}.", equation(&group)));
        let order = order_modulo(self.a, prime, &group);
        argument.check_generates("a is a primitive root", "a", "m - 1", &group, &order);
    }

    fn explain_parts(&self, seed: &BigUint, argument: &mut Argument) {
        let Parts { still, dying, tail, drifting, turning } = self.parts(seed);
        let mut describe = |part: &BigUint, reason: String| {
            if !part.is_one() {
                argument.state(format!("Modulo {}", Short(part)), reason);
            }
        };
        describe(
            &still,
            "This divides x(1) - x(0), so the state never moves modulo it. Divide x(n) - x(0) and m by it: what is left of m decides."
                .into(),
        );
        describe(
            &dying,
            format!(
                "Its primes divide a, and it first divides a^{tail}: there the state stands still after a tail of {tail}."
            ),
        );
        let period = self.sum_period(&drifting);
        let how = if period == drifting { "" } else { " It falls short because a is 3 modulo 4." };
        describe(
            &drifting,
            format!(
                "Its primes divide a - 1. The period there is {}, the least P with 1 + a + ... + a^(P-1) = 0.{how}",
                Short(&period)
            ),
        );
        for factor in self.factors_of(&turning, argument).factors() {
            let reason = match self.order(factor, argument) {
                order if order.divides.is_some() => {
                    format!("The period there is the order of a: {order}.")
                }
                _ => {
                    "The period there is the order of a, which cannot be found without its factors."
                        .into()
                }
            };
            argument.state(format!("Modulo {}", Short(&factor.power())), reason);
        }
    }
}

/// The modulus as a product of parts, on each of which a seed behaves in one way.
struct Parts {
    /// Divides x(1) - x(0).
    still: BigUint,
    /// Its primes divide a.
    dying: BigUint,
    /// The least n for which `dying` divides a^n.
    tail: u64,
    /// Its primes divide a - 1.
    drifting: BigUint,
    turning: BigUint,
}

/// `n` without the primes of `other`, and the least power of `other` that holds what was taken.
fn without_primes_of(n: &BigUint, other: &BigUint) -> (BigUint, u64) {
    let (mut rest, mut common, mut power) = (n.clone(), other.gcd(n), 0);
    while !common.is_one() {
        rest /= &common;
        common = (&rest % &common).gcd(&common);
        power += 1;
    }
    (rest, power)
}
