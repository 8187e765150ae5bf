//! The orderings of five overlapping words.
//!
//! The 120 counts are dependent, and their covariance has rank 96, not the 99 that the original
//! took. It is derived here by listing the orderings of up to nine values. Below 1e-4 the p-value
//! is the urn bound on every fifth tuple, since those do not overlap.

use super::frame::{self, Counter, Reads};
use crate::cells::counts::Crowds;
use crate::cells::urn::{Draws, guarded};
use crate::registry::Entry;
use crate::{Outcome, PValue, laws};
use sim_rng::simd::Simd;
use std::sync::LazyLock;

const ORDERINGS: usize = 120;

pub(super) const ENTRY: Entry = Entry {
    name: "diehard-operm5",
    parameters: &[],
    summary: "the 120 orderings of five overlapping words",
    build: |spec| {
        let reads = Reads::Order(|| {
            let counts = [[0; ORDERINGS]; 5];
            Box::new(Orderings { words: Vec::new(), orderings: Vec::new(), counts })
        });
        frame::test(spec, 60_000, 1_000_004, reads)
    },
};

struct Orderings {
    words: Vec<u32>,
    orderings: Vec<u8>,
    /// By the tuple's place modulo 5.
    counts: [[u64; ORDERINGS]; 5],
}

/// Lehmer's code: each value's digit counts the later ones below it.
#[inline(always)]
fn ordering(five: &[u32]) -> u8 {
    let mut code = 0u32;
    for i in 0..4 {
        code = code.wrapping_mul(5 - i as u32);
        for j in i + 1..5 {
            code = code.wrapping_add((five[j] < five[i]).into());
        }
    }
    code as u8
}

impl Counter for Orderings {
    fn add(&mut self, words: &[u32]) {
        self.words.extend_from_slice(words);
        let tuples = self.words.len().saturating_sub(4) / 5 * 5;
        self.orderings.resize(tuples, 0);
        Simd::best().run(
            #[inline(always)]
            || {
                for (slot, five) in self.orderings.iter_mut().zip(self.words.windows(5)) {
                    *slot = ordering(five);
                }
            },
        );
        for five in self.orderings.as_chunks::<5>().0 {
            for (counts, &ordering) in self.counts.iter_mut().zip(five) {
                counts[usize::from(ordering)] += 1;
            }
        }
        self.words.drain(..tuples);
    }

    fn outcomes(&self, name: &str) -> Vec<Outcome> {
        let apart: u64 = self.counts[0].iter().sum();
        let (tuples, cells) = (5.0 * apart as f64, ORDERINGS as f64);
        let mut excess: [f64; ORDERINGS] = std::array::from_fn(|ordering| {
            self.counts.iter().map(|counts| counts[ordering] as f64).sum::<f64>() - tuples / cells
        });
        let mut statistic = 0.0;
        for (pivot, column) in FACTOR.iter() {
            let score = excess[*pivot] / column[*pivot];
            excess.iter_mut().zip(column).for_each(|(excess, part)| *excess -= score * part);
            statistic += score * score / tuples;
        }
        let bound = |tail: fn(&Draws) -> PValue| {
            let each = self.counts.iter().map(|counts| Draws {
                cells: vec![(1.0, Crowds::of(counts.iter().copied()))],
                contexts: Crowds::of([apart]),
                weight: cells,
                load: apart as f64 / cells,
                cell_count: cells,
            });
            each.map(|draws| tail(&draws)).fold(PValue::ONE, PValue::min).among(5.0)
        };
        let tails = laws::chi_square(FACTOR.len() as f64, statistic);
        vec![
            Outcome::measured(name, statistic, guarded(tails.upper, || bound(Draws::clumping)))
                .with_too_good(guarded(tails.lower, || bound(Draws::evenness)))
                .with_detail("degrees_of_freedom", FACTOR.len() as f64)
                .with_meaning(format!(
                    "The orderings of {tuples} overlapping tuples of five, against equal shares."
                ))
                .with_diagnosis("Values rise and fall in patterns: each depends on the last few."),
        ]
    }
}

/// The columns of the covariance's Cholesky factor, each with the ordering that is its pivot.
static FACTOR: LazyLock<Vec<(usize, [f64; ORDERINGS])>> = LazyLock::new(|| {
    let (mut rest, mut columns) = (covariance(), Vec::new());
    loop {
        let pivot =
            (0..ORDERINGS).fold(0, |best, i| if rest[i][i] > rest[best][best] { i } else { best });
        if rest[pivot][pivot] < 1e-12 {
            return columns;
        }
        let column = rest[pivot].map(|entry| entry / rest[pivot][pivot].sqrt());
        for (row, factor) in rest.iter_mut().zip(column) {
            row.iter_mut().zip(column).for_each(|(entry, part)| *entry -= factor * part);
        }
        columns.push((pivot, column));
    }
});

/// The covariance of the counts, for each tuple of a long sample.
fn covariance() -> Vec<[f64; ORDERINGS]> {
    let chance = 1.0 / ORDERINGS as f64;
    let mut matrix = vec![[-9.0 * chance * chance; ORDERINGS]; ORDERINGS];
    (0..ORDERINGS).for_each(|i| matrix[i][i] += chance);
    for len in 6..=9 {
        let chance = 1.0 / f64::from((1..=len).product::<u32>());
        each_permutation(&mut (0..len).collect::<Vec<_>>(), 0, &mut |values| {
            let [a, b] = [0, values.len() - 5].map(|start| usize::from(ordering(&values[start..])));
            matrix[a][b] += chance;
            matrix[b][a] += chance;
        });
    }
    matrix
}

fn each_permutation(values: &mut [u32], fixed: usize, visit: &mut impl FnMut(&[u32])) {
    if fixed + 1 == values.len() {
        return visit(values);
    }
    for next in fixed..values.len() {
        values.swap(fixed, next);
        each_permutation(values, fixed + 1, visit);
        values.swap(fixed, next);
    }
}

#[test]
fn the_covariance_has_rank_96_and_gives_the_variance_of_ascents() {
    assert_eq!(FACTOR.len(), 120 - 24);
    // The number of ascents among n values has variance (n + 1) / 12.
    let mut rises = Vec::new();
    each_permutation(&mut [0, 1, 2, 3, 4], 0, &mut |five| {
        rises.extend((five[0] < five[1]).then(|| usize::from(ordering(five))));
    });
    let matrix = covariance();
    let variance: f64 = rises
        .iter()
        .flat_map(|&a| rises.iter().map(move |&b| (a, b)))
        .map(|(a, b)| matrix[a][b])
        .sum();
    assert!((variance - 1.0 / 12.0).abs() < 1e-10);
}
