//! Reading a [`Recurrence`], whose fields anyone may have filled in.

use crate::Error;
use crate::error::check_modulus;
use crate::polynomial::Recursion;
use num_bigint::BigUint;
use sim_rng::catalog::Recurrence;

pub(crate) fn mrg_recursion(a: &[BigUint], m: &BigUint) -> Recursion {
    Recursion::new(m, (1..).zip(a.iter().cloned()))
}

/// Refuses a recurrence whose fields do not fit together. The catalogue gives none such.
pub(crate) fn check(recurrence: &Recurrence) -> Result<(), Error> {
    let below =
        |m: &BigUint, numbers: &[BigUint]| check_modulus(m).map(|()| numbers.iter().all(|n| n < m));
    let lags_fit =
        |short: usize, long: usize, words: usize| 0 < short && short < long && long == words;
    let fits = match recurrence {
        Recurrence::Lcg { a, c, m, state } | Recurrence::Inversive { a, c, m, state } => {
            check_modulus(m)?;
            a < m && c < m && state < m
        }
        Recurrence::Mrg { a, m, state } => {
            below(m, state)? && !a.is_empty() && a.len() == state.len()
        }
        Recurrence::SubtractWithBorrow { long, short, m, state, .. }
        | Recurrence::AddWithCarry { long, short, m, state, .. } => {
            below(m, state)? && lags_fit(*short, *long, state.len())
        }
        Recurrence::MultiplyWithCarry { a, base, state, .. } => {
            below(base, state)? && !state.is_empty() && a.bits() > 0
        }
        Recurrence::LaggedFibonacci { long, short, bits, state, .. }
        | Recurrence::Gfsr { long, short, bits, state } => {
            lags_fit(*short, *long, state.len())
                && (1..=64).contains(bits)
                && state.iter().all(|word| word >> (bits - 1) <= 1)
        }
        Recurrence::BitRecurrence { lags, t, state, .. } => {
            *t > 0
                && lags.first() > Some(&0)
                && lags.is_sorted_by(|a, b| a < b)
                && lags.last() == Some(&state.len())
        }
        Recurrence::Gf2Linear { state_bits, values, .. } => {
            *state_bits > 0 && values.len() / 2 >= *state_bits
        }
        Recurrence::MidSquare { digits, state } => {
            (1..=19).contains(digits) && *state < 10u64.pow(*digits)
        }
        Recurrence::Acorn { bits, state } => (1..=128).contains(bits) && !state.is_empty(),
        Recurrence::Combined { parts, .. } => {
            parts.iter().try_for_each(check).map(|()| !parts.is_empty())?
        }
        Recurrence::Scrambled { core } => check(core).map(|()| true)?,
        Recurrence::Decimated { core, block, kept } => {
            check(core).map(|()| (1..=*block).contains(kept))?
        }
        Recurrence::Interleaved { core, lanes } => check(core).map(|()| *lanes > 0)?,
        _ => true,
    };
    match fits {
        true => Ok(()),
        false => Err(Error::Invalid(
            "the recurrence's state or parameters are outside their ranges".into(),
        )),
    }
}
