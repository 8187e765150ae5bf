//! Reads data files into values, and accounts for every line and column.
//!
//! The form of a file is detected: lists, CSV, logs, JSON, workbooks, NumPy arrays, hex, base64,
//! dumps and raw words, packed or not. Each line and column ends as data or gets a [`Role`], and
//! the [`Reading`] counts what was left out. Where two readings would give different values, the
//! error names the field of [`Options`] that settles it. A path of `-` is standard input.
//!
//! ```
//! use sim_input::Options;
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("costs.csv");
//! std::fs::write(&path, "# by age\nband,cost\n18-40,1\n41-65,2\n> 65,9\nTotal,12\n")?;
//! let mut costs = Options::default().reals(&path)?;
//! assert_eq!(costs.all(100)?, [1.0, 2.0, 9.0]);
//! assert_eq!(costs.reading().summary, "CSV, column `cost`");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | to get | call |
//! |---|---|
//! | a [`sim_tests::Source`] for a battery | [`Options::source`] |
//! | that, or a tally of outcomes | [`Options::sample`] |
//! | real numbers, or pairs of them | [`Options::reals`], [`Options::pairs`] |
//! | rows of them | [`Options::table`] |
//! | groups to compare | [`Options::groups`], [`Options::paired_groups`] |
//! | exact integers | [`Options::integers`] |
//! | bytes | [`Options::bytes`] |
//! | a Markov chain, or paths to fit one to | [`Options::chain`], [`Options::sequence`] |
//! | the role of each line | [`Options::inspect`] |

// The stages in their order. Each uses only those above it, decides from a bounded head of the
// file, and then streams.
mod prose;

mod error;

mod account;
mod options;

mod bytes;

mod text;

mod records;

mod table;

mod numbers;

mod values;

mod inspect;

pub use account::{ColumnRole, Reading, Role};
pub use error::Error;
pub use inspect::{Inspection, Line, View};
pub use options::{ByteOrder, Column, DecimalMark, Encoding, Format, Layout, Options, Range, Stop};
pub use values::bytes::Bytes;
pub use values::chain::{ChainFile, Entry};
pub use values::groups::Groups;
pub use values::integers::Integers;
pub use values::real_table::RealTable;
pub use values::reals::Reals;
pub use values::sequence::Sequence;
pub use values::source::Data;
pub use values::tally::{Sample, Tally};
