//! The delimiter and the decimal mark of a text.

use super::rows::split;
use super::{number, token};
use crate::input::DecimalMark;
use crate::input::error::{Problem, Quoted, Result};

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

impl Dialect {
    pub const PLAIN: Self = Self { delimiter: None, mark: b'.', radix: 10, has_r_labels: false };

    pub fn detect(evidence: &Evidence, mark: Option<DecimalMark>) -> Result<Self> {
        let lines = || evidence.body.iter().map(|&(_, line)| line.trim_ascii());
        let is_labelled = |line: &[u8]| {
            let after = token::r_label(line).map(|length| &line[length..]);
            after.is_some_and(|after| {
                after.starts_with(b" ") && after.iter().any(u8::is_ascii_alphanumeric)
            })
        };
        let mark = match mark {
            Some(mark) => mark,
            None => decimal_mark(evidence)?,
        };
        let mark = if mark == DecimalMark::Comma { b',' } else { b'.' };
        let loose = Self { mark, has_r_labels: lines().any(is_labelled), ..Self::PLAIN };
        if evidence.delimiter.is_some() || loose.has_r_labels {
            return Ok(Self { delimiter: evidence.delimiter, ..loose });
        }
        let most = |holds: &dyn Fn(&[u8]) -> bool| {
            2 * evidence.body.iter().filter(|(_, line)| holds(line)).count() > evidence.body.len()
        };
        if mark == b'.' && !evidence.is_matrix && has_thousands(evidence) {
            return Ok(Self { delimiter: Some(WHOLE_LINE), ..loose });
        }
        // Unquoted decimal commas would be cut in two.
        let is_quoted = |line: &[u8]| line.contains(&b'"');
        let delimiters = if mark == b',' && !most(&is_quoted) { &b"\t;|"[..] } else { b"\t;|," };
        let found = delimiters.iter().copied().find(|&delimiter| {
            let strict = Self { delimiter: Some(delimiter), ..loose };
            let splits = |line: &[u8]| unquoted(line).any(|byte| byte == delimiter);
            let is_list = |line: &[u8]| loose.is_all_numbers(line) && !strict.is_all_numbers(line);
            let is_pasted = |line: &[u8]| {
                matches!(line.trim_ascii(), [b'[' | b'(' | b'{', ..] | [.., b']' | b')' | b'}'])
            };
            let is_cut = |line: &[u8]| mark == b',' && delimiter == b',' && cuts_a_decimal(line);
            most(&splits)
                && !most(&is_list)
                && !most(&is_cut)
                && !(most(&is_pasted) && most(&|line| line.contains(&b'[')))
        });
        Ok(Self { delimiter: found, ..loose })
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
    evidence.header.is_none_or(|header| !unquoted(header).any(|byte| byte == b','))
        && evidence.body.iter().all(is_single)
        && wholes.clone().any(is_unlike_columns)
}

/// A token such as `0,5`, which is one number or two.
struct CommaNumber<'a> {
    line: u64,
    token: &'a [u8],
    whole: &'a [u8],
    fraction: &'a [u8],
    /// Whether it is all that its line holds.
    is_bare: bool,
}

fn decimal_mark(evidence: &Evidence) -> Result<DecimalMark> {
    let comma = Dialect { mark: b',', ..Dialect::PLAIN };
    let (mut found, mut against) = (Vec::new(), 0);
    for &(line, text) in evidence.body {
        for token in text.split(|&byte| byte != b',' && token::is_separator(byte)) {
            let pieces = token.split(|&byte| byte == b',').filter(|piece| !piece.is_empty());
            let has_point = |piece: &[u8]| {
                piece.contains(&b'.') && number::parse(piece, &Dialect::PLAIN).is_some()
            };
            let is_bare = evidence.delimiter.is_none() && token == text.trim_ascii();
            let inner = token.strip_suffix(b",").filter(|_| !is_bare).unwrap_or(token);
            match inner.iter().position(|&byte| byte == b',') {
                Some(at @ 1..)
                    if number::parse(inner, &comma).is_some()
                        && !(is_bare && inner.contains(&b'.')) =>
                {
                    let (whole, fraction) = (&inner[..at], &inner[at + 1..]);
                    found.push(CommaNumber { line, token: inner, whole, fraction, is_bare });
                }
                _ => {
                    against +=
                        usize::from(pieces.clone().count() > 2 || pieces.clone().any(has_point))
                }
            }
        }
    }
    if found.len() <= against {
        return Ok(DecimalMark::Point);
    }
    let is_bare = found.iter().all(|number| number.is_bare);
    let is_below_one = |number: &CommaNumber| {
        matches!(number.whole, b"0" | b"-0") || number.fraction.iter().all(|&byte| byte == b'0')
    };
    let is_fraction = |number: &CommaNumber| {
        matches!(number.fraction, [b'0', b'0'..=b'9', ..])
            || number.whole == b"-0"
            || number.fraction.contains(&b'-')
    };
    let may_be_thousands = found.iter().all(|number| number::is_grouped(number.token, b','));
    let header = evidence.header.unwrap_or_default();
    let header_has = |wanted: &[u8]| unquoted(header).any(|byte| wanted.contains(&byte));
    let is_quoted = evidence.body.iter().any(|(_, line)| line.contains(&b'"'));
    let is_bracketed = evidence
        .body
        .iter()
        .any(|(_, line)| line.contains(&b'[') && token::r_label(line.trim_ascii()).is_none());
    let indices: Vec<_> =
        found.iter().filter_map(|number| number::parse(number.whole, &comma)).collect();
    let is_indexed =
        indices.len() > 1 && indices.windows(2).all(|pair| pair[1].real() == pair[0].real() + 1.0);
    let is_long = |number: &CommaNumber| number.fraction.len() > 1;

    Ok(if is_bare && (evidence.is_matrix || is_indexed) {
        DecimalMark::Point
    } else if found.iter().all(is_below_one) && (!header_has(b",") || found.iter().any(is_long)) {
        DecimalMark::Comma
    } else if is_bracketed
        || header_has(b",") && !header_has(b";\t") && !is_quoted && evidence.delimiter.is_none()
    {
        DecimalMark::Point
    } else if !may_be_thousands
        && (!is_bare || found.iter().any(is_fraction) || !header.is_empty() && !header_has(b" "))
    {
        DecimalMark::Comma
    } else {
        let other = if may_be_thousands {
            "it separates thousands or columns"
        } else {
            "it separates columns"
        };
        return Err(Problem::at(
            found[0].line,
            format!(
                "the comma in {} is ambiguous; pass --decimal comma if it is the decimal mark, or \
                 --decimal point if {other}",
                Quoted(found[0].token)
            ),
        ));
    })
}
