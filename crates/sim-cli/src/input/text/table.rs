//! The chosen columns of a table, streamed.

use super::rows::Rows;
use super::shape::{Shape, is_total};
use super::token::is_line_end;
use super::{Dialect, number};
use crate::input::error::{Problem, Result, counted};
use crate::input::numbers::{Batch, Numbers, Short};

pub struct Table {
    rows: Rows,
    columns: Vec<usize>,
    /// The most cells that a row may have.
    width: usize,
    first_is_numeric: bool,
    is_pair: bool,
    /// The first empty cell. Columns may end early, but a hole in one is a missing value.
    gap: Option<u64>,
    total: Option<u64>,
    count: u64,
    /// The count that the file's header states.
    promised: Option<u64>,
    has_ended: bool,
}

impl Table {
    pub fn new(
        rows: Rows,
        columns: Vec<usize>,
        shape: &Shape,
        is_pair: bool,
        promised: Option<u64>,
    ) -> Self {
        let named = shape.names.first().filter(|_| shape.has_header).map_or(0, Vec::len);
        Self {
            rows,
            columns,
            width: shape.width.max(named),
            first_is_numeric: shape.numeric[0],
            is_pair,
            gap: None,
            total: None,
            count: 0,
            promised,
            has_ended: false,
        }
    }

    /// Reads ordinary rows in place, and stops at the first that is anything else.
    fn read_ordinary(&mut self, batch: &mut Batch, size: usize) {
        let (&[column], None) = (&self.columns[..], self.gap) else { return };
        let (dialect, width) = (self.rows.dialect, self.width);
        match dialect.delimiter {
            _ if width == 1 => self.read_while(batch, size, |row| lone_number(row, &dialect)),
            Some(delimiter) if delimiter == dialect.mark => {}
            Some(delimiter) => self.read_while(batch, size, |row| {
                delimited_row(row, column, width, delimiter, &dialect)
            }),
            None => self.read_while(batch, size, |row| spaced_row(row, column, width, &dialect)),
        }
    }

    #[inline(never)]
    fn read_while(
        &mut self,
        batch: &mut Batch,
        size: usize,
        parse: impl Fn(&[u8]) -> Option<(Short, usize)>,
    ) {
        let bytes = self.rows.stream.buffered();
        let (mut at, mut line) = (0, self.rows.line);
        for _ in batch.len()..size {
            let row = &bytes[at..];
            let Some((number, end)) = parse(row) else { break };
            at += match row[end..] {
                [b'\n', ..] => end + 1,
                [b'\r', b'\n', ..] => end + 2,
                [b'\r', _, ..] => end + 1,
                _ => break,
            };
            batch.push_short(number, line);
            line += 1;
        }
        self.rows.line = line;
        self.rows.stream.consume(at);
    }

    /// Reads one row of any kind, or returns false at the end.
    fn read_row(&mut self, batch: &mut Batch) -> Result<bool> {
        let dialect = self.rows.dialect;
        let Some(row) = self.rows.next()? else { return Ok(false) };
        // pandas writes a missing value alone on its line as a pair of quotes.
        if row.len() == 0 && row.text.trim_ascii() != b"\"\"" {
            return Ok(true);
        }
        if is_total(row.cell(0), self.first_is_numeric) {
            self.total = Some(row.line);
            return Ok(true);
        }
        let is_short = dialect.delimiter.is_none()
            && row.len() < self.width
            && self.columns.len() == 1
            && row.len() > 0;
        if row.len() > self.width || is_short {
            let word =
                row.cells().find(|cell| self.width == 1 && number::parse(cell, &dialect).is_none());
            return Err(word.map(|word| number::refusal(word, &dialect, row.line)).unwrap_or_else(
                || {
                    let cells = counted(row.len() as u64, "cell");
                    Problem::at(
                        row.line,
                        format!("it has {cells}, but the other rows have {}", self.width),
                    )
                },
            ));
        }
        let filled = self.columns.iter().filter(|&&column| !row.cell(column).is_empty()).count();
        for &column in &self.columns {
            let cell = row.cell(column);
            if cell.is_empty() {
                self.gap.get_or_insert(row.line);
            }
            match self.gap {
                Some(gap) if !cell.is_empty() || self.is_pair && filled > 0 => {
                    return Err(Problem::at(
                        gap,
                        "a value is missing; remove the row, or fill its cell",
                    ));
                }
                Some(_) => {}
                None => {
                    let number = number::parse(cell, &dialect);
                    batch.push(
                        number.ok_or_else(|| number::refusal(cell, &dialect, row.line))?,
                        row.line,
                    );
                }
            }
        }
        Ok(true)
    }
}

impl Numbers for Table {
    fn read(&mut self, batch: &mut Batch, size: usize) -> Result<()> {
        let before = batch.len();
        while batch.len() < size && !self.has_ended {
            self.read_ordinary(batch, size);
            self.has_ended = batch.len() < size && !self.read_row(batch)?;
        }
        self.count += (batch.len() - before) as u64;
        Ok(())
    }

    fn notes(&self) -> Vec<String> {
        let total = self.total.map(|line| format!("Left out: the totals on line {line}."));
        let gap =
            self.gap.map(|line| format!("The values end on line {line}, before the table does."));
        let broken = self.promised.filter(|&promised| self.has_ended && promised != self.count);
        let count = broken.map(|promised| {
            format!(
                "The header promises {}, but there are {}.",
                counted(promised, "value"),
                self.count
            )
        });
        [total, gap, count].into_iter().flatten().collect()
    }
}

#[inline(always)]
fn spaces(row: &[u8], mut at: usize) -> usize {
    while row.get(at) == Some(&b' ') {
        at += 1;
    }
    at
}

/// The number at `at`, and where the spaces after it end.
#[inline(always)]
fn padded_number(row: &[u8], at: usize, dialect: &Dialect) -> Option<(Short, usize)> {
    let start = spaces(row, at);
    let (number, length) = number::short_prefix(&row[start..], dialect)?;
    Some((number, spaces(row, start + length)))
}

/// Each of these gives a row's number, and where its line should end.
#[inline(always)]
fn lone_number(row: &[u8], dialect: &Dialect) -> Option<(Short, usize)> {
    let is_quoted = row.first() == Some(&b'"');
    let (number, end) = padded_number(row, usize::from(is_quoted), dialect)?;
    let closer = if is_quoted { Some(b'"') } else { dialect.delimiter };
    let is_closed = row.get(end).copied() == closer && closer.is_some();
    (is_closed || !is_quoted).then_some((number, end + usize::from(is_closed)))
}

#[inline(always)]
fn delimited_row(
    row: &[u8],
    column: usize,
    width: usize,
    delimiter: u8,
    dialect: &Dialect,
) -> Option<(Short, usize)> {
    // A row that begins otherwise may be a remark.
    let first = row.get(usize::from(row.first() == Some(&b'"')))?;
    if !first.is_ascii_alphanumeric() && *first != b'-' {
        return None;
    }
    let (mut at, mut found) = (0, None);
    for index in 0..width {
        if index > 0 {
            at += (*row.get(at)? == delimiter).then_some(1)?;
        }
        if index == column {
            let (number, end) = padded_number(row, at, dialect)?;
            (found, at) = (Some(number), end);
        } else {
            let is_quoted = *row.get(at)? == b'"';
            let rest = &row[at + usize::from(is_quoted)..];
            let length = rest.iter().position(|&byte| {
                byte == b'"' || is_line_end(byte) || byte == delimiter && !is_quoted
            })?;
            if index == 0
                && first.is_ascii_alphabetic()
                && is_total(rest[..length].trim_ascii(), true)
            {
                return None;
            }
            at += ((rest[length] == b'"') == is_quoted)
                .then_some(length + 2 * usize::from(is_quoted))?;
        }
    }
    Some((found?, at))
}

#[inline(always)]
fn spaced_row(
    row: &[u8],
    column: usize,
    width: usize,
    dialect: &Dialect,
) -> Option<(Short, usize)> {
    let (mut at, mut found) = (0, None);
    for index in 0..width {
        let is_quoted = *row.get(at)? == b'"';
        if index > 0 && row[at - 1] != b' ' {
            return None;
        }
        let (number, end) = padded_number(row, at + usize::from(is_quoted), dialect)?;
        at = if is_quoted { (*row.get(end)? == b'"').then(|| spaces(row, end + 1))? } else { end };
        found = if index == column { Some(number) } else { found };
    }
    Some((found?, at))
}
