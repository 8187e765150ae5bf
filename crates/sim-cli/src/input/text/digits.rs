//! Text in binary or hex, and long runs of digits.

use super::rows::Rows;
use super::token::{self, is_line_end, is_separator};
use super::{Choice, Head, HeadRow, no_numbers};
use crate::input::binary::{self, Word, Words};
use crate::input::error::{Problem, Quoted, Result};
use crate::input::open::Opening;
use crate::input::stream::Stream;
use crate::input::{Args, Format};
use std::io::{self, Read};

/// Digits that are one stream, however spaces and lines break it up.
pub struct Run {
    radix: u32,
    first_line: u64,
}

/// Finds a run, or else sets the radix that the head's numbers are in.
pub fn detect(head: &mut Head, format: Format, choice: Choice) -> Result<Option<Run>> {
    refuse_dump(head)?;
    let declared = head.setting("type").filter(|_| head.setting("count").is_some());
    if let Some(declared) = declared {
        match declared.as_str() {
            "x" | "X" => head.set_radix(16),
            "o" => head.set_radix(8),
            "b" => head.set_radix(2),
            _ => {}
        }
        return Ok(None);
    }
    let body = &head.rows[(head.rows.len() / 2).min(50)..];
    let tokens: Vec<&[u8]> = body
        .iter()
        .flat_map(|row| &row.cells)
        .map(Vec::as_slice)
        .filter(|cell| !cell.is_empty())
        .collect();
    let is_in = |token: &[u8], radix| token.iter().all(|&byte| char::from(byte).is_digit(radix));
    // One bad token must be refused where it stands, and not change the form.
    let mostly = |holds: &dyn Fn(&[u8]) -> bool| {
        10 * tokens.iter().filter(|token| holds(token)).count() > 9 * tokens.len()
    };
    let longest = tokens.iter().map(|token| token.len()).max().unwrap_or(0);
    let digits: usize = tokens.iter().map(|token| token.len()).sum();
    let is_even = mostly(&|token| token.len() == longest);
    let shows_bits = digits >= 32 || tokens.iter().any(|token| matches!(token, [b'0', _, _, ..]));

    let radix = match format {
        Format::Bits => 2,
        Format::Hex => 16,
        _ if longest > 1 && shows_bits && tokens.iter().all(|token| is_in(token, 2)) => 2,
        _ if longest > 1
            && digits >= 256
            && mostly(&|token| token.len() > 3 && is_in(token, 2)) =>
        {
            2
        }
        _ if mostly(&|token| is_in(token, 16)) && has_hex_letters(body, &tokens) => 16,
        _ if longest > 40 && tokens.iter().all(|token| is_in(token, 10)) => 10,
        _ => return Ok(None),
    };
    let has_prefix = tokens
        .iter()
        .any(|token| matches!(token, [b'0', b'x' | b'X' | b'b', ..]) && !is_in(token, radix));
    let is_run = !choice.is_named()
        && !has_prefix
        && match radix {
            // Words show themselves by a top bit that is always 0, or by lost leading zeros.
            2 => {
                let inner = &tokens[..tokens.len().saturating_sub(1)];
                let is_padded = is_even
                    && tokens.iter().all(|token| token[0] == b'0')
                    && mostly(&|token| token.contains(&b'1'));
                let is_bare =
                    !is_even && inner.iter().all(|token| token[0] == b'1' || token.len() == 1);
                longest > 1 && !(longest <= 64 && tokens.len() >= 16 && (is_padded || is_bare))
            }
            16 => {
                longest > if choice.keeps_wide { 32 } else { 16 }
                    && (is_even || longest > 32 || tokens.len() < 16)
                    || longest == 2 && is_even
            }
            _ => true,
        };
    if !is_run {
        head.set_radix(radix);
        return Ok(None);
    }
    // A title may be a word such as "data", which is nearly hex, or "face", which is.
    let is_digits = |row: &&HeadRow| {
        let is_word = row.len() == 1
            && row.cell(0).len() < longest.min(9)
            && row.cell(0).iter().all(u8::is_ascii_alphabetic);
        let count = |holds: &dyn Fn(&u8) -> bool| {
            row.cells.iter().flatten().filter(|byte| holds(byte)).count()
        };
        !is_word && 10 * count(&|&byte| char::from(byte).is_digit(radix)) > 9 * count(&|_| true)
    };
    let first_line = head.rows.iter().find(is_digits).ok_or_else(no_numbers)?.line;
    Ok(Some(Run { radix, first_line }))
}

/// Three eighths of random hex digits are letters. Labels and exponents are not spread like that.
fn has_hex_letters(body: &[HeadRow], tokens: &[&[u8]]) -> bool {
    let last_cells = body.iter().filter_map(|row| row.cells.last()).map(Vec::as_slice);
    let judged: Vec<u8> =
        if body.len() >= 8 { last_cells.flatten().copied().collect() } else { tokens.concat() };
    let letters =
        judged.iter().filter(|byte| byte.is_ascii_alphabetic() && **byte | 0x20 != b'e').count();
    judged.len() >= 16 && (0.1..0.6).contains(&(letters as f64 / judged.len() as f64))
}

/// The offsets of a hex dump would be read as data.
fn refuse_dump(head: &Head) -> Result<()> {
    let offset = |index: usize| {
        head.rows.get(index).map(|row| row.cell(0).strip_suffix(b":").unwrap_or(row.cell(0)))
    };
    match (offset(0), offset(1)) {
        (
            Some(b"0000000" | b"00000000" | b"000000"),
            Some(b"0000020" | b"0000010" | b"00000010" | b"000010"),
        ) if head.rows[0].len() > 1 => Err(Problem::new(
            "it is a dump with offsets; give the dumped file itself, or the output of `xxd -p` or `od -An`",
        )),
        _ => Ok(()),
    }
}

impl Run {
    /// Hex gives the bytes that it spells, read as a raw file is. Other digits are a value each.
    pub fn open(
        &self,
        stream: Stream,
        head: &Head,
        args: &Args,
        opening: &mut Opening,
    ) -> Result<Words> {
        let mut rows = Rows::new(stream, head.dialect);
        rows.skip_to(self.first_line)?;
        let (radix, line) = (self.radix, rows.line);
        let bytes = rows.stream.through(|text| Digits {
            text,
            radix,
            line,
            is_at_line_start: true,
            is_in_remark: false,
            half: None,
        });
        opening.reading.say(match radix {
            2 => "text of 0s and 1s",
            10 => "text of digits",
            _ => "hex",
        });
        if radix != 16 {
            opening.is_bits = radix == 2;
            opening.origin.unit = "value";
            return Words::new(bytes, Word::BYTE, opening.sample);
        }
        binary::words(bytes, args, opening)
    }
}

/// A byte for each digit, or for each two in hex.
struct Digits {
    text: Stream,
    radix: u32,
    line: u64,
    is_at_line_start: bool,
    is_in_remark: bool,
    half: Option<u8>,
}

const VALUES: [u8; 256] = {
    let (mut values, mut byte) = ([u8::MAX; 256], 0);
    while byte < 128 {
        if let Some(value) = (byte as u8 as char).to_digit(16) {
            values[byte] = value as u8;
        }
        byte += 1;
    }
    values
};

impl Digits {
    fn convert(&mut self, out: &mut [u8]) -> Result<usize> {
        let text = self.text.buffered();
        // A carriage return waits for the line feed that may follow.
        let text = text.strip_suffix(b"\r").filter(|_| !self.text.has_ended()).unwrap_or(text);
        let (mut at, mut written) = (0, 0);
        while at < text.len() && written < out.len() {
            let (byte, value) = (text[at], VALUES[text[at] as usize]);
            if u32::from(value) < self.radix && !self.is_in_remark {
                if self.radix == 16 && self.half.is_none() {
                    self.half = Some(value << 4);
                } else {
                    out[written] = self.half.take().unwrap_or(0) | value;
                    written += 1;
                }
                self.is_at_line_start = false;
            } else if is_line_end(byte) {
                self.line += u64::from(!text[at..].starts_with(b"\r\n"));
                (self.is_at_line_start, self.is_in_remark) = (true, false);
            } else if !(self.is_in_remark || is_separator(byte) || byte == b'\'' || byte == 0x1a) {
                let rest = text[at..].split(|&byte| is_line_end(byte)).next().unwrap_or_default();
                self.is_in_remark = byte == b'#' || self.is_at_line_start && token::is_remark(rest);
                if !self.is_in_remark {
                    let kind = [(2, "0 or 1"), (16, "a hex digit")]
                        .into_iter()
                        .find(|kind| kind.0 == self.radix);
                    let character: String = super::decode(rest).chars().take(1).collect();
                    let cause = format!(
                        "{} is not {}",
                        Quoted(character),
                        kind.map_or("a digit", |kind| kind.1)
                    );
                    return Err(Problem::new(format!("on line {}, {cause}", self.line)));
                }
            }
            at += 1;
        }
        self.text.consume(at);
        Ok(written)
    }
}

impl Read for Digits {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while !out.is_empty() && !self.text.peek(2)?.is_empty() {
            if let written @ 1.. = self.convert(out)? {
                return Ok(written);
            }
        }
        match self.half {
            Some(_) if !out.is_empty() => {
                Err(Problem::new("it has an odd count of hex digits, so one is lost or extra")
                    .into())
            }
            _ => Ok(0),
        }
    }
}
