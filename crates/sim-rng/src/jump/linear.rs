//! Jumps of recurrences that are linear over GF(2).
//!
//! If `x^v` is the sum of `x^e` modulo the characteristic polynomial, then the word `v` steps on
//! is the sum of the words `e` steps on.

use super::Distance;
use crate::gf2::{Modulus, Polynomial};
use crate::simd::Simd;
use core::ops::BitXor;

/// The characteristic polynomial of a sum over rising `lags`, of which there is at least one.
pub(crate) fn with_lags(lags: &[usize]) -> Modulus {
    let degree = lags[lags.len() - 1];
    let polynomial =
        Polynomial::from_exponents(lags.iter().map(|lag| degree - lag).chain([degree]));
    Modulus::new(polynomial).expect("a lag is at least 1")
}

/// `x^distance`, modulo a polynomial whose constant term is 1.
pub(crate) fn power_of_x(modulus: &Modulus, distance: &Distance) -> Polynomial {
    if distance.is_backward() {
        modulus.inverse_power_of_x(distance.limbs()).expect("the constant term is 1")
    } else {
        modulus.power_of_x(distance.limbs())
    }
}

/// Sets `out[j]` to the sum of `sequence[j + e]` over the terms `x^e` of `power`.
pub(crate) fn combine<W>(power: &Polynomial, sequence: &[W], out: &mut [W])
where
    W: Copy + Default + BitXor<Output = W>,
{
    out.fill(W::default());
    Simd::best().run(
        #[inline(always)]
        || {
            for exponent in power.exponents() {
                for (sum, &word) in out.iter_mut().zip(&sequence[exponent..]) {
                    *sum = *sum ^ word;
                }
            }
        },
    );
}
