//! Dependence among the Hamming weights of neighbours, or among their residues modulo 3.
//!
//! Shifts, rotations and xors keep some of a word's weight, and additions and rotations some of
//! its residue. Each unit of the data, from a byte to a whole stretch, becomes one of three
//! symbols, and windows of nine are counted in a [`Table`]. The table is judged by how well it
//! predicts itself, and by its largest coefficient in a basis of products.

use super::bounds::{Gain, Tosses};
use super::lanes::{Lanes, STRETCH, Scan, Scanner};
use super::planes::with_popcount;
use super::strongest::Strongest;
use super::table::Table;
use super::{Kind, SUBTLE};
use crate::battery::state::state;
use crate::{PValue, laws};
use realfft::num_complex::Complex64;
use sim_rng::simd::Simd;

pub(super) const WEIGHTS: Kind = Kind {
    name: "weight-patterns",
    summary: "dependence among the Hamming weights of neighbouring bytes, words and blocks",
    parameter: None,
    start: |detector, setup| {
        let lanes = Lanes::new(setup.resolution, 8);
        let parts = if lanes.width == 32 { &[8, 16][..] } else { &[] };
        let blocks = (0..=MAX_BLOCK.ilog2()).map(|power| lanes.width << power);
        let levels = parts.iter().copied().chain(blocks).map(Level::of_weights).collect();
        Scanner::start(
            detector,
            lanes,
            (MIN_WORDS, STRETCH),
            Weights { lanes, levels, sums: Vec::new(), odd: Tosses::default() },
        )
    },
};

pub(super) const RESIDUES: Kind = Kind {
    name: "residue-patterns",
    summary: "dependence among neighbouring words modulo 3",
    parameter: None,
    start: |detector, setup| {
        let levels = [8, 16, 32, 64].map(Level::of_residues);
        Scanner::start(
            detector,
            Lanes::new(setup.resolution, 32),
            (MIN_WORDS, STRETCH),
            Residues(levels),
        )
    },
};

const WINDOW: usize = 9;
const CONTEXTS: usize = 3usize.pow(WINDOW as u32 - 1);
const MIN_WORDS: usize = 1024;
/// The words in the largest block that is weighed.
const MAX_BLOCK: usize = 1 << 13;

/// The windows of units of one size.
#[derive(Clone)]
pub(super) struct Level {
    bits: u32,
    chances: [f64; 3],
    /// A unit is light below this weight, and heavy if it has fewer zeros than this.
    light_below: u32,
    table: Table,
    /// The symbols whose windows have not been counted yet.
    symbols: Vec<u16>,
    triples: Vec<u16>,
}

state!(Level, s: s.table, s.symbols);

impl Level {
    fn new(bits: u32, chances: [f64; 3]) -> Self {
        let table = Table::new(chances.into(), CONTEXTS);
        Self { bits, chances, light_below: 0, table, symbols: Vec::new(), triples: Vec::new() }
    }

    /// The residue 0 has one more unit than the others. A 64-bit unit is as good as its halves.
    fn of_residues(bits: u32) -> Self {
        let other = (1.0 - (-f64::from(bits)).exp2()) / 3.0;
        Self::new(bits, [1.0 - 2.0 * other, other, other])
    }

    /// Light, middling and heavy units, about equally often.
    pub fn of_weights(bits: u32) -> Self {
        // A third of a normal distribution lies 0.43 standard deviations or more below its mean.
        let light_below = (f64::from(bits) / 2.0 - 0.215 * f64::from(bits).sqrt()).ceil() as u32;
        let light = laws::binomial(bits.into(), 0.5, (light_below - 1).into()).lower.get();
        Self { light_below, ..Self::new(bits, [light, 1.0 - 2.0 * light, light]) }
    }

    #[inline(always)]
    pub fn add_weights<T: Copy>(&mut self, units: &[T], weight: impl Fn(T) -> u32) {
        let (light, heavy) = (self.light_below, self.bits - self.light_below);
        self.add(units, |unit| u16::from(weight(unit) >= light) + u16::from(weight(unit) > heavy));
    }

    #[inline(always)]
    fn add<T: Copy>(&mut self, units: &[T], symbol: impl Fn(T) -> u16) {
        let kept = self.symbols.len();
        self.symbols.resize(kept + units.len(), 0);
        for (slot, &unit) in self.symbols[kept..].iter_mut().zip(units) {
            *slot = symbol(unit);
        }
        let Some(windows) = self.symbols.len().checked_sub(WINDOW - 1) else { return };
        self.triples.resize(windows + 6, 0);
        join(&self.symbols, 1, &mut self.triples);
        join(&self.triples, 3, &mut self.symbols[..windows]);
        self.table.add(&self.symbols[..windows]);
        self.symbols.drain(..windows);
    }

    /// Offers the two judgements, given the p-value and size of the largest coefficient.
    fn judge(
        &self,
        strongest: &mut Strongest,
        largest: (PValue, f64),
        diagnosis: impl Fn() -> String,
    ) {
        for (p_value, z) in [self.table.predictability(), largest] {
            strongest.offer(p_value, z, &diagnosis);
        }
    }

    /// Judges a level [of weights](Self::of_weights), if it has windows enough.
    pub fn judge_weights(&self, strongest: &mut Strongest, diagnosis: impl Fn() -> String) {
        if self.table.count() >= 256 {
            self.judge(strongest, self.largest_product(), diagnosis);
        }
    }

    /// The count of each window, and of each window less its newest unit.
    fn counts_and_contexts(&self) -> (Vec<f64>, Vec<f64>) {
        let counts: Vec<f64> = self.table.totals().map(f64::from).collect();
        let seen = |at: usize| counts[at] + counts[at + CONTEXTS] + counts[at + 2 * CONTEXTS];
        let seen = (0..CONTEXTS).map(seen).collect();
        (counts, seen)
    }

    /// Of the products of a contrast for each unit, the largest in standard deviations.
    fn largest_product(&self) -> (PValue, f64) {
        let [light, middle, _] = self.chances;
        let basis = [[1.0; 3], [-1.0, 0.0, 1.0], [middle, -2.0 * light, middle]];
        let (counts, seen) = self.counts_and_contexts();
        let sums = transform(counts, |x| basis.map(|b| b[0] * x[0] + b[1] * x[1] + b[2] * x[2]));
        // Given the older units, only the newest is random: its square is replaced by its mean.
        let squares = basis.map(|b| b.map(|entry| entry * entry));
        let older = transform(seen, |x| squares.map(|b| b[0] * x[0] + b[1] * x[1] + b[2] * x[2]));
        let variances = [2.0 * light, 2.0 * light * middle];
        let gain = |at: usize| {
            let variance = variances[at / CONTEXTS - 1] * older[at % CONTEXTS];
            Gain { total: sums[at], variance, bound: 1.0 }
        };
        // Bernstein's exponent, which does not favour a product that is seldom other than 0.
        let size = |g: &Gain| g.total * g.total / (g.variance + g.total.abs() / 3.0 + 1.0);
        let best = (CONTEXTS..3 * CONTEXTS).map(gain).map(|g| (size(&g), g));
        let best = [best.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default().1];
        (Gain::p_value(&best).among(2.0 * CONTEXTS as f64), Gain::z(&best))
    }

    /// Of the sums of cube roots of unity, the largest in standard deviations.
    fn largest_character(&self) -> (PValue, f64) {
        let root = Complex64::from_polar(1.0, std::f64::consts::TAU / 3.0);
        let (counts, seen) = self.counts_and_contexts();
        let rows = counts.chunks(CONTEXTS).zip(self.chances);
        let excess = |(row, chance): (&[f64], f64)| -> Vec<Complex64> {
            row.iter().zip(&seen).map(|(count, seen)| (count - chance * seen).into()).collect()
        };
        let counts = rows.flat_map(excess).collect();
        let sums = transform(counts, |[a, b, c]| {
            let (mean, skew) = (a + (b + c) * root.re, (b - c) * Complex64::new(0.0, root.im));
            [a + b + c, mean + skew, mean - skew]
        });
        // The last third holds the conjugates of these. Each is measured along three directions.
        let along = |sum: &Complex64| [sum.re, (sum * root).re, (sum * root.conj()).re];
        let total =
            sums[CONTEXTS..2 * CONTEXTS].iter().flat_map(along).map(f64::abs).fold(0.0, f64::max);
        // The variance would be 1/2 and the bound 1, if bytes were spread quite evenly.
        let best = [Gain { total, variance: 0.505 * self.table.count() as f64, bound: 1.01 }];
        (Gain::p_value(&best).among(3.0 * CONTEXTS as f64), Gain::z(&best))
    }
}

#[inline(always)]
pub(super) fn bytes_of(words: &[u32]) -> Vec<u8> {
    let bytes: Vec<[u8; 4]> = words.iter().map(|word| word.to_le_bytes()).collect();
    bytes.into_flattened()
}

/// Makes numbers of three digits in base `3^step`, from digits `step` apart, the newest highest.
#[inline(always)]
fn join(digits: &[u16], step: usize, out: &mut [u16]) {
    let base = 3u16.pow(step as u32);
    let digits = digits.iter().zip(&digits[step..]).zip(&digits[2 * step..]);
    for (out, ((low, middle), high)) in out.iter_mut().zip(digits) {
        *out = high.wrapping_mul(base).wrapping_add(*middle).wrapping_mul(base).wrapping_add(*low);
    }
}

/// Applies `change` along each digit of the index in base 3.
fn transform<T: Copy>(mut cells: Vec<T>, change: impl Fn([T; 3]) -> [T; 3]) -> Vec<T> {
    let (mut next, third) = (cells.clone(), cells.len() / 3);
    Simd::best().run(
        #[inline(always)]
        || {
            for _ in 0..cells.len().ilog(3) {
                let (first, rest) = next.split_at_mut(third);
                let (second, last) = rest.split_at_mut(third);
                for (((a, b), c), &old) in
                    first.iter_mut().zip(second).zip(last).zip(cells.as_chunks().0)
                {
                    [*a, *b, *c] = change(old);
                }
                std::mem::swap(&mut cells, &mut next);
            }
        },
    );
    cells
}

#[derive(Clone)]
struct Weights {
    lanes: Lanes,
    levels: Vec<Level>,
    sums: Vec<u32>,
    /// How many words have an odd weight, which three classes cannot show.
    odd: Tosses,
}

state!(Weights, s: s.levels[..], s.odd);

impl Scan for Weights {
    const MEANING: &str = "The strongest dependence among Hamming weights, in standard deviations.";

    fn add(&mut self, words: &[u32]) {
        let first_block = self.levels.partition_point(|level| level.bits < self.lanes.width);
        let (parts, blocks) = self.levels.split_at_mut(first_block);
        with_popcount(
            #[inline(always)]
            || {
                if let [bytes, halves] = parts {
                    let part = bytes_of(words);
                    bytes.add_weights(&part, u8::count_ones);
                    halves.add_weights(part.as_chunks().0, |half| {
                        u16::from_le_bytes(half).count_ones()
                    });
                }
                self.sums.resize(words.len(), 0);
                for (sum, word) in self.sums.iter_mut().zip(words) {
                    *sum = word.count_ones();
                }
                self.odd.heads +=
                    u64::from(self.sums.iter().map(|sum| sum % 2).fold(0, u32::wrapping_add));
                self.odd.count += words.len() as u64;
                let mut doubled = vec![0; words.len() / 2];
                for level in blocks {
                    level.add_weights(&self.sums, |sum| sum);
                    doubled.truncate(self.sums.len() / 2);
                    for (sum, [a, b]) in doubled.iter_mut().zip(self.sums.as_chunks::<2>().0) {
                        *sum = a.wrapping_add(*b);
                    }
                    self.sums.truncate(doubled.len());
                    self.sums.copy_from_slice(&doubled);
                }
            },
        );
    }

    fn findings(&self) -> Strongest {
        let mut strongest = Strongest::default();
        strongest.offer(self.odd.p_value(), self.odd.z(), || {
            format!(
                "{} of the {} have an odd number of ones: {SUBTLE}",
                self.odd.percent(),
                self.lanes.noun()
            )
        });
        for level in &self.levels {
            level.judge_weights(&mut strongest, || {
                format!(
                    "the Hamming weights of successive {}-bit pieces depend on each other: {SUBTLE}",
                    level.bits
                )
            });
        }
        strongest
    }
}

#[derive(Clone)]
struct Residues([Level; 4]);

state!(Residues, s: s.0);

impl Scan for Residues {
    const MEANING: &str =
        "The strongest dependence among residues modulo 3, in standard deviations.";

    #[inline(always)]
    fn add(&mut self, words: &[u32]) {
        let [bytes, halves, narrow, wide] = &mut self.0;
        // Small units are many, so they are taken from a part of each stretch.
        let part = bytes_of(&words[..words.len().min(STRETCH / 2)]);
        bytes.add(&part[..part.len() / 2], |byte| u16::from(byte) % 3);
        halves.add(part.as_chunks().0, |half| u16::from_le_bytes(half) % 3);
        narrow.add(words, |word| (word % 3) as u16);
        wide.add(words.as_chunks().0, |[low, high]| ((low % 3 + high % 3) % 3) as u16);
    }

    fn findings(&self) -> Strongest {
        let mut strongest = Strongest::default();
        for level in &self.0 {
            level.judge(&mut strongest, level.largest_character(), || {
                format!(
                    "successive {}-bit pieces depend on each other modulo 3, as when they are mixed \
                     by additions and rotations: {SUBTLE}",
                    level.bits
                )
            });
        }
        strongest
    }
}
