//! Linearity over GF(2) in any one bit position.
//!
//! The Berlekamp-Massey algorithm finds the shortest linear recurrence of each bit position.
//! Of the 2^n strings of n bits, fewer than 2^(2L+1) obey a recurrence of degree L or less.

use super::planes::transpose;
use super::strongest::Strongest;
use super::{Detector, Kind, Parameter, is_raw};
use crate::{Block, Outcome, PValue, Skip, Tally, Test};
use rayon::prelude::*;
use sim_rng::gf2::{Register, shortest_register};
use std::f64::consts::LN_2;

pub(super) const KIND: Kind = Kind {
    name: "gf2-recurrence",
    summary: "a linear recurrence over GF(2) in any bit position",
    parameter: Some(Parameter { key: "degree", default: 24_000, allowed: 16..=1 << 20 }),
    start: |detector, setup| {
        let (bits, raw) = (setup.resolution.bits(), is_raw(setup.resolution));
        let max_failing = if setup.bits_matter { usize::MAX } else { HARMLESS_DEGREE };
        Ok(Box::new(Sample { detector: *detector, bits, raw, max_failing, words: Vec::new() }))
    },
};

/// The bits beyond twice the degree, which confirm a recurrence.
const MARGIN: usize = 256;
/// How many times as far the search goes in the bits that are most often linear.
const EXTRA_REACH: usize = 3;
/// Beyond this degree, the other bits are searched half as far, at a quarter of the cost.
const FULL_REACH: usize = 24_000;
/// Unless bits are used as such, a higher degree than this is only noted.
const HARMLESS_DEGREE: usize = 1 << 14;
const MIN_WORDS: usize = 48;

/// A recurrence that one bit of every word obeys.
#[derive(Debug)]
struct Recurrence {
    /// The bit's position, or none for the parity of the whole word.
    bit: Option<u32>,
    register: Register,
    /// The chance of so short a register in this one position.
    p_value: PValue,
}

/// A bound on the chance that `len` fair bits obey a recurrence of this degree or less.
pub(super) fn chance_of_degree(degree: usize, len: usize) -> PValue {
    PValue::from_ln((2.0 * degree as f64 + 1.0 - len as f64) * LN_2)
}

/// The shortest recurrence in each of the lowest `bits` positions of `words`, and in their
/// parity, as far as `len(position)` words show.
fn recurrences(
    words: &[u64],
    bits: u32,
    len: impl Fn(Option<u32>) -> usize + Sync,
) -> Vec<Recurrence> {
    let columns = words.len().div_ceil(64);
    let mut planes = vec![0; 65 * columns];
    for (at, &word) in words.iter().enumerate() {
        planes[at % 64 * columns + at / 64] = word;
        planes[64 * columns + at / 64] |= u64::from(word.count_ones() % 2) << (at % 64);
    }
    transpose(&mut planes[..64 * columns], 64);
    let search = |bit: Option<u32>| {
        let len = len(bit).min(words.len());
        let plane = &planes[bit.unwrap_or(64) as usize * columns..][..columns];
        let register = shortest_register(plane, len);
        let p_value = chance_of_degree(register.complexity(), len);
        Recurrence { bit, register, p_value }
    };
    (0..bits).into_par_iter().map(Some).chain([None]).map(search).collect()
}

struct Sample {
    detector: Detector,
    bits: u32,
    /// Raw output is searched as 64-bit words: every second bit of a linear sequence is linear.
    raw: bool,
    max_failing: usize,
    words: Vec<u64>,
}

impl Sample {
    fn wanted(&self) -> usize {
        2 * EXTRA_REACH * self.detector.reach + MARGIN
    }
}

impl Tally for Sample {
    fn update(&mut self, block: &Block) {
        let words = if self.raw { block.packed().words } else { block.top_bits() };
        self.words.extend(words.iter().take(self.wanted() - self.words.len()));
    }

    fn is_full(&self) -> bool {
        self.words.len() == self.wanted()
    }

    fn values_used(&self) -> Option<u64> {
        Some(self.words.len() as u64 * if self.raw { 64 / u64::from(self.bits) } else { 1 })
    }

    fn outcomes(&self) -> Vec<Outcome> {
        let width = if self.raw { 64 } else { self.bits };
        if self.words.len() < MIN_WORDS {
            let needs = Skip::NeedsValues(MIN_WORDS as u64 * u64::from(width / self.bits));
            return vec![Outcome::skipped(self.detector.name(), needs)];
        }
        let reach = self.detector.reach;
        let len = |bit: Option<u32>| match bit {
            Some(bit) if bit < 2 || bit == width - 1 => self.wanted(),
            _ => 2 * reach.min(FULL_REACH.max(reach / 2)) + MARGIN,
        };
        let found = recurrences(&self.words, width, len);
        let is_linear = |found: &&Recurrence| found.p_value.get() < 1e-12;
        let mut linear: Vec<_> = found.iter().filter(is_linear).filter_map(|r| r.bit).collect();
        linear.iter_mut().for_each(|bit| *bit %= self.bits);
        linear.sort_unstable();
        linear.dedup();
        let diagnosis = |found: &Recurrence| {
            let degree = found.register.complexity();
            let place = match found.bit.map(|bit| bit % self.bits) {
                _ if linear.len() == self.bits as usize => "every bit".into(),
                Some(bit) if linear.len() > 1 => {
                    format!("bit {bit} ({} bits in all)", linear.len())
                }
                Some(bit) => format!("bit {bit}"),
                None => "the parity of each word".into(),
            };
            let consequence = match degree {
                ..=8 => "such a bit follows a short fixed pattern, and must not be used",
                9..=64 => {
                    "so small a state is unfit for large simulations, or where bits are used as such"
                }
                _ => "harmless for most Monte Carlo work, unfit where bits are used as such",
            };
            format!("linear over GF(2), degree {degree}, in {place}: {consequence}")
        };
        let mut strongest = Strongest::default();
        for found in &found {
            match found.register.complexity() {
                degree if degree <= self.max_failing => {
                    strongest.offer(found.p_value, degree as f64, || diagnosis(found));
                }
                degree => strongest
                    .offer(PValue::ONE, degree as f64, || "no short recurrence was found".into()),
            }
        }
        let meaning = "The degree of the shortest linear recurrence in any one bit position.";
        let lowest = found.iter().filter(is_linear).min_by_key(|found| found.register.complexity());
        let note =
            lowest.filter(|found| found.register.complexity() > self.max_failing).map(|found| {
                let note = Outcome::noted(self.detector.name(), found.register.complexity() as f64);
                note.with_meaning(meaning).with_diagnosis(diagnosis(found))
            });
        [strongest.outcome(&self.detector, meaning)].into_iter().chain(note).collect()
    }
}
