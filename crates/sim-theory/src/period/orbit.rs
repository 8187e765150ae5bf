//! Where a seed leads, and how the orbits of parts make that of a whole.

use super::Cycles;
use crate::Length;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;
use std::collections::BTreeMap;

/// A census is left out where it has more lengths than this.
const MOST_LENGTHS: usize = 20_000;

#[derive(Clone, Debug)]
pub(super) struct Orbit {
    pub tail: Option<u64>,
    pub length: Length,
    pub census: Option<Census>,
}

/// For each length, how many states lie on cycles of that length.
#[derive(Clone, Debug)]
pub(super) struct Census(pub BTreeMap<BigUint, BigUint>);

impl Orbit {
    pub fn cycle(length: Length) -> Self {
        Self { tail: Some(0), length, census: None }
    }

    pub fn fixed() -> Self {
        Self::cycle(Length::of(1u8))
    }

    pub fn unknown() -> Self {
        Self { tail: None, length: Length::unknown(), census: None }
    }

    /// The orbit of two generators that step together.
    pub fn beside(&self, other: &Self) -> Self {
        Self {
            tail: self.tail.zip(other.tail).map(|(a, b)| a.max(b)),
            length: self.length.lcm(&other.length),
            census: self.census.as_ref().zip(other.census.as_ref()).and_then(|(a, b)| a.beside(b)),
        }
    }

    /// The orbit of a generator that takes `step` steps at a time.
    pub fn decimated(&self, step: u64) -> Self {
        let census = self.census.as_ref().map(|census| {
            let mut states = BTreeMap::new();
            for (length, count) in &census.0 {
                *states.entry(length / length.gcd(&step.into())).or_default() += count;
            }
            Census(states)
        });
        Self {
            tail: self.tail.map(|tail| tail.div_ceil(step)),
            length: self.length.decimated(&step.into()),
            census,
        }
    }

    /// The orbit of a generator that gives `values` values for each step.
    pub fn stretched(&self, values: u64) -> Self {
        let Length { multiple_of, divides } = &self.length;
        let length = Length {
            multiple_of: multiple_of * values,
            divides: divides.as_ref().map(|d| d * values),
        };
        Self { tail: self.tail.map(|tail| tail * values), length, census: None }
    }
}

impl Census {
    pub fn one_cycle(length: BigUint) -> Self {
        Self([(length.clone(), length)].into())
    }

    /// A fixed zero, and `others` more states that all have one `period`.
    pub fn zero_and(others: BigUint, period: &Length) -> Option<Self> {
        let mut states = BTreeMap::from([(period.exact()?.clone(), others)]);
        *states.entry(BigUint::one()).or_default() += 1u8;
        Some(Self(states))
    }

    /// The census of two generators that step together.
    pub fn beside(&self, other: &Self) -> Option<Self> {
        let words =
            |census: &Self| census.0.keys().map(|length| 1 + length.bits() / 256).sum::<u64>();
        if words(self).saturating_mul(words(other)) > 20 * MOST_LENGTHS as u64 {
            return None;
        }
        let mut states = BTreeMap::new();
        for (length, count) in &self.0 {
            for (other_length, other_count) in &other.0 {
                let common = (other_length % length).gcd(length);
                *states.entry(length / common * other_length).or_default() += count * other_count;
            }
        }
        (states.len() <= MOST_LENGTHS).then_some(Self(states))
    }

    /// Longest first.
    pub fn cycles(self) -> Vec<Cycles> {
        self.0
            .into_iter()
            .rev()
            .map(|(length, states)| Cycles { count: states / &length, length })
            .collect()
    }
}
