//! Averages over time.

/// A quantity that holds each of its values for a while, such as the length of a queue, and its
/// average over time.
///
/// The times that it is given must not go back.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TimeWeighted {
    value: f64,
    start: f64,
    changed: f64,
    /// The integral from `start` to `changed`.
    area: f64,
}

impl TimeWeighted {
    /// The quantity that is `value` from the time `start`. The default is 0 from time 0.
    pub fn new(start: f64, value: f64) -> Self {
        Self { value, start, changed: start, area: 0.0 }
    }

    /// The present value.
    #[inline]
    pub fn value(&self) -> f64 {
        self.value
    }

    /// Takes note that the quantity is `value` from `now` on.
    #[inline]
    pub fn set(&mut self, now: f64, value: f64) {
        (self.area, self.changed, self.value) = (self.area(now), now, value);
    }

    /// The integral from the start to `now`.
    #[inline]
    pub fn area(&self, now: f64) -> f64 {
        self.area + self.value * (now - self.changed)
    }

    /// The average from the start to `now`, which is NaN if no time has passed.
    pub fn mean(&self, now: f64) -> f64 {
        self.area(now) / (now - self.start)
    }

    /// Gives the integral up to `now`, and starts afresh from there: at the end of a warm-up, or of
    /// a batch for [`BatchMeans`](crate::BatchMeans).
    pub fn restart(&mut self, now: f64) -> f64 {
        std::mem::replace(self, Self::new(now, self.value)).area(now)
    }

    /// Follows a clock that is set back from `now` to 0.
    #[inline]
    pub(crate) fn rewind(&mut self, now: f64) {
        (self.area, self.changed, self.start) = (self.area(now), 0.0, self.start - now);
    }
}
