//! The Monte Carlo value of pi.

use super::frame::{self, Counter, USUAL_SIZE};
use crate::registry::Entry;
use crate::{Block, Groups, Outcome, laws};
use sim_rng::simd::Simd;
use std::f64::consts::FRAC_PI_4;

pub(super) const ENTRY: Entry = Entry {
    name: "monte-carlo-pi",
    parameters: &[],
    summary: "the share of pairs that fall in the unit circle",
    build: |_| {
        frame::test("monte-carlo-pi", 40, USUAL_SIZE, |_| Darts { pairs: Groups::new(2), hits: 0 })
    },
};

struct Darts {
    pairs: Groups<f64>,
    hits: u64,
}

impl Counter for Darts {
    fn add(&mut self, block: &Block) {
        self.pairs.feed_runs(block.uniforms(), |run| {
            self.hits += Simd::best().run(
                #[inline(always)]
                || {
                    let inside = run.as_chunks().0.iter().map(|[x, y]| x * x + y * y < 1.0);
                    inside.fold(0u64, |hits, hit| hits.wrapping_add(hit.into()))
                },
            );
        });
    }

    fn outcomes(&self, name: &str, n: u64) -> Vec<Outcome> {
        let (points, hits) = (n / 2, self.hits);
        let p_value = laws::binomial(points, FRAC_PI_4, hits).two_sided();
        vec![
            Outcome::measured(name, 4.0 * hits as f64 / points as f64, p_value)
                .with_meaning(format!(
                    "Estimates pi from the {hits} of {points} points that fall in a quarter circle."
                ))
                .with_diagnosis(
                    "Pairs do not cover the square evenly: even a simple integral comes out wrong.",
                ),
        ]
    }
}
