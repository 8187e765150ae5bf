//! The rank of matrices over GF(2).

use sim_rng::simd::Simd;
use std::ops::{BitAnd, BitXor};

/// Small matrices are reduced this many at a time, one in each SIMD lane.
const LANES: usize = 32;
/// Large matrices are reduced by this many rows at a time, through a table of their sums.
const STRIP: usize = 8;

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

/// Part of a row of a large matrix: one vector.
pub(super) type Piece = [u64; 4];

/// The rank of a matrix whose rows have `width` pieces each, by the method of the four Russians.
pub(super) fn rank_of_large(matrix: &mut [Piece], width: usize) -> usize {
    let mut sums = vec![[0; 4]; width << STRIP];
    Simd::best().run(
        #[inline(always)]
        || {
            let (mut rank, mut rest) = (0, matrix);
            while !rest.is_empty() {
                let strip;
                (strip, rest) = rest.split_at_mut(rest.len().min(STRIP * width));
                let pivots = reduce_strip(strip, width);
                rank += pivots.len();
                // Columns before the first pivot are 0 throughout the strip.
                let Some(first) = pivots.iter().map(|pivot| pivot.column / 256).min() else {
                    continue;
                };
                let len = width - first;
                sums[..len].fill([0; 4]);
                for (i, pivot) in pivots.iter().enumerate() {
                    let (without, with) = sums.split_at_mut(len << i);
                    let term = &strip[pivot.row * width + first..][..len];
                    for (sum, other) in with.chunks_exact_mut(len).zip(without.chunks_exact(len)) {
                        for ((sum, other), term) in sum.iter_mut().zip(other).zip(term) {
                            *sum = xor(other, term);
                        }
                    }
                }
                let mut columns = [0; STRIP];
                columns.iter_mut().zip(&pivots).for_each(|(slot, pivot)| *slot = pivot.column);
                for row in rest.chunks_exact_mut(width) {
                    let mut index = 0;
                    for (i, &column) in columns.iter().enumerate() {
                        index |= bit(row, column) << i;
                    }
                    index &= (1 << pivots.len()) - 1;
                    add(&mut row[first..], &sums[index * len..][..len]);
                }
            }
            rank
        },
    )
}

struct Pivot {
    row: usize,
    column: usize,
}

/// Gauss-Jordan elimination within a few rows.
#[inline(always)]
fn reduce_strip(strip: &mut [Piece], width: usize) -> Vec<Pivot> {
    let mut pivots = Vec::with_capacity(STRIP);
    for row in 0..strip.len() / width {
        let (above, rest) = strip.split_at_mut(row * width);
        let (pivot, below) = rest.split_at_mut(width);
        let words = pivot.as_flattened();
        let Some(at) = words.iter().position(|&word| word != 0) else { continue };
        let column = 64 * at + words[at].trailing_zeros() as usize;
        for other in above.chunks_exact_mut(width).chain(below.chunks_exact_mut(width)) {
            if bit(other, column) == 1 {
                add(other, pivot);
            }
        }
        pivots.push(Pivot { row, column });
    }
    pivots
}

#[inline(always)]
fn bit(row: &[Piece], column: usize) -> usize {
    (row.as_flattened()[column / 64] >> (column % 64)) as usize & 1
}

#[inline(always)]
fn xor(a: &Piece, b: &Piece) -> Piece {
    [a[0] ^ b[0], a[1] ^ b[1], a[2] ^ b[2], a[3] ^ b[3]]
}

#[inline(always)]
fn add(sum: &mut [Piece], term: &[Piece]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        // As in `reduce_lanes`: a piece is the vector.
        let sum = std::hint::black_box(sum);
        *sum = xor(sum, term);
    }
}
