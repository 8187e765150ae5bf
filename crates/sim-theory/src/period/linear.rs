//! Periods of linear recursions modulo any m: MRGs, and Fibonacci's and its lagged kin.

use super::argument::Argument;
use super::binary;
use super::characteristic::{OrderOfX, examine, order_within_effort};
use super::orbit::{Census, Orbit};
use crate::factor::{Factor, Primality};
use crate::polynomial::{Quotient, Recursion};
use crate::{Length, Short};
use num_bigint::BigUint;
use num_traits::Zero;
use sim_rng::LagOperation;
use sim_rng::gf2::Modulus;

/// The orbit of `state`, which has the oldest value first.
pub(super) fn of_recursion(
    recursion: &Recursion,
    state: &[BigUint],
    argument: &mut Argument,
) -> Orbit {
    let factors = argument.factor_modulus(&recursion.modulus);
    argument.rely_on(&factors);
    let orbits = factors.factors().iter().map(|factor| match factor.primality {
        Primality::Unfactored => Orbit::unknown(),
        _ => modulo_prime_power(recursion, state, factor, argument),
    });
    let whole = orbits.reduce(|a, b| a.beside(&b)).unwrap_or_else(Orbit::fixed);
    if factors.factors().len() > 1 {
        argument.state(
            "All prime powers",
            "The period is the least common multiple of the periods modulo each.",
        );
    }
    whole
}

fn modulo_prime_power(
    recursion: &Recursion,
    state: &[BigUint],
    factor: &Factor,
    argument: &mut Argument,
) -> Orbit {
    let (recursion, reduced) = (recursion.modulo(&factor.power()), recursion.modulo(&factor.base));
    let mut values: Vec<_> = state.iter().map(|value| value % &recursion.modulus).collect();
    argument.state("Polynomial", format!("Modulo p = {} it is {reduced}.", Short(&factor.base)));
    let invertible = reduced.invertible_part();
    let dying = recursion.order - invertible.as_ref().map_or(0, |part| part.order);
    if dying > 0 {
        argument.state("Tails", format!("x^{dying} divides it, so some states never recur. The rest of it decides the period."));
    }
    let order = match &invertible {
        Some(part) => examine_modulo_prime(part, factor, argument),
        None => OrderOfX::Multiple(Default::default()),
    };
    let is_zero = values.iter().all(Zero::is_zero);
    let mut multiple = match order {
        _ if is_zero => {
            argument.state("The seed", "It is all zeros there, and stays so.");
            return Orbit::fixed();
        }
        OrderOfX::Shared { order, states } if factor.exponent == 1 && dying == 0 => {
            let length = argument.length(&order);
            return Orbit {
                census: Census::zero_and(states.value(), &length),
                ..Orbit::cycle(length)
            };
        }
        OrderOfX::Shared { order: multiple, .. } | OrderOfX::Multiple(multiple) => multiple,
        OrderOfX::Unknown => return Orbit { tail: (dying == 0).then_some(0), ..Orbit::unknown() },
    };
    // Each further power of p multiplies the period by p at most.
    multiple.multiply(Factor { exponent: factor.exponent - 1, ..factor.clone() });

    let (k, settled) = (recursion.order, dying * factor.exponent as usize);
    if !argument.factorer.affords((settled + 2 * k) as f64 * recursion.seconds_per_square() / 4.0) {
        argument.give_up("Following this seed");
        let length = Length { divides: Some(multiple.value()), ..Length::unknown() };
        return Orbit { tail: (dying == 0).then_some(0), length, census: None };
    }
    recursion.extend(&mut values, settled + k);
    let returns = |power: &[BigUint], n: usize| recursion.apply(power, &values[n..]) == values[n];
    let fixes_state = |power: &Vec<BigUint>| (settled..settled + k).all(|n| returns(power, n));
    let length = order_within_effort(&recursion, &multiple, fixes_state, argument);
    let tail = match &length.divides {
        _ if dying == 0 => Some(0),
        Some(period)
            if argument.factorer.affords(period.bits() as f64 * recursion.seconds_per_square()) =>
        {
            let power = recursion.power(&recursion.x(), period);
            Some((0..settled).rfind(|&n| !returns(&power, n)).map_or(0, |last| last as u64 + 1))
        }
        _ => None,
    };
    argument.state(
        format!("Modulo {}", Short(&recursion.modulus)),
        format!("The least power of x that brings this seed's cycle back to itself is {length}."),
    );
    Orbit { tail, length, census: None }
}

fn examine_modulo_prime(
    recursion: &Recursion,
    prime: &Factor,
    argument: &mut Argument,
) -> OrderOfX {
    if prime.base != 2u8.into() {
        return examine(recursion, prime, argument);
    }
    let exponents =
        recursion.taps.iter().map(|tap| recursion.order - tap.lag).chain([recursion.order]);
    let ring = Modulus::new(sim_rng::gf2::Polynomial::from_exponents(exponents));
    ring.map_or(OrderOfX::Unknown, |ring| examine(&ring, prime, argument))
}

/// x(n) = x(n - long) op x(n - short) modulo 2^bits.
pub(super) struct Lagged {
    pub long: usize,
    pub short: usize,
    pub bits: u32,
}

impl Lagged {
    pub fn orbit(&self, op: LagOperation, state: &[u64], argument: &mut Argument) -> Orbit {
        match op {
            LagOperation::Xor => binary::of_lags(&[self.short, self.long], state, argument),
            LagOperation::Multiply => self.multiplicative(state, argument),
            _ => self.additive(op, state, argument),
        }
    }

    fn additive(&self, op: LagOperation, state: &[u64], argument: &mut Argument) -> Orbit {
        let Self { long, short, bits } = *self;
        let Some(recursion) = Recursion::lagged(long, short, op, bits) else {
            return Orbit::unknown();
        };
        let still = state.iter().fold(0, |all, word| all | word).trailing_zeros().min(bits);
        if still == bits {
            argument.state("The seed", "It is all zeros, and stays so.");
            return Orbit::fixed();
        }
        if still > 0 {
            argument.state(
                "The seed",
                format!("2^{still} divides every word, so only {} bits ever change.", bits - still),
            );
        }
        let lowest: Vec<_> = state.iter().map(|word| word >> still & 1).collect();
        let Length { multiple_of, divides } =
            binary::of_lags(&[short, long], &lowest, argument).length;
        let doublings = bits - still - 1;
        if doublings == 0 {
            return Orbit::cycle(Length { multiple_of, divides });
        }
        let would_be_full =
            |period: &BigUint| period.count_ones() == long as u64 && period.bits() == long as u64;
        if long > 2 && would_be_full(&multiple_of) {
            let reason = format!(
                "The lowest bit has the period 2^{long} - 1. With a primitive trinomial, each of the {doublings} bits above doubles it (Brent, 1994)."
            );
            argument.state("Higher bits", reason);
            return Orbit::cycle(Length::of(multiple_of << doublings));
        }
        let spare = doublings + long.ilog2() + 1;
        let seconds = |period: &BigUint| {
            (period.bits() + u64::from(spare)) as f64 * 1.5 * recursion.seconds_per_square()
                + (long as f64).powi(2) * 1e-7
        };
        let Some(period) =
            divides.as_ref().filter(|period| argument.factorer.affords(seconds(period)))
        else {
            argument.give_up("Following the higher bits");
            // Only if the lowest bit uses the whole polynomial does it bound the others.
            let divides = divides.filter(would_be_full).map(|period| period << doublings);
            return Orbit::cycle(Length { multiple_of, divides });
        };
        let mut values: Vec<BigUint> = state.iter().map(|&word| word.into()).collect();
        recursion.extend(&mut values, long);
        let first = recursion.power(&recursion.x(), period);
        let squares =
            std::iter::successors(Some(first), |power| Some(recursion.multiply(power, power)));
        let fixes_state = |power: Vec<BigUint>| {
            (0..long).all(|n| recursion.apply(&power, &values[n..]) == values[n])
        };
        // The odd part of the period may be larger than the lowest bit's, if the polynomial is reducible.
        match squares.take(spare as usize + 1).position(fixes_state) {
            Some(twos) => {
                argument.state("Higher bits", format!("They multiply the lowest bit's period by 2^{twos}, by powers of x modulo 2^{bits}."));
                Orbit::cycle(Length {
                    multiple_of: multiple_of << twos,
                    divides: Some(period << twos),
                })
            }
            None => of_recursion(&recursion, &values[..long], argument),
        }
    }

    fn multiplicative(&self, state: &[u64], argument: &mut Argument) -> Orbit {
        if state.iter().any(|word| word % 2 == 0) {
            argument.state(
                "The seed",
                "An even word spreads to the others, and the theory of odd words does not apply.",
            );
            return Orbit::unknown();
        }
        argument.state(
            "Logarithms",
            format!(
                "Each odd word is ±5^e. The exponents add modulo 2^{}, and the signs multiply.",
                self.bits.saturating_sub(2)
            ),
        );
        let signs: Vec<_> = state.iter().map(|word| word >> 1 & 1).collect();
        let logarithms: Vec<_> = state.iter().map(|&word| self.logarithm(word)).collect();
        let exponents = Self { bits: self.bits.saturating_sub(2), ..*self }.additive(
            LagOperation::Add,
            &logarithms,
            argument,
        );
        let told = argument.steps.len();
        let signs = binary::of_lags(&[self.short, self.long], &signs, argument);
        argument.steps.truncate(told);
        argument.state(
            "Signs",
            format!("They obey the same trinomial, and have the period {}.", signs.length),
        );
        exponents.beside(&signs)
    }

    /// The e with `word` = ±5^e, bit by bit: 5^(2^i) is 1 + 2^(i+2) modulo 2^(i+3).
    fn logarithm(&self, word: u64) -> u64 {
        let target = if word % 4 == 1 { word } else { word.wrapping_neg() };
        let (mut exponent, mut power, mut square) = (0, 1u64, 5u64);
        for i in 2..self.bits {
            if (power ^ target) >> i & 1 == 1 {
                (exponent, power) = (exponent | 1 << (i - 2), power.wrapping_mul(square));
            }
            square = square.wrapping_mul(square);
        }
        exponent
    }
}
