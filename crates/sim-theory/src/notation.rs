//! Long integers, written so that a reader can take them in.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};
use std::fmt;

/// Numbers up to this size are written in full.
const PLAIN_BITS: u64 = 256;

/// Displays an integer in full where it is short; else as `2^607 - 1` or `2^31 × (2^55 - 1)`
/// where it has such a form; else by its first and last digits.
///
/// It is for the other crates of this workspace, and is no part of the stable interface.
///
/// ```
/// use sim_theory::{Short, num_bigint::BigUint};
///
/// let period = (BigUint::from(1u8) << 19937u32) - 1u8;
/// assert_eq!(Short(&period).to_string(), "2^19937 - 1");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Short<'a>(pub &'a BigUint);

impl Short<'_> {
    /// The number in powers of two, if it is near one or is a power of two times 2^k - 1.
    pub fn in_powers_of_two(self) -> Option<String> {
        let n = self.0;
        if n.bits() <= 16 {
            return None;
        }
        let near = |offset: &BigUint| offset.bits() <= (n.bits() / 2).min(32);
        let (floor, ceiling) = (BigUint::one() << (n.bits() - 1), BigUint::one() << n.bits());
        let (excess, shortfall, twos) = (n - floor, ceiling - n, n.trailing_zeros()?);
        if n.count_ones() == 1 {
            Some(format!("2^{twos}"))
        } else if near(&shortfall) && shortfall.bits() <= 16 {
            Some(format!("2^{} - {shortfall}", n.bits()))
        } else if near(&excess) && excess.bits() <= 16 {
            Some(format!("2^{} + {excess}", n.bits() - 1))
        } else if n.count_ones() + twos == n.bits() && n.count_ones() > 8 {
            Some(format!("2^{twos} × (2^{} - 1)", n.count_ones()))
        } else {
            None
        }
    }

    /// The base-2 logarithm.
    pub fn log2(self) -> f64 {
        let dropped = self.0.bits().saturating_sub(64);
        (self.0 >> dropped).to_f64().unwrap_or(f64::NAN).log2() + dropped as f64
    }

    /// The text, in brackets where it would otherwise be misread as one term of a product.
    pub(crate) fn bracketed(self) -> String {
        let text = self.to_string();
        if text.starts_with("2^") && text.contains(' ') { format!("({text})") } else { text }
    }
}

impl fmt::Display for Short<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.in_powers_of_two() {
            Some(text) if self.0.bits() > 40 => f.write_str(&text),
            _ if self.0.bits() <= PLAIN_BITS => self.0.fmt(f),
            _ => {
                let digits = self.0.to_string();
                let (first, last) = (&digits[..12], &digits[digits.len() - 6..]);
                write!(f, "{first}...{last} ({} digits)", digits.len())
            }
        }
    }
}
