//! A Markov chain, from a matrix or a list of edges.

mod edges;
mod frame;
mod labels;
mod matrix;

use super::error::{Error, Problem, Quoted, Result};
use super::open::Opening;
use super::text::{Dialect, Head, RowEnd, Text, number};
use super::{ChainArgs, Layout, Reading};
use crate::document::number::count;
use std::path::Path;

const MAX_ENTRIES: usize = 16_000_000;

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
    /// Finite and above zero. `50%` is 0.5, and so is `50` where the rows sum to 100.
    pub weight: f64,
    /// Where it stands, counting from 1.
    pub line: u64,
}

impl ChainArgs {
    /// The file as a matrix or a list of edges.
    pub fn chain(&self, path: &Path) -> Result<ChainFile, Error> {
        let mut opening = Opening::of(path);
        let text = opening.text(path, &self.table);
        let read = |text| self.read_chain(text, opening.reading.clone());
        text.and_then(read).map_err(|problem| opening.origin.error(problem))
    }

    fn read_chain(&self, mut text: Text, mut reading: Reading) -> Result<ChainFile> {
        let mut head = Head::read(&mut text, &self.table, 1 << 18, true)?;
        if head.is_json_object() {
            return Err(Problem::new(
                "it is a JSON object; give a matrix, or a list of from, to, probability",
            ));
        }
        if let Some((row_end, line)) = pasted(&head).filter(|_| !text.is_cells) {
            head.set_row_end(row_end, line);
            reading.say("pasted text");
        } else if !text.is_cells {
            reading.say(head.dialect.name(2));
        }
        if head.dialect.mark == b',' {
            reading.say("decimal commas");
        }
        if head.body().is_empty() {
            return Err(Problem::new("it holds no numbers"));
        }
        let chain =
            ChainFile { states: Vec::new(), lines: Vec::new(), entries: Vec::new(), reading };
        let chain = match (self.layout, edges::detect(&head, self.layout.is_some())) {
            (None | Some(Layout::Edges), Some(columns)) => {
                edges::read(text.stream, &head, columns, chain)
            }
            (Some(Layout::Edges), None) => {
                Err(Problem::new("a list of edges has three columns: from, to, probability"))
            }
            _ => matrix::read(text.stream, &head, chain),
        };
        chain.map(ChainFile::without_percentages)
    }
}

/// What ends the rows of a matrix in brackets, and the line where it opens.
fn pasted(head: &Head) -> Option<(RowEnd, u64)> {
    let is_remark =
        |line: &[u8]| matches!(line.trim_ascii(), [b'#' | b'%' | b'>' | b'/' | b'`', ..]);
    let lines = || head.lines().filter(|(_, line)| !is_remark(line));
    let opens = |text: &[u8]| {
        let before = &text[..text.iter().position(|byte| b"[{".contains(byte))?];
        matches!(before.trim_ascii(), [] | [.., b'=' | b'(' | b':']).then_some(before.len())
    };
    let (line, start) = lines().take(20).find_map(|(line, text)| Some((line, opens(text)?)))?;
    let rest = lines().skip_while(|(number, _)| *number < line).flat_map(|(_, text)| text);
    match rest.skip(start + 1).find(|byte| !byte.is_ascii_whitespace()) {
        _ if head.dialect.has_r_labels => None,
        Some(b'[' | b'(' | b'{') => Some((RowEnd::Bracket, line)),
        Some(b'0'..=b'9' | b'.') => Some((RowEnd::LineOrSemicolon, line)),
        _ => None,
    }
}

impl ChainFile {
    /// Divides by 100 where most rows, or else most columns, sum to that.
    fn without_percentages(mut self) -> Self {
        let sum_to_100 = |state: fn(&Entry) -> u32| {
            let mut sums = vec![0.0; self.states.len()];
            self.entries.iter().for_each(|entry| sums[state(entry) as usize] += entry.weight);
            2 * sums.iter().filter(|&&sum| (98.0..=102.0).contains(&sum)).count() > sums.len()
        };
        if sum_to_100(|entry| entry.from) || sum_to_100(|entry| entry.to) {
            self.entries.iter_mut().for_each(|entry| entry.weight /= 100.0);
            self.reading.say("in percent");
        }
        self
    }

    /// Adds the entry in `cell`, unless it is zero.
    fn add(&mut self, from: u32, to: u32, cell: &[u8], dialect: &Dialect, line: u64) -> Result<()> {
        if is_blank(cell) || cell == b"0" {
            return Ok(());
        }
        let weight = number::parse(cell, dialect)
            .ok_or_else(|| number::refusal(cell, dialect, line))?
            .real();
        if weight < 0.0 {
            return Err(Problem::at(
                line,
                format!("{} is negative, which a probability cannot be", Quoted(cell)),
            ));
        }
        if self.entries.len() == MAX_ENTRIES {
            let limit = count(MAX_ENTRIES as u64);
            return Err(Problem::at(
                line,
                format!("there are more than {limit} transitions, which is the limit"),
            ));
        }
        if weight > 0.0 {
            self.entries.push(Entry { from, to, weight, line });
        }
        Ok(())
    }
}

/// The ways to leave a cell empty.
fn is_blank(cell: &[u8]) -> bool {
    matches!(cell, b"" | b"-" | b".") || cell == "–".as_bytes() || cell == "—".as_bytes()
}
