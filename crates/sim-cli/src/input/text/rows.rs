//! Text cut into rows, and rows into cells.

use super::Dialect;
use super::token::{self, Piece, is_line_end};
use crate::input::error::{Problem, Result};
use crate::input::stream::Stream;
use std::ops::Range;

/// The longest row of a table. A list of numbers may be on one line of any length.
pub const MAX_ROW: usize = 4 << 20;
/// A quote that is not closed within so many bytes is just a character.
const MAX_QUOTED: usize = 1 << 16;

/// What ends a row.
#[derive(Clone, Copy, PartialEq)]
pub enum RowEnd {
    Line,
    /// As in MATLAB's `[1 0; 0 1]`.
    LineOrSemicolon,
    /// As in `[[1, 0], [0, 1]]`, where a row may run over lines.
    Bracket,
}

/// A reader of rows, which passes over remarks.
pub struct Rows {
    pub stream: Stream,
    pub dialect: Dialect,
    pub row_end: RowEnd,
    /// The line that the next unread byte is on.
    pub line: u64,
    text: Vec<u8>,
    cells: Vec<Range<usize>>,
}

/// A row's cells, trimmed and unquoted, up to the last that is not empty.
pub struct Row<'a> {
    pub line: u64,
    pub text: &'a [u8],
    cells: &'a [Range<usize>],
}

impl<'a> Row<'a> {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Empty past the row's end.
    pub fn cell(&self, column: usize) -> &'a [u8] {
        self.cells.get(column).map_or(&[], |span| &self.text[span.clone()])
    }

    pub fn cells(&self) -> impl Iterator<Item = &'a [u8]> {
        self.cells.iter().map(|span| &self.text[span.clone()])
    }
}

impl Rows {
    pub fn new(stream: Stream, dialect: Dialect) -> Self {
        Self {
            stream,
            dialect,
            row_end: RowEnd::Line,
            line: 1,
            text: Vec::new(),
            cells: Vec::new(),
        }
    }

    pub fn skip_to(&mut self, line: u64) -> Result<()> {
        while self.line < line && self.advance()? {}
        Ok(())
    }

    /// The next row that is not a remark. It has no cells if all are empty.
    pub fn next(&mut self) -> Result<Option<Row<'_>>> {
        loop {
            let blank = self.stream.buffered().iter().take_while(|&&byte| byte == b'\n').count();
            self.stream.consume(blank);
            self.line += blank as u64;
            let mut line = self.line;
            if !self.advance()? {
                return Ok(None);
            }
            if self.row_end == RowEnd::Bracket {
                line += line_ends(
                    &self.text[..self.text.iter().position(u8::is_ascii_digit).unwrap_or(0)],
                );
            } else if token::is_remark(&self.text) {
                continue;
            }
            split(&self.text, &self.dialect, &mut self.cells);
            return Ok(Some(Row { line, text: &self.text, cells: &self.cells }));
        }
    }

    /// Moves the next row to `text`, or returns false at the end.
    fn advance(&mut self) -> Result<bool> {
        let mut searched = 0;
        let (end, next) = loop {
            let (bytes, has_ended) = (self.stream.buffered(), self.stream.has_ended());
            match self.find_end(bytes, &mut searched) {
                Some(end) if end > MAX_ROW => return Err(self.too_long()),
                Some(end) if bytes[end..].starts_with(b"\r\n") => break (end, end + 2),
                Some(end) if &bytes[end..] != b"\r" || has_ended => break (end, end + 1),
                _ if bytes.len() > MAX_ROW + MAX_QUOTED => return Err(self.too_long()),
                _ if has_ended && bytes.is_empty() => return Ok(false),
                _ if has_ended => break (bytes.len(), bytes.len()),
                _ => self.stream.fill()?,
            };
        };
        let bytes = self.stream.buffered();
        self.text.clear();
        self.text.extend_from_slice(&bytes[..end]);
        self.line += line_ends(&bytes[..next]);
        self.stream.consume(next);
        Ok(true)
    }

    fn too_long(&self) -> Problem {
        let limit = MAX_ROW >> 20;
        Problem::at(
            self.line,
            format!("it is longer than {limit} MiB, which is the limit for a row"),
        )
    }

    /// Searches on from `at`, which it moves so that no byte is searched twice.
    fn find_end(&self, bytes: &[u8], at: &mut usize) -> Option<usize> {
        loop {
            let rest = &bytes[*at..];
            let found = match self.row_end {
                RowEnd::Line => memchr::memchr3(b'\n', b'\r', b'"', rest),
                RowEnd::LineOrSemicolon => memchr::memchr3(b'\n', b'\r', b';', rest),
                RowEnd::Bracket => memchr::memchr3(b']', b')', b'}', rest),
            };
            *at += found.unwrap_or(rest.len());
            if *bytes.get(*at)? != b'"' {
                return Some(*at);
            }
            let before = bytes[..*at].iter().rfind(|&&byte| byte != b' ');
            let opens = self
                .dialect
                .delimiter
                .is_some_and(|wanted| before.is_none_or(|&byte| byte == wanted));
            let is_settled = self.stream.has_ended() || bytes.len() - *at > MAX_QUOTED;
            match closing_quote(&bytes[*at..]).filter(|_| opens) {
                Some(length) if *at + length + 1 < bytes.len() || is_settled => *at += length + 1,
                None if is_settled || !opens => *at += 1,
                _ => return None,
            }
        }
    }
}

fn line_ends(bytes: &[u8]) -> u64 {
    let is_counted =
        |(at, &byte): (usize, &u8)| is_line_end(byte) && !bytes[at..].starts_with(b"\r\n");
    bytes.iter().enumerate().filter(|&pair| is_counted(pair)).count() as u64
}

/// Where the quote at the start of `text` is closed. A doubled quote stands for itself.
fn closing_quote(text: &[u8]) -> Option<usize> {
    let text = &text[..text.len().min(MAX_QUOTED)];
    let mut at = 1;
    loop {
        at += memchr::memchr(b'"', text.get(at..)?)?;
        if text.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// Writes the spans of the cells of `text` to `cells`.
pub fn split(text: &[u8], dialect: &Dialect, cells: &mut Vec<Range<usize>>) {
    cells.clear();
    let mut at = 0;
    while at < text.len() {
        at = match dialect.delimiter {
            Some(delimiter) => {
                let (span, end) = delimited(text, at, delimiter);
                cells.push(span);
                end + 1
            }
            None if text[at] == b' ' => at + 1,
            None => {
                let (piece, next) = token::piece(text, at, dialect);
                if let Piece::Token(span) | Piece::Key(span) = piece {
                    cells.push(span);
                }
                next
            }
        };
    }
    cells.truncate(cells.iter().rposition(|span| !span.is_empty()).map_or(0, |last| last + 1));
}

/// The cell that begins at `at`, and where its delimiter is.
fn delimited(text: &[u8], at: usize, delimiter: u8) -> (Range<usize>, usize) {
    let trimmed = |span: Range<usize>| {
        let start = span.end - text[span.clone()].trim_ascii_start().len();
        start..start + text[start..span.end].trim_ascii_end().len()
    };
    let find = |from: usize| {
        from + text[from..].iter().position(|&byte| byte == delimiter).unwrap_or(text.len() - from)
    };
    let start = at + text[at..].iter().take_while(|&&byte| byte == b' ').count();
    if let Some(length) =
        text[start..].starts_with(b"\"").then(|| closing_quote(&text[start..])).flatten()
    {
        let end = find(start + length);
        let is_whole = trimmed(start + length + 1..end).is_empty();
        return (trimmed(if is_whole { start + 1..start + length } else { start..end }), end);
    }
    let end = find(start);
    (trimmed(start..end), end)
}
