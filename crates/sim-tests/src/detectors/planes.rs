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
    if cfg!(target_arch = "x86_64") && base.len() >= 64 && Simd::best() == Simd::PORTABLE {
        return rows.map(|row| distance_by_adders(base, row));
    }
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

/// Harley and Seal's way: carry-save adders leave one word in sixteen to be counted. That pays
/// where counting takes a dozen instructions.
fn distance_by_adders(base: &[u64], row: &[u64]) -> u64 {
    type Pair = [u64; 2];
    #[inline(always)]
    fn carry(sum: &mut Pair, a: Pair, b: Pair) -> Pair {
        let (before, half) = (*sum, [sum[0] ^ a[0], sum[1] ^ a[1]]);
        *sum = [half[0] ^ b[0], half[1] ^ b[1]];
        [before[0] & a[0] | half[0] & b[0], before[1] & a[1] | half[1] & b[1]]
    }
    let count = |[a, b]: Pair| u64::from(a.count_ones() + b.count_ones());
    let len = base.len().min(row.len());
    let ((base, base_rest), (row, row_rest)) =
        (base[..len].as_chunks::<32>(), row[..len].as_chunks::<32>());
    let ([mut ones, mut twos, mut fours, mut eights], mut sixteens) = ([[0; 2]; 4], 0);
    for (base, row) in base.iter().zip(row) {
        let pair = |at: usize| [base[2 * at] ^ row[2 * at], base[2 * at + 1] ^ row[2 * at + 1]];
        let mut of_eight = [[0; 2]; 2];
        for (half, of_eight) in of_eight.iter_mut().enumerate() {
            let mut of_four = [[0; 2]; 2];
            for (quarter, of_four) in of_four.iter_mut().enumerate() {
                let at = 8 * half + 4 * quarter;
                let first = carry(&mut ones, pair(at), pair(at + 1));
                let second = carry(&mut ones, pair(at + 2), pair(at + 3));
                *of_four = carry(&mut twos, first, second);
            }
            *of_eight = carry(&mut fours, of_four[0], of_four[1]);
        }
        sixteens += count(carry(&mut eights, of_eight[0], of_eight[1]));
    }
    let rest = base_rest.iter().zip(row_rest).map(|(a, b)| u64::from((a ^ b).count_ones()));
    [eights, fours, twos, ones].into_iter().fold(sixteens, |all, next| 2 * all + count(next))
        + rest.sum::<u64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn adders_count_the_bits_that_differ() {
        let row = |start: u64| (start..start + 101).map(|i| i.wrapping_pow(17)).collect::<Vec<_>>();
        let (a, b) = (row(3), row(500));
        for len in [0, 31, 32, 101] {
            let differs = |bit: &usize| (a[bit / 64] ^ b[bit / 64]) >> (bit % 64) & 1 == 1;
            assert_eq!(
                distance_by_adders(&a[..len], &b),
                (0..64 * len).filter(differs).count() as u64
            );
        }
    }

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
