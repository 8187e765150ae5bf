//! A chain as a matrix, with or without names for its rows and columns.

use super::{ChainFile, is_blank, labels};
use crate::input::error::{Problem, Quoted, Result, counted};
use crate::input::names::{MAX_STATES, Names, text_of};
use crate::input::numbers::Number;
use crate::input::stream::Stream;
use crate::input::text::{Head, HeadRow, is_total};
use std::collections::BTreeSet;

/// A header is looked for within so many rows of the top.
const NEAR: usize = 12;

/// Where the parts of a matrix stand.
struct Frame<'a> {
    /// The first row of entries in the head.
    start: usize,
    /// The column of row names.
    labels: Option<usize>,
    /// The first column of entries.
    first: usize,
    /// The rows above the entries that may name the columns, the nearest first.
    headers: Vec<&'a HeadRow>,
}

pub(super) fn read(stream: Stream, head: &Head, mut chain: ChainFile) -> Result<ChainFile> {
    let frame = frame(head);
    let first_row =
        head.rows.get(frame.start).ok_or_else(|| Problem::new("it holds no rows of numbers"))?;
    let header_has = |holds: &dyn Fn(&[u8]) -> bool| {
        frame.headers.first().and_then(|header| header.cells.iter().rposition(|cell| holds(cell)))
    };
    // Sums in a last column are no entries.
    let sums = frame
        .headers
        .first()
        .filter(|header| header.cells.last().is_some_and(|last| is_total(last, false)));
    let sums = sums.filter(|_| {
        !head.rows[frame.start..]
            .iter()
            .rev()
            .skip(1)
            .any(|row| is_total(row.cell(frame.labels.unwrap_or(0)), false))
    });
    let end = sums.map_or(usize::MAX, |header| header.len().max(first_row.len()) - 1);
    let is_state = sums.is_none() && header_has(&|cell| is_total(cell, false)).is_some();

    let mut rows = head.rows_from(stream, first_row.line)?;
    let (mut names, mut lengths) = (Names::default(), Vec::new());
    while let Some(row) = rows.next()? {
        let label = row.cell(frame.labels.unwrap_or(frame.first));
        if row.len() == 0 || is_total(label, false) && !is_state {
            continue;
        }
        let from = chain.lines.len();
        if from == MAX_STATES {
            return Err(Problem::at(
                row.line,
                "it has too many rows for a matrix; give a list of edges",
            ));
        }
        let label = label.strip_suffix(b":").unwrap_or(label);
        if frame.labels.is_some() && names.index(label, row.line)? as usize != from {
            return Err(Problem::at(row.line, format!("{} has a row already", Quoted(label))));
        }
        for (to, cell) in (0..).zip(row.cells().take(end).skip(frame.first)) {
            chain.add(from as u32, to, cell, &head.dialect, row.line)?;
        }
        chain.lines.push(row.line);
        lengths.push(row.len().min(end).saturating_sub(frame.first));
    }

    let size = lengths.len();
    chain.states = names.finish(&mut chain.reading);
    let headers: Vec<labels::Header> = frame
        .headers
        .iter()
        .map(|header| {
            let cells = header
                .cells
                .iter()
                .filter(|cell| !cell.is_empty() && (is_state || !is_total(cell, false)));
            let is_adjacent = header.line + 1 >= first_row.line
                || header.filled() > 1 && head.dialect.delimiter.is_some();
            labels::Header {
                line: header.line,
                names: cells.map(|cell| text_of(cell)).collect(),
                is_adjacent,
            }
        })
        .collect();
    let form = labels::apply(&headers, size, &mut chain)?;
    check_square(&lengths, &chain.lines, head.dialect.delimiter.is_some())?;
    chain.reading.conclude(format!("a {size} by {size} matrix{form}"));
    Ok(chain)
}

/// With a delimiter, a row may leave out its last empty cells.
fn check_square(lengths: &[usize], lines: &[u64], may_be_short: bool) -> Result<()> {
    let size = lengths.len();
    let Some(row) =
        lengths.iter().position(|&length| length > size || length < size && !may_be_short)
    else {
        let longest = lengths.iter().copied().max().unwrap_or(0);
        // An empty last column is a state that nothing enters, but full rows that all end early are not that.
        let is_narrow = longest < size
            && (size > 2 && lengths.iter().all(|&length| length == longest) && longest + 1 < size
                || size == 0);
        return if is_narrow { Err(not_square(size, longest)) } else { Ok(()) };
    };
    if lengths.iter().all(|&length| length == lengths[0]) {
        return Err(not_square(size, lengths[0]));
    }
    let (entries, rows) = (counted(lengths[row] as u64, "number"), counted(size as u64, "row"));
    Err(Problem::at(lines[row], format!("it has {entries}, but the matrix has {rows}")))
}

fn not_square(rows: usize, columns: usize) -> Problem {
    Problem::new(format!(
        "the matrix has {} and {}, but must be square; for a list of from, to, probability, pass --layout edges",
        counted(rows as u64, "row"),
        counted(columns as u64, "column")
    ))
}

fn frame(head: &Head) -> Frame<'_> {
    let body: Vec<_> = head
        .body()
        .into_iter()
        .filter(|row| !row.cells.iter().any(|cell| is_total(cell, false)))
        .collect();
    let body = if body.is_empty() { head.body() } else { body };
    let is_word = |row: &HeadRow, column: usize| row.is_text(column) && !is_blank(row.cell(column));
    let used = |rows: &[&HeadRow]| {
        rows.iter().filter_map(|row| row.cells.iter().position(|cell| !cell.is_empty())).min()
    };
    let margin =
        used(&head.rows.iter().filter(|row| row.has_numbers()).collect::<Vec<_>>()).unwrap_or(0);
    let margin = margin.max(
        used(&body).filter(|&column| body.iter().all(|row| is_word(row, column))).unwrap_or(0),
    );
    let has_words = 2 * body.iter().filter(|row| is_word(row, margin)).count() > body.len();

    // Titles and settings stand above, and a damaged row of entries does not.
    let is_title = |row: &HeadRow| {
        let has_later_words = (margin + 1..row.len()).any(|column| is_word(row, column));
        !row.has_numbers()
            || !row.has_reals() && has_later_words
            || is_word(row, margin) && !has_words && (row.len() <= margin + 2 || !row.has_reals())
    };
    let is_setting = |row: &HeadRow| row.len() <= margin + 2 && row.is_text(margin);
    let top = head.rows.iter().take(NEAR).take_while(|row| is_title(row) || is_setting(row));
    let mut start =
        top.enumerate().filter(|(_, row)| is_title(row)).last().map_or(0, |(index, _)| index + 1);

    let rows: Vec<&HeadRow> =
        head.rows[start..].iter().filter(|row| !is_total(row.cell(margin), false)).collect();
    let is_numbered = is_numbered_header(&rows, margin, has_words, head.is_whole);
    start += usize::from(is_numbered);
    let rows = &rows[usize::from(is_numbered)..];
    let headers: Vec<&HeadRow> = head.rows[..start].iter().rev().take(4).collect();
    let width = rows.iter().map(|row| row.len()).max().unwrap_or(0).max(margin);
    let has_numbered_rows = are_numerals(rows.iter().map(|row| row.cell(margin)))
        && rows.len() > 1
        && match headers.first() {
            _ if head.is_whole => {
                width - margin == rows.len() + 1
                    || headers.first().is_some_and(|header| header.len() == margin + rows.len() + 1)
            }
            _ => rows.len() > 2,
        };
    let labels = (has_words || has_numbered_rows).then_some(margin);
    // Empty columns on the left are zeros, unless the matrix is square without them.
    let is_offset =
        headers.first().is_some_and(|header| header.filled() > 1 && header.cell(0).is_empty())
            || width > rows.len() && head.is_whole;
    let first = labels.map_or(
        if is_offset { margin.min(width.saturating_sub(rows.len())) } else { 0 },
        |column| column + 1,
    );
    Frame { start, labels, first, headers }
}

/// Whether these are distinct integers, as the names of states may be.
fn are_numerals<'a>(cells: impl Iterator<Item = &'a [u8]>) -> bool {
    let mut seen = BTreeSet::new();
    let is_numeral = |cell: &[u8]| {
        matches!(cell, [b'0'..=b'9' | b'-', ..])
            && cell[1..].iter().all(u8::is_ascii_digit)
            && cell != b"-"
    };
    cells.into_iter().all(|cell| is_numeral(cell) && seen.insert(cell))
}

/// Whether the first of `rows` names the columns by numbers.
fn is_numbered_header(rows: &[&HeadRow], margin: usize, has_words: bool, is_whole: bool) -> bool {
    let [first, rest @ ..] = rows else { return false };
    let names: Vec<&[u8]> = first.cells.iter().skip(margin).map(Vec::as_slice).collect();
    let has_corner = first.number(margin).is_none();
    let names = &names[usize::from(has_corner).min(names.len())..];
    if names.len() < 2
        || !are_numerals(names.iter().copied())
        || has_words && first.is_text(margin) && first.len() - margin != rest.len() + 1
    {
        return false;
    }
    if !is_whole {
        return rest
            .iter()
            .any(|row| row.numbers.iter().flatten().any(|&number| Number::is_real(number)));
    }
    let are_row_names = rest.iter().all(|row| names.contains(&row.cell(margin)));
    names.len() == rest.len()
        && (!has_corner
            || has_words
            || are_row_names
            || first.is_text(margin)
            || rest.iter().all(|row| !row.cell(margin).is_empty())
                && are_numerals(rest.iter().map(|row| row.cell(margin))))
}
