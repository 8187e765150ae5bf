//! A linear recursion modulo m, and the polynomials modulo its characteristic polynomial.

use super::Quotient;
use crate::Short;
use num_bigint::BigUint;
use num_traits::{One, Zero};
use sim_rng::LagOperation;
use std::fmt;

/// One term of a recursion: `coefficient` times the value `lag` steps back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tap {
    pub lag: usize,
    pub coefficient: BigUint,
}

/// x(n) = the sum of its taps, modulo m. It displays as its characteristic polynomial.
///
/// A polynomial is its coefficients, from the constant up; there are `order` at most.
#[derive(Clone, Debug)]
pub(crate) struct Recursion {
    pub modulus: BigUint,
    pub order: usize,
    /// By increasing lag. None is zero.
    pub taps: Vec<Tap>,
}

impl Recursion {
    /// The order is the longest lag, whatever its coefficient.
    pub fn new(modulus: &BigUint, taps: impl IntoIterator<Item = (usize, BigUint)>) -> Self {
        let reduced = taps.into_iter().map(|(lag, a)| Tap { lag, coefficient: a % modulus });
        let mut taps: Vec<_> = reduced.collect();
        taps.sort_by_key(|tap| tap.lag);
        let order = taps.last().map_or(1, |tap| tap.lag);
        taps.retain(|tap| !tap.coefficient.is_zero());
        Self { modulus: modulus.clone(), order, taps }
    }

    /// x(n) = x(n - long) op x(n - short) modulo 2^bits, if `op` is a sum or a difference.
    pub fn lagged(long: usize, short: usize, op: LagOperation, bits: u32) -> Option<Self> {
        let modulus = BigUint::one() << bits;
        let (plus, minus) = (BigUint::one(), &modulus - 1u8);
        let (of_long, of_short) = match op {
            LagOperation::Add => (plus.clone(), plus),
            LagOperation::Subtract => (plus, minus),
            LagOperation::SubtractLong => (minus, plus),
            _ => return None,
        };
        Some(Self::new(&modulus, [(long, of_long), (short, of_short)]))
    }

    /// The same recursion modulo a divisor of m.
    pub fn modulo(&self, divisor: &BigUint) -> Self {
        let taps = self.taps.iter().map(|tap| (tap.lag, tap.coefficient.clone()));
        Self { order: self.order, ..Self::new(divisor, taps) }
    }

    /// Without the factors x of its polynomial; `None` if nothing else is left.
    pub fn invertible_part(&self) -> Option<Self> {
        Some(Self { order: self.taps.last()?.lag, ..self.clone() })
    }

    /// Appends the next `count` values to `values`, which hold at least a state.
    pub fn extend(&self, values: &mut Vec<BigUint>, count: usize) {
        for _ in 0..count {
            let terms =
                self.taps.iter().map(|tap| &values[values.len() - tap.lag] * &tap.coefficient);
            values.push(terms.sum::<BigUint>() % &self.modulus);
        }
    }

    /// The value n steps after `values[0]`, given x^n.
    pub fn apply(&self, power: &[BigUint], values: &[BigUint]) -> BigUint {
        power.iter().zip(values).map(|(a, b)| a * b).sum::<BigUint>() % &self.modulus
    }

    pub fn times_x(&self, mut polynomial: Vec<BigUint>) -> Vec<BigUint> {
        polynomial.insert(0, BigUint::ZERO);
        self.reduce(polynomial)
    }

    /// Kronecker's substitution: the product of two polynomials is one product of integers.
    pub fn multiply(&self, a: &[BigUint], b: &[BigUint]) -> Vec<BigUint> {
        let slot =
            (2 * self.modulus.bits() + u64::from(self.order.ilog2()) + 1).div_ceil(32) as usize;
        let pack = |polynomial: &[BigUint]| {
            let mut words = Vec::with_capacity(polynomial.len() * slot);
            for (i, coefficient) in polynomial.iter().enumerate() {
                words.resize(i * slot, 0);
                words.extend(coefficient.iter_u32_digits());
            }
            BigUint::new(words)
        };
        let product = (pack(a) * pack(b)).to_u32_digits();
        self.reduce(product.chunks(slot).map(BigUint::from_slice).collect())
    }

    fn reduce(&self, mut polynomial: Vec<BigUint>) -> Vec<BigUint> {
        while polynomial.len() > self.order {
            let top = polynomial.pop().unwrap_or_default() % &self.modulus;
            let degree = polynomial.len();
            for tap in &self.taps {
                polynomial[degree - tap.lag] += &top * &tap.coefficient;
            }
        }
        polynomial.iter_mut().for_each(|coefficient| *coefficient %= &self.modulus);
        trimmed(polynomial)
    }

    fn seconds_per_product(&self) -> f64 {
        4e-8 + 1e-9 * (self.modulus.bits().div_ceil(64) as f64).powi(2)
    }
}

fn trimmed(mut polynomial: Vec<BigUint>) -> Vec<BigUint> {
    polynomial.truncate(polynomial.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1));
    polynomial
}

/// Only `degree_fixed_by` needs the modulus to be prime.
impl Quotient for Recursion {
    type Element = Vec<BigUint>;

    fn prime(&self) -> BigUint {
        self.modulus.clone()
    }

    fn degree(&self) -> usize {
        self.order
    }

    fn x(&self) -> Vec<BigUint> {
        self.times_x(vec![BigUint::one()])
    }

    fn is_one(&self, element: &Vec<BigUint>) -> bool {
        *element == [BigUint::one()]
    }

    fn power(&self, element: &Vec<BigUint>, exponent: &BigUint) -> Vec<BigUint> {
        let Some(top) = exponent.bits().checked_sub(1) else { return vec![BigUint::one()] };
        (0..top).rev().fold(element.clone(), |power, bit| {
            let square = self.multiply(&power, &power);
            if exponent.bit(bit) { self.multiply(&square, element) } else { square }
        })
    }

    fn degree_fixed_by(&self, element: &Vec<BigUint>) -> usize {
        let p = &self.modulus;
        let mut a = vec![BigUint::ZERO; self.order + 1];
        a[self.order] = BigUint::one();
        self.taps.iter().for_each(|tap| a[self.order - tap.lag] = p - &tap.coefficient);
        let mut b = element.clone();
        b.resize(b.len().max(2), BigUint::ZERO);
        b[1] = (&b[1] + p - 1u8) % p;
        b = trimmed(b);
        while let Some(inverse) = b.last().and_then(|lead| lead.modinv(p)) {
            while a.len() >= b.len() {
                let factor = p - a.pop().unwrap_or_default() * &inverse % p;
                for (a, b) in a.iter_mut().rev().zip(b.iter().rev().skip(1)) {
                    *a = (&*a + &factor * b) % p;
                }
            }
            (a, b) = (b, trimmed(a));
        }
        a.len() - 1
    }

    fn seconds_per_square(&self) -> f64 {
        let words = (self.order as u64 * (self.modulus.bits() + 16).div_ceil(32)) as f64;
        let products = self.order * (self.taps.len() + 3) + 8;
        products as f64 * self.seconds_per_product() + 6e-9 * words.powf(1.6)
    }

    fn seconds_per_gcd(&self) -> f64 {
        let order = self.order as f64;
        order * (2.0 * order + self.modulus.bits() as f64) * self.seconds_per_product()
    }
}

impl fmt::Display for Recursion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = |exponent| match exponent {
            0 => String::new(),
            1 => "x".into(),
            _ => format!("x^{exponent}"),
        };
        f.write_str(&power(self.order))?;
        if self.taps.len() > 8 {
            return write!(f, " - ... ({} terms)", self.taps.len() + 1);
        }
        for Tap { lag, coefficient } in &self.taps {
            let negated = &self.modulus - coefficient;
            let (sign, size) =
                if negated <= *coefficient { ('+', &negated) } else { ('-', coefficient) };
            match (size.is_one(), power(self.order - lag)) {
                (true, power) if !power.is_empty() => write!(f, " {sign} {power}")?,
                (_, power) => write!(f, " {sign} {}{power}", Short(size).bracketed())?,
            }
        }
        Ok(())
    }
}
