//! The rank of matrices over GF(2).

use sim_rng::simd::Simd;
use std::ops::{BitAnd, BitXor};

/// Small matrices are reduced this many at a time, one in each SIMD lane.
const LANES: usize = 32;

/// A row of a small matrix.
pub(crate) trait Row:
    Copy + Default + Eq + BitAnd<Output = Self> + BitXor<Output = Self>
{
    fn lowest_bit(self) -> Self;
}

macro_rules! rows {
    ($($word:ty),*) => {$(
        impl Row for $word {
            #[inline(always)]
            fn lowest_bit(self) -> Self {
                self & self.wrapping_neg()
            }
        }
    )*};
}
rows!(u8, u32, u64);

/// Counts `matrices` matrices of `height <= 64` rows by how far their rank falls short of it.
/// `row(m, i)` is row i of matrix m.
#[inline(always)]
pub(crate) fn count_small<R: Row>(
    matrices: usize,
    height: usize,
    row: impl Fn(usize, usize) -> R,
    by_shortfall: &mut [u64],
) {
    let mut rows = vec![[R::default(); LANES]; height];
    for first in (0..matrices).step_by(LANES) {
        let lanes = LANES.min(matrices - first);
        for (i, across) in rows.iter_mut().enumerate() {
            for (lane, slot) in across[..lanes].iter_mut().enumerate() {
                *slot = row(first + lane, i);
            }
        }
        for &shortfall in &reduce_lanes(&mut rows)[..lanes] {
            by_shortfall[usize::from(shortfall)] += 1;
        }
    }
}

/// Each row clears its lowest set bit from the rows below, so no lane searches or swaps.
fn reduce_lanes<R: Row>(rows: &mut [[R; LANES]]) -> [u8; LANES] {
    Simd::best().run(
        #[inline(always)]
        || {
            let (zero, mut shortfalls) = (R::default(), [0u8; LANES]);
            for i in 0..rows.len() {
                let (pivot, mut bit) = (rows[i], [zero; LANES]);
                for lane in 0..LANES {
                    bit[lane] = pivot[lane].lowest_bit();
                    shortfalls[lane] = shortfalls[lane].wrapping_add((pivot[lane] == zero).into());
                }
                for row in &mut rows[i + 1..] {
                    // Keeps the compiler from vectorising down the rows, which takes gathers.
                    let row = std::hint::black_box(row);
                    for lane in 0..LANES {
                        let term = if row[lane] & bit[lane] == zero { zero } else { pivot[lane] };
                        row[lane] = row[lane] ^ term;
                    }
                }
            }
            shortfalls
        },
    )
}

/// The rank of a matrix whose rows are `width` vectors of `N` words each.
pub(super) fn rank_of_large<const N: usize>(matrix: &mut [[u64; N]], width: usize) -> usize {
    Simd::best().run(
        #[inline(always)]
        || if width == 1 { four_russians(matrix, 1) } else { four_russians(matrix, width) },
    )
}

/// Clears a byte of columns at a time, through a table of the sums of that byte's pivot rows.
#[inline(always)]
fn four_russians<const N: usize>(mut rows: &mut [[u64; N]], width: usize) -> usize {
    let (mut sums, mut rank) = (vec![[0; N]; 256 * width], 0);
    for column in 0..8 * N * width {
        let first = column / (8 * N);
        let len = width - first;
        let byte = |row: &[[u64; N]]| (row[first][column / 8 % N] >> (column % 8 * 8)) as u8;
        // The bytes that the pivots so far add up to, as a list and as a set.
        let (mut span, mut spanned, mut pivots) = ([0u8; 256], [false; 256], 0);
        spanned[0] = true;
        for at in (0..rows.len()).step_by(width) {
            let row = &rows[at..at + width];
            let new = byte(row);
            if spanned[usize::from(new)] {
                continue;
            }
            for i in 0..1 << pivots {
                let (old, sum) = (usize::from(span[i]), span[i] ^ new);
                (span[i | 1 << pivots], spanned[usize::from(sum)]) = (sum, true);
                for j in 0..len {
                    sums[usize::from(sum) * width + j] =
                        xor(&sums[old * width + j], &row[first + j]);
                }
            }
            rows.copy_within(pivots * width..(pivots + 1) * width, at);
            pivots += 1;
            if pivots == 8 {
                break;
            }
        }
        (rows, rank) = (&mut rows[pivots * width..], rank + pivots);
        for row in rows.chunks_exact_mut(width) {
            let sum = &sums[usize::from(byte(row)) * width..][..len];
            for (vector, term) in row[first..].iter_mut().zip(sum) {
                *vector = xor(vector, term);
            }
        }
    }
    rank
}

#[inline(always)]
fn xor<const N: usize>(a: &[u64; N], b: &[u64; N]) -> [u64; N] {
    // As in `reduce_lanes`: the words of one vector go together.
    let mut sum = *std::hint::black_box(a);
    for i in 0..N {
        sum[i] ^= b[i];
    }
    sum
}
