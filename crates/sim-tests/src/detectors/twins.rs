//! Related neighbours of equal words, as in a small chaotic generator.
//!
//! Where 32 bits of output are the same at two places, so is much of a small state. Whatever
//! depends on that part cancels in the differences of the neighbours, and simple relations are
//! left. Parities of up to three bits of the differences are searched, and the best are tried on
//! later pairs. Each has a bit that came after the pair was chosen, so it is a fair coin.

use super::bounds::{Gain, Tosses};
use super::combined::paired;
use super::lanes::{Lanes, STRETCH, Scan, Scanner};
use super::planes::{distances, transpose, with_popcount};
use super::sieve::{Passing, each_passing};
use super::strongest::Strongest;
use super::{Kind, Parameter};
use crate::battery::state::state;

pub(super) const KIND: Kind = Kind {
    name: "twins",
    summary: "related neighbours of equal words, as in a small chaotic generator",
    parameter: Some(Parameter { key: "views", default: 1, allowed: 1..=4 }),
    start: |detector, setup| {
        let lanes = Lanes::new(setup.resolution, 32);
        let kept = setup.limit.map_or(MAX_SLOTS, |values| lanes.words_in(values) >> SIEVE_BITS);
        let slots = kept.clamp(1 << 10, MAX_SLOTS).next_power_of_two() as usize;
        let view = |context| View {
            context,
            table: vec![[0; WINDOW]; slots],
            differences: Vec::new(),
            pairs: 0,
            trials: Vec::new(),
        };
        let views = Context::ALL[..detector.reach].iter().copied().map(view).collect();
        let scan = Twins { views, passing: Passing::new(SIEVE_BITS), keys: Vec::new() };
        Scanner::start(detector, lanes, (1024, STRETCH), scan)
    },
};

/// One context in 2^7 is remembered, chosen by its value.
const SIEVE_BITS: u32 = 7;
const MAX_SLOTS: u64 = 1 << 19;
/// The words around a context. Those from `FIRST_NEW` on come after it.
const WINDOW: usize = 8;
const FIRST_NEW: usize = 5;
/// The differences as three sets of bits: xors, [`paired`] xors, and paired subtractions.
const FORMS: usize = 3;
const BITS: usize = 32 * WINDOW;
/// A search is made at these numbers of pairs, and at each multiple of the last.
const SEARCHES: [u64; 4] = [128, 1024, 4096, 32_768];
/// The most pairs on which parities of three bits are weighed.
const TRIPLE_PAIRS: usize = 2048;

type Words = [u32; WINDOW];

#[derive(Clone, Copy)]
enum Context {
    Word,
    LowHalves,
    HighHalves,
    LowBytes,
}

impl Context {
    const ALL: [Self; 4] = [Self::Word, Self::LowBytes, Self::LowHalves, Self::HighHalves];

    /// From the last four words before the new ones.
    #[inline(always)]
    fn key(self, [a, b, c, d]: [u32; 4]) -> u32 {
        match self {
            Self::Word => d,
            Self::LowHalves => c << 16 | d & 0xffff,
            Self::HighHalves => c >> 16 | d & 0xffff_0000,
            Self::LowBytes => a << 24 | (b & 255) << 16 | (c & 255) << 8 | d & 255,
        }
    }

    #[inline(always)]
    fn keys(self, words: &[u32], keys: &mut [u32]) {
        let fours = words[1..].iter().zip(&words[2..]).zip(&words[3..]).zip(&words[4..]);
        for (key, (((&a, &b), &c), &d)) in keys.iter_mut().zip(fours) {
            *key = self.key([a, b, c, d]);
        }
    }

    fn describe(self) -> &'static str {
        match self {
            Self::Word => "32-bit words",
            Self::LowHalves => "the low halves of two 32-bit words",
            Self::HighHalves => "the high halves of two 32-bit words",
            Self::LowBytes => "the low bytes of four 32-bit words",
        }
    }
}

/// A parity of some bits of one form of the differences, and how often it was odd.
#[derive(Clone, Default)]
struct Trial {
    form: usize,
    bits: Vec<usize>,
    odd: u64,
    count: u64,
}

#[derive(Clone)]
struct View {
    context: Context,
    table: Vec<Words>,
    /// Since the last search.
    differences: Vec<[Words; FORMS]>,
    pairs: u64,
    trials: Vec<Trial>,
}

#[derive(Clone)]
struct Twins {
    views: Vec<View>,
    passing: Passing,
    keys: Vec<u32>,
}

state!(Trial, s: s.form, s.bits, s.odd, s.count);
state!(View, s: s.table, s.differences, s.pairs, s.trials);
state!(Twins, s: s.views[..], s.passing);

impl View {
    #[inline(never)]
    fn add_pair(&mut self, earlier: Words, later: Words) {
        let form = |of: fn(u32, u32) -> u32| std::array::from_fn(|at| of(later[at], earlier[at]));
        let forms: [Words; FORMS] = [
            form(|a, b| a ^ b),
            form(|a, b| paired(a ^ b)),
            form(|a, b| paired(a.wrapping_sub(b))),
        ];
        // Trials that later searches have replaced are closed, to bound the work.
        let open = self.trials.len().saturating_sub(4 * FORMS);
        for trial in &mut self.trials[open..] {
            let bit = |&at: &usize| forms[trial.form][at / 32] >> (at % 32) & 1;
            trial.odd += u64::from(trial.bits.iter().map(bit).sum::<u32>() % 2);
            trial.count += 1;
        }
        self.differences.push(forms);
        self.pairs += 1;
        if SEARCHES.contains(&self.pairs) || self.pairs.is_multiple_of(SEARCHES[3]) {
            for form in 0..FORMS {
                let found = self.search(form);
                self.trials.extend(found.map(|bits| Trial { form, bits, odd: 0, count: 0 }));
            }
            self.differences.clear();
        }
    }

    /// The most lopsided parity of one or two bits, and that of three.
    fn search(&self, form: usize) -> [Vec<usize>; 2] {
        let len = self.differences.len() / 64;
        // One more row of zeros stands for no bit.
        let mut rows = vec![0; (BITS + 4) * len];
        for (at, forms) in self.differences[..64 * len].iter().enumerate() {
            for (part, &[low, high]) in forms[form].as_chunks().0.iter().enumerate() {
                rows[(64 * part + at % 64) * len + at / 64] =
                    u64::from(high) << 32 | u64::from(low);
            }
        }
        rows.chunks_exact_mut(64 * len).for_each(|part| transpose(part, 64));
        let row = |bit: usize| &rows[bit * len..][..len];
        let best_with = |base: &[u64], others: std::ops::Range<usize>, skipped: usize| {
            with_popcount(
                #[inline(always)]
                || {
                    let mut best = (0, BITS);
                    for first in others.step_by(4) {
                        let odd = distances(
                            base,
                            [row(first), row(first + 1), row(first + 2), row(first + 3)],
                        );
                        for (bit, odd) in (first..).zip(odd).filter(|&(bit, _)| bit != skipped) {
                            best = best.max((odd.abs_diff(32 * base.len() as u64), bit));
                        }
                    }
                    best
                },
            )
        };
        let (mut pair, mut triple) = ((0, vec![BITS - 1]), (0, vec![BITS - 1]));
        let mut both = vec![0; len.min(TRIPLE_PAIRS / 64)];
        for new in 32 * FIRST_NEW..BITS {
            let (size, other) = best_with(row(new), 0..BITS + 1, new);
            pair = pair.max((size, vec![new, other]));
            // Few pairs show only strong relations, and those have two bits more often than three.
            for second in (0..new).filter(|_| self.pairs >= SEARCHES[2]) {
                for ((both, a), b) in both.iter_mut().zip(row(new)).zip(row(second)) {
                    *both = a ^ b;
                }
                let (size, third) = best_with(&both, 0..second / 4 * 4, BITS);
                if size > triple.0 {
                    triple = (size, vec![new, second, third]);
                }
            }
        }
        [pair, triple].map(|(_, bits)| bits.into_iter().filter(|&bit| bit < BITS).collect())
    }
}

impl Scan for Twins {
    const MEANING: &str =
        "The bias of a parity of the neighbours of equal words, in standard deviations.";

    #[inline(always)]
    fn add(&mut self, words: &[u32]) {
        let Some(len) = words.len().checked_sub(WINDOW - 1) else { return };
        self.keys.resize(len, 0);
        let mut places = Vec::with_capacity(len >> (SIEVE_BITS - 1));
        // Ideal words give a quarter of this. It bounds the work on those that crowd together.
        let most_pairs = SEARCHES[3] + (self.passing.words.count >> 11);
        for view in &mut self.views {
            let keys = &mut self.keys[..];
            match view.context {
                Context::Word => Context::Word.keys(words, keys),
                Context::LowHalves => Context::LowHalves.keys(words, keys),
                Context::HighHalves => Context::HighHalves.keys(words, keys),
                Context::LowBytes => Context::LowBytes.keys(words, keys),
            }
            places.clear();
            each_passing(keys, SIEVE_BITS, |at| places.push(at));
            if matches!(view.context, Context::Word) {
                self.passing.add(len, places.len());
            }
            let shift = 32 - view.table.len().ilog2();
            let slot = |at: usize| (keys[at].wrapping_mul(0x9e37_79b1) >> shift) as usize;
            // Reading ahead lets the cache misses overlap.
            std::hint::black_box(places.iter().fold(0, |all, &at| all | view.table[slot(at)][0]));
            // Windows never overlap, so the words after a context are new.
            let mut free = 0;
            for &at in &places {
                if at < free {
                    continue;
                }
                free = at + WINDOW;
                let later: Words = std::array::from_fn(|k| words[at + k]);
                let earlier = std::mem::replace(&mut view.table[slot(at)], later);
                let [_, a, b, c, d, ..] = earlier;
                if view.context.key([a, b, c, d]) == keys[at] && view.pairs < most_pairs {
                    view.add_pair(earlier, later);
                }
            }
        }
    }

    fn findings(&self) -> Strongest {
        let mut strongest = Strongest::default();
        self.passing.judge("32-bit words", &mut strongest);
        for view in &self.views {
            for trial in &view.trials {
                let (odd, count) = (trial.odd as f64, trial.count as f64);
                let gain = [Gain::from(Tosses { heads: trial.odd, count: trial.count })];
                strongest.offer(Gain::p_value(&gain), Gain::z(&gain), || {
                    format!(
                        "where {} come again, the neighbours differ in a way that is {:.0}% \
                         predictable: the state is small, and shows in the output",
                        view.context.describe(),
                        100.0 * odd.max(count - odd) / count.max(1.0)
                    )
                });
            }
        }
        strongest
    }
}
