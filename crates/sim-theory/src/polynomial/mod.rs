//! Polynomials over a prime field: their factors' degrees, and primitivity.

mod binary;
mod modular;

pub(crate) use binary::{minimal_polynomial, numerator};
pub(crate) use modular::Recursion;

use crate::factor::{Factor, Factorer, Factorization};
use num_bigint::BigUint;
use num_traits::Pow;

/// The polynomials over a prime field, modulo one polynomial f that x does not divide.
pub(crate) trait Quotient {
    type Element: PartialEq;

    fn prime(&self) -> BigUint;
    fn degree(&self) -> usize;
    fn x(&self) -> Self::Element;
    fn is_one(&self, element: &Self::Element) -> bool;
    fn power(&self, element: &Self::Element, exponent: &BigUint) -> Self::Element;
    /// The degree of gcd(`element` - x, f).
    fn degree_fixed_by(&self, element: &Self::Element) -> usize;
    /// Rough costs, by which work is refused before it starts.
    fn seconds_per_square(&self) -> f64;
    fn seconds_per_gcd(&self) -> f64;
}

/// The degrees of the irreducible factors of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    /// One for each distinct factor found, in order.
    pub degrees: Vec<usize>,
    /// What those leave of the degree.
    pub rest: usize,
    /// Whether the rest is only repeats of the factors found.
    pub complete: bool,
}

impl Shape {
    /// `None` if even the test of irreducibility is beyond the effort allowed.
    ///
    /// All rests on one fact: x^(p^d) - x is the product of the irreducible polynomials
    /// whose degree divides d.
    pub fn of(ring: &impl Quotient, factorer: &Factorer) -> Option<Self> {
        let (n, prime) = (ring.degree(), ring.prime());
        let step_seconds = (1.5 * (prime.bits() - 1) as f64 - 0.5) * ring.seconds_per_square();
        let frobenius = || std::iter::successors(Some(ring.x()), |y| Some(ring.power(y, &prime)));
        let testable = factorer.affords(n as f64 * step_seconds);
        // Rabin's test.
        let passes = |(d, y): (usize, _)| match d {
            _ if d == n => y == ring.x(),
            _ => !n.is_multiple_of(d) || ring.degree_fixed_by(&y) == 0,
        };
        if testable && (0..=n).zip(frobenius()).skip(1).all(passes) {
            return Some(Self { degrees: vec![n], rest: 0, complete: true });
        }
        let mut shape = Self { degrees: Vec::new(), rest: n, complete: false };
        for (d, y) in frobenius().enumerate().skip(1) {
            shape.complete = d > shape.rest;
            if shape.complete
                || !factorer.affords(d as f64 * (step_seconds + ring.seconds_per_gcd()))
            {
                break;
            }
            let smaller: usize = shape.degrees.iter().filter(|&&e| d.is_multiple_of(e)).sum();
            let new = ring.degree_fixed_by(&y) - smaller;
            shape.degrees.extend(std::iter::repeat_n(d, new / d));
            shape.rest -= new;
        }
        (testable || !shape.degrees.is_empty()).then_some(shape)
    }

    pub fn is_irreducible(&self) -> bool {
        self.degrees.len() == 1 && self.rest == 0
    }

    /// A multiple of the order of x, if the shape is complete.
    pub fn exponent(&self, prime: &Factor, factorer: &mut Factorer) -> Option<Factorization> {
        if !self.complete {
            return None;
        }
        let mut exponent = Factorization::default();
        for &degree in &self.degrees {
            exponent.lcm(&factorer.power_minus_one(&prime.base, degree));
        }
        // A factor repeated r times needs a power of p that is at least r.
        let covers = |&t: &u32| Pow::pow(&prime.base, t) > BigUint::from(self.rest);
        exponent.multiply(Factor { exponent: (0..).find(covers)?, ..prime.clone() });
        Some(exponent)
    }
}

/// Roughly the seconds that finding an order takes, given a factored `multiple` of it.
pub(crate) fn seconds_for_order(ring: &impl Quotient, multiple: &Factorization) -> f64 {
    let powers = (multiple.factors().len().max(1) as f64).log2().ceil();
    let repeats = multiple.factors().iter().map(|f| u64::from(f.exponent - 1) * f.base.bits());
    let bits = powers * multiple.value().bits() as f64 + repeats.sum::<u64>() as f64;
    1.5 * bits * ring.seconds_per_square()
}
