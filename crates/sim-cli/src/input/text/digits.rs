//! Text in binary or hex, and long runs of digits.

use super::number::DIGIT_VALUES;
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
    let tokens = Tokens::of(head);
    let dieharder = head.setting("type").filter(|_| head.setting("count").is_some());
    let radix = match (dieharder.as_deref(), format) {
        (Some("x" | "X"), _) | (_, Format::Hex) => Some(16),
        (Some("b"), _) | (_, Format::Bits) => Some(2),
        (Some("o"), _) => Some(8),
        (Some(_), _) => None,
        (None, _) => tokens.radix(),
    };
    let Some(radix) = radix else { return Ok(None) };
    if dieharder.is_some() || choice.is_named() || !tokens.are_one_run(radix, choice.keeps_wide) {
        head.set_radix(radix);
        return Ok(None);
    }
    // A title may be a word such as "data", which is nearly hex, or "face", which is.
    let is_digits = |row: &&HeadRow| {
        let text = row.cells.concat();
        let is_word = row.len() == 1
            && text.len() < tokens.longest.min(9)
            && text.iter().all(u8::is_ascii_alphabetic);
        !is_word && 10 * text.iter().filter(|&&byte| is_in(&[byte], radix)).count() > 9 * text.len()
    };
    let first_line = head.rows.iter().find(is_digits).ok_or_else(no_numbers)?.line;
    Ok(Some(Run { radix, first_line }))
}

fn is_in(token: &[u8], radix: u32) -> bool {
    token.iter().all(|&byte| char::from(byte).is_digit(radix))
}

/// The cells of the head's later rows.
struct Tokens<'a> {
    rows: &'a [HeadRow],
    all: Vec<&'a [u8]>,
    longest: usize,
}

impl<'a> Tokens<'a> {
    fn of(head: &'a Head) -> Self {
        let rows = &head.rows[(head.rows.len() / 2).min(50)..];
        let cells = rows.iter().flat_map(|row| &row.cells).map(Vec::as_slice);
        let all: Vec<_> = cells.filter(|cell| !cell.is_empty()).take(4096).collect();
        Self { rows, longest: all.iter().map(|token| token.len()).max().unwrap_or(0), all }
    }

    /// One bad token must be refused where it stands, and not change the form.
    fn mostly(&self, holds: impl Fn(&[u8]) -> bool) -> bool {
        10 * self.all.iter().filter(|token| holds(token)).count() > 9 * self.all.len()
    }

    /// `None` for ordinary decimal numbers.
    fn radix(&self) -> Option<u32> {
        let digits: usize = self.all.iter().map(|token| token.len()).sum();
        let are_all_in = |radix| self.all.iter().all(|token| is_in(token, radix));
        let is_no_accident =
            digits >= 32 || self.all.iter().any(|token| matches!(token, [b'0', _, _, ..]));
        let are_mostly_bits =
            digits >= 256 && self.mostly(|token| token.len() > 3 && is_in(token, 2));
        if self.longest > 1 && is_no_accident && are_all_in(2) || are_mostly_bits {
            Some(2)
        } else if self.mostly(|token| is_in(token, 16)) && self.have_hex_letters() {
            Some(16)
        } else {
            (self.longest > 40 && are_all_in(10)).then_some(10)
        }
    }

    /// Three eighths of random hex digits are letters. Labels and exponents are not spread so.
    fn have_hex_letters(&self) -> bool {
        let last_cells = self.rows.iter().filter_map(|row| row.cells.last());
        let judged = if self.rows.len() >= 8 {
            last_cells.flatten().copied().collect()
        } else {
            self.all.concat()
        };
        let letters = judged.iter().filter(|byte| b"abcdfABCDF".contains(byte)).count();
        judged.len() >= 16 && (0.1..0.6).contains(&(letters as f64 / judged.len() as f64))
    }

    /// Whether the breaks between the tokens mean nothing, as against each being a word.
    fn are_one_run(&self, radix: u32, keeps_wide: bool) -> bool {
        let has_prefix =
            |token: &&[u8]| matches!(token, [b'0', b'x' | b'X' | b'b', ..]) && !is_in(token, radix);
        let (is_even, are_many) =
            (self.mostly(|token| token.len() == self.longest), self.all.len() >= 16);
        match (radix, self.longest) {
            _ if self.all.iter().any(has_prefix) => false,
            (2, ..=1) => false,
            // Words show themselves by a top bit that is always 0, or by lost leading zeros.
            (2, ..=64) if are_many && is_even => {
                self.all.iter().any(|token| token[0] == b'1')
                    || !self.mostly(|token| token.contains(&b'1'))
            }
            (2, ..=64) if are_many => {
                self.all.iter().rev().skip(1).any(|token| matches!(token, [b'0', _, ..]))
            }
            (16, 2) => is_even,
            (16, ..=16) => false,
            (16, ..=32) => !keeps_wide && (is_even || !are_many),
            _ => true,
        }
    }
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

impl Digits {
    fn convert(&mut self, out: &mut [u8]) -> Result<usize> {
        let text = self.text.buffered();
        // A carriage return waits for the line feed that may follow.
        let text = text.strip_suffix(b"\r").filter(|_| !self.text.has_ended()).unwrap_or(text);
        let (mut at, mut written) = (0, 0);
        while at < text.len() && written < out.len() {
            let (byte, value) = (text[at], DIGIT_VALUES[text[at] as usize]);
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
