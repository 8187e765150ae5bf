//! The delimiter of a text, and how its numbers are written.

use super::evidence::{Evidence, unquoted};
use super::reader::Record;
use super::top::Top;
use crate::error::Result;
use crate::options::DecimalMark;
use crate::text::marks::{self, Remark};
use crate::text::{Dialect, parse, token};

/// A matrix has more than one number a line.
pub fn detect(top: &Top, mark: Option<DecimalMark>, is_matrix: bool) -> Result<Dialect> {
    let lines = |is_left: &dyn Fn(Remark) -> bool| -> Vec<_> {
        top.lines()
            .filter(|(_, line)| !marks::remark(line).is_some_and(is_left))
            .take(1000)
            .collect()
    };
    let has_digit = |(_, line): &(u64, &[u8])| line.iter().any(u8::is_ascii_digit);
    // Every row may have a label such as `#1`.
    let mut all = lines(&|_| true);
    if !all.iter().any(has_digit) {
        all = lines(&|remark| remark != Remark::Doubtful);
    }
    let mut telling: Vec<_> = all.iter().copied().filter(has_digit).collect();
    // Within a cell of several lines, what is quoted and what is not would be swapped.
    let is_whole =
        |(_, line): &(u64, &[u8])| line.iter().filter(|&&byte| byte == b'"').count() % 2 == 0;
    if telling.iter().filter(|line| is_whole(line)).count() >= 2 {
        telling.retain(is_whole);
    }
    let pool = if telling.is_empty() || all.len() > 100 * telling.len() { &all } else { &telling };
    let first = all.iter().position(|(_, line)| ends_in_number(line));
    let (early, late) = pool[..pool.len().min(250)].split_at((pool.len() / 2).min(50));
    // The later rows of a small table may all be whole numbers, which show no decimal mark.
    let has = |marks: &[u8], line: &[u8]| line.iter().any(|byte| marks.contains(byte));
    let is_mark_early = late.iter().all(|(_, line)| has(b";", line) && !has(b",.", line))
        && early.iter().all(|(_, line)| has(b";", line) && ends_in_number(line));
    let evidence = Evidence {
        body: if is_mark_early { &pool[..early.len() + late.len()] } else { late },
        header: first.and_then(|first| header(top, &all[..=first])),
        delimiter: if top.is_cells { Some(b'\t') } else { stated_delimiter(&top.bytes) },
        is_matrix,
        is_pasted: top
            .lines()
            .filter(|(_, line)| marks::remark(line).is_none_or(|remark| remark == Remark::Rule))
            .take(20)
            .any(|(_, line)| opens_list(line)),
    };
    let mark = match mark.map_or_else(|| super::mark::detect(&evidence), Ok)? {
        DecimalMark::Point => b'.',
        DecimalMark::Comma => b',',
    };
    let has_r_labels = evidence.lines().any(has_r_label);
    let loose = Dialect { mark, has_r_labels, ..Dialect::PLAIN };
    let delimiter = if evidence.delimiter.is_some() || has_r_labels || evidence.is_pasted {
        evidence.delimiter
    } else if mark == b'.' && !is_matrix && has_thousands(&evidence) {
        Dialect::WHOLE_LINE
    } else if evidence.mostly(is_bracketed) && !evidence.header_has(b",;\t") {
        None
    } else {
        // A cell may hold other delimiters than the header shows.
        let mut delimiters = *b"\t;|,";
        delimiters.sort_by_key(|&delimiter| !evidence.header_has(&[delimiter]));
        delimiters.into_iter().find(|&delimiter| is_split_by(loose, delimiter, &evidence))
    };
    Ok(Dialect { delimiter, ..loose })
}

/// The line above the last of `lines`. It may begin as a comment does, with `%CPU`.
fn header<'a>(top: &'a Top, lines: &[(u64, &'a [u8])]) -> Option<&'a [u8]> {
    let ((first, _), above) = lines.split_last()?;
    let is_doubtful = |(line, text): &(u64, &[u8])| {
        line + 1 == *first && marks::remark(text) == Some(Remark::Doubtful)
    };
    above
        .last()
        .copied()
        .or_else(|| top.lines().take(*first as usize).find(is_doubtful))
        .map(|(_, text)| text)
}

/// Whether the lines are the rows of a table with this delimiter.
fn is_split_by(loose: Dialect, delimiter: u8, evidence: &Evidence) -> bool {
    let strict = Dialect { delimiter: Some(delimiter), ..loose };
    let is_all_numbers = |line: &[u8], dialect: &Dialect| {
        let record = Record::of(0, line, dialect);
        record.cells().all(|cell| cell.is_empty() || parse::parse(cell, dialect).is_some())
    };
    let is_mere_list = |line: &[u8]| is_all_numbers(line, &loose) && !is_all_numbers(line, &strict);
    evidence.mostly(|line| unquoted(line).any(|byte| byte == delimiter))
        && (!evidence.mostly(is_mere_list)
            || evidence.header_has(&[delimiter]) && evidence.body.len() > 1)
        && !(delimiter == loose.mark && evidence.mostly(cuts_a_decimal))
}

/// The delimiter that a first line such as `sep=;` names for Excel.
fn stated_delimiter(bytes: &[u8]) -> Option<u8> {
    let rest = bytes.strip_prefix(b"\"").unwrap_or(bytes).strip_prefix(b"sep=")?;
    rest.first().copied().filter(|byte| b",;|:\t".contains(byte))
}

/// Whether the line's last token is a number, as a row's is and a header's is not.
fn ends_in_number(line: &[u8]) -> bool {
    let mut tokens =
        line.split(|&byte| token::is_separator(byte)).filter(|token| !token.is_empty());
    tokens.next_back().is_some_and(|token| parse::parse(token, &Dialect::PLAIN).is_some())
}

/// Whether the line opens a list in some program's syntax, and leaves it open.
fn opens_list(line: &[u8]) -> bool {
    let count = |brackets: &[u8]| unquoted(line).filter(|byte| brackets.contains(byte)).count();
    let before = line.split(|byte| b"[({".contains(byte)).next().unwrap_or_default();
    let is_code = matches!(before.trim_ascii(), [] | [.., b'=' | b':'])
        || !before.ends_with(b" ") && !before.contains(&b',');
    is_code && count(b"[({") > count(b"])}") && !line.starts_with(b"\"") && !line.contains(&0x1b)
}

fn has_r_label(line: &[u8]) -> bool {
    let after = token::r_label(line).map_or(&[][..], |length| &line[length..]);
    after.starts_with(b" ") && after.iter().any(u8::is_ascii_alphanumeric)
}

/// Whether the line is a list in some program's syntax.
fn is_bracketed(line: &[u8]) -> bool {
    line.contains(&b'[')
        && matches!(
            line.trim_ascii(),
            [b'[' | b'(', ..] | [.., b']' | b')'] | [.., b']' | b')', b';']
        )
}

fn cuts_a_decimal(line: &[u8]) -> bool {
    // Where decimals are quoted, the other commas separate.
    let has_comma = |text: &[u8]| {
        text.windows(3)
            .any(|three| three[1] == b',' && three[0].is_ascii_digit() && three[2].is_ascii_digit())
    };
    let outside: Vec<u8> = unquoted(line).collect();
    has_comma(&outside) && !line.split(|&byte| byte == b'"').skip(1).step_by(2).any(has_comma)
}

/// Whether each line is one number with commas between its thousands.
fn has_thousands(evidence: &Evidence) -> bool {
    let wholes = evidence
        .body
        .iter()
        .map(|(_, line)| line.trim_ascii().split(|&byte| byte == b'.').next().unwrap_or_default());
    let commas = |whole: &[u8]| whole.iter().filter(|&&byte| byte == b',').count();
    let is_single =
        |(_, line): &(u64, &[u8])| parse::parse(line.trim_ascii(), &Dialect::PLAIN).is_some();
    let fewest = wholes.clone().map(commas).min();
    // Columns of three-digit numbers are alike in count, and have no leading zeros.
    let is_unlike_columns =
        |whole: &[u8]| Some(commas(whole)) != fewest || whole.windows(2).any(|pair| pair == b",0");
    !evidence.header_has(b",")
        && evidence.body.iter().all(is_single)
        && wholes.clone().any(is_unlike_columns)
}
