//! Why a question has no answer.

use crate::lattice::LatticeError;
use num_bigint::BigUint;

/// The most bits that a modulus may have. 2^4096 itself is allowed.
pub const MAX_MODULUS_BITS: u64 = 4096;

/// Why a question about a generator has no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message shows what its fields are")]
pub enum Error {
    /// A parameter is outside its range.
    #[error("{0}")]
    Invalid(String),
    /// A number is beyond the size for which the work is bounded.
    #[error("{what} has {bits} bits, and may have {most} at most")]
    TooLarge { what: &'static str, bits: u64, most: u64 },
    /// The factors of a number are needed, and were not found.
    #[error("the factors of {number} are needed, and the effort allowed found only {found}")]
    Unfactored { number: String, found: String },
    /// The method does not apply to this kind of generator.
    #[error("{method} does not apply: {reason}")]
    Inapplicable { method: &'static str, reason: String },
    /// A lattice could not be reduced or searched.
    #[error(transparent)]
    Lattice(#[from] LatticeError),
}

pub(crate) fn check_modulus(modulus: &BigUint) -> Result<(), Error> {
    if modulus.bits() < 2 {
        return Err(Error::Invalid(format!("a modulus is at least 2, not {modulus}")));
    }
    match (modulus - 1u8).bits() {
        ..=MAX_MODULUS_BITS => Ok(()),
        bits => Err(Error::TooLarge { what: "the modulus", bits, most: MAX_MODULUS_BITS }),
    }
}
