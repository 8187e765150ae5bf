//! Weak mixing between neighbours, as in a counter that is hashed too lightly.
//!
//! The differences of ideal words at any lag, by subtraction or by xor, are ideal words again.
//! Those of a weak hash favour some values. Each kind of difference is checked for repeats, for
//! the spread of its Hamming weights, and for patterns in its lowest and highest bits.

use super::bounds::{Gain, at_least};
use super::lanes::{Lanes, STRETCH, Scan, Scanner};
use super::planes::with_popcount;
use super::strongest::Strongest;
use super::table::Table;
use super::{Kind, SUBTLE};
use crate::battery::state::{State, Walker, state};

pub(super) const KIND: Kind = Kind {
    name: "differences",
    summary: "weak mixing: structure in the differences and xors of words, near and far apart",
    parameter: None,
    start: |detector, setup| {
        let lanes = Lanes::new(setup.resolution, 16);
        let (far, work, seen) = Default::default();
        let scan = Differences { lanes, near: near_probes(), far, work, stretches: seen };
        Scanner::start(detector, lanes, (1024, STRETCH), scan)
    },
};

const FIELD_BITS: u32 = 12;
const SLOTS: usize = 1 << 14;
/// From each of these numbers of stretches on, only one in so many is given to the lags within a
/// stretch. At the start, those probes take turns at every stretch.
const THINNING: [(u64, u64); 3] = [(4096, 32), (64, 4), (1, 1)];
/// A lag of a stretch or more is tried this many times, on the first `FAR_WORDS` of a stretch.
const FAR_VISITS: u64 = 4;
const FAR_WORDS: usize = 1 << 13;

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Subtract,
    Xor,
}

/// One kind of difference, and what has been seen of it.
#[derive(Clone)]
struct Probe {
    operation: Operation,
    lag: u64,
    /// The lag at which the differences are differenced again.
    second_lag: Option<u64>,
    count: u64,
    repeats: u64,
    /// The sum of the squares of twice the weights' distances from their mean.
    squares: u64,
    fields: [Table; 2],
}

state!(Probe, s: s.count, s.repeats, s.squares, s.fields);

#[derive(Clone, Default)]
struct Work {
    first: Vec<u32>,
    second: Vec<u32>,
    recent: Vec<u32>,
    cells: Vec<u16>,
}

fn near_probes() -> Vec<Probe> {
    let once = [3, 6].into_iter().chain((0..STRETCH.ilog2()).map(|power| 1 << power));
    let twice = [(1, 1), (1, 2), (2, 2), (2, 4)].map(|(lag, second)| (lag, Some(second)));
    let lags = once.map(|lag| (lag, None)).chain(twice);
    let both =
        |(lag, second)| [Operation::Subtract, Operation::Xor].map(|op| Probe::new(op, lag, second));
    lags.flat_map(both).collect()
}

impl Operation {
    #[inline(always)]
    fn apply(self, later: &[u32], earlier: &[u32], width: u32, out: &mut Vec<u32>) {
        let mask = u32::MAX >> (32 - width);
        out.resize(later.len().min(earlier.len()), 0);
        for ((out, later), earlier) in out.iter_mut().zip(later).zip(earlier) {
            *out = if self == Self::Xor {
                later ^ earlier
            } else {
                later.wrapping_sub(*earlier) & mask
            };
        }
    }
}

impl Probe {
    fn new(operation: Operation, lag: u64, second_lag: Option<u64>) -> Self {
        let fields = [0; 2].map(|_| Table::of_bits(FIELD_BITS, FIELD_BITS / 2));
        Self { operation, lag, second_lag, count: 0, repeats: 0, squares: 0, fields }
    }

    #[inline(always)]
    fn add_stretch(&mut self, words: &[u32], width: u32, work: &mut Work) {
        let after = |words, lag: u64| <[u32]>::get(words, lag as usize..).unwrap_or(&[]);
        self.operation.apply(after(words, self.lag), words, width, &mut work.first);
        if let Some(lag) = self.second_lag {
            let later = work.first.get(lag as usize..).unwrap_or(&[]);
            self.operation.apply(later, &work.first, width, &mut work.second);
            std::mem::swap(&mut work.first, &mut work.second);
        }
        self.add(width, work);
    }

    /// Takes in the differences in `work.first`.
    #[inline(never)]
    fn add(&mut self, width: u32, work: &mut Work) {
        let Work { first: words, recent, cells, .. } = work;
        self.count += words.len() as u64;
        recent.clear();
        recent.resize(slots(width), 0);
        let shift = 32 - recent.len().ilog2();
        for &word in &*words {
            let slot = &mut recent[(word.wrapping_mul(0x9e37_79b1) >> shift) as usize];
            self.repeats += u64::from(std::mem::replace(slot, word) == word);
        }
        cells.resize(words.len(), 0);
        with_popcount(
            #[inline(always)]
            || {
                let square =
                    |word: &u32| (2 * word.count_ones()).wrapping_sub(width).wrapping_pow(2);
                self.squares += u64::from(words.iter().map(square).fold(0, u32::wrapping_add));
                for (table, shift) in self.fields.iter_mut().zip([0, width - FIELD_BITS]) {
                    for (cell, word) in cells.iter_mut().zip(&*words) {
                        *cell = (word >> (shift % 32)) as u16 % (1 << FIELD_BITS);
                    }
                    table.add(cells);
                }
            },
        );
    }

    fn judge(&self, lanes: Lanes, strongest: &mut Strongest) {
        let diagnosis = |flaw: &str| {
            let name = if self.operation == Operation::Xor { "xors" } else { "differences" };
            let again = self.second_lag.map(|lag| format!(", taken again at lag {lag}"));
            format!(
                "{flaw} the {name} of {} {} apart{}: {SUBTLE}",
                lanes.noun(),
                self.lag,
                again.unwrap_or_default()
            )
        };
        let (count, width) = (self.count as f64, f64::from(lanes.width));
        let chance = slots(lanes.width) as f64 / width.exp2();
        let excess = (self.repeats as f64 - count * chance) / (count * chance).sqrt();
        let p_value = at_least(self.repeats, self.count, chance);
        strongest.offer(p_value, excess, || diagnosis("too many repeats among"));
        let spread = [Gain::of_weight_spread(self.squares, self.count, lanes.width)];
        let flaw = "a wrong spread of Hamming weights in";
        strongest.offer(Gain::p_value(&spread), Gain::z(&spread), || diagnosis(flaw));
        for (table, end) in self.fields.iter().zip(["low", "high"]) {
            table.judge(strongest, |flaw| diagnosis(&format!("{flaw} in the {end} bits of")));
        }
    }
}

/// The size of the table of recent words, which stays far below the number of different words.
fn slots(width: u32) -> usize {
    SLOTS.min(1 << (width - 8))
}

/// The probes of a lag that is a whole number of stretches.
#[derive(Clone)]
struct Far {
    earlier: Vec<u32>,
    earlier_differences: Vec<u32>,
    probes: [Probe; 3],
}

state!(Far, s: s.earlier, s.earlier_differences, s.probes);

impl Far {
    fn new(lag: u64, earlier: Vec<u32>) -> Self {
        let kinds =
            [(Operation::Xor, None), (Operation::Subtract, None), (Operation::Subtract, Some(lag))];
        let probes = kinds.map(|(operation, second)| Probe::new(operation, lag, second));
        Self { earlier, earlier_differences: Vec::new(), probes }
    }

    #[inline(always)]
    fn add(&mut self, words: &[u32], width: u32, work: &mut Work) {
        let [xors, differences, second_differences] = &mut self.probes;
        for probe in [xors, differences] {
            probe.operation.apply(words, &self.earlier, width, &mut work.first);
            probe.add(width, work);
        }
        let before = std::mem::replace(&mut self.earlier_differences, work.first.clone());
        Operation::Subtract.apply(&self.earlier_differences, &before, width, &mut work.first);
        second_differences.add(width, work);
        self.earlier = words.to_vec();
    }
}

#[derive(Clone)]
struct Differences {
    lanes: Lanes,
    near: Vec<Probe>,
    /// For lags of 1, 2, 4, ... stretches. The last holds the first words, and awaits its turn.
    far: Vec<Far>,
    work: Work,
    stretches: u64,
}

impl State for Differences {
    fn walk(&mut self, walker: &mut Walker) {
        self.near[..].walk(walker);
        walker.list(&mut self.far, |power| Far::new((STRETCH as u64) << power.min(48), Vec::new()));
        self.stretches.walk(walker);
    }
}

impl Scan for Differences {
    const MEANING: &str =
        "The strongest departure of any kind of difference, in standard deviations.";

    #[inline(always)]
    fn add(&mut self, words: &[u32]) {
        let (index, width, kinds) = (self.stretches, self.lanes.width, self.near.len());
        self.stretches += 1;
        let due = match THINNING.into_iter().find(|&(from, _)| index >= from) {
            None => 0..kinds,
            Some((_, one_in)) => {
                let turn = (index / one_in % kinds as u64) as usize;
                turn..turn + usize::from(index.is_multiple_of(one_in))
            }
        };
        for probe in &mut self.near[due] {
            probe.add_stretch(words, width, &mut self.work);
        }

        let start = &words[..words.len().min(FAR_WORDS)];
        if index == 0 {
            return self.far.push(Far::new(STRETCH as u64, start.to_vec()));
        }
        if index.is_power_of_two() {
            let first_words = self.far[self.far.len() - 1].earlier.clone();
            self.far.push(Far::new(2 * index * STRETCH as u64, first_words));
        }
        for power in (0..=index.trailing_zeros()).filter(|power| index >> power <= FAR_VISITS) {
            self.far[power as usize].add(start, width, &mut self.work);
        }
    }

    fn words_used(&self) -> Option<u64> {
        let far = self.far.iter().map(|far| &far.probes[0]);
        Some(self.near.iter().chain(far).map(|probe| probe.count).sum())
    }

    fn findings(&self) -> Strongest {
        let mut strongest = Strongest::default();
        let probes = self.near.iter().chain(self.far.iter().flat_map(|far| &far.probes));
        probes
            .filter(|probe| probe.count > 0)
            .for_each(|probe| probe.judge(self.lanes, &mut strongest));
        strongest
    }
}
