//! Periods of generators that are linear over GF(2).

use super::argument::Argument;
use super::characteristic::{OrderOfX, examine, order_within_effort};
use super::orbit::{Census, Orbit};
use crate::factor::Factor;
use crate::polynomial::{Quotient, minimal_polynomial, numerator};
use crate::{Length, Short};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;
use sim_rng::gf2::{Modulus, Polynomial};

/// The orbit of words that are each the xor of the words `lags` back. `state` has the oldest first.
pub(super) fn of_lags(lags: &[usize], state: &[u64], argument: &mut Argument) -> Orbit {
    let degree = state.len();
    let polynomial = Polynomial::from_exponents([0].iter().chain(lags).map(|lag| degree - lag));
    let text = described(&polynomial);
    argument.state("Polynomial", format!("The bits obey {text} over GF(2)."));
    let Some(ring) = Modulus::new(polynomial.clone()) else { return Orbit::fixed() };
    let order = examine(&ring, &Factor::two(), argument);
    if state.iter().all(|&word| word == 0) {
        argument.state("The seed", "It is all zeros, and stays so.");
        return Orbit::fixed();
    }
    let mut unused = polynomial.clone();
    if matches!(order, OrderOfX::Multiple(_)) {
        unused =
            (0..64).fold(unused, |common, bit| common.gcd(&numerator(&polynomial, state, bit)));
        if let Some(lost @ 1..) = unused.degree() {
            argument.state(
                "The seed",
                format!("It obeys a factor of degree {} already.", degree - lost),
            );
        }
    }
    let own = polynomial.div_rem(&unused).and_then(|(own, _)| Modulus::new(own));
    finish(own.as_ref().unwrap_or(&ring), order, argument)
}

/// The orbit of a generator whose `values` are linear in a state of `state_bits`.
pub(super) fn of_output(values: &[u64], state_bits: usize, argument: &mut Argument) -> Orbit {
    let Some(polynomial) = minimal_polynomial(values, state_bits) else {
        argument.check(
            "The output is linear",
            false,
            format!("Its bits obey no recurrence of order {state_bits}."),
        );
        return Orbit::unknown();
    };
    let reason = format!(
        "Berlekamp-Massey on {} values of the generator's own output gives {} over GF(2). The state has {state_bits} bits, so {} values settle it.",
        values.len(),
        described(&polynomial),
        2 * state_bits
    );
    argument.state("Polynomial", reason);
    let dying = polynomial.exponents().next().unwrap_or(0);
    let orbit = match Modulus::new(&polynomial >> dying) {
        Some(ring) => finish(&ring, examine(&ring, &Factor::two(), argument), argument),
        None => Orbit::fixed(),
    };
    // The polynomial speaks of the values after the seed, and of all states only if it is of full degree.
    let is_whole = dying == 0 && polynomial.degree() == Some(state_bits);
    Orbit { tail: Some(dying as u64), census: orbit.census.filter(|_| is_whole), ..orbit }
}

/// The orbit of words that start at every `step`-th bit of a sequence.
pub(super) fn of_bits(
    lags: &[usize],
    state: &[bool],
    step: usize,
    argument: &mut Argument,
) -> Orbit {
    let bits = of_lags(lags, &Vec::from_iter(state.iter().map(|&bit| bit.into())), argument);
    if let Some(period) = bits.length.exact().filter(|_| step > 1) {
        let common = period.gcd(&BigUint::from(step));
        let effect = if common.is_one() {
            "the words have that period too".into()
        } else {
            format!("the words' period is 1/{common} of it")
        };
        let reason = format!(
            "The step {step} and the bits' period {} have the gcd {common}, so {effect}.",
            Short(period)
        );
        argument.check("The decimation is proper", common.is_one(), reason);
    }
    bits.decimated(step as u64)
}

fn finish(ring: &Modulus, order: OrderOfX, argument: &mut Argument) -> Orbit {
    match order {
        OrderOfX::Shared { order, states } => {
            let length = argument.length(&order);
            Orbit { census: Census::zero_and(states.value(), &length), ..Orbit::cycle(length) }
        }
        OrderOfX::Multiple(multiple) => {
            Orbit::cycle(order_within_effort(ring, &multiple, |y| ring.is_one(y), argument))
        }
        OrderOfX::Unknown => Orbit::cycle(Length::unknown()),
    }
}

fn described(polynomial: &Polynomial) -> String {
    match polynomial.weight() {
        ..=9 => polynomial.to_string(),
        terms => format!(
            "a polynomial of degree {} with {terms} terms",
            polynomial.degree().unwrap_or(0)
        ),
    }
}
