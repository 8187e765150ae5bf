//! Too few or too many collisions of whole words.
//!
//! A set keeps the words seen so far that pass a filter, which is tightened to bound the memory.
//! Whatever the set holds, an ideal word out of N is in it with chance |set| / N. Those chances
//! add up to the expected number of collisions.

use super::bounds::events;
use super::strongest::Strongest;
use super::{Detector, Kind, Parameter, is_raw};
use crate::{Block, Outcome, Skip, Tally, Test};
use sim_rng::simd::Simd;
use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};

pub(super) const KIND: Kind = Kind {
    name: "distinct-values",
    summary: "too few or too many collisions of whole words, as from a small state",
    parameter: Some(Parameter { key: "keep", default: 100_000, allowed: 64..=1 << 24 }),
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

const MIN_BITS: u32 = 8;
const MIN_VALUES: u64 = 16;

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

struct Sieve {
    /// How many different words there are.
    range: f64,
    capacity: usize,
    /// A word passes if its 32-bit hash is at most this.
    threshold: u32,
    kept: HashSet<u64, BuildHasherDefault<Folded>>,
    seen: u64,
    /// The sum of the set's size over the words before number `accounted`.
    exposure: u128,
    accounted: u64,
    collisions: u64,
}

#[inline(always)]
fn hash(word: u64) -> u32 {
    (word as u32).wrapping_add(((word >> 32) as u32).rotate_left(13)).wrapping_mul(0x9e37_79b1)
}

impl Sieve {
    fn new(range: u128, capacity: usize) -> Self {
        let (kept, seen, exposure, accounted, collisions) = Default::default();
        let (range, threshold) = (range as f64, u32::MAX);
        Self { range, capacity, threshold, kept, seen, exposure, accounted, collisions }
    }

    fn add<T: Copy + Into<u64>>(&mut self, words: &[T]) {
        Simd::best().run(
            #[inline(always)]
            || {
                for (chunk, start) in words.chunks(64).zip((self.seen..).step_by(64)) {
                    let lowest =
                        chunk.iter().fold(u32::MAX, |low, &word| low.min(hash(word.into())));
                    if lowest <= self.threshold {
                        self.sift(chunk, start);
                    }
                }
            },
        );
        self.seen += words.len() as u64;
    }

    #[inline(always)]
    fn sift<T: Copy + Into<u64>>(&mut self, chunk: &[T], start: u64) {
        let mut passing = 0u64;
        for (at, &word) in chunk.iter().enumerate() {
            passing |= u64::from(hash(word.into()) <= self.threshold) << at;
        }
        while passing != 0 {
            let at = passing.trailing_zeros();
            self.keep(chunk[at as usize].into(), start + u64::from(at));
            passing &= passing - 1;
        }
    }

    fn keep(&mut self, word: u64, position: u64) {
        if hash(word) > self.threshold {
            return;
        }
        self.exposure += self.kept.len() as u128 * u128::from(position + 1 - self.accounted);
        self.accounted = position + 1;
        self.collisions += u64::from(!self.kept.insert(word));
        let passing = self.range * (f64::from(self.threshold) + 1.0) / 2f64.powi(32);
        if self.kept.len() as f64 > passing / 4.0 {
            // A crowded set says little, so it starts again, on fewer words while they are many.
            self.kept.clear();
            self.threshold >>= u32::from(passing >= 256.0 && self.threshold >= 1 << 24);
        } else if self.kept.len() >= self.capacity {
            self.threshold /= 2;
            let stay: Vec<u64> = self.kept.drain().filter(|&w| hash(w) < self.threshold).collect();
            self.kept.extend(stay);
        }
    }

    fn expected(&self) -> f64 {
        let recent = self.kept.len() as u128 * u128::from(self.seen - self.accounted);
        (self.exposure + recent) as f64 / self.range
    }
}

impl Tally for Distinct {
    fn update(&mut self, block: &Block) {
        for (words, sieve) in &mut self.sieves {
            match words {
                Words::Values => sieve.add(block.values()),
                Words::Halves => sieve.add(block.packed_halves()),
                Words::Packed => sieve.add(block.packed().words),
            }
        }
    }

    fn outcomes(&self) -> Vec<Outcome> {
        if self.sieves[0].1.seen < MIN_VALUES {
            return vec![Outcome::skipped(self.detector.name(), Skip::NeedsValues(MIN_VALUES))];
        }
        let mut strongest = Strongest::default();
        for (words, sieve) in &self.sieves {
            let (count, expected) = (sieve.collisions as f64, sieve.expected());
            strongest.offer(events(count, expected), count, || {
                let noun = match words {
                    Words::Values => "values",
                    Words::Halves => "32-bit words",
                    Words::Packed => "64-bit words",
                };
                let cause = match count < expected {
                    true => "too seldom, as when the output is the whole state, or a counter \
                             hashed one-to-one: use far fewer values than the square root of its period",
                    false => "too often, as when the state is small or some words never occur: \
                              there is less randomness than there seems",
                };
                format!("{noun} recur ({count} times for {expected:.1} expected) {cause}")
            });
        }
        let meaning = "The number of words, out of a sample chosen by value, that had come before.";
        vec![strongest.outcome(&self.detector, meaning)]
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
