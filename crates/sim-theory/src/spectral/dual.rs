//! The lattice of linear relations among a generator's values, one dimension at a time.

use crate::Error;
use crate::polynomial::{Quotient, Recursion};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};
use std::collections::BTreeMap;

/// Jumps that would take longer than this, in seconds, are refused.
const LONGEST_JUMPS: f64 = 30.0;

/// Each value is a linear form in the state. An echelon of the forms so far gives, for each
/// new value, the relation in which it has the least positive coefficient.
pub(super) struct Relations<'a> {
    parts: &'a [Recursion],
    modulus: BigUint,
    /// The last index, and x to that power for each part.
    position: Option<(BigUint, Vec<Vec<BigUint>>)>,
    /// By leading column. A column that is absent has just the modulus there.
    pivots: BTreeMap<usize, Form>,
    count: usize,
}

/// A combination of values, and what it is in terms of the state, modulo the common modulus.
#[derive(Clone)]
struct Form {
    state: Vec<BigUint>,
    values: Vec<BigUint>,
}

impl<'a> Relations<'a> {
    pub fn new(
        parts: &'a [Recursion],
        modulus: BigUint,
        indices: &[BigUint],
    ) -> Result<Self, Error> {
        let seconds = |part: &Recursion| {
            let beyond_order =
                |index: &BigUint| index.bits().saturating_sub(part.order.ilog2().into());
            let jumps =
                indices.iter().zip(&indices[1..]).filter(|&(before, index)| before + 1u8 != *index);
            jumps.map(|(_, index)| index).chain(&indices[..1]).map(beyond_order).sum::<u64>() as f64
                * part.seconds_per_square()
        };
        if parts.iter().map(seconds).sum::<f64>() > LONGEST_JUMPS {
            return Err(Error::Invalid("the lags are too long for a recurrence of this size: reaching them would take over half a minute".into()));
        }
        Ok(Self { parts, modulus, position: None, pivots: BTreeMap::new(), count: 0 })
    }

    /// Takes in the value at `index`, and gives its relation to the earlier ones.
    pub fn add(&mut self, index: &BigUint) -> Vec<BigInt> {
        let mut form =
            Form { state: self.form_at(index), values: vec![BigUint::ZERO; self.count + 1] };
        form.values[self.count] = BigUint::one();
        let m = &self.modulus;
        let mut last = BigUint::one();
        for column in 0..form.state.len() {
            if form.state[column].is_zero() {
                continue;
            }
            let pivot = self.pivots.entry(column).or_insert_with(|| Form {
                state: vec![BigUint::ZERO; form.state.len()],
                values: Vec::new(),
            });
            let lead = if pivot.state[column].is_zero() { m } else { &pivot.state[column] };
            let (quotient, remainder) = form.state[column].div_rem(lead);
            if remainder.is_zero() {
                form.add(&(m - quotient), pivot, m);
                continue;
            }
            // A unimodular step that leaves the gcd in the pivot and zero in the form.
            let common = (lead % &remainder).gcd(&remainder);
            let (above, below) = (lead / &common, &form.state[column] / &common);
            let inverse = below.modinv(&above).unwrap_or_default();
            let cofactor = (&inverse * &below - 1u8) / &above % m;
            let mut next_pivot = form.times(&inverse, m);
            next_pivot.add(&(m - cofactor), pivot, m);
            form = form.times(&above, m);
            form.add(&(m - below), pivot, m);
            *pivot = next_pivot;
            last *= above;
        }
        // The last coefficient divides m, and may be m itself.
        form.values[self.count] = last;
        self.count += 1;
        form.values.into_iter().map(Into::into).collect()
    }

    fn form_at(&mut self, index: &BigUint) -> Vec<BigUint> {
        let powers: Vec<_> = match self.position.take() {
            Some((before, powers)) if &before + 1u8 == *index => {
                self.parts.iter().zip(powers).map(|(part, power)| part.times_x(power)).collect()
            }
            _ => self.parts.iter().map(|part| part.power(&part.x(), index)).collect(),
        };
        let mut form = Vec::new();
        for (part, power) in self.parts.iter().zip(&powers) {
            let (scale, end) = (&self.modulus / &part.modulus, form.len() + part.order);
            form.extend(power.iter().map(|coefficient| coefficient * &scale));
            form.resize(end, BigUint::ZERO);
        }
        self.position = Some((index.clone(), powers));
        form
    }
}

impl Form {
    fn times(&self, factor: &BigUint, m: &BigUint) -> Self {
        let scaled = |entries: &[BigUint]| entries.iter().map(|entry| entry * factor % m).collect();
        Self { state: scaled(&self.state), values: scaled(&self.values) }
    }

    fn add(&mut self, factor: &BigUint, other: &Self, m: &BigUint) {
        let pairs = self
            .state
            .iter_mut()
            .zip(&other.state)
            .chain(self.values.iter_mut().zip(&other.values));
        for (entry, other) in pairs.filter(|(_, other)| !other.is_zero()) {
            *entry = (other * factor + &*entry) % m;
        }
    }
}
