//! A sample of words chosen by value, in bounded memory, and the collisions within it.

use super::SUBTLE;
use super::bounds::Tosses;
use super::strongest::Strongest;
use crate::battery::state::state;
use crate::laws;
use sim_rng::simd::Simd;
use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};

/// At least this many words can pass. In a range that is no power of two their number is known
/// only to within one, which is then far too little to show.
const MIN_PASSING: u128 = 1 << 20;

#[derive(Clone)]
pub(super) struct Sieve {
    /// How many different words can pass.
    passing: u128,
    capacity: usize,
    /// A word passes if these low bits of its [`folded`] form are 0.
    mask: u32,
    kept: Vec<u64>,
    pub seen: u64,
}

/// Whatever its higher bits, just one setting of a word's lowest j bits makes j bits of this 0.
#[inline(always)]
fn folded(word: u64) -> u32 {
    let word = word as u32 ^ (word >> 32) as u32;
    word ^ word >> 11 ^ word >> 19
}

/// Visits in order the places of the words that pass a filter on this many `bits`.
#[inline(always)]
pub(super) fn each_passing<T: Copy + Into<u64>>(
    words: &[T],
    bits: u32,
    mut visit: impl FnMut(usize),
) {
    let mask = !u32::MAX.unbounded_shl(bits);
    let (chunks, rest) = words.as_chunks::<64>();
    // The places are first gathered with few branches, which would be hard to predict.
    let mut places = [0u16; 1024 + 2];
    for (first, chunks) in (0..).step_by(1024).zip(chunks.chunks(16)) {
        let mut len = 0;
        for (start, chunk) in (0..).step_by(64).zip(chunks) {
            let mut passes = [0; 64];
            for (passes, &word) in passes.iter_mut().zip(chunk) {
                *passes = u8::from(folded(word.into()) & mask == 0);
            }
            let mut passing = as_bits(&passes);
            loop {
                for _ in 0..2 {
                    places[len] = start + passing.trailing_zeros() as u16;
                    len += usize::from(passing != 0);
                    passing &= passing.wrapping_sub(1);
                }
                if passing == 0 {
                    break;
                }
            }
        }
        places[..len].iter().for_each(|&at| visit(first + usize::from(at)));
    }
    let passes = |(_, word): &(usize, &T)| folded((**word).into()) & mask == 0;
    (64 * chunks.len()..).zip(rest).filter(passes).for_each(|(at, _)| visit(at));
}

/// Bit j is flag j, which is 0 or 1.
#[inline(always)]
pub(super) fn as_bits(flags: &[u8; 64]) -> u64 {
    #[cfg(target_arch = "x86_64")]
    let part = |sixteen: &[u8; 16]| {
        use std::arch::x86_64::{_mm_movemask_epi8, _mm_slli_epi16};
        // SAFETY: every x86-64 processor has SSE2.
        unsafe { _mm_movemask_epi8(_mm_slli_epi16(bytemuck::cast(*sixteen), 7)) as u64 }
    };
    #[cfg(not(target_arch = "x86_64"))]
    let part = |sixteen: &[u8; 16]| {
        let gather = |eight: u64| eight.wrapping_mul(0x0102_0408_1020_4080) >> 56;
        let flags = u128::from_le_bytes(*sixteen);
        gather(flags as u64) | gather((flags >> 64) as u64) << 8
    };
    flags.as_chunks().0.iter().rev().fold(0, |bits, sixteen| bits << 16 | part(sixteen))
}

/// How many words passed a fixed filter. A source that is stuck may have none that do.
#[derive(Clone)]
pub(super) struct Passing {
    pub bits: u32,
    pub words: Tosses,
}

state!(Passing, s: s.words);
state!(Sieve, s: s.passing, s.mask, s.kept, s.seen);

impl Passing {
    pub fn new(bits: u32) -> Self {
        Self { bits, words: Tosses::default() }
    }

    pub fn add(&mut self, words: usize, passed: usize) {
        self.words.count += words as u64;
        self.words.heads += passed as u64;
    }

    pub fn judge(&self, noun: &str, strongest: &mut Strongest) {
        let (Tosses { heads, count }, chance) = (self.words, (-f64::from(self.bits)).exp2());
        if self.bits > 0 && count > 0 {
            let expected = count as f64 * chance;
            let z = (heads as f64 - expected) / (expected * (1.0 - chance)).sqrt();
            strongest.offer(laws::binomial(count, chance, heads).two_sided(), z, || {
                format!(
                    "{heads} {noun} fall in a fixed set that should hold {expected:.0}: {SUBTLE}"
                )
            });
        }
    }
}

impl Sieve {
    pub fn new(range: u128, capacity: usize) -> Self {
        // Collisions of wide words are so rare that a smaller sample loses little.
        let capacity = if range >> 48 > 0 { capacity / 2 } else { capacity };
        Self { passing: range, capacity, mask: 0, kept: Vec::new(), seen: 0 }
    }

    pub fn is_full(&self) -> bool {
        self.kept.len() == self.capacity
    }

    pub fn add<T: Copy + Into<u64>>(&mut self, words: &[T]) {
        self.seen += words.len() as u64;
        Simd::best().run(
            #[inline(always)]
            || {
                for part in words.chunks(1024) {
                    each_passing(part, self.mask.count_ones(), |at| self.keep(part[at].into()));
                }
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
    pub fn collisions(&self) -> (f64, f64) {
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
            let shift = 64 - (16 * capacity).max(64).next_power_of_two().ilog2();
            let mut marks = vec![[0u64; 2]; 1 << (58 - shift)];
            for &word in &self.kept {
                let (at, bit) = place(word, shift);
                let [once, twice] = marks[at];
                marks[at] = [once | bit, twice | once & bit];
            }
            let shared = marks.into_iter().map(|[_, twice]| twice).collect();
            return Set::Hashed { shared, shift, words: HashSet::default() };
        }
        Set::Marked {
            marks: vec![0; self.passing as usize / 64 + 1],
            shift: self.mask.count_ones(),
        }
    }
}

/// A set of words that have passed one filter.
enum Set {
    /// Only the few words whose [`place`] is `shared` with another are looked up.
    Hashed { shared: Vec<u64>, shift: u32, words: HashSet<u64, BuildHasherDefault<Folded>> },
    /// A bit for each word that can pass. Those differ above the `shift` bits that the filter fixes.
    Marked { marks: Vec<u64>, shift: u32 },
}

impl Set {
    /// Whether the word is new.
    #[inline(always)]
    fn insert(&mut self, word: u64) -> bool {
        match self {
            Self::Hashed { shared, shift, words } => {
                let (at, bit) = place(word, *shift);
                shared[at] & bit == 0 || words.insert(word)
            }
            Self::Marked { marks, shift } => {
                let at = (word >> *shift) as usize;
                let (slot, bit) = (&mut marks[at / 64], 1 << (at % 64));
                std::mem::replace(slot, *slot | bit) & bit == 0
            }
        }
    }
}

/// An index and a bit, from the `64 - shift` top bits of a hash.
#[inline(always)]
fn place(word: u64, shift: u32) -> (usize, u64) {
    let hash = (word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> shift;
    ((hash / 64) as usize, 1 << (hash % 64))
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
