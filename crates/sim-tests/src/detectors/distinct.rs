//! Too few or too many collisions of whole words.
//!
//! The words that pass a filter are kept, and the filter is tightened to bound the memory. For an
//! ideal source they are uniform on the N words that can pass, so each is among the k different
//! ones before it with chance k / N. Those chances add up to the expected number of collisions.

use super::bounds::events;
use super::lanes::{Lanes, STRETCH, Scan, Scanner};
use super::strongest::Strongest;
use super::{Detector, Kind, Parameter, SUBTLE, is_raw};
use crate::{Block, Outcome, Resolution, Skip, Tally, Test};
use sim_rng::simd::Simd;
use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};

pub(super) const VALUES: Kind = Kind {
    name: "distinct-values",
    summary: "too few or too many collisions of whole words, as from a small state",
    parameter: Some(Parameter { key: "keep", default: 300_000, allowed: 64..=1 << 24 }),
    start: |detector, setup| {
        let (resolution, mut sieves) = (setup.resolution, Vec::new());
        if resolution.bits() >= MIN_BITS {
            sieves.push((Words::Values, Sieve::new(resolution.count(), detector.reach)));
        }
        for (words, bits) in [(Words::Halves, 32), (Words::Packed, 64)] {
            if is_raw(resolution) && resolution.bits() != bits {
                sieves.push((words, Sieve::new(1 << bits, detector.reach)));
            }
        }
        match sieves.is_empty() {
            true => Err(Skip::NeedsBits(MIN_BITS)),
            false => Ok(Box::new(Distinct { detector: *detector, sieves })),
        }
    },
};

pub(super) const TUPLES: Kind = Kind {
    name: "distinct-tuples",
    summary: "too few or too many collisions of the high or low bits of a few successive words",
    parameter: Some(Parameter { key: "keep", default: 300_000, allowed: 64..=1 << 24 }),
    start: |detector, setup| {
        let lanes = Lanes::new(setup.resolution, 16);
        let fields = [(16, lanes.width - 16), (16, 0), (8, lanes.width - 8), (8, 0)];
        let sieves = fields.map(|(bits, shift)| (bits, shift, Sieve::new(1 << 32, detector.reach)));
        Scanner::start(
            detector,
            lanes,
            (4096, STRETCH),
            Tuples { lanes, sieves, joined: Vec::new() },
        )
    },
};

const MIN_BITS: u32 = 6;
const MIN_VALUES: u64 = 16;
/// At least this many words can pass. In a range that is no power of two their number is known
/// only to within one, which is then far too little to show.
const MIN_PASSING: u128 = 1 << 20;

struct Distinct {
    detector: Detector,
    sieves: Vec<(Words, Sieve)>,
}

#[derive(Clone, Copy)]
enum Words {
    Values,
    Halves,
    Packed,
}

#[derive(Clone)]
struct Sieve {
    /// How many different words can pass.
    passing: u128,
    capacity: usize,
    /// A word passes if these low bits of its [`folded`] form are 0.
    mask: u32,
    kept: Vec<u64>,
    seen: u64,
}

/// Whatever its higher bits, just one setting of a word's lowest j bits makes j bits of this 0.
#[inline(always)]
fn folded(word: u64) -> u32 {
    let word = word as u32 ^ (word >> 32) as u32;
    word ^ word >> 11 ^ word >> 19
}

impl Sieve {
    fn new(range: u128, capacity: usize) -> Self {
        // Collisions of wide words are so rare that a smaller sample loses little.
        let capacity = if range >> 48 > 0 { capacity / 2 } else { capacity };
        Self { passing: range, capacity, mask: 0, kept: Vec::new(), seen: 0 }
    }

    fn is_full(&self) -> bool {
        self.kept.len() == self.capacity
    }

    fn add<T: Copy + Into<u64>>(&mut self, words: &[T]) {
        self.seen += words.len() as u64;
        Simd::best().run(
            #[inline(always)]
            || {
                let (chunks, rest) = words.as_chunks::<64>();
                for chunk in chunks {
                    let mask = self.mask;
                    let passes = chunk.map(|word| u8::from(folded(word.into()) & mask == 0));
                    let eights =
                        passes.as_chunks().0.iter().map(|&eight| u64::from_le_bytes(eight));
                    // Bit 8 i + j stands for word i of the j-th eight.
                    let mut passing =
                        eights.enumerate().fold(0, |all, (j, eight)| all | eight << j);
                    while passing != 0 {
                        let bit = passing.trailing_zeros() as usize;
                        self.keep(chunk[bit % 8 * 8 + bit / 8].into());
                        passing &= passing - 1;
                    }
                }
                rest.iter().for_each(|&word| self.keep(word.into()));
            },
        );
    }

    #[inline(always)]
    fn keep(&mut self, word: u64) {
        if folded(word) & self.mask == 0 && !self.is_full() {
            self.kept.push(word);
            if self.is_full() {
                self.tighten();
            }
        }
    }

    fn tighten(&mut self) {
        while self.is_full() && self.passing >= 2 * MIN_PASSING && self.mask != u32::MAX {
            let mask = 2 * self.mask + 1;
            // About half should stay. A source that is stuck on a word must not lose its evidence.
            if self.kept.iter().filter(|&&word| folded(word) & mask == 0).count()
                < self.capacity / 16
            {
                return;
            }
            (self.mask, self.passing) = (mask, self.passing / 2);
            let mut stay = 0;
            for at in 0..self.kept.len() {
                self.kept[stay] = self.kept[at];
                stay += usize::from(folded(self.kept[at]) & self.mask == 0);
            }
            self.kept.truncate(stay);
        }
    }

    /// The collisions among the kept words, and how many were to be expected.
    fn collisions(&self) -> (f64, f64) {
        // A crowded set says little, so it starts again when it holds half of all words.
        let crowded = (self.passing / 2).min(self.kept.len() as u128 + 1) as usize;
        let (mut set, mut len) = (self.empty_set(crowded), 0);
        let (mut collisions, mut exposure) = (0u64, 0);
        for &word in &self.kept {
            let is_new = set.insert(word);
            exposure += len as u64;
            collisions += u64::from(!is_new);
            len += usize::from(is_new);
            if len == crowded {
                (set, len) = (self.empty_set(crowded), 0);
            }
        }
        (collisions as f64, exposure as f64 / self.passing as f64)
    }

    fn empty_set(&self, capacity: usize) -> Set {
        if self.passing > 128 * capacity as u128 {
            return Set::Hashed(HashSet::with_capacity_and_hasher(capacity, Default::default()));
        }
        Set::Marked {
            marks: vec![0; self.passing as usize / 64 + 1],
            shift: self.mask.count_ones(),
        }
    }
}

/// A set of words that have passed one filter.
enum Set {
    Hashed(HashSet<u64, BuildHasherDefault<Folded>>),
    /// A bit for each word that can pass. Those differ above the `shift` bits that the filter fixes.
    Marked {
        marks: Vec<u64>,
        shift: u32,
    },
}

impl Set {
    /// Whether the word is new.
    #[inline(always)]
    fn insert(&mut self, word: u64) -> bool {
        match self {
            Self::Hashed(set) => set.insert(word),
            Self::Marked { marks, shift } => {
                let at = (word >> *shift) as usize;
                let (slot, bit) = (&mut marks[at / 64], 1 << (at % 64));
                std::mem::replace(slot, *slot | bit) & bit == 0
            }
        }
    }
}

impl Tally for Distinct {
    fn update(&mut self, block: &Block) {
        for (words, sieve) in self.sieves.iter_mut().filter(|(_, sieve)| !sieve.is_full()) {
            match words {
                Words::Values if block.resolution() == Resolution::U32 => sieve.add(block.narrow()),
                Words::Values => sieve.add(block.values()),
                Words::Halves => sieve.add(block.packed_halves()),
                Words::Packed => sieve.add(block.packed().words),
            }
        }
    }

    fn is_full(&self) -> bool {
        self.sieves.iter().all(|(_, sieve)| sieve.is_full())
    }

    fn outcomes(&self) -> Vec<Outcome> {
        if self.sieves[0].1.seen < MIN_VALUES {
            return vec![Outcome::skipped(self.detector.name(), Skip::NeedsValues(MIN_VALUES))];
        }
        let mut strongest = Strongest::default();
        for (words, sieve) in &self.sieves {
            let (count, expected) = sieve.collisions();
            strongest.offer(events(count, expected), count, || {
                let noun = match words {
                    Words::Values => "values",
                    Words::Halves => "32-bit words",
                    Words::Packed => "64-bit words",
                };
                let (how, cause) = match count < expected {
                    true => ("seldom", "the whole state, or a counter hashed one-to-one: only samples \
                             far below the square root of the period look random"),
                    false => ("often", "drawn from fewer words than it seems: there is less \
                              randomness in it than its size suggests"),
                };
                format!("{noun} recur too {how} ({count} times for {expected:.1}), as when the output is {cause}")
            });
        }
        let meaning = "The number of words, out of a sample chosen by value, that had come before.";
        vec![strongest.outcome(&self.detector, meaning)]
    }
}

/// Words of 32 bits that are joined from a field of 2 or 4 successive words.
#[derive(Clone)]
struct Tuples {
    lanes: Lanes,
    /// With the field's size and place.
    sieves: [(u32, u32, Sieve); 4],
    joined: Vec<u32>,
}

#[inline(always)]
fn join<const COUNT: usize>(words: &[u32], shift: u32, out: &mut Vec<u32>) {
    let bits = 32 / COUNT;
    out.resize(words.len() / COUNT, 0);
    for (out, group) in out.iter_mut().zip(words.as_chunks::<COUNT>().0) {
        *out = group
            .iter()
            .fold(0, |all, word| all << bits | word >> (shift % 32) & ((1 << bits) - 1));
    }
}

impl Scan for Tuples {
    const MEANING: &str =
        "The number of tuples, out of a sample chosen by value, that had come before.";

    #[inline(always)]
    fn add(&mut self, words: &[u32]) {
        for (bits, shift, sieve) in self.sieves.iter_mut().filter(|(.., sieve)| !sieve.is_full()) {
            match bits {
                16 => join::<2>(words, *shift, &mut self.joined),
                _ => join::<4>(words, *shift, &mut self.joined),
            }
            sieve.add(&self.joined);
        }
    }

    fn findings(&self) -> Strongest {
        let mut strongest = Strongest::default();
        for (bits, shift, sieve) in &self.sieves {
            let (count, expected) = sieve.collisions();
            strongest.offer(events(count, expected), count, || {
                format!(
                    "the {} {bits} bits of {} successive {} recur together {count} times for \
                     {expected:.1}: {SUBTLE}",
                    if *shift == 0 { "low" } else { "high" },
                    32 / bits,
                    self.lanes.noun()
                )
            });
        }
        strongest
    }
}

/// One folded multiplication, for keys that are close to random already.
#[derive(Default)]
struct Folded(u64);

impl Hasher for Folded {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word) * 0xd6e8_feb8_6659_fd93;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
