//! Numbers as they were written, from any kind of file.

use super::error::{Problem, Result};
use num_bigint::BigInt;
use std::fmt;

/// How many numbers are read at a time: few enough to stay in the cache.
pub(super) const BATCH: usize = 1024;
/// Above this, a double does not hold every integer.
const EXACT: f64 = (1u64 << 53) as f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Number {
    Natural(u128),
    Negative(i128),
    /// Finite, and perhaps whole.
    Real(f64),
}

/// A number that fits in registers, as a [`Number`] does not. Parsers that pass these along run
/// several times as fast.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Short {
    Natural(u64),
    Negative(i64),
    Real(f64),
}

impl Short {
    #[inline(always)]
    pub fn of(number: Number) -> Option<Self> {
        match number {
            Number::Natural(value) => value.try_into().ok().map(Self::Natural),
            Number::Negative(value) => value.try_into().ok().map(Self::Negative),
            Number::Real(value) => Some(Self::Real(value)),
        }
    }
}

/// An integer from -2^127 to 2^128 - 1. The fields are in the order that sorts it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Whole {
    pub is_natural: bool,
    /// In two's complement.
    pub bits: u128,
}

impl Number {
    #[inline]
    pub fn signed(value: i128) -> Self {
        if value < 0 { Self::Negative(value) } else { Self::Natural(value as u128) }
    }

    #[inline]
    pub fn real(self) -> f64 {
        match self {
            Self::Real(value) => value,
            // Converting all 128 bits is a slow call.
            Self::Natural(value) if value >> 63 == 0 => value as i64 as f64,
            Self::Natural(value) => value as f64,
            Self::Negative(value) => value as f64,
        }
    }

    /// The integer that this is for certain, as `12.0` and `1e+05` are.
    #[inline]
    pub fn whole(self) -> Option<Whole> {
        match self {
            Self::Natural(bits) => Some(Whole { is_natural: true, bits }),
            Self::Negative(value) => Some(Whole { is_natural: false, bits: value as u128 }),
            Self::Real(value) => (value.abs() <= EXACT && value as i64 as f64 == value)
                .then_some(Whole { is_natural: value >= 0.0, bits: value as i64 as u128 }),
        }
    }

    pub fn is_real(self) -> bool {
        matches!(self, Self::Real(_))
    }
}

impl From<Whole> for BigInt {
    fn from(whole: Whole) -> Self {
        if whole.is_natural { whole.bits.into() } else { (whole.bits as i128).into() }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Natural(value) => value.fmt(f),
            Self::Negative(value) => value.fmt(f),
            Self::Real(value) => write!(f, "{value:?}"),
        }
    }
}

/// Numbers, each with its line, row or position.
#[derive(Default)]
pub(super) struct Batch {
    pub numbers: Vec<Number>,
    pub places: Vec<u64>,
}

impl Batch {
    #[inline(always)]
    pub fn push_short(&mut self, number: Short, place: u64) {
        match number {
            Short::Natural(value) => self.numbers.push(Number::Natural(value.into())),
            Short::Negative(value) => self.numbers.push(Number::Negative(value.into())),
            Short::Real(value) => self.numbers.push(Number::Real(value)),
        }
        self.places.push(place);
    }

    #[inline]
    pub fn push(&mut self, number: Number, place: u64) {
        self.numbers.push(number);
        self.places.push(place);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.numbers.len()
    }
}

/// A reader of one kind of file.
pub(super) trait Numbers: Send {
    /// Adds numbers until `batch` holds `size` or a row's worth more, or the file ends.
    fn read(&mut self, batch: &mut Batch, size: usize) -> Result<()>;

    /// What came to light while reading.
    fn notes(&self) -> Vec<String> {
        Vec::new()
    }
}

/// Numbers whose start can be looked at before it is read.
pub(super) struct Queue {
    reader: Box<dyn Numbers>,
    batch: Batch,
    taken: usize,
    has_ended: bool,
}

impl Queue {
    /// Reads `sample` numbers ahead. None at all is an error.
    pub fn new(mut reader: Box<dyn Numbers>, sample: usize) -> Result<Self> {
        let mut batch = Batch::default();
        reader.read(&mut batch, sample)?;
        if batch.len() == 0 {
            return Err(Problem::new("it holds no numbers"));
        }
        Ok(Self { has_ended: batch.len() < sample, reader, batch, taken: 0 })
    }

    /// The numbers read ahead, until the first [`take`](Self::take).
    pub fn head(&self) -> &Batch {
        &self.batch
    }

    /// How many numbers are left, once the end has been seen.
    pub fn left(&self) -> Option<usize> {
        self.has_ended.then(|| self.batch.len() - self.taken)
    }

    /// Up to `limit` numbers and their places: none only at the end.
    pub fn take(&mut self, limit: usize) -> Result<(&[Number], &[u64])> {
        if self.taken == self.batch.len() && !self.has_ended {
            self.batch.numbers.clear();
            self.batch.places.clear();
            self.taken = 0;
            let size = limit.min(BATCH);
            self.reader.read(&mut self.batch, size)?;
            self.has_ended = self.batch.len() < size;
        }
        let span = self.taken..self.batch.len().min(self.taken.saturating_add(limit));
        self.taken = span.end;
        Ok((&self.batch.numbers[span.clone()], &self.batch.places[span]))
    }

    pub fn notes(&self) -> Vec<String> {
        self.reader.notes()
    }
}
