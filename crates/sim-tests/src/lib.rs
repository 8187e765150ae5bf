//! Statistical tests and batteries for random number generators.

mod battery;
pub mod bitwise;
mod block;
pub mod cells;
pub mod classical;
pub mod detectors;
pub mod diehard;
pub mod ent;
pub mod fit;
mod groups;
pub mod identify;
pub mod laws;
mod outcome;
mod p_value;
pub mod registry;
mod report;
pub mod source;
mod test;
pub mod wrappers;

pub use battery::*;
pub use block::{Block, PackedBits};
pub use groups::Groups;
pub use outcome::{Evidence, Outcome, Skip};
pub use p_value::PValue;
pub use report::{Report, Verdict};
pub use sim_rng::Resolution;
pub use source::{Source, SourceError};
pub use test::{Setup, Tally, Test};
