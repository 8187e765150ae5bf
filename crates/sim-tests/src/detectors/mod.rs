//! Searches for kinds of flaw, which name what they find.
//!
//! Each detector looks in many places, allows for all of them by a Bonferroni
//! correction, and gives one outcome whose
//! [`diagnosis`](crate::Outcome::diagnosis) describes the strongest finding. Its p-value is an
//! upper bound that holds however far out, so for good data it is usually 1, not uniform.
//! [`registry::parse`](crate::registry::parse) makes a detector from its name:
//!
//! ```
//! use sim_tests::{Battery, Resolution, Verdict, source::Values};
//!
//! let next = |x: &u64| Some(x.wrapping_mul(6364136223846793005).wrapping_add(1));
//! let top_halves: Vec<u64> = std::iter::successors(Some(7), next).map(|x| x >> 32).take(100).collect();
//! let report = Battery::parse(["lattice"])?.run_source(Values::new(&top_halves, Resolution::U32))?;
//! assert_eq!(report.verdict(), Verdict::Fail);
//! assert!(report.outcomes()[0].diagnosis.contains("modulus near 2^6"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod avalanche;
mod bit_bias;
mod bit_pairs;
mod bit_patterns;
mod bit_triples;
mod bounds;
mod combined;
mod cycle;
mod dependent_bits;
mod differences;
mod distinct;
mod echoes;
mod first_words;
mod folded;
mod full_period_lags;
mod gf2;
mod lag_pairs;
pub(crate) mod lag_relation;
mod lag_sum;
mod lanes;
pub(crate) mod lattice;
mod linear_form;
mod long_lag;
mod many_taps;
mod near_values;
mod noisy_triples;
mod partial_sums;
mod planes;
mod prime_recurrence;
mod repeats;
mod rounds;
#[cfg(test)]
mod search_tests;
mod shift_registers;
mod short_period;
mod shuffled;
mod sieve;
mod sparse_lattice;
mod sparse_parity;
mod strided;
mod strongest;
mod table;
#[cfg(test)]
mod tests;
mod trits;
mod twins;
mod word_counts;
mod word_gaps;

use crate::registry::Entry;
use crate::report::value_bytes;
use crate::source::is_raw;
use crate::{Resolution, Setup, Skip, Tally, Test};
use sim_rng::spec::{Spec, SpecError};
use std::ops::RangeInclusive;

/// The registry's entry for a [`Kind`].
macro_rules! entry {
    ($kind:path) => {
        Entry {
            name: $kind.name,
            parameters: match &$kind.parameter {
                Some(parameter) => std::slice::from_ref(&parameter.key),
                None => &[],
            },
            summary: $kind.summary,
            build: |spec| Detector::build(&$kind, spec),
        }
    };
}

pub(crate) const ENTRIES: &[Entry] = &[
    entry!(lattice::KIND),
    entry!(gf2::KIND),
    entry!(dependent_bits::KIND),
    entry!(lag_relation::KIND),
    entry!(lag_sum::KIND),
    entry!(many_taps::KIND),
    entry!(prime_recurrence::KIND),
    entry!(sparse_lattice::KIND),
    entry!(combined::KIND),
    entry!(strided::KIND),
    entry!(shuffled::KIND),
    entry!(sparse_parity::KIND),
    entry!(twins::KIND),
    entry!(short_period::KIND),
    entry!(cycle::KIND),
    entry!(repeats::KIND),
    entry!(distinct::VALUES),
    entry!(distinct::TUPLES),
    entry!(bit_bias::KIND),
    entry!(long_lag::KIND),
    entry!(bit_pairs::KIND),
    entry!(bit_triples::KIND),
    entry!(bit_patterns::KIND),
    entry!(folded::KIND),
    entry!(trits::WEIGHTS),
    entry!(trits::RESIDUES),
    entry!(differences::KIND),
    entry!(avalanche::KIND),
    entry!(word_gaps::KIND),
    entry!(word_counts::KIND),
];

/// What a detector takes from an endless source when it runs alone.
const USUAL_BYTES: u64 = 32 << 20;

/// A detector, before its parameter is chosen.
#[derive(Debug)]
struct Kind {
    name: &'static str,
    summary: &'static str,
    parameter: Option<Parameter>,
    start: Start,
}

type Start = fn(&Detector, Setup) -> Result<Box<dyn Tally>, Skip>;

/// The one number that says how far a detector searches.
#[derive(Debug)]
struct Parameter {
    key: &'static str,
    default: usize,
    allowed: RangeInclusive<usize>,
}

#[derive(Clone, Copy, Debug)]
struct Detector {
    kind: &'static Kind,
    /// The value of its parameter, if it has one.
    reach: usize,
}

impl Detector {
    fn build(kind: &'static Kind, spec: &Spec) -> Result<Box<dyn Test>, SpecError> {
        let reach = match &kind.parameter {
            Some(p) => spec.integer_in(p.key, p.allowed.clone())?.unwrap_or(p.default),
            None => 0,
        };
        Ok(Box::new(Self { kind, reach }))
    }
}

impl Test for Detector {
    fn name(&self) -> String {
        match &self.kind.parameter {
            Some(parameter) => format!("{}:{}={}", self.kind.name, parameter.key, self.reach),
            None => self.kind.name.into(),
        }
    }

    fn usual_size(&self, resolution: Resolution) -> u64 {
        USUAL_BYTES / value_bytes(resolution)
    }

    fn start(&self, setup: Setup) -> Result<Box<dyn Tally>, Skip> {
        match setup.resolution.bits() {
            0 => Err(Skip::NeedsBits(1)),
            _ => (self.kind.start)(self, setup),
        }
    }
}

/// What follows from a flaw that any simulation could meet.
const SERIOUS: &str = "this can bias a simulation";
/// What follows from a flaw that shows only in the bits of a large sample.
const SUBTLE: &str = "the output is poorly mixed, and a large simulation could feel it";
