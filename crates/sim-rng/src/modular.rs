//! Arithmetic modulo any number from 2 to 2^128.

use crate::{ParameterError, Resolution};
use core::fmt;

const LOW: u128 = u64::MAX as u128;

/// A modulus, kept as its largest residue so that 2^128 fits. Operands are residues.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Modulus {
    pub max: u128,
}

impl Modulus {
    pub fn new(m: u128) -> Result<Self, ParameterError> {
        if m < 2 {
            return Err(ParameterError::new(
                "the modulus m",
                alloc::format!("is {m}, but must be at least 2"),
            ));
        }
        Ok(Self { max: m - 1 })
    }

    pub const fn of_bits(bits: u32) -> Self {
        Self { max: u128::MAX >> (128 - bits) }
    }

    #[inline]
    pub const fn is_power_of_two(self) -> bool {
        self.max & self.max.wrapping_add(1) == 0
    }

    /// The bits that a residue needs.
    #[inline]
    pub const fn bits(self) -> u32 {
        128 - self.max.leading_zeros()
    }

    pub fn to_f64(self) -> f64 {
        self.max.saturating_add(1) as f64
    }

    #[inline]
    pub fn reduce(self, x: u128) -> u128 {
        if x <= self.max { x } else { x % (self.max + 1) }
    }

    #[inline]
    pub fn add(self, x: u128, y: u128) -> u128 {
        if x > self.max - y { x - (self.max - y) - 1 } else { x + y }
    }

    #[inline]
    pub fn neg(self, x: u128) -> u128 {
        if x == 0 { 0 } else { self.max - x + 1 }
    }

    #[inline]
    pub fn mul(self, x: u128, y: u128) -> u128 {
        if self.is_power_of_two() {
            x.wrapping_mul(y) & self.max
        } else if self.max >> 32 == 0 {
            (x as u64 * y as u64 % (self.max as u64 + 1)).into()
        } else if self.max >> 64 == 0 {
            x * y % (self.max + 1)
        } else {
            self.mul_wide(x, y)
        }
    }

    fn mul_wide(self, x: u128, y: u128) -> u128 {
        let (x1, x0, y1, y0) = (x >> 64, x & LOW, y >> 64, y & LOW);
        let low = x0 * y0;
        let cross = x1 * y0 + (low >> 64);
        let middle = x0 * y1 + (cross & LOW);
        let high = x1 * y1 + (cross >> 64) + (middle >> 64);
        let (_, rest) = self.divide_step(high, middle as u64);
        self.divide_step(rest, low as u64).1
    }

    /// `floor(x * 2^64 / m)`, for a modulus above 2^64.
    #[inline]
    pub fn scale_to_word(self, x: u128) -> u64 {
        if self.is_power_of_two() {
            (x >> (self.bits() - 64)) as u64
        } else {
            self.divide_step(x, 0).0
        }
    }

    /// Quotient and remainder of `rest * 2^64 + digit`, for a modulus between 2^64 and 2^128:
    /// one step of long division (Knuth's Algorithm D).
    fn divide_step(self, rest: u128, digit: u64) -> (u64, u128) {
        let shift = (self.max + 1).leading_zeros();
        let divisor = (self.max + 1) << shift;
        let digit = u128::from(digit) << shift;
        let (upper, lower) = (rest << shift | digit >> 64, digit & LOW);
        let (d1, d0) = (divisor >> 64, divisor & LOW);
        let mut quotient = (upper / d1).min(LOW);
        let mut left = upper - quotient * d1;
        while left <= LOW && quotient * d0 > (left << 64 | lower) {
            quotient -= 1;
            left += d1;
        }
        let remainder = (upper << 64 | lower).wrapping_sub(quotient.wrapping_mul(divisor));
        (quotient as u64, remainder >> shift)
    }

    /// The residues as the values of a generator, for a modulus up to 2^64.
    #[inline]
    pub fn resolution(self) -> Resolution {
        Resolution::range(0, self.max as u64).unwrap_or(Resolution::U64)
    }

    /// The modulus `m`, from 2 to 2^64.
    pub fn of_word(m: u128) -> Result<Self, ParameterError> {
        Self::new(crate::error::within("the modulus", m, 2..=1 << 64)?)
    }

    /// Miller and Rabin's test, with bases that decide it for a modulus up to 2^64.
    pub fn is_prime(self) -> bool {
        let twos = self.max.trailing_zeros();
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37]
            .into_iter()
            .filter(|&base| base <= self.max)
            .all(|base| {
                let power = (twos..self.bits()).rev().fold(1, |x, bit| {
                    self.mul(self.mul(x, x), if self.max >> bit & 1 == 1 { base } else { 1 })
                });
                let squares = core::iter::successors(Some(power), |&x| Some(self.mul(x, x)));
                twos > 0 && (power == 1 || squares.take(twos as usize).any(|x| x == self.max))
            })
    }

    /// The inverse of `x`, if it is prime to the modulus.
    pub fn inverse(self, x: u128) -> Option<u128> {
        if x <= 1 {
            return (x == 1).then_some(1);
        }
        // Euclid's algorithm. The first step is taken by hand, since m may not fit in a u128.
        let rest = self.max - x + 1;
        let (mut r0, mut r1) = (x, rest % x);
        let (mut t0, mut t1, mut negative) = (1u128, rest / x + 1, true);
        while r1 > 1 {
            (r0, r1, t0, t1) = (r1, r0 % r1, t1, t0.wrapping_add((r0 / r1).wrapping_mul(t1)));
            negative = !negative;
        }
        (r1 == 1).then(|| if negative { self.neg(t1) } else { t1 })
    }
}

impl fmt::Display for Modulus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.max.checked_add(1) {
            Some(m) => m.fmt(f),
            None => f.write_str("2^128"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Generator, SplitMix64};

    #[test]
    fn primes_are_told_from_strong_pseudoprimes() {
        let is_prime = |m| Modulus::new(m).unwrap().is_prime();
        assert_eq!((2..10_000).filter(|&m| is_prime(m)).count(), 1229);
        assert!(is_prime((1 << 64) - 59) && !is_prime(1 << 64));
        assert!(!is_prime(3_825_123_056_546_413_051));
    }

    #[test]
    fn products_and_inverses_agree_with_repeated_doubling() {
        let mut rng = SplitMix64::new(1);
        let mut wide = || u128::from(rng.next_value()) << 64 | u128::from(rng.next_value());
        for round in 0..5000 {
            let max = [wide(), u128::MAX, u128::MAX - 1][round % 3] >> (round % 127);
            let m = Modulus { max: max.max(1) };
            let x = m.reduce(wide());
            let y = if round % 5 == 0 { m.max } else { m.reduce(wide()) };
            let slow =
                (0..128).rev().fold(0, |sum, bit| m.add(m.add(sum, sum), x * (y >> bit & 1)));
            assert_eq!(m.mul(x, y), slow, "{x} * {y} mod {m}");
            if let Some(inverse) = m.inverse(x) {
                assert_eq!(m.mul(x, inverse), 1, "1 / {x} mod {m}");
            }
        }
        let m = Modulus { max: 89 };
        assert_eq!((0..90).filter_map(|x| m.inverse(x)).count(), 24);
    }
}
