//! The Mersenne Twister's recurrence, for either word size.

use crate::internal::*;
use core::ops::{BitAnd, BitXor, Not, Shl, Shr};

/// The degree of the characteristic polynomial.
pub(super) const DEGREE: usize = 19_937;

/// A word type, with the published constants for its size.
pub(crate) trait Word:
    Copy
    + Default
    + PartialEq
    + Into<u64>
    + BitAnd<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    const BITS: u32;
    const MIDDLE: usize;
    const TWIST: u64;
    const SEED_MULTIPLIER: u64;

    fn truncate(word: u64) -> Self;
    fn temper(self) -> Self;
    fn low_bit_mask(self) -> Self;
}

impl Word for u32 {
    const BITS: u32 = 32;
    const MIDDLE: usize = 397;
    const TWIST: u64 = 0x9908_b0df;
    const SEED_MULTIPLIER: u64 = 1_812_433_253;

    #[inline(always)]
    fn truncate(word: u64) -> Self {
        word as u32
    }

    #[inline(always)]
    fn temper(self) -> Self {
        let y = self ^ self >> 11;
        let y = y ^ y << 7 & 0x9d2c_5680;
        let y = y ^ y << 15 & 0xefc6_0000;
        y ^ y >> 18
    }

    #[inline(always)]
    fn low_bit_mask(self) -> Self {
        (self & 1).wrapping_neg()
    }
}

impl Word for u64 {
    const BITS: u32 = 64;
    const MIDDLE: usize = 156;
    const TWIST: u64 = 0xb502_6f5a_a966_19e9;
    const SEED_MULTIPLIER: u64 = 6_364_136_223_846_793_005;

    #[inline(always)]
    fn truncate(word: u64) -> Self {
        word
    }

    #[inline(always)]
    fn temper(self) -> Self {
        let y = self ^ self >> 29 & 0x5555_5555_5555_5555;
        let y = y ^ y << 17 & 0x71d6_7fff_eda6_0000;
        let y = y ^ y << 37 & 0xfff7_eee0_0000_0000;
        y ^ y >> 43
    }

    #[inline(always)]
    fn low_bit_mask(self) -> Self {
        (self & 1).wrapping_neg()
    }
}

/// The word that follows `N` words, from the oldest two and the middle one.
#[inline(always)]
pub(super) fn twist<W: Word>(oldest: W, second: W, middle: W) -> W {
    let lower = W::truncate(0x7fff_ffff);
    let joined = oldest & !lower ^ second & lower;
    middle ^ joined >> 1 ^ second.low_bit_mask() & W::truncate(W::TWIST)
}

/// How many of the first words a refill copies past the last, so that no index wraps and every
/// loop runs over whole vectors.
pub(super) const SPARE: usize = 16;

/// `N` successive words before tempering, and how many of them have been given out.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(crate) struct Twister<W, const N: usize, const N_AND_SPARE: usize> {
    pub buffer: [W; N_AND_SPARE],
    pub used: usize,
}

impl<W: Word, const N: usize, const S: usize> PartialEq for Twister<W, N, S> {
    fn eq(&self, other: &Self) -> bool {
        self.words() == other.words() && self.used == other.used
    }
}

impl<W: Word, const N: usize, const S: usize> Eq for Twister<W, N, S> {}

impl<W: Word, const N: usize, const S: usize> Twister<W, N, S> {
    pub fn at(words: &[W], used: usize) -> Self {
        Self { buffer: core::array::from_fn(|i| words[i % N]), used }
    }

    #[inline(always)]
    pub fn words(&self) -> &[W] {
        &self.buffer[..N]
    }

    pub fn new(seed: W) -> Self {
        let mut words = [seed; N];
        for i in 1..N {
            let folded: u64 = (words[i - 1] ^ words[i - 1] >> (W::BITS - 2)).into();
            words[i] = W::truncate(folded.wrapping_mul(W::SEED_MULTIPLIER).wrapping_add(i as u64));
        }
        Self::at(&words, N)
    }

    pub fn from_state(words: [W; N], used: usize) -> Result<Self, ParameterError> {
        // The low 31 bits of the oldest word are not part of the state.
        if words[0] >> 31 == W::default() && words[1..].iter().all(|&word| word == W::default()) {
            return Err(all_zero());
        }
        Ok(Self::at(&words, within("the position", used, 0..=N)?))
    }

    /// Twists the next `N` words, and shows each to `emit` with its place.
    #[inline(always)]
    fn refill(&mut self, mut emit: impl FnMut(usize, W)) {
        let (x, m) = (&mut self.buffer, W::MIDDLE);
        let turn = (N - m).next_multiple_of(SPARE);
        for i in 0..SPARE {
            x[i] = twist(x[i], x[i + 1], x[i + m]);
            emit(i, x[i]);
        }
        x.copy_within(..SPARE, N);
        for i in SPARE..turn {
            x[i] = twist(x[i], x[i + 1], x[i + m]);
            emit(i, x[i]);
        }
        for i in turn..N {
            x[i] = twist(x[i], x[i + 1], x[i + m - N]);
            emit(i, x[i]);
        }
        self.used = 0;
    }

    /// Twists and tempers in one pass, which keeps both the memory and the arithmetic busy.
    #[inline(always)]
    fn fill_block<T>(&mut self, out: &mut [T; N], map: impl Fn(W) -> T) {
        self.refill(
            #[inline(always)]
            |i, word| out[i] = map(word.temper()),
        );
        self.used = N;
    }

    #[cold]
    #[inline(never)]
    pub fn refill_out_of_line(&mut self) {
        Simd::best().run(
            #[inline(always)]
            || self.refill(|_, _| ()),
        );
    }

    #[inline]
    pub fn next(&mut self) -> W {
        if self.used >= N {
            self.refill_out_of_line();
            self.used = 0;
        }
        let word = self.buffer[self.used];
        self.used += 1;
        word.temper()
    }

    /// Fills each element from the next `K` words.
    #[inline(always)]
    pub fn fill<T, const K: usize>(&mut self, mut out: &mut [T], map: impl Fn([W; K]) -> T) {
        Simd::best().run(
            #[inline(always)]
            move || {
                while !out.is_empty() {
                    // A wider element would halve the vectors of the twist too.
                    if K == 1
                        && size_of::<T>() == size_of::<W>()
                        && self.used >= N
                        && out.len() >= N
                    {
                        let block;
                        (block, out) =
                            out.split_first_chunk_mut().expect("there is room for a block");
                        self.fill_block(block, |word| map([word; K]));
                        continue;
                    }
                    if self.used >= N {
                        self.refill(|_, _| ());
                    }
                    let (groups, _) = self.words()[self.used..].as_chunks::<K>();
                    if groups.is_empty() {
                        out[0] = map(core::array::from_fn(|_| self.next()));
                        out = &mut out[1..];
                        continue;
                    }
                    let (now, later) = out.split_at_mut(groups.len().min(out.len()));
                    for (slot, group) in now.iter_mut().zip(groups) {
                        let mut group = *group;
                        for word in &mut group {
                            *word = word.temper();
                        }
                        *slot = map(group);
                    }
                    self.used += K * now.len();
                    out = later;
                }
            },
        );
    }
}
