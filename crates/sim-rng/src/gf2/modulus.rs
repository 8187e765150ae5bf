//! Arithmetic modulo one polynomial.

use super::Polynomial;

/// A polynomial f of degree n ≥ 1, prepared for Barrett's reduction: two products a remainder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Modulus {
    polynomial: Polynomial,
    degree: usize,
    /// The quotient of x^(2n) by f.
    reciprocal: Polynomial,
}

impl Modulus {
    /// Prepares `polynomial`, or gives `None` if it is a constant.
    pub fn new(polynomial: Polynomial) -> Option<Self> {
        let degree = polynomial.degree().filter(|&degree| degree > 0)?;
        // Newton's step for a power series 1/r is g -> r g^2, and doubles the terms that are right.
        let reversed = polynomial.reversed(degree);
        let (mut inverse, mut known) = (Polynomial::one(), 1);
        while known <= degree {
            known = (2 * known).min(degree + 1);
            inverse = (&reversed.clone().truncated(known) * &inverse.square()).truncated(known);
        }
        Some(Self { polynomial, degree, reciprocal: inverse.reversed(degree) })
    }

    /// The polynomial f.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// The degree of f.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The remainder of `value`.
    pub fn reduce(&self, mut value: Polynomial) -> Polynomial {
        let n = self.degree;
        while let Some(top) = value.degree().filter(|&top| top >= n) {
            let skip = top.saturating_sub(2 * n);
            let quotient = &(&(&value >> (skip + n)) * &self.reciprocal) >> n;
            value.add_shifted(&(&quotient * &self.polynomial), skip);
        }
        value
    }

    /// The remainder of a product.
    pub fn multiply(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        self.reduce(a * b)
    }

    /// The remainder of a square.
    pub fn square(&self, value: &Polynomial) -> Polynomial {
        self.reduce(value.square())
    }

    /// The remainder of x^e, where `exponent` holds the 64-bit limbs of e, lowest first.
    pub fn power_of_x(&self, exponent: &[u64]) -> Polynomial {
        self.power(exponent, |value| self.reduce(&value << 1))
    }

    /// The remainder of x^-e, or `None` if x divides f and so has no inverse.
    pub fn inverse_power_of_x(&self, exponent: &[u64]) -> Option<Polynomial> {
        let divide_by_x = |mut value: Polynomial| {
            if value.coefficient(0) {
                value += &self.polynomial;
            }
            &value >> 1
        };
        self.polynomial.coefficient(0).then(|| self.power(exponent, divide_by_x))
    }

    fn power(&self, exponent: &[u64], step: impl Fn(Polynomial) -> Polynomial) -> Polynomial {
        let bits = exponent.iter().rev().flat_map(|limb| (0..64).rev().map(move |i| limb >> i & 1));
        bits.skip_while(|&bit| bit == 0).fold(Polynomial::one(), |power, bit| {
            let square = self.square(&power);
            if bit == 1 { step(square) } else { square }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gf2::random_words;

    #[test]
    fn remainders_agree_with_long_division() {
        for degree in [1, 2, 63, 64, 65, 127, 128, 1000, 9000] {
            let mut f = Polynomial::from_words(random_words(1, 150)).truncated(degree);
            f += &Polynomial::from_exponents([degree]);
            let modulus = Modulus::new(f.clone()).unwrap();
            for len in [0, 1, 2, 3, 40, 300] {
                let value = Polynomial::from_words(random_words(2, len));
                assert_eq!(modulus.reduce(value.clone()), value.div_rem(&f).unwrap().1);
            }
        }
        assert_eq!(Modulus::new(Polynomial::one()), None);
    }

    #[test]
    fn x_has_full_order_modulo_a_primitive_trinomial() {
        let modulus = Modulus::new(Polynomial::from_exponents([127, 1, 0])).unwrap();
        assert_eq!(modulus.power_of_x(&[u64::MAX, u64::MAX >> 1]), Polynomial::one());
        assert_eq!(modulus.power_of_x(&[127]), Polynomial::from_exponents([1, 0]));
        assert_eq!(modulus.power_of_x(&[]), Polynomial::one());
        let back = modulus.inverse_power_of_x(&[5]).unwrap();
        assert_eq!(back, modulus.power_of_x(&[u64::MAX - 5, u64::MAX >> 1]));
        let even = Modulus::new(Polynomial::from_exponents([3, 1])).unwrap();
        assert_eq!(even.inverse_power_of_x(&[1]), None);
    }
}
