//! The most extreme values of a sample, and what they say about its variance.

use super::Moments;
use crate::estimator::Words;
use serde::{Deserialize, Serialize};

/// Values kept at each end: enough to tell a tail index of 2 from one of 3.
const KEPT: usize = 256;

/// The largest and the smallest values seen. The order of arrival does not matter.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(into = "[Words; 2]", from = "[Words; 2]")]
pub(crate) struct Tails {
    upper: Largest,
    /// Holds negated values.
    lower: Largest,
}

impl Tails {
    /// Takes note of `values`, whose moments are `moments`.
    pub fn observe(&mut self, values: &[f64], moments: &Moments) {
        if moments.max() > self.upper.floor {
            self.upper.extend(values, 1.0);
        }
        if -moments.min() > self.lower.floor {
            self.lower.extend(values, -1.0);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.upper.extend(&other.upper.values, 1.0);
        self.lower.extend(&other.lower.values, 1.0);
    }

    /// The largest values and the negated smallest ones, each in descending order.
    pub fn to_lists(&self) -> [Vec<f64>; 2] {
        [self.upper.sorted(), self.lower.sorted()]
    }

    pub fn from_lists([upper, lower]: &[Vec<f64>; 2]) -> Self {
        let mut tails = Self::default();
        tails.upper.extend(upper, 1.0);
        tails.lower.extend(lower, 1.0);
        tails
    }

    /// The index `a` of a tail that falls like `x^-a`, if it is so heavy that the
    /// variance may be infinite (`a` at most 2, within the error of the estimate).
    pub fn heavy_index(&self, moments: &Moments) -> Option<f64> {
        let used = (moments.count() / 100).min(KEPT as u64 - 1) as usize;
        let [upper, lower] = self.to_lists();
        if used < 30 || upper.len().min(lower.len()) <= used {
            return None;
        }
        // The mean of such a sample is dragged into the tail, so measure from the far side of it.
        let [high, low] = [upper[used], -lower[used]];
        let (from_below, from_above) = if (low..=high).contains(&moments.mean()) {
            (moments.mean(), moments.mean())
        } else {
            (low, high)
        };
        [heavy_index(&upper[..=used], from_below), heavy_index(&lower[..=used], -from_above)]
            .into_iter()
            .flatten()
            .reduce(f64::min)
    }
}

/// Hill's estimate from the descending values `top`, where it shows a heavy tail.
///
/// Hill's estimator takes any tail for a power, so the moment estimator of Dekkers,
/// Einmahl and de Haan, which knows light and bounded tails, has to agree.
fn heavy_index(top: &[f64], centre: f64) -> Option<f64> {
    let (threshold, above) = top.split_last()?;
    let logs = above.iter().map(|x| ((x - centre) / (threshold - centre)).ln());
    let k = above.len() as f64;
    let hill = logs.clone().sum::<f64>() / k;
    let second = logs.map(|log| log * log).sum::<f64>() / k;
    let moment = hill + 1.0 - 0.5 / (1.0 - hill * hill / second);
    let is_heavy = *threshold > centre && hill > 0.42 && moment > 0.3;
    (is_heavy && !ends_in_a_cluster(top, centre, k * hill)).then(|| 1.0 / hill)
}

/// Hill's `sum` has a term for each spacing, and in a power tail those are alike. Where one is most
/// of the sum and those above it are small, it is the gap before a cluster of large values.
fn ends_in_a_cluster(top: &[f64], centre: f64, sum: f64) -> bool {
    let mut above = 0.0;
    (1_u32..).zip(top.windows(2)).any(|(rank, pair)| {
        let term = f64::from(rank) * ((pair[0] - centre) / (pair[1] - centre)).ln();
        let is_gap = rank >= 10 && term > sum / 2.0 && above < 0.25 * f64::from(rank);
        above += term;
        is_gap
    })
}

#[derive(Clone, Debug)]
struct Largest {
    values: Vec<f64>,
    /// At least [`KEPT`] of the values reach this.
    floor: f64,
}

impl Default for Largest {
    fn default() -> Self {
        Self { values: Vec::new(), floor: f64::NEG_INFINITY }
    }
}

impl Largest {
    fn extend(&mut self, values: &[f64], sign: f64) {
        for group in values.chunks(16) {
            let floor = self.floor;
            if group.iter().fold(false, |any, x| any | (sign * x > floor)) {
                // Adding zero makes both zeros one value.
                self.values.extend(group.iter().map(|x| sign * x + 0.0).filter(|&x| x > floor));
                if self.values.len() >= 2 * KEPT {
                    self.floor = *self.values.select_nth_unstable_by(KEPT - 1, descending).1;
                    self.values.truncate(KEPT);
                }
            }
        }
    }

    fn sorted(&self) -> Vec<f64> {
        let mut values = self.values.clone();
        values.sort_unstable_by(descending);
        values.truncate(KEPT);
        values
    }
}

fn descending(a: &f64, b: &f64) -> std::cmp::Ordering {
    b.total_cmp(a)
}
