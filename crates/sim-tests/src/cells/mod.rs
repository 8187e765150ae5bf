//! Tests that count points in the cells of a cube.
//!
//! A [`Grid`] turns tuples of values into points, and each test asks something else of the
//! cells that they fall in.
//!
//! ```
//! use sim_tests::cells::{BirthdaySpacings, Grid};
//! use sim_tests::{Resolution, Test, Verdict, source::Values};
//!
//! // Pairs from a 31-bit LCG lie on a lattice, so their spacings repeat.
//! let lcg = std::iter::successors(Some(1u64), |x| Some(x * 16807 % 0x7fff_ffff));
//! let values: Vec<u64> = lcg.take(1 << 15).collect();
//! let test = BirthdaySpacings::new(Grid::new(2).with_bits(22))?;
//! let report = test.run(Values::new(&values, Resolution::of_bits(31)))?;
//! assert_eq!(report.verdict(), Verdict::Fail);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod birthday;
pub(crate) mod counts;
pub(crate) mod grid;
mod moments;
mod multinomial;
pub(crate) mod parameters;
pub(crate) mod rounds;
mod score;
mod serial;
pub(crate) mod sort;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod transitions;
pub(crate) mod urn;

pub use birthday::BirthdaySpacings;
pub use grid::Grid;
pub use moments::Moments;
pub use multinomial::Multinomial;
pub use score::Score;
pub use serial::Serial;

use crate::registry::Entry;

pub(crate) const ENTRIES: &[Entry] =
    &[serial::ENTRY, multinomial::COLLISIONS, birthday::ENTRY, multinomial::ENTRY];
