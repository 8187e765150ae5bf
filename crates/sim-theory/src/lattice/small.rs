//! The lattices of an LCG with a modulus up to 2^64, in dimensions 2 to 8.
//!
//! After the first step every entry is an integer that a double holds exactly, so a row is one
//! vector register. A lattice too skewed for that is left to [`Lattice`](super::Lattice).

use super::enumeration::Tree;
use super::lanes::{EXACT, LANES, Lanes, largest, nearest};
use super::{MARGIN, canonical_shortest};
use num_bigint::BigInt;
use sim_rng::simd::Simd;

/// The most that a row of dimension 2 may have, which leaves the later steps their precision.
const LONGEST: f64 = (1u64 << 38) as f64;
/// In so few dimensions a stronger reduction costs more than it saves the search.
const DELTA: f64 = 0.75;
const MOST_SWAPS: u32 = 4096;

/// A reduced basis of the relations among successive values.
pub(crate) struct SmallLattice {
    rank: usize,
    rows: [Lanes; LANES],
    /// Gram-Schmidt coefficients, with ones on the diagonal, and squared heights.
    slope: [Lanes; LANES],
    height: Lanes,
    /// A relation of the next dimension, short, whose last entry is 1.
    next: Lanes,
    tree: Tree,
}

impl SmallLattice {
    pub const MAX_RANK: usize = LANES;

    /// The lattice of dimension 2, if `a < m ≤ 2^64` and it is not too skewed.
    pub fn new(a: u128, m: u128) -> Option<Self> {
        if m > 1 << 64 || a >= m {
            return None;
        }
        let (a, m) = (a as i128, m as i128);
        // Euclid's algorithm, to the square root of m; LLL finishes.
        let (mut long, mut short) = ([m, 0], [a, -1]);
        while short[0] > short[1].abs() {
            // Less the divisor, even 2^64 fits a word.
            let quotient = i128::from((long[0] - short[0]) as u64 / short[0] as u64) + 1;
            (long, short) = (short, [long[0] - quotient * short[0], long[1] - quotient * short[1]]);
        }
        let (u, v) = (short.map(|x| x as f64), long.map(|x| x as f64));
        let excess = ((u[0] * v[0] + u[1] * v[1]) / (u[0] * u[0] + u[1] * u[1])) as i128;
        let long = [long[0] - excess * short[0], long[1] - excess * short[1]];
        let (u, v) = (short.map(|x| x as f64), long.map(|x| x as f64));
        if u.iter().chain(&v).any(|x| x.abs() > LONGEST) {
            return None;
        }
        // The relation (0, -a, 1) is too long for doubles: take from it the nearest point of this plane.
        let share = a as f64 / (u[0] * v[1] - u[1] * v[0]);
        let (p, q) = (i128::from((share * v[0]) as i64), i128::from((-share * u[0]) as i64));
        let next = [-p * short[0] - q * long[0], -a - p * short[1] - q * long[1], 1];
        let row =
            |entries: &[i128]| Lanes::from_fn(|i| entries.get(i).map_or(0.0, |&x| x as i64 as f64));
        let mut rows = [Lanes::ZERO; LANES];
        (rows[0], rows[1]) = (row(&short), row(&long));
        let (slope, height) = ([Lanes::ZERO; LANES], Lanes::ZERO);
        let mut lattice =
            Self { rank: 2, rows, slope, height, next: row(&next), tree: Tree::default() };
        lattice.orthogonalise();
        lattice.reduce(1)?;
        Some(lattice)
    }

    /// Goes up one dimension, to [`Self::MAX_RANK`] at most. `None` if exactness was in doubt.
    pub fn climb(&mut self) -> Option<()> {
        Simd::best().run(
            #[inline(always)]
            || {
                let k = self.rank;
                self.rows[k] = self.next;
                self.rank += 1;
                self.orthogonalise();
                // The new axis is the row's last entry, which subtraction would lose.
                self.height[k] = 1.0;
                let mut moved = Lanes::ZERO;
                for j in (0..k).rev() {
                    self.shorten(k, j, &mut moved);
                }
                // A relation still holds one step later.
                self.next = Lanes::from_fn(|i| if i == 0 { 0.0 } else { self.rows[k][i - 1] });
                if largest(&[moved]) < EXACT { self.reduce(k) } else { None }
            },
        )
    }

    pub fn rows(&self) -> Vec<Vec<BigInt>> {
        let exact = |row: &Lanes| row.0[..self.rank].iter().map(|&x| (x as i64).into()).collect();
        self.rows[..self.rank].iter().map(exact).collect()
    }

    /// The squared length of the first row, which ν² cannot exceed.
    pub fn upper_bound(&self) -> f64 {
        dot(&self.rows[0], &self.rows[0])
    }

    /// The shortest vector, as [`Lattice::shortest_vector`](super::Lattice::shortest_vector) chooses it.
    pub fn shortest(&mut self) -> Option<Vec<BigInt>> {
        self.orthogonalise();
        let Self { rank, rows, slope, height, tree, .. } = self;
        tree.load_with(*rank, |i| height[i], |i, j| slope[i][j]);
        let mut best: Option<Vec<BigInt>> = None;
        let mut radius = height[0] * MARGIN;
        let ended = tree.walk(radius, &mut (1 << 20), |x, length| {
            let entry = |i: usize| {
                x.iter().zip(&*rows).map(|(&x, row)| x as i64 * row[i] as i64).sum::<i64>()
            };
            let vector = (0..*rank).map(|i| entry(i).into()).collect();
            best = canonical_shortest(best.take().into_iter().chain([vector]));
            radius = radius.min(length * MARGIN);
            radius
        });
        best.filter(|_| ended)
    }

    /// Cholesky's factorization, afresh.
    #[inline(always)]
    fn orthogonalise(&mut self) {
        for k in 0..self.rank {
            let mut products = Lanes::ZERO;
            for j in 0..=k {
                let earlier: f64 = (0..j).map(|i| self.slope[j][i] * products[i]).sum();
                products[j] = dot(&self.rows[k], &self.rows[j]) - earlier;
                self.slope[k][j] = if j < k { products[j] / self.height[j] } else { 1.0 };
            }
            self.height[k] = products[k];
        }
    }

    /// LLL, where the rows before `k` are reduced.
    #[inline(always)]
    fn reduce(&mut self, mut k: usize) -> Option<()> {
        let (mut moved, mut swaps_left) = (Lanes::ZERO, MOST_SWAPS);
        while k < self.rank {
            self.shorten(k, k - 1, &mut moved);
            let (slope, before) = (self.slope[k][k - 1], self.height[k - 1]);
            let height = self.height[k] + slope * slope * before;
            if height >= DELTA * before {
                for j in (0..k - 1).rev() {
                    self.shorten(k, j, &mut moved);
                }
                k += 1;
                continue;
            }
            swaps_left = swaps_left.checked_sub(1)?;
            let growth = before / height;
            let new_slope = slope * growth;
            (self.height[k - 1], self.height[k]) = (height, self.height[k] * growth);
            self.rows.swap(k - 1, k);
            self.slope.swap(k - 1, k);
            // Whole rows are written, as a vector cannot be read quickly after a write to one lane.
            let (left, right) =
                (Lanes::from_fn(|i| f64::from(i + 1 == k)), Lanes::from_fn(|i| f64::from(i == k)));
            for row in &mut self.slope[k - 1..self.rank] {
                let across = row[k - 1] - slope * row[k];
                let along = row[k] + new_slope * across;
                *row = Lanes::from_fn(|i| {
                    row[i] * (1.0 - left[i] - right[i]) + (along * left[i] + across * right[i])
                });
            }
            k = (k - 1).max(1);
        }
        (largest(&[moved]) < EXACT).then_some(())
    }

    /// Subtracts the nearest multiple of row `j` from row `k`, and adds its size to `moved`.
    #[inline(always)]
    fn shorten(&mut self, k: usize, j: usize, moved: &mut Lanes) {
        let factor = nearest(self.slope[k][j]);
        *moved = Lanes::from_fn(|i| moved[i] + (factor * self.rows[j][i]).abs());
        self.rows[k] = self.rows[k].minus_multiple(factor, &self.rows[j]);
        self.slope[k] = self.slope[k].minus_multiple(factor, &self.slope[j]);
    }
}

#[inline(always)]
fn dot(a: &Lanes, b: &Lanes) -> f64 {
    super::lanes::dot(std::slice::from_ref(a), std::slice::from_ref(b))
}
