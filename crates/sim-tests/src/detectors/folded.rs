//! Patterns of 24 bits in the lowest or highest few bits of successive bytes or words.
//!
//! Those bits are packed end to end, which is called folding. A table for 24 bits would not fit
//! the cache, so only the patterns that begin with eight zeros are counted. That keeps a sixteenth
//! of the signal, for 1/256 of the work. The zeros come before the bits that are counted, so the
//! test martingales hold as for any [`Table`].

use super::bounds::Gain;
use super::lanes::{Lanes, STRETCH, Scan, Scanner};
use super::planes::with_popcount;
use super::sieve::as_bits;
use super::strongest::Strongest;
use super::table::Table;
use super::trits::Level;
use super::{Kind, SUBTLE};
use crate::Skip;
use crate::battery::state::{State, Walker};

pub(super) const KIND: Kind = Kind {
    name: "folded-patterns",
    summary: "uneven patterns of 24 bits, taken a few at a time from successive bytes or words",
    parameter: None,
    start: |detector, setup| {
        if setup.resolution.bits() < 8 {
            return Err(Skip::NeedsBits(8));
        }
        let lanes = Lanes::new(setup.resolution, 17);
        // Values that do not fill a word have no bytes to speak of.
        let units = UNITS.into_iter().filter(|&unit| unit >= 32 || lanes.width == 32);
        let folds = units.map(Fold::new).collect();
        let scan = Folded { lanes, folds, streams: Default::default() };
        Scanner::start(detector, lanes, (1 << 14, STRETCH), scan)
    },
};

/// The sizes in bits of the pieces from which a field is taken.
const UNITS: [u32; 4] = [8, 16, 32, 64];
/// Which end of a piece, and how many bits.
const FIELDS: [(&str, u32); 4] = [("highest", 4), ("lowest", 4), ("lowest", 2), ("lowest", 1)];

/// The counts for pieces of one size.
#[derive(Clone)]
struct Fold {
    unit: u32,
    /// One for each of the [`FIELDS`].
    tables: [Table; 4],
    /// The Hamming weights of the lowest bits, eight at a time, which reach further back.
    weights: Level,
}

#[derive(Clone)]
struct Folded {
    lanes: Lanes,
    folds: Vec<Fold>,
    streams: Streams,
}

#[derive(Clone, Default)]
struct Streams {
    /// The packed bits of each of the [`FIELDS`].
    fields: [Vec<u32>; 4],
    spare: Vec<u32>,
    cells: Vec<u16>,
}

impl State for Folded {
    fn walk(&mut self, walker: &mut Walker) {
        for fold in &mut self.folds {
            fold.tables.walk(walker);
            fold.weights.walk(walker);
        }
    }
}

/// Packs every second group of `BITS` bits, from bit `first` on.
#[inline(always)]
fn halve<const BITS: u32>(words: &[u32], first: u32, out: &mut Vec<u32>) {
    out.resize(words.len() / 2, 0);
    let squeeze = |word: u32| {
        let mut word = word >> first & (u32::MAX / ((1 << BITS) + 1));
        for span in [1, 2, 4, 8] {
            if span >= BITS {
                word = (word | word >> span) & (u32::MAX / ((1 << (2 * span)) + 1));
            }
        }
        word
    };
    for (out, &[low, high]) in out.iter_mut().zip(words.as_chunks().0) {
        *out = squeeze(low) | squeeze(high) << 16;
    }
}

/// The 16 bits after the first run of eight zeros in each word that begins a field of `bits` bits.
#[inline(always)]
fn after_zeros(words: &[u32], bits: u32, cells: &mut Vec<u16>) {
    cells.clear();
    let beginnings = u32::MAX / ((1 << bits) - 1);
    for part in words.windows(65).step_by(64) {
        let part: &[u32; 65] = part.try_into().expect("a window has its length");
        let (mut runs, mut flags) = ([0; 64], [0; 64]);
        for at in 0..64 {
            let mut any = part[at] | (part[at] >> 4 | part[at + 1] << 28);
            // The top three places would need more of the next word, and are left out.
            any |= any >> 2 | 3 << 30;
            any |= any >> 1 | 1 << 31;
            runs[at] = !any & beginnings;
            flags[at] = u8::from(runs[at] != 0);
        }
        let mut found = as_bits(&flags);
        while found != 0 {
            let at = found.trailing_zeros() as usize;
            let window = u64::from(part[at]) | u64::from(part[at + 1]) << 32;
            cells.push((window >> (runs[at].trailing_zeros() + 8)) as u16);
            found &= found - 1;
        }
    }
}

impl Fold {
    fn new(unit: u32) -> Self {
        let tables = FIELDS.map(|(_, bits)| Table::of_bits(16, bits));
        Self { unit, tables, weights: Level::of_weights(8) }
    }

    /// The first two of the streams' fields must be those of its own pieces.
    #[inline(always)]
    fn add(&mut self, Streams { fields, cells, .. }: &mut Streams) {
        let [_, four, two, one] = fields;
        halve::<2>(four, 0, two);
        halve::<1>(two, 0, one);
        // The lowest bits of bytes are too many for what they show.
        if self.unit > 8 {
            self.weights.add_weights(&super::trits::bytes_of(one), u8::count_ones);
        }
        for ((table, words), (_, bits)) in self.tables.iter_mut().zip(&*fields).zip(FIELDS) {
            after_zeros(words, bits, cells);
            table.add(cells);
        }
    }

    fn judge(&self, lanes: Lanes, strongest: &mut Strongest) {
        let pieces = match (self.unit, lanes.width) {
            (8, _) => "bytes".into(),
            (unit, 32) => format!("{unit}-bit words"),
            (32, _) => "values".into(),
            _ => "pairs of values".into(),
        };
        for (table, (end, bits)) in self.tables.iter().zip(FIELDS) {
            let diagnosis = || {
                let field = if bits == 1 { "bit".into() } else { format!("{bits} bits") };
                let count = 24 / bits;
                format!(
                    "uneven patterns in the {end} {field} of {count} successive {pieces}: {SUBTLE}"
                )
            };
            let (p_value, z) = table.predictability();
            strongest.offer(p_value, z, diagnosis);
            // The data decide how many windows are counted, so the parity is not quite binomial.
            if let Some((_, tosses, _)) = table.worst_parity() {
                let gain = [Gain::from(tosses)];
                strongest.offer(Gain::p_value(&gain).among(65_536.0), tosses.z(), diagnosis);
            }
        }
        self.weights.judge_weights(strongest, || {
            format!("the lowest bits of {pieces} depend on those up to 72 before: {SUBTLE}")
        });
    }
}

impl Scan for Folded {
    const MEANING: &str =
        "The departure of the least even pattern of folded bits, in standard deviations.";

    fn add(&mut self, words: &[u32]) {
        let (width, streams) = (self.lanes.width, &mut self.streams);
        with_popcount(
            #[inline(always)]
            || {
                let Streams { fields: [high, low, ..], spare, .. } = streams;
                halve::<4>(words, 0, low);
                if width == 32 {
                    halve::<4>(words, 4, high);
                } else {
                    spare.clear();
                    spare.extend(words.iter().map(|word| word << (32 - width)));
                    halve::<4>(spare, 4, high);
                }
                let mut unit = 8;
                for fold in &mut self.folds {
                    while unit < fold.unit {
                        for (field, first) in streams.fields.iter_mut().zip([4, 0]) {
                            halve::<4>(field, first, &mut streams.spare);
                            std::mem::swap(field, &mut streams.spare);
                        }
                        unit *= 2;
                    }
                    fold.add(streams);
                }
            },
        );
    }

    fn findings(&self) -> Strongest {
        let mut strongest = Strongest::default();
        self.folds.iter().for_each(|fold| fold.judge(self.lanes, &mut strongest));
        strongest
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand_core::Rng;

    fn bits_of(words: &[u32]) -> Vec<u32> {
        words.iter().flat_map(|word| (0..32).map(move |bit| word >> bit & 1)).collect()
    }

    #[test]
    fn folding_and_the_search_for_zeros_agree_with_a_walk_bit_by_bit() {
        let mut rng = sim_rng::ChaCha20::new(1);
        let words: Vec<u32> = (0..258).map(|_| rng.next_u32() & rng.next_u32()).collect();
        let (bits, mut out, mut cells) = (bits_of(&words), Vec::new(), Vec::new());
        let kept = |size: usize, first: usize| -> Vec<u32> {
            bits.chunks(size).skip(first / size).step_by(2).flatten().copied().collect()
        };
        halve::<4>(&words, 4, &mut out);
        assert_eq!(bits_of(&out), kept(4, 4));
        halve::<2>(&words, 0, &mut out);
        assert_eq!(bits_of(&out), kept(2, 0));
        halve::<1>(&words, 0, &mut out);
        assert_eq!(bits_of(&out), kept(1, 0));
        for size in [1, 2, 4] {
            let cell =
                |window: &[u32]| window[8..].iter().rfold(0, |all, &bit| all << 1 | bit as u16);
            let first_in = |word: usize| {
                let mut windows = bits[32 * word..].windows(24).take(29).step_by(size);
                windows.find(|window| window[..8] == [0; 8]).map(cell)
            };
            let expected: Vec<u16> = (0..256).filter_map(first_in).collect();
            after_zeros(&words, size as u32, &mut cells);
            assert!(expected.len() > 50 && cells == expected, "{size}");
        }
    }
}
