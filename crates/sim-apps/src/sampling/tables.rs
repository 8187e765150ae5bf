//! The two tables that turn a uniform into one of finitely many outcomes.

use std::hint::select_unpredictable;

/// The running sums of `weights`, scaled to end at 1.
pub(crate) fn running_sums(weights: &[f64]) -> impl Iterator<Item = f64> {
    let total: f64 = weights.iter().sum();
    weights.iter().scan(0.0, move |sum, weight| {
        *sum += weight;
        Some(*sum / total)
    })
}

/// The first index whose running sum passes `u`, which never has a weight of zero.
#[inline]
pub(crate) fn invert(sums: &[f64], u: f64) -> usize {
    let u = u.clamp(0.0, crate::BELOW_ONE);
    sums.partition_point(|&sum| sum <= u)
}

/// One of the equally likely columns of an alias table, shared by two outcomes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    /// The share of the first outcome, in units of 2^-32.
    threshold: u32,
    outcomes: [u32; 2],
}

const UNIT: f64 = (1_u64 << 32) as f64;

/// Appends Walker's alias table for `weights`, built by Vose's method (1991).
pub(crate) fn push_alias(weights: &[f64], outcome: impl Fn(usize) -> u32, table: &mut Vec<Column>) {
    let total: f64 = weights.iter().sum();
    let mut heights: Vec<f64> = weights.iter().map(|w| w / total * weights.len() as f64).collect();
    let (mut short, mut tall): (Vec<_>, Vec<_>) =
        (0..weights.len()).partition(|&i| heights[i] < 1.0);

    // A column that is never topped up is full, but for rounding.
    let start = table.len();
    table.extend((0..weights.len()).map(|i| Column { threshold: 0, outcomes: [outcome(i); 2] }));
    while let (Some(taker), Some(&giver)) = (short.pop(), tall.last()) {
        table[start + taker] = Column {
            threshold: (heights[taker] * UNIT).round() as u32,
            outcomes: [outcome(taker), outcome(giver)],
        };
        heights[giver] = (heights[giver] + heights[taker]) - 1.0;
        if heights[giver] < 1.0 {
            short.extend(tall.pop());
        }
    }
}

/// The column of `count` that the leading digits of `u` pick, and its other digits.
#[inline]
fn split(u: f64, count: usize) -> (usize, u32) {
    // In fixed point, since along a path only the product waits for the step before.
    let place = u128::from((u * (UNIT * UNIT)) as u64) * count as u128;
    ((place >> 64) as usize, (place >> 32) as u32)
}

/// The outcome for `u`.
#[inline]
pub(crate) fn look_up(table: &[Column], u: f64) -> usize {
    let (column, rest) = split(u, table.len());
    let Column { threshold, outcomes: [first, second] } = table[column];
    select_unpredictable(rest < threshold, first, second) as usize
}

/// A [`Column`] in a third of the room: the top byte of the threshold, and two outcomes
/// of 12 bits. A step of a large table is one wait for memory, so its size is its speed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Digest(u32);

impl Digest {
    pub const OUTCOMES: usize = 1 << 12;

    pub fn of(&Column { threshold, outcomes: [first, second] }: &Column) -> Self {
        Self(threshold & 0xFF00_0000 | first << 12 | second)
    }

    /// What [`look_up`] gives, unless the top byte leaves that open, as it does once in 256.
    #[inline]
    pub fn look_up(table: &[Self], u: f64) -> Option<usize> {
        let (column, rest) = split(u, table.len());
        let Self(digest) = table[column];
        let outcome = select_unpredictable(rest < digest, digest >> 12, digest) & 0xFFF;
        (rest >> 24 != digest >> 24).then_some(outcome as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_even_grid_of_uniforms_gives_the_weights_and_the_digest_agrees() {
        const GRID: usize = 1 << 18;
        let (weights, mut table) = ([3.0, 0.0, 0.25, 10.0, 1.75, 1.0], Vec::new());
        push_alias(&weights, |i| 819 * i as u32, &mut table);
        let digests: Vec<_> = table.iter().map(Digest::of).collect();
        let mut counts = [0.0; 6];
        for u in (0..GRID).map(|i| i as f64 / GRID as f64) {
            let outcome = look_up(&table, u);
            assert!(Digest::look_up(&digests, u).is_none_or(|quick| quick == outcome));
            counts[outcome / 819] += 1.0;
        }
        for (count, weight) in counts.into_iter().zip(weights) {
            assert!((count - weight / 16.0 * GRID as f64).abs() <= 4.0, "{count} for {weight}");
        }
    }
}
