//! A file as real numbers of any size and sign.

use super::error::{Error, Origin, Problem, Result};
use super::numbers::{BATCH, Number, Queue};
use super::open::Opening;
use super::text::Choice;
use super::{Args, Column, Reading};
use std::path::Path;

/// A stream of finite real numbers.
pub struct Reals {
    queue: Queue,
    origin: Origin,
    reading: Reading,
    step: Option<f64>,
}

impl Args {
    /// The file as real numbers of any size and sign. Fractions and percentages count too.
    pub fn reals(&self, path: &Path) -> Result<Reals, Error> {
        self.open_reals(path, Choice::of(self))
    }

    /// Two columns at once: `--column` and `second`, or the only two there are. The stream
    /// gives x, y, x, y and so on, and never half a pair if `out` is of even length.
    pub fn pairs(&self, path: &Path, second: Option<&Column>) -> Result<Reals, Error> {
        self.open_reals(path, Choice { second, is_pair: true, ..Choice::of(self) })
    }

    fn open_reals(&self, path: &Path, choice: Choice) -> Result<Reals, Error> {
        let mut opening = Opening::of(path);
        let content = opening.content(path, self, choice);
        let queue = content.and_then(|content| Queue::new(content.into_numbers(), opening.sample));
        let Opening { origin, reading, .. } = opening;
        let queue = queue.map_err(|problem| origin.error(problem))?;
        Ok(Reals { step: step(&queue.head().numbers), queue, origin, reading })
    }
}

impl Reals {
    /// Writes the next numbers to the start of `out` and returns how many: 0 only at the end.
    pub fn read(&mut self, out: &mut [f64]) -> Result<usize, Error> {
        let (numbers, _) =
            self.queue.take(out.len()).map_err(|problem| self.origin.error(problem))?;
        out.iter_mut().zip(numbers).for_each(|(slot, number)| *slot = number.real());
        Ok(numbers.len())
    }

    /// The next `limit` numbers, or all that are left if they are fewer.
    pub fn take(&mut self, limit: usize) -> Result<Vec<f64>, Error> {
        let (mut all, mut batch) = (Vec::new(), [0.0; BATCH]);
        while all.len() < limit {
            match self.read(&mut batch[..BATCH.min(limit - all.len())])? {
                0 => break,
                count => all.extend_from_slice(&batch[..count]),
            }
        }
        Ok(all)
    }

    /// All the numbers that are left; more than `limit` are an error that states it.
    pub fn all(&mut self, limit: usize) -> Result<Vec<f64>, Error> {
        let all = self.take(limit)?;
        if self.read(&mut [0.0])? > 0 {
            let limit = crate::document::number::count(limit as u64);
            let cause =
                format!("it holds more than {limit} numbers, which is the limit for this command");
            return Err(self.origin.error(Problem::new(cause)));
        }
        Ok(all)
    }

    /// The step that the numbers were rounded to, such as 0.01, where they plainly were.
    pub fn step(&self) -> Option<f64> {
        self.step
    }

    /// How the file was read. Ask last, because some notes come from reading it.
    pub fn reading(&self) -> Reading {
        let mut reading = self.reading.clone();
        reading.notes.extend(self.queue.notes());
        reading
    }
}

/// The largest power of ten from 1 to 10^-9 that all the numbers are multiples of.
fn step(numbers: &[Number]) -> Option<f64> {
    let fits = |scale: f64| {
        numbers
            .iter()
            .map(|number| number.real() * scale)
            .all(|steps| steps.abs() < 1e12 && (steps - steps.round()).abs() <= 1e-15 * steps.abs())
    };
    (0..=9).map(|decimals| 10f64.powi(decimals)).find(|&scale| fits(scale)).map(f64::recip)
}
