//! Generators with a carry, as the multiplicative LCGs that they are in disguise.
//!
//! The values, oldest first, are the digits in base b of the b-adic number -y/m. One step
//! drops a digit, and divides y by b modulo m (Tezuka, L'Ecuyer and Couture, 1993).

use crate::Error;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Pow, Signed};
use sim_rng::catalog::Recurrence;

const MOST_BITS: u64 = 1 << 17;

pub(crate) struct Disguise {
    pub base: BigUint,
    pub modulus: BigUint,
    /// The modulus in terms of b, such as `b^24 - b^10 + 1`.
    pub formula: String,
    /// A k for which b^k - 1 divides m - 1.
    pub cyclotomic: Option<usize>,
    numerator: BigInt,
}

impl Disguise {
    /// `None` if `recurrence` has no carry.
    pub fn of(recurrence: &Recurrence) -> Result<Option<Self>, Error> {
        let (base, state) = match recurrence {
            Recurrence::SubtractWithBorrow { m: base, state, .. }
            | Recurrence::AddWithCarry { m: base, state, .. }
            | Recurrence::MultiplyWithCarry { base, state, .. } => (base, state),
            _ => return Ok(None),
        };
        let r = state.len();
        let bits = (base - 1u8).bits() * r as u64;
        if bits > MOST_BITS {
            return Err(Error::TooLarge {
                what: "the modulus of the equivalent LCG",
                bits,
                most: MOST_BITS,
            });
        }
        let b = BigInt::from(base.clone());
        let power = |exponent: usize| -> BigInt { Pow::pow(&b, exponent) };
        let number = |digits: &[BigUint]| {
            BigInt::from(digits.iter().rfold(BigUint::ZERO, |high, digit| high * base + digit))
        };
        let with_carry = |carry: BigInt| number(state) + carry * power(r);
        let shifted = |s: usize| number(&state[..r - s]) * power(s);
        let (modulus, formula, cyclotomic, numerator): (BigInt, _, _, _) = match *recurrence {
            Recurrence::SubtractWithBorrow { short: s, borrow, .. } => {
                let numerator = shifted(s) - with_carry(-BigInt::from(borrow));
                (power(r) - power(s) + 1, format!("b^{r} - b^{s} + 1"), Some(r - s), numerator)
            }
            Recurrence::AddWithCarry { short: s, carry, .. } => (
                power(r) + power(s) - 1,
                format!("b^{r} + b^{s} - 1"),
                None,
                with_carry(carry.into()) - shifted(s),
            ),
            Recurrence::MultiplyWithCarry { ref a, ref carry, .. } => {
                let formula = if r == 1 { "a b - 1".into() } else { format!("a b^{r} - 1") };
                (
                    BigInt::from(a.clone()) * power(r) - 1,
                    formula,
                    None,
                    with_carry(carry.clone().into()),
                )
            }
            _ => return Ok(None),
        };
        let modulus = modulus.into_parts().1;
        Ok(Some(Self { base: base.clone(), modulus, formula, cyclotomic, numerator }))
    }

    /// The LCG's multiplier, 1/b.
    pub fn multiplier(&self) -> BigUint {
        self.base.modinv(&self.modulus).unwrap_or_default()
    }

    /// The steps until the digits are periodic, which they are once 0 ≤ y ≤ m; and y then.
    pub fn settled(&self) -> (u64, BigUint) {
        let (b, m) = (BigInt::from(self.base.clone()), BigInt::from(self.modulus.clone()));
        // The modulus is ±1 modulo b, and so its own inverse.
        let minus_inverse = (-&m).mod_floor(&b);
        let (mut y, mut tail) = (self.numerator.clone(), 0);
        while y.is_negative() || y > m {
            let digit = y.mod_floor(&b) * &minus_inverse % &b;
            (y, tail) = ((y + digit * &m) / &b, tail + 1);
        }
        (tail, y.into_parts().1)
    }
}
