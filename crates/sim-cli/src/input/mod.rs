//! Reads the files that people have. A path of `-` is standard input.
//!
//! This module is public for the tests and benchmarks, and is no part of the stable interface.
//!
//! A file passes through three stages, each of which decides from a bounded head and then streams:
//!
//! 1. `open` unpacks it and tells text from raw words, workbooks and arrays.
//! 2. `text` finds the dialect and the column, and `binary` the word size.
//! 3. `data`, `integers`, `reals`, `chain` and `sequence` give what a command needs.

mod args;
mod binary;
mod chain;
mod data;
mod error;
mod hint;
mod integers;
mod names;
mod numbers;
mod open;
mod range;
mod reals;
mod sequence;
mod stream;
mod text;
mod workbook;

pub use args::{Args, ByteOrder, ChainArgs, Column, DecimalMark, Format, Layout, Range, TableArgs};
pub use chain::{ChainFile, Entry};
pub use data::Data;
pub use error::Error;
pub use integers::Integers;
pub use reals::Reals;
pub use sequence::Sequence;

/// How a file was read.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// One line, such as "CSV, column `x`; uniforms, 6 decimals".
    pub summary: String,
    /// What else the user should know, a sentence or two each.
    pub notes: Vec<String>,
}

impl Reading {
    /// Adds to the account of the file's form.
    fn say(&mut self, form: impl AsRef<str>) {
        self.join(", ", form.as_ref());
    }

    /// Ends the summary with what the values are.
    fn conclude(&mut self, values: impl AsRef<str>) {
        self.join("; ", values.as_ref());
    }

    fn join(&mut self, separator: &str, text: &str) {
        if !self.summary.is_empty() {
            self.summary += separator;
        }
        self.summary += text;
    }

    fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }
}
