//! The sums of random subsets.
//!
//! A subset starts as one random bit for each value. Random members are then added or removed until
//! it has its size, which takes about the square root of the number of values in steps. No value is
//! favoured at any point, so every subset of that size is equally likely.

use crate::error::{Result, require};
use rand_core::Rng;
use sim_apps::sim_rng::simd::Simd;
use sim_apps::{Draw, Estimator};

/// So many values have their bits on the stack.
const ON_STACK: usize = 32 * 32;

/// For each of the estimator's samples, the sum of a random subset of `values`: of `size` members,
/// which is at most half of them, or of any size.
pub(super) fn random_sums(
    estimator: &Estimator,
    values: &[i64],
    size: Option<usize>,
) -> Result<Vec<i64>> {
    /// No sum, as [`Units`](super::units::Units) leaves room at both ends.
    const STUCK: i64 = i64::MIN;
    let (count, mut padded, simd) = (values.len(), values.to_vec(), Simd::best());
    padded.resize(count.next_multiple_of(32), 0);
    let blocks: &[[i64; 32]] = padded.as_chunks().0;
    let sums = estimator.collect(|draw| {
        let (mut short, mut long) = ([0; ON_STACK / 32], Vec::new());
        if count > ON_STACK {
            long.resize(blocks.len(), 0);
        }
        let members = if count > ON_STACK { &mut long[..] } else { &mut short[..blocks.len()] };
        simd.run(
            #[inline(always)]
            || if choose(draw, members, count, size) { sum_of(blocks, members) } else { STUCK },
        )
    })?;
    let (name, allowed) = ("the generator", "random enough to reach every value");
    require(!sums.contains(&STUCK), name, "one that keeps picking the same few", allowed)?;
    Ok(sums)
}

/// Sets the bits of a subset of `0..count` in `members`, which are 0. Returns false if the generator
/// never completes it.
#[inline(always)]
fn choose(draw: &mut Draw, members: &mut [u32], count: usize, size: Option<usize>) -> bool {
    // The bits get about the subset's share as their chance: each word halves the chance so far,
    // and adds a half if that binary digit of the share is 1.
    let digits = count.ilog2() / 2 + 1;
    let share = size.map_or(1 << (digits - 1), |size| ((size << digits) + count / 4) / count);
    for digit in share.trailing_zeros()..digits {
        match share >> digit & 1 {
            1 => members.iter_mut().for_each(|word| *word |= draw.next_u32()),
            _ => members.iter_mut().for_each(|word| *word &= draw.next_u32()),
        }
    }
    members[members.len() - 1] &= u32::MAX >> (32 * members.len() - count);
    let Some(size) = size else { return true };
    let held = members.iter().map(|word| word.count_ones() as usize).sum::<usize>();
    let (mut lacking, wrong_bit) = (held.abs_diff(size), u32::from(held > size));
    for _ in 0..64 * count + 1000 {
        if lacking == 0 {
            return true;
        }
        let index = ((u64::from(draw.next_u32()) * count as u64) >> 32) as usize;
        let flips = (members[index / 32] >> (index % 32) & 1) ^ wrong_bit ^ 1;
        members[index / 32] ^= flips << (index % 32);
        lacking -= flips as usize;
    }
    false
}

#[inline(always)]
fn sum_of(blocks: &[[i64; 32]], members: &[u32]) -> i64 {
    let mut lanes = [0_i64; 32];
    for (block, &word) in blocks.iter().zip(members) {
        // Hiding the word keeps the compiler from vectorising across blocks, which takes gathers.
        let word = i64::from(std::hint::black_box(word));
        for bit in 0..32 {
            lanes[bit] = lanes[bit].wrapping_add(block[bit] & (word >> bit & 1).wrapping_neg());
        }
    }
    lanes.iter().sum()
}
