//! Pearson's test of a histogram with equal classes.

use super::frame::{self, Built, COURSE_SIZE, Counter, class_of};
use super::scale::Scale;
use crate::laws::Pearson;
use crate::registry::Entry;
use crate::{Block, Outcome, Skip};
use sim_rng::spec::Spec;

pub(super) const ENTRY: Entry = Entry {
    name: "chi-square",
    parameters: &["bins", "estimated"],
    summary: "counts in equal classes of the unit interval",
    build,
};

fn build(spec: &Spec) -> Built {
    let bins = spec.integer_in("bins", 2..=1u64 << 24)?.unwrap_or(10);
    let estimated = spec.integer_in("estimated", 0..=bins - 2)?.unwrap_or(0);
    let name = match estimated {
        0 => format!("chi-square:bins={bins}"),
        _ => format!("chi-square:bins={bins},estimated={estimated}"),
    };
    frame::test(name, 5 * bins, COURSE_SIZE.max(20 * bins), move |setup| {
        Histogram::new(bins, estimated, Scale::of(setup.resolution))
    })
}

/// Values are counted undithered, against the exact share of the source's values in each class.
struct Histogram {
    counts: Vec<u64>,
    estimated: u64,
    scale: Scale,
}

impl Histogram {
    fn new(bins: u64, estimated: u64, mut scale: Scale) -> Self {
        if scale.count <= u128::from(bins) {
            scale = Scale { offset: 0, denominator: scale.count, ..scale };
        }
        Self { counts: vec![0; scale.count.min(bins.into()) as usize], estimated, scale }
    }

    /// Up to here, one multiplication finds a value's class exactly.
    fn is_narrow(&self) -> bool {
        self.scale.denominator <= 1 << 32
    }

    fn chances(&self, n: u64) -> Vec<f64> {
        let Scale { offset, denominator, count } = self.scale;
        let bins = self.counts.len() as u128;
        let shift_of_statistic = n as f64 * (bins as f64 / count as f64).powi(2);
        if !self.is_narrow() || shift_of_statistic < 1e-3 {
            return vec![1.0 / bins as f64; bins as usize];
        }
        let below = |bin: u128| match bin {
            _ if bin == bins => count,
            _ => (bin * denominator).div_ceil(bins).saturating_sub(offset.into()).min(count),
        };
        (0..bins).map(|bin| (below(bin + 1) - below(bin)) as f64 / count as f64).collect()
    }
}

impl Counter for Histogram {
    fn add(&mut self, block: &Block) {
        let bins = self.counts.len();
        if self.is_narrow() {
            let ratio = ((bins as u128) << 64).div_ceil(self.scale.denominator);
            for &value in block.values() {
                let bin = (u128::from(value + self.scale.offset) * ratio) >> 64;
                self.counts[(bin as usize).min(bins - 1)] += 1;
            }
        } else {
            for &word in block.words() {
                self.counts[class_of(word, bins as u64)] += 1;
            }
        }
    }

    fn needs_dither(&self) -> bool {
        false
    }

    fn outcomes(&self, name: &str, n: u64) -> Vec<Outcome> {
        let Some(pearson) = Pearson::with_estimated(&self.counts, &self.chances(n), self.estimated)
        else {
            let reason = "too few classes are left to give a degree of freedom";
            return vec![Outcome::skipped(name, Skip::Unsuitable(reason.into()))];
        };
        let meaning = format!(
            "Compares the counts in {} classes with those that uniform values would give.",
            pearson.degrees_of_freedom + self.estimated + 1
        );
        let diagnosis = if pearson.too_good < pearson.p_value {
            "The classes fill more evenly than chance allows, as when a generator runs through \
             much of its period. Error bars from this many values would be wrong."
        } else {
            "Some parts of the range come up more often than others, which biases any simulation."
        };
        vec![pearson.outcome(name).with_meaning(meaning).with_diagnosis(diagnosis)]
    }
}
