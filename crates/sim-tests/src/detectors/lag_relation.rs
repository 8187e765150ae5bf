//! A sum, difference or xor relation among three values at unknown lags.
//!
//! At a few anchors, each earlier value says what a third would have to be, and a table tells
//! whether there is one. The relation that holds longest is then tried on fresh values, where
//! its residuals are independent and uniform if the source is ideal.

use super::bounds::near_zero;
use super::strongest::Strongest;
use super::{Detector, Kind, Parameter, is_raw};
use crate::{Block, Outcome, PValue, Skip, Tally, Test};
use std::fmt;

pub(super) const KIND: Kind = Kind {
    name: "lag-relation",
    summary: "a sum, difference or xor of three values at unknown lags",
    parameter: Some(Parameter { key: "lags", default: 1 << 14, allowed: 2..=1 << 22 }),
    start: |detector, setup| {
        let bits = setup.resolution.bits();
        if bits < MIN_BITS {
            return Err(Skip::NeedsBits(MIN_BITS));
        }
        let other = is_raw(setup.resolution).then(Vec::new);
        Ok(Box::new(Sample { detector: *detector, bits, values: Vec::new(), other }))
    },
};

const MIN_BITS: u32 = 5;
const MIN_VALUES: usize = 64;
/// Two anchors are searched at all lags. The rest, for a relation that holds only some of the time,
/// are searched at short ones.
const ANCHORS: usize = 8;
const SHORT_LAGS: usize = 2048;
/// The most values over which candidates are compared, and on which the best is confirmed.
const TRIAL: usize = 48;
const FRESH: usize = 1024;
/// Bits beyond these are ignored, which allows for carries and for a modulus near the range.
const MAX_PRECISION: u32 = 24;

/// How x(n) follows from x(n - first) and x(n - second), modulo the range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Sum,
    /// The first less the second.
    Difference,
    NegatedSum,
    Xor,
}

/// A relation that holds up to a carry or rounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LagRelation {
    pub operation: Operation,
    pub first: usize,
    pub second: usize,
}

impl Operation {
    const ALL: [Self; 4] = [Self::Sum, Self::Difference, Self::NegatedSum, Self::Xor];

    /// What x(n - first) must be.
    #[inline(always)]
    fn first(self, result: u64, second: u64) -> u64 {
        match self {
            Self::Sum => result.wrapping_sub(second),
            Self::Difference => result.wrapping_add(second),
            Self::NegatedSum => result.wrapping_add(second).wrapping_neg(),
            Self::Xor => result ^ second,
        }
    }
}

impl LagRelation {
    fn residual(self, x: &[u64], n: usize) -> u64 {
        self.operation.first(x[n], x[n - self.second]).wrapping_sub(x[n - self.first])
    }
}

impl fmt::Display for LagRelation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, operator) = match self.operation {
            Operation::Sum => ("", "+"),
            Operation::Difference => ("", "-"),
            Operation::NegatedSum => ("-", "-"),
            Operation::Xor => ("", "xor"),
        };
        write!(f, "x(n) = {sign}x(n-{}) {operator} x(n-{})", self.first, self.second)
    }
}

/// The likeliest relation with lags up to `max_lag`, and its p-value on fresh values.
///
/// `x` holds fractions of 2^64, of which the top `bits` bits are random.
pub(crate) fn find(x: &[u64], bits: u32, max_lag: usize) -> Option<(LagRelation, PValue)> {
    search(x, bits, bits, max_lag)
}

/// As [`find`], where only the top `precision` bits need fit.
fn search(x: &[u64], bits: u32, precision: u32, max_lag: usize) -> Option<(LagRelation, PValue)> {
    if x.len() < MIN_VALUES / 2 || precision < MIN_BITS {
        return None;
    }
    let precision = precision.min(MAX_PRECISION);
    let (trial, fresh) = (TRIAL.min(x.len() / 8), FRESH.min(x.len() / 5));
    // Coarse values fit by chance so often that the lags must be fewer.
    let lags = max_lag.min(1 << (7 + precision / 2)).min(x.len() - trial - fresh - ANCHORS);
    let spacing = ((x.len() - trial - fresh - lags) / ANCHORS).min(11);
    let fresh_start = lags + ANCHORS * spacing + trial;
    let tolerance = 1 << (65 - precision);
    let is_small = |residual: u64| (residual as i64).unsigned_abs() < tolerance;
    let index = Index::new(&x[..fresh_start - trial], precision - 2);

    let mut best = (0, None);
    for (anchor, n) in (lags..).step_by(spacing).take(ANCHORS).enumerate() {
        let lags = if anchor < 2 { lags } else { lags.min(SHORT_LAGS) };
        for operation in Operation::ALL {
            for (second, &value) in (1..).zip(x[n - lags..n].iter().rev()) {
                let wanted = operation.first(x[n], value);
                if !index.may_have(wanted) || best.0 == trial {
                    continue;
                }
                index.near(wanted, tolerance, |at| {
                    if at >= n || !is_small(wanted.wrapping_sub(x[at])) {
                        return;
                    }
                    let relation = LagRelation { operation, first: n - at, second };
                    let (mut hits, mut misses) = (0, 0);
                    while hits + misses < trial && misses < 4 + 2 * hits {
                        match is_small(relation.residual(x, n + 1 + hits + misses)) {
                            true => hits += 1,
                            false => misses += 1,
                        }
                    }
                    if hits > best.0 {
                        best = (hits, Some(relation));
                    }
                });
            }
        }
    }
    let relation = best.1?;
    let residuals = (fresh_start..fresh_start + fresh).map(|n| relation.residual(x, n));
    Some((relation, near_zero(residuals, bits)))
}

/// The positions of values, by their top bits.
struct Index {
    shift: u32,
    /// One more than the last position in each bucket.
    last: Vec<u32>,
    /// One more than the position before it in its bucket.
    before: Vec<u32>,
    /// A bit for each of many finer buckets: whether some value is near it. This fits the cache.
    marks: Vec<u64>,
    mark_shift: u32,
}

impl Index {
    /// Bounds the work on data that crowd into few buckets.
    const MAX_CHAIN: usize = 128;

    fn new(x: &[u64], max_bits: u32) -> Self {
        let shift = 64 - x.len().ilog2().min(max_bits);
        let mut last = vec![0; 1 << (64 - shift)];
        let link =
            |(value, at): (&u64, u32)| std::mem::replace(&mut last[(value >> shift) as usize], at);
        let before = x.iter().zip(1..).map(link).collect();
        let mark_shift = 64 - (x.len().ilog2() + 5).min(max_bits);
        let mut marks = vec![0; (1usize << (64 - mark_shift)).div_ceil(64)];
        let tolerance = 1 << (63 - max_bits);
        for end in x.iter().flat_map(|x| [x.wrapping_sub(tolerance), x.wrapping_add(tolerance - 1)])
        {
            marks[(end >> mark_shift) as usize / 64] |= 1 << ((end >> mark_shift) % 64);
        }
        Self { shift, last, before, marks, mark_shift }
    }

    #[inline(always)]
    fn may_have(&self, value: u64) -> bool {
        let mark = (value >> self.mark_shift) as usize;
        self.marks[mark / 64] >> (mark % 64) & 1 == 1
    }

    /// Visits at least the positions of values within `tolerance` of `value`.
    #[inline(always)]
    fn near(&self, value: u64, tolerance: u64, mut visit: impl FnMut(usize)) {
        let low = value.wrapping_sub(tolerance) >> self.shift;
        let high = value.wrapping_add(tolerance - 1) >> self.shift;
        for &bucket in &[low, high][..1 + usize::from(low != high)] {
            let mut next = self.last[bucket as usize] as usize;
            for _ in 0..Self::MAX_CHAIN {
                let Some(at) = next.checked_sub(1) else { break };
                visit(at);
                next = self.before[at] as usize;
            }
        }
    }
}

struct Sample {
    detector: Detector,
    bits: u32,
    values: Vec<u64>,
    /// Raw output in words of the other usual size.
    other: Option<Vec<u64>>,
}

impl Sample {
    fn wanted(&self) -> usize {
        self.detector.reach + TRIAL + 2 * FRESH
    }

    fn other_bits(&self) -> u32 {
        if self.bits == 32 { 64 } else { 32 }
    }
}

impl Tally for Sample {
    fn update(&mut self, block: &Block) {
        let wanted = self.wanted();
        self.values.extend(block.words().iter().take(wanted - self.values.len()));
        let Some(other) = &mut self.other else { return };
        let room = wanted - other.len();
        match self.bits {
            32 => other.extend(block.packed().words.iter().take(room)),
            _ => other.extend(block.packed_halves().iter().take(room).map(|&w| u64::from(w) << 32)),
        }
    }

    fn is_full(&self) -> bool {
        [&self.values].into_iter().chain(&self.other).all(|x| x.len() == self.wanted())
    }

    fn outcomes(&self) -> Vec<Outcome> {
        if self.values.len() < MIN_VALUES {
            let needs = Skip::NeedsValues(MIN_VALUES as u64);
            return vec![Outcome::skipped(self.detector.name(), needs)];
        }
        let (bits, lags) = (self.bits, self.detector.reach);
        // A constant or a Weyl sequence added to the values leaves no trace in these.
        let bend = |x: &[u64]| x[2].wrapping_sub(x[1]).wrapping_sub(x[1]).wrapping_add(x[0]);
        let bends: Vec<u64> = self.values.windows(3).map(bend).collect();
        let in_other = format!(" in {}-bit words", self.other_bits());
        let searches = [
            ("", find(&self.values, bits, lags)),
            (" in second differences", search(&bends, bits, bits.min(MAX_PRECISION) - 2, lags / 2)),
            (&in_other, self.other.as_ref().and_then(|x| find(x, self.other_bits(), lags))),
        ];
        let mut strongest = Strongest::default();
        let is_plain = searches[0].1.is_some_and(|(_, p_value)| p_value.get() < 1e-30);
        for (place, found) in &searches[..if is_plain { 1 } else { 3 }] {
            let (p_value, lag) =
                found.map_or((PValue::ONE, 0), |(r, p)| (p, r.first.max(r.second)));
            strongest.offer(p_value.among(if is_plain { 3.0 } else { 1.0 }), lag as f64, || match found {
                Some((relation, _)) => format!(
                    "a lagged recurrence{place}, {relation}, up to a carry: triples at these lags \
                     are far from uniform, which is known to bias random walks and spin models"
                ),
                None => "no relation was found".into(),
            });
        }
        let meaning = "The longer lag of the relation among three values that fitted best.";
        vec![strongest.outcome(&self.detector, meaning)]
    }
}
