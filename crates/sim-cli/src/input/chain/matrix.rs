//! A chain as a matrix, with or without names for its rows and columns.

use super::ChainFile;
use super::frame::Frame;
use super::labels::{self, Header};
use crate::input::error::{Problem, Quoted, Result, counted};
use crate::input::names::{MAX_STATES, Names, text_of};
use crate::input::stream::Stream;
use crate::input::text::{Head, HeadRow, is_total};

pub(super) fn read(stream: Stream, head: &Head, mut chain: ChainFile) -> Result<ChainFile> {
    let frame = Frame::of(head);
    let first_row =
        head.rows.get(frame.start).ok_or_else(|| Problem::new("it holds no rows of numbers"))?;
    let mut rows = head.rows_from(stream, first_row.line)?;
    let (mut names, mut lengths) = (Names::default(), Vec::new());
    while let Some(row) = rows.next()? {
        let label = row.cell(frame.labels.unwrap_or(frame.entries.start));
        if row.len() == 0 || is_total(label, false) && !frame.has_total_state {
            continue;
        }
        let from = lengths.len();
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
        for (to, cell) in (0..).zip(row.cells().take(frame.entries.end).skip(frame.entries.start)) {
            chain.add(from as u32, to, cell, &head.dialect, row.line)?;
        }
        chain.lines.push(row.line);
        lengths.push(row.len().min(frame.entries.end).saturating_sub(frame.entries.start));
    }

    let (size, is_delimited) = (lengths.len(), head.dialect.delimiter.is_some());
    let as_header = |row: &&HeadRow| {
        let is_name =
            |cell: &&Vec<u8>| !cell.is_empty() && (frame.has_total_state || !is_total(cell, false));
        let names = row
            .cells
            .iter()
            .take(frame.entries.end)
            .filter(is_name)
            .map(|cell| text_of(cell))
            .collect();
        let is_in_place = row.line + 1 >= first_row.line || row.filled() > 1 && is_delimited;
        Header { line: row.line, names, is_in_place }
    };
    chain.states = names.finish(&mut chain.reading);
    let form =
        labels::apply(&frame.headers.iter().map(as_header).collect::<Vec<_>>(), size, &mut chain)?;
    check_square(&lengths, &chain.lines, is_delimited)?;
    chain.reading.conclude(format!("a {size} by {size} matrix{form}"));
    Ok(chain)
}

/// With a delimiter, a row may leave out its last empty cells.
fn check_square(lengths: &[usize], lines: &[u64], may_be_short: bool) -> Result<()> {
    let (size, first) = (lengths.len(), lengths.first().copied().unwrap_or(0));
    let fits = |length: usize| length == size || length < size && may_be_short;
    // One empty last column is a state that nothing enters.
    if lengths.iter().all(|&length| length == first)
        && (!fits(first) || first + 1 < size || size == 0)
    {
        return Err(Problem::new(format!(
            "the matrix has {} and {}, but must be square; for a list of from, to, probability, \
             pass --layout edges",
            counted(size as u64, "row"),
            counted(first as u64, "column")
        )));
    }
    let Some(row) = lengths.iter().position(|&length| !fits(length)) else { return Ok(()) };
    let (entries, rows) = (counted(lengths[row] as u64, "number"), counted(size as u64, "row"));
    Err(Problem::at(lines[row], format!("it has {entries}, but the matrix has {rows}")))
}
