//! The ring GF(2)\[x\].

use super::product::{Multiplier, add};
use alloc::{vec, vec::Vec};
use core::fmt;
use core::ops::{Add, AddAssign, Mul, Shl, Shr};

/// A polynomial over GF(2). Add, multiply and shift references: `&a * &b`, `&a << 3`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial {
    /// The last word is never 0.
    words: Vec<u64>,
}

impl Polynomial {
    /// The polynomial 0.
    pub const fn zero() -> Self {
        Self { words: Vec::new() }
    }

    /// The polynomial 1.
    pub fn one() -> Self {
        Self { words: vec![1] }
    }

    /// The polynomial whose coefficient of x^i is bit `i % 64` of word `i / 64`.
    pub fn from_words(words: impl Into<Vec<u64>>) -> Self {
        let mut polynomial = Self { words: words.into() };
        polynomial.trim();
        polynomial
    }

    /// The sum of x^e over these exponents.
    pub fn from_exponents(exponents: impl IntoIterator<Item = usize>) -> Self {
        let mut words = Vec::new();
        for exponent in exponents {
            words.resize(words.len().max(exponent / 64 + 1), 0);
            words[exponent / 64] ^= 1 << (exponent % 64);
        }
        Self::from_words(words)
    }

    /// The coefficients, as [`from_words`](Self::from_words) takes them, with no leading zero word.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// The exponents of the terms, lowest first.
    pub fn exponents(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..64 * self.words.len()).filter(|&exponent| self.coefficient(exponent))
    }

    /// Whether x^exponent is a term.
    pub fn coefficient(&self, exponent: usize) -> bool {
        self.words.get(exponent / 64).is_some_and(|word| word >> (exponent % 64) & 1 == 1)
    }

    /// The degree, or `None` for 0.
    pub fn degree(&self) -> Option<usize> {
        self.words.last().map(|top| 64 * (self.words.len() - 1) + top.ilog2() as usize)
    }

    /// The number of terms.
    pub fn weight(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The square, in linear time: over GF(2) it only doubles each exponent.
    #[must_use]
    pub fn square(&self) -> Self {
        let mut words = vec![0; 2 * self.words.len()];
        for (pair, &word) in words.as_chunks_mut().0.iter_mut().zip(&self.words) {
            *pair = [spread(word as u32), spread((word >> 32) as u32)];
        }
        Self::from_words(words)
    }

    /// The coefficients up to x^degree in reverse order: x^degree p(1/x).
    #[must_use]
    pub fn reversed(&self, degree: usize) -> Self {
        let word = |i| self.words.get(i).map_or(0, |word: &u64| word.reverse_bits());
        let words: Vec<u64> = (0..=degree / 64).rev().map(word).collect();
        &Self::from_words(words) >> (63 - degree % 64)
    }

    /// The quotient and the remainder, or `None` if `divisor` is 0.
    ///
    /// [`Modulus`](super::Modulus) is faster for many remainders by one divisor.
    pub fn div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        let degree = divisor.degree()?;
        let mut remainder = self.clone();
        let mut quotient = vec![0; self.words.len().saturating_sub(degree / 64)];
        while let Some(shift) = remainder.degree().and_then(|top| top.checked_sub(degree)) {
            quotient[shift / 64] |= 1 << (shift % 64);
            remainder.add_shifted(divisor, shift);
        }
        Some((Self::from_words(quotient), remainder))
    }

    /// The greatest common divisor.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while let Some(degree) = b.degree() {
            match a.degree().and_then(|top| top.checked_sub(degree)) {
                Some(shift) => a.add_shifted(&b, shift),
                None => core::mem::swap(&mut a, &mut b),
            }
        }
        a
    }

    /// The terms below x^len.
    pub(super) fn truncated(mut self, len: usize) -> Self {
        self.words.truncate(len / 64 + 1);
        if let Some(top) = self.words.get_mut(len / 64) {
            *top &= (1 << (len % 64)) - 1;
        }
        self.trim();
        self
    }

    /// Adds `term` times x^shift.
    pub(super) fn add_shifted(&mut self, term: &Self, shift: usize) {
        let (skip, bits) = (shift / 64, shift as u32 % 64);
        self.words.resize(self.words.len().max(skip + term.words.len() + 1), 0);
        for (slot, word) in self.words[skip..].iter_mut().zip(&term.words) {
            *slot ^= word << bits;
        }
        for (slot, word) in self.words[skip + 1..].iter_mut().zip(&term.words) {
            *slot ^= word >> 1 >> (63 - bits);
        }
        self.trim();
    }

    fn trim(&mut self) {
        while self.words.pop_if(|top| *top == 0).is_some() {}
    }
}

/// Moves bit i to bit 2i.
#[inline(always)]
fn spread(half: u32) -> u64 {
    let mut word = u64::from(half);
    word = (word | word << 16) & 0x0000_ffff_0000_ffff;
    word = (word | word << 8) & 0x00ff_00ff_00ff_00ff;
    word = (word | word << 4) & 0x0f0f_0f0f_0f0f_0f0f;
    word = (word | word << 2) & 0x3333_3333_3333_3333;
    (word | word << 1) & 0x5555_5555_5555_5555
}

impl AddAssign<&Polynomial> for Polynomial {
    fn add_assign(&mut self, term: &Self) {
        self.words.resize(self.words.len().max(term.words.len()), 0);
        add(&mut self.words, &term.words);
        self.trim();
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, term: Self) -> Polynomial {
        let mut sum = self.clone();
        sum += term;
        sum
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    #[allow(clippy::suspicious_arithmetic_impl, reason = "lengths add in a product")]
    fn mul(self, factor: Self) -> Polynomial {
        let mut words = vec![0; self.words.len() + factor.words.len()];
        Multiplier::best().add_product(&mut words, &self.words, &factor.words);
        Polynomial::from_words(words)
    }
}

/// Multiplies by a power of x.
impl Shl<usize> for &Polynomial {
    type Output = Polynomial;

    fn shl(self, shift: usize) -> Polynomial {
        let mut shifted = Polynomial::zero();
        shifted.add_shifted(self, shift);
        shifted
    }
}

/// Divides by a power of x, and drops the remainder.
impl Shr<usize> for &Polynomial {
    type Output = Polynomial;

    fn shr(self, shift: usize) -> Polynomial {
        let (kept, bits) = (self.words.get(shift / 64..).unwrap_or_default(), shift % 64);
        let mut words: Vec<u64> = kept.iter().map(|word| word >> bits).collect();
        for (slot, next) in words.iter_mut().zip(kept.get(1..).unwrap_or_default()) {
            *slot |= next << 1 << (63 - bits);
        }
        Polynomial::from_words(words)
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.words.is_empty() {
            return f.write_str("0");
        }
        for (i, exponent) in self.exponents().rev().enumerate() {
            f.write_str(if i == 0 { "" } else { " + " })?;
            match exponent {
                0 => f.write_str("1")?,
                1 => f.write_str("x")?,
                _ => write!(f, "x^{exponent}")?,
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gf2::random_words;

    fn random(seed: u64, terms: usize) -> Polynomial {
        Polynomial::from_words(random_words(seed, terms / 64 + 1)).truncated(terms)
    }

    #[test]
    fn division_undoes_multiplication() {
        for (seed, terms) in (0..).zip([9, 63, 64, 65, 128, 500, 3000]) {
            let (a, b) = (random(seed, 700), random(seed + 10, terms));
            let rest = random(seed + 20, b.degree().unwrap());
            assert_eq!((&(&a * &b) + &rest).div_rem(&b), Some((a.clone(), rest)));
            assert_eq!(b.square(), &b * &b);
            assert_eq!(&a << terms, &a * &Polynomial::from_exponents([terms]));
            assert_eq!(&(&a << terms) >> terms, a);
            let mirrored = Polynomial::from_exponents(b.exponents().map(|e| terms - e));
            assert_eq!(b.reversed(terms), mirrored);
        }
        assert_eq!(Polynomial::one().div_rem(&Polynomial::zero()), None);
    }

    #[test]
    fn the_gcd_of_binomials_follows_that_of_their_degrees() {
        let binomial = |n| Polynomial::from_exponents([0, n]);
        assert_eq!(binomial(1071).gcd(&binomial(462)), binomial(21));
        assert_eq!(Polynomial::zero().gcd(&binomial(5)), binomial(5));
    }
}
