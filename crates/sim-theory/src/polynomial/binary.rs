//! The quotient ring over GF(2).

use super::Quotient;
use num_bigint::BigUint;
use sim_rng::gf2::{Modulus, Polynomial, shortest_register};

impl Quotient for Modulus {
    type Element = Polynomial;

    fn prime(&self) -> BigUint {
        2u8.into()
    }

    fn degree(&self) -> usize {
        Modulus::degree(self)
    }

    fn x(&self) -> Polynomial {
        self.reduce(Polynomial::from_exponents([1]))
    }

    fn is_one(&self, element: &Polynomial) -> bool {
        element.degree() == Some(0)
    }

    fn power(&self, element: &Polynomial, exponent: &BigUint) -> Polynomial {
        let Some(top) = exponent.bits().checked_sub(1) else { return Polynomial::one() };
        (0..top).rev().fold(element.clone(), |power, bit| match exponent.bit(bit) {
            true => self.multiply(&self.square(&power), element),
            false => self.square(&power),
        })
    }

    fn degree_fixed_by(&self, element: &Polynomial) -> usize {
        self.polynomial().gcd(&(element + &self.x())).degree().unwrap_or(0)
    }

    fn seconds_per_square(&self) -> f64 {
        3e-7 + 4e-9 * (Modulus::degree(self) as f64 / 64.0).powf(1.6)
    }

    fn seconds_per_gcd(&self) -> f64 {
        let degree = Modulus::degree(self) as f64;
        degree * (3e-8 + 1e-11 * degree)
    }
}

/// Bit `bit` of each value, as the words of a string of bits.
fn column<'a>(values: impl ExactSizeIterator<Item = &'a u64>, bit: u32) -> Vec<u64> {
    let mut words = vec![0; values.len().div_ceil(64)];
    for (i, value) in values.enumerate() {
        words[i / 64] |= (value >> bit & 1) << (i % 64);
    }
    words
}

/// The least polynomial that every bit of `values` obeys, or `None` if its degree exceeds `most`.
///
/// There must be at least `2 * most` values.
pub(crate) fn minimal_polynomial(values: &[u64], most: usize) -> Option<Polynomial> {
    let mut least = Polynomial::one();
    for bit in 0..64 {
        // What the polynomial so far leaves of this bit, which is usually nothing.
        let (len, known) = (values.len(), least.degree()?);
        let reversed = Polynomial::from_words(column(values.iter().rev(), bit));
        let left = (&(&reversed * &least) >> known).reversed(len - known - 1);
        if left.degree().is_some() {
            let mut words = left.words().to_vec();
            words.resize(len.div_ceil(64), 0);
            least = &least * &shortest_register(&words, len - known).characteristic();
        }
        if least.degree()? > most {
            return None;
        }
    }
    Some(least)
}

/// The P for which P/f is the series, in 1/x, of bit `bit` of a sequence that obeys f.
///
/// Stepping the sequence multiplies P by x, modulo f.
pub(crate) fn numerator(f: &Polynomial, values: &[u64], bit: u32) -> Polynomial {
    let degree = f.degree().unwrap_or(0);
    &(f * &Polynomial::from_words(column(values[..degree].iter().rev(), bit))) >> degree
}
