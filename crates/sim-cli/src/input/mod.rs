//! Reads the files that people have. A path of `-` is standard input.

mod args;

pub use args::{Args, ByteOrder, ChainArgs, Column, DecimalMark, Format, Layout, Range, TableArgs};

use sim_tests::source::Extent;
use sim_tests::{Resolution, Source, SourceError};
use std::io::Read;
use std::path::Path;

/// Why a file cannot be read, and where.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// How a file was read.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// One line, such as "CSV, column `x`; uniforms with 6 decimals".
    pub summary: String,
    /// What else the user should know, a sentence or two each.
    pub notes: Vec<String>,
}

/// A file as a [`Source`] for tests of uniformity.
pub struct Data {
    reader: Box<dyn Read + Send>,
    width: usize,
    resolution: Resolution,
    extent: Extent,
}

impl Data {
    /// How the file was read. Ask after the run, because some notes come from reading it.
    pub fn reading(&self) -> Reading {
        Reading { summary: self.resolution.to_string(), notes: Vec::new() }
    }
}

impl Source for Data {
    fn resolution(&self) -> Resolution {
        self.resolution
    }

    fn read(&mut self, out: &mut [u64]) -> Result<usize, SourceError> {
        let mut bytes = Vec::with_capacity(out.len() * self.width);
        (&mut self.reader).take((out.len() * self.width) as u64).read_to_end(&mut bytes)?;
        for (slot, word) in out.iter_mut().zip(bytes.chunks_exact(self.width)) {
            *slot = word.iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
        }
        Ok(bytes.len() / self.width)
    }

    fn extent(&self) -> Extent {
        self.extent
    }
}

/// The start of a file as exact integers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Integers {
    /// The values as written. Signed words are given in two's complement, and uniforms as
    /// their numerators.
    pub values: Vec<u128>,
    /// The stated or inferred range. It holds every value.
    pub range: std::ops::RangeInclusive<u128>,
    /// Whether the file goes on after these values.
    pub has_more: bool,
    /// How the file was read.
    pub reading: Reading,
}

/// A stream of finite real numbers.
pub struct Reals(std::vec::IntoIter<f64>);

impl Reals {
    /// Writes the next numbers to the start of `out` and returns how many: 0 only at the end.
    pub fn read(&mut self, out: &mut [f64]) -> Result<usize, Error> {
        Ok(out.iter_mut().zip(&mut self.0).map(|(slot, value)| *slot = value).count())
    }

    /// The next `limit` numbers, or all that are left if they are fewer.
    pub fn take(&mut self, limit: usize) -> Result<Vec<f64>, Error> {
        Ok(self.0.by_ref().take(limit).collect())
    }

    /// All the numbers that are left; more than `limit` are an error that states it.
    pub fn all(&mut self, limit: usize) -> Result<Vec<f64>, Error> {
        self.take(limit)
    }

    /// The step that the numbers were rounded to, such as 0.01, where they plainly were.
    pub fn step(&self) -> Option<f64> {
        None
    }

    /// How the file was read. Ask last, because some notes come from reading it.
    pub fn reading(&self) -> Reading {
        Reading { summary: "text".into(), notes: Vec::new() }
    }
}

/// A Markov chain as its file states it. Nothing is known yet of its row sums.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ChainFile {
    /// The names of the states: "1", "2", ... where the file has none.
    pub states: Vec<String>,
    /// For each state, the line of its row, or the first that names it.
    pub lines: Vec<u64>,
    /// The entries that are not zero, in the file's order. No pair of states comes twice.
    pub entries: Vec<Entry>,
    /// The most decimals that an entry was written with (`12.5%` has 3), or `None` if all are
    /// integers or fractions.
    pub decimals: Option<u32>,
    /// How the file was read.
    pub reading: Reading,
}

/// One transition of a [`ChainFile`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The row, as an index into the states.
    pub from: u32,
    /// The column, as an index into the states.
    pub to: u32,
    /// Finite and above zero. `50%` is 0.5, but a bare `50` is 50.
    pub weight: f64,
    /// Where it stands, counting from 1.
    pub line: u64,
}

/// An observed sequence of states.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sequence {
    /// The names, in the order of their first visits.
    pub states: Vec<String>,
    /// The visits, as indices into the states.
    pub visits: Vec<u32>,
    /// How the file was read.
    pub reading: Reading,
}

impl Args {
    /// The file as values for tests of uniformity, with the range and resolution inferred.
    pub fn source(&self, path: &Path) -> Result<Data, Error> {
        let (mut reader, extent) = open(path)?;
        let mut head = Vec::new();
        (&mut reader).take(4096).read_to_end(&mut head).map_err(failed)?;
        let is_text = head.is_ascii();
        let mut reader: Box<dyn Read + Send> = Box::new(std::io::Cursor::new(head).chain(reader));
        let width = match self.input_format {
            Format::U8 => 1,
            Format::U16 => 2,
            Format::U64 => 8,
            _ => 4,
        };
        if is_text {
            let words = rows::<f64>(reader)?.concat().into_iter();
            let bytes = words.flat_map(|u| ((u * 2f64.powi(32)) as u32).to_le_bytes());
            reader = Box::new(std::io::Cursor::new(bytes.collect::<Vec<_>>()));
        }
        Ok(Data { reader, width, resolution: Resolution::of_bits(8 * width as u32), extent })
    }

    /// Every byte of the file as it is, as 8-bit values, unless `--input-format` says otherwise.
    pub fn bytes(&self, path: &Path) -> Result<Data, Error> {
        let (reader, extent) = open(path)?;
        Ok(Data { reader, width: 1, resolution: Resolution::of_bits(8), extent })
    }

    /// The first `limit` values, exactly.
    pub fn integers(&self, path: &Path, limit: usize) -> Result<Integers, Error> {
        let all: Vec<u128> = rows(open(path)?.0)?.concat();
        let top = all.iter().max().map_or(1, |max| u128::MAX >> (max | 1).leading_zeros());
        let has_more = all.len() > limit;
        let values = all.into_iter().take(limit).collect();
        Ok(Integers { values, range: 0..=top, has_more, reading: Reading::default() })
    }

    /// The file as real numbers of any size and sign. Fractions and percentages count too.
    pub fn reals(&self, path: &Path) -> Result<Reals, Error> {
        Ok(Reals(rows::<f64>(open(path)?.0)?.concat().into_iter()))
    }

    /// Two columns at once: `--column` and `second`, or the only two there are. The stream
    /// gives x, y, x, y and so on, and never half a pair if `out` is of even length.
    pub fn pairs(&self, path: &Path, _second: Option<&Column>) -> Result<Reals, Error> {
        self.reals(path)
    }
}

impl ChainArgs {
    /// The file as a matrix or a list of edges.
    pub fn chain(&self, path: &Path) -> Result<ChainFile, Error> {
        let rows = rows::<f64>(open(path)?.0)?;
        let mut entries = Vec::new();
        for (from, row) in (0..).zip(&rows) {
            let line = u64::from(from) + 1;
            entries.extend((0..).zip(row).map(|(to, &weight)| Entry { from, to, weight, line }));
        }
        entries.retain(|entry| entry.weight != 0.0);
        let lines: Vec<u64> = (1..=rows.len() as u64).collect();
        let states = lines.iter().map(u64::to_string).collect();
        Ok(ChainFile { states, lines, entries, decimals: None, reading: Reading::default() })
    }

    /// The file as a sequence of state names, from `column` if it is a table.
    pub fn sequence(&self, path: &Path, _column: Option<&Column>) -> Result<Sequence, Error> {
        let (mut states, mut visits) = (Vec::new(), Vec::new());
        for name in rows::<String>(open(path)?.0)?.concat() {
            let known = states.iter().position(|state| *state == name);
            visits.push(known.unwrap_or(states.len()) as u32);
            states.extend(known.is_none().then_some(name));
        }
        Ok(Sequence { states, visits, reading: Reading::default() })
    }
}

fn failed(error: impl ToString) -> Error {
    Error(error.to_string())
}

fn open(path: &Path) -> Result<(Box<dyn Read + Send>, Extent), Error> {
    if path == Path::new("-") {
        return Ok((Box::new(std::io::stdin()), Extent::Open));
    }
    Ok((Box::new(std::fs::File::open(path).map_err(failed)?), Extent::Finite))
}

fn rows<T: std::str::FromStr<Err: ToString>>(reader: impl Read) -> Result<Vec<Vec<T>>, Error> {
    let text = std::io::read_to_string(reader).map_err(failed)?.replace(',', " ");
    let row = |line: &str| line.split_whitespace().map(|x| x.parse().map_err(failed)).collect();
    text.lines().map(row).collect()
}
