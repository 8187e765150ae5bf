//! The congruences that a generator's values obey.

use crate::carry::Disguise;
use crate::model::mrg_recursion;
use crate::polynomial::Recursion;
use crate::{Error, Short};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};
use sim_rng::catalog::{Combination, Recurrence};

const NOT_LINEAR: &str = "it is not a linear recurrence modulo m";

/// A generator as a sum, modulo 1, of linear recursions.
pub(super) struct Structure {
    pub parts: Vec<Recursion>,
    pub standing: Vec<Standing>,
    /// For a lone LCG, whose planes may miss the origin.
    pub shift: Option<Shift>,
}

/// How a lattice stands for a generator, where it is not simply the set of its points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Standing {
    Quarter {
        bits: u64,
    },
    Carry {
        formula: String,
        base: BigUint,
    },
    Sum,
    /// A sum with a mixed LCG in it. A recurrence leaves out the parts' signs, on which the
    /// shift of the planes depends.
    UnknownShift,
}

impl std::fmt::Display for Standing {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Quarter { bits } => write!(f, "With c = 0 and m = 2^{bits}, an odd seed visits at most a quarter of the states. As in Knuth's table, the lattice is taken modulo 2^{}.", bits - 2),
            Self::Carry { formula, base } => write!(f, "The lattice is that of the LCG with m = {formula} and a = 1/b, where b = {}. The values differ from that LCG's by at most 1/b, so planes closer than that cannot be seen.", Short(base)),
            Self::Sum => f.write_str("The lattice is that of the parts' sum modulo 1. A generator that combines its parts in integers lies on it only to within a small error."),
            Self::UnknownShift => f.write_str("A part has an increment, which moves all the planes of a dimension by one constant, s. It is not computed, so the count may be one too high."),
        }
    }
}

/// One point of an LCG's lattice is its sequence from `start`.
#[derive(Clone, Debug)]
pub(super) struct Shift {
    a: BigUint,
    c: BigUint,
    pub m: BigUint,
    start: BigUint,
}

/// The modulus of the lattice of an LCG: a quarter of m, for a multiplicative one modulo 2^e.
pub(crate) fn lattice_modulus(m: &BigUint, is_multiplicative: bool) -> BigUint {
    if is_multiplicative && m.count_ones() == 1 && m.bits() > 3 { m >> 2 } else { m.clone() }
}

fn has_increment(recurrence: &Recurrence) -> bool {
    match recurrence {
        Recurrence::Lcg { c, .. } => !c.is_zero(),
        Recurrence::Combined { parts, .. } => parts.iter().any(has_increment),
        _ => false,
    }
}

impl Structure {
    pub fn of(recurrence: &Recurrence) -> Result<Self, Error> {
        let mut structure = Self { parts: Vec::new(), standing: Vec::new(), shift: None };
        structure.add(recurrence)?;
        if let Recurrence::Lcg { a, c, m, state } = recurrence {
            let (modulus, mut start) = (lattice_modulus(m, c.is_zero()), BigUint::ZERO);
            if modulus != *m && a.is_odd() {
                structure.parts[0] = structure.parts[0].modulo(&modulus);
                structure.standing.push(Standing::Quarter { bits: m.bits() - 1 });
                start = if state.is_odd() { state % 4u8 } else { BigUint::one() };
            }
            structure.shift = Some(Shift { a: a.clone(), c: c.clone(), m: m.clone(), start });
        } else if has_increment(recurrence) {
            structure.standing.push(Standing::UnknownShift);
        }
        Ok(structure)
    }

    /// The least m for which m times any value is whole.
    pub fn modulus(&self) -> BigUint {
        let moduli = self.parts.iter().map(|part| part.modulus.clone());
        moduli.reduce(|a, b| a.lcm(&b)).unwrap_or_default()
    }

    fn add(&mut self, recurrence: &Recurrence) -> Result<(), Error> {
        let refuse = |reason: &str| {
            Err(Error::Inapplicable { method: "the spectral test", reason: reason.into() })
        };
        if let Some(disguise) = Disguise::of(recurrence)? {
            self.parts.push(Recursion::new(&disguise.modulus, [(1, disguise.multiplier())]));
            self.standing.push(Standing::Carry { formula: disguise.formula, base: disguise.base });
            return Ok(());
        }
        match recurrence {
            Recurrence::Lcg { a, m, .. } => self.parts.push(Recursion::new(m, [(1, a.clone())])),
            Recurrence::Mrg { a, m, .. } => self.parts.push(mrg_recursion(a, m)),
            &Recurrence::LaggedFibonacci { long, short, op, bits, .. } => {
                let Some(part) = Recursion::lagged(long, short, op, bits) else {
                    return refuse(NOT_LINEAR);
                };
                self.parts.push(part);
            }
            Recurrence::Combined { by: Combination::Sum, parts } => {
                parts.iter().try_for_each(|part| self.add(part))?;
                self.standing.retain(|standing| *standing != Standing::Sum);
                self.standing.push(Standing::Sum);
            }
            Recurrence::Combined { .. } => {
                return refuse(
                    "its parts are not joined by addition, so its points form no lattice",
                );
            }
            Recurrence::Scrambled { .. } => {
                return refuse("its output function is not linear, so its points form no lattice");
            }
            Recurrence::Decimated { .. } | Recurrence::Interleaved { .. } => {
                return refuse(
                    "it skips or interleaves values; test the generator inside it at chosen lags",
                );
            }
            Recurrence::Acorn { .. } => {
                return refuse(
                    "the constant of its seed decides which of the lattice's points it visits",
                );
            }
            _ => return refuse(NOT_LINEAR),
        }
        Ok(())
    }
}

impl Shift {
    /// The fractions that `normal` times a point can have, as numerators over m.
    pub fn offsets(&self, normal: &[BigInt], indices: &[BigUint]) -> Vec<BigUint> {
        let Self { a, c, m, start } = self;
        if c.is_zero() && start.is_zero() {
            return vec![BigUint::ZERO];
        }
        let value = |index: &BigUint| {
            let compose = |(a, c): &(BigUint, BigUint), (b, d): &(BigUint, BigUint)| {
                (a * b % m, (a * d + c) % m)
            };
            let step = (a.clone(), c.clone());
            let (times, plus) =
                (0..index.bits()).rev().fold((BigUint::one(), BigUint::ZERO), |map, bit| {
                    let twice = compose(&map, &map);
                    if index.bit(bit) { compose(&twice, &step) } else { twice }
                });
            BigInt::from(times * start + plus)
        };
        let sum: BigInt = normal
            .iter()
            .zip(indices)
            .filter(|(h, _)| !h.is_zero())
            .map(|(h, index)| h * value(index))
            .sum();
        let first = sum.mod_floor(&m.clone().into()).into_parts().1;
        // With c = 0 and a = 3 modulo 4, the points lie on two copies of the lattice in turn.
        let mut offsets = vec![if c.is_zero() { &first * a % m } else { first.clone() }, first];
        offsets.sort();
        offsets.dedup();
        offsets
    }
}
