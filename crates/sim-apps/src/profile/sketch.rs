//! A histogram that coarsens as it fills, and does not depend on the order of its values.

use crate::estimator::Words;
use crate::{Error, Estimator, Result};
use serde::{Deserialize, Serialize};

/// The most bins. Up to so many different values are kept exactly.
pub(super) const CAPACITY: usize = 1 << 14;

/// Values that agree in all but the last `shift` bits share a bin. The shift is the least that
/// leaves at most [`CAPACITY`] bins, which only the set of values decides.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(into = "(u32, Words)", try_from = "(u32, Words)")]
pub(super) struct Sketch {
    shift: u32,
    /// They are in order, and joined, after [`settle`](Self::settle).
    bins: Vec<Bin>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Bin {
    pub min: f64,
    pub max: f64,
    pub count: u64,
}

impl Bin {
    pub fn of(value: f64, count: u64) -> Self {
        // Adding zero makes both zeros one value.
        Self { min: value + 0.0, max: value + 0.0, count }
    }
}

/// An integer that rises with `x`.
fn ordinal(x: f64) -> i64 {
    let bits = x.to_bits() as i64;
    bits ^ (bits >> 63 & i64::MAX)
}

impl Sketch {
    pub fn push(&mut self, value: f64) {
        self.bins.push(Bin::of(value, 1));
        if self.bins.len() >= 2 * CAPACITY {
            self.settle();
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.shift = self.shift.max(other.shift);
        self.bins.extend(other.bins);
        self.settle();
    }

    /// The bins, in order.
    pub fn into_bins(mut self) -> Vec<Bin> {
        self.settle();
        self.bins
    }

    fn settle(&mut self) {
        self.bins.sort_by_key(|bin| ordinal(bin.min));
        loop {
            self.bins.dedup_by(|later, bin| {
                let is_same = ordinal(later.min) >> self.shift == ordinal(bin.min) >> self.shift;
                if is_same {
                    (bin.max, bin.count) =
                        (bin.max.max(later.max), bin.count.saturating_add(later.count));
                }
                is_same
            });
            if self.bins.len() <= CAPACITY {
                return;
            }
            self.shift += 1;
        }
    }
}

impl From<Sketch> for (u32, Words) {
    fn from(mut sketch: Sketch) -> Self {
        sketch.settle();
        let words = |bin: &Bin| [bin.min.to_bits(), bin.max.to_bits(), bin.count];
        (sketch.shift, Words(sketch.bins.iter().flat_map(words).collect()))
    }
}

impl TryFrom<(u32, Words)> for Sketch {
    type Error = Error;

    fn try_from((shift, words): (u32, Words)) -> Result<Self> {
        let bin = |&[min, max, count]: &[u64; 3]| {
            let (min, max) = (f64::from_bits(min), f64::from_bits(max));
            let is_sound = min <= max && (1..=Estimator::MAX_SAMPLES).contains(&count);
            is_sound.then_some(Bin { min, max, count })
        };
        let bins = words.0.as_chunks().0.iter().map(bin).collect::<Option<_>>();
        bins.filter(|_| shift < 64).map(|bins| Self { shift, bins }).ok_or(Error::DAMAGED)
    }
}
