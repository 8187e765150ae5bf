//! A chain as a matrix, with or without names for its rows and columns.

use super::draft::Draft;
use super::frame::Frame;
use super::labels::{self, Header};
use crate::bytes::stream::Stream;
use crate::error::{Problem, Result};
use crate::prose::{Quoted, counted};
use crate::records::{Head, HeadRow};
use crate::table::text_of;
use crate::text::statistic::is_total;
use crate::values::names::{MAX_STATES, Names};

pub fn read(stream: Stream, head: &Head, mut chain: Draft) -> Result<Draft> {
    let frame = Frame::of(head, chain.holds_rates);
    if frame.may_lack_header {
        chain.account.note(
            "The first row and column were taken for the names of the states. If they hold rates, \
             write 0 in the corner.",
        );
    }
    let first_row =
        head.rows.get(frame.start).ok_or_else(|| Problem::new("it holds no rows of numbers"))?;
    let mut rows = head.rows_from(stream, first_row.line, &chain.account)?;
    let (mut names, mut lengths) = (Names::default(), Vec::new());
    while rows.next()? {
        let row = rows.row();
        let label = row.cell(frame.labels.unwrap_or(frame.entries.start));
        if is_total(label) && !frame.has_total_state {
            chain.account.leave_out_summary(row.line, label);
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
            let to = to + u32::from(frame.skips_diagonal && to >= from as u32);
            chain.add(from as u32, to, cell, &head.dialect, row.line)?;
        }
        chain.lines.push(row.line);
        let length = row.len().min(frame.entries.end).saturating_sub(frame.entries.start);
        lengths.push(length + usize::from(frame.skips_diagonal));
    }

    let (size, is_delimited) = (lengths.len(), head.dialect.delimiter.is_some());
    let as_header = |row: &&HeadRow| {
        let is_name = |cell: &&[u8]| !cell.is_empty() && (frame.has_total_state || !is_total(cell));
        let names = row.cells().take(frame.entries.end).filter(is_name).map(text_of).collect();
        let is_in_place = row.line + 1 >= first_row.line || row.filled() > 1 && is_delimited;
        Header { line: row.line, names, is_in_place }
    };
    chain.states = names.finish(&chain.account);
    let form =
        labels::apply(&frame.headers.iter().map(as_header).collect::<Vec<_>>(), size, &mut chain)?;
    check_square(&lengths, &chain, is_delimited)?;
    chain.account.conclude(format!("a {size} by {size} matrix{form}"));
    Ok(chain)
}

/// With a delimiter, a row may leave out its last empty cells.
fn check_square(lengths: &[usize], chain: &Draft, may_be_short: bool) -> Result<()> {
    let (size, first) = (lengths.len(), lengths.first().copied().unwrap_or(0));
    let fits = |length: usize| length == size || length < size && may_be_short;
    // One empty last column is a state that nothing enters.
    if lengths.iter().all(|&length| length == first)
        && (!fits(first) || first + 1 < size || size == 0)
    {
        let advice = match chain.holds_rates && first + 1 == size {
            true => "write 0 or - on the diagonal".into(),
            false => format!("for a list of from, to, {}, pass --layout edges", chain.noun()),
        };
        return Err(Problem::new(format!(
            "the matrix has {} and {}, but must be square; {advice}",
            counted(size, "row"),
            counted(first, "column")
        )));
    }
    let Some(row) = lengths.iter().position(|&length| !fits(length)) else { return Ok(()) };
    let (entries, rows) = (counted(lengths[row], "number"), counted(size, "row"));
    Err(Problem::at(chain.lines[row], format!("it has {entries}, but the matrix has {rows}")))
}
