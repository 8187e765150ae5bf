//! Periods of the families that each have a theory of their own.

use super::argument::Argument;
use super::cycle::find_cycle;
use super::lcg::Map;
use super::orbit::{Census, Orbit};
use crate::carry::Disguise;
use crate::order::order;
use crate::polynomial::{Quotient, Recursion};
use crate::{Length, Short};
use num_bigint::BigUint;
use num_traits::{One, Zero};

pub(super) fn with_carry(disguise: &Disguise, argument: &mut Argument) -> Orbit {
    let Disguise { base, modulus, formula, cyclotomic, .. } = disguise;
    argument.state("Equivalent LCG", format!("With b = {}, the values are the digits of a fraction y/m, where m = {formula}. So they repeat as the LCG with a = 1/b, c = 0 does.", Short(base)));
    if let Some(exponent) = *cyclotomic {
        argument.factorer.expect_power_minus_one(base, exponent);
    }
    let (tail, y) = disguise.settled();
    if tail > 0 {
        argument.state("Tail", format!("The seed's fraction is first between 0 and 1 at step {tail}; only then is it periodic."));
    }
    let map = Map { a: &disguise.multiplier(), c: &BigUint::ZERO, m: modulus };
    let mut orbit = map.explained_orbit(&(y % modulus), argument);
    if let Some(Census(states)) = &mut orbit.census {
        // Both y = 0 and y = m stand still.
        *states.entry(BigUint::one()).or_default() += 1u8;
    }
    Orbit { tail: Some(tail), ..orbit }
}

/// x -> a/x + c is a Möbius map of the projective line, but goes from 0 to c without visiting infinity.
pub(super) fn inversive(
    a: &BigUint,
    c: &BigUint,
    p: &BigUint,
    seed: &BigUint,
    argument: &mut Argument,
) -> Orbit {
    let mut multiple = argument.factor_modulus(p);
    argument.rely_on(&multiple);
    if !multiple.is_prime() {
        argument.check(
            "The modulus is prime",
            false,
            "The theory of inversive generators needs a prime.",
        );
        return Orbit::unknown();
    }
    if a.is_zero() {
        argument.state("Constant", "With a = 0, every value is c.");
        return Orbit { tail: Some((seed != c).into()), ..Orbit::fixed() };
    }
    let ring = Recursion::new(p, [(1, c.clone()), (2, a.clone())]);
    argument.state(
        "Polynomial",
        format!("The step is a Möbius map, whose matrix has the polynomial {ring}."),
    );
    if seed * seed % p == (c * seed + a) % p {
        argument.state("The seed", "It is a root of that polynomial, and so a fixed point.");
        return Orbit::fixed();
    }
    multiple.lcm(&argument.factorer.power_minus_one(p, 2));
    let is_scalar = |element: &Vec<BigUint>| element.len() == 1;
    let turn = argument.length(&order(&ring.x(), &multiple, |y, e| ring.power(y, e), is_scalar));
    argument.state("Order of the map", format!("The least power of x that is a constant is {turn}. Each orbit on the projective line, but a fixed point, is that long."));
    let Some(points) = turn.exact() else { return Orbit::cycle(Length::unknown()) };
    // The map that takes infinity to the seed is a power of the step if its order divides the step's.
    let meets_infinity = is_scalar(&ring.power(&vec![(seed + p - c) % p, BigUint::one()], points));
    let reason = match meets_infinity {
        true => "Its orbit holds the point at infinity, which the generator skips: one step fewer.",
        false => "Its orbit does not hold the point at infinity, which the generator would skip.",
    };
    argument.state("The seed", reason);
    let period = points - u8::from(meets_infinity);
    let is_full = argument.check("Full period", period == *p, "It takes an order of m + 1.");
    Orbit {
        census: is_full.then(|| Census::one_cycle(p.clone())),
        ..Orbit::cycle(Length::of(period))
    }
}

/// A step multiplies the series of the state's words by 1/(1 - z), whose order is a power of two.
pub(super) fn acorn(bits: u32, state: &[u128], argument: &mut Argument) -> Orbit {
    let order = state.len() - 1;
    if !argument.factorer.affords((order as f64).powi(2) * f64::from(bits) * 2e-9) {
        argument.give_up(&format!("Squaring a series of {order} terms"));
        return Orbit::cycle(Length::unknown());
    }
    let mask = u128::MAX >> (128 - bits);
    let term = |a: &[u128], b: &[u128], n: usize| {
        (0..=n).fold(0u128, |sum, i| sum.wrapping_add(a[i].wrapping_mul(b[n - i]))) & mask
    };
    let (mut jump, mut twos) = (vec![1; state.len()], 0u32);
    while (0..=order).any(|n| term(&jump, state, n) != state[n] & mask) {
        (jump, twos) = ((0..=order).map(|n| term(&jump, &jump, n)).collect(), twos + 1);
    }
    argument.state("Running sums", format!("A step multiplies the state, as a series in z, by 1/(1 - z). Modulo 2^{bits} and z^{} its order is a power of 2.", order + 1));
    let longest = bits + order.max(1).ilog2();
    argument.check(
        "The constant is odd",
        state[0] % 2 == 1,
        format!(
            "Only then is the period the longest, 2^{longest}. Repeated squaring gives 2^{twos}."
        ),
    );
    Orbit::cycle(Length::of(BigUint::one() << twos))
}

pub(super) fn mid_square(digits: u32, seed: u64, argument: &mut Argument) -> Orbit {
    const SECONDS_PER_STEP: f64 = 2e-8;
    let affordable = |steps: &u64| argument.factorer.affords(*steps as f64 * SECONDS_PER_STEP);
    let most_steps =
        (20..44).map(|bits| 1u64 << bits).take_while(affordable).last().unwrap_or(1 << 20);
    let Some(walk) = find_cycle(seed, |&x| mid_square_step(digits, x), most_steps) else {
        argument.out_of_effort = true;
        argument.state("Not found", format!("No theorem applies, and no state recurred in {most_steps} steps, which is all that the effort allows."));
        return Orbit::unknown();
    };
    argument.state("Walking", super::WALKING);
    Orbit { tail: Some(walk.tail), ..Orbit::cycle(Length::of(walk.period)) }
}

pub(super) fn mid_square_step(digits: u32, x: u64) -> u64 {
    let (below, range) = (10u64.pow(digits / 2), 10u64.pow(digits));
    match x.checked_mul(x) {
        Some(square) => square / below % range,
        None => (u128::from(x).pow(2) / u128::from(below) % u128::from(range)) as u64,
    }
}
