//! The last stage: what each use of a file needs.

pub mod bytes;
pub mod chain;
mod grid;
pub mod groups;
pub mod integers;
mod named_rows;
mod names;
mod paths;
mod range;
pub mod real_table;
pub mod reals;
pub mod sequence;
pub mod source;
pub mod tally;
