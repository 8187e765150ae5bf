//! The permutation test.

use super::frame::{self, Built, Counter, USUAL_SIZE};
use crate::registry::Entry;
use crate::{Block, Groups, Outcome};
use sim_rng::spec::Spec;

pub(super) const ENTRY: Entry = Entry {
    name: "permutation",
    parameters: &["t"],
    summary: "the t! orders of each t values",
    build,
};

fn build(spec: &Spec) -> Built {
    let t = spec.integer_in("t", 2..=10usize)?.unwrap_or(4);
    let orders: usize = (1..=t).product();
    let least = (5 * orders * t) as u64;
    frame::test(format!("permutation:t={t}"), least, USUAL_SIZE.max(2 * least), move |_| Orders {
        t,
        groups: Groups::new(t),
        counts: vec![0; orders],
    })
}

struct Orders {
    t: usize,
    groups: Groups<u64>,
    counts: Vec<u64>,
}

/// Numbers each group's order by its Lehmer code.
#[inline(always)]
fn count_orders(words: &[u64], t: usize, counts: &mut [u64]) {
    for group in words.chunks_exact(t) {
        let smaller_before = |i: usize| group[..i].iter().filter(|&&word| word < group[i]).count();
        counts[(1..t).fold(0, |code, i| code * (i + 1) + smaller_before(i))] += 1;
    }
}

impl Counter for Orders {
    fn add(&mut self, block: &Block) {
        // A constant size lets the comparisons unroll.
        self.groups.feed_runs(block.words(), |words| match self.t {
            3 => count_orders(words, 3, &mut self.counts),
            4 => count_orders(words, 4, &mut self.counts),
            5 => count_orders(words, 5, &mut self.counts),
            t => count_orders(words, t, &mut self.counts),
        });
    }

    fn outcomes(&self, name: &str, _: u64) -> Vec<Outcome> {
        let (t, orders) = (self.t, self.counts.len());
        vec![
            frame::pearson(name, &self.counts, &vec![1.0 / orders as f64; orders])
                .with_meaning(format!(
                    "Checks that the {orders} orders of {t} values in a row are equally common."
                ))
                .with_diagnosis(
                    "Some orders of neighbouring values are favoured, which biases shuffles and \
                     anything else that compares them.",
                ),
        ]
    }
}
