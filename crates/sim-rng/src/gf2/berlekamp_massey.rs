//! The shortest linear recurrence of a string of bits.
//!
//! Massey's algorithm updates two polynomials, C and a shifted earlier B, and each step reads
//! one coefficient of C S, where S is the string. A stretch of steps thus multiplies (C, B) by
//! a 2 x 2 matrix that depends only on the same stretch of the residuals (C S, B S). Stretches
//! of 63 steps run in registers, and longer ones are joined by carry-less products.

use super::Polynomial;
use super::product::Multiplier;
use alloc::{vec, vec::Vec};
use core::hint::select_unpredictable;

/// The most steps whose matrix has entries of one word.
const WORD_STEPS: usize = 63;
/// The most steps that are taken word by word, without halving.
const LEAF_STEPS: usize = 32 * WORD_STEPS;

type Matrix = [[Polynomial; 2]; 2];

/// The shortest linear feedback shift register that gives a string of bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Register {
    connection: Polynomial,
    complexity: usize,
    /// A bit for each step, [`WORD_STEPS`] to a word, set where the complexity rose.
    rises: Vec<u64>,
}

/// A rise in the linear complexity profile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Jump {
    /// The length of the first prefix that has the new complexity.
    pub bits: usize,
    /// The new complexity.
    pub complexity: usize,
}

impl Register {
    /// The register's length L: the string's linear complexity.
    pub fn complexity(&self) -> usize {
        self.complexity
    }

    /// The polynomial 1 + c(1) x + ... + c(L) x^L, where s(n) = c(1) s(n-1) + ... + c(L) s(n-L).
    ///
    /// It is the only one if the string has at least 2L bits.
    pub fn connection(&self) -> &Polynomial {
        &self.connection
    }

    /// The polynomial x^L + c(1) x^(L-1) + ... + c(L), modulo which powers of x jump ahead.
    pub fn characteristic(&self) -> Polynomial {
        self.connection.reversed(self.complexity)
    }

    /// The complexity profile: every prefix whose complexity exceeds that of the one before.
    pub fn jumps(&self) -> impl Iterator<Item = Jump> {
        let mut complexity = 0;
        let lengths = self.rises.iter().enumerate().flat_map(|(i, &word)| {
            let rests =
                core::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            let rests = rests.take_while(|&rest| rest != 0);
            rests.map(move |rest| i * WORD_STEPS + rest.trailing_zeros() as usize + 1)
        });
        lengths.map(move |bits| {
            complexity = bits - complexity;
            Jump { bits, complexity }
        })
    }

    /// How many [`jumps`](Self::jumps) there are.
    pub fn jump_count(&self) -> usize {
        self.rises.iter().map(|word| word.count_ones() as usize).sum()
    }
}

/// Runs the Berlekamp-Massey algorithm on the first `len` bits of `words`, lowest bit first.
///
/// # Panics
///
/// If `words` holds fewer than `len` bits.
pub fn shortest_register(words: &[u64], len: usize) -> Register {
    let string = Polynomial::from_words(&words[..len.div_ceil(64)]);
    // B starts as x, and as if it had failed on a 1 just before the string.
    let earlier = &(&string << 1) + &Polynomial::one();
    let mut run = Run { multiplier: Multiplier::best(), slack: 0, rises: Vec::new() };
    let [[mut connection, of_b], _] = run.stretch([string, earlier], len);
    connection.add_shifted(&of_b, 1);
    let complexity = (len as i64 - run.slack) as usize / 2;
    Register { connection, complexity, rises: run.rises }
}

struct Run {
    multiplier: Multiplier,
    /// The steps so far, less twice the complexity.
    slack: i64,
    rises: Vec<u64>,
}

impl Run {
    fn stretch(&mut self, residuals: [Polynomial; 2], steps: usize) -> Matrix {
        let residuals = residuals.map(|residual| residual.truncated(steps));
        if steps <= LEAF_STEPS {
            return self.leaf(&residuals, steps);
        }
        let half = (steps / 2).next_multiple_of(WORD_STEPS);
        let first = self.stretch(residuals.clone(), half);
        // Terms further down than the matrix's degree cannot reach the second half.
        let reach = first.iter().flatten().filter_map(Polynomial::degree).max().unwrap_or(0);
        let [c, b] = residuals.map(|residual| &residual >> (half - reach));
        let later = first.each_ref().map(|row| &self.dot(row, [&c, &b]) >> reach);
        let second = self.stretch(later, steps - half);
        second.map(|row| [0, 1].map(|j| self.dot(&row, [&first[0][j], &first[1][j]])))
    }

    fn dot(&self, row: &[Polynomial; 2], column: [&Polynomial; 2]) -> Polynomial {
        let terms = [0, 1].map(|i| (row[i].words(), column[i].words()));
        let mut sum = vec![0; terms.iter().map(|(a, b)| a.len() + b.len()).max().unwrap_or(0)];
        for (a, b) in terms {
            self.multiplier.add_product(&mut sum, a, b);
        }
        Polynomial::from_words(sum)
    }

    /// Each row holds the two entries of the matrix and then a residual, end to end in one
    /// buffer so that a word's steps cost four products.
    fn leaf(&mut self, residuals: &[Polynomial; 2], steps: usize) -> Matrix {
        let width = steps / 64 + 2;
        let mut rows = [0, 1].map(|i| {
            let mut row = vec![0; 3 * width + 1];
            row[i * width] = 1;
            row[2 * width..][..residuals[i].words().len()].copy_from_slice(residuals[i].words());
            row
        });
        let mut next = rows.clone();
        for done in (0..steps).step_by(WORD_STEPS) {
            let windows = rows.each_ref().map(|row| {
                let at = 2 * width + done / 64;
                ((u128::from(row[at + 1]) << 64 | u128::from(row[at])) >> (done % 64)) as u64
            });
            let matrix = self.word_steps(windows, WORD_STEPS.min(steps - done));
            for (out, factors) in next.iter_mut().zip(matrix) {
                out.fill(0);
                for (row, factor) in rows.iter().zip(factors) {
                    self.multiplier.add_product(out, &row[..3 * width], &[factor]);
                }
            }
            core::mem::swap(&mut rows, &mut next);
        }
        rows.map(|row| [0, 1].map(|j| Polynomial::from_words(&row[j * width..][..width])))
    }

    /// Free of branches, which on random bits would be mispredicted half the time.
    fn word_steps(&mut self, [mut c, mut b]: [u64; 2], steps: usize) -> [[u64; 2]; 2] {
        let (mut c_row, mut b_row, mut slack, mut rises) = ([1, 0], [0, 1], self.slack, 0);
        for step in 0..steps {
            let wrong = (c & 1).wrapping_neg();
            let rise = wrong as i64 & !slack < 0;
            (c, b) = ((c ^ b & wrong) >> 1, select_unpredictable(rise, c, b));
            for (c, b) in c_row.iter_mut().zip(&mut b_row) {
                (*c, *b) = (*c ^ *b & wrong, select_unpredictable(rise, *c, *b) << 1);
            }
            slack = select_unpredictable(rise, !slack, slack + 1);
            rises |= u64::from(rise) << step;
        }
        self.slack = slack;
        self.rises.push(rises);
        [c_row, b_row]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gf2::random_words;

    /// Massey's algorithm as published, a bit at a time.
    fn textbook(string: &Polynomial, len: usize) -> (Polynomial, Vec<Jump>) {
        let (mut c, mut b) = (Polynomial::one(), Polynomial::one());
        let (mut complexity, mut last, mut jumps) = (0, 0, Vec::new());
        for n in 0..len {
            if c.exponents().filter(|&i| string.coefficient(n - i)).count() % 2 == 1 {
                let before = c.clone();
                c.add_shifted(&b, n + 1 - last);
                if 2 * complexity <= n {
                    (complexity, last, b) = (n + 1 - complexity, n + 1, before);
                    jumps.push(Jump { bits: n + 1, complexity });
                }
            }
        }
        (c, jumps)
    }

    #[test]
    fn agrees_with_the_textbook_algorithm() {
        for len in [0usize, 1, 2, 62, 63, 64, 65, 127, 1000, 2016, 2017, 5000] {
            let words = len.div_ceil(64);
            let mut late_start = random_words(4, words);
            late_start[..words * 2 / 3].fill(0);
            for string in [random_words(5, words), vec![0; words], vec![!0; words], late_start] {
                let register = shortest_register(&string, len);
                let (connection, jumps) = textbook(&Polynomial::from_words(string), len);
                assert_eq!(register.connection(), &connection, "{len}");
                assert_eq!(register.complexity(), jumps.last().map_or(0, |jump| jump.complexity));
                assert_eq!(register.jump_count(), jumps.len());
                assert_eq!(register.jumps().collect::<Vec<_>>(), jumps);
            }
        }
    }

    #[test]
    fn recovers_a_long_trinomial() {
        let mut bits: Vec<u64> = random_words(6, 19937).iter().map(|word| word & 1).collect();
        for n in 19937..45_000 {
            bits.push(bits[n - 19937] ^ bits[n - 9842]);
        }
        let string = Polynomial::from_exponents((0..bits.len()).filter(|&n| bits[n] == 1));
        let register = shortest_register(string.words(), bits.len());
        assert_eq!(register.connection(), &Polynomial::from_exponents([0, 9842, 19937]));
    }
}
