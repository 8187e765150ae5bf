//! What a characteristic polynomial says about periods.

use super::argument::{Argument, equation, listed};
use crate::factor::{Factor, Factorization};
use crate::order::order;
use crate::polynomial::{Quotient, Shape, seconds_for_order};
use crate::{Length, Short};

/// What is known of the order of x modulo the polynomial.
pub(super) enum OrderOfX {
    /// The polynomial is irreducible, so every state but zero has this period.
    Shared {
        order: Factorization,
        states: Factorization,
    },
    /// Every period divides this.
    Multiple(Factorization),
    Unknown,
}

/// Tests the polynomial of `ring` for irreducibility and primitivity, and records the outcome.
pub(super) fn examine(ring: &impl Quotient, prime: &Factor, argument: &mut Argument) -> OrderOfX {
    const IRREDUCIBLE: &str = "The polynomial is irreducible";
    const PRIMITIVE: &str = "The polynomial is primitive";
    let (n, p) = (
        ring.degree(),
        if prime.base.bits() < 8 { Short(&prime.base).to_string() } else { "p".into() },
    );
    let Some(shape) = Shape::of(ring, argument.factorer) else {
        argument.give_up(&format!("Testing a polynomial of degree {n}"));
        return OrderOfX::Unknown;
    };
    if !shape.is_irreducible() {
        let degrees = listed(&shape.degrees);
        let reason = match (shape.complete, shape.rest, shape.degrees.len()) {
            (false, _, 0) => {
                "It fails Rabin's test; its factors were not looked for to the end.".into()
            }
            (false, rest, _) => format!(
                "It has factors of degree {degrees}; the other {rest} degrees were not split."
            ),
            (true, 0, _) => format!("It has factors of degree {degrees}."),
            (true, ..) => {
                format!("It has a repeated factor. Its distinct factors are of degree {degrees}.")
            }
        };
        argument.out_of_effort |= !shape.complete;
        argument.check(IRREDUCIBLE, false, reason);
        argument.check(
            PRIMITIVE,
            false,
            format!("A reducible polynomial is not primitive: no seed has the period {p}^{n} - 1."),
        );
        return shape
            .exponent(prime, argument.factorer)
            .map_or(OrderOfX::Unknown, OrderOfX::Multiple);
    }
    let reason = format!(
        "It divides x^({p}^{n}) - x, and is prime to x^({p}^d) - x for each proper divisor d of {n}."
    );
    argument.check(IRREDUCIBLE, true, reason);
    let states = argument.factorer.power_minus_one(&prime.base, n);
    let size = format!("{p}^{n} - 1");
    let factored = match states.is_prime() {
        true if prime.base == 2u8.into() => format!("{size}, a Mersenne prime"),
        true => format!("{size}, a prime"),
        false if equation(&states).starts_with(&size) => equation(&states),
        false => format!("{size} = {states}"),
    };
    argument.state(
        "States but zero",
        format!("They all have one period, the order of x, which divides {factored}."),
    );
    if !argument.factorer.affords(seconds_for_order(ring, &states)) {
        return OrderOfX::Multiple(states);
    }
    let order = order(&ring.x(), &states, |y, e| ring.power(y, e), |y| ring.is_one(y));
    argument.check_generates(PRIMITIVE, "x", &size, &states, &order);
    OrderOfX::Shared { order, states }
}

/// The least power of x that `is_one`, or just its known `multiple` if that would take too long.
pub(super) fn order_within_effort<Q: Quotient>(
    ring: &Q,
    multiple: &Factorization,
    is_one: impl Fn(&Q::Element) -> bool,
    argument: &mut Argument,
) -> Length {
    if !argument.factorer.affords(seconds_for_order(ring, multiple)) {
        argument.give_up("Finding the exact order of x");
        return Length { divides: Some(multiple.value()), ..Length::unknown() };
    }
    argument.length(&order(&ring.x(), multiple, |y, e| ring.power(y, e), is_one))
}
