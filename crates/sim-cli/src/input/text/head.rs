//! The start of a text, split into cells so that its form can be judged.

use super::dialect::{Dialect, Evidence};
use super::rows::{MAX_ROW, RowEnd, Rows};
use super::{Text, decode, number, token};
use crate::input::TableArgs;
use crate::input::error::Result;
use crate::input::numbers::Number;
use crate::input::stream::Stream;

/// The most rows that are looked at.
const ROWS: usize = 1000;

pub struct Head {
    /// Whole lines, unless the first with numbers is too long for that.
    pub bytes: Vec<u8>,
    /// The rows that have cells.
    pub rows: Vec<HeadRow>,
    pub dialect: Dialect,
    /// Whether the last row is only the start of a very long line.
    pub is_cut: bool,
    /// Whether the rows are all that the file has.
    pub is_whole: bool,
    has_ended: bool,
    row_end: RowEnd,
}

pub struct HeadRow {
    pub line: u64,
    pub cells: Vec<Vec<u8>>,
    pub numbers: Vec<Option<Number>>,
}

impl HeadRow {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Empty past the row's end.
    pub fn cell(&self, column: usize) -> &[u8] {
        self.cells.get(column).map_or(&[], Vec::as_slice)
    }

    pub fn number(&self, column: usize) -> Option<Number> {
        self.numbers.get(column).copied().flatten()
    }

    /// Whether the cell holds a number, or stands for a missing one.
    pub fn is_numeric(&self, column: usize) -> bool {
        self.number(column).is_some() || number::is_missing(self.cell(column))
    }

    pub fn is_text(&self, column: usize) -> bool {
        !self.cell(column).is_empty() && !self.is_numeric(column)
    }

    pub fn has_numbers(&self) -> bool {
        (0..self.len()).any(|column| self.is_numeric(column))
    }

    pub fn has_reals(&self) -> bool {
        self.numbers.iter().flatten().any(|number| number.is_real())
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

impl Head {
    /// Looks at about `size` bytes. A matrix needs a few whole rows, however long they are.
    pub fn read(text: &mut Text, args: &TableArgs, size: usize, is_matrix: bool) -> Result<Self> {
        let (mut bytes, has_ended) = first_bytes(text, size, is_matrix || text.is_cells)?;
        let is_cut = !has_ended && trim_end(&mut bytes);

        let all: Vec<_> =
            lines(&bytes).filter(|(_, line)| !token::is_remark(line)).take(ROWS).collect();
        let telling: Vec<_> = all.iter().copied().filter(|(_, line)| is_telling(line)).collect();
        let pool = if telling.is_empty() { &all } else { &telling };
        let first = all.iter().position(|(_, line)| ends_in_number(line));
        let evidence = Evidence {
            body: &pool[(pool.len() / 2).min(50)..pool.len().min(250)],
            header: first.and_then(|first| all[..first].last()).map(|(_, line)| *line),
            delimiter: if text.is_cells { Some(b'\t') } else { stated_delimiter(&bytes) },
            is_matrix,
        };
        let (dialect, row_end) = (Dialect::detect(&evidence, args.decimal)?, RowEnd::Line);
        let mut head =
            Self { bytes, rows: Vec::new(), dialect, is_cut, is_whole: false, has_ended, row_end };
        head.split_from(1);
        Ok(head)
    }

    pub fn set_radix(&mut self, radix: u32) {
        self.dialect.radix = radix;
        self.split_from(1);
    }

    /// Cuts the rows anew, as those of a pasted matrix.
    pub fn set_row_end(&mut self, row_end: RowEnd, first_line: u64) {
        (self.row_end, self.dialect.delimiter) = (row_end, None);
        self.split_from(first_line);
    }

    /// A reader of `stream` from `line` on that cuts rows as the head does.
    pub fn rows_from(&self, stream: Stream, line: u64) -> Result<Rows> {
        let mut rows = Rows::new(stream, self.dialect);
        rows.skip_to(line)?;
        rows.row_end = self.row_end;
        Ok(rows)
    }

    fn split_from(&mut self, first_line: u64) {
        let dialect = self.dialect;
        self.rows.clear();
        // A row too long for the head is refused when it is read in earnest.
        let Ok(mut rows) = self.rows_from(Stream::of_bytes(self.bytes.clone()), first_line) else {
            return;
        };
        while let Ok(Some(row)) = rows.next() {
            if self.rows.len() == ROWS {
                break;
            }
            let numbers = row.cells().map(|cell| number::parse(cell, &dialect)).collect();
            let cells = row.cells().map(<[u8]>::to_vec).collect();
            self.rows.extend((row.len() > 0).then_some(HeadRow { line: row.line, cells, numbers }));
        }
        self.is_whole = self.has_ended && self.rows.len() < ROWS;
    }

    /// The later rows with numbers, which no title, header or total is among.
    pub fn body(&self) -> Vec<&HeadRow> {
        let is_sum =
            |row: &HeadRow| row.cells.iter().take(2).any(|cell| super::is_total(cell, false));
        let mut rows: Vec<_> =
            self.rows.iter().filter(|row| row.has_numbers() && !is_sum(row)).collect();
        rows.split_off((rows.len() / 2).min(50))
    }

    pub fn lines(&self) -> impl Iterator<Item = (u64, &[u8])> {
        lines(&self.bytes)
    }

    /// The lines that are not remarks.
    pub fn content(&self) -> impl Iterator<Item = (u64, &[u8])> {
        self.lines().filter(|(_, line)| !token::is_remark(line))
    }

    pub fn is_json_object(&self) -> bool {
        let start =
            self.lines().skip_while(|(_, line)| token::is_remark(line) && !line.contains(&b'{'));
        let mut marks = start.flat_map(|(_, line)| line).filter(|byte| !b" \t[".contains(byte));
        marks.next() == Some(&b'{') && matches!(marks.next(), Some(b'"' | b'\''))
    }

    /// The value on a line like `count: 1000` near the top.
    pub fn setting(&self, name: &str) -> Option<String> {
        let value =
            |line| Some(decode(line).strip_prefix(name)?.strip_prefix(':')?.trim().to_owned());
        self.content().take(4).find_map(|(_, line)| value(line))
    }
}

/// `size` bytes, or more where those hold too little, and whether they are all that there is.
fn first_bytes(text: &mut Text, mut size: usize, needs_rows: bool) -> Result<(Vec<u8>, bool)> {
    loop {
        let bytes = text.stream.peek(size)?;
        let wanted = if needs_rows || size < 1 << 18 { 5 } else { 1 };
        let is_enough = lines(bytes).filter(|(_, line)| is_telling(line)).nth(wanted - 1).is_some();
        if is_enough || bytes.len() < size || size >= MAX_ROW {
            return Ok((bytes.to_vec(), bytes.len() < size));
        }
        size *= 4;
    }
}

/// Drops the unfinished last line. If too few lines would be left, drops only its unfinished last
/// token, and returns true.
fn trim_end(bytes: &mut Vec<u8>) -> bool {
    let whole_lines = memchr::memrchr2(b'\n', b'\r', bytes).map_or(0, |end| end + 1);
    let is_cut = lines(&bytes[..whole_lines]).filter(|(_, line)| is_telling(line)).nth(1).is_none();
    let last_break = bytes[whole_lines..].iter().rposition(|byte| b" \t;,".contains(byte));
    bytes.truncate(if is_cut {
        last_break.map_or(bytes.len(), |at| whole_lines + at)
    } else {
        whole_lines
    });
    is_cut
}

/// The delimiter that a first line such as `sep=;` names for Excel.
fn stated_delimiter(bytes: &[u8]) -> Option<u8> {
    let rest = bytes.strip_prefix(b"\"").unwrap_or(bytes).strip_prefix(b"sep=")?;
    rest.first().copied().filter(|byte| b",;|:\t".contains(byte))
}

/// Each line with its number.
fn lines(bytes: &[u8]) -> impl Iterator<Item = (u64, &[u8])> {
    let lines = bytes
        .split(|&byte| byte == b'\n')
        .flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'));
    (1..).zip(lines)
}

fn is_telling(line: &[u8]) -> bool {
    line.iter().any(u8::is_ascii_digit) && !token::is_remark(line)
}

/// Whether the line's last token is a number, as a row's is and a header's is not.
fn ends_in_number(line: &[u8]) -> bool {
    let mut tokens =
        line.split(|&byte| token::is_separator(byte)).filter(|token| !token.is_empty());
    tokens.next_back().is_some_and(|token| number::parse(token, &Dialect::PLAIN).is_some())
}
