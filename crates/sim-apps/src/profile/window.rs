//! The values about one quantile, and the order statistics and the tail mean that they give.
//!
//! A level below 1/2 is handled on the negated values, so that the tail is always the upper one.

use super::sketch::{Bin, Sketch};
use super::{Figure, Quantile};
use crate::stats::{Confidence, Interval, Moments};
use crate::{Caution, Error, Result};
use serde::{Deserialize, Serialize};
use sim_dist::Distribution;
use sim_rng::simd::Simd;

/// With fewer values beyond a quantile their mean gets a warning, and with fewer than a tenth of
/// them no bound on its far side.
const ENOUGH_BEYOND: u64 = 100;

/// The stretch of values that holds a quantile and its interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Window {
    pub level: f64,
    pub low: f64,
    pub high: f64,
}

/// The values that fell in a [`Window`]. Its ends are counted apart, as they may be atoms.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Tally {
    at_ends: [u64; 2],
    inside: Sketch,
}

impl Tally {
    pub fn merge(&mut self, other: Self) {
        self.at_ends = [0, 1].map(|end| self.at_ends[end].saturating_add(other.at_ends[end]));
        self.inside.merge(other.inside);
    }
}

impl Window {
    /// From the sorted values of a pilot, which may be none. It is seven standard errors wider
    /// than the interval, and so misses it less than once in 10^11 runs.
    pub fn new(level: f64, pilot: &[f64], samples: u64, confidence: Confidence) -> Self {
        let mut window = Self { level, low: f64::MIN, high: f64::MAX };
        let (size, tail) = (pilot.len() as f64, window.tail());
        let (sd, ratio) = ((size * tail * (1.0 - tail)).sqrt(), size / samples as f64);
        let z = confidence.z();
        let margin = sd * (7.0 * (1.0 + ratio).sqrt() + z * ratio.sqrt()) + 30.0 + z * z * ratio;
        // The value with so many beyond it.
        let edge = |beyond: f64| {
            let beyond = (0.0..size).contains(&beyond).then_some(beyond as usize)?;
            Some(if level < 0.5 { -pilot[beyond] } else { pilot[pilot.len() - 1 - beyond] })
        };
        window.low = edge(size * tail + margin).unwrap_or(window.low);
        window.high = edge(size * tail - margin).unwrap_or(window.high);
        window
    }

    fn sign(self) -> f64 {
        if self.level < 0.5 { -1.0 } else { 1.0 }
    }

    fn tail(self) -> f64 {
        self.level.min(1.0 - self.level)
    }

    /// Tallies those of `values` that lie in the window, and gives the moments of those beyond it.
    pub fn observe(self, values: &[f64], tally: &mut Tally, beyond: &mut Vec<f64>) -> Moments {
        let (Self { low, high, .. }, sign) = (self, self.sign());
        beyond.resize(values.len(), 0.0);
        let mut kept = 0;
        for group in values.chunks(64) {
            // A bit for each value that is at the low end, at the high end, inside and beyond.
            let masks = Simd::best().run(
                #[inline(always)]
                || {
                    let mut masks = [0_u64; 4];
                    for (i, y) in group.iter().map(|x| sign * x).enumerate() {
                        masks[0] |= u64::from(y == low) << i;
                        masks[1] |= u64::from((y == high) & (y > low)) << i;
                        masks[2] |= u64::from((y > low) & (y < high)) << i;
                        masks[3] |= u64::from(y > high) << i;
                    }
                    masks
                },
            );
            tally.at_ends[0] += u64::from(masks[0].count_ones());
            tally.at_ends[1] += u64::from(masks[1].count_ones());
            set_bits(masks[2]).for_each(|i| tally.inside.push(sign * group[i]));
            for i in set_bits(masks[3]) {
                beyond[kept] = sign * group[i];
                kept += 1;
            }
        }
        Moments::of(&beyond[..kept])
    }

    /// The quantile, from all that a run of `samples` left.
    pub fn quantile(
        self,
        tally: Tally,
        beyond: Moments,
        samples: u64,
        confidence: Confidence,
    ) -> Result<Quantile> {
        let mut bins = vec![Bin::of(self.low, tally.at_ends[0])];
        bins.extend(tally.inside.into_bins());
        bins.push(Bin::of(self.high, tally.at_ends[1]));
        let held = bins.iter().fold(beyond.count(), |sum, bin| sum.saturating_add(bin.count));
        let sorted = Sorted { below: samples.checked_sub(held).ok_or(Error::DAMAGED)?, bins };

        // The number of samples up to the quantile is binomial, or larger where it is an atom.
        let count = Distribution::binomial(samples, 1.0 - self.tail()).or(Err(Error::DAMAGED))?;
        let [low, high] =
            [confidence.tail(), 1.0 - confidence.tail()].map(|p| count.quantile(p) as u64);
        // 0.07 * 100 is a little over 7.
        let rank =
            ((self.level * samples as f64 * (1.0 - 2.0 * f64::EPSILON)).ceil() as u64).max(1);
        let rank = if self.level < 0.5 { samples + 1 - rank } else { rank };
        let (bin, share) = sorted.at(rank).ok_or(Error::PilotBelied)?;
        let value = (bin.min + share * (bin.max - bin.min)).min(bin.max);
        let interval = Interval {
            low: sorted
                .at(low.min(rank))
                .filter(|_| low > 0)
                .map_or(f64::NEG_INFINITY, |it| it.0.min),
            high: sorted.at((high + 1).max(rank)).map_or(f64::INFINITY, |it| it.0.max),
        };
        let quantile = Figure { value, interval };
        let (tail_mean, values) = self.tail_mean(quantile, &sorted, beyond, samples, confidence);

        let level = self.level;
        let needed = (confidence.tail().ln() / (-self.tail()).ln_1p()).ceil() as u64;
        // A tail that is one atom from end to end, as a die's is, lacks nothing.
        let values_in_tail =
            if values == 0 { (samples as f64 * self.tail()) as u64 } else { values };
        let cautions = match interval.width().is_finite() {
            false => vec![Caution::QuantileUnbounded { level, needed }],
            true if values_in_tail < ENOUGH_BEYOND => vec![Caution::ThinTail { level, values }],
            true => Vec::new(),
        };
        let signed = |Figure { value, interval: Interval { low, high } }| match level < 0.5 {
            true => Figure {
                value: 0.0 - value,
                interval: Interval { low: 0.0 - high, high: 0.0 - low },
            },
            false => Figure { value, interval: Interval { low, high } },
        };
        let (Figure { value, interval }, tail_mean) = (signed(quantile), signed(tail_mean));
        Ok(Quantile { level, value, interval, tail_mean, samples, cautions })
    }

    /// `q + E max(y - q, 0) / tail`, and the number of values beyond `q`. The formula is right for
    /// atoms too, and is least at the true quantile, so an error in `q` hardly moves it.
    fn tail_mean(
        self,
        quantile: Figure,
        sorted: &Sorted,
        beyond: Moments,
        samples: u64,
        confidence: Confidence,
    ) -> (Figure, u64) {
        let (q, tail) = (quantile.value, self.tail());
        let mut excess = beyond.shifted(-q);
        for bin in &sorted.bins {
            let over = bin.min.midpoint(bin.max) - q;
            excess.merge(&Moments::repeated(over, if over > 0.0 { bin.count } else { 0 }));
        }
        let values = excess.count();
        excess.merge(&Moments::repeated(0.0, samples - values));
        let (value, expected) = (q + excess.mean() / tail, samples as f64 * tail);
        let half_width = confidence.t(values.max(2) - 1) * excess.std_error() / tail;
        let unseen = [0.0, excess.max() / expected];
        let mut interval =
            Interval::around(value, half_width).allowing_for(value, unseen, confidence);
        interval.low = interval.low.max(quantile.interval.low);
        if expected < ENOUGH_BEYOND as f64 / 10.0 || interval.high.is_nan() {
            interval = Interval { low: quantile.interval.low, high: f64::INFINITY };
        }
        (Figure { value, interval }, values)
    }
}

fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        place
    })
}

/// The bins of a window, and the number of values before them.
struct Sorted {
    below: u64,
    bins: Vec<Bin>,
}

impl Sorted {
    /// The bin of the `rank`th smallest value, from 1, and how far through the bin that comes.
    fn at(&self, rank: u64) -> Option<(Bin, f64)> {
        let mut before = rank.checked_sub(self.below + 1)?;
        for &bin in &self.bins {
            if before < bin.count {
                return Some((bin, before as f64 / (bin.count - 1).max(1) as f64));
            }
            before -= bin.count;
        }
        None
    }
}
