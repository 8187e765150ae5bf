//! Where the data of a text begin, and what stands above them.

use super::head::{Head, HeadRow};
use super::rows::split;
use super::{decode, no_numbers, number};
use crate::input::error::{Problem, Quoted, Result};
use crate::input::numbers::Number;

/// A header is looked for within so many rows of the first number.
const NEAR: usize = 10;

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
        let body: Vec<_> =
            head.body().into_iter().filter(|row| !is_total(row.cell(0), true)).collect();
        let body = if body.is_empty() { head.body() } else { body };
        let mut widths: Vec<usize> = body.iter().map(|row| row.len()).collect();
        widths.sort_unstable();
        // All but a few rows are no wider, so that one bad row is refused and not obeyed.
        let width = *widths.get(widths.len() * 9 / 10).ok_or_else(no_numbers)?;
        let share = |column: usize| {
            let count = |holds: fn(&HeadRow, usize) -> bool| {
                body.iter().filter(|row| holds(row, column)).count()
            };
            (count(HeadRow::is_numeric), count(HeadRow::is_text))
        };
        let numeric: Vec<bool> =
            (0..width).map(share).map(|(numbers, texts)| numbers > 0 && numbers >= texts).collect();
        let start = start(head, &numeric).ok_or_else(|| first_fault(head, &body))?;
        let (above, rows) = head.rows.split_at(start);
        if let Some(scale) =
            head.content().find(|(line, text)| *line <= rows[0].line && is_scale(text))
        {
            return Err(Problem::at(
                scale.0,
                format!(
                    "{} is MATLAB's factor for all the numbers below; print them with `format long g`",
                    Quoted(scale.1.trim_ascii())
                ),
            ));
        }
        let first_line = rows[0].line;
        let rows: Vec<_> = rows.iter().filter(|row| !is_total(row.cell(0), numeric[0])).collect();

        let is_delimited = head.dialect.delimiter.is_some();
        let mut names = Vec::new();
        for row in above.iter().rev().take(3) {
            let cells = row.cells.iter().map(|cell| decode(cell).replace("\"\"", "\""));
            names.push(match row.len() {
                _ if width == 1 => vec![cells.collect::<Vec<_>>().join(" ")],
                // R's write.table gives the row names no name.
                length if length + 1 == width && has_row_names(&rows) => {
                    [String::new()].into_iter().chain(cells).collect()
                }
                length if length == width || length > width && is_delimited => cells.collect(),
                _ if is_delimited && row.filled() > 1 => cells.collect(),
                _ => break,
            });
        }
        let is_pasted = head.dialect.has_r_labels
            || head.content().any(|(line, text)| {
                line == first_line && !is_delimited && text.iter().any(|byte| b"[({".contains(byte))
            });
        names.retain(|_| !is_pasted);
        // A row of units stands below the names.
        let is_unit =
            |name: &String| name.is_empty() || name.starts_with(['(', '[']) || name == "-";
        names.sort_by_key(|row| row.iter().filter(|name| is_unit(name)).count());
        let has_header = !names.is_empty();
        names.extend(commented_names(head, first_line).filter(|names| names.len() == width));

        let inner = &rows[..rows.len().saturating_sub(1)];
        let is_ragged = 10 * inner.iter().filter(|row| row.len() != width).count() > inner.len();
        let has_text =
            |column: usize| !numeric[column] && rows.iter().any(|row| row.is_text(column));
        // In a few rows, a word amid the numbers is a fault and not a column of labels.
        let has_labels = (0..width).any(has_text)
            && (has_header || rows.len() >= 3 && !is_pasted || !(1..width).any(has_text));
        let is_list = head.is_cut
            || !has_labels
                && (is_pasted && !has_header && is_ragged
                    || is_ragged && !(has_header && is_delimited)
                    || (0..width).any(has_text));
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

fn is_scale(line: &[u8]) -> bool {
    matches!(line.trim_ascii(), [b'0'..=b'9', .., b' ', b'*'])
}

fn first_fault(head: &Head, body: &[&HeadRow]) -> Problem {
    let fault = |row: &&HeadRow| {
        let column = (0..row.len()).find(|&column| row.is_text(column))?;
        Some(number::refusal(row.cell(column), &head.dialect, row.line))
    };
    body.iter().find_map(fault).unwrap_or_else(no_numbers)
}

/// The first row of data.
fn start(head: &Head, numeric: &[bool]) -> Option<usize> {
    let (rows, width) = (&head.rows, numeric.len());
    let columns = || (0..width).filter(|&column| numeric[column]);
    let is_data = |row: &HeadRow| {
        columns().any(|column| row.is_numeric(column))
            && !columns().any(|column| row.is_text(column))
            && !(width..row.len()).any(|column| row.is_text(column))
    };
    let is_header =
        |row: &HeadRow| row.len() >= width && columns().all(|column| row.is_text(column));
    let mut start = rows.iter().position(is_data)?;
    // Settings such as `seed,42` look like rows of a labelled table, until its header comes.
    if !numeric[0] && !rows[..start].last().is_some_and(is_header) {
        let settings = rows[start..].iter().take(NEAR).take_while(|row| !row.has_reals());
        if let Some(header) = settings.into_iter().position(is_header) {
            start += header + rows[start + header..].iter().position(is_data)?;
        }
    }
    if is_pandas_header(&rows[start..]) {
        return Some(start + 1);
    }
    // A damaged first row must be refused, not passed over as a title.
    while let Some(row) = rows[..start].last() {
        let is_below_header =
            start >= 2 && is_header(&rows[start - 2]) && rows[start - 2].line + 1 == row.line;
        let is_damaged = |column: usize| {
            let is_decimal = |three: &[u8]| {
                three[0].is_ascii_digit()
                    && three[1] == head.dialect.mark
                    && three[2].is_ascii_digit()
            };
            let cell = row.cell(column);
            matches!(cell, [b'0'..=b'9' | b'-' | b'(', ..]) && cell.windows(3).any(is_decimal)
        };
        let is_row = row.len() <= width && columns().any(is_damaged)
            || is_below_header
                && row.len() <= width + 1
                && (row.has_reals() || row.len() == width && row.has_numbers())
            || width > 2 && 2 * columns().filter(|&column| row.is_numeric(column)).count() > width;
        if !is_row || is_scale(&row.cells.join(&b' ')) {
            break;
        }
        start -= 1;
    }
    Some(start)
}

/// Whether the first row is 0, 1, 2 and so on, as pandas names columns that have no names.
fn is_pandas_header(rows: &[HeadRow]) -> bool {
    let [first, rest @ ..] = rows else { return false };
    let Some(second) = rest.first() else { return false };
    let has_corner = first.cell(0).is_empty();
    let names = &first.cells[usize::from(has_corner)..];
    if !names.iter().zip(0u32..).all(|(name, index)| *name == index.to_string().as_bytes()) {
        return false;
    }
    if has_corner || first.len() + 1 == second.len() {
        return has_row_names(&rest.iter().collect::<Vec<_>>());
    }
    let values = || rest.iter().flat_map(|row| row.numbers.iter().flatten());
    if names.len() > 1 {
        return second.has_reals()
            || names.len() > 2 && second.number(0) != Some(Number::Natural(names.len() as u128));
    }
    // A lone 0 is a name only where it could hardly be a value.
    let largest = values().map(|number| number.real()).fold(0.0, f64::max);
    let is_fine = |row: &HeadRow| row.has_reals() && row.cell(0).len() >= 7;
    rest.len() >= 30
        && values().all(|number| number.real() != 0.0)
        && if second.has_reals() {
            2 * rest.iter().filter(|row| is_fine(row)).count() > rest.len()
        } else {
            rest.len() as f64 >= 10.0 * largest
        }
}

/// Whether the first column holds words or distinct integers.
fn has_row_names(rows: &[&HeadRow]) -> bool {
    let mut names: Vec<_> = rows.iter().map(|row| row.cell(0)).collect();
    names.sort_unstable();
    names.dedup();
    let is_name =
        |row: &&HeadRow| !row.cell(0).is_empty() && !row.number(0).is_some_and(Number::is_real);
    rows.iter().all(is_name) && (names.len() == rows.len() || rows.iter().all(|row| row.is_text(0)))
}

/// The cells of a comment just above the data, where NumPy's savetxt puts the header.
fn commented_names(head: &Head, first_line: u64) -> Option<Vec<String>> {
    let (_, comment) = head.lines().find(|(line, _)| line + 1 == first_line)?;
    let comment = comment.strip_prefix(b"#")?;
    let mut cells = Vec::new();
    split(comment, &head.dialect, &mut cells);
    Some(cells.into_iter().map(|span| decode(&comment[span]).into_owned()).collect())
}
