//! What a generator computes, in the terms that theory works with.

use crate::{Generator, LagOperation};
use alloc::boxed::Box;
use alloc::vec::Vec;
use num_bigint::BigUint;

/// A generator's recurrence and its present state.
///
/// Coefficients are reduced modulo `m`, and a state of several words has the oldest first.
/// A generator of this crate converts to one by `Recurrence::from(&generator)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each formula shows what its fields are")]
pub enum Recurrence {
    /// `x[n] = a x[n-1] + c mod m`.
    Lcg { a: BigUint, c: BigUint, m: BigUint, state: BigUint },
    /// `x[n] = a[0] x[n-1] + ... + a[k-1] x[n-k] mod m`. Fibonacci's has `a = [1, 1]`.
    Mrg { a: Vec<BigUint>, m: BigUint, state: Vec<BigUint> },
    /// Several generators that step together, with their outputs joined.
    Combined { by: Combination, parts: Vec<Recurrence> },
    /// `x[n] = x[n-long] op x[n-short] mod 2^bits`, where `op` is never xor: that is a `Gfsr`.
    LaggedFibonacci { long: usize, short: usize, op: LagOperation, bits: u32, state: Vec<u64> },
    /// `x[n] = x[n-short] - x[n-long] - borrow mod m`.
    SubtractWithBorrow { long: usize, short: usize, m: BigUint, state: Vec<BigUint>, borrow: bool },
    /// `x[n] = x[n-short] + x[n-long] + carry mod m`.
    AddWithCarry { long: usize, short: usize, m: BigUint, state: Vec<BigUint>, carry: bool },
    /// `x[n] + base carry' = a x[n-lag] + carry`, where the lag is the length of `state`.
    MultiplyWithCarry { a: BigUint, base: BigUint, state: Vec<BigUint>, carry: BigUint },
    /// Bits `b[n] = xor of b[n-lag]` over `lags` (rising), of which every `t`-th starts a word
    /// of `bits`. Tausworthe's has two lags.
    BitRecurrence { lags: Vec<usize>, t: usize, bits: u32, state: Vec<bool> },
    /// Words `x[n] = x[n-long] xor x[n-short]`.
    Gfsr { long: usize, short: usize, bits: u32, state: Vec<u64> },
    /// Any other generator whose output bits are linear over GF(2) in a state of `state_bits`.
    /// Its polynomial shows in `values`, which are its next `2 state_bits + 64`.
    Gf2Linear { state_bits: usize, bits: u32, values: Vec<u64> },
    /// `x[n] = a / x[n-1] + c mod m` for a prime `m`, with `1 / 0 = 0`.
    Inversive { a: BigUint, c: BigUint, m: BigUint, state: BigUint },
    /// The middle `digits` decimal digits of the square.
    MidSquare { digits: u32, state: u64 },
    /// Running sums modulo `2^bits`: `state[0]` is constant, and each later word adds the one
    /// before it. The order is `state.len() - 1`.
    Acorn { bits: u32, state: Vec<u128> },
    /// A keyed function of a counter, which wraps after `2^bits` values.
    Counter { bits: u32 },
    /// The period of `core`, under an output function that hides or changes its structure.
    Scrambled { core: Box<Recurrence> },
    /// The first `kept` of every `block` values of `core`.
    Decimated { core: Box<Recurrence>, block: u64, kept: u64 },
    /// `lanes` copies of `core` in turn, which makes the period `lanes` times as long.
    Interleaved { core: Box<Recurrence>, lanes: u32 },
    /// No recurrence with a theory: a shuffle, a switch, the system's entropy.
    Other,
}

/// How the parts of a [`Recurrence::Combined`] are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Combination {
    /// The uniforms are added or subtracted modulo 1, exactly or nearly. The signs do not
    /// change the lattice.
    Sum,
    /// The words are joined by exclusive or.
    Xor,
    /// Some other way.
    Other,
}

impl Recurrence {
    pub(crate) fn linear(generator: &(impl Generator + Clone), state_bits: usize) -> Self {
        let mut values = alloc::vec![0; 2 * state_bits + 64];
        generator.clone().fill_values(&mut values);
        Self::Gf2Linear { state_bits, bits: generator.resolution().bits(), values }
    }

    pub(crate) fn scrambled(self) -> Self {
        Self::Scrambled { core: Box::new(self) }
    }
}
