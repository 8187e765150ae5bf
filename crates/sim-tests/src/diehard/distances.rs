//! The least distance among 8,000 points in a square, or 4,000 in a cube.
//!
//! Let E be the expected number of pairs as close as the closest, with the edges allowed for. By
//! the Poisson approximation E is exponential, to a relative error of the order of 1/n. The sum
//! of E over the rounds shows points that keep apart, and Fisher's sum of logarithms shows points
//! that clump. Both are gamma.

use super::frame::{self, Built, Counter, Reads};
use crate::cells::sort::Sorter;
use crate::registry::Entry;
use crate::{Groups, Outcome, PValue, laws};
use sim_rng::spec::Spec;
use std::f64::consts::PI;

pub(super) const SQUARE: Entry = Entry {
    name: "diehard-minimum-distance",
    parameters: &[],
    summary: "the least distance among 8,000 points in a square",
    build: |spec| build::<2, 8000>(spec, 100),
};

pub(super) const CUBE: Entry = Entry {
    name: "diehard-spheres",
    parameters: &[],
    summary: "the least distance among 4,000 points in a cube",
    build: |spec| build::<3, 4000>(spec, 20),
};

fn build<const DIM: usize, const POINTS: usize>(spec: &Spec, usual_rounds: u64) -> Built {
    let reads = Reads::Uniform(|| {
        let (search, count, apart, close) = Default::default();
        Box::new(Distances::<DIM> {
            rounds: Groups::new(DIM * POINTS),
            search,
            count,
            apart,
            close,
        })
    });
    let round = (DIM * POINTS) as u64;
    frame::test(spec, 2 * round, usual_rounds * round, reads)
}

struct Distances<const DIM: usize> {
    rounds: Groups<u32>,
    search: Search,
    count: u64,
    apart: f64,
    close: f64,
}

#[derive(Default)]
struct Search {
    sorter: Sorter,
    order: Vec<u64>,
    coordinates: Vec<f64>,
}

impl Search {
    /// Sweeps along the first axis, looking only as far ahead as the least distance so far.
    fn least_distance<const DIM: usize>(&mut self, points: &[[u32; DIM]]) -> f64 {
        self.order.clear();
        self.order.extend(points.iter().zip(0..).map(|(point, i)| u64::from(point[0]) << 32 | i));
        self.sorter.sort(&mut self.order, 64);
        self.coordinates.resize(DIM * points.len(), 0.0);
        let sorted = self.coordinates.as_chunks_mut::<DIM>().0;
        for (slot, &key) in sorted.iter_mut().zip(&self.order) {
            *slot = points[key as u32 as usize].map(f64::from);
        }
        // A pass compares each point with the one `gap` places on, so its branches are foreseen.
        let mut least = f64::INFINITY;
        for gap in 1..sorted.len() {
            let mut in_reach = false;
            for (a, b) in sorted.iter().zip(&sorted[gap..]) {
                let squares: [f64; DIM] = std::array::from_fn(|i| (a[i] - b[i]).powi(2));
                in_reach |= squares[0] < least;
                let square: f64 = squares.iter().sum();
                if square < least {
                    least = std::hint::black_box(square);
                }
            }
            if !in_reach {
                break;
            }
        }
        least.sqrt()
    }
}

/// The chance that two points of the unit square or cube are within `r <= 1` of each other.
fn pair_chance(dim: usize, r: f64) -> f64 {
    match dim {
        2 => r * r * (PI - r * (8.0 / 3.0 - r / 2.0)),
        _ => r.powi(3) * (4.0 * PI / 3.0 - r * (1.5 * PI - r * (1.6 - r / 6.0))),
    }
}

impl<const DIM: usize> Counter for Distances<DIM> {
    fn add(&mut self, words: &[u32]) {
        self.rounds.feed(words, |round| {
            let points = round.as_chunks::<DIM>().0;
            // Rounding to words may have brought two points nearer, by less than 2.
            let distance = (self.search.least_distance(points) + 2.0) / 2f64.powi(32);
            let pairs = (points.len() * (points.len() - 1) / 2) as f64;
            let expected = pairs * pair_chance(DIM, distance);
            self.count += 1;
            self.apart += expected;
            self.close -= (-(-expected).exp_m1()).ln();
        });
    }

    fn outcomes(&self, name: &str) -> Vec<Outcome> {
        let rounds = self.count as f64;
        let [close, apart] = [self.close, self.apart].map(|sum| laws::gamma(rounds, sum).upper);
        vec![
            Outcome::measured(name, self.apart / rounds, PValue::two_sided(close, apart))
                .with_meaning(format!(
                    "The least distance between points in {DIM} dimensions, scaled to be \
                     exponential with mean 1, over {rounds} rounds."
                ))
                .with_diagnosis(
                    "Points keep apart, as on a lattice, or nearly coincide. That biases models \
                     of particles and other near encounters.",
                ),
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diehard::tests::random_u32;

    fn all_distances<const DIM: usize>(points: &[[u32; DIM]]) -> Vec<f64> {
        let square = |a: [u32; DIM], b: [u32; DIM]| -> f64 {
            (0..DIM).map(|i| f64::from(a[i].abs_diff(b[i])).powi(2)).sum()
        };
        let pairs = (0..points.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        pairs.map(|(i, j)| square(points[i], points[j]).sqrt()).collect()
    }

    fn check<const DIM: usize>() {
        let (mut near, mut pairs) = (0, 0);
        for seed in 0..100 {
            let words = random_u32(seed, 200 * DIM);
            let distances = all_distances(words.as_chunks::<DIM>().0);
            let least = distances.iter().copied().fold(f64::INFINITY, f64::min);
            assert_eq!(Search::default().least_distance(words.as_chunks::<DIM>().0), least);
            near += distances.iter().filter(|&&distance| distance < 0.9 * 2f64.powi(32)).count();
            pairs += distances.len();
        }
        assert!((near as f64 / pairs as f64 - pair_chance(DIM, 0.9)).abs() < 0.005);
    }

    #[test]
    fn the_sweep_and_the_law_agree_with_all_pairs() {
        check::<2>();
        check::<3>();
    }
}
