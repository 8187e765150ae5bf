//! Raw words and NumPy arrays.

mod guess;
pub mod npy;

use super::error::{Problem, Result, counted};
use super::numbers::{BATCH, Batch, Number, Numbers};
use super::open::Opening;
use super::stream::Stream;
use super::{Args, ByteOrder, Format};
use sim_tests::source::{Extent, RawWords};
use sim_tests::{Source, SourceError};
use std::fmt;

/// How the bytes of one word stand for a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Word {
    pub width: usize,
    pub meaning: Meaning,
    pub order: ByteOrder,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    Unsigned,
    Signed,
    Float,
}

impl Word {
    pub const BYTE: Self = Self { width: 1, meaning: Meaning::Unsigned, order: ByteOrder::Little };

    fn of(format: Format, order: ByteOrder) -> Option<Self> {
        let (width, meaning) = match format {
            Format::Auto | Format::Text | Format::Bits | Format::Hex => return None,
            Format::U8 => (1, Meaning::Unsigned),
            Format::U16 => (2, Meaning::Unsigned),
            Format::U24 => (3, Meaning::Unsigned),
            Format::U32 => (4, Meaning::Unsigned),
            Format::U48 => (6, Meaning::Unsigned),
            Format::U64 => (8, Meaning::Unsigned),
            Format::F32 => (4, Meaning::Float),
            Format::F64 => (8, Meaning::Float),
        };
        Some(Self { width, meaning, order })
    }

    pub fn bits(self) -> u32 {
        8 * self.width as u32
    }

    fn split(self, bytes: &[u8]) -> impl Iterator<Item = u64> {
        let join = |sum: u64, &byte: &u8| sum << 8 | u64::from(byte);
        bytes.chunks_exact(self.width).map(move |word| match self.order {
            ByteOrder::Little => word.iter().rev().fold(0, join),
            ByteOrder::Big => word.iter().fold(0, join),
        })
    }

    #[inline]
    pub fn float(self, word: u64) -> f64 {
        match self.width {
            8 => f64::from_bits(word),
            4 => f32::from_bits(word as u32).into(),
            _ => half_float(word),
        }
    }

    /// A float that is not finite is an error at `position`.
    #[inline]
    pub fn number(self, word: u64, position: u64) -> Result<Number> {
        let spare = 64 - self.bits();
        match self.meaning {
            Meaning::Unsigned => Ok(Number::Natural(word.into())),
            Meaning::Signed => Ok(Number::signed(((word << spare) as i64 >> spare).into())),
            Meaning::Float => match self.float(word) {
                value if value.is_finite() => Ok(Number::Real(value)),
                value => Err(Problem::at(position, format!("`{value}` is not a finite number"))),
            },
        }
    }
}

fn half_float(word: u64) -> f64 {
    let (exponent, fraction) = ((word >> 10 & 31) as i32, (word & 1023) as f64);
    let size = match exponent {
        0 => fraction * 2f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2f64.powi(exponent - 25),
    };
    if word >> 15 == 0 { size } else { -size }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let order = if self.order == ByteOrder::Big { "big" } else { "little" };
        match (self.meaning, self.bits()) {
            (Meaning::Unsigned, 8) => f.write_str("bytes"),
            (Meaning::Signed, 8) => f.write_str("signed bytes"),
            (Meaning::Unsigned, bits) => write!(f, "{bits}-bit {order}-endian words"),
            (Meaning::Signed, bits) => write!(f, "signed {bits}-bit {order}-endian words"),
            (Meaning::Float, bits) => write!(f, "{bits}-bit {order}-endian floats"),
        }
    }
}

/// A stream of words, and a copy of its first ones.
pub(super) struct Words {
    raw: RawWords<Stream>,
    pub word: Word,
    pub head: Vec<u64>,
    /// How many words have been read.
    pub position: u64,
    /// The bytes after the last word, where the file's size shows them.
    trailing: u64,
}

pub(super) fn is_raw(format: Format) -> bool {
    Word::of(format, ByteOrder::Little).is_some()
}

/// A file of nothing but words, of the stated kind or else the likeliest.
pub(super) fn words(mut stream: Stream, args: &Args, opening: &mut Opening) -> Result<Words> {
    let stated = Word::of(args.input_format, args.byte_order.unwrap_or_default());
    let head = stream.peek((4 * opening.sample).min(1 << 16))?;
    let word = guess::settle(head, stated, args, &mut opening.reading);
    opening.origin.unit = "value";
    Words::new(stream, word, opening.sample)
}

impl Words {
    pub fn new(mut stream: Stream, word: Word, sample: usize) -> Result<Self> {
        let head: Vec<u64> = word.split(stream.peek(sample * word.width)?).collect();
        let buffered = stream.buffered().len() as u64;
        if head.is_empty() {
            let bytes = counted(buffered, "byte");
            return Err(Problem::new(format!("it holds {bytes}, too few for one of its {word}")));
        }
        let size = if stream.has_ended() { Some(buffered) } else { stream.size };
        let extent = match size {
            Some(size) => Extent::Exactly(size / word.width as u64),
            None if stream.is_finite => Extent::Finite,
            None => Extent::Open,
        };
        let raw = RawWords::new(stream, word.width).with_extent(extent);
        let raw = if word.order == ByteOrder::Big { raw.big_endian() } else { raw };
        Ok(Self { raw, word, head, position: 0, trailing: size.unwrap_or(0) % word.width as u64 })
    }

    pub fn extent(&self) -> Extent {
        self.raw.extent()
    }

    /// Writes the next words to the start of `out` and returns how many: 0 only at the end.
    pub fn fill(&mut self, out: &mut [u64]) -> Result<usize> {
        let count = self.raw.read(out).map_err(problem)?;
        self.position += count as u64;
        Ok(count)
    }

    /// As [`Source::read_bytes`].
    pub fn fill_bytes(&mut self, out: &mut [u8]) -> Result<Option<usize>> {
        let count = self.raw.read_bytes(out).map_err(problem)?;
        self.position += (count.unwrap_or(0) / self.word.width) as u64;
        Ok(count)
    }
}

fn problem(error: SourceError) -> Problem {
    match error {
        SourceError::Io(error) => error.into(),
        other => Problem::new(other.to_string()),
    }
}

impl Numbers for Words {
    fn read(&mut self, batch: &mut Batch, size: usize) -> Result<()> {
        let mut words = [0; BATCH];
        while batch.len() < size {
            let first = self.position + 1;
            let count = self.fill(&mut words[..BATCH.min(size - batch.len())])?;
            if count == 0 {
                break;
            }
            for (position, &word) in (first..).zip(&words[..count]) {
                batch.push(self.word.number(word, position)?, position);
            }
        }
        Ok(())
    }

    fn notes(&self) -> Vec<String> {
        match self.trailing.max(self.raw.trailing_bytes() as u64) {
            0 => Vec::new(),
            count => vec![format!(
                "Left out: {} at the end, too few for a word.",
                counted(count, "trailing byte")
            )],
        }
    }
}
