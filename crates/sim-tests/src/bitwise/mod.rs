//! Tests on a source's bits, laid end to end.
//!
//! A [`BitField`] says which bits of each value to take. They are laid down lowest first.
//!
//! ```
//! use sim_tests::bitwise::{BitField, LinearComplexity};
//! use sim_tests::{Resolution, Test, Verdict, source::Values};
//!
//! // Each bit of a 64-bit xorshift follows a linear recurrence of degree 64.
//! let step = |mut x: u64| {
//!     x ^= x << 13;
//!     x ^= x >> 7;
//!     x ^ x << 17
//! };
//! let values: Vec<u64> = std::iter::successors(Some(1), |&x| Some(step(x))).take(1024).collect();
//! let test = LinearComplexity::new(1024, BitField::highest(1))?;
//! let report = test.run(Values::new(&values, Resolution::U64))?;
//! assert_eq!(report.outcomes()[0].statistic(), Some(64.0));
//! assert_eq!(report.verdict(), Verdict::Fail);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod adjacent;
pub(crate) mod elimination;
mod field;
mod final_run;
mod hamming;
mod linear_complexity;
pub(crate) mod rank;
mod sum_law;
#[cfg(test)]
mod tests;
mod walk;

pub use field::BitField;
pub(crate) use final_run::FinalRun;
pub use hamming::HammingWeights;
pub use linear_complexity::LinearComplexity;
pub use rank::MatrixRank;
pub use walk::RandomWalk;

use crate::registry::Entry;

pub(crate) const ENTRIES: &[Entry] =
    &[rank::ENTRY, linear_complexity::ENTRY, hamming::ENTRY, walk::ENTRY];
