//! The flags that settle how a file is read.

use clap::ValueEnum;
use encoding_rs::Encoding;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use sim_rng::spec::parse_integer;
use std::{fmt, str::FromStr};

const HEADING: &str = "Reading the file (detected where left out)";

/// How to read a file of numbers.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
#[group(id = "reading")]
#[non_exhaustive]
pub struct Args {
    /// What the file holds
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT", help_heading = HEADING)]
    pub input_format: Format,
    /// The column to read, by name or counting from 1; `all` reads row by row
    #[arg(long, value_name = "NAME|NUMBER", help_heading = HEADING)]
    pub column: Option<Column>,
    /// The smallest and largest possible value, such as 1..6 or 0..2^31-1
    #[arg(long, value_name = "LO..HI", allow_hyphen_values = true, help_heading = HEADING)]
    pub range: Option<Range>,
    /// The order of the bytes in a raw word
    #[arg(long, value_enum, value_name = "ORDER", help_heading = HEADING)]
    pub byte_order: Option<ByteOrder>,
    /// The flags for text and workbooks.
    #[command(flatten)]
    pub table: TableArgs,
    /// How many values will be used, if that is known. A slow pipe is not read far past them.
    #[arg(skip)]
    pub wanted: Option<u64>,
}

/// How to read text or a workbook.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
#[non_exhaustive]
pub struct TableArgs {
    /// The decimal mark
    #[arg(long, value_enum, value_name = "MARK", help_heading = HEADING)]
    pub decimal: Option<DecimalMark>,
    /// The encoding of text, such as utf-16le, windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = HEADING)]
    pub encoding: Option<&'static Encoding>,
    /// The sheet of a workbook, by name or counting from 1
    #[arg(long, value_name = "NAME|NUMBER", help_heading = HEADING)]
    pub sheet: Option<String>,
}

/// How to read a Markov chain.
#[derive(Clone, Debug, Default, clap::Args)]
#[non_exhaustive]
pub struct ChainArgs {
    /// Whether the file is a matrix or a list of edges
    #[arg(long, value_enum, help_heading = HEADING)]
    pub layout: Option<Layout>,
    /// The flags for text and workbooks.
    #[command(flatten)]
    pub table: TableArgs,
}

/// What a file holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// Detect it
    #[default]
    Auto,
    /// Decimal numbers, in a list or a table
    Text,
    /// The characters 0 and 1
    Bits,
    /// Hexadecimal digits
    Hex,
    /// Raw bytes
    U8,
    /// Raw 16-bit words
    U16,
    /// Raw 24-bit words
    U24,
    /// Raw 32-bit words
    U32,
    /// Raw 48-bit words
    U48,
    /// Raw 64-bit words
    U64,
    /// Raw single-precision numbers
    F32,
    /// Raw double-precision numbers
    F64,
}

/// The order of the bytes in a raw word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum ByteOrder {
    /// Lowest byte first, as on x86 and ARM
    #[default]
    Little,
    /// Highest byte first, as from Java
    Big,
}

/// What stands between a number's whole part and its decimals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum DecimalMark {
    /// 0.5
    #[default]
    Point,
    /// 0,5
    Comma,
}

/// How a file states a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Layout {
    /// A row for each state
    Matrix,
    /// A row for each transition: from, to, probability
    Edges,
}

/// A column as the user names it: by its header, by its place counting from 1, or `all`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column(pub(super) String);

impl FromStr for Column {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(Self(text.trim().to_owned()))
    }
}

/// The values that are possible, both ends included.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Range {
    /// Both ends were written as integers.
    Integers(BigInt, BigInt),
    /// An end has decimals, so the data are real numbers.
    Reals(f64, f64),
}

impl Range {
    /// The ends, for data that are real numbers.
    pub(super) fn ends(&self) -> (f64, f64) {
        match self {
            Self::Integers(low, high) => {
                (low.to_f64().unwrap_or(0.0), high.to_f64().unwrap_or(0.0))
            }
            Self::Reals(low, high) => (*low, *high),
        }
    }
}

impl FromStr for Range {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (low, high) = text.split_once("..").ok_or("write a range like 1..6 or 0..2^31-1")?;
        let high = high.strip_prefix('=').unwrap_or(high);
        let real = |end: &str| end.trim().parse::<f64>().ok().filter(|end| end.is_finite());
        let integer = |end: &str| {
            let end = parse_integer(end).map_err(|error| error.to_string())?;
            let fits = end.to_i128().is_some() || end.to_u128().is_some();
            fits.then_some(end)
                .ok_or_else(|| "an end of a range may have up to 128 bits".to_owned())
        };
        let has_decimals = low.contains('.') || high.contains('.');
        let (range, is_ordered) = match (real(low), real(high)) {
            (Some(low), Some(high)) if has_decimals => {
                (Self::Reals(low, high), low < high && (high - low).is_normal())
            }
            _ => {
                let (low, high) = (integer(low)?, integer(high)?);
                if (&high - &low).bits() > 128 {
                    return Err("a range may hold up to 2^128 values".into());
                }
                let is_ordered = low < high;
                (Self::Integers(low, high), is_ordered)
            }
        };
        is_ordered.then_some(range).ok_or_else(|| "the low end must lie below the high end".into())
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integers(low, high) => write!(f, "{low}..{high}"),
            Self::Reals(low, high) => write!(f, "{low:?}..{high:?}"),
        }
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, String> {
    let label = match label.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        _ => label,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| "no such encoding; try utf-8, utf-16le, windows-1252 or shift_jis".into())
}
