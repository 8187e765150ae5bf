//! The pieces of text that has no fixed delimiter: lists, and output pasted from a program.

use super::{Dialect, number};
use std::ops::Range;

/// What stands at some place in a line.
pub enum Piece {
    /// Punctuation, or the code around pasted numbers.
    Skip,
    /// A number, or else a word.
    Token(Range<usize>),
    /// The name before a colon in JSON.
    Key(Range<usize>),
}

#[inline(always)]
pub fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

/// Whether `byte` ends a token.
#[inline(always)]
pub fn is_separator(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let (mut table, separators, mut at) = ([false; 256], b" \t\n\r\x0b\x0c,;|[](){}\"=", 0);
        while at < separators.len() {
            table[separators[at] as usize] = true;
            at += 1;
        }
        table
    };
    TABLE[byte as usize]
}

/// The piece at `text[at]`, and where the next begins.
pub fn piece(text: &[u8], at: usize, dialect: &Dialect) -> (Piece, usize) {
    let rest = &text[at..];
    let line_end = || at + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
    let until = |wanted: u8| {
        let mut inside = rest[1..].iter().take(4096).take_while(|&&byte| !is_line_end(byte));
        inside.position(|&byte| byte == wanted).map(|length| at + 1 + length)
    };
    match rest {
        [quote @ (b'"' | b'\''), ..] => match until(*quote) {
            Some(end) if text[end + 1..].trim_ascii_start().starts_with(b":") => {
                let colon = text.len() - text[end + 1..].trim_ascii_start().len();
                (Piece::Key(at + 1..end), colon + 1)
            }
            Some(end) => (Piece::Token(at + 1..end), end + 1),
            None => (Piece::Skip, at + 1),
        },
        [b'[', ..] if dialect.has_r_labels => (Piece::Skip, at + r_label(rest).unwrap_or(1)),
        // An accountant's (5) is no list of one number, and must not lose its sign.
        [b'(', b'0'..=b'9', ..] if at == 0 || !text[at - 1].is_ascii_alphanumeric() => {
            let end = word_end(text, at + 1, dialect);
            match text.get(end) {
                Some(b')') => (Piece::Token(at..end + 1), end + 1),
                _ => (Piece::Skip, at + 1),
            }
        }
        [first, ..] if is_separator(*first) => (Piece::Skip, at + 1),
        [0xC2, 0xA0, ..] => (Piece::Skip, at + 2),
        [b'#', ..] | [b'/', b'/', ..]
            if !number::is_missing(&text[at..word_end(text, at, dialect)]) =>
        {
            (Piece::Skip, line_end())
        }
        _ => word(text, at, dialect),
    }
}

fn word(text: &[u8], at: usize, dialect: &Dialect) -> (Piece, usize) {
    let end = word_end(text, at, dialect);
    let (word, after) = (&text[at..end], &text[end..]);
    let next = &after[after.iter().take_while(|&&byte| byte == b' ').count()..];
    let is_name = word[0].is_ascii_alphabetic() && !number::is_missing(word);
    let follows_number = || {
        text[..at].iter().rfind(|&&byte| !b" ,;".contains(&byte)).is_some_and(u8::is_ascii_digit)
    };
    match word {
        b"dtype" if after.starts_with(b"=") => (Piece::Skip, word_end(text, end + 1, dialect)),
        b"Out" if after.starts_with(b"[") => (Piece::Skip, end + r_label(after).unwrap_or(0)),
        b"<-" | b"->" | b":" | b"\x1a" | [0xE2, 0x86, 0x92] => (Piece::Skip, end),
        // MATLAB's mark that the line goes on.
        b"..." if next.first().is_some_and(|&byte| is_line_end(byte)) && follows_number() => {
            (Piece::Skip, end)
        }
        _ if is_name
            && (after.starts_with(b"(") || next.starts_with(b"<-") || is_assigned(next)) =>
        {
            (Piece::Skip, end)
        }
        _ => (Piece::Token(at..end), end),
    }
}

/// `x = [` and `x =` open pasted numbers, but `seed = 42` is a heading.
fn is_assigned(next: &[u8]) -> bool {
    let value = next.strip_prefix(b"=").map(|value| value.iter().find(|&&byte| byte != b' '));
    value.is_some_and(|first| first.is_none_or(|byte| !byte.is_ascii_digit()))
}

fn word_end(text: &[u8], start: usize, dialect: &Dialect) -> usize {
    let is_digit = |at: usize| text.get(at).is_some_and(u8::is_ascii_digit);
    let mut end = start;
    while let Some(&byte) = text.get(end) {
        let is_inside = match byte {
            b',' => dialect.mark == b',' && is_digit(end + 1),
            b'[' => end > start && text[end - 1] == 0x1b,
            b' ' => text.get(end + 1) == Some(&b'%') && end > start && is_digit(end - 1),
            // A no-break space joins thousands, and otherwise separates.
            0xC2 if text.get(end + 1) == Some(&0xA0) => {
                let group = text[start..end].iter().rev().take_while(|byte| byte.is_ascii_digit());
                let is_group =
                    (1..=3).contains(&group.count()) && !text[start..end].contains(&dialect.mark);
                is_group && (2..5).all(|step| is_digit(end + step)) && !is_digit(end + 5)
            }
            _ => !is_separator(byte),
        };
        if !is_inside {
            break;
        }
        end += 1;
    }
    end
}

/// The length of R's `[7]`, `[7,]` or `[,7]` at the start of `text`.
pub fn r_label(text: &[u8]) -> Option<usize> {
    let length = text.iter().take(16).position(|&byte| byte == b']')?;
    let inside = text[..length].strip_prefix(b"[")?;
    let index = inside.strip_prefix(b",").or(inside.strip_suffix(b",")).unwrap_or(inside);
    (!index.is_empty() && index.iter().all(u8::is_ascii_digit)).then_some(length + 1)
}

/// Whether a line holds no data: a comment, a prompt, a rule, or a program's own remark.
pub fn is_remark(line: &[u8]) -> bool {
    let line = line.trim_ascii();
    let starts =
        |prefixes: &[&str]| prefixes.iter().any(|prefix| line.starts_with(prefix.as_bytes()));
    match line.first() {
        None => true,
        Some(b'#') => !number::is_missing(&line[..word_end(line, 0, &Dialect::PLAIN)]),
        Some(b'0'..=b'9') => false,
        Some(b'C') if starts(&["Columns ", "Column "]) => {
            let mut words = line.split(|&byte| byte == b' ').skip(1);
            let is_number = |word: &[u8]| {
                word.strip_suffix(b":").unwrap_or(word).iter().all(u8::is_ascii_digit)
            };
            words.all(|word| word == b"through" || word == b"and" || is_number(word))
        }
        _ if starts(&["%", "//", "```", ">>", "> ", "In [", "dtype:", "sep=", "\"sep="]) => true,
        _ if starts(&["Name: "]) => memchr::memmem::find(line, b"dtype: ").is_some(),
        _ => line != b"-" && line.iter().all(|byte| b"[](){},;|-=+:_ \t\x1a\0".contains(byte)),
    }
}
