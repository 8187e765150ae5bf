//! The two tables that turn a uniform into one of finitely many outcomes.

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

/// The outcome for `u`, whose leading digits pick the column and whose others pick within it.
#[inline]
pub(crate) fn look_up(table: &[Column], u: f64) -> usize {
    // In fixed point, since along a path only the product waits for the step before.
    let fraction = (u * (UNIT * UNIT)) as u64;
    let place = u128::from(fraction) * table.len() as u128;
    let Column { threshold, outcomes: [first, second] } = table[(place >> 64) as usize];
    std::hint::select_unpredictable(((place >> 32) as u32) < threshold, first, second) as usize
}
