//! The times at which a path is given.

use crate::error::{Result, require, require_positive};

/// Equal steps from time 0. A path on it has a value at each of its [`times`](Self::times), the
/// start included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    duration: f64,
    steps: usize,
}

impl Grid {
    /// `steps` steps from 0 to `duration`.
    ///
    /// # Errors
    ///
    /// If the duration is not above 0, or the steps are none or more than 10^8.
    pub fn new(duration: f64, steps: usize) -> Result<Self> {
        require_positive("the duration", duration)?;
        let is_allowed = (1..=100_000_000).contains(&steps);
        require(is_allowed, "the number of steps", steps, "from 1 to 10^8")?;
        Ok(Self { duration, steps })
    }

    /// The last time.
    pub fn duration(self) -> f64 {
        self.duration
    }

    /// The number of steps, which is also the index of a path's last value.
    pub fn steps(self) -> usize {
        self.steps
    }

    /// The length of a step.
    pub fn step(self) -> f64 {
        self.duration / self.steps as f64
    }

    /// The times from 0 to the duration.
    pub fn times(self) -> impl ExactSizeIterator<Item = f64> + Clone {
        (0..self.steps + 1).map(move |index| self.time(index))
    }

    pub(crate) fn time(self, index: usize) -> f64 {
        self.duration * (index as f64 / self.steps as f64)
    }
}
