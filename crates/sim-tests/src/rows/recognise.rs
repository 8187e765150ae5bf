//! Telling draws from independent values.

use super::Draws;
use crate::laws::{self, ln_factorial};
use crate::source::{Extent, Labels};
use crate::{Ending, Resolution, Source, SourceError};

/// Rows are taken for draws if independent values look so with less than this chance. The choice
/// is safe: independent rows that happen not to repeat are distributed just as fair draws are.
const UNLIKELY: f64 = 1e-4;
const LEAST_ROWS: f64 = 200.0;
const MOST_VALUES: usize = 1 << 20;

/// A source that comes in rows of one width, whose first rows have been looked at.
#[derive(Debug)]
pub struct Rows<S> {
    source: S,
    width: usize,
    head: Vec<u64>,
    /// How much of the head has been handed on.
    taken: usize,
}

impl<S: Source> Rows<S> {
    /// Reads ahead as far as it takes to recognise draws. No value is lost.
    ///
    /// # Errors
    ///
    /// If the source cannot be read.
    pub fn new(mut source: S, width: usize) -> Result<Self, SourceError> {
        let width = width.max(1);
        let telling = 40.0 / -ln_distinct(width, source.resolution());
        let rows = if telling < (MOST_VALUES / width) as f64 {
            telling.max(LEAST_ROWS)
        } else {
            LEAST_ROWS
        };
        let head =
            read_up_to(&mut source, (rows as usize).min(MOST_VALUES / width).max(1) * width)?;
        Ok(Self { source, width, head, taken: 0 })
    }

    /// Reads a list that is all one row, of at most `most` values.
    ///
    /// # Errors
    ///
    /// If the source cannot be read.
    pub fn single(mut source: S, most: usize) -> Result<Self, SourceError> {
        let head = read_up_to(&mut source, most)?;
        Ok(Self { source, width: head.len().max(1), head, taken: 0 })
    }

    /// The source that it reads from.
    pub fn get_ref(&self) -> &S {
        &self.source
    }

    /// The values in each row.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The test for these rows, if they are draws or shuffles: if independent values would have
    /// repeated within a row far more often, or would not have come sorted.
    pub fn recognise(&self) -> Option<Draws> {
        let (draws, pool) = (self.as_draws(), self.source.resolution());
        let (rows, size) = (self.rows().count() as u64, draws.size);
        if size < 2 || size as u128 > pool.count() {
            return None;
        }
        let repeating = self.rows().filter(|row| has_repeat(&row[..size])).count() as u64;
        let chance = -ln_distinct(size, pool).exp_m1();
        let is_telling = match repeating {
            0 => !draws.is_ordered || (1.0 - chance).powf(rows as f64) < UNLIKELY,
            // A few faulty rows are for the test to point out.
            _ => {
                20.0 * (repeating as f64) < rows as f64 * chance
                    && laws::binomial(rows, chance, repeating).lower.get() < 1e-9
            }
        };
        is_telling.then_some(draws)
    }

    /// The test for these rows, if they are known to be draws. It leaves out their order where
    /// they have been sorted.
    pub fn as_draws(&self) -> Draws {
        let rows = self.rows().count() as u64;
        let are_sorted = |size: usize, is_rising: bool| {
            let is_in_order =
                |pair: &[u64]| if is_rising { pair[0] <= pair[1] } else { pair[0] >= pair[1] };
            let sorted =
                self.rows().filter(|row| row[..size].windows(2).all(is_in_order)).count() as u64;
            // An archive may have only its older draws sorted.
            let is_usual = sorted == rows || size >= 4 && 2 * sorted >= rows;
            let chance = (-ln_factorial(size as f64)).exp().max(f64::MIN_POSITIVE);
            is_usual
                && !self.rows().all(|row| row[0] == row[size - 1])
                && laws::binomial(rows, chance, sorted).upper.get() < UNLIKELY
        };
        // One or two bonus balls may follow the sorted ones.
        let mut sizes = (self.width.saturating_sub(2).max(4).min(self.width)..=self.width).rev();
        let is_shuffle = self.width as u128 >= self.source.resolution().count();
        match sizes.find(|&size| !is_shuffle && (are_sorted(size, true) || are_sorted(size, false)))
        {
            Some(size) => Draws { width: self.width, size, is_ordered: false },
            None => Draws::ordered(self.width),
        }
    }

    /// Whether every row is sorted, as independent values would not be by chance.
    pub fn are_sorted(&self) -> bool {
        let is_sorted = self.rows().all(<[u64]>::is_sorted)
            || self.rows().all(|row| row.iter().rev().is_sorted());
        // Ties make a row sorted more easily, so only rows with none count as evidence.
        let telling = self.rows().filter(|row| !has_repeat(row)).count() as f64;
        is_sorted && telling * ln_factorial(self.width as f64) > -UNLIKELY.ln()
    }

    fn rows(&self) -> impl Iterator<Item = &[u64]> {
        self.head.chunks_exact(self.width)
    }
}

/// The logarithm of the chance that `size` independent values all differ.
fn ln_distinct(size: usize, pool: Resolution) -> f64 {
    (0..size).map(|earlier| (-(earlier as f64 / pool.count() as f64).min(1.0)).ln_1p()).sum()
}

fn has_repeat(row: &[u64]) -> bool {
    let mut sorted = row.to_vec();
    sorted.sort_unstable();
    sorted.windows(2).any(|pair| pair[0] == pair[1])
}

pub(super) fn read_up_to(source: &mut dyn Source, most: usize) -> Result<Vec<u64>, SourceError> {
    let mut values = Vec::new();
    while values.len() < most {
        let filled = values.len();
        values.resize(most.min(filled + 4096), 0);
        let count = source.read(&mut values[filled..])?;
        values.truncate(filled + count);
        if count == 0 {
            break;
        }
    }
    Ok(values)
}

impl<S: Source> Source for Rows<S> {
    fn resolution(&self) -> Resolution {
        self.source.resolution()
    }

    fn read(&mut self, out: &mut [u64]) -> Result<usize, SourceError> {
        let count = out.len().min(self.head.len() - self.taken);
        if count == 0 {
            return self.source.read(out);
        }
        out[..count].copy_from_slice(&self.head[self.taken..][..count]);
        self.taken += count;
        Ok(count)
    }

    fn extent(&self) -> Extent {
        match self.source.extent() {
            Extent::Exactly(left) => Extent::Exactly(left + (self.head.len() - self.taken) as u64),
            extent => extent,
        }
    }

    fn labels(&self) -> Labels {
        self.source.labels()
    }

    fn cut_short(&self) -> Option<Ending> {
        self.source.cut_short()
    }
}
