//! The sums of random subsets.
//!
//! A subset starts as one random bit for each value. Random members are then added or removed until
//! it has its size, which takes about the square root of the number of values. No value is favoured
//! at any step, so every subset of that size is equally likely.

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

/// Sets the bits of a subset of `0..count`, or returns false if the generator never completes it.
#[inline(always)]
fn choose(draw: &mut Draw, members: &mut [u32], count: usize, size: Option<usize>) -> bool {
    // A small subset is nearer to the empty one.
    if size.is_none_or(|size| 4 * size > count) {
        members.fill_with(|| draw.next_u32());
        members[members.len() - 1] &= u32::MAX >> (32 * members.len() - count);
    }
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

/// For each byte, its bits as words of all ones or all zeros.
static MASKS: [[i64; 8]; 256] = {
    let (mut masks, mut bit) = ([[0; 8]; 256], 0);
    while bit < 8 * 256 {
        masks[bit / 8][bit % 8] = -(((bit / 8) >> (bit % 8) & 1) as i64);
        bit += 1;
    }
    masks
};

#[inline(always)]
fn sum_of(blocks: &[[i64; 32]], members: &[u32]) -> i64 {
    let mut lanes = [0_i64; 8];
    for (block, word) in blocks.iter().zip(members) {
        for (values, byte) in block.as_chunks::<8>().0.iter().zip(word.to_le_bytes()) {
            let mask = &MASKS[usize::from(byte)];
            for lane in 0..8 {
                lanes[lane] = lanes[lane].wrapping_add(values[lane] & mask[lane]);
            }
        }
    }
    lanes.iter().sum()
}
