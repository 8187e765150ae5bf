//! The rows and columns of a text, as its head shows them.

use super::head::{Head, HeadRow};
use super::{heading, no_numbers, number};
use crate::input::error::{Problem, Quoted, Result};

pub struct Shape<'a> {
    /// The rows of data in the head.
    pub rows: Vec<&'a HeadRow>,
    pub first_line: u64,
    pub width: usize,
    /// For each column, whether it holds numbers.
    pub numeric: Vec<bool>,
    /// The rows that name the columns, the likeliest first.
    pub names: Vec<Vec<String>>,
    /// Whether the first of those is a header, not just a comment that could be one.
    pub has_header: bool,
    /// How many rows above the data are not that header.
    pub skipped: u64,
    /// Whether the rows are only the lines that a list was broken into.
    pub is_list: bool,
}

impl<'a> Shape<'a> {
    pub fn of(head: &'a Head) -> Result<Self> {
        let numeric = numeric_columns(head)?;
        let start = heading::start(head, &numeric).ok_or_else(|| first_fault(head))?;
        let (above, rows) = head.rows.split_at(start);
        let first_line = first_line(head, above, &rows[0])?;
        let rows: Vec<_> = rows.iter().filter(|row| !is_total(row.cell(0), numeric[0])).collect();
        let (width, is_delimited) = (numeric.len(), head.dialect.delimiter.is_some());

        let opens = |(line, text): (u64, &[u8])| {
            line == first_line && text.iter().any(|byte| b"[({".contains(byte))
        };
        let is_pasted = head.dialect.has_r_labels || !is_delimited && head.content().any(opens);
        let mut names =
            if is_pasted { Vec::new() } else { heading::names(above, &rows, width, is_delimited) };
        let has_header = !names.is_empty();
        names.extend(
            heading::commented_names(head, first_line).filter(|names| names.len() == width),
        );

        let inner = &rows[..rows.len().saturating_sub(1)];
        let is_ragged = 10 * inner.iter().filter(|row| row.len() != width).count() > inner.len();
        let last_words = (0..width)
            .rfind(|&column| !numeric[column] && rows.iter().any(|row| row.is_text(column)));
        let is_list = head.is_cut
            || match last_words {
                // In a few rows, a word amid the numbers is a fault and not a column of labels.
                Some(column) => column > 0 && !has_header && (is_pasted || rows.len() < 3),
                None => is_ragged && !(has_header && is_delimited),
            };
        let skipped = (above.len() - usize::from(has_header && !is_list)) as u64;
        Ok(Self { rows, first_line, width, numeric, names, has_header, skipped, is_list })
    }

    /// The name of a column, or nothing.
    pub fn name(&self, column: usize) -> &str {
        let header = self.names.first().filter(|_| self.has_header);
        header.and_then(|names| names.get(column)).map_or("", String::as_str)
    }
}

/// Whether a row that begins with `cell` sums up the others. "Average" is a fair label, though.
pub fn is_total(cell: &[u8], is_among_numbers: bool) -> bool {
    let cell = cell.strip_suffix(b":").unwrap_or(cell);
    let words: &[&str] = &["total", "totals", "grand total", "sum", "mean", "average"];
    let words = &words[..if is_among_numbers { 6 } else { 4 }];
    words.iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes()))
}

/// For each column of the table, whether it holds numbers.
fn numeric_columns(head: &Head) -> Result<Vec<bool>> {
    let body = head.body();
    let mut widths: Vec<usize> = body.iter().map(|row| row.len()).collect();
    widths.sort_unstable();
    // All but a few rows are no wider, so that one bad row is refused and not obeyed.
    let width = *widths.get(widths.len() * 9 / 10).ok_or_else(|| only_words(head))?;
    let is_numeric = |column: usize| {
        let numbers = body.iter().filter(|row| row.is_numeric(column)).count();
        numbers > 0 && numbers >= body.iter().filter(|row| row.is_text(column)).count()
    };
    Ok((0..width).map(is_numeric).collect())
}

/// The line where reading begins.
fn first_line(head: &Head, above: &[HeadRow], first: &HeadRow) -> Result<u64> {
    let mut lines = head.content().take_while(|(line, _)| *line <= first.line);
    if let Some((line, scale)) =
        lines.find(|(_, text)| matches!(text.trim_ascii(), [b'0'..=b'9', .., b' ', b'*']))
    {
        let scale = Quoted(scale.trim_ascii());
        let cause = format!(
            "{scale} is MATLAB's factor for all the numbers below; print them with `format long g`"
        );
        return Err(Problem::at(line, cause));
    }
    // A missing value written as `""` leaves a row without cells, which must not be passed over.
    let between = above.last().map_or(0, |row| row.line)..first.line;
    let missing = head
        .content()
        .take_while(|(line, _)| *line < first.line)
        .find(|(line, text)| between.contains(line) && *text == b"\"\"");
    Ok(missing.map_or(first.line, |(line, _)| line))
}

/// Why a text has no numbers.
fn only_words(head: &Head) -> Problem {
    let grouped = |row: &HeadRow| {
        let cell = row.cells.iter().find(|cell| number::is_grouped(cell, b'.'))?;
        Some(number::refusal(cell, &head.dialect, row.line))
    };
    head.rows.iter().find_map(grouped).unwrap_or_else(no_numbers)
}

fn first_fault(head: &Head) -> Problem {
    let fault = |row: &HeadRow| {
        let column = (0..row.len()).find(|&column| row.is_text(column))?;
        Some(number::refusal(row.cell(column), &head.dialect, row.line))
    };
    head.body().into_iter().find_map(fault).unwrap_or_else(no_numbers)
}
