//! The delimiter of a text, and how its numbers are written.

use super::rows::split;
use super::{number, token};
use crate::input::DecimalMark;
use crate::input::error::Result;

/// A delimiter that no file has, so that each line is one cell.
const WHOLE_LINE: u8 = 0x1f;

/// How cells and numbers are written.
#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    /// `None` where any run of spaces, commas, semicolons and brackets separates.
    pub delimiter: Option<u8>,
    pub mark: u8,
    pub radix: u32,
    /// Whether `[1]` is R's count of the values, not a list of one.
    pub has_r_labels: bool,
}

/// The lines that a dialect is judged by.
pub struct Evidence<'a> {
    /// Lines from the middle of the head, with their numbers.
    pub body: &'a [(u64, &'a [u8])],
    /// The line above the first with a number.
    pub header: Option<&'a [u8]>,
    /// The delimiter, where the file states it.
    pub delimiter: Option<u8>,
    /// A matrix has more than one number a line, so its `0,1` is two.
    pub is_matrix: bool,
}

impl Evidence<'_> {
    pub fn lines(&self) -> impl Iterator<Item = &[u8]> {
        self.body.iter().map(|(_, line)| line.trim_ascii())
    }

    fn mostly(&self, holds: impl Fn(&[u8]) -> bool) -> bool {
        2 * self.body.iter().filter(|(_, line)| holds(line)).count() > self.body.len()
    }

    /// Whether the header has one of these characters outside quotes.
    pub fn header_has(&self, wanted: &[u8]) -> bool {
        unquoted(self.header.unwrap_or_default()).any(|byte| wanted.contains(&byte))
    }
}

impl Dialect {
    pub const PLAIN: Self = Self { delimiter: None, mark: b'.', radix: 10, has_r_labels: false };

    pub fn detect(evidence: &Evidence, mark: Option<DecimalMark>) -> Result<Self> {
        let mark = match mark.map_or_else(|| super::mark::detect(evidence), Ok)? {
            DecimalMark::Point => b'.',
            DecimalMark::Comma => b',',
        };
        let has_r_labels = evidence.lines().any(has_r_label);
        let loose = Self { mark, has_r_labels, ..Self::PLAIN };
        let delimiter = if evidence.delimiter.is_some() || has_r_labels {
            evidence.delimiter
        } else if mark == b'.' && !evidence.is_matrix && has_thousands(evidence) {
            Some(WHOLE_LINE)
        } else if evidence.mostly(is_bracketed) {
            None
        } else {
            b"\t;|,".iter().copied().find(|&delimiter| loose.is_split_by(delimiter, evidence))
        };
        Ok(Self { delimiter, ..loose })
    }

    /// Whether the lines are the rows of a table with this delimiter.
    fn is_split_by(self, delimiter: u8, evidence: &Evidence) -> bool {
        let strict = Self { delimiter: Some(delimiter), ..self };
        let is_mere_list = |line: &[u8]| self.is_all_numbers(line) && !strict.is_all_numbers(line);
        evidence.mostly(|line| unquoted(line).any(|byte| byte == delimiter))
            && !evidence.mostly(is_mere_list)
            && !(delimiter == self.mark && evidence.mostly(cuts_a_decimal))
    }

    fn is_all_numbers(&self, line: &[u8]) -> bool {
        let mut cells = Vec::new();
        split(line, self, &mut cells);
        let mut filled = cells.into_iter().map(|span| &line[span]).filter(|cell| !cell.is_empty());
        filled.all(|cell| number::parse(cell, self).is_some())
    }

    /// What to call a text in this dialect whose rows have `width` cells.
    pub fn name(&self, width: usize) -> &'static str {
        match self.delimiter {
            _ if self.has_r_labels => "R's printed output",
            Some(b',') if width > 1 => "CSV",
            Some(b';') if width > 1 => "CSV with semicolons",
            Some(b'\t') if width > 1 => "TSV",
            _ => "text",
        }
    }
}

fn has_r_label(line: &[u8]) -> bool {
    let after = token::r_label(line).map_or(&[][..], |length| &line[length..]);
    after.starts_with(b" ") && after.iter().any(u8::is_ascii_alphanumeric)
}

/// Whether the line is a list in some program's syntax.
fn is_bracketed(line: &[u8]) -> bool {
    line.contains(&b'[') && matches!(line.trim_ascii(), [b'[' | b'(', ..] | [.., b']' | b')'])
}

fn unquoted(line: &[u8]) -> impl Iterator<Item = u8> {
    // An odd quote belongs to a cell that runs over lines.
    let are_paired = line.iter().filter(|&&byte| byte == b'"').count() % 2 == 0;
    let mut is_quoted = false;
    line.iter().copied().filter(move |&byte| {
        is_quoted ^= byte == b'"' && are_paired;
        !is_quoted
    })
}

fn cuts_a_decimal(line: &[u8]) -> bool {
    let outside: Vec<u8> = unquoted(line).collect();
    outside
        .windows(3)
        .any(|three| three[1] == b',' && three[0].is_ascii_digit() && three[2].is_ascii_digit())
}

/// Whether each line is one number with commas between its thousands.
fn has_thousands(evidence: &Evidence) -> bool {
    let wholes = evidence
        .body
        .iter()
        .map(|(_, line)| line.trim_ascii().split(|&byte| byte == b'.').next().unwrap_or_default());
    let commas = |whole: &[u8]| whole.iter().filter(|&&byte| byte == b',').count();
    let is_single =
        |(_, line): &(u64, &[u8])| number::parse(line.trim_ascii(), &Dialect::PLAIN).is_some();
    let fewest = wholes.clone().map(commas).min();
    // Columns of three-digit numbers are alike in count, and have no leading zeros.
    let is_unlike_columns =
        |whole: &[u8]| Some(commas(whole)) != fewest || whole.windows(2).any(|pair| pair == b",0");
    !evidence.header_has(b",")
        && evidence.body.iter().all(is_single)
        && wholes.clone().any(is_unlike_columns)
}
