//! Where a table starts and how its rows are cut, when its columns may differ in length.

use super::Grid;
use crate::bytes::{Input, Text};
use crate::error::{Problem, Result};
use crate::prose::{Quoted, counted};
use crate::records::cell::Kind;
use crate::records::top::Top;
use crate::records::{Head, Record};
use crate::table::{self, Table};
use crate::text::{Dialect, marks, parse};

/// `wants_columns` says that one column would be of little use, so that `12,15` is likelier two
/// numbers than one.
pub fn head(text: &mut Text, input: &Input, wants_columns: bool) -> Result<Head> {
    let mut top = || Top::read(text, 1 << 18, true, &input.account).map(without_short_end);
    let (first, decimal) = (top()?, input.options.decimal);
    if first.is_json_object() {
        return Err(Problem::new("columns cannot be read from JSON; save them as CSV"));
    }
    match Head::of(first, decimal, false) {
        Ok(head) if decimal.is_some() || !may_be_columns(&head, wants_columns) => Ok(head),
        Err(doubt) if !wants_columns => Err(doubt),
        _ => {
            let head = Head::of(top()?, decimal, true)?;
            if head.rows.first().is_some_and(|row| row.has_numbers()) {
                input.account.note(
                    "Commas were taken to separate columns. If they are decimal marks, pass \
                     --decimal comma.",
                );
            }
            Ok(head)
        }
    }
}

/// Whether one column with decimal commas may be two columns of whole numbers.
fn may_be_columns(head: &Head, wants_columns: bool) -> bool {
    let lines = || head.rows.iter().map(|row| row.text.trim_ascii());
    let is_decimal = |line: &[u8]| {
        line.starts_with(b"-0,")
            || line.windows(3).any(|three| matches!(three, [b',', b'0', b'0'..=b'9']))
    };
    head.dialect.mark == b','
        && head.kinds.len() == 1
        && match head.rows.first().filter(|row| !row.has_numbers()) {
            Some(header) => header.text.contains(&b',') && !lines().any(is_decimal),
            None => {
                wants_columns
                    && !lines().any(is_decimal)
                    && !lines().all(|line| line.starts_with(b"0,"))
            }
        }
}

/// Drops the last lines if only the first column reaches them, as they would hide the delimiter.
fn without_short_end(mut top: Top) -> Top {
    let has_any = |line: &[u8], marks: &[u8]| line.iter().any(|byte| marks.contains(byte));
    let is_row = |line: &[u8]| marks::remark(line).is_none() && line.iter().any(u8::is_ascii_digit);
    let lines = || top.bytes.split_inclusive(|byte| b"\r\n".contains(byte));
    let wide_end = [&b"\t;|"[..], b",", b" "].into_iter().find_map(|delimiters| {
        let mut end = 0;
        let ends = lines().map(|line| {
            end += line.len();
            (is_row(line)
                && has_any(if delimiters == b" " { line.trim_ascii() } else { line }, delimiters))
            .then_some(end)
        });
        ends.flatten().last()
    });
    let is_lone = |line: &[u8]| !is_row(line) || !has_any(line.trim_ascii(), b" ");
    if let Some(end) = wide_end {
        let rest = || top.bytes[end..].split(|byte| b"\r\n".contains(byte));
        if rest().any(is_row) && rest().all(is_lone) {
            top.bytes.truncate(end);
            top.has_ended = false;
        }
    }
    top
}

pub fn table(head: &Head) -> Result<Table<'_>> {
    if !head.rows.iter().any(|row| row.numbers().next().is_some()) {
        return Err(table::unread_number(head, true).unwrap_or_else(Problem::no_numbers));
    }
    let table = Table::of(head)?;
    // Rows whose label is a word, above those whose label is a numeral, are no heading.
    let is_data = |row: &&crate::records::HeadRow| {
        let recurs = |column: usize| {
            head.rows.iter().filter(|other| other.cell(column) == row.cell(column)).count() > 1
        };
        row.has_numbers() && (0..row.len()).any(|column| row.is_text(column) && recurs(column))
    };
    let start = head.rows.partition_point(|row| row.line < table.first_line);
    match head.rows[..start].iter().rev().take_while(is_data).count() {
        0 => Ok(table),
        more => Table::from_row(head, start - more),
    }
}

/// The cells that a row may have, by the header or else by the first row.
pub fn width(table: &Table, first: &Record) -> usize {
    if table.has_header { table.width_of_header() } else { first.width }
}

/// Why the cells of `row` cannot be put in `width` columns.
pub fn misfit(row: &Record, width: usize, dialect: &Dialect) -> Option<Problem> {
    let is_first_alone =
        row.len() == 1 && !row.text.starts_with(b" ") && !row.text.starts_with(b"\t");
    let advice = match dialect.delimiter {
        _ if row.len() > width => "",
        None if (1..width).contains(&row.len()) && !is_first_alone => {
            ", and spaces do not show which are blank; write NA there, or use commas"
        }
        _ => return None,
    };
    let cells = counted(row.len(), "cell");
    Some(Problem::at(
        row.line,
        format!("it has {cells}, but the table has {}{advice}", counted(width, "column")),
    ))
}

/// Whether the row is a remark, if no data follow it.
pub fn is_footnote(row: &Record, follows_blank: bool, dialect: &Dialect) -> bool {
    let is_prose = row.cells().all(|cell| parse::parse(cell, dialect).is_none())
        && Kind::of(row.cell(0), dialect).0 == Kind::Word
        && !row.cell(0)[0].is_ascii_digit();
    is_prose
        && (row.len() == 1 || dialect.delimiter.is_none())
        && (follows_blank || row.text.contains(&b':'))
}

/// Refuses a first row such as `2019,2020` above values of another size.
pub fn numbers_for_names(grid: &Grid) -> Option<Problem> {
    let stands_out = |column: &super::GridColumn| {
        let Some(first) = column.cells[0].number() else { return false };
        let rest = column.values().skip(1);
        let (low, high) = (rest.clone().fold(f64::MAX, f64::min), rest.fold(f64::MIN, f64::max));
        let gap = (first - high).max(low - first);
        column.numbers > 3 && first.fract() == 0.0 && low < high && gap > 5.0 * (high - low)
    };
    let firsts = || grid.columns.iter().map(|column| column.cells[0].key());
    let is_header = !grid.has_header
        && grid.columns.len() > 1
        && grid.columns.iter().all(stands_out)
        && table::are_distinct(firsts());
    let first = grid.label(0, 0).filter(|_| is_header)?;
    let cause = format!(
        "{} and the rest of this row lie far from the values below, as names of columns would; \
         put a header of words in its place, or above it if it is data",
        Quoted(first)
    );
    Some(Problem::at(grid.lines[0], cause))
}
