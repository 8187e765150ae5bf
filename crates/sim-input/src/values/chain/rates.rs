//! What sets a matrix of rates apart from one of probabilities.
//!
//! Its entries are often small integers, as the names of states are, and its rows have no sum to
//! check. What shows its shape is the diagonal, which is never above 0.

use super::draft::Draft;
use crate::error::{Problem, Result};
use crate::prose::{Quoted, counted};
use crate::records::{Head, HeadRow};
use crate::text::marks::{is_dash, is_gap};
use crate::text::statistic::is_total;

/// What people and programs write on a diagonal that they leave open.
pub fn is_placeholder(cell: &[u8]) -> bool {
    cell == b"*" || !cell.is_empty() && is_gap(cell)
}

fn is_open(cell: &[u8]) -> bool {
    is_dash(cell) || is_placeholder(cell)
}

/// Whether `rows` could be a rate matrix whose entries begin in column `first`.
fn has_diagonal(rows: &[&HeadRow], first: usize) -> bool {
    rows.iter().zip(first..).all(|(row, column)| {
        is_open(row.cell(column)) || row.number(column).is_some_and(|entry| entry.real() <= 0.0)
    })
}

/// Whether `rows` are a whole matrix as they stand, although the first could name the columns.
pub fn is_whole_matrix(rows: &[&HeadRow], margin: usize) -> bool {
    let [first, rest @ ..] = rows else { return false };
    let has_words = rest.iter().any(|row| row.is_text(margin) && !is_open(row.cell(margin)));
    (first.len()..=first.width).contains(&(margin + rows.len()))
        && has_diagonal(rows, margin)
        && !has_words
        || (margin..=margin + 1).any(|first| has_blank_diagonal(rows, first))
}

/// Whether the first of `rows`, past any corner, repeats the labels of the others.
pub fn names_the_rest(rows: &[&HeadRow], margin: usize) -> bool {
    let [first, rest @ ..] = rows else { return false };
    let has_corner = first.number(margin).is_none() && !is_placeholder(first.cell(margin));
    let names = first.cells().skip(margin + usize::from(has_corner));
    names.eq(rest.iter().map(|row| row.cell(margin)))
}

/// Whether the numbers in `column` count up by one, as labels do and rates do not.
pub fn counts_up(rows: &[&HeadRow], column: usize) -> bool {
    let value = |row: &HeadRow| row.number(column).map(|number| number.real());
    rows.windows(2).all(|two| value(two[0]).map(|label| label + 1.0) == value(two[1]))
}

/// Whether the rows line up around a diagonal of spaces. The entries begin in column `first`.
pub fn has_blank_diagonal(rows: &[&HeadRow], first: usize) -> bool {
    let span = |row: &HeadRow, column: usize| {
        let cell = row.cell(column);
        let before = cell.as_ptr().addr() - row.text.as_ptr().addr();
        let start = String::from_utf8_lossy(&row.text[..before]).chars().count();
        start..start + cell.len()
    };
    // Each row's cell after the gap stands to the right of the next row's cell before it.
    let is_staggered =
        |(two, column): (&[&HeadRow], usize)| span(two[0], column).start > span(two[1], column).end;
    rows.len() > 1
        && rows.iter().all(|row| !row.text.iter().any(|byte| b"\t,;|".contains(byte)))
        && rows.iter().all(|row| row.len() + 1 == first + rows.len())
        && rows.windows(2).zip(first..).all(is_staggered)
}

/// Whether three columns that could be from, to and rate are a small matrix after all.
pub fn is_matrix(head: &Head, [from, to, rate]: [usize; 3]) -> bool {
    let is_entry = |row: &HeadRow, column| row.is_numeric(column) || is_open(row.cell(column));
    let is_row = |row: &&HeadRow| {
        row.width > to && is_entry(row, to) && is_entry(row, rate) && !is_total(row.cell(0))
    };
    let rows: Vec<_> = head.rows.iter().filter(is_row).filter(|row| row.has_numbers()).collect();
    let is_all = head.body().iter().all(is_row);
    if !(head.is_whole && is_all && rows.len() <= 4 && from < to) {
        return false;
    }
    let has_labels = rows.iter().all(|row| !is_entry(row, from));
    let is_no_edge = |row: &&HeadRow| {
        let is_negative = |column| row.number(column).is_some_and(|state| state.real() < 0.0);
        [from, to, rate].into_iter().any(|column| is_open(row.cell(column)))
            || [from, to].into_iter().any(is_negative)
    };
    let is_header =
        |row: &HeadRow| [b"012", b"123"].iter().any(|all| row.cells().eq(all.chunks(1)));
    let has_shape = match rows[..] {
        [_, _] => has_diagonal(&rows, to),
        [_, _, _] => {
            has_diagonal(&rows, from) || names_the_rest(&rows, from) && has_diagonal(&rows[1..], to)
        }
        [first, _, _, _] => is_header(first) && has_diagonal(&rows[1..], from),
        _ => false,
    };
    let is_staggered = [from, to].into_iter().any(|first| has_blank_diagonal(&rows, first));
    has_labels || has_shape || is_staggered || rows.iter().any(is_no_edge)
}

/// Says what else a list of edges that begins with `first` could have been.
pub fn note_doubts(head: &Head, first: &HeadRow, chain: &Draft) {
    let account = &chain.account;
    // No sum gives a misspelt name away, as it would among probabilities.
    let mut ends = vec![[false; 2]; chain.states.len()];
    for entry in chain.entries.iter().filter(|entry| entry.from != entry.to) {
        (ends[entry.from as usize][0], ends[entry.to as usize][1]) = (true, true);
    }
    for (end, verb) in ["leaves", "enters"].into_iter().enumerate() {
        let mut lone = chain.states.iter().zip(&ends).filter(|(_, ends)| !ends[end]);
        let Some((name, _)) = lone.next() else { continue };
        let others = match lone.count() {
            0 => String::new(),
            count => format!(" or {}", counted(count, "other state")),
        };
        account.note(format!("No rate {verb} {}{others}.", Quoted(name)));
    }
    if head.rows.len() == 3 && head.rows.iter().all(|row| row.numbers().count() == 3) {
        account.note(
            "Each line was taken for from, to and rate, since a matrix of rates has nothing above \
             0 on its diagonal.",
        );
    } else if first.line == 1 && first.text.trim_ascii() == b"0,1,2" {
        account.note("Line 1 was taken for the rate 2 from 0 to 1. If it is a header, remove it.");
    }
}

impl Draft {
    /// Checks the signs, once the columns are in the rows' order and the diagonal is known.
    pub fn with_checked_rates(mut self) -> Result<Self> {
        self.entries.retain(|entry| !(entry.weight.is_nan() && entry.from == entry.to));
        let is_wrong = |weight: f64, is_diagonal| weight.is_nan() || (weight < 0.0) != is_diagonal;
        let wrong = self.entries.iter().find(|e| is_wrong(e.weight, e.from == e.to));
        let Some(entry) = wrong else { return Ok(self) };
        let [from, to] = [entry.from, entry.to].map(|state| Quoted(&self.states[state as usize]));
        let cause = match entry.weight {
            weight @ 0.0.. => format!(
                "the rate from {from} to itself is {weight}, but must be 0, blank or minus the sum \
                 of its other rates; for probabilities, leave out --rates"
            ),
            weight @ ..0.0 => format!(
                "the rate from {from} to {to} is {weight}, but only the diagonal may be negative"
            ),
            _ => format!("the rate from {from} to {to} is not a number; write 0 if there is none"),
        };
        Err(Problem::at(entry.line, cause))
    }
}
