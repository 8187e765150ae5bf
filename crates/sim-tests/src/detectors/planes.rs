//! Bit planes: one bit position of many words, packed so that they are compared 512 at a time.

use sim_rng::simd::Simd;

/// Transposes the bits of `count` rows of equal length, column by column: afterwards bit t of
/// row b is what bit b of row t was. With 32 rows, each half of a word is transposed by itself.
#[inline(always)]
pub(super) fn transpose(rows: &mut [u64], count: usize) {
    let len = rows.len() / count;
    let mut span = count / 2;
    while span > 0 && len > 0 {
        let mask = u64::MAX / ((1 << span) + 1);
        for group in rows.chunks_exact_mut(2 * span * len) {
            let (low, high) = group.split_at_mut(span * len);
            for (low, high) in low.iter_mut().zip(high) {
                let swapped = (*low >> span ^ *high) & mask;
                *high ^= swapped;
                *low ^= swapped << span;
            }
        }
        span /= 2;
    }
}

/// Cuts `words` into 64 runs of equal length, and returns that length. Plane b is then row b of
/// `planes`, and its word j holds bit b of word j of every run. So a lag is a mere offset.
#[inline(always)]
pub(super) fn split(words: &[u32], planes: &mut Vec<u64>) -> usize {
    let len = words.len() / 64;
    let (first, second) = words[..64 * len].split_at(32 * len);
    planes.resize(32 * len, 0);
    for ((slot, &low), &high) in planes.iter_mut().zip(first).zip(second) {
        *slot = u64::from(low) | u64::from(high) << 32;
    }
    transpose(planes, 32);
    len
}

/// Runs `kernel` like [`Simd::run`], and with vector bit counts where the processor has them.
#[inline(always)]
pub(super) fn with_popcount<R>(kernel: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f,avx512dq,avx512bw,avx512vl,popcnt")]
        #[target_feature(enable = "avx512cd,avx512vpopcntdq,avx512bitalg")]
        fn run<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        if Simd::best().level() == sim_rng::simd::Level::Avx512
            && is_x86_feature_detected!("avx512cd")
            && is_x86_feature_detected!("avx512vpopcntdq")
            && is_x86_feature_detected!("avx512bitalg")
        {
            // SAFETY: the level stands for all the features that `run` enables but those
            // just detected.
            return unsafe { run(kernel) };
        }
    }
    Simd::best().run(kernel)
}

/// For each of four rows, in how many bits it differs from `base`.
#[inline(always)]
pub(super) fn distances(base: &[u64], rows: [&[u64]; 4]) -> [u64; 4] {
    let [a, b, c, d] = rows;
    let mut sums = [0u64; 4];
    for ((((base, a), b), c), d) in base.iter().zip(a).zip(b).zip(c).zip(d) {
        sums[0] = sums[0].wrapping_add((base ^ a).count_ones().into());
        sums[1] = sums[1].wrapping_add((base ^ b).count_ones().into());
        sums[2] = sums[2].wrapping_add((base ^ c).count_ones().into());
        sums[3] = sums[3].wrapping_add((base ^ d).count_ones().into());
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bit_lands_in_its_plane() {
        let words: Vec<u32> = (1..200u32).map(|i| i.wrapping_mul(0x9e37_79b9)).collect();
        let mut planes = Vec::new();
        assert_eq!(split(&words, &mut planes), 3);
        for (at, word) in words[..192].iter().enumerate() {
            for bit in 0..32 {
                assert_eq!(planes[3 * bit + at % 3] >> (at / 3) & 1, u64::from(word >> bit & 1));
            }
        }
    }
}
