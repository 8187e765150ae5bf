//! The flags that settle how a file is read, and [`sim_input`], which reads it.
//!
//! This module is public for the tests and benchmarks, and is no part of the stable interface.

mod choices;
pub(crate) mod inspect;

pub use sim_input::*;

use choices::{BYTE_ORDERS, DECIMAL_MARKS, FORMATS, LAYOUTS, one_of};
use std::path::Path;

const HEADING: &str = "Reading the file (detected where left out)";

/// How to read a file of numbers.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
#[group(id = "reading")]
#[non_exhaustive]
pub struct Args {
    /// What the file holds
    #[arg(long, value_parser = one_of(FORMATS), default_value = "auto", value_name = "FORMAT", help_heading = HEADING)]
    pub input_format: Format,
    /// The column to read, by name or counting from 1; `2-6`, `a,b` and `all` read row by row
    #[arg(long, value_name = "NAME|NUMBER", help_heading = HEADING)]
    pub column: Option<Column>,
    /// The smallest and largest possible value, such as 1..6 or 0..2^31-1
    #[arg(long, value_name = "LO..HI", allow_hyphen_values = true, help_heading = HEADING)]
    pub range: Option<Range>,
    /// The order of the bytes in a raw word
    #[arg(long, value_parser = one_of(BYTE_ORDERS), value_name = "ORDER", help_heading = HEADING)]
    pub byte_order: Option<ByteOrder>,
    /// Leave out missing values and count them, in place of an error
    #[arg(long, help_heading = HEADING)]
    pub skip_missing: bool,
    /// The flags for text and workbooks.
    #[command(flatten)]
    pub table: TableArgs,
    /// How many values will be used, if that is known. A slow pipe is not read far past them.
    #[arg(skip)]
    pub wanted: Option<u64>,
    /// Whether raw data of no stated format are plain bytes.
    #[arg(skip)]
    pub raw_is_bytes: bool,
}

/// How to read text or a workbook.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
#[non_exhaustive]
pub struct TableArgs {
    /// The decimal mark
    #[arg(long, value_parser = one_of(DECIMAL_MARKS), value_name = "MARK", help_heading = HEADING)]
    pub decimal: Option<DecimalMark>,
    /// The encoding of text, such as utf-16le, windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    pub encoding: Option<Encoding>,
    /// The sheet of a workbook, by name or counting from 1
    #[arg(long, value_name = "NAME|NUMBER", help_heading = HEADING)]
    pub sheet: Option<String>,
}

/// How to read a Markov chain.
#[derive(Clone, Debug, Default, clap::Args)]
#[non_exhaustive]
pub struct ChainArgs {
    /// How the chain, or the sequence for --fit, is laid out
    #[arg(long, value_parser = one_of(LAYOUTS), help_heading = HEADING)]
    pub layout: Option<Layout>,
    /// Leave out the steps into and out of a missing state, as --fit always does
    #[arg(long, help_heading = HEADING)]
    pub skip_missing: bool,
    /// The flags for text and workbooks.
    #[command(flatten)]
    pub table: TableArgs,
}

/// What a test of uniformity can be told beside [`Args`].
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub(crate) struct OutcomeArgs {
    /// The distance from each possible value to the next, such as 10 or 0.5
    #[arg(long, value_name = "STEP", value_parser = positive, help_heading = HEADING)]
    pub step: Option<f64>,
    /// The file is a tally: outcomes, and how often each came
    #[arg(long, help_heading = HEADING)]
    pub counts: bool,
    /// Test the counts against these shares or weights, such as 1/2,1/4,1/4 [default: equal ones]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = share, help_heading = HEADING)]
    pub expected: Vec<f64>,
}

fn positive(text: &str) -> Result<f64, String> {
    let value = crate::expression::number(text)?;
    (value.is_normal() && value > 0.0).then_some(value).ok_or_else(|| "it must be above 0".into())
}

fn share(text: &str) -> Result<f64, String> {
    let value = match text.trim().strip_suffix('%') {
        Some(percent) => crate::expression::number(percent)? / 100.0,
        None => crate::expression::number(text)?,
    };
    (value.is_finite() && value >= 0.0)
        .then_some(value)
        .ok_or_else(|| "it must be 0 or more".into())
}

impl TableArgs {
    fn options(&self) -> Options {
        let mut options = Options::default();
        (options.decimal, options.encoding) = (self.decimal, self.encoding);
        options.sheet = self.sheet.clone();
        options
    }
}

impl OutcomeArgs {
    pub(crate) fn added_to(&self, mut options: Options) -> Options {
        (options.step, options.counts) = (self.step, self.counts);
        options.expected = (!self.expected.is_empty()).then(|| self.expected.clone());
        options
    }
}

impl Args {
    /// The flags as the library takes them.
    pub fn options(&self) -> Options {
        let mut options = self.table.options();
        (options.format, options.byte_order) = (self.input_format, self.byte_order);
        (options.column, options.range) = (self.column.clone(), self.range.clone());
        (options.skip_missing, options.wanted) = (self.skip_missing, self.wanted);
        options.raw_is_bytes = self.raw_is_bytes;
        options
    }

    /// See [`Options::source`].
    pub fn source(&self, path: &Path) -> Result<Data, Error> {
        self.options().source(path)
    }

    /// See [`Options::reals`].
    pub fn reals(&self, path: &Path) -> Result<Reals, Error> {
        self.options().reals(path)
    }

    /// See [`Options::pairs`].
    pub fn pairs(&self, path: &Path, second: Option<&Column>) -> Result<Reals, Error> {
        self.options().pairs(path, second)
    }

    /// See [`Options::integers`].
    pub fn integers(&self, path: &Path, limit: usize) -> Result<Integers, Error> {
        self.options().integers(path, limit)
    }
}

impl ChainArgs {
    pub(crate) fn options(&self, column: Option<&Column>) -> Options {
        let mut options = self.table.options();
        (options.layout, options.column) = (self.layout, column.cloned());
        options
    }

    /// See [`Options::chain`].
    pub fn chain(&self, path: &Path) -> Result<ChainFile, Error> {
        self.options(None).chain(path)
    }

    /// See [`Options::sequence`].
    pub fn sequence(&self, path: &Path, column: Option<&Column>) -> Result<Sequence, Error> {
        self.options(column).sequence(path)
    }
}
