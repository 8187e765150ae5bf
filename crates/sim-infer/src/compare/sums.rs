//! The exact distribution of the sum of a subset.
//!
//! The values are cut in two halves. Each half's subset sums are listed in order, with equal ones
//! merged, and one pass over a list from each half counts the pairs below a limit. So `n` distinct
//! values cost about 2^(n/2) steps, and coarse data far fewer.

use super::outcome::{Limits, Tally};

/// The most sums that are listed in all, which bounds the time and the memory.
const MOST_STEPS: f64 = 3e7;
/// The most sums that are held at once for one half.
const MOST_HELD: f64 = 2.2e6;
/// More subsets than this could overflow a double as they are counted.
const MOST_CASES: f64 = 1e300;

/// Sums in increasing order, each with the number of subsets that have it.
type Sums = Vec<(i64, f64)>;

/// Counts the subsets of `values` with `size` members, or of any size, unless that takes too long.
pub(super) fn tally(values: &[i64], size: Option<usize>, limits: &Limits) -> Option<Tally> {
    let cases = match size {
        Some(size) => choose(values.len(), size),
        None => (values.len() as f64).exp2(),
    };
    if cases > MOST_CASES {
        return None;
    }
    // In order, each half has few distinct sums for as long as it can.
    let mut values = values.to_vec();
    values.sort_unstable();
    let halves: [&[i64]; 2] = values.split_at(values.len() / 2).into();
    if steps(halves[0], size)? + steps(halves[1], size)? > MOST_STEPS {
        return None;
    }
    let [left, right] = halves.map(|half| by_size(half, size));
    let size = size.unwrap_or(0);
    let matched =
        || left.iter().enumerate().filter_map(|(k, left)| Some((left, right.get(size - k)?)));
    Some(limits.tally(
        &|limit| matched().map(|(left, right)| at_most(left, right, limit)).sum(),
        &|limit| matched().map(|(left, right)| at_least(left, right, limit)).sum(),
    ))
}

/// The binomial coefficient, which is infinite past the range of a double.
pub(super) fn choose(n: usize, k: usize) -> f64 {
    (0..k.min(n - k)).fold(1.0, |ways, i| (ways * (n - i) as f64 / (i + 1) as f64).round())
}

/// A bound on the sums that [`by_size`] lists for `sorted`, unless it is past the limits.
fn steps(sorted: &[i64], size: Option<usize>) -> Option<f64> {
    let origin = size.and(sorted.first().copied()).unwrap_or(0);
    let spacing = sorted.iter().fold(0, |spacing, value| gcd(spacing, value - origin)).max(1);
    // For each size of subset: how many there are, and how far apart their sums can be.
    let mut subsets = vec![(0.0, 0.0); size.map_or(0, |size| size.min(sorted.len())) + 1];
    subsets[0].0 = 1.0;
    let mut steps = 0.0;
    for (i, &value) in sorted.iter().enumerate() {
        if size.is_none() {
            subsets[0] = (2.0 * subsets[0].0, subsets[0].1 + value.abs() as f64);
        }
        for k in (1..subsets.len().min(i + 2)).rev() {
            let span = subsets[k - 1].1 + (value - sorted[k - 1]) as f64;
            subsets[k] = (subsets[k].0 + subsets[k - 1].0, span);
        }
        let distinct = |&(count, span): &(f64, f64)| count.min(span / spacing as f64 + 1.0);
        let held: f64 = subsets.iter().map(distinct).sum();
        steps += held;
        if held > MOST_HELD || steps > MOST_STEPS {
            return None;
        }
    }
    Some(steps)
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// The sums of the subsets of each size up to `size`. Without one, all are in a single list.
fn by_size(values: &[i64], size: Option<usize>) -> Vec<Sums> {
    let mut lists = vec![Sums::new(); size.map_or(0, |size| size.min(values.len())) + 1];
    lists[0].push((0, 1.0));
    for (i, &value) in values.iter().enumerate() {
        if size.is_none() {
            lists[0] = merged(&lists[0], &lists[0], value);
        }
        for k in (1..lists.len().min(i + 2)).rev() {
            lists[k] = merged(&lists[k], &lists[k - 1], value);
        }
    }
    lists
}

/// The sums of `without`, and those of `with` after `value` is added to them.
fn merged(without: &Sums, with: &Sums, value: i64) -> Sums {
    let (mut all, mut next) = (Sums::with_capacity(without.len() + with.len()), 0);
    for &(sum, mut count) in with {
        while next < without.len() && without[next].0 <= sum + value {
            match without[next] {
                (other, others) if other == sum + value => count += others,
                smaller => all.push(smaller),
            }
            next += 1;
        }
        all.push((sum + value, count));
    }
    all.extend_from_slice(&without[next..]);
    all
}

fn at_most(left: &Sums, right: &Sums, limit: i64) -> f64 {
    count_pairs(left.iter().rev(), right.iter(), |sum| sum <= limit)
}

/// Not the complement of [`at_most`], which would lose the digits of a small tail.
fn at_least(left: &Sums, right: &Sums, limit: i64) -> f64 {
    count_pairs(left.iter(), right.iter().rev(), |sum| sum >= limit)
}

/// The pairs whose sum `counts`, where each of `left` admits more of the start of `right`.
fn count_pairs<'a>(
    left: impl Iterator<Item = &'a (i64, f64)>,
    right: impl Iterator<Item = &'a (i64, f64)>,
    counts: impl Fn(i64) -> bool,
) -> f64 {
    let (mut right, mut admitted, mut pairs) = (right.peekable(), 0.0, 0.0);
    for (sum, count) in left {
        while let Some((_, others)) = right.next_if(|(other, _)| counts(sum + other)) {
            admitted += others;
        }
        pairs += count * admitted;
    }
    pairs
}
